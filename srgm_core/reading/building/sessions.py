"""A log of test sessions, each with its start and stop."""

import numpy as np

from ..cells.moments import DAY, times_of_day
from ..choices import Reading
from ..findings import Findings
from ..roles import Roles
from .calendars import row_seconds, within_testing
from .timeline import Timeline

_HOUR = 3600.0


def is_session_log(roles: Roles) -> bool:
    stops = roles["time"]
    return (len(stops) == 2 and all(each.has_times_of_day for each in stops)) or bool(
        roles["date"] and stops and stops[0].holds == "dates"
    )


def sessions(roles: Roles, reading: Reading, findings: Findings) -> tuple[Roles, Timeline]:
    """The clock runs only from each start to its stop."""
    stop, refuse = roles["time"][-1], roles.table.refuse
    starts = np.arange(len(stop.cells), dtype=float)
    if roles["date"]:
        starts, dates = row_seconds(roles, reading, findings)
        refuse(roles["date"][0].index, np.isnan(starts), "{} is not a date")
    if stop.has_times_of_day:
        first, last = (times_of_day(each.cells) for each in roles["time"])
        refuse(roles["time"][0].index, np.isnan(first), "{} is not a time of day")
        # A session that stops before it starts has run through midnight.
        starts, lengths = starts + (first if roles["date"] else 0), (last - first) % DAY
    else:
        lengths = dates.seconds(stop) - starts
    refuse(stop.index, np.isnan(lengths), "{} is not a time")
    refuse(stop.index, lengths < 0, "the session stops at {}, before it starts")
    order = np.argsort(starts, kind="stable")
    order = order[within_testing(roles.table, starts, reading, findings)[order]] if roles["date"] else order
    return roles.select(order), Timeline.of(np.cumsum(lengths[order]) / _HOUR, "hours")
