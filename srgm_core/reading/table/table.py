"""A table that has been found: its columns' cells, and where each stands in the user's file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter

import numpy as np

from srgm_core.common.arrays import Ints, Mask
from srgm_core.reading.cells.kinds import as_texts
from srgm_core.reading.cells.values import Cell, text
from srgm_core.reading.choices import letter
from srgm_core.reading.findings import BadCells, row_list
from srgm_core.reading.formats import Rows
from srgm_core.reading.headings import heading

_MOST_BAD_CELLS = 50
_SAMPLE = 200


@dataclass(frozen=True)
class SourceTable:
    """The table of data in a user's file.

    `grid` runs down its columns, whatever the file's `layout`. `rows` are the numbers of its rows of data.

    `hidden` holds the numbers of the rows that the sheet hides, and `file_column` names each row's file, if several
    were joined.
    """

    grid: Rows
    layout: str
    headings: list[str]
    rows: Sequence[int]
    above: list[str]
    hidden: frozenset[int] = frozenset()
    file_column: int | None = None

    @cached_property
    def _lines(self) -> Rows:
        return [self.grid[number - 1] for number in self.rows]

    @cached_property
    def _samples(self) -> Rows:
        places = np.unique(np.linspace(0, len(self.rows) - 1, min(_SAMPLE, len(self.rows))).round().astype(int))
        return self._by_column([self.rows[place] for place in places.tolist()])

    def _by_column(self, rows: Sequence[int]) -> Rows:
        width, lines = len(self.headings), (self.grid[number - 1] for number in rows)
        whole = (line if len(line) == width else [*line[:width], *[""] * (width - len(line))] for line in lines)
        return list(map(list, zip(*whole, strict=True))) or [[] for _ in self.headings]

    def top(self, most: int) -> Rows:
        """Each column's first cells."""
        return self._by_column(self.rows[:most])

    def cells(self, column: int) -> list[Cell]:
        try:
            return list(map(itemgetter(column), self._lines))
        except IndexError:
            return [line[column] if column < len(line) else "" for line in self._lines]

    def sample(self, column: int) -> list[Cell]:
        """The cells of rows that are spread evenly from the first to the last."""
        return self._samples[column]

    def texts(self, column: int) -> list[str]:
        return as_texts(self.cells(column))

    def lengths(self) -> Ints:
        return np.fromiter(map(len, self._lines), np.int64)

    def select(self, which: Mask | Ints | slice) -> "SourceTable":
        rows = np.asarray(self.rows)[which].tolist()
        return self if rows == self.rows else replace(self, rows=rows)

    def name(self, column: int) -> str:
        """Name a column for the user, such as "column B (IF)"."""
        place = {"columns": f"column {letter(column)}", "rows": f"row {column + 1}", "wrapped": "the list"}[self.layout]
        return f"{place} ({self.headings[column][:40]})" if self.headings[column] else place

    def places(self, which: Mask | Ints | slice) -> str:
        """Name rows for the user, such as "rows 3 to 7"."""
        return row_list(np.asarray(self.rows)[which].tolist())

    def unit(self, column: int | None) -> str:
        """A column's unit: from its heading, or else from a line above the table."""
        if column is not None and (unit := heading(self.headings[column]).unit):
            return unit
        phrases = (re.search(r"(?:time|unit).{0,30}?(?: in|:) ((?:cpu )?\w{3,})", line, re.I) for line in self.above)
        stated = [*(line for line in self.above if heading(line).is_unit), *(match[1] for match in phrases if match)]
        return next(filter(None, (heading(each).unit for each in stated)), "")

    def refuse(self, column: int, wrong: Mask, problem: str) -> None:
        """Raise for the cells that are `wrong`, if any. In `problem`, {} stands for the first one's content."""
        if not len(places := np.flatnonzero(wrong)):
            return
        row = self.rows[places[0]]
        where = {"columns": f"Row {row}", "rows": f"Column {letter(row - 1)}", "wrapped": f"Value {row}"}[self.layout]
        content = text(self.cells(column)[places[0]])[:40]
        problem = problem.replace("{}", f"“{content}”") if content else "the cell is blank"
        more = f" The same goes for {len(places) - 1:,} more." if len(places) > 1 else ""
        cells = [(column, self.rows[place]) for place in places[:_MOST_BAD_CELLS]]
        raise BadCells(f"{where}, {self.name(column)}: {problem}.{more} Correct it, or leave the row out.", cells)
