"""Trend tests: is the software becoming more reliable?"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.data.checks import require_failure_data
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData

from .overdispersion.long_run import POISSON, LongRunVariance, noise_posterior

# Chosen: the statistic of fewer failures is too far from normal to show anything.
LEAST_FOR_A_TREND = 3
# Chosen: the bins on which the statistic's long-run variance is worked out, in a test that ends at time 1.
_ENDS = np.arange(1, 25) / 24


def laplace(data: FailureData) -> Array:
    """Compute the Laplace statistic after each failure or interval.

    Parameters
    ----------
    data : FailureData
        The failures.

    Returns
    -------
    numpy.ndarray
        Standard normal values at a constant rate. Negative ones point to growth, and the first is 0.

    Examples
    --------
    >>> data = srgm.read("sample_data/ntds.csv")
    >>> srgm.laplace(data)[-3:].round(2).tolist()
    [-6.09, -5.77, -5.57]
    """
    require_failure_data(data)
    times = data.times / data.end
    if data.kind == "counts":
        return _grouped_laplace(times, data.counts.astype(float))
    earlier = np.arange(1, len(times))
    mean_share = np.cumsum(times[:-1]) / earlier / times[1:]
    return np.concatenate([[0.0], (mean_share - 0.5) * np.sqrt(12 * earlier)])


def _grouped_laplace(ends: Array, counts: Array) -> Array:
    """The failures' mean interval midpoint against its mean and variance under a constant rate.

    For equal intervals this is the usual grouped form of the test.
    """
    widths = np.diff(ends, prepend=0.0)
    found = np.cumsum(counts)
    excess = np.cumsum(counts * (ends - widths / 2)) - found * ends / 2
    variance = found * (ends**3 - np.cumsum(widths**3)) / (12 * ends)
    known = variance > 0
    known[0] = False
    return np.where(known, excess, 0.0) / np.sqrt(np.where(known, variance, 1.0))


def running_average(data: FailureData) -> Array:
    """Compute the mean time between the failures so far, after each failure or interval.

    Parameters
    ----------
    data : FailureData
        The failures.

    Returns
    -------
    numpy.ndarray
        In the data's unit, and NaN before the first failure.

    Examples
    --------
    >>> srgm.running_average(srgm.FailureData.from_gaps([2, 4, 9])).tolist()
    [2.0, 3.0, 5.0]
    """
    require_failure_data(data)
    found = data.cumulative
    return data.times / np.where(found > 0, found, np.nan)


@dataclass(frozen=True)
class Trend:
    """The Laplace test of a whole data set. Growth is shown where `statistic` is below `-critical`.

    `critical` is the normal quantile, widened by the statistic's long-run `variance`.
    """

    statistic: float
    critical: float
    variance: LongRunVariance
    failures: int

    @property
    def verdict(self) -> Literal["growth", "none", "decay"]:
        if self.failures < LEAST_FOR_A_TREND:
            return "none"
        if self.statistic < -self.critical:
            return "growth"
        return "decay" if self.statistic > self.critical else "none"


@cached
def trend(data: FailureData, confidence: float = 0.9) -> Trend:
    """The one-sided Laplace test, by effort where that is logged. Failure-free testing at the end is evidence too."""
    data = by_effort(data)
    if not data.n_failures:
        return Trend(0.0, POISSON.quantile(confidence), POISSON, 0)
    if data.kind == "times" and data.end > data.times[-1]:
        statistic = (data.times.mean() / data.end - 0.5) * np.sqrt(12 * data.n_failures)
    else:
        statistic = laplace(data)[-1]
    steady = np.full(len(_ENDS), data.n_failures / len(_ENDS))
    variance = noise_posterior(data).long_run_variance(_ENDS, steady, _ENDS - _ENDS.mean())
    return Trend(float(statistic), variance.quantile(confidence), variance, data.n_failures)
