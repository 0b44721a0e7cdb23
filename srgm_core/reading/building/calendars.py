"""Dates as times on the test's clock, and as its days, weeks or months."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.common.errors import DataError
from srgm_core.data.calendar import DAY, Calendar
from srgm_core.reading.cells.timestamps import days, times_of_day
from srgm_core.reading.choices import UNIT_SECONDS, Reading
from srgm_core.reading.findings import Findings, NoReports
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.table import SourceTable

from .dating import is_day_first, row_moments
from .timeline import Timeline

# More periods than the first are slow to fit, so longer ones are taken unless the user has chosen.
_MANY_PERIODS, _MOST_PERIODS = 10_000, 50_000
_PERIOD_DAYS = {"day": 1, "week": 7, "month": 30}
_FEW_DAYS = 7
_HOUR = 3600.0


@dataclass(frozen=True)
class Dates:
    """How a file's dates are read, so that all of its columns are read alike."""

    day_first: bool
    zone: str | None

    def seconds(self, column: SourceColumn) -> Array:
        """A column's dates in seconds since 1970 on the user's clock; NaN where the cell is not a date."""
        return column.timestamps(self.day_first).local(self.zone)


def row_seconds(roles: Roles, reading: Reading, findings: Findings) -> tuple[Array, Dates]:
    column = roles["date"][0]
    day_first = is_day_first(column, roles.columns, reading, findings)
    read = row_moments(column, day_first, reading, findings)
    seconds = read.local(reading.zone)
    is_converted = seconds is not read.written and not np.isnan(read.offsets).all()
    if is_converted:
        findings.notes.append(f"Times are converted to the time zone {reading.zone or 'UTC'}.")
    return seconds, Dates(day_first, reading.zone or ("UTC" if is_converted else None))


def are_within_testing(seconds: Array, reading: Reading) -> Mask:
    start = midnight(reading.start_date) if reading.start_date else -np.inf
    end = midnight(reading.end_date) + DAY if reading.end_date else np.inf
    return (seconds >= start) & (seconds < end)


def within_testing(table: SourceTable, seconds: Array, reading: Reading, findings: Findings) -> Mask:
    inside = are_within_testing(seconds, reading)
    if not inside.any():
        raise NoReports("No row is dated between the start and the end of testing. Choose other dates.")
    if not inside.all():
        findings.notes.append(f"Left out as outside the dates of testing: {table.places(~inside)}.")
    return inside


def period_for(span: tuple[float, float], reading: Reading, findings: Findings) -> str:
    """Choose the period to count by: the user's, or else the shortest that doesn't give too many."""
    if reading.period in _PERIOD_DAYS:
        return str(reading.period)
    start = midnight(reading.start_date) if reading.start_date else span[0]
    length = ((midnight(reading.end_date) if reading.end_date else span[1]) - start) / DAY
    period = next((name for name, size in _PERIOD_DAYS.items() if length / size <= _MANY_PERIODS), "month")
    if period != "day":
        findings.notes.append(f"The dates span {length:,.0f} days, so the failures are counted per {period}.")
    return period


def per_period(seconds: Array, period: str, reading: Reading, span: tuple[float, float], cut: bool) -> Timeline:
    """Days, weeks or months over a span of seconds. With `cut`, the last one ends with the span's last day."""
    first = days(np.array(span))[0]
    origin = first.astype("datetime64[M]").astype("datetime64[D]") if period == "month" else first
    calendar, unit = calendar_from(midnight(str(origin)), "weeks" if period == "week" else "days", reading)
    start = np.datetime64(calendar.origin, "D")
    last = np.datetime64(reading.end_date, "D") if reading.end_date else days(np.array(span))[1]
    if period == "month":
        edges = np.arange(start.astype("datetime64[M]") + 1, last.astype("datetime64[M]") + 2).astype("datetime64[D]")
    else:
        step = 7 if period == "week" else 1
        edges = np.arange(start + step, last + step + 1, step)
    # A last period that testing did not fill would otherwise look like growth.
    edges = np.minimum(edges, last + 1) if cut or reading.end_date else edges
    return _on_calendar(seconds, edges.astype(np.int64).astype(float) * DAY, calendar, unit)


def dated_periods(seconds: Array, column: SourceColumn, reading: Reading, findings: Findings) -> Timeline:
    """Lay counts by date on a timeline. How far apart the dates are shows whether each stands for a day or for
    longer.
    """
    steps = np.diff(np.unique(seconds // DAY))
    usual = float(np.median(steps)) if len(steps) else 1.0
    is_monthly = 28 <= usual <= 31 and not (steps % 7 == 0).all()
    is_named = column.heading.says("interval") or column.heading.unit == "weeks"
    is_even = len(steps) > 3 and usual > 1 and np.ptp(steps) <= usual / 10
    is_regular = is_even or (usual >= 7 and ((steps % 7 == 0).all() or (steps == usual).mean() >= 0.7 or is_named))
    is_chosen, span = reading.period in _PERIOD_DAYS, (seconds[0], seconds[-1])
    if not is_chosen and (hourly := _within_days(seconds, reading)):
        return hourly
    if is_monthly and not is_chosen:
        findings.notes.append("Each date is taken to name its month.")
        return per_period(seconds, "month", reading, span, cut=False)
    if is_chosen or not is_regular or span[1] - span[0] > usual * DAY * _MANY_PERIODS:
        return per_period(seconds, period_for(span, reading, findings), reading, span, cut=False)
    is_weekly = (steps % 7 == 0).all() and (steps == 7).any() and usual < 14
    usual = 7.0 if is_weekly else round(usual)
    length = "week" if usual == 7 else f"period of {usual:g} days"
    ends_period = column.heading.says("end") and not reading.start_date
    findings.notes.append(f"Each date is taken to {'end' if ends_period else 'start, or to name,'} its {length}.")
    if is_weekly:
        seconds = seconds - (6 * DAY if ends_period else 0)
        return per_period(seconds, "week", reading, (seconds[0], seconds[-1]), cut=False)
    return _between_dates(seconds // DAY, usual, ends_period, reading)


def _within_days(seconds: Array, reading: Reading) -> Timeline | None:
    """Counts for each hour, say, of a test that is too short to count by the day."""
    steps = np.diff(np.unique(seconds))
    if len(steps) < 3 or np.ptp(steps) or steps[0] >= DAY or np.ptp(seconds) > _FEW_DAYS * DAY or reading.end_date:
        return None
    unit = reading.date_unit or "hours"
    calendar = Calendar(datetime.fromtimestamp(seconds[0], UTC).replace(tzinfo=None), UNIT_SECONDS[unit])
    return replace(Timeline.of(clock_times(calendar, seconds + steps[0]), unit), calendar=calendar)


def _between_dates(day: Array, usual: float, ends_period: bool, reading: Reading) -> Timeline:
    """Make a period from each date to the next. Where that is several periods away, those between had no failure."""
    dates = np.unique(day)
    marks = np.append(dates[0] - usual, dates) + 1 if ends_period else np.append(dates, dates[-1] + usual)
    steps = np.diff(marks)
    quiet = [np.arange(at, at + step, usual) for at, step in zip(marks, steps, strict=False) if not step % usual]
    edges = np.unique(np.concatenate([marks, *quiet]))
    if reading.end_date:
        end = midnight(reading.end_date) / DAY + 1
        edges = np.unique(np.minimum(np.append(edges, np.arange(edges[-1], end + usual, usual)), end))
    calendar, unit = calendar_from(edges[0] * DAY, "days" if (steps % 7).any() else "weeks", reading)
    return _on_calendar(day * DAY, edges * DAY, calendar, unit)


def _on_calendar(seconds: Array, edges: Array, calendar: Calendar, unit: str) -> Timeline:
    if len(edges) > _MOST_PERIODS:
        raise DataError(f"The dates span more than {_MOST_PERIODS:,} periods, which is the limit. Choose longer ones.")
    ends = clock_times(calendar, edges)
    return replace(Timeline.of(ends[np.searchsorted(edges, seconds, side="right")], unit, ends), calendar=calendar)


def calendar_from(first: float, unit: str, reading: Reading) -> tuple[Calendar, str]:
    """Start a calendar.

    Unless the user says otherwise, testing starts on the morning of the (working) day that holds `first`.
    """
    working, unit = bool(reading.working_days), reading.date_unit or unit
    day = np.datetime64(reading.start_date, "D") if reading.start_date else days(np.array([first]))[0]
    if working and not reading.start_date:
        day = np.busday_offset(day, 0, roll="backward")
    seconds = UNIT_SECONDS[unit] * (5 / 7 if working and unit == "weeks" else 1)
    name = f"working {unit}" if working and unit in ("days", "weeks") else unit
    return Calendar(datetime.fromisoformat(str(day)), seconds, working), name


def clock_times(calendar: Calendar, seconds: Array) -> Array:
    return calendar.times(np.round(seconds).astype(np.int64).astype("datetime64[s]"))


def midnight(day: str) -> float:
    return datetime.fromisoformat(day).replace(tzinfo=UTC).timestamp()


def is_session_log(roles: Roles) -> bool:
    stops = roles["time"]
    return (len(stops) == 2 and all(each.has_times_of_day for each in stops)) or bool(
        roles["date"] and stops and stops[0].holds == "dates"
    )


def sessions(roles: Roles, reading: Reading, findings: Findings) -> tuple[Roles, Timeline]:
    """Lay test sessions on a clock that runs only from each start to its stop."""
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
