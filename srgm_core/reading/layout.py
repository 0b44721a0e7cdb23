"""Finds the table in a grid: which way it runs, its headings, and the rows that hold data."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from ..errors import DataError
from ..limits import MAX_ROWS
from .choices import Reading, column_index
from .containers.delimited import MAX_CELLS, TOO_MANY_ROWS, Grid, split
from .findings import Findings, row_list
from .moments import is_date
from .names import is_unit, role_of, unit_of
from .table import Table
from .values import Cell, is_number, numbers, text

_SAMPLE_ROWS = 120
_MAX_COLUMNS = 500
_RULE = re.compile(r"[-=_*+:| ]{3,}|```\w*")
_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum(me)?|gesamt|mean|average|合計)\b.{0,20}", re.IGNORECASE)


def find_table(grid: Grid, reading: Reading, findings: Findings) -> Table:
    layout = reading.layout or _layout(grid)
    grid = _edited(_turned(grid, layout), reading, findings)
    filled = [index for index, row in enumerate(grid) if _has_content(row)]
    valued = _value_columns([grid[index] for index in filled[:_SAMPLE_ROWS]])
    if not valued:
        raise DataError("It holds no failure data: no column of numbers or dates. Give failure times or counts.")
    start, heading_rows = _start(grid, filled, valued, reading.first_row)
    above = [" ".join(map(text, grid[index])).strip() for index in filled if index < start][:_SAMPLE_ROWS]
    body = _body(grid, [index for index in filled if index >= start], reading, findings)
    width = min(_MAX_COLUMNS, max(len(grid[index]) for index in [*heading_rows, *body[:_SAMPLE_ROWS]]))
    if titles := [index + 1 for index in filled if index < min(heading_rows, default=start)]:
        findings.notes.append(f"The text above the table ({row_list(range(1, titles[-1] + 1))}) is not data.")
    headings = _headings([grid[index] for index in heading_rows], above, width)
    return Table(grid, layout, headings, [index + 1 for index in body], above)


def _is_value(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell)


def _has_content(row: Sequence[Cell]) -> bool:
    return any(cell != "" and not (isinstance(cell, str) and _RULE.fullmatch(cell)) for cell in row)


def _layout(grid: Grid) -> str:
    rows = [cells for row in grid[:_SAMPLE_ROWS] if (cells := [cell for cell in row[:_MAX_COLUMNS] if cell != ""])]
    long = [row for row in rows if len(row) > 2 and all(map(_is_value, row[1:]))]
    if not long or any(len(row) > 1 and not any(map(_is_value, row)) and len(row) >= len(long[0]) for row in rows):
        return "columns"
    if not any(_is_value(row[0]) for row in long):
        return "rows" if len(long[0]) > len(long) + 1 or role_of(text(long[0][0])) else "columns"
    firsts, top = [text(row[0]) for row in long], [text(cell) for cell in long[0]]
    counting = [str(number) for number in range(1, _MAX_COLUMNS + 1)]
    if 1 < len(long) < len(top) and (top == counting[: len(top)] or all(map(is_date, top))):
        return "rows"
    is_indexed = len(long) > 1 and firsts[:4] == counting[: len(firsts[:4])]
    starts_the_figures = long[0] is next(row for row in rows if _is_value(row[-1]))
    is_list = all(is_number(cell) for row in long for cell in row) and (
        len(top) > 4 or (any(row is long[0] for row in rows[-2:]) and len(long) == 1)
    )
    return "wrapped" if is_list and not is_indexed and starts_the_figures else "columns"


def _turned(grid: Grid, layout: str) -> Grid:
    if layout == "columns":
        return list(grid)
    size = sum(map(len, grid)) if layout == "wrapped" else max(map(len, grid), default=0)
    if size > MAX_ROWS + _SAMPLE_ROWS or (layout == "rows" and size * len(grid) > MAX_CELLS):
        raise DataError(TOO_MANY_ROWS)
    if layout == "rows":
        return [list(row) for row in zip_longest(*grid, fillvalue="")]
    return [[cell] for row in grid for cell in row if cell != ""]


def _edited(grid: Grid, reading: Reading, findings: Findings) -> Grid:
    if reading.append:
        while grid and not _has_content(grid[-1]):
            grid.pop()
        margin: list[Cell] = [""] * next((at for at, cell in enumerate(grid[-1] if grid else []) if cell != ""), 0)
        added = [margin + row for row in split(reading.append.strip(), reading.decimal)]
        findings.notes.append(f"You added {row_list(range(len(grid) + 1, len(grid) + len(added) + 1))}.")
        grid += added
    for address, value in reading.cells.items():
        name = address.rstrip("0123456789")
        column, row = column_index(name), int(address[len(name) :]) - 1
        if row >= len(grid) or column >= _MAX_COLUMNS:
            raise DataError(f"Cell {address} can't be corrected: it lies outside the table.")
        grid[row] = [*grid[row], *[""] * (column + 1 - len(grid[row]))]
        grid[row][column] = value.strip()
    if reading.cells:
        findings.notes.append(f"You corrected {', '.join(list(reading.cells)[:30])}.")
    return grid


def _value_columns(rows: Grid) -> list[int]:
    """Columns that mostly hold numbers or dates. A stray figure beside the table makes none."""
    tally = Counter(at for row in rows for at, cell in enumerate(row[:_MAX_COLUMNS]) if _is_value(cell))
    return sorted(at for at, times in tally.items() if times > max(tally.values()) / 2)


def _start(grid: Grid, filled: list[int], valued: list[int], first_row: int | None) -> tuple[int, list[int]]:
    """The index of the first row of data, and those of the heading's rows."""

    def cells(index: int) -> list[Cell]:
        return [grid[index][at] for at in valued if at < len(grid[index]) and grid[index][at] != ""]

    def is_data(index: int) -> bool:
        return 2 * sum(map(_is_value, cells(index))) >= len(valued)

    def is_heading(index: int) -> bool:
        return not any(map(_is_value, cells(index))) and 2 * len(cells(index)) >= len(valued)

    def is_named(index: int) -> bool:
        names = [text(cell) for cell in cells(index)]
        return is_heading(index) and any(role_of(name) and len(name.split()) < 7 and ":" not in name for name in names)

    def is_units(index: int) -> bool:
        names = [text(cell) for cell in grid[index] if cell != ""]
        return all(is_unit(name) or re.fullmatch(r"[(\[].*[)\]]|[-#%]|count", name) for name in names)

    head = filled[:_SAMPLE_ROWS]
    data = next((index for index in head if is_data(index)), head[0])
    if first_row:
        data, head = first_row - 1, [index for index in head if index < first_row - 1]
    else:
        # Lines such as "Build, 42" above a recognised heading are titles, however much they look like data.
        named = next((index for index in head[:12] if is_named(index) and len(cells(index)) > 1), 0)
        data = next((index for index in head if index > named and is_data(index)), data) if named > data else data
    before = [index for index in head if index < data]
    units = before[-1:] if len(before) > 1 and is_units(before[-1]) and is_named(before[-2]) else []
    before = before[: len(before) - len(units)]
    if before and is_heading(before[-1]) and (len(valued) > 1 or is_named(before[-1]) or len(before) == 1):
        return data, [before[-1], *units]
    if len(before) > 1 and is_named(before[-2]) and not first_row:
        return before[-1], [before[-2]]
    return data, []


def _body(grid: Grid, rows: list[int], reading: Reading, findings: Findings) -> list[int]:
    if skipped := {number - 1 for number in reading.skip_rows} & set(rows):
        findings.notes.append(f"You left out {row_list([index + 1 for index in skipped])}.")
    kept = [index for index in rows if index not in skipped]
    below = []
    while kept and _is_footer(grid[kept[-1]]):
        below.append(kept.pop() + 1)
    if len(kept) > 3 and _is_bare_total([grid[index] for index in kept]):
        below.append(kept.pop() + 1)
    if below:
        findings.notes.append(f"The total or note below the table ({row_list(below)}) is not data.")
    if not kept:
        raise DataError("It holds no rows of data. Give at least one failure.")
    if len(kept) > MAX_ROWS:
        raise DataError(TOO_MANY_ROWS)
    if empty := set(range(kept[0], kept[-1])) - set(rows):
        findings.notes.append(f"Passed over as empty: {row_list([index + 1 for index in empty])}.")
    return kept


def _is_bare_total(rows: Grid) -> bool:
    """A last row with nothing but the sum of its column. In a short single column that may be chance."""
    places = [at for at, cell in enumerate(rows[-1]) if cell != ""]
    if len(places) != 1 or (len(rows) < 7 and sum(cell != "" for cell in rows[-2]) == 1):
        return False
    *parts, total = numbers([row[places[0]] if places[0] < len(row) else "" for row in rows], ".")
    return math.isclose(sum(parts), total) and total != 2 * parts[-1] and total > 0


def _is_footer(row: list[Cell]) -> bool:
    cells = [text(cell) for cell in row if cell != ""]
    is_total = any(map(_SUMMARY.fullmatch, cells)) and not any(map(is_date, cells))
    is_prose = not any(map(_is_value, cells)) and len(" ".join(cells).split()) > 2 and len(cells) < 3
    return is_prose or is_total or (cells[0].startswith("#") and not any(map(_is_value, cells)))


def _headings(rows: Grid, above: list[str], width: int) -> list[str]:
    declared = (re.fullmatch(r"col(?:umn)? ?(\d{1,2}) *[:=] *(.+)", line, re.IGNORECASE) for line in above)
    if named := {int(match[1]) - 1: match[2] for match in declared if match}:
        return [named.get(at, "") for at in range(width)]
    names = [text(cell).lstrip("#% ") or text(cell) for cell in rows[0]] if rows else []
    if len(names) == 1 and len(names[0].split()) == width:
        names = names[0].split()
    names += [""] * (width - len(names))
    # Spaces don't say which heading a lone unit stands under, but only a time has one.
    if len(rows) > 1 and (unit := unit_of(" ".join(map(text, rows[1])))):
        names = [f"{name} ({unit})" if role_of(name) in ("axis", "time", "gap") else name for name in names]
    return names[:width]
