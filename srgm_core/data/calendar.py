"""The link between test time and calendar dates."""

from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike, NDArray

DAY = 86_400.0
_LAST_DATE = np.datetime64("9999-01-01", "s")
_HORIZON_DAYS = 3e6


@dataclass(frozen=True)
class Calendar:
    """Converts between test times and dates.

    Test time t lies `(t + offset) * unit_seconds` seconds after `origin`, a naive time in the user's zone.

    With `working_days`, the clock stands still on Saturdays and Sundays.
    """

    origin: datetime
    unit_seconds: float
    working_days: bool = False
    offset: float = 0.0

    def dates(self, times: ArrayLike) -> NDArray[np.datetime64]:
        """The date and time of each test time; NaT where that is infinite or past the calendar's end."""
        start = np.datetime64(self.origin, "s")
        midnight = start.astype("datetime64[D]")
        stopped = self.working_days and not np.is_busday(midnight)
        lead = 0.0 if stopped else float((start - midnight) / np.timedelta64(1, "s"))
        with np.errstate(over="ignore"):
            seconds = np.round((np.asarray(times, dtype=float) + self.offset) * self.unit_seconds + lead)
        known = np.abs(seconds) < _HORIZON_DAYS * DAY
        days, rest = np.divmod(np.where(known, seconds, 0.0), DAY)
        whole = days.astype(np.int64)
        day = np.busday_offset(midnight, whole, roll="forward") if self.working_days else midnight + whole
        moments = day + rest.astype("timedelta64[s]")
        return np.where(known & (moments < _LAST_DATE), moments, np.datetime64("NaT", "s"))

    def date(self, time: float) -> np.datetime64:
        moment: np.datetime64 = self.dates([time])[0]
        return moment

    def times(self, moments: ArrayLike) -> NDArray[np.float64]:
        """The test time of each date and time. With `working_days`, a weekend is the instant at which it ends."""

        def on_the_clock(instants: NDArray[np.datetime64]) -> NDArray[np.float64]:
            days, first = instants.astype("datetime64[D]"), np.datetime64(self.origin, "D")
            rest: NDArray[np.float64] = (instants - days) / np.timedelta64(1, "s")
            if self.working_days:
                monday = np.datetime64("0001-01-01")
                whole = np.busday_count(monday, days) - np.busday_count(monday, first)
                return np.asarray(whole * DAY + np.where(np.is_busday(days), rest, 0.0))
            return (days - first).astype(float) * DAY + rest

        start = on_the_clock(np.asarray(self.origin, dtype="datetime64[s]"))
        return (on_the_clock(np.asarray(moments, dtype="datetime64[s]")) - start) / self.unit_seconds - self.offset

    def restarted(self, time: float) -> "Calendar":
        """The same calendar for a clock that reads zero at `time`."""
        return replace(self, offset=self.offset + time)
