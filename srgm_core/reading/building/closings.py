"""Which reports are open, and when the others were closed. A date in that column doesn't always mean that one was."""

import time
from collections import Counter
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Ints, Mask, Texts
from srgm_core.data.calendar import DAY
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports, if_any, if_any_time
from srgm_core.reading.cells.values import numbers
from srgm_core.reading.choices import Reading
from srgm_core.reading.detect.profile import title_column
from srgm_core.reading.detect.workflow import State, Workflow, vote_of, workflow_of
from srgm_core.reading.findings import Findings
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn, codes_of
from srgm_core.reading.vocabulary import meanings

from .calendars import Dates, clock_times
from .labels import LONGEST, label_name, values_of
from .votes import NO_VOTE, row_states

# Chosen: a closing this long before its report was found is a placeholder. One date on several reports needs less.
_DECADE, _YEAR = 3650 * DAY, 365 * DAY
# Chosen: clocks and time zones may put a closing this far into the future.
_CLOCK_ERROR = 2 * DAY


@dataclass(frozen=True)
class Standings:
    """Where the report in each row stands.

    `closings` are seconds since 1970, with NaN for a row without a date, or None for a table without any such column.
    `statuses` are the cells of `column`, which is the one that the user can rule by. With `has_events`, they
    say what happened to the report.
    """

    states: Ints
    closings: Array | None
    column: SourceColumn | None
    statuses: Texts
    has_events: bool

    def select(self, which: Ints) -> "Standings":
        closings = None if self.closings is None else self.closings[which]
        return replace(self, states=self.states[which], closings=closings, statuses=self.statuses[which])


def standings_of(roles: Roles, found: Array | None, dates: Dates | None, findings: Findings) -> Standings | None:
    """Let the table's columns vote. `found` holds each row's date, if it has one. None if nothing speaks of closing."""
    unused = {each.index for role in ("ignore", "indicator", "fixed", "id") for each in roles[role]}
    workflow = workflow_of([each for each in roles.columns if each.index not in unused])
    closings, dated = None, np.full(len(roles.table.rows), NO_VOTE)
    if found is not None and dates and roles["closed"]:
        closings, dated = _closing_dates(roles, found, dates, findings)
        if not workflow.columns:
            dated = _without_unfinished(dated, roles, findings)
    elif not _is_understood(workflow, roles):
        return None
    findings.consulted.update(each.index for each in workflow.columns)
    states, column = row_states(workflow, dated), workflow.status or workflow.resolution
    statuses = np.array(column.texts if column else [""] * len(states), dtype=object)
    return Standings(states, closings, column, statuses, workflow.has_events)


def _is_understood(workflow: Workflow, roles: Roles) -> bool:
    """Whether the columns are a workflow's. Unknown words are taken for statuses only in a list of reports."""
    are_reports = roles["id"] or roles.headed("severity") or title_column(roles.columns)
    if workflow.status and workflow.status.holds != "numbers" and are_reports:
        return True
    votes = (vote_of(column, value) for column in workflow.columns for value in column.distinct_texts())
    return any(vote is State.CLOSED or (vote is State.OPEN and are_reports) for vote in votes)


def _closing_dates(roles: Roles, found: Array, dates: Dates, findings: Findings) -> tuple[Array, Ints]:
    """Each row's closing, and its vote.

    A later reopening says open. A cell that is no date has no vote, and nor has a date beside "Reopened: yes".
    """
    column, *others = roles["closed"]
    others += [each for each in roles.columns if each.holds == "dates" and "discarded" in meanings(each.heading.text)]
    written = dates.seconds(column)
    if (is_unread := _are_unread(column, written)).any():
        findings.notes.append(f"No date can be read in {column.name} of {column.table.places(is_unread)}.")
    if (is_placeholder := _are_placeholders(written, found)).any():
        cell, places = column.texts[is_placeholder.argmax()][:40], column.table.places(is_placeholder)
        findings.notes.append(f"A date such as “{cell}” in {column.name} can't be a closing. It is not used: {places}.")
    closings = np.where(is_placeholder, np.nan, written)
    for other in others:
        findings.consulted.add(other.index)
        seconds = dates.seconds(other)
        closings = np.where(np.isnan(closings) & ~_are_placeholders(seconds, found), seconds, closings)
    is_closed = ~np.isnan(closings)
    is_doubtful = is_unread & ~is_closed
    for reopening in roles.headed("reopened"):
        if reopening.holds == "dates":
            findings.consulted.add(reopening.index)
            is_closed &= ~(dates.seconds(reopening) > closings)
        elif reopening.holds == "text" and (yes := {cell for cell in set(reopening.texts) if "yes" in meanings(cell)}):
            findings.consulted.add(reopening.index)
            is_doubtful |= is_closed & reopening.has_any_of(yes)
    return closings, np.select([is_doubtful, is_closed], [NO_VOTE, State.CLOSED], State.OPEN)


def _without_unfinished(dated: Ints, roles: Roles, findings: Findings) -> Ints:
    """Where only dates vote, a fix that is partly done is open. Its date is then a plan."""
    for column in roles.headed("progress"):
        done = numbers([cell.strip("% ") for cell in column.texts], column.decimal)
        are_fractions = not (done > 1).any() and not any("%" in cell for cell in column.distinct_texts())
        findings.consulted.add(column.index)
        if (is_planned := (done < (1 if are_fractions else 100)) & (dated != State.OPEN)).any():
            findings.notes.append(f"By {column.name}, the fix is not finished in {column.table.places(is_planned)}.")
            dated = np.where(is_planned, State.OPEN, dated)
    return dated


def _are_unread(column: SourceColumn, seconds: Array) -> Mask:
    """Which cells hold something that is no date. One such as "null" or "N/A", in several rows, stands for a blank."""
    is_unread = np.isnan(seconds) & ~column.unfilled
    tally = Counter(compress(column.texts, is_unread))
    blanks = {
        cell for cell, times in tally.items() if times > 1 and not meanings(cell) & {"yes", "closed", "discarded"}
    }
    return is_unread & ~column.has_any_of(blanks) if blanks else is_unread


def _are_placeholders(closings: Array, found: Array) -> Mask:
    """Which dates stand for "not closed": 1970 or the like, and any date that is still to come."""
    is_early = closings < found - _YEAR
    early, times = np.unique(closings[is_early], return_counts=True)
    is_shared = is_early & np.isin(closings, early[times > 1])
    now, last = time.time() + _CLOCK_ERROR, np.nanmax(found, initial=0)
    is_to_come = closings > (now if last <= now else last + _YEAR)
    return np.asarray((closings < found - _DECADE) | is_shared | is_to_come)


def by_latest_rows(standings: Standings, ids: SourceColumn, seconds: Array) -> Standings:
    """Give all the rows of an id the standing of its latest one.

    Rows with the same date stand in the table's order if they are a log of changes. Otherwise the most open one counts.
    """
    states, steps = standings.states, np.diff(seconds)
    codes = np.where(ids.unfilled, -1 - np.arange(len(states)), ids.codes)
    moments = len(set(zip(codes.tolist(), seconds.tolist(), strict=True)))
    most_repeats_are_later = 2 * moments > len(codes) + len(set(codes.tolist()))
    is_log = standings.has_events or most_repeats_are_later
    direction = -1 if (steps < 0).sum() > (steps > 0).sum() else 1
    ties = direction * np.arange(len(states)) if is_log else states
    is_change = states != State.UNSURE if standings.has_events else np.ones(len(states), dtype=bool)
    order = np.lexsort((ties, np.nan_to_num(seconds), is_change))
    latest = dict(zip(codes[order].tolist(), order.tolist(), strict=True))
    if is_log and standings.closings is None:
        standings = replace(standings, closings=np.where(states == State.CLOSED, seconds, np.nan))
    return standings.select(np.array([latest[code] for code in codes.tolist()]))


def with_standings(
    reports: Reports, standings: Standings, data: FailureData, reading: Reading, findings: Findings
) -> Reports:
    """Add the standings of the reports, which are in the same order."""
    is_open, is_unsure = standings.states != State.CLOSED, standings.states == State.UNSURE
    reports = replace(reports, unsure=if_any(is_unsure), open_by_status=is_open)
    if column := standings.column:
        findings.status_column = column.index
        _note_borrowed_words(standings, findings)
        cells, codes = codes_of(standings.statuses.tolist())
        label = Label.coded("other", [values_of(cell, ";") for cell in cells], codes)
        statuses = np.array([cell[:LONGEST] for cell in cells], dtype=object)[codes]
        is_status = not column.heading.says("resolution")
        reports = replace(reports, labels={label_name(column): label}, statuses=statuses if is_status else None)
    if standings.closings is None or data.calendar is None:
        return reports
    seconds, is_dated = standings.closings, ~np.isnan(standings.closings)
    if is_dated.any() and not (seconds[is_dated] % DAY).any():
        seconds = seconds + DAY
    dated = np.where(is_dated, np.maximum(clock_times(data.calendar, np.nan_to_num(seconds)), reports.found), np.nan)
    closed = np.where(is_open, np.inf, np.where(is_dated, dated, reports.found))
    overruled = if_any_time(np.where(is_open, dated, np.nan))
    reports = replace(reports, closed=closed, overruled=overruled, open_by_status=None)
    if reopened := int((is_open & ~is_unsure & is_dated).sum()):
        findings.notes.append(f"Reports with a closing date and an open status ({reopened:,}) count as open.")
    if reading.end_date and (late := int((~is_open & (closed > data.end)).sum())):
        findings.notes.append(f"Reports that were closed after the end of testing ({late:,}) count as open.")
    reports = reports.between(0, data.end) if reading.end_date else reports
    return _with_enough_dates(reports, ~is_open & ~is_dated, standings, findings)


def _with_enough_dates(reports: Reports, is_undated: Mask, standings: Standings, findings: Findings) -> Reports:
    """Drop the closing dates if most fixes have none. They would all seem to have taken no time."""
    if not is_undated.any():
        return reports
    discarded = {value for value in set(standings.statuses) if "discarded" in meanings(value)}
    is_fixed = (standings.states == State.CLOSED) & [value not in discarded for value in standings.statuses]
    if 2 * (is_undated & is_fixed).sum() <= is_fixed.sum():
        undated = int(is_undated.sum())
        findings.notes.append(f"Closed reports with no date of closing ({undated:,}) count as closed when found.")
        return reports
    findings.notes.append("Most closed reports have no date of closing, so the backlog can't be forecast.")
    return replace(reports, closed=None, overruled=None, open_by_status=reports.is_open)


def _note_borrowed_words(standings: Standings, findings: Findings) -> None:
    """Say which unknown statuses count as closed."""
    if not (column := standings.column) or column.heading.says("resolution"):
        return
    closed = set(standings.statuses[standings.states == State.CLOSED]) - {""}
    if unknown := sorted(value[:30] for value in closed if vote_of(column, value) is None):
        named = words.listed(f"“{value}”" for value in unknown[:6])
        findings.notes.append(f"The status {named} counts as closed, because the other columns of its rows say so.")
