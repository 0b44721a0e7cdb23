"""The decision: is the goal met, and if not, after how much more testing?"""

import math
from dataclasses import replace

from srgm_core.analysis.analysis import SYSTEMS, Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.analysis.goal import CONFIDENCE, GOAL, SHIP_DATE, TARGETS, StatedGoal, stated_goal, time_to_ship
from srgm_core.analysis.plan import PLAN_SETTINGS, PLANNED_EFFORT, days_off_to_come, median_effort, plan_of
from srgm_core.common import words
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.output import Fact, Notice, Result, StandIn
from srgm_core.release.assessment import Assessment
from srgm_core.release.decision import GoalJudgement, shows_growth, too_little
from srgm_core.release.standing import standing
from srgm_core.release.wording import STATES, chance_text, judgement_text, reason_text
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.query.criteria.view import under_criteria
from srgm_core.views.shared.caveats import assumption, beyond_backtests, rough_estimates, sensitivity_notices
from srgm_core.views.shared.common import defaults_in_use
from srgm_core.views.shared.effort import effort_notices
from srgm_core.views.shared.events import change_notices
from srgm_core.views.shared.phrases import TONES
from srgm_core.views.shared.plan import plan_notices
from srgm_core.views.shared.rates import two_digits, until, wait_text
from srgm_core.views.shared.systems import may_be_fleet, without_verdict
from srgm_core.views.view import View

from .rate_chart import rate_chart
from .shipping import BUDGET, chance_chart, deadlines, shipping_table
from .standing import rate_fact, without_goal

_MOST_FACTS = 6
_FEW = Notice("Your engineers' expectations can stand in for data.", "neutral", "few-failures")


def build(analysis: Analysis) -> Result:
    goal = stated_goal(analysis)
    result = _no_goal(analysis, goal) if goal.is_stand_in else _judged(analysis)
    return result if may_be_fleet(analysis) else under_criteria(result, analysis)


def _no_goal(analysis: Analysis, goal: StatedGoal) -> Result:
    if may_be_fleet(analysis):
        result = without_verdict(analysis, ())
    elif not (reason := too_little(analysis.data)):
        now = standing(analysis.data, analysis[CONFIDENCE])
        notices = (assumption(analysis), *_context(analysis, is_hopeful=shows_growth(analysis.data)))
        result = replace(without_goal(analysis, now), notices=notices)
    else:
        result = Result("Testing has not shown enough yet.", reason_text(reason, analysis.data), notices=(_FEW,))
    assumed = defaults_in_use(analysis, GOAL, TARGETS[analysis[GOAL]], goal.scale)
    supposed = replace(analysis, settings={**analysis.settings, **assumed, SYSTEMS.name: "prototypes"})
    return replace(result, stand_in=StandIn(assumed, lambda: _judged(supposed)))


def _judged(analysis: Analysis) -> Result:
    data, stated, assessment = analysis.data, stated_goal(analysis), assessment_of(analysis)
    decision = assessment.goal
    assert decision
    label, tone = STATES[decision.outcome], TONES[decision.outcome]
    reason = judgement_text(decision, data, analysis[CONFIDENCE])
    outcome = Fact(
        key="outcome",
        label="Goal",
        value=decision.outcome,
        text=label,
        note=stated.text,
        help="Whether the goal is met with the confidence asked for.",
    )
    if assessment.scope.veto:
        return without_verdict(analysis, (outcome,))
    unknown = Result("Can't tell whether it is ready to ship.", reason, tone, (_FEW,), (outcome,))
    if too_little(data):
        return unknown
    now = standing(data, analysis[CONFIDENCE])
    goal, further, is_met = stated.goal, _span(analysis, decision), decision.outcome == "met"
    rate, chart = rate_fact(analysis, now), rate_chart(analysis, further, goal.rate)
    notices = _context(analysis, is_hopeful=decision.further < math.inf)
    if decision.outcome == "cannot-tell":
        table = shipping_table(analysis, None, None)
        return replace(unknown, notices=notices, facts=(outcome, rate), blocks=(chart, table))
    notices = (*sensitivity_notices(data, goal, analysis[CONFIDENCE], is_met), *notices)
    facts = (outcome, rate, *_chance_facts(analysis, assessment, decision))
    table = shipping_table(analysis, goal, decision)
    if is_met:
        answer = f"The goal is met: {stated.text}."
        return Result(answer, reason, tone, (assumption(analysis), *notices), facts, (chart, table))
    answer, explanation = _not_yet(analysis, assessment, decision, reason)
    facts += (*_wait_facts(analysis, decision), *_effort_facts(analysis, assessment))
    if len(facts) > _MOST_FACTS:
        facts = tuple(fact for fact in facts if fact is not rate)
    blocks = (chart, chance_chart(analysis, goal, further), table) if shows_growth(data) else (chart, table)
    return Result(answer, explanation.strip(), tone, notices, facts, blocks)


def _context(analysis: Analysis, is_hopeful: bool) -> tuple[Notice, ...]:
    """A change for the worse always matters. One for the better matters while the answer gives no hope."""
    changes = [each for each in change_notices(analysis) if each.tone == "warning" or not is_hopeful]
    furthest = plan_of(analysis).tested(max(deadlines(analysis).values(), default=0.0))
    passed = (
        [Notice("The ship date is not after the end of the data.", "neutral")] if time_to_ship(analysis) == 0 else []
    )
    return (
        *changes,
        *effort_notices(analysis),
        *plan_notices(analysis),
        *rough_estimates(analysis.data),
        *beyond_backtests(analysis.data, furthest),
        *passed,
    )


def _reach(analysis: Analysis) -> float:
    """How far ahead dates are given. A plan that stops testing for good reaches as far as its last change."""
    plan = plan_of(analysis)
    reach = plan.time(predictive_sample(analysis.data).reach)
    return reach if reach < math.inf else max(plan.starts[-1], analysis.data.end / 4)


def _span(analysis: Analysis, decision: GoalJudgement) -> float:
    """How far ahead the charts look."""
    waits = [time for time in (2 * decision.further, 1.2 * decision.needed) if time < math.inf]
    wanted = max([analysis.data.end / 4, *waits, *(1.1 * time for time in deadlines(analysis).values())])
    is_distant = math.isinf(decision.further) and shows_growth(analysis.data)
    return _reach(analysis) if is_distant else min(wanted, _reach(analysis))


def _not_yet(analysis: Analysis, assessment: Assessment, decision: GoalJudgement, reason: str) -> tuple[str, str]:
    data, shown, unplanned = analysis.data, decision.until_met, assessment.goal_at_median_effort
    advice = ""
    if decision.further <= shown < math.inf:
        advice = f"If failures come as forecast, about {wait_text(shown, data)} of testing would show that it is met."
    if decision.further == 0:
        return "Not yet: the goal is probably met, but not surely enough.", f"{reason} {advice}"
    if decision.further < math.inf:
        wait = f"{wait_text(decision.further, data)} of further testing{until(decision.further, data)}"
        return f"Not yet: about {wait}.", f"By then the odds are even. {reason} {advice}"
    if not shows_growth(data):
        return "Not yet, and no date can be given.", reason
    if unplanned and unplanned.further < math.inf:
        return "Not yet, and the planned testing stops before the goal is likely to be met.", reason
    beyond = "The forecast has not been checked further ahead than the test has run, so no date is given."
    return f"Not yet, and probably not within {wait_text(_reach(analysis), data)}.", f"{reason} {beyond}"


def _chance_facts(analysis: Analysis, assessment: Assessment, decision: GoalJudgement) -> list[Fact]:
    facts = [
        Fact(
            key="chance",
            label="Chance that it is met now",
            value=decision.chance,
            text=chance_text(decision.chance),
            note=f"{words.percent(analysis[CONFIDENCE])} is needed",
            help="The share of the forecast's futures in which the goal is already met.",
        )
    ]
    if left := time_to_ship(analysis):
        chance = assessment.goal_chance
        facts.append(
            Fact(
                key="chance_at_ship_date",
                label="Chance on the ship date",
                value=chance,
                text="Too far ahead" if math.isnan(chance) else chance_text(chance),
                note=f"in {wait_text(left, analysis.data)}",
                help="The share of the forecast's futures in which the goal is met on that day.",
            )
        )
    return facts


def _wait_facts(analysis: Analysis, decision: GoalJudgement) -> list[Fact]:
    data = analysis.data

    def fact(key: str, label: str, wait: float, odds: str, help: str) -> Fact:
        if wait == math.inf:
            text = "No date"
            note = f", not within {wait_text(_reach(analysis), data)}" if shows_growth(data) else ", no growth is shown"
        else:
            text, note = (wait_text(wait, data), until(wait, data)) if wait else ("None", " or better now")
        return Fact(key=key, label=label, value=wait, text=text, note=odds + note, help=help)

    even = "After this much, the goal is as likely to be met as not."
    sure = "The further testing after which the goal is that sure to be met, as it looks before any of it is done."
    return [
        fact("further", "Further testing", decision.further, "even odds", even),
        fact("needed", "To promise it today", decision.needed, f"{words.percent(analysis[CONFIDENCE])} sure", sure),
    ]


def _effort_facts(analysis: Analysis, assessment: Assessment) -> list[Fact]:
    """The steady effort that meets the goal by the ship date."""
    data, left, decision = analysis.data, time_to_ship(analysis), assessment.goal_at_median_effort
    if not (decision and left and effort_clock(data).name):
        return []
    working = EffortPlan().without(days_off_to_come(analysis)).tested(left)
    even, sure = (
        two_digits(median_effort(data) * wait / working, math.ceil) if working else math.inf
        for wait in (decision.further, decision.needed)
    )
    unit = PLANNED_EFFORT.unit_for(data)
    surely = f"; {words.number(sure)} to be {words.percent(analysis[CONFIDENCE])} sure" if sure < math.inf else ""
    return [
        Fact(
            key="effort_needed",
            label="Effort to meet it by the ship date",
            value=even,
            text=words.number(even) if even < math.inf else "Out of reach",
            note=f"{unit}, for even odds{surely}" if even < math.inf else "by any effort that can be foreseen",
            help="The steady effort from now on after which the goal is as likely to be met on the ship date as not.",
        )
    ]


VIEW = View(
    "decision",
    "query",
    "Decision",
    "Whether the release goal is met, and if not, how much more testing it takes.",
    build,
    settings=(GOAL, *(each for each in TARGETS.values() if each.when), CONFIDENCE, SHIP_DATE, *PLAN_SETTINGS),
    more=(BUDGET,),
    standard=True,
)
