"""The plans that need no data, as the page, the command and their reports offer them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.settings import Setting
from srgm_core.common import words
from srgm_core.output import Result

from .models.duane import plan as growth
from .query import demonstration_plan as demonstration
from .shared.without_data import Settings, unit_of, value_of


@dataclass(frozen=True)
class PlanKind:
    """One kind of plan. Of all its `settings`, those `in_use` have an effect, given the values of the others.

    On the page it lives in the `view` of that name, and `starts_with` some settings.
    """

    title: str
    about: str
    build: Callable[[Settings], Result]
    settings: tuple[Setting[Any], ...]
    in_use: Callable[[Settings], tuple[Setting[Any], ...]]
    assumptions: tuple[str, ...]
    view: str
    starts_with: Settings = field(default_factory=dict)

    def stated(self, settings: Settings) -> tuple[tuple[str, str], ...]:
        """Pair the label of each setting in use with its value in words."""
        values = ((each, value_of(each, settings)) for each in self.in_use(settings))
        unit = unit_of(settings)
        return tuple(
            (each.label, words.duration(value, unit) if each.unit else each.describe(value))
            for each, value in values
            if value not in (None, "")
        )


_BY_TIME = (demonstration.OBJECTIVE, demonstration.DESIGN)
_BY_RUNS = (demonstration.RUN_CHANCE, demonstration.DESIGN_RUN_CHANCE)
_GROWTH = (*growth.NEEDED, growth.REQUIRED, growth.PHASE_ENDS)


def _demonstration_settings(settings: Settings) -> tuple[Setting[Any], ...]:
    objective, design = _BY_RUNS if value_of(demonstration.KIND, settings) == "runs" else _BY_TIME
    risk = (demonstration.PRODUCER_RISK,) if value_of(design, settings) else ()
    return objective, design, demonstration.ALLOWED, CONFIDENCE, *risk


PLANS = {
    "demonstration": PlanKind(
        "Demonstration test",
        "How long to test, and how many failures to allow, to show that the software is reliable enough.",
        demonstration.plan_result,
        (*_BY_TIME, *_BY_RUNS, demonstration.ALLOWED, CONFIDENCE, demonstration.PRODUCER_RISK),
        _demonstration_settings,
        (
            "The test stands for use: it has the same kinds of load, in the same shares.",
            "Failures are independent of each other, and their rate stays the same during the test.",
            "Every failure counts, also one from a fault that is already known.",
        ),
        "demonstration",
        {demonstration.KIND.name: "fixed"},
    ),
    "growth": PlanKind(
        "Growth programme",
        "How the MTBF should grow while faults are found and fixed, with a target for each phase.",
        growth.plan_result,
        _GROWTH,
        lambda _: _GROWTH,
        (
            "The MTBF stays the same in the first phase. After that, it grows as a power of the test time.",
            "Faults are fixed as the test goes on, and the growth rate stays the same.",
            "The curve is a target, and not a forecast. It rests on the settings alone.",
        ),
        "duane",
    ),
}


def plan_in(view: str) -> str | None:
    """The kind of plan that lives in the view of this name, if any does."""
    return next((kind for kind, plan in PLANS.items() if plan.view == view), None)
