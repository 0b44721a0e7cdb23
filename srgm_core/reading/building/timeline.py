"""The intervals that rows of counts fall into, where no date gives them."""

from dataclasses import dataclass, replace

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.errors import DataError
from srgm_core.data.calendar import Calendar
from srgm_core.reading.cells.periods import Periods
from srgm_core.reading.checks.numbers import checked_numbers
from srgm_core.reading.choices import UNIT_SECONDS
from srgm_core.reading.findings import Findings
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn

_CALENDAR_UNITS = ("days", "weeks", "months")


@dataclass(frozen=True)
class Timeline:
    """The intervals' `ends`, and for each row the place of its interval."""

    ends: Array
    slots: Ints
    unit: str = ""
    calendar: Calendar | None = None

    @classmethod
    def of(cls, row_ends: Array, unit: str = "", edges: Array | None = None) -> "Timeline":
        """Make a timeline from the rows' ends.

        An interval of no length joins the one before it, or at the start the one after. `edges` are more ends.
        """
        ends = np.unique(row_ends if edges is None else np.concatenate([row_ends, edges]))
        if not len(ends := ends[ends > 0]):
            raise DataError("No time passes in any interval. Give the intervals' ends or lengths.")
        return cls(ends, np.searchsorted(ends, row_ends), unit)

    def totals(self, amounts: Array) -> Array:
        return np.bincount(self.slots, amounts, len(self.ends)).astype(float)


def by_rows(roles: Roles, findings: Findings) -> Timeline:
    findings.notes.append("No column gives the intervals' ends, so each row counts as one unit of time.")
    names = (each.heading.unit for each in roles.columns if each.holds == "text")
    return Timeline.of(
        np.arange(1.0, len(roles.table.rows) + 1), roles.table.unit(None) or next(filter(None, names), "")
    )


def by_labels(clock: SourceColumn, periods: Periods, findings: Findings) -> Timeline:
    first = periods.starts.min()
    timeline = Timeline.of(periods.ends - first, periods.unit, periods.starts - first)
    if len(timeline.ends) > len(np.unique(timeline.slots)):
        findings.notes.append(f"Periods that {clock.name} leaves out are taken to have had no failure.")
    if periods.origin and periods.unit in UNIT_SECONDS:
        return replace(timeline, calendar=Calendar(periods.origin, UNIT_SECONDS[periods.unit]))
    return timeline


def by_ends(clock: SourceColumn, counts: Array, findings: Findings) -> Timeline:
    ends, refuse = checked_numbers(clock), clock.table.refuse
    refuse(clock.index, np.diff(ends, prepend=0) < 0, "time runs backwards at {}")
    steps = np.diff(np.unique(ends))
    if ends[0] == 0 and counts[0] > 0:
        refuse(clock.index, np.full(1, not clock.is_numbering), "{} puts failures at time zero")
        findings.notes.append(f"The intervals in {clock.name} are numbered from 0, so the first ends at 1.")
        ends = ends + 1
    elif len(steps) > 1 and _starts_late(clock, ends[0], steps, counts):
        findings.notes.append(f"The intervals in {clock.name} start at {ends[0]:g}, so the clock starts just before.")
        ends = ends - ends[0] + np.median(steps)
    return Timeline.of(ends, clock.unit)


def _starts_late(clock: SourceColumn, first: float, steps: Array, counts: Array) -> bool:
    """Whether the periods are numbered from before the test.

    Week 5 in the first row is a week of the calendar, unless it has the failures of five weeks.
    """
    if first > 5 * steps.max() and np.ptp(steps) == 0:
        return True
    names_periods = clock.heading.unit in _CALENDAR_UNITS or clock.subject == "round"
    names_periods = names_periods or (clock.heading.says("interval") and not clock.heading.says("end", "time"))
    is_counted = clock.is_whole and first > 1 and (steps == 1).mean() > 0.7
    return names_periods and bool(is_counted and counts[0] <= max(3, first / 2) * max(1, counts[1:4].max()))


def by_lengths(roles: Roles, findings: Findings) -> Timeline:
    clock = roles["length"][0]
    lengths = checked_numbers(clock)
    if clock.subject == "time":
        findings.notes.append(f"The values in {clock.name} are read as the intervals' lengths.")
    for numbering in roles["interval"][:1]:
        steps = np.diff(numbering.periods.ends if numbering.periods else checked_numbers(numbering), prepend=-1)
        roles.table.refuse(numbering.index, steps < 0, "the interval's number runs backwards at {}")
        # One interval on several rows, as CASRE has it, repeats its length on each.
        lengths = np.where((steps == 0) & (np.diff(lengths, prepend=-1) == 0), 0.0, lengths)
    return Timeline.of(np.cumsum(lengths), clock.unit)
