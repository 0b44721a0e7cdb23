"""The release criteria as one checklist, and the verdict on them all."""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import ONLY, Analysis
from srgm_core.analysis.criteria import CRITERIA, NONE_YET, has_criteria
from srgm_core.analysis.goal import CONFIDENCE, SHIP_DATE, time_to_ship
from srgm_core.analysis.plan import FIX_PACE
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Fact, Notice, Result, Tone
from srgm_core.release.criteria import Finding, Outcome, overall
from srgm_core.release.decision import chance_text
from srgm_core.stats.backlog.flow import has_fixes
from srgm_core.views.shared.caveats import assumption, beyond_backtests
from srgm_core.views.shared.plan import plan_notices
from srgm_core.views.shared.rates import wait_text
from srgm_core.views.shared.tracker import SAMPLE, labels_of, unseen_open
from srgm_core.views.view import View

from .checklist import STATES, chance_charts, checklist, moment, now_text
from .usual import usual_criteria
from .wording import Check, checks

_TONES: dict[Outcome, Tone] = {"met": "good", "not-yet": "warning", "cannot-tell": "neutral"}


def build(analysis: Analysis) -> Result:
    offers = usual_criteria(analysis)
    if not has_criteria(analysis):
        explanation = "Start from the usual criteria and change their limits, or add your own."
        explanation = explanation if offers else "Add a criterion, such as a limit on the rate of new reports."
        return Result("What must hold before this release ships?", explanation, offers=offers, asks=True)
    found = checks(analysis)
    outcome = overall([each.finding for each in found])
    answer, explanation = _sentences(analysis, found, outcome)
    if only := analysis[ONLY]:
        explanation += f" Only reports with {ONLY.describe(only)} count, unless a criterion names others."
    return Result(
        answer,
        explanation,
        _TONES[outcome],
        _notices(analysis, found),
        (*_state(analysis.data, found, outcome), *_on_ship_date(analysis, found)),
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


def _sentences(analysis: Analysis, found: list[Check], outcome: Outcome) -> tuple[str, str]:
    if outcome == "met":
        answer = "The release criterion is met." if len(found) == 1 else f"All {len(found)} release criteria are met."
        return answer, "That is how it stands where the data ends."
    worst, *others = sorted((each for each in found if each.finding.outcome == outcome), key=_hopefulness)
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


def _hopefulness(check: Check) -> tuple[float, float, int]:
    """The least likely on the ship date comes first, or else over all the time that is foreseen, or the most open."""
    odds, still_open = check.finding.odds, check.finding.now if isinstance(check.finding.now, int) else 0
    if not odds:
        return 0, 0, -still_open
    return float(np.nan_to_num(odds.at_ship)), float(np.trapezoid(odds.chances, odds.further)), -still_open


def _prospects(finding: Finding, data: FailureData) -> str:
    if finding.wait == 0:
        return "It is probably met, but not surely enough."
    if finding.wait < math.inf:
        return f"It has an even chance of being met by {moment(data, finding.wait)}."
    if finding.odds and finding.odds.even == math.inf:
        return f"Its chance stays under a half throughout the next {wait_text(finding.odds.further[-1], data)}."
    return "These reports show no growth, so no date can be given."


def _notices(analysis: Analysis, found: list[Check]) -> tuple[Notice, ...]:
    notices = list({notice.text: notice for each in found for notice in each.notices}.values())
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


def _on_ship_date(analysis: Analysis, found: list[Check]) -> list[Fact]:
    chances = [each.finding.chance for each in found]
    if not (to_ship := time_to_ship(analysis)) or any(map(math.isnan, chances)):
        return []
    least, most = 1 - sum(1 - each for each in chances), min(chances)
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
