"""Judges a goal for the failure rate against the forecast."""

import math
from dataclasses import dataclass, replace

from srgm_core.common.cache import cached
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.stats.trend import trend

from .goal import Goal
from .outcome import Outcome, Reason
from .preposterior import time_to_show

# Chosen: data is erratic where the 90% range of the rate spans more than this factor and reaches above the mean rate.
_ERRATIC = 30.0
# Chosen: growth that the whole test's trend hides counts where this share of the test has shown it.
_LATER_SHARE = 0.5


@dataclass(frozen=True)
class GoalJudgement:
    """How a goal stands. The figures are those of `Decision`, which `srgm.decide` makes from this."""

    outcome: Outcome
    reason: Reason
    chance: float = math.nan
    further: float = math.nan
    low: float = math.nan
    high: float = math.nan
    needed: float = math.nan
    until_met: float = math.nan

    def under(self, plan: EffortPlan) -> "GoalJudgement":
        """Turn the waits at the median effort into the times that the planned effort takes."""
        further, low, high, needed, until_met = map(
            plan.time, (self.further, self.low, self.high, self.needed, self.until_met)
        )
        return replace(self, further=further, low=low, high=high, needed=needed, until_met=until_met)


@cached
def judge_goal(data: FailureData, goal: Goal, confidence: float) -> GoalJudgement:
    """Judge a goal at the median effort. It is met where its chance is at least the confidence."""
    if reason := too_little(data):
        return GoalJudgement(Outcome.CANNOT_TELL, reason)
    paths = predictive_sample(data)
    chance = goal.chance(paths, 0.0)
    if 1 - confidence < chance < confidence and _is_erratic(data):
        return GoalJudgement(Outcome.CANNOT_TELL, Reason.ERRATIC)
    chances = (0.5, (1 - confidence) / 2, (1 + confidence) / 2, confidence)
    if shows_growth(data):
        further, low, high, needed = goal.waits(paths, chances)
    else:
        further, low, high, needed = (0.0 if chance >= each else math.inf for each in chances)
    if chance >= confidence:
        return GoalJudgement(Outcome.MET, Reason.FORECAST, chance, further, low, high, needed, 0.0)
    is_hopeless = further > 0 and not shows_growth(data)
    until_met = time_to_show(data, confidence, goal.rate) if goal.rate and not is_hopeless else math.inf
    reason = Reason.NO_GROWTH if is_hopeless else Reason.FORECAST
    return GoalJudgement(Outcome.NOT_YET, reason, chance, further, low, high, needed, until_met)


def too_little(data: FailureData) -> Reason | None:
    """Why there is too little data for a forecast, if there is."""
    if data.n_failures < MIN_FAILURES:
        return Reason.TOO_FEW_FAILURES
    return Reason.TOO_FEW_INTERVALS if len(by_effort(data).times) < MIN_FAILURES else None


@cached
def shows_growth(data: FailureData) -> bool:
    """Whether the Laplace test shows growth: over the whole test, or clearly over its later half."""
    data = by_effort(data)
    if trend(data).verdict == "growth":
        return True
    first = int((data.times <= (1 - _LATER_SHARE) * data.end).sum()) + 1
    if min(data.counts[first - 1 :].sum(), len(data.times) - first + 1) < MIN_FAILURES:
        return False
    return trend(data.subset(first, len(data.times)), 0.975).verdict == "growth"


def _is_erratic(data: FailureData) -> bool:
    """Whether the rate now is all but unknown. A wide range alone is no sign of it: a long quiet spell gives one."""
    paths = predictive_sample(data)
    low, high = paths.quantiles(paths.intensity(0.0), (0.05, 0.95))
    return bool(high > _ERRATIC * low and high > data.n_failures / by_effort(data).end)
