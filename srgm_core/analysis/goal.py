"""The settings that state a release goal, and the decision on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import are_rare, rate_period, usual_period
from srgm_core.data.tracker import row_noun
from srgm_core.release.goal import Goal

from .analysis import Analysis
from .look_ahead import SpanAhead
from .settings import REVISED, Choice, Number, Setting


def _default_span(data: FailureData) -> float:
    """SFRAT's default mission: the last time between failures that is not zero. For counts, the last interval.

    Dated reports come in batches, minutes apart, so there it is one unit of time. So it is without any failure.
    """
    if data.kind == "times" and (data.calendar or not data.n_failures):
        return 1.0
    gaps = data.gaps
    return words.rounded(gaps[gaps > 0][-1], 10)


MISSION = Number(
    "mission",
    "Mission length",
    "How long the software must run without a failure. Reliability is the chance that it does.",
    default=_default_span,
    above=0,
    unit="{units}",
)
FURTHER_TIME = SpanAhead(
    "further-time",
    "Further time",
    "How much more testing or use the single models look ahead.",
    default=_default_span,
    above=0,
    unit="{units}",
)
CONFIDENCE = Number(
    "confidence",
    "Confidence",
    "How sure a verdict must be, and how much of the uncertainty a range covers.",
    default=0.9,
    least=0.5,
    most=0.999,
    percent=True,
)


class _GoalKind(Choice):
    def revised_in(self, settings: Mapping[str, object]) -> str | None:
        """Choose the default kind of goal.

        Earlier analyses and scripts mean a reliability. In new ones, a typed target keeps its kind.
        """
        if settings.get(REVISED) is not True:
            return RELIABILITY.name
        return next((each.name for each in (FAILURE_RATE, MTTF) if settings.get(each.name) not in (None, "")), None)


class _Rate(Number):
    def unit_for(self, data: FailureData) -> str:
        return usual_period(data)[0]


GOAL = _GoalKind(
    "goal",
    "Release goal",
    "What the software must achieve before it ships.",
    default=lambda data: "mttf" if are_rare(data) else "failure-rate",
    options={
        "failure-rate": "Failure rate",
        "mttf": "Mean time to failure",
        "reliability": "Reliability for a mission",
        "intensity": "Failure intensity",
        "remaining": "Faults remaining",
    },
)
RELIABILITY = Number(
    "reliability",
    "Target reliability",
    "The required chance that a whole mission runs without a failure.",
    default=0.9,
    above=0,
    below=1,
    percent=True,
)


def _stand_in_mttf(data: FailureData) -> float:
    return words.rounded(5 * data.end / max(data.n_failures, 1), 1)


FAILURE_RATE = _Rate(
    "failure-rate",
    "Highest failure rate",
    "The highest rate that you accept: per week if the data counts days or weeks, and otherwise per unit of time.",
    default=lambda data: words.rounded(usual_period(data)[1] / _stand_in_mttf(data), 1),
    above=0,
    when=(GOAL.name, ("failure-rate",)),
    empty="no goal",
)
MTTF = Number(
    "mttf",
    "Target MTTF",
    "The mean time to failure that the software must reach.",
    default=_stand_in_mttf,
    above=0,
    unit="{units}",
    when=(GOAL.name, ("mttf",)),
    empty="no goal",
)
INTENSITY = Number(
    "intensity",
    "Target failure intensity",
    "The highest failure rate that the software may have.",
    default=lambda data: words.rounded(1 / _stand_in_mttf(data), 2),
    above=0,
    unit="per {unit}",
    when=(GOAL.name, ("intensity",)),
    empty="no goal",
)
REMAINING = Number(
    "remaining",
    "Most faults remaining",
    "How many undetected faults may remain at release.",
    default=lambda data: float(max(1, round(data.n_failures / 20))),
    above=0,
    when=(GOAL.name, ("remaining",)),
    empty="no goal",
)
TARGETS = {setting.name: setting for setting in (RELIABILITY, MTTF, INTENSITY, REMAINING, FAILURE_RATE)}
GOAL_SETTINGS: tuple[Setting[Any], ...] = (GOAL, *TARGETS.values())


@dataclass(frozen=True)
class StatedGoal:
    """A goal as the settings state it.

    `arguments` are those of `decide`. A goal is a stand-in until the user gives the setting `scale`.
    """

    text: str
    arguments: dict[str, float]
    scale: Number
    is_stand_in: bool

    @property
    def goal(self) -> Goal:
        return Goal.of(**self.arguments)


def stated_goal(analysis: Analysis) -> StatedGoal:
    kind, unit = analysis[GOAL], analysis.data.unit
    target = analysis[TARGETS[kind]]
    if kind == "reliability":
        text = f"{words.percent(target)} reliability for {words.duration(analysis[MISSION], unit)}"
        return StatedGoal(text, {kind: target, "mission": analysis[MISSION]}, MISSION, not analysis.is_set(MISSION))
    if kind == FAILURE_RATE.name:
        period, length = usual_period(analysis.data)
        text = f"at most {words.count(target, row_noun(analysis.data))} {period}"
        shown, shorter = rate_period(analysis.data)
        if shorter < length:
            text += f" ({words.number(target * shorter / length, 2)} {shown})"
        return StatedGoal(text, {"intensity": target / length}, FAILURE_RATE, not analysis.is_set(FAILURE_RATE))
    texts = {
        "mttf": f"an MTTF of {words.duration(target, unit)}",
        "intensity": f"at most {words.count(target, 'failure')} per {words.singular(unit)}",
        "remaining": f"at most {words.count(target, 'fault')} left",
    }
    return StatedGoal(texts[kind], {kind: target}, TARGETS[kind], not analysis.is_set(TARGETS[kind]))


def users_goal(analysis: Analysis) -> StatedGoal | None:
    """The user's goal, or None until it is complete."""
    goal = stated_goal(analysis)
    return None if goal.is_stand_in else goal
