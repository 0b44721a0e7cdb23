"""Trend tests: is the software becoming more reliable?"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData

from .overdispersion.index import Dispersion, dispersion


def laplace(data: FailureData) -> Array:
    """The Laplace statistic after each failure or interval. Negative values point to growth; the first is 0."""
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
    """The mean time between the failures so far, after each failure or interval; NaN before the first failure."""
    found = data.cumulative
    return data.times / np.where(found > 0, found, np.nan)


@dataclass(frozen=True)
class Trend:
    """The Laplace test of a whole data set. Growth is shown where `statistic` is below `-critical`.

    `critical` is the normal quantile, widened for overdispersion.
    """

    statistic: float
    critical: float
    dispersion: Dispersion

    @property
    def verdict(self) -> Literal["growth", "none", "decay"]:
        if self.statistic < -self.critical:
            return "growth"
        return "decay" if self.statistic > self.critical else "none"


def trend(data: FailureData, confidence: float = 0.9) -> Trend:
    """The one-sided Laplace test, by effort where that is logged. Failure-free testing at the end is evidence too."""
    data = by_effort(data)
    if data.kind == "times" and data.end > data.times[-1]:
        statistic = (data.times.mean() / data.end - 0.5) * np.sqrt(12 * data.n_failures)
    else:
        statistic = laplace(data)[-1]
    overdispersion = dispersion(data)
    return Trend(float(statistic), overdispersion.quantile(confidence), overdispersion)
