"""A table that has been found: its columns' cells, and where each stands in the user's file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Mask
from .choices import letter
from .containers.delimited import Grid
from .findings import BadCells
from .names import is_unit, unit_of
from .values import Cell, text

_MOST_BAD_CELLS = 50


@dataclass(frozen=True)
class Table:
    """`grid` runs down its columns, whatever the file's `layout`. `rows` are the numbers of its rows of data."""

    grid: Grid
    layout: str
    headings: list[str]
    rows: Sequence[int]
    above: list[str]

    def cells(self, column: int, most: int | None = None) -> list[Cell]:
        lines = (self.grid[number - 1] for number in self.rows[:most])
        return [line[column] if column < len(line) else "" for line in lines]

    def texts(self, column: int) -> list[str]:
        return [text(cell) for cell in self.cells(column)]

    def name(self, column: int) -> str:
        """Such as "column B (IF)"."""
        place = {"columns": f"column {letter(column)}", "rows": f"row {column + 1}", "wrapped": "the list"}[self.layout]
        return f"{place} ({self.headings[column][:40]})" if self.headings[column] else place

    def unit(self, column: int | None) -> str:
        """From the column's heading, or else from a line above the table."""
        if column is not None and (unit := unit_of(self.headings[column])):
            return unit
        phrases = (re.search(r"(?:time|unit).{0,30}?(?: in|:) ((?:cpu )?\w{3,})", line, re.I) for line in self.above)
        stated = [*filter(is_unit, self.above), *(match[1] for match in phrases if match)]
        return next(filter(None, map(unit_of, stated)), "")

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
