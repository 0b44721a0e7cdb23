"""A table's columns, each with the role that it has in a reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from srgm_core.common.arrays import Ints, Mask
from srgm_core.common.errors import DataError

from .choices import column_index, letter
from .table.columns import SourceColumn, on_rows
from .table.table import SourceTable


@dataclass(frozen=True)
class Roles:
    """The columns with their roles.

    `roles["count"]` is the columns with that role, from left to right. They `are_chosen` if the user gave them.
    """

    columns: Sequence[SourceColumn]
    by_index: Mapping[int, str]
    are_chosen: bool = False

    @classmethod
    def chosen(cls, columns: Sequence[SourceColumn], by_letter: Mapping[str, str]) -> "Roles":
        if beyond := [name for name in by_letter if column_index(name) >= len(columns)]:
            raise DataError(f"There is no column {beyond[0]}. The table ends at column {letter(len(columns) - 1)}.")
        return cls(columns, {column_index(name): role for name, role in by_letter.items()}, are_chosen=True)

    @property
    def table(self) -> SourceTable:
        return self.columns[0].table

    def __getitem__(self, role: str) -> list[SourceColumn]:
        return [self.columns[at] for at in sorted(self.by_index) if self.by_index[at] == role]

    def first(self, *roles: str) -> SourceColumn | None:
        """The first column with the first of these roles that any has."""
        return next((column for role in roles for column in self[role]), None)

    @property
    def has_counts(self) -> bool:
        """Whether a row counts several failures, and is not one itself."""
        return self.first("count", "cumulative") is not None

    @property
    def lists_dated_reports(self) -> bool:
        return bool(self["date"]) and not self.has_counts

    def headed(self, *concepts: str) -> list[SourceColumn]:
        """The columns whose heading says any of these, whatever their role."""
        return [column for column in self.columns if column.heading.says(*concepts)]

    def select(self, which: Mask | Ints | slice) -> "Roles":
        """Keep some of the rows, or put them in another order."""
        table = self.table.select(which)
        if table is self.table:
            return self
        return replace(self, columns=on_rows(self.columns, table))

    def without(self, *columns: SourceColumn) -> "Roles":
        gone = {column.index for column in columns}
        return replace(self, by_index={at: role for at, role in self.by_index.items() if at not in gone})

    def by_letter(self) -> dict[str, str]:
        return {letter(at): role for at, role in sorted(self.by_index.items()) if role != "ignore"}
