"""Release criteria: limits on the reports that are open and on the rate of new ones, each among some of the reports."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData, label_of, only
from srgm_core.stats.backlog.model import BacklogModel, WorkPlan, backlog_model
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample

from .decision import Decision, decide, shows_growth, too_little
from .goal import Goal
from .standing import Standing, standing_in

Outcome = Literal["met", "not-yet", "cannot-tell"]
Part = Mapping[str, Sequence[str]]

# Shares of the time that can be foreseen, close together where chances change fastest.
_STEPS = np.linspace(0, 1, 9) ** 2.5


@dataclass(frozen=True)
class Ahead:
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
    def of(cls, chance: Callable[[float], float], ahead: Ahead) -> "Odds":
        reach, to_ship = ahead.reach, ahead.to_ship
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
    """How one criterion stands. `now` is the reports open, or the failure rate.

    `wait` is the further time until its odds are even. `reason` says why the outcome can't be told.
    """

    outcome: Outcome
    now: int | Standing | None = None
    odds: Odds | None = None
    wait: float = math.nan
    reason: str = ""

    @property
    def chance(self) -> float:
        """On the ship date, rounded down to 1% and never certain: no backtest could bear out more."""
        return float(np.clip(np.floor(100 * self.odds.at_ship + 1e-9) / 100, 0.01, 0.99)) if self.odds else math.nan


def members(data: FailureData, part: Part) -> Mask:
    """The reports that have, under each label, one of its values."""
    inside = np.ones(data.n_failures, dtype=bool)
    for heading, values in part.items():
        inside &= label_of(data, heading).has(values)
    return inside


def futures_of(data: FailureData, inside: Mask) -> PredictiveSample:
    """A part with too few failures for a forecast of its own takes its share of the whole's.

    The share is that of the whole test, or if it is higher, that since any of its failures but the last.
    """
    places = np.flatnonzero(inside).tolist()
    if len(places) >= MIN_FAILURES:
        return predictive_sample(data if inside.all() else only(data, inside))
    since = [(len(places) - order - 1, data.n_failures - place - 1) for order, place in enumerate(places[:-1])]
    failures, among = max([(len(places), data.n_failures), *since], key=lambda pair: pair[0] / pair[1])
    return predictive_sample(data) if inside.all() else predictive_sample(data).part(failures, of=among)


def judge_rate(data: FailureData, inside: Mask, most: float, confidence: float, ahead: Ahead) -> Finding:
    """Of the failures per unit of time, as the decision judges them."""
    if reason := too_little(data):
        return Finding("cannot-tell", reason=reason)
    paths, goal = futures_of(data, inside), Goal.of(intensity=most)
    now = standing_in(paths, confidence)
    if inside.sum() < MIN_FAILURES:
        outcome: Outcome = "met" if now.shown <= most else "not-yet"
        odds = _goal_odds(paths, goal, ahead)
        return Finding(outcome, now, odds, odds.even if shows_growth(data) or odds.even == 0 else math.inf)
    return decided(decide(only(data, inside), intensity=most, confidence=confidence), now, paths, goal, ahead)


def decided(decision: Decision, now: Standing | None, paths: PredictiveSample, goal: Goal, ahead: Ahead) -> Finding:
    """From a decision at the median effort."""
    if decision.outcome == "cannot-tell":
        return Finding(decision.outcome, now, reason=decision.reason)
    return Finding(decision.outcome, now, _goal_odds(paths, goal, ahead), ahead.plan.time(decision.further))


def _goal_odds(paths: PredictiveSample, goal: Goal, ahead: Ahead) -> Odds:
    return Odds.of(lambda further: goal.chance(paths, ahead.plan.tested(further)), ahead)


def judge_open(future: BacklogModel, most: float, ahead: Ahead) -> Finding:
    """Whether it is met now is a matter of counting."""
    now, odds = len(future.ages), Odds.of(lambda further: float((future.open_after(further) <= most).mean()), ahead)
    return Finding("met" if now <= most else "not-yet", now, odds, odds.even)


def prospect_of(data: FailureData, inside: Mask, arrivals: PredictiveSample, work: WorkPlan) -> BacklogModel:
    """A part with too few reports to show its own times to fix takes those of the whole."""
    if inside.all():
        return backlog_model(data, arrivals, work)
    if inside.sum() >= MIN_FAILURES:
        return backlog_model(only(data, inside), arrivals, work)
    ages = backlog_model(only(data, inside), arrivals, work).ages if inside.any() else np.empty(0)
    return replace(backlog_model(data, arrivals, work), ages=ages)


def overall(findings: Sequence[Finding]) -> Outcome:
    """One criterion that fails is enough to say no, whatever can't be told of the others."""
    outcomes = {finding.outcome for finding in findings}
    return "not-yet" if "not-yet" in outcomes else "met" if outcomes == {"met"} else "cannot-tell"
