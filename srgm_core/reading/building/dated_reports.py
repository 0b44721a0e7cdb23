"""A list of dated reports as failure times on a calendar, or as counts per period."""

from dataclasses import replace

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Mask
from srgm_core.common.errors import DataError
from srgm_core.data.calendar import DAY
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Reports
from srgm_core.reading.cells.timestamps import days, times_of_day
from srgm_core.reading.checks.outlying_dates import without_strays
from srgm_core.reading.choices import REPEATS, Reading
from srgm_core.reading.detect.doubtful_reports import point_out
from srgm_core.reading.findings import Findings, ReadingOption
from srgm_core.reading.roles import Roles

from .built import Built
from .calendars import Dates, calendar_from, clock_times, midnight, per_period, period_for, row_seconds, within_testing
from .closings import by_latest_rows, standings_of, with_standings
from .times import row_events

# Where more of the rows than this repeat an id, they are probably events in a report's life.
_EVENT_LOG_SHARE = 0.1


def dated_reports(roles: Roles, reading: Reading, findings: Findings) -> Built:
    sources = [*roles["date"][:1], *(each for each in roles["time"][:1] if each.has_times_of_day)]
    seconds, dates = row_seconds(roles, reading, findings)
    for clock in sources[1:]:
        hours = times_of_day(clock.cells)
        roles.table.refuse(clock.index, np.isnan(hours) & ~np.isnan(seconds), "{} is not a time of day")
        seconds = seconds // DAY * DAY + hours
    happened = row_events(roles, reading, findings)
    standings = standings_of(roles, seconds, dates, findings)
    is_first = _first_of_each_id(roles, seconds, bool(standings and standings.has_events), reading, findings)
    if standings and not is_first.all():
        standings = by_latest_rows(standings, roles["id"][0], seconds)
    kept = (happened != "not run") & is_first
    roles.table.refuse(sources[0].index, kept & np.isnan(seconds), "{} is not a date")
    places = np.flatnonzero(kept)
    places = places[within_testing(roles.table.select(places), seconds[places], reading, findings)]
    roles, seconds, happened = roles.select(places), seconds[places], happened[places]
    standings = standings and standings.select(places)
    is_near = without_strays(roles["date"][0], seconds, reading, findings, roles.first("id"))
    places = np.flatnonzero(is_near | (happened == "end"))
    watched = seconds[places].min(), _end_of_watch(roles, seconds[places].max(), dates, reading, findings)
    places = places[happened[places] == "failure"]
    places = places[np.argsort(seconds[places], kind="stable")]

    is_exact = reading.period == "exact" or (not reading.period and bool((seconds[places] % DAY).any()))
    is_exact = is_exact and len(places) > 0
    period = "exact" if is_exact else period_for(watched, reading, findings)
    data, found = on_the_clock(seconds[places], watched, period, reading, findings)
    counted = np.sort(places)
    if len(counted):
        point_out(roles.select(counted).columns, seconds[counted], reading, findings)
    reports = Reports(found)
    if standings:
        reports = with_standings(reports, standings.select(places), data, reading, findings)
    what = "dated reports" if data.kind == "times" else f"reports counted per {period}"
    return Built(replace(data, reports=reports), what, sources, roles, places)


def _first_of_each_id(roles: Roles, seconds: Array, has_events: bool, reading: Reading, findings: Findings) -> Mask:
    kept = np.ones(len(seconds), dtype=bool)
    if (ids := roles.first("id")) is None or len(set(ids.cells)) == len(seconds):
        return kept
    names, firsts = ids.texts, dict[str, int]()
    order = np.argsort(seconds, kind="stable")
    kept[order] = [not names[row] or firsts.setdefault(names[row], row) == row for row in order.tolist()]
    if kept.all():
        return kept
    if has_events and not reading.repeated_ids:
        findings.notes.append(
            "The rows log each report's events. It is found at the first, and the last gives its state."
        )
        return kept
    table, repeats = roles.table, np.flatnonzero(~kept).tolist()
    are_copies = all(table.grid[table.rows[at] - 1] == table.grid[table.rows[firsts[names[at]]] - 1] for at in repeats)
    are_copies = are_copies and bool((seconds % DAY).any() or len(table.headings) > 2)
    is_log = (~kept).mean() > _EVENT_LOG_SHARE and not are_copies
    if is_log and not reading.repeated_ids:
        options = tuple(ReadingOption(text, {"repeated_ids": value}) for value, text in REPEATS.items())
        question = f"Many rows repeat an id in {ids.name}. Is each id one failure, or each row?"
        findings.ask(question, *options)
    if are_copies and not reading.repeated_ids:
        findings.left_out.append(ReadingOption(words.count(len(repeats), "repeated row"), {"repeated_ids": "all"}))
    elif (reading.repeated_ids or ("first" if is_log else "all")) == "first":
        findings.notes.append(f"Each id counts once, so {table.places(~kept)} are left out.")
    else:
        findings.notes.append(f"An id is repeated in {table.places(~kept)}. Every row is counted.")
        return np.ones_like(kept)
    return kept


def _end_of_watch(roles: Roles, last: float, dates: Dates, reading: Reading, findings: Findings) -> float:
    """Find when observation ended.

    An export that says when it was made also vouches for the quiet time since its last report.
    """
    for column in roles.headed("exported")[:1]:
        findings.consulted.add(column.index)
        made = float(np.nanmax(dates.seconds(column), initial=0))
        if made > last and not reading.end_date:
            findings.notes.append(
                f"Testing is taken to run until the export, on {words.date(days(np.array([made]))[0])}."
            )
            return made
    return last


def on_the_clock(
    seconds: Array, watched: tuple[float, float], period: str, reading: Reading, findings: Findings
) -> tuple[FailureData, Array]:
    """The data, and when each failure was found. With no time of day, that is at the day's end."""
    has_times = bool((seconds % DAY).any())
    if period == "exact" and not has_times:
        raise DataError("The dates have no time of day, so they can only be counted. Choose counts per day or longer.")
    if period != "exact":
        timeline = per_period(seconds, period, reading, watched, cut=True)
        assert timeline.calendar
        data = FailureData.from_counts(timeline.ends, timeline.totals(np.ones(len(seconds))))
        found = clock_times(timeline.calendar, seconds if has_times else seconds + DAY)
        before = np.append(0.0, timeline.ends)[timeline.slots]
        found = np.clip(found, np.nextafter(before, np.inf), timeline.ends[timeline.slots])
        return replace(data, unit=timeline.unit, calendar=timeline.calendar), found
    calendar, unit = calendar_from(min(watched[0], seconds[0] - 1), "days", reading)
    times = clock_times(calendar, seconds)
    if times[0] <= 0:
        raise DataError(
            "The first failure is at the very start of testing. Choose an earlier working day as the start."
        )
    if calendar.working_days and (weekend := int((~np.is_busday(days(seconds))).sum())):
        findings.notes.append(f"Failures at weekends ({weekend:,}) count at the end of the Friday before.")
    end = clock_times(calendar, np.array([midnight(reading.end_date) + DAY if reading.end_date else watched[1]]))[0]
    return replace(FailureData.from_times(times, end), unit=unit, calendar=calendar), times
