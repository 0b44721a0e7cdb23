"""The exact Poisson bound on a constant failure rate, for tests with too few failures to show a trend.

With c failures in the time T, the rate is at most chi2(C; 2c + 2) / 2T with the confidence C (Garwood, 1936).
Fixes only make that cautious. A rate that has risen breaks it, so failures that bunch at the end are held against their
own time.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtrc, gammainc, gammaincinv

from srgm_core.common.arrays import Array
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData

# Chosen: the forecast takes over from the bound by equal steps, and is alone from this many failures on.
FORECAST_ALONE = 3 * MIN_FAILURES
# Chosen: the risk of taking chance for a bunch, and the least share of the test that one is held against.
_BUNCH_RISK, _SHORTEST_BUNCH = 0.05, 1e-3


@dataclass(frozen=True)
class ExactBound:
    """The `failures` in the `exposure` that count: all of the test, or its end if they are `bunched` there."""

    failures: int
    exposure: float
    bunched: bool = False

    def rate(self, confidence: ArrayLike) -> Array:
        """The rate that the true one is below with each confidence."""
        return np.asarray(gammaincinv(self.failures + 1, np.asarray(confidence, dtype=float)) / self.exposure)

    def confidence_in(self, rate: float) -> float:
        return float(gammainc(self.failures + 1, rate * self.exposure))

    def time_to_show(self, rate: float, confidence: float) -> float:
        """The further testing without a failure after which the bound is down to this rate."""
        return max(self.exposure * (float(self.rate(confidence)) / rate - 1), 0.0)


def exact_bound(data: FailureData) -> ExactBound:
    """Bound the rate, by effort where that is logged.

    The last k failures are a bunch if so many, at a constant rate, seldom fall so late: a binomial test for each k from
    2 up, with Bonferroni's correction. A failure that ends the test is late by design, and is no evidence.
    """
    data = by_effort(data)
    if (size := data.n_failures) < 2:
        return ExactBound(size, data.end)
    starts = np.repeat(data.times if data.kind == "times" else data.times - data.gaps, data.counts)[:-1]
    latest, windows = size - np.arange(size - 1), np.maximum(data.end - starts, _SHORTEST_BUNCH * data.end)
    by_design = int(data.kind == "times" and data.times[-1] == data.end)
    p_values = bdtrc(latest - by_design - 1, size - by_design, windows / data.end)
    at = int(p_values.argmin())
    if p_values[at] * (size - 1) < _BUNCH_RISK:
        return ExactBound(int(latest[at]), float(windows[at]), bunched=True)
    return ExactBound(size, data.end)


def forecast_share(failures: ArrayLike) -> Array:
    """The weight that the forecast has beside the bound. It rises by degrees, so that the verdict doesn't jump."""
    return np.clip((np.asarray(failures) - MIN_FAILURES + 1) / (FORECAST_ALONE - MIN_FAILURES + 1), 0.0, 1.0)


def rests_on_bound(data: FailureData) -> bool:
    """Whether the data has too few failures, or few in too few intervals, for any forecast."""
    has_few_intervals = data.n_failures < FORECAST_ALONE and len(by_effort(data).times) < MIN_FAILURES
    return data.n_failures < MIN_FAILURES or has_few_intervals
