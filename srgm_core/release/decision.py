"""Can we ship? The forecast's futures, held against a goal."""

import math
from dataclasses import dataclass
from typing import Literal

from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.stats.trend import trend

from .goal import Goal
from .standing import check_confidence

# Data is erratic where the 90% range of the rate now spans more than this factor and reaches above the mean rate.
_ERRATIC = 30.0
# Growth that the whole test's trend hides counts where this share of the test has shown it.
_LATER_SHARE = 0.5


@dataclass(frozen=True)
class Decision:
    """`chance` is that of the goal being met now. After `further` testing the odds are even, `low` to `high` is the
    range of that time, and after `needed` the goal is met with the confidence asked for.

    A time is infinite where it can't be given: beyond one test length, or on data without growth. With effort, it is a
    time at the median effort. All are NaN where the outcome is "cannot-tell".
    """

    outcome: Literal["met", "not-yet", "cannot-tell"]
    reason: str
    chance: float = math.nan
    further: float = math.nan
    low: float = math.nan
    high: float = math.nan
    needed: float = math.nan


def decide(
    data: FailureData,
    *,
    reliability: float | None = None,
    mission: float | None = None,
    mttf: float | None = None,
    intensity: float | None = None,
    remaining: float | None = None,
    confidence: float = 0.9,
) -> Decision:
    """Give one goal: `reliability` for a `mission`, a least `mttf`, or a most `intensity` or faults `remaining`."""
    check_confidence(confidence)
    goal = Goal.of(mission, reliability=reliability, mttf=mttf, intensity=intensity, remaining=remaining)
    if reason := too_little(data):
        return Decision("cannot-tell", reason)
    paths = predictive_sample(data)
    chance = goal.chance(paths, 0.0)
    is_met = chance >= confidence
    if is_met and data.doubts:
        return Decision("cannot-tell", f"It would be met, but the file may be misread. {data.doubts[0]}")
    if 1 - confidence < chance < confidence and _is_erratic(data):
        return Decision("cannot-tell", "The failures come too erratically to say what their rate is now.")
    reason = f"The chance that the goal is met now is {chance_text(chance)}"
    reason += f", against the {words.percent(confidence)} asked for."
    chances = (0.5, (1 - confidence) / 2, (1 + confidence) / 2, confidence)
    if shows_growth(data):
        waits = goal.waits(paths, chances)
    else:
        waits = [0.0 if chance >= each else math.inf for each in chances]
        reason += "" if chance >= 0.5 else " The data shows no growth, so no date can be given."
    return Decision("met" if is_met else "not-yet", reason, chance, *waits)


def too_little(data: FailureData) -> str:
    """Why there is too little data for a verdict, if there is."""
    if min(data.n_failures, len(by_effort(data).times)) >= MIN_FAILURES:
        return ""
    rows = "failures" if data.n_failures < MIN_FAILURES else "intervals"
    return f"There are too few {rows}: a forecast needs at least {MIN_FAILURES}."


def chance_text(chance: float) -> str:
    """No backtest could bear out a chance nearer to certainty than these."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{math.floor(100 * chance + 1e-9)}%"


@cached
def shows_growth(data: FailureData) -> bool:
    """Over the whole test, or clearly over its later half, as where failures rose while testing got going."""
    data = by_effort(data)
    if trend(data).verdict == "growth":
        return True
    first = int((data.times <= (1 - _LATER_SHARE) * data.end).sum()) + 1
    if min(data.counts[first - 1 :].sum(), len(data.times) - first + 1) < MIN_FAILURES:
        return False
    return trend(data.subset(first, len(data.times)), 0.975).verdict == "growth"


def _is_erratic(data: FailureData) -> bool:
    """A wide range alone is no sign of it: after a long quiet spell, the rate could be as low as you like."""
    paths = predictive_sample(data)
    low, high = paths.quantiles(paths.intensity(0.0), (0.05, 0.95))
    return bool(high > _ERRATIC * low and high > data.n_failures / by_effort(data).end)
