"""Figures that programs read from the JSON, and that no person is shown.

Under "decision" they are the goal's own, or a stand-in's where none is set. Under "criteria" they are the checklist's.
"""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import SYSTEMS, Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.analysis.criteria import CRITERIA, NONE_YET, has_criteria
from srgm_core.analysis.goal import GOAL, TARGETS, stated_goal
from srgm_core.analysis.plan import FIX_PACE, plan_of
from srgm_core.output import Column, Fact, Result, StandIn, Table
from srgm_core.output.table import Cell
from srgm_core.release.decision import Waits, too_little
from srgm_core.release.outcome import Outcome
from srgm_core.release.standing import standing
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.common import defaults_in_use
from srgm_core.views.view import View

from .facts import effort_facts
from .shipping import consequences, shipping_times
from .verdict import verdict_result


def goal_figures(analysis: Analysis) -> StandIn:
    goal, settings = stated_goal(analysis), {**analysis.settings, CRITERIA.name: None}
    assumed = defaults_in_use(analysis, GOAL, TARGETS[analysis[GOAL]], goal.scale) if goal.is_stand_in else {}
    if assumed:
        settings |= {**assumed, SYSTEMS.name: "prototypes"}
    return StandIn(assumed, lambda: _of_goal(replace(analysis, settings=settings), has_criteria(analysis)))


def _of_goal(analysis: Analysis, has_checklist: bool) -> Result:
    assessment = assessment_of(analysis)
    found, wanted = assessment.goal, assessment.requirements
    waits = Waits(*map(wanted.plan.time, assessment.waits))
    figures: dict[str, Cell] = {"outcome": found.outcome}
    has_forecast = not (assessment.scope.veto or too_little(analysis.data))
    if has_forecast:
        now = standing(analysis.data, wanted.confidence)
        figures |= {"intensity": now.intensity, "shown": now.shown}
    if found.outcome != Outcome.CANNOT_TELL:
        figures |= {"chance": found.chance, "further": waits.further, "needed": waits.needed}
        figures |= {"chance_at_ship_date": assessment.chance} if wanted.to_ship and not has_checklist else {}
        figures |= {fact.key: fact.value for fact in effort_facts(analysis, assessment)}
    facts = tuple(Fact(key=key, label=key, value=value, text="") for key, value in figures.items())
    return Result("", facts=facts, blocks=(_shipping(analysis, waits),) if has_forecast else ())


def _shipping(analysis: Analysis, waits: Waits) -> Table:
    """The table by the hidden rate: its waits and its chances are those of the rate itself being within the goal."""
    times = shipping_times(analysis, {"When likely met": waits.further, "When surely met": waits.needed})
    table, goal, paths = consequences(analysis, times), stated_goal(analysis).goal, predictive_sample(analysis.data)
    chances = np.clip([goal.chance(paths, plan_of(analysis).tested(time)) for time in times.values()], 0.001, 0.999)
    return replace(table, columns=(*table.columns, Column(key="chance", title="Chance", values=chances)))


def _of_criteria(analysis: Analysis) -> Result:
    if not has_criteria(analysis):
        return Result("What must hold before this release ships?", "No criterion is set.", asks=True)
    result = verdict_result(analysis, assessment_of(analysis))
    facts = (replace(each, key="chance") if each.key == "chance_at_ship_date" else each for each in result.facts)
    return replace(result, facts=tuple(facts))


CRITERIA_VIEW = View(
    "criteria",
    "query",
    "Criteria",
    "Whether every release criterion is met, and which one holds the release back.",
    _of_criteria,
    merged_into="decision",
    reported=True,
    suits=lambda analysis: has_criteria(analysis) or analysis.is_set(FIX_PACE) or analysis.is_set(NONE_YET),
)
