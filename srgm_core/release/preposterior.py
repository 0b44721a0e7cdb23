"""What further testing would show, if its failures came just as the forecast's median has them."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.binning import BinnedCounts
from srgm_core.stats.forecast.parameters import LEARNED
from srgm_core.stats.forecast.posterior import Posterior
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.stats.forecast.state_space import run_filter

_FURTHER = np.linspace(0, 1, 17) ** 2
_ADDED = 1 - np.linspace(1, 0, 13) ** 1.4


def would_show(data: FailureData, confidence: float, further: float) -> float:
    """The tightest goal for the failure rate that would be met after this much more testing."""
    return float(np.interp(further, *_shown_later(data, confidence)))


def time_to_show(data: FailureData, confidence: float, rate: float) -> float:
    """The further testing after which this rate would be shown: infinite, if not within the forecast's reach."""
    times, shown = _shown_later(data, confidence)
    if not (reached := np.flatnonzero(shown[1:] <= rate)).size:
        return math.inf
    pair = [reached[0] + 1, reached[0]]
    return float(np.interp(rate, shown[pair], times[pair])) if shown[reached[0]] > rate else float(times[1])


@cached
def _shown_later(data: FailureData, confidence: float) -> tuple[Array, Array]:
    paths, now, end = predictive_sample(data), BinnedCounts.of([data] * len(_FURTHER)), by_effort(data).end
    further, added = _FURTHER * paths.reach / end, np.outer(_FURTHER * paths.reach / end, _ADDED)
    medians = [paths.quantile(paths.failures(time * end), 0.5) for time in further]
    counts = np.hstack([now.counts, np.diff(np.interp(added, further, medians))])
    edges = np.hstack([now.edges, 1 + added[:, 1:]]) / (1 + further[:, None])
    later = replace(now, edges=edges, counts=counts, failures=counts.sum(axis=1))
    posterior = Posterior(later, run_filter(later, LEARNED), LEARNED)
    level, spread = posterior.state.level, np.sqrt(posterior.level_variance)
    low, high = (level - 5 * spread).min(axis=0), (level + 5 * spread).max(axis=0)
    for _ in range(20):
        middle = (low + high) / 2
        holds = (posterior.posterior_weights * ndtr((middle - level) / spread)).sum(axis=0) >= confidence
        low, high = np.where(holds, low, middle), np.where(holds, middle, high)
    return further * end, np.exp(high) / (end * (1 + further))
