"""Durations that a program gives, as numbers in the data's unit of time. Numbers pass through unchanged."""

from collections.abc import Collection, Sequence
from datetime import timedelta
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError

from .dates import are_temporal

if TYPE_CHECKING:
    from .failures import FailureData

# A pandas Timedelta is a timedelta.
Duration = float | timedelta | np.timedelta64
Durations = ArrayLike | timedelta | Collection[Duration]


def in_units(name: str, value: Duration, data: "FailureData | None", since: float | None = None) -> float:
    """Convert the argument `name` to the data's unit.

    `since` matters where the clock stops at weekends. A duration that starts at that test time runs on the calendar, so
    14 days are 10 working days. One without a start, such as a mission, is time on the clock.
    """
    if not isinstance(value, timedelta | np.timedelta64):
        if are_temporal(value) or isinstance(value, str):
            raise DataError(f"{name} must be a number or a single Timedelta, not {str(value)[:40]}.")
        return value
    if not (data and (calendar := data.calendar)):
        unit = f" of {words.plural(data.unit)}" if data else ""
        raise DataError(
            f"{name} can be a Timedelta only for data with dates. Give a number{unit}: divide the Timedelta by the "
            "unit of time, such as pandas.Timedelta(hours=1)."
        )
    seconds = _seconds(name, value)
    if since is None or not (calendar.working_days and seconds > 0):
        return seconds / calendar.unit_seconds
    stop = calendar.date(since) + np.timedelta64(round(seconds), "s")
    return max(float(calendar.times([stop])[0]) - since, 0.0)


def all_in_units(name: str, values: Durations, data: "FailureData | None", since: float | None = None) -> Array:
    """Convert one duration or several, as `in_units` does."""
    if not are_temporal(values):
        try:
            return np.asarray(values, dtype=float)
        except (TypeError, ValueError):
            raise DataError(f"{name} must be a number or a Timedelta, or several, not {repr(values)[:40]}.") from None
    given = np.asarray(values, dtype=object if isinstance(values, Sequence) else None)
    return np.array([in_units(name, each, data, since) for each in given.flat]).reshape(given.shape)


def _seconds(name: str, value: timedelta | np.timedelta64) -> float:
    if isinstance(value, timedelta):
        return value.total_seconds()
    if np.datetime_data(value.dtype)[0] in ("generic", "M", "Y"):
        raise DataError(f"{name} must have a fixed length, in weeks or a shorter unit, not {value!r}.")
    return float(value / np.timedelta64(1, "s"))
