"""The settings that state release criteria, and how each criterion stands."""

from dataclasses import dataclass, replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.criteria import _PERIODS, CRITERIA, NONE_YET
from srgm_core.analysis.goal import CONFIDENCE, at_median_effort, standing_of, time_to_ship, users_goal
from srgm_core.analysis.plan import fix_pace, plan_of
from srgm_core.analysis.settings import Row
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData, label_of, only
from srgm_core.data.periods import length_of, rate_period, up_to_a_year
from srgm_core.output import Notice, Offer
from srgm_core.release.criteria import Ahead, Finding, decided, futures_of, judge_open, judge_rate, members, prospect_of
from srgm_core.release.goal import Goal
from srgm_core.release.spelling import Absent, absent, as_spelt, question
from srgm_core.stats.backlog.flow import closings, has_fixes
from srgm_core.stats.backlog.model import WorkPlan
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.caveats import fragilities
from srgm_core.views.shared.tracker import across, with_history


@dataclass(frozen=True)
class Check:
    """A line of the checklist. A rate is shown `period`, as in "a week", which lasts `length`."""

    text: str
    finding: Finding
    period: str = ""
    length: float = 1.0
    notices: tuple[Notice, ...] = ()


def checks(analysis: Analysis) -> list[Check]:
    """The criteria in order, then the goal if there is one. Nothing is met while a question about the file is open."""
    found = [*(_check(analysis, row) for row in analysis[CRITERIA]), *_goal_check(analysis)]
    if not analysis.data.doubts:
        return found
    reason = "A question about how the file was read is unanswered."
    return [
        replace(each, finding=Finding("cannot-tell", each.finding.now, reason=reason))
        if each.finding.outcome == "met"
        else each
        for each in found
    ]


def criterion_text(row: Row, data: FailureData) -> str:
    """As a meeting would put it: "No open Blocker", "At most 2 new Critical a week"."""
    limit = "At most …" if row["most"] is None else f"At most {words.number(row['most'])}" if row["most"] else "No"
    plain, placed = [], []
    for name, values in row["only"].items():
        label = data.reports and {key.casefold(): each for key, each in data.reports.labels.items()}.get(
            name.casefold()
        )
        subject, named = label.subject if label else "other", words.listed(values, "or")
        if subject == "severity":
            plain.append(named)
        else:
            placed.append(f"in {named}" if subject in ("component", "version") else f"with {name} {named}")
    kind = "open" if row["measure"] == "open" else "new"
    noun = plain or ["report" if row["most"] in (0, 1) else "reports"]
    return " ".join(filter(None, [limit, kind, *noun, _period(row, data)[0], *placed]))


def _period(row: Row, data: FailureData) -> tuple[str, float | None]:
    if period := _PERIODS.get(row["measure"]):
        return f"a {period}", length_of(period, data)
    return "" if row["measure"] == "open" else f"per {words.singular(data.unit)}", 1.0


def _check(analysis: Analysis, row: Row) -> Check:
    text, (period, length) = criterion_text(row, analysis.loaded), _period(row, analysis.data)

    def untold(reason: str, offer: Offer | None = None) -> Check:
        return Check(text, Finding("cannot-tell", reason=reason), notices=(Notice(reason, "bad", offer=offer),))

    if fault := _fault(row, analysis.loaded, length):
        return untold(f"“{text}” {fault}")
    try:
        part = as_spelt(analysis.loaded, row["only"])
    except DataError as error:
        return untold(str(error))
    vouched = analysis[NONE_YET]
    missing = list(absent(analysis.loaded, part, vouched))
    if doubted := next((each for each in missing if not each.known), None):
        return untold(question(analysis.loaded, doubted), _vouching(analysis, doubted))
    notices = [Notice(f"No report so far has {each.heading} {each.value}.", "neutral") for each in missing]
    wide, key, ahead = across(analysis, *part), tuple(part.items()), ahead_of(analysis)
    if period and length:
        most, confidence = row["most"] / length, analysis[CONFIDENCE]
        finding = _rate(wide.data, key, most, confidence, ahead)
        remarks = [Notice(finding.reason)] if finding.reason else []
        remarks += _fragilities(wide.data, key, most, confidence) if finding.outcome == "met" else ()
        notices += [replace(each, text=f"“{text}”: {each.text}") for each in remarks]
        return Check(text, finding, period, length, tuple(notices))
    history, work = with_history(wide).data, WorkPlan(ahead.plan, None if part else fix_pace(analysis))
    finding = _open(history, wide.data, key, row["most"], work, ahead)
    return Check(text, finding, notices=(*notices, *_unsorted(history, part)))


def ahead_of(analysis: Analysis) -> Ahead:
    """The backlog's forecast has been backtested up to a year ahead."""
    return Ahead(up_to_a_year(analysis.data), time_to_ship(analysis), plan_of(analysis))


def _fault(row: Row, data: FailureData, length: float | None) -> str:
    """What keeps a criterion from being judged, as the end of a sentence."""
    if row["most"] is None:
        return "needs its limit."
    if row["measure"] == "open":
        is_known = closings(data) is not None if row["only"] else has_fixes(data)
        return "" if is_known else "needs to know when reports were closed. Give that column the role “closed”."
    if length is None:
        return "needs dates, or a time unit of days, weeks or months. Choose “new per unit of time”."
    return "" if row["most"] else "can never be shown, as no test proves a rate of 0. Give a small limit, such as 0.25."


def _vouching(analysis: Analysis, missing: Absent) -> Offer:
    vouched = {name: list(values) for name, values in analysis[NONE_YET].items()}
    vouched.setdefault(missing.heading, []).append(missing.value)
    return Offer("It is spelt right, and has no reports yet", {NONE_YET.name: vouched})


def _unsorted(data: FailureData, part: dict[str, tuple[str, ...]]) -> list[Notice]:
    """A report that nobody has triaged may be a blocker."""
    if (closed := closings(data)) is None:
        return []
    labels = {name: label_of(data, name) for name in part}
    counts = {name: int((~label.has(label.tally) & (closed > data.end)).sum()) for name, label in labels.items()}
    return [
        Notice(f"{words.count(count, 'open report')} without any {name} could belong under a criterion.")
        for name, count in counts.items()
        if count
    ]


_Key = tuple[tuple[str, tuple[str, ...]], ...]


@cached
def _rate(data: FailureData, part: _Key, most: float, confidence: float, ahead: Ahead) -> Finding:
    return judge_rate(data, members(data, dict(part)), most, confidence, ahead)


@cached
def _fragilities(data: FailureData, part: _Key, most: float, confidence: float) -> tuple[Notice, ...]:
    inside = members(data, dict(part))
    if inside.sum() < MIN_FAILURES:
        return ()
    return fragilities(only(data, inside), Goal.of(intensity=most), confidence, is_met=True)


@cached
def _open(history: FailureData, data: FailureData, part: _Key, most: float, work: WorkPlan, ahead: Ahead) -> Finding:
    arrivals = futures_of(data, members(data, dict(part)))
    return judge_open(prospect_of(history, members(history, dict(part)), arrivals, work), most, ahead)


def _goal_check(analysis: Analysis) -> list[Check]:
    if not (goal := users_goal(analysis)):
        return []
    data, decision = analysis.data, at_median_effort(analysis, goal)
    finding = decided(decision, standing_of(analysis), predictive_sample(data), goal.goal, ahead_of(analysis))
    notices = [Notice(finding.reason)] if finding.reason else []
    notices += fragilities(data, goal.goal, analysis[CONFIDENCE], is_met=True) if finding.outcome == "met" else ()
    return [Check(f"The goal: {goal.text}", finding, *rate_period(data), tuple(notices))]
