"""Dates that a program gives, as times on a test's clock."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from srgm_core.common.errors import DataError

_TEMPORAL = (date, timedelta, np.datetime64, np.timedelta64)


def are_temporal(values: object) -> bool:
    """Whether these are dates or durations. NumPy would turn them into numbers of microseconds or the like."""
    kind = getattr(getattr(values, "dtype", None), "kind", "O")
    if kind != "O" or isinstance(values, _TEMPORAL):
        return kind in "mM" or isinstance(values, _TEMPORAL)
    return isinstance(values, Iterable) and any(isinstance(value, _TEMPORAL) for value in values)


def moments_of(values: Iterable[object]) -> NDArray[np.datetime64]:
    """Dates, or ISO texts, to the second. Those with a time zone are put on the clock of the first that has one."""
    zone: tzinfo | None = None
    moments = []
    for place, value in enumerate(values, 1):
        try:
            moment = datetime.fromisoformat(value) if isinstance(value, str) else value
            if isinstance(moment, datetime) and moment.tzinfo:
                moment = moment.astimezone(zone := zone or moment.tzinfo).replace(tzinfo=None)
            moments.append(
                np.array(moment, dtype="datetime64[s]")[()] if isinstance(moment, date | np.datetime64) else None
            )
        except (TypeError, ValueError):
            moments.append(None)
        if (last := moments[-1]) is None or not np.datetime64("1900") <= last < np.datetime64("2500"):
            raise DataError(f"Date {place}, “{str(value)[:40]}”, is missing or is not a date such as 2026-01-31.")
    return np.array(moments, dtype="datetime64[s]")
