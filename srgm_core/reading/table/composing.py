"""Values that are spread over several columns: the parts of a date or a time, or an amount and its unit.

Also a severity that is written once for several rows.
"""

import calendar
from dataclasses import replace

from srgm_core.common import words
from srgm_core.reading.cells.durations import is_duration
from srgm_core.reading.cells.kinds import filled_down
from srgm_core.reading.cells.timestamps import is_time_of_day, month_number
from srgm_core.reading.cells.values import Cell, is_number, text
from srgm_core.reading.findings import Findings
from srgm_core.reading.formats.grid import with_cell
from srgm_core.reading.headings import heading

from .non_data_rows import MOST_KEPT_BY_HAND
from .table import SourceTable

# Test days that are counted on past a month's end are no days of the month.
_LONGEST_MONTH = 31
_LEAST_SHARE = 0.8
_HALVES = frozenset({"AM", "PM", "am", "pm"})


def composed(table: SourceTable, findings: Findings) -> SourceTable:
    for compose in (_with_whole_dates, _with_quarters, _with_half_days, _with_units, _with_severities):
        table = compose(table, findings)
    return table


def _with_whole_dates(table: SourceTable, findings: Findings) -> SourceTable:
    """Join columns of days, months and years into dates, in the day's column."""
    parts = {heading(name).unit: at for at, name in enumerate(table.headings) if heading(name).is_unit}
    if not {"months", "days"} <= set(parts):
        return table
    used = [parts[unit] for unit in ("years", "months", "days") if unit in parts]
    dates = [_date(*cells) for cells in zip(*(table.cells(at) for at in reversed(used)), strict=True)]
    if sum(map(bool, dates)) < _LEAST_SHARE * len(dates):
        return table
    findings.notes.append(f"The dates are put together from {words.listed(map(table.name, used))}.")
    return _with_cells(table, {parts["days"]: dates})


def _with_quarters(table: SourceTable, findings: Findings) -> SourceTable:
    for at in range(1, len(table.headings)):
        if heading(table.headings[at]).says("quarter") and heading(table.headings[at - 1]).unit == "years":
            pairs = zip(map(_whole, filled_down(table.cells(at - 1))), map(_whole, table.cells(at)), strict=True)
            if all(labels := [f"Q{quarter} {year}" if year and 1 <= quarter <= 4 else "" for year, quarter in pairs]):
                findings.notes.append(f"The quarters are those of the years in {table.name(at - 1)}.")
                return _with_cells(table, {at: labels})
    return table


def _with_half_days(table: SourceTable, findings: Findings) -> SourceTable:
    for at in range(1, len(table.headings)):
        if _HALVES.issuperset(table.sample(at)) and all(map(is_time_of_day, table.sample(at - 1))):
            findings.notes.append(f"The times in {table.name(at - 1)} take AM or PM from the next column.")
            times = zip(table.texts(at - 1), table.texts(at), strict=True)
            return _with_cells(table, {at - 1: [f"{time} {half}" for time, half in times]})
    return table


def _with_units(table: SourceTable, findings: Findings) -> SourceTable:
    """Where each row names its own unit of time, the figure before it becomes a duration."""
    for at in range(1, len(table.headings)):
        names = set(table.texts(at)) if heading(table.headings[at]).says("unit_of_measure") else set()
        are_units = len(names) > 1 and all(name[:1].isalpha() and is_duration(f"1 {name}") for name in names)
        if are_units and all(map(is_number, table.sample(at - 1))):
            findings.notes.append(f"Each value in {table.name(at - 1)} has the unit that stands beside it.")
            spans = [f"{figure} {unit}" for figure, unit in zip(table.texts(at - 1), table.texts(at), strict=True)]
            return _with_cells(table, {at - 1: spans, at: ["hours"] * len(spans)})
    return table


def _with_severities(table: SourceTable, findings: Findings) -> SourceTable:
    """Fill severities down where the rows are grouped by them: each stands once, and the first in the first row."""
    for at, name in enumerate(table.headings if len(table.rows) <= MOST_KEPT_BY_HAND else ()):
        said = heading(name)
        if said.says("severity") and not said.says("level", "count", "custom") and (cells := table.texts(at))[0]:
            written = list(filter(None, cells))
            if 1 < len(written) == len(set(written)) < len(cells) / 2:
                findings.notes.append(f"Each value in {table.name(at)} holds for the blank cells below it.")
                return _with_cells(table, {at: filled_down(cells)})
    return table


def _with_cells(table: SourceTable, columns: dict[int, list[str]]) -> SourceTable:
    """Replace the cells of some columns.

    A cell that gets no new text stays as it is, to be named if it is a bad one.
    """
    grid = list(table.grid)
    for at, texts in columns.items():
        for number, cell in zip(table.rows, texts, strict=True):
            if cell:
                grid[number - 1] = with_cell(grid[number - 1], at, cell)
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
