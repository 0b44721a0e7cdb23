"""Logs on a running clock: one row for each failure, or for each run of a test."""

from collections.abc import Iterator

import numpy as np

from srgm_core.reading.table.columns import SourceColumn

from .candidate import CERTAIN, HINT, NAMED, SIGN, STRONG, SURE, Candidate, Evidence, given
from .events import events
from .profile import TableProfile

_MOST_TRIED = 8
_AS_TIMES = {"failure time": CERTAIN, "time": NAMED, "unknown": 0}
_AS_GAPS = {"gap": CERTAIN, "length": SIGN, "failure time": 0, "time": 0, "unknown": 0}


def failure_log(profile: TableProfile) -> Iterator[Candidate]:
    """The time of each failure, or the time since the one before, or both."""
    others = profile.labels | profile.marks | ({profile.event: "indicator"} if profile.event else {})
    for column in measures(profile):
        is_numbering = column.is_numbering and column.subject not in ("gap", "failure time") and profile.numbers[1:]
        context = [_beside_dates(column, profile), given(is_numbering, -SURE)]
        yield Candidate("times", column, others | {column: "time"}, [*as_times(column, profile), *context])
        yield Candidate("gaps", column, others | {column: "gap"}, [*as_gaps(column, profile), *context])
        if column.subject == "gap" and profile.kind is None and (times := profile.about("failure time")):
            roles = others | dict.fromkeys(times, "time") | {column: "gap"}
            yield Candidate("gaps", column, roles, [Evidence(CERTAIN + STRONG), *context])
        if profile.report_id and column.subject in ("failure time", "time") and column.disorder > 0.1:
            # With an id, the rows may stand in any order.
            is_sorted = column.values[np.argsort(profile.report_id.values, kind="stable")]
            question = f"The values in {column.name} don't rise. Are they times between failures, or out of order?"
            evidence = [given((np.diff(is_sorted) >= 0).all(), NAMED), Evidence(HINT, question), *context]
            yield Candidate("times", column, others | {profile.report_id: "id", column: "time"}, evidence)


def log_of_runs(profile: TableProfile) -> Iterator[Candidate]:
    """Runs that pass or fail, with no clock but their number."""
    if profile.event and not profile.dates and "pass" in events(profile.event):
        is_timed = profile.about("time", "failure time", "gap", "length")
        yield Candidate(
            "times", profile.event, profile.labels | {profile.event: "indicator"}, [given(not is_timed, NAMED)]
        )


def measures(profile: TableProfile) -> list[SourceColumn]:
    named = profile.about("gap", "failure time", "time", "length") + profile.about("unknown")
    found = [
        each for each in named if each is not profile.event and (each.subject != "unknown" or each.share_filled > 0.5)
    ]
    return (found if found or not profile.kind else profile.numbers)[:_MOST_TRIED]


def as_times(column: SourceColumn, profile: TableProfile) -> list[Evidence]:
    steps, said = column.steps, column.heading
    is_certain = column.subject == "failure time"
    is_ordered = column.slips <= max(int(is_certain), 0.1 * len(steps))
    # Falling values are a log with the newest first, unless they are few and unnamed.
    if not is_ordered or (column.subject == "unknown" and not column.rises):
        return [Evidence(-CERTAIN)]
    is_even = len(steps) >= 4 and np.allclose(steps, steps[0], rtol=1e-6, atol=0)
    even = f"The values in {column.name} are evenly spaced, like intervals whose counts are missing. What do they hold?"
    is_reports_age = said.says("age") and profile.has_titles and not said.says("system", "failure")
    backwards = (
        f"The values in {column.name} seem to count down. Give the time since the start, if you can. Or use them?"
    )
    return [
        given(said.counts_down or is_reports_age, -CERTAIN, backwards),
        Evidence(_AS_TIMES.get(column.subject, -SIGN)),
        given(not column.slips, HINT),
        given(is_even and column.subject == "time" and not profile.event, -SURE, even),
        given(said.says("interval") and not is_certain, -STRONG),
        given(profile.event, SIGN),
    ]


def as_gaps(column: SourceColumn, profile: TableProfile) -> list[Evidence]:
    is_riddle = column.subject == "gap" and column.rises and len(column.steps) >= 9 and column.is_distinct
    is_count = column.subject == "unknown" and column.is_whole and np.nanmedian(column.values) <= 8
    return [
        Evidence(_AS_GAPS.get(column.subject, -SIGN)),
        given(column.slips and column.subject != "gap" and not is_count, HINT),
        given(column.rises and column.subject != "gap", -SIGN),
        given(is_riddle, -NAMED, f"The values in {column.name} never fall. What do they hold?"),
        given(profile.event and column.slips and column.subject in ("time", "length"), SURE),
    ]


def _beside_dates(column: SourceColumn, profile: TableProfile) -> Evidence:
    """Beside the dates of reports, a time is as likely to be how long each took to mend."""
    if not any(each.share_filled > 0.5 for each in profile.dates):
        return Evidence(0)
    if column.subject in ("gap", "failure time"):
        is_plain = column.heading.says("failure", "sfrat_gap", "sfrat_time") and not column.heading.is_strange
        return given(profile.is_tracker, -SIGN if is_plain else -SURE)
    return Evidence(-SURE - HINT)
