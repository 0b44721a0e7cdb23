"""Tests of whether failures follow a power law. They allow for bursts, so that it is the line that is tested."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.presentable import Presentable
from srgm_core.stats.overdispersion.index import Dispersion, dispersion_draws

# Chosen, as are all constants here.
_SIMULATIONS = 20_000
# From here on, the Cramér-von Mises statistic's distribution no longer changes with the number of failures.
_SETTLED = 100
_LEAST_EXPECTED = 5


@dataclass(frozen=True)
class FitTest(Presentable):
    """The result of a goodness-of-fit test, from `CrowAmsaa.fit_test`.

    Attributes
    ----------
    name : str
        Which test.
    statistic : float
        Its statistic.
    p_value : float
        A small one is evidence against the model.

    Examples
    --------
    >>> model = srgm.crow_amsaa(srgm.read("sample_data/ntds.csv"))
    >>> model.fit_test().p_value < 0.05
    True
    """

    name: str
    statistic: float
    p_value: float


def cramer_von_mises(log_shares: Array, overdispersion: Dispersion) -> FitTest | None:
    """Crow's test, from the rising logs of each failure's time as a share of the test.

    The shape is estimated, so the usual tables don't hold. The statistic's distribution depends on the number of
    failures alone, and is simulated with a fixed seed.
    """
    if len(log_shares) < 2:
        return None
    simulated = _by_chance(min(len(log_shares), _SETTLED)) * dispersion_draws(overdispersion, _SIMULATIONS)
    statistic = float(_distance(log_shares))
    return FitTest("Cramér-von Mises", statistic, (1 + int(np.sum(simulated >= statistic))) / (1 + _SIMULATIONS))


@lru_cache(maxsize=8)
def _by_chance(size: int) -> Array:
    gaps = np.random.default_rng(0).standard_exponential((_SIMULATIONS, size)) / np.arange(size, 0, -1)
    return _distance(-gaps.cumsum(axis=1)[:, ::-1])


def _distance(log_shares: Array) -> Array:
    size = log_shares.shape[-1]
    unbiased_beta = (1 - size) / log_shares.sum(axis=-1, keepdims=True)
    misses = np.exp(unbiased_beta * log_shares) - (np.arange(size) + 0.5) / size
    return np.asarray(1 / (12 * size) + np.sum(misses**2, axis=-1))


def chi_square(counts: Ints, expected_so_far: Array, overdispersion: Dispersion) -> FitTest | None:
    """Pearson's test for a model with two fitted parameters. Intervals are pooled until each expects five failures."""
    ends, reached = [], 0.0
    while (end := int(np.searchsorted(expected_so_far, reached + _LEAST_EXPECTED))) < len(counts):
        ends.append(end)
        reached = expected_so_far[end]
    if len(ends) < 3:
        return None
    ends[-1] = len(counts) - 1
    observed, expected = (np.diff(so_far[ends], prepend=0) for so_far in (np.cumsum(counts), expected_so_far))
    statistic = float(np.sum((observed - expected) ** 2 / expected))
    chances = special.chdtrc(
        len(ends) - 2, statistic / dispersion_draws(overdispersion, _SIMULATIONS if overdispersion.bursty else 1)
    )
    return FitTest("Chi-square", statistic, float(chances.mean()))
