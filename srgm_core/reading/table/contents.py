"""What a column's cells hold: numbers, dates, text or periods."""

from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.reading.cells.durations import is_duration
from srgm_core.reading.cells.periods import (
    Periods,
    calendar_numbers,
    counted_to_a_day,
    dotted_numbers,
    from_starts,
    shuffled_rounds,
)
from srgm_core.reading.cells.timestamps import is_date, months, timestamps
from srgm_core.reading.cells.values import Cell, is_number, numbers
from srgm_core.reading.headings import Heading

Contents = Literal["numbers", "dates", "text", "nothing"]
# Derived: spreadsheets' day numbers, dates such as 20260131 and Unix times are all above this, and counts below.
_LEAST_SERIAL = 20_000
# Derived: the day numbers of the years 2000 to 2064, and the Unix times of 2001 to 2039.
DAY_NUMBERS = 36_500, 60_000
_UNIX_TIMES = 1e9, 2.2e9


def contents_of(filled: list[Cell], said: Heading, decimal: str) -> Contents:
    """Tell what most of the cells are. Durations are numbers."""
    few = filled[:: max(1, len(filled) // 40)]
    if not few:
        return "nothing"
    if 2 * sum(map(is_number, few)) >= len(few):
        return "dates" if _are_serial_dates(few, said, decimal) else "numbers"
    if 2 * sum(map(is_date, few)) >= len(few):
        return "text" if np.isfinite(months(few)).all() else "dates"
    return "numbers" if 2 * sum(is_number(cell) or is_duration(cell) for cell in few) >= len(few) else "text"


def _are_serial_dates(cells: list[Cell], said: Heading, decimal: str) -> bool:
    values = numbers(cells, decimal)
    least, most = np.nanmin(values, initial=np.inf), np.nanmax(values, initial=0)
    if said.unit in ("days", "weeks", "months") or said.says("interval"):
        return bool(said.subject in ("time", "start") and DAY_NUMBERS[0] < least <= most < DAY_NUMBERS[1])
    if said.subject in ("time", "failure time") and not said.unit and most - least < least / 5:
        scale = 1000 if least > _UNIX_TIMES[1] else 1
        if _UNIX_TIMES[0] < least / scale < _UNIX_TIMES[1]:
            return True
    is_dated = said.says("date") or (said.says("found", "closed", "changed") and not said.says("id", "failure"))
    is_time = said.says("between") or (said.unit and not said.says("date"))
    if not is_dated or is_time or said.says("person") or (said.says("effort") and not said.says("date")):
        return False
    return bool(least > _LEAST_SERIAL and np.isfinite(timestamps(cells, day_first=False).written).mean() > 0.5)


def numbered_periods(values: Array, texts: list[str], said: Heading) -> Periods | None:
    """Read numbers as periods, where they are not simply the periods' ends."""
    if said.subject == "start":
        return from_starts(values, said.unit)
    if dotted := dotted_numbers(texts, said.unit, said.says("sprint")):
        return dotted
    if said.subject == "round":
        return shuffled_rounds(values)
    if said.counts_down:
        return counted_to_a_day(values if np.median(values) < 0 else -values, said.unit)
    if (said.is_unit or said.says("interval")) and (values[:2] < 0).all():
        return counted_to_a_day(values, said.unit)
    return calendar_numbers(values, said.unit)
