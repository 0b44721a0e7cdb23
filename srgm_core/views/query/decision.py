"""The decision: is the goal met, and if not, after how much more testing?"""

import math
from dataclasses import replace

import numpy as np

from ... import words
from ...analysis import Analysis
from ...cache import cached
from ...data import FailureData
from ...forecasting.counts import forecast_from
from ...limits import MIN_FAILURES
from ...output import Axis, Chart, Column, Fact, Notice, Result, Rule, Series, Table, Tone
from ...output.style import ACCENT, GOOD
from ...release.decision import Decision, Goal, chances_after, decide, outlook_at_full_pace
from ...settings import OptionalNumber
from ..data.trend import later_growth
from ..parts.common import CONFIDENCE, MISSION, cautions, time_axis
from ..parts.goal import GOAL, INTENSITY, MTTF, RELIABILITY, REMAINING, StatedGoal, stated_goal
from ..view import View
from .forecast import beyond_backtests, futures_of

BUDGET = OptionalNumber(
    "budget",
    "Testing that we can afford",
    "A budget of further testing, to compare shipping after it with shipping now.",
    default=None,
    above=0,
    unit="{units}",
    empty="none",
)

_OUTCOMES: dict[str, tuple[str, Tone]] = {
    "met": ("Met", "good"),
    "not-yet": ("Not yet", "warning"),
    "cannot-tell": ("Can't tell", "neutral"),
}

# Beyond this many test lengths a wait is no plan, and a date for it would be false precision.
_FORESEEN = 20

_decide = cached(decide)


def build(analysis: Analysis) -> Result:
    data, goal, confidence = analysis.data, stated_goal(analysis), analysis[CONFIDENCE]
    decision = _decide(data, **goal.arguments, confidence=confidence)
    label, tone = _OUTCOMES[decision.outcome]
    if goal.is_stand_in and decision.outcome == "met":
        tone = "neutral"
    facts = [
        Fact(
            key="outcome",
            label="Stand-in goal" if goal.is_stand_in else "Goal",
            value=decision.outcome,
            text=label,
            note=goal.text,
            help="Whether the goal is met with the confidence asked for.",
        )
    ]
    notices = (
        [Notice(f"The goal, {goal.text}, is a stand-in taken from the data. Set your own.", "neutral")]
        if goal.is_stand_in
        else []
    )
    if decision.outcome == "cannot-tell":
        few = data.n_failures < MIN_FAILURES
        notices += (
            [Notice("Your engineers' expectations can stand in for data.", "neutral", "few-failures")]
            if few
            else [each for each in cautions(data) if each.view != "trend"]
        )
        notices += later_growth(analysis)
        blocks = () if few else (_shipping(analysis, goal, decision),)
        return Result(
            "Can't tell whether it is ready to ship.", decision.reason, tone, tuple(notices), tuple(facts), blocks
        )
    notices += [each for each in cautions(data) if each.view != "trend"]
    notices += beyond_backtests(data, decision.further) if decision.outcome == "not-yet" else ()
    answer, explanation = _sentences(data, goal, decision, confidence)
    blocks_shown = (_chart(analysis, goal, decision), _shipping(analysis, goal, decision))
    return Result(
        answer, explanation, tone, tuple(notices), (*facts, *_facts(data, decision, confidence)), blocks_shown
    )


def _sentences(data: FailureData, goal: StatedGoal, decision: Decision, confidence: float) -> tuple[str, str]:
    if decision.outcome == "met":
        if goal.is_stand_in:
            return "No goal is set yet.", f"A stand-in is met, but that is no reason to ship. {decision.reason}"
        return f"The goal is met: {goal.text}.", decision.reason
    sure = f"To be {words.percent(confidence)} sure"
    if not _is_foreseen(data, decision.needed):
        outlook = f"{sure} would take more testing than can be foreseen, because growth may stall."
    else:
        outlook = (
            f"{sure}, plan for {words.duration(_rounded(decision.needed), data.unit)}{_until(data, decision.needed)}."
        )
    if math.isinf(decision.further):
        return "Not yet, and the goal is out of reach at the present rate of growth.", decision.reason
    if decision.further == 0:
        return "Not yet: the goal is probably met, but not surely enough.", f"{decision.reason} {outlook}"
    more = words.duration(_rounded(decision.further), data.unit)
    return f"Not yet: about {more} of further testing{_until(data, decision.further)}.", f"{decision.reason} {outlook}"


def _rounded(time: float) -> float:
    """A forecast is not good to more digits."""
    return float(f"{time:.3g}")


def _is_foreseen(data: FailureData, further: float) -> bool:
    return further <= _FORESEEN * data.end


def _until(data: FailureData, further: float) -> str:
    moment = data.calendar.date(data.end + further) if data.calendar else np.datetime64("NaT")
    return "" if np.isnat(moment) or not _is_foreseen(data, further) else f", until {words.date(moment)}"


def _facts(data: FailureData, decision: Decision, confidence: float) -> list[Fact]:
    def shown(time: float) -> str:
        return words.number(_rounded(time)) if time < math.inf else "unbounded"

    units, sure = words.plural(data.unit), words.percent(confidence)
    facts = [
        Fact(
            key="chance",
            label="Chance that it is met now",
            value=decision.chance,
            text=words.percent(decision.chance, 2),
            note=f"{sure} is needed",
            help="The weight of the forecast's curves by which the goal is already met.",
        )
    ]
    if decision.outcome == "not-yet":
        beyond = "growth may stall" if math.isinf(decision.needed) else f"{units}; too far off to plan on"
        span = f"{units}; {sure} range {shown(decision.low)} to {shown(decision.high)}"
        facts += [
            Fact(
                key="further",
                label="Further testing, even odds",
                value=decision.further,
                text=shown(decision.further),
                note=span,
                help="The goal is as likely to be met before this as after.",
            ),
            Fact(
                key="needed",
                label=f"Further testing, to be {sure} sure",
                value=decision.needed,
                text=shown(decision.needed),
                note=units + _until(data, decision.needed) if _is_foreseen(data, decision.needed) else beyond,
                help="After this much, the goal is met with the confidence asked for.",
            ),
        ]
    return facts


def _chart(analysis: Analysis, goal: StatedGoal, decision: Decision) -> Chart:
    data, budget = analysis.data, analysis[BUDGET]
    surely = 1.2 * decision.needed if _is_foreseen(data, decision.needed) else 0
    reach = next((time for time in (surely, 3 * decision.further) if 0 < time < math.inf), data.end)
    further = np.linspace(0, max(reach, 1.1 * (budget or 0), data.end / 10), 60)
    rules = [Rule("y", 100 * analysis[CONFIDENCE], "Confidence asked for", GOOD)]
    start = data.end if data.calendar else 0
    rules += [Rule("x", start + budget, "Budget")] if budget else []
    x = time_axis(data) if data.calendar else Axis(f"Further testing ({words.plural(data.unit)})")
    chances = 100 * chances_after(data, Goal.of(**goal.arguments), further)
    series = Series("Chance that the goal is met", start + further, chances, ACCENT, legend=False)
    caption = "The goal counts as met once the curve reaches the dashed line."
    return Chart(
        "chance",
        "Chance that the goal is met",
        x,
        Axis("Chance (%)", range=(0, 102)),
        (series,),
        rules=tuple(rules),
        caption=caption,
    )


def _shipping(analysis: Analysis, goal: StatedGoal, decision: Decision) -> Table:
    data, level, mission = analysis.data, analysis[CONFIDENCE], analysis[MISSION]
    plans = {
        "Now": 0.0,
        "After the budget": analysis[BUDGET],
        "When likely met": decision.further,
        "When surely met": decision.needed if _is_foreseen(data, decision.needed) else None,
    }
    waits = {name: wait for name, wait in plans.items() if name == "Now" or (wait and wait < math.inf)}
    times = [wait or 0.0 for wait in waits.values()]
    futures = outlook_at_full_pace(data)
    found = [forecast_from(futures_of(data), wait, level) for wait in times]
    field = [futures.failures(mission, wait) for wait in times]
    ends = ((1 - level) / 2, (1 + level) / 2)
    columns = [
        Column(key="plan", title="Ship", values=list(waits)),
        Column(
            key="further",
            title="Further testing",
            values=[_rounded(time) for time in times],
            unit=words.plural(data.unit),
        ),
        Column(
            key="found",
            title="Failures found first",
            values=[each.median for each in found],
            help="The failures that the further testing will bring.",
            ranges=[(each.low, each.high) for each in found],
        ),
        Column(
            key="per_mission",
            title="Failures per mission after",
            values=[futures.quantile(each, 0.5) for each in field],
            digits=3,
            help=f"The failures expected in the first {words.duration(mission, data.unit)} of use.",
            ranges=[(futures.quantile(each, ends[0]), futures.quantile(each, ends[1])) for each in field],
        ),
    ]
    chance = Column(key="chance", title="Chance of the goal", values=[], percent=True, digits=2)
    if decision.outcome != "cannot-tell":
        columns.append(replace(chance, values=chances_after(data, Goal.of(**goal.arguments), np.array(times))))
    return Table(
        "shipping", "What shipping would mean", tuple(columns), f"Medians, with their {words.percent(level)} ranges."
    )


VIEW = View(
    "decision",
    "query",
    "Decision",
    "Whether the release goal is met, and if not, how much more testing it takes.",
    build,
    settings=(GOAL, MTTF, INTENSITY, REMAINING, RELIABILITY, MISSION, CONFIDENCE, BUDGET),
    standard=True,
)
