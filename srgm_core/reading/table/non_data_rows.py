"""Tells the rows that people add to a table, such as totals, notes and titles, from its rows of data."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.reading.cells.kinds import is_value, shape
from srgm_core.reading.cells.timestamps import is_date
from srgm_core.reading.cells.values import Cell, is_error, numbers, text
from srgm_core.reading.formats import Rows
from srgm_core.reading.headings import heading
from srgm_core.reading.vocabulary import meanings

# Longer tables come from programs, which write no subtotals.
MOST_KEPT_BY_HAND = 5000
MOST_NOTES = 60
_MOST_SUBTOTALS = 200


def _says(cell: Cell, *concepts: str) -> bool:
    return isinstance(cell, str) and len(cell.split()) <= 5 and not is_value(cell) and heading(cell).says(*concepts)


@dataclass(frozen=True)
class Body:
    """The rows under the headings, among which totals, notes and titles are sought.

    `valued` are the columns of numbers or dates, and `last_filled` the grid's last rows that aren't empty.
    """

    grid: Rows
    rows: list[int]
    valued: list[int]
    last_filled: set[int]

    def cell(self, index: int, column: int) -> Cell:
        return self.grid[index][column] if column < len(self.grid[index]) else ""

    def filled(self, index: int) -> list[Cell]:
        return [cell for cell in self.grid[index] if cell != ""]

    @cached_property
    def sample(self) -> list[int]:
        return self.rows[: max(3, min(60, len(self.rows) * 2 // 3))]

    @cached_property
    def key(self) -> int:
        """The first column in use, which names the rows."""
        return min(next(at for at, cell in enumerate(self.grid[index]) if cell != "") for index in self.sample)

    @cached_property
    def usual_shape(self) -> str:
        for rows in (self.sample, self.rows[:MOST_NOTES]):
            shapes = Counter(filter(None, (shape(self.cell(index, self.key)) for index in rows)))
            for commonest, times in shapes.most_common(1):
                if 2 * times > shapes.total():
                    return commonest
        return "text"

    @cached_property
    def usual_width(self) -> float:
        return float(np.median([len(self.filled(index)) for index in self.sample]))

    @cached_property
    def dated(self) -> list[int]:
        return [at for at in self.valued if any(is_date(self.cell(index, at)) for index in self.sample[:5])]

    def is_odd(self, index: int) -> bool:
        """Whether the row is named otherwise than most are."""
        cell = self.cell(index, self.key)
        return self.usual_shape != "text" and shape(cell) != self.usual_shape and not is_error(cell)

    def has_values(self, index: int) -> bool:
        return any(is_value(cell) or is_error(cell) for cell in (self.cell(index, at) for at in self.valued))

    def is_total(self, index: int) -> bool:
        """Whether a row is a total by its word, which in a title such as "Total loss of signal" means nothing."""
        if any(is_date(self.cell(index, at)) for at in self.dated):
            return False
        said = [cell for cell in self.filled(index)[:3] if _says(cell, "total", "statistic")]
        if not said or any(self.cell(index, at) in said for at in self.valued):
            return bool(said)
        if self.is_odd(index) and self.cell(index, self.key) in said:
            return True
        leads = self.filled(index)[0] in said and len(self.filled(index)) <= self.usual_width
        is_bare = not heading(text(said[0])).is_strange
        return (leads or self.is_odd(index)) and (is_bare or self.is_sum(index))

    def is_title(self, index: int) -> bool:
        row, name = self.grid[index], self.cell(index, self.key)
        is_lone = len(row) - row.count("") == 1 < self.usual_width and name != "" and not is_value(name)
        return is_lone and self.is_odd(index)

    def marks_a_bound(self, index: int) -> bool:
        return any("end_of_test" in meanings(text(cell)) for cell in self.filled(index)) and self.has_values(index)

    def footer(self) -> list[int]:
        tail = self.rows[-MOST_NOTES:]
        breaks = (index for index in tail[1:] if index - 1 not in self.last_filled)
        apart = next((start for start in breaks if self._is_another_block(start, tail)), math.inf)
        below: list[int] = []
        for index in reversed(tail):
            if self.marks_a_bound(index) or not (index >= apart or self.is_total(index) or self._is_note(index)):
                break
            below.append(index)
        kept = self.rows[: len(self.rows) - len(below)]
        return [*below, kept[-1]] if 3 < len(kept) <= MOST_KEPT_BY_HAND and self._is_bare_total(kept) else below

    def _is_another_block(self, start: int, tail: list[int]) -> bool:
        """After an empty row, rows that are none of them like the table's, and hold more than a slip of the pen."""
        block = [index for index in tail if index >= start]
        has_words = any(shape(cell) == "text" for index in block for cell in self.filled(index))
        if self.dated and self.key not in self.dated:
            return not any(is_date(self.cell(index, at)) for index in block for at in self.dated) and (
                self.usual_shape == "text" or all(map(self.is_odd, block))
            )
        return has_words and all(self.is_odd(index) or not self.has_values(index) for index in block)

    def _is_note(self, index: int) -> bool:
        # Where a date stands only on each day's first row, a row without one is like the others.
        if self.cell(index, self.key) == "" and any(self.cell(each, self.key) == "" for each in self.sample):
            return False
        cells = self.filled(index)
        first, is_odd = text(cells[0]), self.is_odd(index) or self.usual_shape == "text"
        if not any(map(is_value, cells)):
            is_prose = len(" ".join(map(text, cells)).split()) > 1 or len(cells) < self.usual_width
            return not is_error(cells[0]) and (first.startswith(("#", "*")) or (is_odd and is_prose and len(cells) < 3))
        is_label = first.endswith(":") or _says(first, "changed", "planned", "exported", "open", "count", "person")
        is_figure = len(cells) > 1 and is_value(cells[1]) and shape(first) == "text"
        is_label = is_label or (is_figure and self.usual_shape in ("number", "date"))
        is_record = self.usual_shape == "text" and len(cells) >= self.usual_width and not first.endswith(":")
        is_record = is_record and index - 1 in self.last_filled
        return is_odd and is_label and not is_record and len(cells) < 4

    def _is_bare_total(self, rows: list[int]) -> bool:
        """A last row with nothing but the sums of its columns. In a short single column that may be chance."""
        places = [at for at, cell in enumerate(self.grid[rows[-1]]) if cell != ""]
        if (len(places) > 1 and self.key in places) or (len(rows) < 7 and len(self.filled(rows[-2])) == 1):
            return False
        *parts, total = numbers([self.cell(index, places[0]) for index in rows], ".")
        return math.isclose(sum(parts), total) and total != 2 * parts[-1] and total > 0

    @cached_property
    def figures(self) -> Array:
        columns = [at for at in self.valued if at != self.key][:12]
        found = [numbers([self.cell(index, at) for index in self.rows], ".") for at in columns]
        return np.nan_to_num(np.array(found).reshape(len(columns), len(self.rows)))

    def is_sum(self, index: int, least: int = 2) -> bool:
        """Whether its figures are the sums of at least so many rows just above it, or just below."""
        if len(self.rows) > MOST_KEPT_BY_HAND:
            return False
        place = self.rows.index(index)
        own = self.figures[:, place, None]
        sums = (np.cumsum(run, axis=1) for run in (self.figures[:, :place][:, ::-1], self.figures[:, place + 1 :]))
        matches = (np.isclose(each, own)[own[:, 0] > 0, least - 1 :] for each in sums)
        return any(each.size and bool((each.mean(axis=0) > 0.5).any()) for each in matches)

    def subtotals(self) -> list[int]:
        """Find the subtotals: rows that say so, and rows such as "Q1" if each adds up the rows beside it."""
        named = [index for index in self.rows if self.is_total(index)]
        odd = [index for index in self.rows if self.is_odd(index) and self.has_values(index) and index not in named]
        # One row alone may be a sum by chance, if it is the last or has only lost its name.
        if len(odd) == 1 and (odd == self.rows[-1:] or self.cell(odd[0], self.key) == ""):
            return named
        are_sums = len(odd) < min(len(self.rows) / 2, _MOST_SUBTOTALS) and 2 * sum(map(self.is_sum, odd)) > len(odd)
        return named + odd if are_sums and all(self.is_sum(index, least=1) for index in odd) else named
