"""Tails and ranges of the Poisson distribution."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.data.checks import require_probability


def poisson_range(means: ArrayLike, level: float) -> tuple[Array, Array]:
    """The central range that holds a Poisson count with a chance of at least `level`."""
    from scipy.stats import poisson

    require_probability(level=level)
    at = np.asarray(means, dtype=float)
    return np.asarray(poisson.ppf((1 - level) / 2, at)), np.asarray(poisson.ppf((1 + level) / 2, at))


def poisson_forecast(mean: float, level: float) -> tuple[float, float, float]:
    """A single model's forecast: its mean, and the Poisson range around it."""
    mean = min(max(mean, 1e-12), 1e9)
    low, high = np.ceil(np.nan_to_num(special.pdtrik([(1 - level) / 2, (1 + level) / 2], mean)) - 1e-9)
    return mean, max(float(low), 0.0), max(float(high), 0.0)


def chance_of_at_least(count: int, mean: float) -> float:
    """The upper tail, P(N ≥ count), for a count of at least 1."""
    return float(special.pdtrc(count - 1, mean))


def chance_of_none(mean: float) -> float:
    return math.exp(-mean)
