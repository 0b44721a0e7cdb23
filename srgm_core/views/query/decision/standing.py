"""What testing has shown so far, which needs no goal."""

import math
from dataclasses import replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.criteria import CRITERIA
from srgm_core.analysis.goal import (
    CONFIDENCE,
    FAILURE_RATE,
    GOAL,
    GOAL_SETTINGS,
    INTENSITY,
    MISSION,
    MTTF,
    RELIABILITY,
    REMAINING,
    stated_goal,
)
from srgm_core.analysis.plan import plan_of
from srgm_core.common import words
from srgm_core.data.periods import are_rare, rate_period, usual_period
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Fact, Offer, Result
from srgm_core.release.decision import shows_growth, too_little
from srgm_core.release.outcome import Reason
from srgm_core.release.outlook import would_show
from srgm_core.release.standing import Standing, standing
from srgm_core.release.wording import bound_text, reason_text
from srgm_core.stats.forecast.exact import rests_on_bound
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.caveats import assumption
from srgm_core.views.shared.rates import rate_text, two_digits, wait_text
from srgm_core.views.shared.tracker import near_term

from .lines import criterion_text
from .notices import context, few_failures
from .rate_chart import rate_chart
from .shipping import consequences, deadlines, shipping_times
from .usual import as_setting, usual_criteria

_ROUND_NUMBERS = (1, 2, 5, 10)


def without_requirements(analysis: Analysis) -> Result:
    """Say what testing has shown, and for a tracker's reports, offer the usual criteria."""
    data, usual = analysis.data, usual_criteria(analysis)
    if reason := too_little(data):
        result = _too_little(analysis, reason)
    else:
        result = _shown_so_far(analysis, standing(data, analysis[CONFIDENCE]))
    if not usual or any(map(analysis.is_set, GOAL_SETTINGS)):
        return result
    named = words.listed(f"“{criterion_text(each, analysis.loaded)}”" for each in usual)
    return replace(
        result,
        answer="What must hold before this release ships?",
        explanation=f"Most teams start from {named}. You can then change the limits, or add your own.",
        notices=(),
        offers=(Offer("Use these criteria", {CRITERIA.name: list(map(as_setting, usual))}),),
        asks=True,
    )


def _too_little(analysis: Analysis, reason: Reason) -> Result:
    data = analysis.data
    if not rests_on_bound(data):
        return Result("Testing has not shown enough yet.", reason_text(reason, data), notices=few_failures(data))
    now = standing(data, analysis[CONFIDENCE])
    return Result(
        _shown_text(analysis, now),
        f"{bound_text(data)} {_invitation(analysis)}",
        notices=(assumption(analysis), *few_failures(data)),
        facts=(shown_fact(analysis, now),),
        offers=(_suggestion(analysis, now),),
    )


def _shown_so_far(analysis: Analysis, now: Standing) -> Result:
    data, plan = analysis.data, plan_of(analysis)
    reach = min(plan.time(predictive_sample(data).reach), 2 * data.end)
    further = min(max(deadlines(analysis).values(), default=near_term(data)), reach)
    later, more = would_show(data, now.confidence, plan.tested(further)), wait_text(further, data)
    if shows_growth(data) and two_digits(later, math.ceil) < two_digits(now.shown, math.ceil):
        outlook_text = f"Another {more} of testing would probably show {_bound(analysis, later)}."
    else:
        why = "Growth is slow" if shows_growth(data) else "The data shows no growth"
        outlook_text = f"{why}, so another {more} of testing would probably show much the same."
    return Result(
        _shown_text(analysis, now),
        f"{outlook_text} {_invitation(analysis)}",
        notices=(assumption(analysis), *context(analysis, is_hopeful=shows_growth(data))),
        facts=(rate_fact(analysis, now), shown_fact(analysis, now)),
        blocks=(
            rate_chart(analysis, data, min(max(1.2 * further, data.end / 4), reach), None),
            *([consequences(analysis, shipping_times(analysis, {}))] if deadlines(analysis) else []),
        ),
        offers=(_suggestion(analysis, now),),
    )


def _shown_text(analysis: Analysis, now: Standing) -> str:
    return f"With {words.percent(now.confidence)} confidence, testing has shown {_bound(analysis, now.shown)}."


def _invitation(analysis: Analysis) -> str:
    lacks_mission = analysis[GOAL] == RELIABILITY.name and analysis.is_set(GOAL)
    lacking = "the length of the goal's mission" if lacks_mission else "a goal"
    return f"A verdict on shipping needs {lacking}."


def rate_fact(analysis: Analysis, now: Standing) -> Fact:
    """Its value is the failure rate per unit of time, in whatever terms it is shown."""
    label, unit = (
        ("MTTF now", _units(analysis))
        if _in_mttf(analysis)
        else (f"{row_noun(analysis.data).capitalize()} rate now", _per(analysis))
    )
    low, high = sorted(two_digits(_in_terms(analysis, rate)) for rate in (now.low, now.high))
    return Fact(
        key="intensity",
        label=label,
        value=now.intensity,
        text=words.number(two_digits(_in_terms(analysis, now.intensity))),
        note=f"{unit}; {words.percent(now.confidence)} range {words.number(low)} to {words.number(high)}",
        help="The best estimate at the end of testing, with the chance and the bursts of single days taken out.",
    )


def shown_fact(analysis: Analysis, now: Standing) -> Fact:
    rounding, unit = (math.floor, _units(analysis)) if _in_mttf(analysis) else (math.ceil, _per(analysis))
    return Fact(
        key="shown",
        label="Tightest goal that is met",
        value=now.shown,
        text=words.number(two_digits(_in_terms(analysis, now.shown), rounding)),
        note=f"{unit}, with {words.percent(now.confidence)} confidence",
        help="The software is at least this good, with the confidence asked for.",
    )


def _in_mttf(analysis: Analysis) -> bool:
    """Unless the goal says which, rates suit data that counts weeks or has several failures per unit of time."""
    if analysis[GOAL] in (MTTF.name, FAILURE_RATE.name, INTENSITY.name):
        return analysis[GOAL] == MTTF.name
    return are_rare(analysis.data)


def _in_terms(analysis: Analysis, rate: float) -> float:
    return 1 / rate if _in_mttf(analysis) else rate * rate_period(analysis.data)[1]


def _units(analysis: Analysis) -> str:
    return words.plural(analysis.data.unit)


def _per(analysis: Analysis) -> str:
    return f"{row_nouns(analysis.data)} {rate_period(analysis.data)[0]}"


def _bound(analysis: Analysis, rate: float) -> str:
    if _in_mttf(analysis):
        return f"an MTTF of at least {words.duration(two_digits(1 / rate, math.floor), analysis.data.unit)}"
    return f"at most {rate_text(rate, analysis.data, math.ceil)}"


def _suggestion(analysis: Analysis, now: Standing) -> Offer:
    """A round goal a little beyond the present rate, so that trying it can't pass for a verdict that it is met."""
    kind = analysis[GOAL]
    if kind == RELIABILITY.name and not (analysis.is_set(GOAL) or analysis.is_set(RELIABILITY)):
        kind = MTTF.name if _in_mttf(analysis) else FAILURE_RATE.name
    targets = {
        FAILURE_RATE.name: _round_below(now.intensity * usual_period(analysis.data)[1]),
        MTTF.name: 1 / _round_below(now.intensity),
        INTENSITY.name: _round_below(now.intensity),
        REMAINING.name: analysis[REMAINING],
        RELIABILITY.name: 1 / _round_below(now.intensity / -math.log(analysis[RELIABILITY])),
    }
    settings = {GOAL.name: kind, MISSION.name if kind == RELIABILITY.name else kind: words.rounded(targets[kind], 6)}
    tried = stated_goal(Analysis(analysis.loaded, {**analysis.settings, **settings}))
    return Offer(f"Try a goal: {tried.text}", settings)


def _round_below(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return power * max((each for each in _ROUND_NUMBERS if each * power <= value), default=1)
