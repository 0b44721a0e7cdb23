"""The release criteria as one checklist, and the verdict on them all."""

import math
from dataclasses import replace

from srgm_core.analysis.analysis import ONLY, Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.analysis.criteria import CRITERIA, NONE_YET, has_criteria
from srgm_core.analysis.goal import CONFIDENCE, SHIP_DATE, time_to_ship
from srgm_core.analysis.plan import FIX_PACE
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Fact, Notice, Result
from srgm_core.release.assessment import Assessment
from srgm_core.release.criteria import Finding
from srgm_core.release.outcome import Outcome
from srgm_core.release.wording import STATES, chance_text
from srgm_core.stats.backlog.flow import has_fixes
from srgm_core.views.shared.caveats import assumption, beyond_backtests
from srgm_core.views.shared.phrases import TONES
from srgm_core.views.shared.plan import plan_notices
from srgm_core.views.shared.rates import wait_text
from srgm_core.views.shared.systems import without_verdict
from srgm_core.views.shared.tracker import SAMPLE, labels_of, unseen_open
from srgm_core.views.view import View

from .checklist import chance_charts, checklist, moment, now_text
from .usual import usual_criteria
from .wording import Check, check_notices, check_of


def build(analysis: Analysis) -> Result:
    offers = usual_criteria(analysis)
    if not has_criteria(analysis):
        explanation = "Start from the usual criteria and change their limits, or add your own."
        explanation = explanation if offers else "Add a criterion, such as a limit on the rate of new reports."
        return Result("What must hold before this release ships?", explanation, offers=offers, asks=True)
    assessment = assessment_of(analysis)
    found, outcome = [check_of(analysis, each) for each in assessment.findings], assessment.outcome
    assert outcome
    if assessment.scope.veto:
        return without_verdict(analysis, _state(analysis.data, found, outcome)[:1])
    answer, explanation = _sentences(analysis, assessment)
    if only := analysis[ONLY]:
        explanation += f" Only reports with {ONLY.describe(only)} count, unless a criterion names others."
    return Result(
        answer,
        explanation,
        TONES[outcome],
        _notices(analysis, found),
        (*_state(analysis.data, found, outcome), *_on_ship_date(analysis, assessment)),
        (checklist(analysis, found), *chance_charts(analysis, found)),
        offers,
    )


def under_criteria(result: Result, analysis: Analysis) -> Result:
    """The decision on the goal, under the criteria's verdict where there are any: one question has one answer."""
    if not has_criteria(analysis):
        return result
    verdict = build(analysis)
    link = Notice(
        "The release criteria give the verdict. A goal that is set here is one of them.", "neutral", VIEW.name
    )
    return replace(
        result,
        answer=verdict.answer,
        explanation=f"{result.answer} {result.explanation}".strip(),
        tone=verdict.tone,
        notices=(link, *result.notices),
        asks=False,
    )


def _sentences(analysis: Analysis, assessment: Assessment) -> tuple[str, str]:
    found, outcome = assessment.findings, assessment.outcome
    if outcome == "met":
        answer = "The release criterion is met." if len(found) == 1 else f"All {len(found)} release criteria are met."
        return answer, "That is how it stands where the data ends."
    worst, *others = (check_of(analysis, each) for each in assessment.unmet)
    if outcome == "cannot-tell":
        rest = (
            f"The same goes for {words.count(len(others), 'other')}." if others else "No other holds the release back."
        )
        return f"Can't tell whether “{worst.text}” is met.", rest if len(found) > 1 else ""
    explanation = f"It stands at {now_text(worst, analysis[CONFIDENCE])}. {_prospects(worst.finding, analysis.data)}"
    if others:
        when = "on the ship date" if time_to_ship(analysis) else "in the time ahead"
        explanation += f" Of the {len(others) + 1} criteria not met, it is the least likely to hold {when}."
    return f"Not yet: “{worst.text}” holds the release back.", explanation


def _prospects(finding: Finding, data: FailureData) -> str:
    if finding.wait == 0:
        return "It is probably met, but not surely enough."
    if finding.wait < math.inf:
        return f"It has an even chance of being met by {moment(data, finding.wait)}."
    if finding.odds and finding.odds.even == math.inf:
        return f"Its chance stays under a half throughout the next {wait_text(finding.odds.further[-1], data)}."
    return "These reports show no growth, so no date can be given."


def _notices(analysis: Analysis, found: list[Check]) -> tuple[Notice, ...]:
    notices = list({notice.text: notice for each in found for notice in check_notices(analysis, each)}.values())
    met, to_ship = [each for each in found if each.finding.outcome == "met"], time_to_ship(analysis)
    if any(isinstance(each.finding.now, int) for each in met):
        notices += unseen_open(analysis.loaded)
    if slipping := [f"“{each.text}”" for each in met if each.finding.chance < 0.5]:
        notices.append(Notice(f"Met now, but probably not on the ship date: {words.listed(slipping)}."))
    if to_ship == 0:
        notices.append(Notice("The ship date has come, so only the state now is given.", "neutral"))
    if met:
        notices.append(assumption(analysis))
    return *notices, *plan_notices(analysis), *beyond_backtests(analysis.data, to_ship or 0)


def _state(data: FailureData, found: list[Check], outcome: Outcome) -> tuple[Fact, Fact]:
    met = f"{sum(each.finding.outcome == 'met' for each in found)} of {len(found)} met"
    end = "Nothing after this is known. Newer reports and fixes need a newer export."
    return (
        Fact(key="outcome", label="Criteria", value=outcome, text=STATES[outcome], note=met, help="Whether all hold."),
        Fact(key="end", label="As of", value=data.end, text=moment(data, 0), note="where the data ends", help=end),
    )


def _on_ship_date(analysis: Analysis, assessment: Assessment) -> list[Fact]:
    (least, most), to_ship = assessment.chance_bounds, assessment.requirements.to_ship
    if not to_ship or math.isnan(most):
        return []
    low, high = chance_text(least), chance_text(most)
    return [
        Fact(
            key="chance",
            label=f"Chance that all hold on {moment(analysis.data, to_ship)}",
            value=most,
            text=high if low == high else f"{low} to {high}" if least >= 0.01 else f"at most {high}",
            help="It is no higher than the weakest criterion's, and no lower than if no two ever failed together.",
        )
    ]


VIEW = View(
    "criteria",
    "query",
    "Criteria",
    "Whether every release criterion is met, and which one holds the release back.",
    build,
    settings=(CRITERIA, SHIP_DATE),
    more=(FIX_PACE, CONFIDENCE, NONE_YET),
    sample=SAMPLE,
    needs="Closing dates or labels",
    suits=lambda analysis: has_criteria(analysis) or has_fixes(analysis.loaded) or bool(labels_of(analysis.loaded)),
)
