"""Rows of counts as failure data, with the effort that found them and the fixes beside them."""

from dataclasses import replace
from functools import partial

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.common.limits import MAX_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.reading.checks.corrections import with_cells, without_rows
from srgm_core.reading.checks.future_rows import up_to_today
from srgm_core.reading.checks.numbers import checked_numbers, disagreement
from srgm_core.reading.checks.outlying_dates import without_strays
from srgm_core.reading.checks.outlying_numbers import without_far_end
from srgm_core.reading.choices import UNIT_SECONDS, Reading, letter
from srgm_core.reading.findings import Findings, ReadingOption
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.relations import restarts_with

from .built import Built
from .calendars import dated_periods, is_session_log, midnight, row_seconds, sessions, within_testing
from .covariates import effort_of, fixes_of
from .timeline import Timeline, by_ends, by_labels, by_lengths, by_rows
from .times import reversed_if_newest_first


def counts(roles: Roles, reading: Reading, findings: Findings) -> Built:
    what = "counts per interval" if roles["count"] else "cumulative counts"
    if is_session_log(roles):
        roles, timeline = sessions(roles, reading, findings)
        return _tallied(roles, timeline, _row_counts(roles, reading, findings), "sessions", findings)
    if roles["date"]:
        return _by_date(roles, reading, findings)
    roles = _one_release(_without_odd_labels(roles, reading, findings), reading, findings)
    _doubt_direction(roles, findings)
    roles = _oldest_first(roles, findings)
    found = _row_counts(roles, reading, findings)
    kept = _plausible(roles, found.sum(axis=1), reading, findings)
    roles, found = roles.select(kept), found[kept]
    clock = roles.first("time", "interval")
    if roles["length"]:
        timeline = by_lengths(roles, findings)
    elif clock is None:
        timeline = by_rows(roles, findings)
    elif clock.periods:
        timeline = by_labels(clock, clock.periods, findings)
    else:
        timeline = by_ends(clock, found.sum(axis=1), findings)
    for flags in roles["indicator"][:1]:
        roles.table.refuse(flags.index, ~np.isin(flags.values, (0, 1)), "{} is neither 0 nor 1")
        if not found.any():
            return _flagged_times(roles, timeline, flags)
        if flags.values.any():
            findings.notes.append("Some failures have exact times and some don't, so all are read as counts.")
        found[:, 0] += flags.values
    return _tallied(roles, timeline, found, what, findings)


def _plausible(roles: Roles, found: Array, reading: Reading, findings: Findings) -> Mask:
    """Leave out a last row that lies far out, and periods that are still to come."""
    clock = roles.first("time", "interval")
    if clock and not clock.periods and not roles["length"] and not roles["indicator"]:
        return without_far_end(roles, clock, found, reading, findings)
    if clock and (periods := clock.periods) and periods.origin and periods.unit in UNIT_SECONDS:
        starts = midnight(periods.origin.isoformat()) + periods.starts * UNIT_SECONDS[periods.unit]
        return up_to_today(roles, starts, found, reading, findings)
    return np.ones(len(found), dtype=bool)


def _flagged_times(roles: Roles, timeline: Timeline, flags: SourceColumn) -> Built:
    places = np.flatnonzero(flags.values)
    data = FailureData.from_times(timeline.ends[timeline.slots[places]], timeline.ends[-1])
    return Built(replace(data, unit=timeline.unit), "failure times", _sources(roles), roles, places)


def _without_odd_labels(roles: Roles, reading: Reading, findings: Findings) -> Roles:
    """Ask about labels that name no period.

    Among sprints 1 to 9, "Hardening" may be one more period, or a note.
    """
    clock = roles.first("time", "interval")
    if clock is None or clock.periods is None or not (odd := np.isnan(clock.periods.ends)).any():
        return roles
    places, label = roles.table.places(odd), clock.texts[odd.argmax()][:40]
    findings.ask(
        f"In {places}, “{label}” is unlike the other periods. Is it one of them?",
        ReadingOption("Each row as one period", {"columns": roles.without(clock).by_letter()}),
        without_rows(roles.table, odd, reading),
    )
    return roles.without(clock)


def _one_release(roles: Roles, reading: Reading, findings: Findings) -> Roles:
    """Keep one release where the weeks start again for each. Weeks that start again for each module are the same
    weeks.
    """
    clock = roles.first("time")
    groups = next(filter(partial(restarts_with, clock), roles.columns), None) if clock and clock.order.slips else None
    if clock is None or groups is None or groups.heading.says("severity", "component", "person", "level"):
        return roles
    if (name := letter(groups.index)) in reading.keep:
        return roles
    values = list(dict.fromkeys(groups.texts))
    options = [
        ReadingOption(f"Only “{value[:30]}”", {"keep": {**reading.keep, name: [value]}}) for value in values[:-4:-1]
    ]
    together = ReadingOption("Added up, period by period", {"keep": {**reading.keep, name: values}})
    in_turn = ReadingOption("One after another", {"columns": roles.without(clock).by_letter()})
    question = f"Time starts again with each value of {groups.name}. Which is to be read?"
    findings.ask(question, *options, together, in_turn)
    return roles.select(groups.has_any_of(values[-1:]))


def _doubt_direction(roles: Roles, findings: Findings) -> None:
    """Ask whether falling periods count down, under a heading that isn't wholly understood."""
    clock = roles.first("time")
    if not clock or roles.are_chosen or clock.periods or not roles["count"]:
        return
    if clock.heading.is_strange and clock.order.falls and clock.is_numbering:
        findings.ask(
            f"The values in {clock.name} fall. Is the newest row first, or do they count down?",
            ReadingOption("The newest row is first", {"columns": roles.by_letter()}),
            ReadingOption("They count down", {"columns": roles.without(clock).by_letter()}),
        )


def _oldest_first(roles: Roles, findings: Findings) -> Roles:
    clock = roles.first("time", "interval")
    if clock and clock.periods:
        order = np.argsort(clock.periods.ends, kind="stable")
    elif (
        clock
        and clock.order.slips
        and (clock.is_shuffled_numbering or any(restarts_with(clock, other) for other in roles.columns))
    ):
        order = np.argsort(clock.values, kind="stable")
    else:
        return reversed_if_newest_first(roles, clock or roles.first("cumulative"), findings)
    if (np.diff(order) < 0).any():
        findings.notes.append(f"The rows are put in the order of {clock.name}, from the oldest to the newest.")
        return roles.select(order)
    return roles


def _by_date(roles: Roles, reading: Reading, findings: Findings) -> Built:
    seconds, _ = row_seconds(roles, reading, findings)
    roles.table.refuse(roles["date"][0].index, np.isnan(seconds), "{} is not a date")
    places = np.flatnonzero(without_strays(roles["date"][0], seconds, reading, findings))
    places = places[np.argsort(seconds[places], kind="stable")]
    roles, seconds = roles.select(places), seconds[places]
    inside = within_testing(roles.table, seconds, reading, findings)
    found = _row_counts(roles, reading, findings)
    if not reading.end_date:
        is_past = inside & up_to_today(roles, seconds, found.sum(axis=1), reading, findings)
        inside = is_past if is_past.any() else inside
    if roles["length"]:
        roles = roles.select(inside)
        return _tallied(roles, by_lengths(roles, findings), found[inside], "counts by effort", findings)
    timeline = dated_periods(seconds[inside], roles["date"][0], reading, findings)
    return _tallied(roles, timeline, found[inside], "counts by date", findings, inside)


def _row_counts(roles: Roles, reading: Reading, findings: Findings) -> Array:
    """The failures in each row, with a column for each column of counts."""
    columns = roles["count"] or roles["cumulative"]
    if len(roles["count"]) == 1 and (blank := columns[0].has_any_of({""})).any():
        findings.ask(
            f"In {roles.table.places(blank)}, {columns[0].name} is blank. Was no failure found there?",
            with_cells("With no failure there", columns[0], blank, ["0"], reading),
        )
    values = [checked_numbers(column, blank_is_zero=bool(roles["count"])) for column in columns]
    for column, each in zip(columns, values, strict=True):
        roles.table.refuse(column.index, each % 1 != 0, "{} is not a whole number of failures")
        roles.table.refuse(column.index, each > MAX_FAILURES, f"{{}} is past the limit of {MAX_FAILURES:,} failures")
    # Reports that are counted by their state move from one column to another, so only the sum is a running total.
    if not roles["count"] and any((np.diff(each) < 0).any() for each in values):
        values = [np.sum(values, axis=0)]
        roles.table.refuse(columns[0].index, np.diff(values[0], prepend=0) < 0, "the cumulative count falls to {}")
    found = np.column_stack(values)
    if not roles["count"]:
        return np.diff(found, axis=0, prepend=0)
    for totals in roles["cumulative"][:1]:
        rises = np.diff(totals.values, prepend=0)
        if (off := ~np.isnan(rises) & (rises != found.sum(axis=1))).any():
            row = roles.table.rows[off.argmax()]
            question = f"At row {row}, {columns[0].name} and {totals.name} disagree. Which should be used?"
            findings.doubts.append(disagreement(question, {"counts": columns[0], "cumulative": totals}, roles, reading))
    return found


def _tallied(
    roles: Roles, timeline: Timeline, found: Array, what: str, findings: Findings, rows: Mask | None = None
) -> Built:
    """Build the data from counts.

    `found` and `timeline` are for the table's `rows`, or for all of them.
    """
    rows = np.ones(len(found), dtype=bool) if rows is None else rows
    totals = timeline.totals(found.sum(axis=1))
    is_long_form = bool(roles["label"] or roles["interval"] or roles["date"])
    if not is_long_form and (joined := int((np.diff(timeline.slots, prepend=-1) == 0)[found.any(axis=1)].sum())):
        findings.notes.append(
            f"Rows in which no time passes ({joined:,}) add their failures to the interval beside them."
        )
    data = FailureData.from_counts(timeline.ends, totals)
    effort = effort_of(roles, rows, timeline, totals, findings)
    fixes = fixes_of(roles, rows, timeline, found.sum(axis=1), findings)
    data = replace(data, unit=timeline.unit, calendar=timeline.calendar, effort=effort, fixes=fixes)
    places, parts = np.divmod(np.repeat(np.arange(found.size), found.ravel().astype(np.int64)), found.shape[1])
    return Built(data, what, _sources(roles), roles.select(rows), places, parts if found.shape[1] > 1 else None)


def _sources(roles: Roles) -> list[SourceColumn]:
    return [column for role in ("date", "time", "length", "count", "cumulative") for column in roles[role]]
