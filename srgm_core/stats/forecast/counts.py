"""The failures that will be observed: a negative binomial count on each path, mixed over the paths."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betainc

from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError
from srgm_core.data.checks import require_not_negative
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData

from .predictive import PredictiveSample, predictive_sample

# Chosen: paths whose means differ by less than this, on a log scale, are pooled.
_POOLING = 0.03
_LARGEST_MEAN = 1e12


@dataclass(frozen=True)
class Forecast:
    """The failures in the next `duration`: their median, and a range that holds them with the chance `level`."""

    duration: float
    level: float
    median: float
    low: float
    high: float


def forecast(data: FailureData, duration: float, level: float = 0.9, effort: float | None = None) -> Forecast:
    """How many failures further testing will bring, allowing for a rate that may change and for bursts.

    For data with effort, `effort` is the main effort planned for that time. Without it, the median effort goes on.
    """
    if not 0 <= duration < math.inf or not 0 < level < 1:
        raise ValueError(f"duration must be finite and at least 0, and level between 0 and 1: not {duration}, {level}.")
    if effort is None:
        return forecast_from(predictive_sample(data), duration, level)
    require_not_negative(effort=effort)
    if not (clock := effort_clock(data)).name:
        raise DataError("A planned effort needs data that logs the effort so far.")
    return replace(forecast_from(predictive_sample(data), effort / clock.pace, level), duration=duration)


def forecast_from(paths: PredictiveSample, duration: float, level: float, after: float = 0.0) -> Forecast:
    shares = (0.5, (1 - level) / 2, (1 + level) / 2)
    return Forecast(duration, level, *count_quantiles(paths, paths.failures(duration, after), shares).tolist())


def count_quantiles(paths: PredictiveSample, means: Array, shares: Sequence[float]) -> Array:
    return mixed_quantiles(means, paths.weight, paths.dispersion, shares)


def mixed_quantiles(means: Array, weight: Array, dispersion: float, shares: Sequence[float]) -> Array:
    """Find quantiles of a mixture of negative binomial counts with one dispersion index, by bisection."""
    means, weight = _pooled(means, weight)
    excess = max(dispersion - 1, 1e-4)
    # By Cantelli's inequality, the futures up to `top` alone put enough weight below `high`.
    root = np.sqrt(shares)
    top = means[np.minimum(np.searchsorted(weight.cumsum(), root), len(means) - 1)]
    low, high = np.full(len(shares), -1.0), np.ceil(top + np.sqrt(top * (1 + excess) * root / (1 - root)))
    while (high - low > 1).any():
        middle = np.maximum(np.floor((low + high) / 2), 0)
        reached = betainc(means / excess, middle[:, None] + 1, 1 / (1 + excess)) @ weight >= shares
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return np.asarray(high)


def _pooled(means: Array, weight: Array) -> tuple[Array, Array]:
    """Pool the paths on a fixed grid of means. Each weight is split between two neighbours, so that more time never
    means fewer failures.
    """
    places = np.log(np.clip(means, 1e-6, _LARGEST_MEAN)) / _POOLING
    first = np.floor(places.min())
    below, past = np.divmod(places - first, 1)
    pooled = np.bincount(
        np.concatenate([below, below + 1]).astype(int), np.concatenate([1 - past, past]) * np.tile(weight, 2)
    )
    used = np.flatnonzero(pooled > 1e-9)
    return np.exp((first + used) * _POOLING), pooled[used].astype(float)
