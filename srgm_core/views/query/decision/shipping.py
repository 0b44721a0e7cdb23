"""What shipping would mean at different times, and the chance of the goal over time."""

import math

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE, FAILURE_RATE, GOAL, MISSION, time_to_ship
from srgm_core.analysis.plan import plan_of
from srgm_core.analysis.settings import OptionalNumber
from srgm_core.common import words
from srgm_core.data.periods import usual_period
from srgm_core.output import Axis, Chart, Column, ReferenceLine, Series, Table
from srgm_core.output.style import ACCENT, GOOD
from srgm_core.release.decision import GoalJudgement
from srgm_core.release.goal import Goal
from srgm_core.release.wording import chance_text
from srgm_core.stats.forecast.counts import forecast_from
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.common import time_axis
from srgm_core.views.shared.rates import two_digits

BUDGET = OptionalNumber(
    "budget",
    "Testing that we can afford",
    "A budget of further testing, to compare shipping after it with shipping now.",
    default=None,
    above=0,
    unit="{units}",
    empty="none",
)


def deadlines(analysis: Analysis) -> dict[str, float]:
    """The further times that the user asks about."""
    given = {"After the budget": analysis[BUDGET], "On the ship date": time_to_ship(analysis)}
    return {name: time for name, time in given.items() if time}


def chance_chart(analysis: Analysis, goal: Goal, further: float) -> Chart:
    data, plan, paths = analysis.data, plan_of(analysis), predictive_sample(analysis.data)
    start, times = data.end if data.calendar else 0, further * np.linspace(0, 1, 50) ** 1.5
    rules = [ReferenceLine("y", 100 * analysis[CONFIDENCE], "Confidence asked for", GOOD)]
    marks = {"Budget": analysis[BUDGET], "Ship date": time_to_ship(analysis)}
    rules += [ReferenceLine("x", start + time, name) for name, time in marks.items() if time and time <= further]
    chances = np.array([100 * goal.chance(paths, plan.tested(time)) for time in times])
    return Chart(
        "chance",
        "Chance that the goal is met",
        time_axis(data) if data.calendar else Axis(f"Further testing ({words.plural(data.unit)})"),
        Axis("Chance (%)", range=(0, 102)),
        (Series("Chance that the goal is met", start + times, chances, ACCENT, legend=False),),
        rules=tuple(rules),
        caption="As it looks today. The further ahead, the less is known, so the chance can level off or fall.",
    )


def shipping_table(analysis: Analysis, goal: Goal | None, decision: GoalJudgement | None) -> Table:
    data, level, paths = analysis.data, analysis[CONFIDENCE], predictive_sample(analysis.data)
    waits = {"When likely met": decision.further, "When surely met": decision.needed} if decision else {}
    times = {"Now": 0.0} | deadlines(analysis) | {name: wait for name, wait in waits.items() if 0 < wait < math.inf}
    times = dict(sorted(times.items(), key=lambda pair: pair[1]))
    tested = list(map(plan_of(analysis).tested, times.values()))
    span = usual_period(data)[1] if analysis[GOAL] == FAILURE_RATE.name else analysis[MISSION]
    found = [forecast_from(paths, time, level) for time in tested]
    shares = (0.5, (1 - level) / 2, (1 + level) / 2)
    in_use = [paths.quantiles(paths.failures(span, time), shares).tolist() for time in tested]
    columns = [
        Column(key="plan", title="Ship", values=list(times)),
        Column(
            key="further",
            title="Further testing",
            values=[two_digits(time) if name in waits else time for name, time in times.items()],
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
            title=f"Failures in the next {words.duration(span, data.unit).removeprefix('1 ')}",
            values=[median for median, _, _ in in_use],
            digits=2,
            help="The failures to expect just after shipping, if use is as hard as testing.",
            ranges=[(low, high) for _, low, high in in_use],
        ),
    ]
    if goal:
        chances = [goal.chance(paths, time) for time in tested]
        rounded = np.clip(chances, 0.001, 0.999)
        columns.append(
            Column(key="chance", title="Chance of the goal", values=rounded, percent=True, spelled=chance_text)
        )
    caption = f"Medians, with their {words.percent(level)} ranges."
    return Table("shipping", "What shipping would mean", tuple(columns), caption)
