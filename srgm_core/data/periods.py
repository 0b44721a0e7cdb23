"""Days, weeks and months in the data's own unit of time."""

import math

from srgm_core.common import words

from .failures import FailureData

_DAY = 86_400.0
_DAYS = {"day": 1.0, "week": 7.0, "month": 365.25 / 12}
_WORKING_DAYS = {"day": 1.0, "week": 5.0, "month": 365.25 / 12 * 5 / 7}
# A rate below this many per unit of time is given for a power of ten of the units.
_READABLE = 0.5


def length_of(period: str, data: FailureData) -> float | None:
    """The length of a "day", "week" or "month". None where the clock is not the calendar's, as with hours of
    testing.
    """
    if data.calendar:
        days = _WORKING_DAYS if data.calendar.working_days else _DAYS
        return days[period] * _DAY / data.calendar.unit_seconds
    unit = data.unit.casefold().removesuffix("s")
    if unit == "working day":
        return _WORKING_DAYS[period]
    return _DAYS[period] / _DAYS[unit] if unit in _DAYS else None


def up_to_a_year(data: FailureData) -> float:
    """The length of the test, or a year where it has run for longer."""
    month = length_of("month", data)
    return min(data.end, 12 * month) if month else data.end


def usual_period(data: FailureData) -> tuple[str, float]:
    """What people state this data's rates for, as in "a week", and its length."""
    week = length_of("week", data)
    return ("a week", week) if week and week >= 1 else (f"per {words.singular(data.unit)}", 1.0)


def rate_period(data: FailureData) -> tuple[str, float]:
    """What a rate is shown for, as in "a week" or "per 10,000 CPU seconds", and its length."""
    mean = data.n_failures / data.end
    if length_of("week", data) or mean >= _READABLE:
        return usual_period(data)
    length = 10.0 ** math.ceil(math.log10(2 / mean))
    return f"per {words.duration(length, data.unit)}", length
