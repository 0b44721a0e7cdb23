"""Failure rates and waits in the user's own terms, with no more digits than a forecast deserves."""

import math
from collections.abc import Callable

import numpy as np

from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import hour_of, length_of, rate_period
from srgm_core.data.tracker import row_noun

from .phrases import rough

# Chosen: waits are given in weeks from the first of these many days, and in hours below the second.
_MANY_DAYS, _FEW_DAYS = 28, 2


def rate_text(rate: float, data: FailureData, rounding: Callable[[float], float] = round) -> str:
    """Word a rate, such as "4.2 failures a week"."""
    period, length = rate_period(data)
    return f"{words.count(two_digits(rate * length, rounding), row_noun(data))} {period}"


def two_digits(value: float, rounding: Callable[[float], float] = round) -> float:
    """Round to two significant digits.

    A bound is rounded to its safe side, with `math.ceil` or `math.floor`.
    """
    if not 0 < value < math.inf:
        return value
    power = math.floor(math.log10(value)) - 1
    return float(f"{rounding(value / 10.0**power)}e{power}")


def wait_text(wait: float, data: FailureData, rounding: Callable[[float], float] = round) -> str:
    """Word a wait to two digits. On the calendar, it is in hours, days or weeks, whichever suits its length."""
    day, week = length_of("day", data), length_of("week", data)
    if day and week and week > 1 and wait >= _MANY_DAYS * day:
        return words.count(rounding(wait / week), "week")
    if hour := hour_for(wait, data):
        return words.count(two_digits(wait / hour, rounding), "hour")
    if day and day > 1 and wait >= _FEW_DAYS * day:
        return words.count(two_digits(wait / day, rounding), "day")
    return words.duration(two_digits(wait, rounding), data.unit)


def span_text(span: float, data: FailureData) -> str:
    """Word a span in the data's own unit, or in hours where it is short."""
    hour = hour_for(span, data)
    return words.count(two_digits(span / hour), "hour") if hour else words.duration(span, data.unit)


def ahead_text(span: float, data: FailureData) -> str:
    """Word how far a view looks ahead. With dates, it is in weeks only where that is right to within a day."""
    day, week = length_of("day", data), length_of("week", data)
    if not (data.calendar and day and week):
        return words.duration(span, data.unit)
    if span >= _MANY_DAYS * day and abs(span - week * round(span / week)) >= day:
        return words.duration(rough(span), data.unit)
    return wait_text(span, data)


def hour_for(span: float, data: FailureData) -> float | None:
    """The length of an hour, if the span is better given in hours than in the data's longer unit."""
    hour, day = hour_of(data), length_of("day", data)
    return hour if hour and day and hour < 1 and 0 < span < _FEW_DAYS * day and span != day else None


def more_text(wait: float, data: FailureData, rounding: Callable[[float], float] = round) -> str:
    """Word a wait as further time, such as "6 more weeks"."""
    return wait_text(wait, data, rounding).replace(" ", " more ", 1)


def until(wait: float, data: FailureData) -> str:
    """Word the date on which a wait ends, such as ", until 3 Feb 2027", or nothing where there is none."""
    moment = data.calendar.date(data.end + wait) if data.calendar else np.datetime64("NaT")
    return "" if np.isnat(moment) else f", until {words.date(moment)}"
