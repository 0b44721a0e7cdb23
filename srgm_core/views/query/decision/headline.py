"""The verdict in a sentence, and the few sentences that explain it."""

import math

from srgm_core.analysis.analysis import ONLY, Analysis
from srgm_core.analysis.goal import stated_goal
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_nouns, run_history
from srgm_core.release.assessment import Assessment
from srgm_core.release.criteria import Finding
from srgm_core.release.outcome import Outcome, Reason
from srgm_core.release.standing import Standing
from srgm_core.release.wording import bound_text, chance_text, reason_text
from srgm_core.stats.backlog.survival import known_until
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.rates import more_text, two_digits, until, wait_text
from srgm_core.views.shared.reports import rough_age

from .lines import check_of, counted_text, moment, to_whole_day

# Chosen: a wait below this share of the test is not worth stating, and so many failing tests are named.
_NO_TIME, _FEW_TESTS = 0.01, 3
_EVEN = "By then, the verdict is as likely as not to be “Met”."


def headline(analysis: Analysis, assessment: Assessment) -> tuple[str, str]:
    """The answer, and its explanation."""
    has_criteria = bool(assessment.requirements.criteria)
    answer, *sentences = (_on_criteria if has_criteria else _on_goal)(analysis, assessment)
    if has_criteria and (only := analysis[ONLY]):
        sentences.append(f"Only reports with {ONLY.describe(only)} count, unless a criterion names others.")
    return answer, " ".join(filter(None, sentences))


def _on_goal(analysis: Analysis, assessment: Assessment) -> list[str]:
    (finding,), data, wait = assessment.findings, analysis.data, assessment.until_met
    if finding.outcome == Outcome.CANNOT_TELL:
        return ["Can't tell whether it is ready to ship.", reason_text(finding.reason, data)]
    assert finding.judgement
    asked = words.percent(assessment.requirements.confidence)
    now = f"The chance that the goal is met now is {chance_text(finding.judgement.chance)}, and {asked} is required."
    if finding.outcome == Outcome.MET:
        return [f"The goal is met: {stated_goal(analysis).text}.", now, _basis(finding)]
    if wait == math.inf:
        return [_no_date(assessment, data), now, *_rate_itself(assessment, finding, data), _basis(finding)]
    if assessment.rests_on_bound:
        answer = f"Not yet: it takes {more_text(wait, data, math.ceil)} without a failure{_until(wait, data)}."
        return [answer, now, _basis(finding)]
    answer = f"Not yet: about {more_text(wait, data)} of testing{_until(wait, data)}."
    return [answer, _EVEN, *_rate_itself(assessment, finding, data), _basis(finding)]


def _until(wait: float, data: FailureData) -> str:
    return until(to_whole_day(data, wait), data)


def _no_date(assessment: Assessment, data: FailureData) -> str:
    if assessment.requirements.plan.tested(math.inf) < math.inf:
        return "Not yet, and the planned testing stops before the goal is likely to be met."
    if assessment.reason in (Reason.NO_GROWTH, Reason.EXACT_BOUND):
        return "Not yet, and no date can be given."
    return f"Not yet, and probably not within {wait_text(assessment.outlook.horizon.reach, data)}."


def _rate_itself(assessment: Assessment, finding: Finding, data: FailureData) -> list[str]:
    """Say when the hidden rate should reach its limit. That comes before testing can show it."""
    further, sure = assessment.requirements.plan.time(assessment.waits.further), assessment.requirements.confidence
    showing = f"More testing is needed to show that with {words.percent(sure)} confidence."
    if further < _NO_TIME * data.end:
        return ["The rate itself is probably low enough already.", showing]
    if further < assessment.until_met:
        return [f"The rate itself should be low enough in about {wait_text(further, data)}.", showing]
    return ["The data shows no growth."] if finding.reason == Reason.NO_GROWTH else []


def _basis(finding: Finding) -> str:
    """Say what the forecast of a rate goes by."""
    assert finding.data
    if finding.reason == Reason.EXACT_BOUND:
        return bound_text(finding.data)
    curve = predictive_sample(finding.data).following
    fitting = f"the {curve} curve, which the {row_nouns(finding.data)} fit"
    return f"The forecast follows {fitting if curve else 'the recent rate'}."


def _on_criteria(analysis: Analysis, assessment: Assessment) -> list[str]:
    size, data, wait = len(assessment.findings), analysis.data, assessment.until_met
    if assessment.outcome == Outcome.MET:
        answer = "The release criterion is met." if size == 1 else f"All {size} release criteria are met."
        return [answer, *_as_of(assessment, data)]
    worst, *others = assessment.unmet
    name = check_of(analysis, worst).text
    if assessment.outcome == Outcome.CANNOT_TELL:
        met = "The other criterion is met." if size == 2 else "The other criteria are met."
        rest = f"The same goes for {words.count(len(others), 'other')}." if others else met
        return [f"Can't tell whether “{name}” is met.", rest if size > 1 else ""]
    holds_back, state = f"“{name}” holds the release back.", _state(analysis, worst)
    basis = _basis(worst) if worst.goal else ""
    also = f"Also, {len(others)} others are not met." if others else ""
    if len(others) == 1:
        also = "Another criterion is not met either."
    if not wait < math.inf:
        return [f"Not yet: {holds_back}", state, _why_no_date(assessment, data), also, basis]
    if assessment.rests_on_bound:
        return [f"Not yet: it takes {more_text(wait, data, math.ceil)} without a new one. {holds_back}", state, basis]
    dated = "On that date, all criteria are as likely as not to be met." if data.calendar and size > 1 else ""
    return [f"Not yet: about {more_text(wait, data)}{_until(wait, data)}. {holds_back}", state, also, dated, basis]


def _as_of(assessment: Assessment, data: FailureData) -> list[str]:
    """Say when the criteria were met. An export's last closing can be later than its last new report."""
    history, end = assessment.scope.history, moment(data, 0)
    last_closing = moment(data, known_until(history) - history.end)
    state = f"This is the state {'on' if data.calendar else 'at'} {end}, where the data ends."
    if last_closing == end or not any(each.reports for each in assessment.lines):
        return [state]
    return [state, f"Reports that were closed later, up to {last_closing}, count as closed."]


def _state(analysis: Analysis, finding: Finding) -> str:
    """Say how far an unmet line is from its limit: "1 Blocker is open: APP-412, for 225 days"."""
    check, now, data = check_of(analysis, finding), finding.now, analysis.data
    if isinstance(now, Standing):
        rate, most = two_digits(now.intensity * check.length), two_digits(now.shown * check.length, math.ceil)
        sure = words.percent(now.confidence)
        estimate = f"The rate is now about {words.number(rate)} {check.period}."
        return f"{estimate} With {sure} confidence, it is at most {words.number(most)}."
    if now is None:
        return ""
    assert finding.criterion
    counted = f"{counted_text(now, finding.criterion, analysis.loaded)} {'is' if now == 1 else 'are'} open"
    if not finding.reports:
        return f"{counted}."
    if run_history(data):
        return f"{counted}: {words.listed(finding.ids)}." if now <= _FEW_TESTS else f"{counted}."
    age = rough_age(max(analysis.start + data.end - finding.reports.found[0], 0))
    oldest, lasting = next(iter(finding.ids), ""), words.duration(age, data.unit)
    if now == 1:
        return f"{counted}: {oldest}, for {lasting}." if oldest else f"{counted}, for {lasting}."
    return f"{counted}. The oldest{f', {oldest},' if oldest else ''} has been open for {lasting}."


def _why_no_date(assessment: Assessment, data: FailureData) -> str:
    if not assessment.outlook.odds:
        if any(each.outcome == Outcome.CANNOT_TELL for each in assessment.findings):
            return "There is no date while another criterion can't be judged."
        if run_history(data):
            return "A date needs every failure of a test to be counted, and not only its first."
        return "A date needs the reports' closing dates, or the planned fixes."
    is_alone_late = assessment.unmet[0].until_met == math.inf
    unlikely = (
        "this criterion is unlikely to be met" if is_alone_late else "the criteria are unlikely to be met together"
    )
    reach = wait_text(assessment.outlook.horizon.reach, data)
    pace = "planned" if assessment.requirements.fix_pace is not None else "present"
    return f"At the {pace} pace, {unlikely} within {reach}."
