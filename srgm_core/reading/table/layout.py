"""Finds the table in a grid: which way it runs, with the user's corrections, its headings and its rows of data."""

from itertools import zip_longest

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from srgm_core.reading.cells.kinds import has_content, is_value
from srgm_core.reading.cells.periods import labelled_periods
from srgm_core.reading.cells.timestamps import is_date
from srgm_core.reading.cells.values import Cell, is_number, text
from srgm_core.reading.choices import Reading, address_of, column_index
from srgm_core.reading.findings import Findings, row_list
from srgm_core.reading.formats import Grid, Rows, split_text
from srgm_core.reading.formats.grid import TOO_MANY_ROWS, with_cell
from srgm_core.reading.headings import heading

from .body import body_rows
from .composing import composed
from .head import SAMPLE_ROWS, find_head, headings_of
from .report_rows import without_other_rows
from .table import SourceTable


def find_table(grid: Grid, reading: Reading, findings: Findings) -> SourceTable:
    layout = reading.layout or ("columns" if grid.headed else _layout(grid.rows))
    is_upright = layout == "columns"
    rows = _edited(_turned(_unmerged(grid), layout), reading, findings)
    filled = [index for index, row in enumerate(rows) if has_content(row)]
    head = find_head(rows, filled, reading.first_row, grid.headed and is_upright)
    body = body_rows(rows, [index for index in filled if index >= head.start], head, reading, findings)
    width = min(MAX_COLUMNS, max(len(rows[index]) for index in [*head.rows, *body[:SAMPLE_ROWS]]))
    before = [index for index in filled[:SAMPLE_ROWS] if index < head.start]
    if titles := [index + 1 for index in before if index < min(head.rows, default=head.start)]:
        findings.notes.append(f"The text above the table ({row_list(range(1, titles[-1] + 1))}) is not data.")
    above = [" ".join(map(text, rows[index])).strip() for index in before]
    numbers = [index + 1 for index in body]
    hidden = frozenset(index + 1 for index in grid.hidden_rows).intersection(numbers if is_upright else ())
    if hidden and not grid.filtered:
        findings.notes.append(f"The sheet hides {row_list(list(hidden))}, but not by a filter, so they are counted.")
    headings = headings_of([rows[index] for index in head.rows], above, width, head.valued)
    hidden = hidden if grid.filtered else frozenset()
    table = SourceTable(rows, layout, headings, numbers, above, hidden, grid.file_column if is_upright else None)
    table = composed(table, findings)
    return without_other_rows(table, grid.merged, findings) if is_upright else table


def _unmerged(grid: Grid) -> Rows:
    """Fill merged cells down.

    A date or a label that is merged down a column holds for each of its rows. A number would count twice.
    """
    rows = list(grid.rows) if grid.merged else grid.rows
    for top, left, bottom, _ in grid.merged:
        value = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
        if value != "" and not is_number(value):
            for index in range(top + 1, min(bottom + 1, len(rows))):
                rows[index] = with_cell(rows[index], left, value) if has_content(rows[index]) else rows[index]
    return rows


def _layout(grid: Rows) -> str:
    rows = [cells for row in grid[:SAMPLE_ROWS] if (cells := [cell for cell in row[:MAX_COLUMNS] if cell != ""])]
    long = [row for row in rows if len(row) > 2 and all(map(is_value, row[1:]))]
    if long and _has_periods_on_top(rows, long):
        return "rows"
    if not long or any(len(row) > 1 and not any(map(is_value, row)) and len(row) >= len(long[0]) for row in rows):
        return "columns"
    if not any(is_value(row[0]) for row in long):
        is_named = heading(text(long[0][0])).subject != "unknown" and not _are_periods([row[0] for row in long[1:]])
        return "rows" if len(long[0]) > len(long) + 1 or is_named else "columns"
    firsts, top = [text(row[0]) for row in long], [text(cell) for cell in long[0]]
    counting = [str(number) for number in range(1, MAX_COLUMNS + 1)]
    if 1 < len(long) < len(top) and (top == counting[: len(top)] or all(map(is_date, top))):
        return "rows"
    is_indexed = len(long) > 1 and firsts[:4] == counting[: len(firsts[:4])]
    starts_the_figures = long[0] is next(row for row in rows if is_value(row[-1]))
    is_list = all(is_number(cell) for row in long for cell in row) and (
        len(top) > 4 or (any(row is long[0] for row in rows[-2:]) and len(long) == 1)
    )
    return "wrapped" if is_list and not is_indexed and starts_the_figures else "columns"


def _has_periods_on_top(rows: Rows, long: Rows) -> bool:
    """Whether weeks or dates run across the table, with the names of the measures down its side."""
    first = next(at for at, row in enumerate(rows) if row is long[0])
    side = [row[0] for row in long]
    if any(map(is_value, side)) or _are_periods(side):
        return False
    return any(_are_periods(top[1:]) for top in rows[max(first - 2, 0) : first] if len(top) > 3)


def _are_periods(cells: list[Cell]) -> bool:
    labels = [text(cell) for cell in cells if not heading(text(cell)).says("total")]
    if len(labels) < 3 or any(map(is_number, labels)):
        return False
    periods = labelled_periods(labels, "")
    return all(map(is_date, labels)) or (periods is not None and (periods.named or len(labels) > 5))


def _turned(grid: Rows, layout: str) -> Rows:
    if layout == "columns":
        return grid
    size = sum(map(len, grid)) if layout == "wrapped" else max(map(len, grid), default=0)
    if size > MAX_ROWS + SAMPLE_ROWS or (layout == "rows" and size * len(grid) > MAX_CELLS):
        raise DataError(TOO_MANY_ROWS)
    if layout == "rows":
        return [list(row) for row in zip_longest(*grid, fillvalue="")]
    return [[cell] for row in grid for cell in row if cell != ""]


def _edited(grid: Rows, reading: Reading, findings: Findings) -> Rows:
    if not (reading.append or reading.cells):
        return grid
    grid = list(grid)
    if reading.append:
        while grid and not has_content(grid[-1]):
            grid.pop()
        margin: list[Cell] = [""] * next((at for at, cell in enumerate(grid[-1] if grid else []) if cell != ""), 0)
        added = [margin + row for row in split_text(reading.append.strip(), reading.decimal)]
        findings.notes.append(f"You added {row_list(range(len(grid) + 1, len(grid) + len(added) + 1))}.")
        grid += added
    entered: dict[str, list[str]] = {"corrected": [], "confirmed": []}
    for address, value in reading.cells.items():
        name, number = address_of(address)
        column, row = column_index(name), number - 1
        if row >= len(grid) or column >= MAX_COLUMNS:
            raise DataError(f"Cell {address} can't be corrected: it lies outside the table.")
        is_same = column < len(grid[row]) and text(grid[row][column]) == value.strip()
        entered["confirmed" if is_same else "corrected"].append(address)
        if not is_same:
            grid[row] = with_cell(grid[row], column, value.strip())
    findings.notes += [f"You {verb} {', '.join(cells[:30])}." for verb, cells in entered.items() if cells]
    return grid
