"""Logs on a running clock: one row for each failure, or for each run of a test."""

from collections.abc import Iterator, Mapping

import numpy as np

from srgm_core.reading.table.columns import SourceColumn

from .candidate import Candidate, Evidence, holding
from .events import events
from .profile import TableProfile
from .rules import LEAST_RISING_GAPS, MOST_SLIPS, MOST_TRIED, MOSTLY_FILLED, SMALL_COUNT, Rule

_AS_TIMES = {"failure time": Rule.HEADED_AS_FAILURE_TIME, "time": Rule.HEADED_AS_TIME, "unknown": None}
_AS_GAPS = {
    "gap": Rule.HEADED_AS_GAP,
    "length": Rule.HEADED_AS_LENGTH,
    "failure time": None,
    "time": None,
    "unknown": None,
}


def failure_log(profile: TableProfile) -> Iterator[Candidate]:
    """The time of each failure, or the time since the one before, or both."""
    others = profile.labels | profile.marks | ({profile.event: "indicator"} if profile.event else {})
    for column in measures(profile):
        is_numbering = column.is_numbering and column.subject not in ("gap", "failure time") and profile.numbers[1:]
        context = holding({**_beside_dates(column, profile), Rule.ROW_NUMBERS_AS_TIMES: is_numbering})
        yield Candidate("times", column, others | {column: "time"}, [*as_times(column, profile), *context])
        yield Candidate("gaps", column, others | {column: "gap"}, [*as_gaps(column, profile), *context])
        if column.subject == "gap" and profile.kind is None and (times := profile.about("failure time")):
            roles = others | dict.fromkeys(times, "time") | {column: "gap"}
            yield Candidate("gaps", column, roles, [Evidence(Rule.GAPS_AND_TIMES), *context])
        if profile.report_id and column.subject in ("failure time", "time") and column.order.disorder > MOST_SLIPS:
            # With an id, the rows may stand in any order.
            by_id = column.values[np.argsort(profile.report_id.values, kind="stable")]
            question = f"The values in {column.name} don't rise. Are they times between failures, or out of order?"
            evidence = holding({Rule.ORDERED_BY_ID: (np.diff(by_id) >= 0).all()})
            evidence += [Evidence(Rule.SHUFFLED_TIMES, question), *context]
            yield Candidate("times", column, others | {profile.report_id: "id", column: "time"}, evidence)


def log_of_runs(profile: TableProfile) -> Iterator[Candidate]:
    """Runs that pass or fail, with no clock but their number."""
    if profile.event and not profile.dates and "pass" in events(profile.event):
        is_timed = profile.about("time", "failure time", "gap", "length")
        yield Candidate(
            "times",
            profile.event,
            profile.labels | {profile.event: "indicator"},
            holding({Rule.UNTIMED_RUNS: not is_timed}),
        )


def measures(profile: TableProfile) -> list[SourceColumn]:
    named = profile.about("gap", "failure time", "time", "length") + profile.about("unknown")
    found = [
        each
        for each in named
        if each is not profile.event and (each.subject != "unknown" or each.share_filled > MOSTLY_FILLED)
    ]
    return (found if found or not profile.kind else profile.numbers)[:MOST_TRIED]


def as_times(column: SourceColumn, profile: TableProfile) -> list[Evidence]:
    steps, said = column.order.steps, column.heading
    is_certain = column.subject == "failure time"
    is_ordered = column.order.slips <= max(int(is_certain), MOST_SLIPS * len(steps))
    # Falling values are a log with the newest first, unless they are few and unnamed.
    never_moves = len(steps) > 0 and not steps.any() and profile.event
    if not is_ordered or never_moves or (column.subject == "unknown" and not column.order.rises):
        return [Evidence(Rule.UNORDERED_TIMES)]
    is_even = len(steps) >= 4 and np.allclose(steps, steps[0], rtol=1e-6, atol=0)
    even = f"The values in {column.name} are evenly spaced, like intervals whose counts are missing. What do they hold?"
    is_reports_age = said.says("age") and profile.has_titles and not said.says("system", "failure")
    backwards = (
        f"The values in {column.name} seem to count down. Give the time since the start, if you can. Or use them?"
    )
    return [
        *_heading_says(column, _AS_TIMES),
        *holding({Rule.COUNTDOWN: said.counts_down or is_reports_age}, backwards),
        *holding({Rule.EVEN_SPACING: is_even and column.subject == "time" and not profile.event}, even),
        *holding({Rule.STRICT_ORDER: not column.order.slips, Rule.TIMED_EVENTS: profile.event}),
        *holding({Rule.HEADED_AS_INTERVAL: said.says("interval") and not is_certain}),
    ]


def as_gaps(column: SourceColumn, profile: TableProfile) -> list[Evidence]:
    is_headed = column.subject == "gap"
    rises_throughout = column.order.rises and len(column.order.steps) + 1 >= LEAST_RISING_GAPS and column.is_distinct
    is_count = column.subject == "unknown" and column.is_whole and np.nanmedian(column.values) <= SMALL_COUNT
    is_constant = len(column.order.steps) > 0 and not column.order.steps.any()
    signs = {
        Rule.UNORDERED_GAPS: (column.order.slips or (is_constant and profile.event)) and not is_headed and not is_count,
        Rule.RISING_GAPS: column.order.rises and not is_headed,
        Rule.DURATIONS_OF_RUNS: profile.event
        and (column.order.slips or is_constant)
        and column.subject in ("time", "length"),
    }
    question = f"The values in {column.name} never fall. What do they hold?"
    doubt = holding({Rule.RISING_HEADED_GAPS: is_headed and rises_throughout}, question)
    return [*_heading_says(column, _AS_GAPS), *holding(signs), *doubt]


def _heading_says(column: SourceColumn, rules: Mapping[str, Rule | None]) -> list[Evidence]:
    rule = rules.get(column.subject, Rule.HEADED_OTHERWISE)
    return [Evidence(rule)] if rule else []


def _beside_dates(column: SourceColumn, profile: TableProfile) -> dict[Rule, bool]:
    """Weigh a time that stands beside dates, where it is as likely to be how long each report took to fix."""
    if not any(each.share_filled > MOSTLY_FILLED for each in profile.dates):
        return {}
    if column.subject not in ("gap", "failure time"):
        is_running_clock = column.heading.says("cumulative") and column.order.rises and not profile.is_tracker
        return {Rule.TIME_BESIDE_DATES: not is_running_clock}
    is_plain = column.heading.says("failure", "sfrat_gap", "sfrat_time") and not column.heading.is_strange
    return {Rule.PLAIN_TIME_IN_TRACKER if is_plain else Rule.VAGUE_TIME_IN_TRACKER: profile.is_tracker}
