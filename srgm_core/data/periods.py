"""Hours, days, weeks and months in the data's own unit of time."""

import math

import numpy as np

from srgm_core.common import words

from .calendar import DAY
from .failures import FailureData

_HOUR = 3_600.0
_DAYS = {"day": 1.0, "week": 7.0, "month": 365.25 / 12}
_WORKING_DAYS = {"day": 1.0, "week": 5.0, "month": 365.25 / 12 * 5 / 7}
# A rate below this many per unit of time is given for a power of ten of the units.
_READABLE = 0.5
# Chosen: a period is spoken of only once the test has run for so many of them.
_FEWEST_PERIODS = 2


def length_of(period: str, data: FailureData) -> float | None:
    """The length of a "day", "week" or "month". None where the clock is not the calendar's, as with hours of
    testing.
    """
    if data.calendar:
        days = _WORKING_DAYS if data.calendar.working_days else _DAYS
        return days[period] * DAY / data.calendar.unit_seconds
    unit = data.unit.casefold().removesuffix("s")
    if unit == "working day":
        return _WORKING_DAYS[period]
    return _DAYS[period] / _DAYS[unit] if unit in _DAYS else None


def up_to_a_year(data: FailureData) -> float:
    """The length of the test, or a year where it has run for longer."""
    month = length_of("month", data)
    return min(data.end, 12 * month) if month else data.end


def usual_period(data: FailureData) -> tuple[str, float]:
    """What settings and JSON state this data's rates for, as in "a week", and its length. It ignores the span."""
    week = length_of("week", data)
    return ("a week", week) if week and week >= 1 else (f"per {words.singular(data.unit)}", 1.0)


def hour_of(data: FailureData) -> float | None:
    """The length of an hour, where the data has dates and is exact enough to tell hours apart."""
    if not data.calendar:
        return None
    hour = _HOUR / data.calendar.unit_seconds
    return hour if _resolution(data) < DAY / data.calendar.unit_seconds else None


def are_rare(data: FailureData) -> bool:
    """Whether there are too few failures per unit of time for a readable rate, so that an MTTF suits better."""
    return not length_of("week", data) and max(data.n_failures, 1) / data.end < _READABLE


def steady_period(data: FailureData) -> tuple[str, float]:
    """The usual period, or for rare failures a power of ten of the units, as in "per 10,000 CPU seconds"."""
    if not are_rare(data):
        return usual_period(data)
    length = 10.0 ** math.ceil(math.log10(2 * data.end / max(data.n_failures, 1)))
    return f"per {words.duration(length, data.unit)}", length


def rate_period(data: FailureData) -> tuple[str, float]:
    """What a rate is shown for, and its length. A test of less than two weeks speaks of days, or of hours."""
    day, week, hour = length_of("day", data), length_of("week", data), hour_of(data)
    if not (day and week) or data.end >= _FEWEST_PERIODS * week or week <= max(_resolution(data), 1):
        return steady_period(data)
    return ("an hour", hour) if hour and data.end < _FEWEST_PERIODS * day else ("a day", day)


def _resolution(data: FailureData) -> float:
    """The usual length of an interval of counts, or 0 for failure times."""
    return float(np.median(data.gaps)) if data.kind == "counts" else 0.0
