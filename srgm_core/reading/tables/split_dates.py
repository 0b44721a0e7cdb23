"""A date whose year, month and day each have a column."""

import calendar
from dataclasses import replace

from ... import words
from ..cells.moments import month_number
from ..cells.values import Cell, text
from ..findings import Findings
from ..headings import heading
from .table import Table

# Test days that are counted on past a month's end are no days of the month.
_LONGEST_MONTH = 31


def with_whole_dates(table: Table, findings: Findings) -> Table:
    """The day's column takes the whole date. A row that doesn't give one stays as it is, to be named as a bad cell."""
    parts = {heading(name).unit: at for at, name in enumerate(table.headings) if heading(name).is_unit}
    if not {"months", "days"} <= set(parts):
        return table
    used = [parts[unit] for unit in ("years", "months", "days") if unit in parts]
    dates = [_date(*cells) for cells in zip(*(table.cells(at) for at in reversed(used)), strict=True)]
    if sum(map(bool, dates)) < 0.8 * len(dates):
        return table
    grid, at = list(table.grid), parts["days"]
    for number, date in zip(table.rows, dates, strict=True):
        if date:
            grid[number - 1] = [*grid[number - 1][:at], date, *grid[number - 1][at + 1 :]]
    findings.notes.append(f"The dates are put together from {words.listed(map(table.name, used))}.")
    return replace(table, grid=grid)


def _date(day: Cell, month: Cell, year: Cell | None = None) -> str:
    number, of_month = _whole(day), _whole(month) or month_number(text(month)) or 0
    if not (1 <= of_month <= 12 and 1 <= number <= _LONGEST_MONTH):
        return ""
    if year is None:
        return f"{number} {words.MONTHS[of_month - 1]}"
    in_full = _whole(year) + (2000 if 0 < _whole(year) < 100 else 0)
    is_real = 1900 < in_full < 2200 and number <= calendar.monthrange(in_full, of_month)[1]
    return f"{in_full}-{of_month:02}-{number:02}" if is_real else ""


def _whole(cell: Cell) -> int:
    return int(figures) if (figures := text(cell)).isdecimal() and len(figures) < 5 else 0
