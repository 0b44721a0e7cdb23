"""Judges one release criterion: a limit on the reports that are open, or on the rate of new ones."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.common.cache import cached
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData, Part, label_of, members, only
from srgm_core.stats.backlog.flow import closings
from srgm_core.stats.backlog.model import BacklogModel, WorkPlan, backlog_model
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample

from .decision import GoalJudgement, judge_goal, shows_growth, too_little
from .goal import Goal
from .outcome import Outcome, Reason
from .requirements import Criterion
from .spelling import Absent
from .standing import Standing, standing_in

# Chosen: shares of the time that can be foreseen, close together where chances change fastest.
_STEPS = np.linspace(0, 1, 9) ** 2.5
PartKey = tuple[tuple[str, tuple[str, ...]], ...]


@dataclass(frozen=True)
class Horizon:
    """The time to come: how much of it to look at, how much is left until the ship date, and the testing planned."""

    reach: float
    to_ship: float | None
    plan: EffortPlan


@dataclass(frozen=True, eq=False)
class Odds:
    """The chance that a criterion holds after each `further` time, and `at_ship`."""

    further: Array
    chances: Array
    at_ship: float

    @classmethod
    def of(cls, chance: Callable[[float], float], horizon: Horizon) -> "Odds":
        reach, to_ship = horizon.reach, horizon.to_ship
        ship = [to_ship] if to_ship else []
        found = {time: chance(time) for time in {*(reach * _STEPS).tolist(), *ship}}
        further = sorted(time for time in found if time <= reach)
        at_ship = found[to_ship] if to_ship else math.nan
        return cls(np.array(further), np.array([found[time] for time in further]), at_ship)

    @property
    def even(self) -> float:
        """The first further time at which the chance is a half, or infinity. It may fall again later."""
        reached = np.flatnonzero(self.chances >= 0.5)
        if not len(reached):
            return math.inf
        around = slice(max(reached[0] - 1, 0), reached[0] + 1)
        return float(np.interp(0.5, self.chances[around], self.further[around]))


@dataclass(frozen=True)
class Finding:
    """How one line of the checklist stands: a `criterion`, or without one the goal.

    `now` is the reports open, or the failure rate, and `ids` names the open ones. `wait` is the further time until the
    odds are even. `absent` holds the criterion's values that no report has, and `unlabelled` counts by label the open
    reports that lack it. A rate that rests on a forecast of its own has the data and the goal in `judged`.
    """

    outcome: Outcome
    reason: Reason
    now: int | Standing | None = None
    odds: Odds | None = None
    wait: float = math.nan
    until_met: float = math.nan
    criterion: Criterion | None = None
    ids: tuple[str, ...] = ()
    absent: tuple[Absent, ...] = ()
    unlabelled: dict[str, int] = field(default_factory=dict)
    judged: tuple[FailureData, Goal] | None = None

    @property
    def chance(self) -> float:
        """The chance on the ship date, rounded down to 1% and never certain: no backtest could bear out more."""
        return float(np.clip(np.floor(100 * self.odds.at_ship + 1e-9) / 100, 0.01, 0.99)) if self.odds else math.nan


@cached
def judge_rate(data: FailureData, part: PartKey, most: float, confidence: float, horizon: Horizon) -> Finding:
    """Judge a limit on a part's failures per unit of time. A rare part is met only where its upper bound is."""
    if reason := too_little(data):
        return Finding(Outcome.CANNOT_TELL, reason)
    inside, goal = members(data, dict(part)), Goal.of(intensity=most)
    if inside.sum() >= MIN_FAILURES:
        own = only(data, inside) if part else data
        return goal_finding(own, goal, judge_goal(own, goal, confidence), confidence, horizon)
    paths = _paths_of(data, inside)
    now, odds = standing_in(paths, confidence), _goal_odds(paths, goal, horizon)
    wait = odds.even if shows_growth(data) or odds.even == 0 else math.inf
    if now.shown <= most:
        return Finding(Outcome.MET, Reason.FORECAST, now, odds, wait, 0.0)
    return Finding(Outcome.NOT_YET, Reason.FORECAST, now, odds, wait, wait or math.inf)


def goal_finding(data: FailureData, goal: Goal, found: GoalJudgement, confidence: float, horizon: Horizon) -> Finding:
    """Make a line of the checklist from a goal's judgement at the median effort."""
    paths, planned = predictive_sample(data), found.under(horizon.plan)
    now = None if too_little(data) else standing_in(paths, confidence)
    if found.outcome == Outcome.CANNOT_TELL:
        return Finding(found.outcome, found.reason, now)
    odds = _goal_odds(paths, goal, horizon)
    return Finding(found.outcome, found.reason, now, odds, planned.further, planned.until_met, judged=(data, goal))


@cached
def judge_open(
    history: FailureData, data: FailureData, part: PartKey, most: float, pace: float | None, horizon: Horizon
) -> Finding:
    """Judge a limit on a part's open reports: by counting now, and by the backlog's forecast later."""
    inside, arrivals = members(history, dict(part)), _paths_of(data, members(data, dict(part)))
    model = _backlog_of(history, inside, arrivals, WorkPlan(horizon.plan, pace))
    now, odds = len(model.ages), Odds.of(lambda further: float((model.open_after(further) <= most).mean()), horizon)
    outcome = Outcome.MET if now <= most else Outcome.NOT_YET
    found = Finding(outcome, Reason.COUNT, now, odds, odds.even, odds.even)
    if not history.reports or (closed := closings(history)) is None:
        return found
    is_open, ids = closed > history.end, history.reports.ids
    named = () if ids is None else tuple(ids[is_open & inside])
    return replace(found, ids=named, unlabelled=_unlabelled(history, is_open, dict(part)))


def _unlabelled(data: FailureData, is_open: Mask, part: Part) -> dict[str, int]:
    """Count the open reports that lack each label. One that nobody has triaged may be a blocker."""
    labels = {name: label_of(data, name) for name in part}
    counts = {name: int((~label.has(label.tally) & is_open).sum()) for name, label in labels.items()}
    return {name: count for name, count in counts.items() if count}


def _paths_of(data: FailureData, inside: Mask) -> PredictiveSample:
    """Forecast a part. One with too few failures for a forecast of its own takes its share of the whole's.

    The share is that of the whole test, or if it is higher, that since any of its failures but the last.
    """
    if inside.all():
        return predictive_sample(data)
    places = np.flatnonzero(inside).tolist()
    if len(places) >= MIN_FAILURES:
        return predictive_sample(only(data, inside))
    since = [(len(places) - order - 1, data.n_failures - place - 1) for order, place in enumerate(places[:-1])]
    failures, among = max([(len(places), data.n_failures), *since], key=lambda pair: pair[0] / pair[1])
    return predictive_sample(data).part(failures, of=among)


def _goal_odds(paths: PredictiveSample, goal: Goal, horizon: Horizon) -> Odds:
    return Odds.of(lambda further: goal.chance(paths, horizon.plan.tested(further)), horizon)


def _backlog_of(data: FailureData, inside: Mask, arrivals: PredictiveSample, work: WorkPlan) -> BacklogModel:
    """Model a part's backlog. One with too few reports to show its own times to fix takes those of the whole."""
    if inside.all():
        return backlog_model(data, arrivals, work)
    if inside.sum() >= MIN_FAILURES:
        return backlog_model(only(data, inside), arrivals, work)
    ages = backlog_model(only(data, inside), arrivals, work).ages if inside.any() else np.empty(0)
    return replace(backlog_model(data, arrivals, work), ages=ages)
