"""Cells as dates and times, in the spellings of bug trackers, spreadsheets and locales."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
from numpy.typing import NDArray

from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError
from srgm_core.data.calendar import DAY

from .languages import best_for, first_meaning, folded
from .shapes import FIRST_YEAR, LAST_YEAR, Alike, grouped, shape_of
from .spellings import LONGEST, Place, spelling_of
from .values import Cell, each_distinct, plain

_SPREADSHEET_EPOCH = 25_569
# Dates such as 26/01/31 have the year first where the other way scatters them, out of order, over more years than this.
_SCATTERED_YEARS = 8
_NAMED_MONTH = re.compile(r"(\d{4}|\d\d)?[-/. ]*([^\d\s\-/.,']{2,})[-/., ']*(?:de )?(\d{4}|\d\d)?(?: ?г\.?)?")
_NUMBERED_MONTH = re.compile(r"(\d{4}) ?[-/M年년] ?(\d\d?)[月월]?|(\d\d?)[-/](\d{4})|(\d\d)\.(20\d\d)")


@dataclass(frozen=True)
class Timestamps:
    """Seconds since 1970 on the clock as written (NaN for no date), and each one's offset from UTC (NaN for none)."""

    written: Array
    offsets: Array

    def local(self, zone: str | None) -> Array:
        """Convert to the clock of `zone`. With none, times that all share an offset keep it, and others become UTC."""
        aware = ~np.isnan(self.offsets)
        if not zone and len(np.unique(self.offsets[aware])) <= 1:
            return self.written
        utc = self.written - np.nan_to_num(self.offsets)
        if not zone:
            return utc
        try:
            clock = ZoneInfo(zone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise DataError(f"There is no time zone “{zone}”. Give one such as Europe/Berlin or UTC.") from None
        hours, which = np.unique(np.nan_to_num(utc) // 1800, return_inverse=True)
        shifts = [datetime.fromtimestamp(max(hour, 0) * 1800, clock).utcoffset() for hour in hours.tolist()]
        return np.where(aware, utc + np.array([shift.total_seconds() if shift else 0 for shift in shifts])[which], utc)


def timestamps(cells: Sequence[Cell], day_first: bool) -> Timestamps:
    """Parse cells as dates and times.

    A number is taken for a spreadsheet's day number, a date written as 20260131, or Unix time.
    """
    groups, serials = grouped(cells)
    written, offsets = _from_serials(serials)
    names = {day.month for group in groups if (day := group.spelling.day) and isinstance(day.month, str)}
    numbers = _month_numbers(names)
    year_first = _is_year_first(groups)
    for group in groups:
        if not (day := group.spelling.day):
            continue
        if isinstance(day.month, str):
            days = group.days(day.year, numbers[day.month], day.day)
        elif day.either_order and year_first:
            days = group.days(day.day, day.month, day.year)
        elif day.either_order and not day_first:
            days = group.days(day.year, day.day, day.month)
        else:
            days = group.days(day.year, day.month, day.day)
        written[group.places] = days * DAY
        if clock := group.spelling.clock:
            written[group.places] += group.seconds(clock)
            offsets[group.places] = group.offsets(clock)
    written.setflags(write=False)
    return Timestamps(written, np.where(np.isnan(written), np.nan, offsets))


def is_date(cell: Cell) -> bool:
    return isinstance(cell, str) and len("1/2/26") <= len(cell) <= LONGEST and _is_date(cell)


def day_order(cells: Sequence[Cell]) -> tuple[bool, str]:
    """Whether the day comes first; and, where no cell settles that, one that reads both ways."""
    day_first, month_first, either = _votes(cells)
    if day_first or month_first:
        return day_first >= month_first, ""
    # Nobody writes the month first with dots.
    return "." in either, "" if "." in either else either


def day_votes(cells: Sequence[Cell]) -> tuple[int, int]:
    """How many cells are dates only with the day first, and how many only with the month first."""
    return _votes(cells)[:2]


def times_of_day(cells: Sequence[Cell]) -> Array:
    """Seconds after midnight, and NaN where a cell is anything but a time of day."""
    seconds = np.full(len(cells), np.nan)
    for group in grouped(cells)[0]:
        if group.spelling.clock and not group.spelling.day:
            seconds[group.places] = group.seconds(group.spelling.clock)
    return seconds


def is_time_of_day(cell: Cell) -> bool:
    spelling = spelling_of(shape_of(plain(cell))) if isinstance(cell, str) and len(cell) <= LONGEST else None
    return spelling is not None and not spelling.day and not np.isnan(times_of_day([cell])[0])


def month_number(word: str) -> int | None:
    return first_meaning(folded(word), lambda language: language.months)


def months(cells: Sequence[Cell]) -> Array:
    """Months since January 1970 for cells such as Jan-26, März 2026 and 2026-03, and NaN for the others."""
    named = {cell: _NAMED_MONTH.fullmatch(plain(cell)) for cell in set(cells) if isinstance(cell, str)}
    numbers = _month_numbers({folded(match[2]) for match in named.values() if match})

    def month(cell: Cell) -> float:
        if not isinstance(cell, str):
            return np.nan
        if (match := named[cell]) and bool(match[1]) != bool(match[3]):
            year, number = _in_full(match[1] or match[3]), numbers[folded(match[2])]
        elif match := _NUMBERED_MONTH.fullmatch(plain(cell)):
            year, number = int(match[1] or match[4] or match[6]), int(match[2] or match[3] or match[5])
        else:
            return np.nan
        return (year - 1970) * 12 + number - 1 if FIRST_YEAR <= year <= LAST_YEAR and 1 <= number <= 12 else np.nan

    return each_distinct(cells, month)


def _month_numbers(names: set[str]) -> dict[str, int]:
    """Look up the names of months.

    By the language that knows the most of them: "lip" is July in Polish, and June in Croatian. 0 is no month.
    """
    known = best_for(names, lambda language: language.months).months
    return {name: known.get(name) or month_number(name) or 0 for name in names}


def _in_full(year: str) -> int:
    return int(year) if len(year) == len("2026") else int(year) + (2000 if int(year) < 70 else 1900)


@lru_cache(maxsize=20_000)
def _is_date(cell: str) -> bool:
    spelling = spelling_of(shape_of(cell := plain(cell)))
    if not spelling or not (day := spelling.day):
        return False

    def exists(month: Place | str, day_of_month: Place) -> bool:
        number = month_number(month) or 0 if isinstance(month, str) else int(cell[slice(*month)])
        try:
            known = date(_in_full(cell[slice(*day.year)]), number, int(cell[slice(*day_of_month)]))
        except ValueError:
            return False
        return FIRST_YEAR <= known.year <= LAST_YEAR

    return exists(day.month, day.day) or (
        day.either_order and isinstance(day.month, tuple) and exists(day.day, day.month)
    )


def _votes(cells: Sequence[Cell]) -> tuple[int, int, str]:
    day_first = month_first = 0
    either = len(cells), ""
    for group in grouped(cells)[0]:
        if (day := group.spelling.day) and day.either_order:
            first, second = group.both_orders(day)
            day_first += int((~np.isnan(first) & np.isnan(second)).sum())
            month_first += int((np.isnan(first) & ~np.isnan(second)).sum())
            for place in group.places[np.abs(first - second) > 0][:1]:
                either = min(either, (place, plain(str(cells[place]))[day.day[0] : day.year[1]]))
    return day_first, month_first, either[1]


def _is_year_first(groups: list[Alike]) -> bool:
    usual, turned, places = [], [], []
    for group in groups:
        if (day := group.spelling.day) and day.either_order and isinstance(day.month, tuple):
            if day.year[1] - day.year[0] != len("26") or day.day[1] - day.day[0] != len("26"):
                return False
            usual.append(group.days(day.year, day.month, day.day))
            turned.append(group.days(day.day, day.month, day.year))
            places.append(group.places)
    if not places:
        return False
    days = np.concatenate(usual)[np.argsort(np.concatenate(places))]
    steps, span = np.diff(days), np.ptp(days)
    is_scattered = span > _SCATTERED_YEARS * 365 and (steps < 0).any() and (steps > 0).any()
    return bool(is_scattered and np.ptp(np.concatenate(turned)) < span / _SCATTERED_YEARS)


def _from_serials(values: Array) -> tuple[Array, Array]:
    unix = np.where(values > 1e11, values / 1000, values)
    is_unix = (unix > 1e8) & (unix < 1e10)
    written = np.where(is_unix, unix, np.nan)
    is_day_number = (values > 20_000) & (values < 80_000)
    written[is_day_number] = np.round((values[is_day_number] - _SPREADSHEET_EPOCH) * DAY)
    if (is_compact := (values > 1.9e7) & (values < 2.2e7)).any():
        spelled = ["{}{}{}{}-{}{}-{}{}".format(*f"{value:.0f}") for value in values[is_compact].tolist()]
        written[is_compact] = timestamps(spelled, False).written
    return written, np.where(is_unix, 0.0, np.nan)


def days(seconds: Array) -> NDArray[np.datetime64]:
    return (seconds // DAY).astype(np.int64).astype("datetime64[D]")
