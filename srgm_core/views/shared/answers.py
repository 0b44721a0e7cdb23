"""The questions that every single model is asked, for the views that list their answers."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import FURTHER_TIME, MISSION, RELIABILITY, users_goal
from srgm_core.analysis.settings import Setting
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Column
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.batch import Fits
from srgm_core.stats.fitting.result import curves_of
from srgm_core.stats.inference.intervals import Intervals, Range, band, wait_range

SFRAT_QUERIES: tuple[Setting[Any], ...] = (RELIABILITY, MISSION, FURTHER_TIME)

_WAIT_WORDS: dict[str, Any] = {"infinite": "never", "zero": "already met"}


@dataclass(frozen=True)
class ModelQuery:
    """One question for every model.

    `column` is still empty. The answer `rests_on` a setting that has only SFRAT's default until it is set. `row_name`
    replaces the column's heading where the question is a row, which programs find by that name.
    """

    ask: Callable[..., Array]
    arguments: tuple[float | None, ...]
    column: Column
    rests_on: Setting[Any] | None = None
    row_name: str = ""

    def estimate(self, fit: Fit) -> float:
        return float(self.ask(curves_of(fit), *self.arguments)[0])

    def ends(self, likely: Intervals) -> Range:
        if self.column.infinite == _WAIT_WORDS["infinite"]:
            return _wait_range(likely, self.ask, self.arguments)
        low, high = band(likely, lambda fits: self.ask(fits, *self.arguments))
        return float(low), float(high)


@cached
def _wait_range(likely: Intervals, ask: Callable[..., Array], arguments: tuple[float | None, ...]) -> Range:
    """Search for a wait on every curve of the confidence region."""
    return wait_range(likely, lambda fits: ask(fits, *arguments))


def questions(analysis: Analysis) -> list[ModelQuery]:
    target, mission, further = analysis[RELIABILITY], analysis[MISSION], analysis[FURTHER_TIME]
    unit, units = analysis.data.unit, words.plural(analysis.data.unit)
    testing = Column(
        key="time_to_reliability",
        title=f"Testing to reach {words.percent(target)}",
        values=(),
        unit=units,
        help="The further test time until a mission succeeds with the target reliability.",
        # On SFRAT's default mission, which nobody chose, no wait is no verdict.
        **(_WAIT_WORDS if analysis.is_set(MISSION) else _WAIT_WORDS | {"zero": ""}),
    )
    chance = f"The chance of {words.duration(mission, unit)} without a failure, at the end of testing."
    coming = f"The mean number of {row_nouns(analysis.data)} to expect in the next {words.duration(further, unit)}."
    left = "The faults not yet found. With some models or data, their number has no upper bound."
    wait = "The mean time to failure at the end of testing."
    return [
        ModelQuery(Fits.time_to_reliability, (target, mission), testing, MISSION),
        ModelQuery(
            Fits.reliability,
            (mission,),
            Column(key="reliability", title="Reliability now", values=(), help=chance, percent=True),
            MISSION,
        ),
        ModelQuery(
            Fits.expected_failures,
            (further,),
            Column(
                key="expected_failures",
                title=f"{row_nouns(analysis.data).capitalize()} in the further time",
                values=(),
                help=coming,
            ),
            FURTHER_TIME,
            "Failures in the further time",
        ),
        ModelQuery(
            lambda of: of.remaining, (), Column(key="remaining", title="Faults remaining", values=(), help=left)
        ),
        ModelQuery(lambda of: of.mttf, (), Column(key="mttf", title="MTTF now", values=(), unit=units, help=wait)),
    ]


def goal_question(analysis: Analysis) -> list[ModelQuery]:
    """The testing until the user's goal is met, if there is a goal and SFRAT's third query doesn't already ask it."""
    if not (stated := users_goal(analysis)) or 0 < (stated.goal.span or 0) < math.inf:
        return []
    goal = stated.goal
    column = Column(
        key="time_to_goal",
        title="Testing to reach the goal",
        values=(),
        unit=words.plural(analysis.data.unit),
        help=f"The further test time until the model's best estimate is {stated.text}.",
        **_WAIT_WORDS,
    )
    return [ModelQuery(Fits.time_to_goal, (goal.most, goal.span), column)]


def spans(analysis: Analysis) -> str:
    """The mission and the further time that the answers are for."""
    unit = analysis.data.unit
    mission, further = (words.duration(analysis[each], unit) for each in (MISSION, FURTHER_TIME))
    return f"Reliability is for a mission of {mission}. The further time is {further}."


def spans_hint(analysis: Analysis) -> str:
    """Tell the user which of the two spans are still defaults."""
    unset = [f"“{each.label}”" for each in (MISSION, FURTHER_TIME) if not analysis.is_set(each)]
    return f"Set {words.listed(unset)} to ask about your own case." if unset else ""
