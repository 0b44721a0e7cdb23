"""Where a table's data starts, and what its columns are called."""

import re
from collections import Counter
from dataclasses import dataclass

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_COLUMNS
from srgm_core.reading.cells.kinds import filled_down, is_value
from srgm_core.reading.cells.values import Cell, text
from srgm_core.reading.formats import Rows
from srgm_core.reading.headings import Subject, heading

from .body import Head

SAMPLE_ROWS = 120

_TITLE_ROWS = 20
_MOST_GROUPED = 40
_TIMES_AND_NUMBERING: tuple[Subject, ...] = ("gap", "failure time", "time", "length", "start", "round", "id")


@dataclass(frozen=True)
class _Top:
    """The first rows of a grid, seen through the columns that mostly hold numbers or dates."""

    grid: Rows
    valued: list[int]

    def cells(self, index: int) -> list[Cell]:
        row = self.grid[index]
        return [row[at] for at in self.valued if at < len(row) and row[at] != ""]

    def names(self, index: int) -> list[str]:
        return [text(cell) for cell in self.grid[index][:MAX_COLUMNS] if cell != ""]

    def is_data(self, index: int) -> bool:
        return 2 * sum(map(is_value, self.cells(index))) >= len(self.valued)

    def is_heading(self, index: int) -> bool:
        return not any(map(is_value, self.cells(index))) and 2 * len(self.cells(index)) >= len(self.valued)

    def is_named(self, index: int) -> bool:
        return self.is_heading(index) and any(_is_known(text(cell)) for cell in self.cells(index))

    def names_by_figures(self, index: int) -> bool:
        """Whether a row heads its columns with figures, as "Week, 1.0, 1.1, 2.0" does."""
        first, *others = self.cells(index) or [0.0]
        return len(others) > 1 and not is_value(first) and _is_known(text(first)) and len(set(others)) == len(others)

    def is_units(self, index: int) -> bool:
        return all(map(_is_unit, self.names(index)))

    def is_faulty_data(self, upper: int, lower: int) -> bool:
        """Whether the lower row is the first of the data, with a bad cell, under a whole row of headings."""
        names = self.names(upper)
        is_whole = len(set(names)) == len(names) >= len(self.grid[lower]) and lower - upper == 1
        return is_whole and self.is_named(upper) and not self.is_named(lower)

    def groups(self, upper: int, lower: int) -> bool:
        """Whether the upper row names groups of the lower one's columns, or columns that the lower leaves blank."""
        top, names = self.grid[upper], [text(cell) for cell in self.grid[lower]]
        places = [at for at, cell in enumerate(top) if cell != ""]
        if lower - upper > 1 or len(names) > _MOST_GROUPED or places == [0] or any(map(is_value, top)):
            return False
        if any(heading(name).says("pivot") for name in self.names(upper)):
            return False
        valued = [names[at] if at < len(names) else "" for at in self.valued]
        first = names[places[0]] if places[0] < len(names) else ""
        is_vague = not any(heading(name).says("failure", "date", "found", "time") for name in valued)
        return first in ("", top[places[0]]) or len(set(valued)) < len(valued) or (is_vague and places[0] > 0)


def find_head(grid: Rows, filled: list[int], first_row: int | None, headed: bool) -> Head:
    rows = filled[:SAMPLE_ROWS]
    top = _Top(grid, _value_columns([grid[index] for index in rows]))
    if not top.valued:
        raise DataError("It holds no failure data: no column of numbers or dates. Give failure times or counts.")
    if headed:
        return Head(max(1, (first_row or 0) - 1), [0], top.valued)
    start = first_row - 1 if first_row else _first_data(top, rows)
    before = [index for index in rows if index < start]
    units = before[-1:] if len(before) > 1 and top.is_units(before[-1]) and top.is_named(before[-2]) else []
    before = before[: len(before) - len(units)]
    if len(before) > 1 and not first_row and top.is_faulty_data(*before[-2:]):
        return Head(before[-1], before[-2:-1], top.valued)
    if len(before) > 1 and not any(map(is_value, grid[before[-1]])) and top.groups(*before[-2:]):
        return Head(start, before[-2:], top.valued)
    if before and (top.is_heading(before[-1]) or top.names_by_figures(before[-1])):
        is_alone = len(top.valued) == 1 == len(top.names(before[-1]))
        if not is_alone or top.is_named(before[-1]) or len(before) == 1:
            return Head(start, [before[-1], *units], top.valued)
    # What lies between a recognised heading and the first figures is for the body to judge.
    if not first_row and (named := [index for index in before[-8:] if top.is_named(index)]):
        return Head(named[-1] + 1, named[-1:], top.valued)
    return Head(start, [], top.valued)


def _is_known(name: str) -> bool:
    said = heading(name)
    is_known = said.subject != "unknown" or said.says("date", "found")
    return is_known and len(name.split()) < 7 and not re.search(r": ", name)


def _is_unit(name: str) -> bool:
    """Whether a cell under a heading gives its unit, as "hours", "[h]" and "#" do."""
    return heading(name).is_unit or re.fullmatch(r"[(\[].*[)\]]|[-#%]|count", name) is not None


def _value_columns(rows: Rows) -> list[int]:
    """Columns that mostly hold numbers or dates. A stray figure beside the table makes none."""
    rows = rows if len(rows) < 40 or max(map(len, rows)) < 40 else rows[:40]
    values = set(filter(is_value, {cell for row in rows for cell in row[:MAX_COLUMNS]} - {""}))
    tally = Counter(at for row in rows for at, cell in enumerate(row[:MAX_COLUMNS]) if cell in values)
    return sorted(at for at, times in tally.items() if times > max(tally.values()) / 2)


def _first_data(top: _Top, rows: list[int]) -> int:
    data = next((index for index in rows if top.is_data(index)), rows[0])
    # Lines such as "Build, 42" above a recognised heading are titles, however much they look like data.
    for index in rows[:_TITLE_ROWS]:
        is_set_off = index > data and index - 1 not in rows and top.is_heading(index)
        is_named = ((top.is_named(index) or is_set_off) and len(top.names(index)) > 1) or top.names_by_figures(index)
        titles = [each for each in rows if each < index and top.is_data(each)]
        is_wider = all(len(top.names(each)) <= min(4, len(top.names(index))) for each in titles)
        if is_named and is_wider and not any(is_value(top.names(each)[0]) for each in titles):
            following = next((each for each in rows if each > index and top.is_data(each)), data)
            return following if len(titles) < len(rows) - rows.index(index) else data
    return data


def headings_of(rows: Rows, above: list[str], width: int, valued: list[int]) -> list[str]:
    declared = (re.fullmatch(r"col(?:umn)? ?(\d{1,2}) *[:=] *(.+)", line, re.IGNORECASE) for line in above)
    if named := {int(match[1]) - 1: match[2] for match in declared if match}:
        return [named.get(at, "") for at in range(width)]
    lines = [[text(cell) for cell in row] for row in rows] or [[]]
    is_comment = len(lines[0]) == 1 < width or sum(line.startswith("%") for line in above) > 1
    lines[0][:1] = [_without_comment_mark(name, 0 in valued and not is_comment) for name in lines[0][:1]]
    if len(lines[0]) == 1 and len(lines[0][0].split()) == width:
        lines[0] = lines[0][0].split()
    names, *lower = ([*line, *[""] * (width - len(line))][:width] for line in lines)
    if not lower:
        return names
    if not all(map(_is_unit, filter(None, lower[0]))):
        groups = filled_down(names)
        pairs = zip(names, groups, lower[0], strict=True)
        return [" ".join(dict.fromkeys(filter(None, (group, own)))) if own else name for name, group, own in pairs]
    # Spaces don't say which heading a lone unit stands under, but only a time has one.
    unit = heading("in " + " ".join(lower[0])).unit
    units = [heading(f"in {name}").unit for name in lower[0]] if all(lower[0]) else [unit] * width
    return [
        f"{name} ({unit})" if unit and heading(name).subject in ("time", "failure time", "gap", "length") else name
        for name, unit in zip(names, units, strict=True)
    ]


def _without_comment_mark(name: str, may_be_percentage: bool) -> str:
    """Some programs write the headings as a comment. "% Week" is one, but "% Failed" heads a percentage."""
    marked = re.sub(r"^[#% ]*[# ](?=%)|^[# ]+", "", name)
    rest = heading(bare := marked.lstrip("%").lstrip())
    is_no_percentage = rest.subject in _TIMES_AND_NUMBERING or rest.says("date", "sfrat_count", "sfrat_cumulative")
    is_percentage = heading(marked).says("progress") or (may_be_percentage and not is_no_percentage)
    return (marked if is_percentage else bare) or name
