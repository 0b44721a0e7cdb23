"""Dates that a program gives, as times on a test's clock."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError

_TEMPORAL = (date, timedelta, np.datetime64, np.timedelta64)
_DAY = np.timedelta64(1, "D")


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
            second = np.array(moment, dtype="datetime64[s]")[()] if isinstance(moment, date | np.datetime64) else None
        except (TypeError, ValueError):
            second = None
        if second is None or not np.datetime64("1900") <= second < np.datetime64("2500"):
            shown = f"“{value[:40]}”" if isinstance(value, str) else repr(value)[:60]
            raise DataError(f"Date {place}, {shown}, is missing or is not a date such as 2026-01-31.")
        moments.append(second)
    return np.array(moments, dtype="datetime64[s]")


@dataclass(frozen=True, eq=False)
class DatedSpan:
    """A test that began at `origin` and lasted `length` days, with a failure after each of `days`.

    Without `has_times`, the failures have only dates, and `origin` is a midnight.
    """

    origin: datetime
    days: Array
    length: float
    has_times: bool

    @classmethod
    def of(cls, dates: Iterable[object], start: date | str | None, end: date | str | None) -> "DatedSpan":
        """Place the dates between `start` and `end`. An `end` without a time of day includes that day."""
        given = [dates] if isinstance(dates, str | date) else list(dates)
        bounds = [each for each in (start, end) if each is not None]
        if not given and len(bounds) < 2:
            raise DataError("There are no dates. For a test without a failure, give its `start` and its `end`.")
        moments, edges = np.split(moments_of([*given, *bounds]), [len(given)])
        moments.sort()
        timed = moments if given else edges
        has_times = bool((timed != timed.astype("datetime64[D]")).any())
        if start is None:
            origin = (moments[0] - np.timedelta64(int(has_times), "s")).astype("datetime64[D]")
        else:
            origin = edges[0] if has_times else edges[0].astype("datetime64[D]")
        days = (moments - origin) / _DAY
        if (days <= 0 if has_times else days < 0).any():
            raise DataError(f"Testing can't start on {start}: the first failure is no later. Give an earlier start.")
        if end is None:
            length = days[-1] + (not has_times)
        else:
            length = (edges[-1] - origin) / _DAY + (edges[-1] == edges[-1].astype("datetime64[D]"))
        if length <= 0 or (days > length if has_times else days >= length).any():
            later = "the last failure" if given else "its start"
            raise DataError(f"Testing can't end on {end}: {later} is later. Give a later end.")
        return cls(datetime.fromisoformat(str(origin)), days, float(length), has_times)
