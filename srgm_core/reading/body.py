"""Which rows under the headings hold data. Totals, notes, titles of sections and repeated headings do not."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..errors import DataError
from ..limits import MAX_ROWS
from .choices import Reading
from .containers import Rows
from .containers.grid import TOO_MANY_ROWS
from .durations import is_duration
from .findings import Findings, row_list
from .headings import heading
from .moments import is_date, month_number
from .values import Cell, is_error, is_number, numbers, text
from .vocabulary import meanings

_RULE = re.compile(r"[-=_*+:| ]{3,}|```\w*")
# Longer tables come from programs, which write no subtotals.
_MOST_KEPT_BY_HAND = 5000
_MOST_NOTES = 60


@dataclass(frozen=True)
class Head:
    """Indexes: of the first row under the headings, of the headings' rows, and of the columns of numbers or dates."""

    start: int
    rows: list[int]
    valued: list[int]


def is_value(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell) or is_duration(cell)


def has_content(row: Sequence[Cell]) -> bool:
    if row and (not isinstance(first := row[0], str) or first[:1].isalnum()):
        return True
    return any(cell != "" and not (isinstance(cell, str) and _RULE.fullmatch(cell)) for cell in row)


def body_rows(grid: Rows, filled: list[int], head: Head, reading: Reading, findings: Findings) -> list[int]:
    def without(rows: list[int], others: Sequence[int], note: str) -> list[int]:
        if not others:
            return rows
        findings.notes.append(note.format(row_list([index + 1 for index in others])))
        gone = set(others)
        return [index for index in rows if index not in gone]

    skipped = sorted({number - 1 for number in reading.skip_rows}.intersection(filled))
    rows = without(filled, skipped, "You left out {}.")
    headings = [grid[index] for index in head.rows]
    rows = without(rows, [index for index in rows if grid[index] in headings], "The headings are repeated in {}.")
    if rows:
        body = _Body(grid, rows, head.valued, set(filled[-_MOST_NOTES - 1 :]))
        rows = without(rows, body.footer(), "The total or note below the table ({}) is not data.")
    if 0 < len(rows) <= _MOST_KEPT_BY_HAND:
        body = _Body(grid, rows, head.valued, set())
        rows = without(rows, body.subtotals(), "The subtotals in {} are not counted again.")
        rows = without(rows, [index for index in rows if body.is_title(index)], "The titles in {} are not data.")
    if not rows:
        raise DataError("It holds no rows of data. Give at least one failure.")
    if len(rows) > MAX_ROWS:
        raise DataError(TOO_MANY_ROWS)
    if filled[-1] - filled[0] >= len(filled) and (empty := set(range(rows[0], rows[-1])).difference(filled)):
        findings.notes.append(f"Passed over as empty: {row_list([index + 1 for index in empty])}.")
    return rows


def _shape(cell: Cell) -> str:
    """Alike for the cells of one column: "Sprint 3" and "Sprint 12", or any two dates."""
    if cell == "" or is_number(cell):
        return "" if cell == "" else "number"
    if is_date(cell):
        return "date"
    if month_number(text(cell).strip("0123456789 -/'")):
        return "month"
    return "number" if is_duration(cell) else "label " + re.sub(r"\d.*", "", text(cell)) if _has_digit(cell) else "text"


def _has_digit(cell: Cell) -> bool:
    return any(map(str.isdecimal, text(cell)))


def _says(cell: Cell, *concepts: str) -> bool:
    return isinstance(cell, str) and len(cell.split()) <= 5 and not is_value(cell) and heading(cell).says(*concepts)


@dataclass(frozen=True)
class _Body:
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
        for rows in (self.sample, self.rows[:_MOST_NOTES]):
            shapes = Counter(filter(None, (_shape(self.cell(index, self.key)) for index in rows)))
            for shape, times in shapes.most_common(1):
                if 2 * times > shapes.total():
                    return shape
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
        return self.usual_shape != "text" and _shape(cell) != self.usual_shape and not is_error(cell)

    def has_values(self, index: int) -> bool:
        return any(is_value(cell) or is_error(cell) for cell in (self.cell(index, at) for at in self.valued))

    def is_total(self, index: int) -> bool:
        """By its word, which in a title such as "Total loss of signal" means nothing."""
        if any(is_date(self.cell(index, at)) for at in self.dated):
            return False
        if not (said := [cell for cell in self.filled(index)[:3] if _says(cell, "total", "derived")]):
            return False
        is_misplaced = any(self.cell(index, at) in said for at in self.valued)
        if is_misplaced or self.is_odd(index) or not self.has_values(index):
            return True
        if len(self.filled(index)) > self.usual_width:
            return False
        first = self.filled(index)[0]
        return first in said and (not heading(text(first)).is_strange or self.is_sum(index))

    def is_title(self, index: int) -> bool:
        row, name = self.grid[index], self.cell(index, self.key)
        is_lone = len(row) - row.count("") == 1 < self.usual_width and name != "" and not is_value(name)
        return is_lone and self.is_odd(index)

    def marks_a_bound(self, index: int) -> bool:
        return any("end_of_test" in meanings(text(cell)) for cell in self.filled(index)) and self.has_values(index)

    def footer(self) -> list[int]:
        tail = self.rows[-_MOST_NOTES:]
        breaks = [index for index in tail[1:] if index - 1 not in self.last_filled]
        below: list[int] = []
        for index in reversed(tail):
            is_apart = any(start <= index and self._is_another_block(start, tail) for start in breaks)
            if self.marks_a_bound(index) or not (is_apart or self.is_total(index) or self._is_note(index)):
                break
            below.append(index)
        kept = self.rows[: len(self.rows) - len(below)]
        return [*below, kept[-1]] if 3 < len(kept) <= _MOST_KEPT_BY_HAND and self._is_bare_total(kept) else below

    def _is_another_block(self, start: int, tail: list[int]) -> bool:
        """After an empty row, rows that are none of them like the table's, and hold more than a slip of the pen."""
        block = [index for index in tail if index >= start]
        has_words = any(_shape(cell) == "text" for index in block for cell in self.filled(index))
        if self.dated and self.key not in self.dated:
            return not any(is_date(self.cell(index, at)) for index in block for at in self.dated) and (
                self.usual_shape == "text" or all(map(self.is_odd, block))
            )
        return has_words and all(self.is_odd(index) or not self.has_values(index) for index in block)

    def _is_note(self, index: int) -> bool:
        cells = self.filled(index)
        first, is_odd = text(cells[0]), self.is_odd(index) or self.usual_shape == "text"
        if not any(map(is_value, cells)):
            is_prose = len(" ".join(map(text, cells)).split()) > 1 or len(cells) < self.usual_width
            return not is_error(cells[0]) and (first.startswith(("#", "*")) or (is_odd and is_prose and len(cells) < 3))
        is_label = first.endswith(":") or _says(first, "changed", "planned", "exported", "open", "count", "person")
        is_figure = len(cells) > 1 and is_value(cells[1]) and _shape(first) == "text"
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
        if len(self.rows) > _MOST_KEPT_BY_HAND:
            return False
        place = self.rows.index(index)
        own = self.figures[:, place, None]
        sums = (np.cumsum(run, axis=1) for run in (self.figures[:, :place][:, ::-1], self.figures[:, place + 1 :]))
        matches = (np.isclose(each, own)[own[:, 0] > 0, least - 1 :] for each in sums)
        return any(each.size and bool((each.mean(axis=0) > 0.5).any()) for each in matches)

    def subtotals(self) -> list[int]:
        """Those that say so; and rows such as "Q1", if each of them adds up the rows beside it."""
        named = [index for index in self.rows if self.is_total(index)]
        odd = [index for index in self.rows if self.is_odd(index) and self.has_values(index) and index not in named]
        add_up = 1 < len(odd) < len(self.rows) / 2 and 2 * sum(map(self.is_sum, odd)) > len(odd)
        add_up = add_up and all(self.is_sum(index, least=1) for index in odd)
        return named + odd if add_up else named
