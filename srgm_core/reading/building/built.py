"""Failure data, with where in the table it came from."""

from collections.abc import Sequence
from dataclasses import dataclass

from srgm_core.common import words
from srgm_core.common.arrays import Ints
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn


@dataclass(frozen=True)
class Built:
    """Failure data, with the cells that it came from.

    `roles` has the rows that count. Failure i stands in the row at `places[i]` of them.

    Where several columns of counts are added up, it stands in the one at `parts[i]`.
    """

    data: FailureData
    what: str
    sources: Sequence[SourceColumn]
    roles: Roles
    places: Ints
    parts: Ints | None = None

    @property
    def goes_by_rows(self) -> bool:
        """Whether the table's rows explain the data. Test runs and empty exports come with their own `origin`."""
        return not self.data.origin

    @property
    def result(self) -> str:
        """Say what was read, such as "96 failures in 12 days"."""
        data = self.data
        span = f"in {words.duration(data.end, data.unit)}" if data.unit else f"by time {words.number(data.end)}"
        return f"{words.count(data.n_failures, row_noun(data))} {span}"

    @property
    def how(self) -> str:
        """Say how it was read, such as "counts by date from column A (Date) and column E (Total)"."""
        names = [column.name for column in sorted(self.sources, key=lambda column: column.index)]
        names = names if len(names) < 7 else [*names[:5], f"{len(names) - 5} more"]
        return f"{self.what} from {words.listed(names)}" if names else self.what
