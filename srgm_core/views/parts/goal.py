"""The settings that state a release goal."""

from dataclasses import dataclass
from typing import Any

from ... import words
from ...analysis import Analysis
from ...data import FailureData
from ...settings import Choice, Number, Setting
from .common import MISSION

GOAL = Choice(
    "goal",
    "Release goal",
    "What the software must achieve before it ships.",
    default="reliability",
    options={
        "reliability": "Reliability for a mission",
        "mttf": "Mean time to failure",
        "intensity": "Failure intensity",
        "remaining": "Faults remaining",
    },
)
RELIABILITY = Number(
    "reliability",
    "Target reliability",
    "The chance of running a whole mission without a failure that the software must reach.",
    default=0.9,
    above=0,
    below=1,
    percent=True,
)


def _stand_in_mttf(data: FailureData) -> float:
    return float(f"{5 * data.end / data.n_failures:.1g}")


MTTF = Number(
    "mttf",
    "Target MTTF",
    "The least mean time to failure that the software must reach.",
    default=_stand_in_mttf,
    above=0,
    unit="{units}",
    when=(GOAL.name, ("mttf",)),
)
INTENSITY = Number(
    "intensity",
    "Target failure intensity",
    "The highest failure rate that the software may have.",
    default=lambda data: float(f"{1 / _stand_in_mttf(data):.2g}"),
    above=0,
    unit="per {unit}",
    when=(GOAL.name, ("intensity",)),
)
REMAINING = Number(
    "remaining",
    "Most faults remaining",
    "How many faults may be left unfound at release.",
    default=lambda data: float(max(1, round(data.n_failures / 20))),
    above=0,
    when=(GOAL.name, ("remaining",)),
)
TARGETS = {setting.name: setting for setting in (RELIABILITY, MTTF, INTENSITY, REMAINING)}
GOAL_SETTINGS: tuple[Setting[Any], ...] = (GOAL, *TARGETS.values())


@dataclass(frozen=True)
class StatedGoal:
    """`arguments` are those of `decide`. A goal is a stand-in until the user gives the setting `scale`."""

    text: str
    arguments: dict[str, float]
    scale: Number
    is_stand_in: bool


def stated_goal(analysis: Analysis) -> StatedGoal:
    kind, unit = analysis[GOAL], analysis.data.unit
    target = analysis[TARGETS[kind]]
    if kind == "reliability":
        text = f"{words.percent(target)} reliability for {words.duration(analysis[MISSION], unit)}"
        return StatedGoal(text, {kind: target, "mission": analysis[MISSION]}, MISSION, not analysis.is_set(MISSION))
    texts = {
        "mttf": f"an MTTF of {words.duration(target, unit)}",
        "intensity": f"at most {words.count(target, 'failure')} per {words.singular(unit)}",
        "remaining": f"at most {words.count(target, 'fault')} left",
    }
    return StatedGoal(texts[kind], {kind: target}, TARGETS[kind], not analysis.is_set(TARGETS[kind]))
