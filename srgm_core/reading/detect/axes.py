"""What the intervals of counts are measured by: sessions, dates, lengths, a clock, or labels such as "Sprint 7"."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core.reading.headings import heading
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.date_columns import has_clock_times, is_any_moment, is_written_once
from srgm_core.reading.table.relations import accumulates, is_multiple_of, restarts_with

from .candidate import Evidence, holding
from .profile import TableProfile
from .rules import ALL_BUT_FILLED, MOST_DISORDER, MOSTLY_FILLED, Rule

_PERIODS = (Evidence(Rule.PERIODS),)
_WORKED = ("seconds", "minutes", "hours")


@dataclass(frozen=True)
class TimeAxis:
    """The columns that give the periods of counts. `direction` is -1 where the newest row comes first."""

    roles: Mapping[SourceColumn, str]
    evidence: Sequence[Evidence]
    direction: int = 1


def axes(profile: TableProfile, taken: Collection[SourceColumn]) -> Iterator[TimeAxis]:
    """The one axis that the table has, or two where a column of hours can be read both ways."""
    clocks = [each for each in profile.about("failure time") + profile.about("time") if each not in taken]
    clocks = [each for each in clocks if not (is_worked(each) and any(accumulates(other, each) for other in clocks))]
    lengths = [each for each in profile.about("length") + profile.about("gap") if each not in taken]
    named = _named_periods(profile, taken)
    if session := _session(profile):
        yield TimeAxis(session, [Evidence(Rule.SESSIONS)])
    elif dates := _by_date(profile):
        yield from _with_effort(dates, profile, taken)
    elif lengths and (not clocks or clocks[0].is_numbering):
        numbering = dict.fromkeys((clocks or named)[:1], "interval")
        yield TimeAxis(
            numbering | {lengths[0]: "length"}, _PERIODS, next((each.order.direction for each in numbering), 1)
        )
    elif clocks and all(map(is_worked, clocks)) and (named or _are_hours_worked(clocks[0], profile)):
        is_summed = all(each.subject == "cumulative" or each.order.rises for each in taken)
        yield from _hours_of_periods(clocks[0], next(iter(named), None), is_summed)
    elif clocks:
        yield from _with_effort(axis := _by_clock(clocks, profile), profile, taken)
        # Hours that mostly rise may be each interval's own, and then no cell is at fault.
        if (
            axis.roles.get(first := clocks[0]) == "time"
            and first.order.slips
            and first.subject == "time"
            and is_worked(first)
        ):
            yield TimeAxis({first: "length"}, [Evidence(Rule.HOURS_AS_LENGTHS)])
    elif named:
        yield from _with_effort(TimeAxis({named[0]: "time"}, _PERIODS, named[0].order.direction), profile, taken)
    else:
        yield _unnamed(profile, taken)


def is_worked(column: SourceColumn) -> bool:
    """Whether it may hold the time spent testing, where a week or a day would only name the period."""
    said = column.heading
    return column.unit.removeprefix("CPU ") in _WORKED or said.says("effort") or (said.says("time") and not said.unit)


def _session(profile: TableProfile) -> dict[SourceColumn, str]:
    """A start and a stop, each with its time of day."""
    timed = [
        each for each in profile.columns if each.has_times_of_day or (each in profile.dates and has_clock_times(each))
    ]
    timed = [each for each in timed if not each.heading.says("found", "changed", "planned", "length", "effort")]
    stops = [each for each in timed[1:] if each.heading.says("end") or timed[0].heading.says("start")]
    if not stops and len(timed) == 2 and _alternate(*timed):
        stops = timed[1:]
    if not stops or stops[0].holds != timed[0].holds:
        return {}
    if timed[0].holds == "dates":
        return {timed[0]: "date", stops[0]: "time"}
    is_daily = len(stops[0].cells) > 2 and (profile.dates or not timed[0].order.rises)
    return dict.fromkeys(profile.dates[:1], "date") | {timed[0]: "time", stops[0]: "time"} if is_daily else {}


def _alternate(start: SourceColumn, stop: SourceColumn) -> bool:
    """Whether each stop lies between its start and the next."""
    marks = np.column_stack([start.sampled_seconds, stop.sampled_seconds])[:: start.order.direction]
    return len(marks) > 2 and bool((np.diff(marks.ravel()) >= 0).all() and (marks[:, 1] > marks[:, 0]).all())


def _by_date(profile: TableProfile) -> TimeAxis | None:
    dates = [each for each in profile.dates if each.share_filled > MOSTLY_FILLED or is_written_once(each)]
    dates = [each for each in dates if len(set(each.filled)) > 1 or len(each.sample) == 1]
    if not dates or profile.about("gap", "failure time"):
        return None
    date = min(dates, key=lambda each: each.heading.says("closed", "changed", "planned"))
    signs = {
        Rule.DATES_AT_ANY_MOMENT if is_any_moment(date) else Rule.PERIODS: True,
        Rule.PERIODS_WITH_KEYS: profile.has_keys,
        Rule.PERIODS_WITH_TITLES: profile.has_titles,
        Rule.REPEATED_DATES: not date.is_distinct,
    }
    return TimeAxis({date: "date"}, holding(signs), date.order.direction)


def _named_periods(profile: TableProfile, taken: Collection[SourceColumn]) -> list[SourceColumn]:
    labels = [each for each in profile.texts if each not in profile.labels or each.heading.says("round", "version")]
    labels = [each for each in labels if each.periods and not each.heading.says("title", "system", "mode", "failure")]
    labels = [each for each in labels if _is_named(each) or (each.is_distinct and each.heading.subject != "id")]
    rounds = [each for each in profile.about("round") if each not in taken and each.order.steps.any()]
    rounds = [each for each in rounds if each.periods or not each.order.slips]
    return sorted(labels + rounds, key=lambda each: (not _is_named(each), -len(set(each.filled))))


def _is_named(column: SourceColumn) -> bool:
    said = column.heading
    return (said.subject in ("time", "round") and not said.says("row_labels")) or bool(
        column.periods and column.periods.named
    )


def _by_clock(clocks: list[SourceColumn], profile: TableProfile) -> TimeAxis:
    """Of a month and a week, the one that tells the rows apart."""
    finer = [
        each for each in clocks if each.is_distinct and not is_worked(each) and (each.periods or not each.order.slips)
    ]
    clock = clocks[0] if clocks[0].is_distinct or is_worked(clocks[0]) or not finer else finer[0]
    is_counter = (
        clock.periods or clock.is_shuffled_numbering or any(restarts_with(clock, other) for other in profile.columns)
    )
    if not is_counter and (
        clock.order.disorder > MOST_DISORDER or (len(clock.order.steps) and not clock.order.steps.any())
    ):
        return TimeAxis({clock: "length"}, _PERIODS)
    signs = {Rule.PERIODS: True, Rule.PERIODS_HEADED_AS_FAILURE_TIME: clock.subject == "failure time"}
    return TimeAxis({clock: "time"}, holding(signs), clock.order.direction)


def _hours_of_periods(hours: SourceColumn, period: SourceColumn | None, is_summed: bool) -> Iterator[TimeAxis]:
    """Hours that rise may be each period's own, or a running total."""
    direction = period.order.direction if period else 1
    roles = {period: "interval", hours: "length"} if period else {hours: "length"}
    values = hours.values[~np.isnan(hours.values)][::direction]
    steps = np.diff(values)
    is_said = hours.heading.says("cumulative", "end") or hours.subject == "failure time"
    if (is_said and hours.order.disorder <= MOST_DISORDER) or (is_summed and hours.order.rises):
        yield TimeAxis({hours: "time"}, _PERIODS, hours.order.direction)
        return
    evidence = [Evidence(Rule.PERIODS, question := _could_be_total(hours, direction))]
    readings = [TimeAxis(roles, evidence, direction), TimeAxis({hours: "time"}, evidence, direction)]
    if question or period is None:
        yield from readings[::-1] if (steps == values[0]).all() else readings
    else:
        yield readings[0]


def _are_hours_worked(hours: SourceColumn, profile: TableProfile) -> bool:
    """They may be though they rise: if the rows have names, or as ends they make the first interval too long."""
    if not (hours.order.rises and hours.heading.unit):
        return False
    if any(_is_named(each) and each.is_distinct for each in profile.texts):
        return True
    values = hours.values[~np.isnan(hours.values)]
    return len(values) > 3 and bool(values[0] > 1.5 * hours.order.steps.mean() and np.ptp(hours.order.steps))


def _could_be_total(hours: SourceColumn, direction: int) -> str:
    """The question to ask, if hours rise all the way to several times where they began, as a running total does."""
    values = hours.values[~np.isnan(hours.values)][::direction]
    could = len(values) > 3 and (np.diff(values) >= 0).all() and values[-1] >= values[0] * max(2, len(values) / 3)
    question = f"The values in {hours.name} never fall. Are they each period's own, or a running total?"
    return question if could and len(set(values)) > len(values) / 2 else ""


def _with_effort(axis: TimeAxis, profile: TableProfile, taken: Collection[SourceColumn]) -> Iterator[TimeAxis]:
    clock = next(iter(axis.roles))
    free = [each for each in profile.about("time", "failure time", "length", "effort") if each not in (*taken, clock)]
    spent = [each for each in free if each.subject != "time" or is_worked(each)]
    spent = [each for each in spent if each.share_filled > MOSTLY_FILLED and not each.heading.says("start", "end")]
    if clock.holds == "numbers":
        spent = [each for each in spent if not (is_multiple_of(each, clock) or accumulates(clock, each))]
    spent = [each for each in spent if not any(accumulates(each, other) for other in spent)]
    is_summed = any(each.subject == "cumulative" for each in taken)
    hours = [each for each in spent if is_worked(each) and not each.heading.says("cumulative") and not is_summed]
    doubt = _could_be_total(hours[0], axis.direction) if hours else ""
    yield TimeAxis(
        {**axis.roles, **dict.fromkeys(spent, "effort")},
        [Evidence(each.rule, doubt) for each in axis.evidence],
        axis.direction,
    )
    if doubt:
        yield TimeAxis({hours[0]: "time"}, axis.evidence, axis.direction)


def _unnamed(profile: TableProfile, taken: Collection[SourceColumn]) -> TimeAxis:
    is_summed = all(each.subject == "cumulative" for each in taken)
    if is_summed and (spent := [each for each in profile.about("effort") if each.order.rises and each not in taken]):
        return TimeAxis({spent[0]: "time"}, _PERIODS)
    if starts := [each for each in profile.about("start") if each.periods and each.heading.unit and each not in taken]:
        return TimeAxis({starts[0]: "time"}, _PERIODS)
    in_front = [each for each in profile.numbers if all(each.index < other.index for other in taken)]
    groups = [each for each in in_front if _numbers_groups(each)]
    rising = [each for each in profile.about("unknown") if each not in (*taken, *groups)]
    rising = [
        each
        for each in rising
        if (each.order.rises or each.periods) and not any(accumulates(each, other) for other in taken)
    ]
    if clock := next(iter(sorted(rising, key=lambda each: each.is_numbering)), None):
        return TimeAxis({clock: "time"}, holding({Rule.PERIODS: clock in in_front and not clock.is_numbering}))
    numbering = [each for each in profile.about("id", "unknown") if each.is_numbering and each not in taken]
    if numbering and not groups:
        return TimeAxis({}, [], numbering[0].order.direction)
    names = [each for each in profile.columns if each not in taken and each.share_filled > ALL_BUT_FILLED]
    names = [each for each in names if each.holds == "text" or each in (*profile.labels, *groups)]
    names = [each for each in names if not each.heading.says("remark") and each.index != each.table.file_column]
    if names and not any(map(_is_named, names)):
        question = f"The rows go by {names[0].name}, which doesn't seem to name periods of time. Is each row a period?"
        return TimeAxis({}, [Evidence(Rule.ROWS_ARE_GROUPS, question)])
    return TimeAxis({}, [])


def _numbers_groups(column: SourceColumn) -> bool:
    """As "Team" and "Tester ID" do, and in a histogram "Days to fix"."""
    said = column.heading
    is_anothers_id = said.says("id") and said.says("person", "system", "component")
    is_named = said.says("group") or (said.says("id") and heading(said.words.split()[0]).says("group"))
    is_binned = column.subject == "aside" and column.index == 0 and column.order.rises
    return (is_named or is_anothers_id or is_binned) and column.is_whole and column.is_distinct
