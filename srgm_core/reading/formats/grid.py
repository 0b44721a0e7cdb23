"""What every container gives: a grid of cells, with what the file knows about it."""

from dataclasses import dataclass
from typing import NamedTuple

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from srgm_core.reading.cells.values import Cell

Rows = list[list[Cell]]

# Titles and notes above a table don't count against the limit on rows.
MAX_LINES = MAX_ROWS + 100
TOO_MANY_ROWS = f"There are more than {MAX_ROWS:,} rows, which is the limit. Count the failures per day instead."
TOO_MANY_CELLS = f"The table has more than {MAX_CELLS:,} cells, which is the limit. Remove unused columns."
TOO_MANY_COLUMNS = f"The records have more than {MAX_COLUMNS:,} fields, which is the limit. Export fewer fields."


class Span(NamedTuple):
    """Merged cells, counted from 0 and inclusive. The value stands in the top left one."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    """A sheet's cells.

    `rows` may differ in length, and are shared: copy before changing. Places count from 0.

    With `headed`, the first row is known to hold the headings, and an empty list of records has no row at all.
    `filtered` says that the sheet has a filter, and `file_column` names the file that each row came from, where several
    were joined. `total` is how many records the tracker says that it found. `notes` are for the user.
    """

    rows: Rows
    headed: bool = False
    hidden_rows: frozenset[int] = frozenset()
    filtered: bool = False
    merged: tuple[Span, ...] = ()
    file_column: int | None = None
    total: int = 0
    notes: tuple[str, ...] = ()

    @property
    def is_empty_list(self) -> bool:
        return self.headed and not self.rows


def check_size(rows: int, columns: int) -> None:
    if rows > MAX_LINES:
        raise DataError(TOO_MANY_ROWS)
    if rows * columns > MAX_CELLS:
        raise DataError(TOO_MANY_CELLS)


def with_cell(row: list[Cell], column: int, value: Cell) -> list[Cell]:
    return [*row[:column], *[""] * (column - len(row)), value, *row[column + 1 :]]
