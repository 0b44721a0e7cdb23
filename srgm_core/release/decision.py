"""Judges a goal for the failure rate against the forecast."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from srgm_core.common.cache import cached
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.exact import exact_bound, rests_on_bound
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.stats.trend import trend

from .goal import ROUNDING, Goal
from .outcome import Outcome, Reason
from .recent_trend import recent_trend

# Chosen: data is erratic where the 90% range of the rate spans more than this factor and reaches above the mean rate.
_ERRATIC = 30.0


@dataclass(frozen=True)
class GoalJudgement:
    """How a goal stands now, with the chance that it holds.

    `failure_free` is the further testing without a failure that would meet a goal that rests on the exact bound.
    """

    outcome: Outcome
    reason: Reason
    chance: float = math.nan
    failure_free: float = math.nan


class Waits(NamedTuple):
    """When the hidden rate should reach a goal, in testing at the median effort. `Decision` explains the figures."""

    further: float = math.nan
    low: float = math.nan
    high: float = math.nan
    needed: float = math.nan


@cached
def judge_goal(data: FailureData, goal: Goal, confidence: float) -> GoalJudgement:
    """Judge a goal at the median effort. It is met where its chance is at least the confidence."""
    if rests_on_bound(data):
        return _by_bound(data, goal, confidence)
    if reason := too_little(data):
        return GoalJudgement(Outcome.CANNOT_TELL, reason)
    chance = goal.chance(predictive_sample(data), 0.0)
    if 1 - confidence < chance < confidence and _is_erratic(data):
        return GoalJudgement(Outcome.CANNOT_TELL, Reason.ERRATIC)
    outcome = Outcome.MET if chance >= confidence else Outcome.NOT_YET
    return GoalJudgement(outcome, Reason.FORECAST if chance >= 0.5 or shows_growth(data) else Reason.NO_GROWTH, chance)


def _by_bound(data: FailureData, goal: Goal, confidence: float) -> GoalJudgement:
    """Judge by the exact bound, which takes the rate as constant, and so can't say how many faults remain."""
    if not goal.rate:
        return GoalJudgement(Outcome.CANNOT_TELL, too_little(data) or Reason.TOO_FEW_FAILURES)
    bound, rate = exact_bound(data), goal.rate * (1 + ROUNDING)
    wait = bound.time_to_show(rate, confidence)
    return GoalJudgement(Outcome.NOT_YET if wait else Outcome.MET, Reason.EXACT_BOUND, bound.confidence_in(rate), wait)


@cached
def waits_for(data: FailureData, goal: Goal, confidence: float) -> Waits:
    """Find the waits for a goal that can be judged. Without growth the rate stays, so each is none or for ever."""
    chances = (0.5, (1 - confidence) / 2, (1 + confidence) / 2, confidence)
    if not rests_on_bound(data) and shows_growth(data):
        return Waits(*goal.waits(predictive_sample(data), chances))
    now = judge_goal(data, goal, confidence).chance
    return Waits(*(0.0 if now >= each else math.inf for each in chances))


def too_little(data: FailureData) -> Reason | None:
    """Why there is too little data for a forecast, if there is."""
    if data.n_failures < MIN_FAILURES:
        return Reason.TOO_FEW_FAILURES
    return Reason.TOO_FEW_INTERVALS if len(by_effort(data).times) < MIN_FAILURES else None


@cached
def shows_growth(data: FailureData) -> bool:
    """Whether the Laplace test shows growth over the whole test, or the rate has lately fallen."""
    if trend(by_effort(data)).verdict == "growth":
        return True
    return not too_little(data) and recent_trend(data).direction == "falling"


def _is_erratic(data: FailureData) -> bool:
    """Whether the rate now is all but unknown. A wide range alone is no sign of it: a long quiet spell gives one."""
    paths = predictive_sample(data)
    low, high = paths.quantiles(paths.intensity(0.0), (0.05, 0.95))
    return bool(high > _ERRATIC * low and high > data.n_failures / by_effort(data).end)
