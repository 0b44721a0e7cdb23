"""The settings that state a release goal."""

from dataclasses import dataclass
from typing import Any

from ... import words
from ...analysis import Analysis
from ...cache import cached
from ...data import FailureData
from ...limits import MIN_FAILURES
from ...release import Decision, Standing, decide, standing
from ...release.decision import Goal
from ...settings import Choice, Moment, Number, Setting
from .common import CONFIDENCE, MISSION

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
SHIP_DATE = Moment(
    "ship-date",
    "Ship date",
    "When you hope to ship: a date, or a test time counted from the start of testing.",
    default=None,
    empty="none",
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

    @property
    def goal(self) -> Goal:
        return Goal.of(**self.arguments)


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


def users_goal(analysis: Analysis) -> StatedGoal | None:
    """None until the user has set a complete goal."""
    goal = stated_goal(analysis)
    return None if goal.is_stand_in else goal


def decision_of(analysis: Analysis) -> Decision | None:
    """The decision on the user's goal, if there is one."""
    goal = users_goal(analysis)
    return _decide(analysis.data, **goal.arguments, confidence=analysis[CONFIDENCE]) if goal else None


def standing_of(analysis: Analysis) -> Standing | None:
    """The failure rate now, as the decision gives it, if there are enough failures for that."""
    return _standing(analysis.data, analysis[CONFIDENCE]) if analysis.data.n_failures >= MIN_FAILURES else None


def time_to_ship(analysis: Analysis) -> float | None:
    """From the end of testing to the ship date, if one is set."""
    if (moment := analysis[SHIP_DATE]) is None:
        return None
    left = SHIP_DATE.time_in(analysis.data, moment) - analysis.data.end
    if left <= 0:
        raise SHIP_DATE.error("must come after the end of the data")
    return left


def rate_text(rate: float, data: FailureData, digits: int = 2) -> str:
    """A failure rate in the user's terms."""
    return f"{words.count(float(f'{rate:.{digits}g}'), 'failure')} per {words.singular(data.unit)}"


_decide, _standing = cached(decide), cached(standing)
