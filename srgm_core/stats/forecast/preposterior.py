"""Preposterior analysis: what the estimate of the rate will be after further testing, in each of many futures.

A verdict goes by the estimate, and not by the hidden rate. So the chance of "met" on a later day is found by adding
each future's counts to the data, and estimating the rate again as the forecast would (Raiffa and Schlaifer, 1961).
Growth curves have no part in it, as the rate now never rests on them.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammainc, ndtr

from srgm_core.common.arrays import Array, Ints
from srgm_core.data.failures import FailureData

from .binning import BinnedCounts
from .exact import exact_bound, forecast_share
from .parameters import LEARNED
from .posterior import Posterior
from .state_space import FilterState, advance, prior_state

# Chosen: the edges of the bins that further testing is counted in, as shares of its steps.
_EDGES = np.array([0, 0.35, 0.6, 0.8, 0.92, 1])
_WIDEST_SEARCH, _BISECTIONS = 32.0, 14


@dataclass(frozen=True, eq=False)
class LaterEstimates:
    """The distribution of the log rate as it will be estimated, for each horizon and each future.

    It is a mixture of normals, with a first axis for the models. Beside it, with the weight 1 - `share`, stands the
    exact bound for `failures` in `exposure`.
    """

    weight: Array
    mean: Array
    sd: Array
    share: Array
    failures: Array
    exposure: Array

    def confidence_in(self, rate: float | Array) -> Array:
        """The chance that will then be given to the failure rate being at most this."""
        forecast = (self.weight * ndtr((np.log(rate) - self.mean) / self.sd)).sum(axis=0)
        if (self.share == 1).all():
            return np.asarray(forecast)
        return np.asarray(self.share * forecast + (1 - self.share) * gammainc(self.failures + 1, rate * self.exposure))

    def shown(self, horizon: int, confidence: float) -> Array:
        """The rate that the true one will be held to be below with this confidence, in each future, by bisection."""
        one = LaterEstimates(*(each[..., horizon, :] for each in vars(self).values()))
        log_rate, step = np.log((one.failures + 1) / one.exposure), _WIDEST_SEARCH
        for _ in range(_BISECTIONS):
            step /= 2
            log_rate = log_rate + np.where(one.confidence_in(np.exp(log_rate)) < confidence, step, -step)
        return np.asarray(np.exp(log_rate))


def later_estimates(data: FailureData, tested: Array, counts: Ints, horizons: Ints) -> LaterEstimates:
    """Estimate the rate again after each number of steps in `horizons`.

    Step i runs from `tested[i]` to `tested[i + 1]` of further testing, and `counts` has a row for each step and a
    column for each future.
    """
    totals = np.vstack([np.zeros(counts.shape[1]), counts.cumsum(axis=0)])
    rows = np.round(np.outer(horizons, _EDGES)).astype(np.int64)
    bound = exact_bound(data)
    failures, exposure = bound.failures + totals[horizons], bound.exposure + tested[horizons, None]
    if not data.n_failures:
        nothing = np.zeros((0, *failures.shape))
        return LaterEstimates(nothing, nothing, nothing, np.zeros_like(failures), failures, exposure)
    binned, later = BinnedCounts.of([data]), np.diff(totals[rows], axis=1)
    length, share = float(binned.length[0]), forecast_share(data.n_failures + totals[horizons])
    posterior = _filtered(binned, 1 + tested[rows] / length, later)
    shape = (-1, *failures.shape)
    weight, sd = posterior.posterior_weights.reshape(shape), np.sqrt(posterior.level_variance).reshape(shape)
    mean = posterior.state.level.reshape(shape) - np.log(length + tested[horizons, None])
    return LaterEstimates(weight, mean, sd, share, failures, exposure)


def _filtered(binned: BinnedCounts, edges: Array, later: Array) -> Posterior:
    """Filter the trend models through the past, which all futures share, and then through each future.

    `edges` has a row for each horizon, in present test lengths. The dispersion index is taken to stay as it is.
    """
    size, bins, futures = later.shape
    ends, failures = edges[:, -1:], binned.failures + np.median(later.sum(axis=1), axis=1)
    past = replace(binned, edges=binned.edges / ends, counts=binned.counts.repeat(size, axis=0))
    state = advance(prior_state(failures, LEARNED), past, LEARNED)
    state = FilterState(*(each.repeat(futures, axis=1) for each in vars(state).values()))
    coming = replace(
        binned,
        edges=(edges / ends).repeat(futures, axis=0),
        counts=later.transpose(0, 2, 1).reshape(-1, bins),
        dispersion=binned.dispersion.repeat(size * futures),
    )
    return Posterior(coming, advance(state, coming, LEARNED), LEARNED)
