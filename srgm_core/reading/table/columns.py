"""A table's columns."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, filterfalse

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.reading.cells.durations import durations, is_duration
from srgm_core.reading.cells.kinds import as_texts
from srgm_core.reading.cells.periods import Periods, labelled_periods
from srgm_core.reading.cells.timestamps import Timestamps, day_order, is_time_of_day, times_of_day, timestamps
from srgm_core.reading.cells.values import Cell, decimal_votes, is_number, numbers, text
from srgm_core.reading.choices import Reading
from srgm_core.reading.headings import Heading, Subject, heading

from .contents import Contents, contents_of, numbered_periods
from .ordering import Ordering
from .subjects import subject_of
from .table import SourceTable

_NEIGHBOURS = 40
DASHES = frozenset({"-", "–", "—"})
_UNFILLED = DASHES | {"", "?", "tbd", "TBD", "#N/A"}


@dataclass(frozen=True, eq=False)
class SourceColumn:
    """One column of a user's table: its cells, as text, numbers or dates."""

    table: SourceTable
    index: int
    decimal: str

    @cached_property
    def heading(self) -> Heading:
        return heading(self.table.headings[self.index])

    @property
    def name(self) -> str:
        return self.table.name(self.index)

    @cached_property
    def cells(self) -> list[Cell]:
        return self.table.cells(self.index)

    @cached_property
    def texts(self) -> list[str]:
        return as_texts(self.cells)

    @cached_property
    def sample(self) -> list[Cell]:
        return self.table.sample(self.index)

    @cached_property
    def filled(self) -> list[Cell]:
        """The sample's cells that hold something."""
        return list(filterfalse(_UNFILLED.__contains__, self.sample))

    @cached_property
    def unfilled(self) -> Mask:
        return self.has_any_of(_UNFILLED)

    @cached_property
    def codes(self) -> Ints:
        """A number for each row, which is the same for the same text."""
        return codes_of(self.texts)[1]

    def has_any_of(self, values: Collection[str]) -> Mask:
        return np.frombuffer(bytearray(map(values.__contains__, self.texts)), bool)

    @property
    def share_filled(self) -> float:
        return len(self.filled) / len(self.sample)

    @property
    def is_distinct(self) -> bool:
        return len(set(self.filled)) >= 0.9 * len(self.sample)

    @cached_property
    def holds(self) -> Contents:
        return contents_of(self.filled, self.heading, self.decimal)

    @cached_property
    def has_durations(self) -> bool:
        timed = (times for cell, times in Counter(self.filled).items() if not is_number(cell) and is_duration(cell))
        return 2 * sum(timed) >= max(len(self.filled), 1)

    @cached_property
    def has_times_of_day(self) -> bool:
        if not any(map(is_time_of_day, self.filled[:3])):
            return False
        return bool(np.isfinite(times_of_day(self.filled)).mean() >= 0.9)

    @cached_property
    def values(self) -> Array:
        """The numbers, with NaN for any other cell. Durations are in hours."""
        plain = numbers(self.cells, self.decimal)
        if not self.has_durations and not (self.heading.unit == "hours" and np.isnan(plain).any()):
            return plain
        hours = durations(self.cells, self.decimal) / (60 if re.search(r"(?<!h )\bmm? ss\b", self.heading.words) else 1)
        return np.where(np.isnan(hours) & ((self.heading.unit == "hours") | (plain == 0)), plain, hours)

    @property
    def unit(self) -> str:
        return "hours" if self.has_durations else self.table.unit(self.index)

    @cached_property
    def periods(self) -> Periods | None:
        if self.holds == "text":
            return labelled_periods(self.texts, self.heading.unit)
        is_clock = self.holds == "numbers" and self.heading.subject in ("time", "start", "round", "unknown")
        return numbered_periods(self.values, self.texts, self.heading) if is_clock else None

    @cached_property
    def subject(self) -> Subject:
        return subject_of(self)

    @cached_property
    def dates_beside(self) -> list["SourceColumn"]:
        """The first few columns of dates in its table."""
        others = (
            SourceColumn(self.table, at, self.decimal) for at in range(min(len(self.table.headings), _NEIGHBOURS))
        )
        return [each for each in others if each.holds == "dates"]

    @cached_property
    def sampled_seconds(self) -> Array:
        """The sample as dates: good enough to compare columns by."""
        return timestamps(self.sample, day_order(self.sample)[0]).written

    def timestamps(self, day_first: bool) -> Timestamps:
        return self._day_first if day_first else self._month_first

    @cached_property
    def _day_first(self) -> Timestamps:
        return timestamps(self.cells, day_first=True)

    @cached_property
    def _month_first(self) -> Timestamps:
        return timestamps(self.cells, day_first=False)

    @cached_property
    def order(self) -> Ordering:
        """How its numbers or periods run; for dates, how those of the sample do."""
        values = self.sampled_seconds if self.holds == "dates" else self.periods.ends if self.periods else self.values
        return Ordering(np.diff(values[~np.isnan(values)]))

    @cached_property
    def is_whole(self) -> bool:
        return not self.has_durations and not np.nan_to_num(self.values % 1).any()

    @cached_property
    def is_numbering(self) -> bool:
        """Whether it is 1, 2, 3 and so on, in either direction. A few rows may be missing."""
        if not self.is_whole or len(self.order.steps) < 2:
            return False
        if self.heading.subject in ("count", "amount", "total") and np.nanmin(self.values) != 1:
            return False
        return bool(np.mean(self.order.steps == self.order.direction) > 0.85)

    @property
    def is_shuffled_numbering(self) -> bool:
        """Whether it is weeks 1 to n, once each, in a table that is sorted by something else."""
        is_period = self.heading.unit in ("days", "weeks", "months") or self.heading.says("interval")
        return is_period and bool((np.diff(np.sort(self.values)) == 1).all())

    def distinct_texts(self) -> set[str]:
        """The distinct texts of the sample."""
        return set(map(text, set(self.filled)))


def codes_of(cells: Sequence[str]) -> tuple[list[str], Ints]:
    """The distinct cells, and each cell's place among them."""
    numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells))


def alike_rows(*codes: Ints) -> tuple[Ints, Ints]:
    """Group the rows that agree in all these codes. Returns each group's first row, and each row's group."""
    firsts = groups = np.zeros(len(codes[0]), dtype=np.int64)
    for each in codes:
        _, firsts, groups = np.unique(groups * (np.ptp(each) + 1) + each, return_index=True, return_inverse=True)
    return firsts, groups


def on_rows(columns: Sequence[SourceColumn], table: SourceTable) -> list[SourceColumn]:
    """The same columns, of a table with other rows."""
    return [SourceColumn(table, each.index, each.decimal) for each in columns]


def columns_of(table: SourceTable, reading: Reading) -> list[SourceColumn]:
    """Make a table's columns. Versions such as 3.1 don't show the decimal mark, so labels have no vote."""
    voters = [at for at, name in enumerate(table.headings) if not heading(name).says("version", "title")]
    top = table.top(2000 if len(table.headings) < 20 else 50)
    votes, _ = decimal_votes(chain.from_iterable(top[at] for at in voters))
    decimal = reading.decimal or ("," if votes[","] > votes["."] else ".")
    return [SourceColumn(table, at, decimal) for at in range(len(table.headings))]
