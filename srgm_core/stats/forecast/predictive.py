"""The posterior predictive distribution of the failure rate, as weighted paths. See docs/methods/forecast.md."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.special import ndtr, ndtri, softmax

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.cache import cached
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import most_failures

from .binning import BinnedCounts
from .curves import Curve, curves_of
from .exact import exact_bound, forecast_share, rests_on_bound
from .parameters import LEARNED, Hyperparameters
from .posterior import Posterior, elapsed
from .state_space import run_filter

# Chosen, as are the sizes below. In test lengths; the last stands for all time to come.
_TIMES = np.concatenate(
    [[0], np.geomspace(1e-4, 0.01, 4)[:-1], np.geomspace(0.01, 1, 17), np.geomspace(1, 1e3, 11)[1:]]
)
_BACKTESTED = 1.0
_DRAWS = 384
# Importance sampling: the level is drawn this much too widely and weighted back, to fill its far tails.
_PROPOSAL_SD = 1.4
_SETTLING, _WIDEST = 0.1, 300.0
_LEAST_WEIGHT = 1e-6
_MOST_EXPECTED, _LEAST_FALL = 1e12, 1e-20
# Multiples of these, modulo 1, fill a cube evenly.
_STEPS = (math.sqrt(2), math.sqrt(3), (1 + math.sqrt(5)) / 2)


@dataclass(frozen=True, eq=False)
class PredictiveSample:
    """Weighted paths of the log failure rate. `log_rates` has a row for each of `times` and a column for each path.

    Between two times, each path runs straight. Times are in the data's unit, counted from the end of testing; with
    effort, they are times at the median effort.

    `reach` is how far ahead the forecast has been backtested. `dispersion` is the variance of a count over its mean.
    `following` names the growth curve that leads, where curves have most of the weight. If the data
    `counts_runs` that failed, no count can exceed the runs.
    """

    reach: float
    weight: Array
    times: Array
    log_rates: Array
    dispersion: float
    following: str = ""
    counts_runs: bool = False
    _steps: Array = field(init=False, repr=False)

    def __post_init__(self) -> None:
        # Made at once, so that the cache sees all of a sample's size.
        steps = _integrate(self.log_rates[:-1], self.log_rates[1:], np.diff(self.times)[:, None])
        object.__setattr__(self, "_steps", steps)

    def intensity(self, after: float) -> Array:
        return np.exp(self._log_rate(after))

    def failures(self, duration: float, after: float = 0.0) -> Array:
        """The failures that each path expects in `duration`, which may be infinite, after further testing."""
        duration = float(self.times[-1]) if math.isinf(duration) else duration
        first, last = np.searchsorted(self.times, [after, after + duration], side="right")
        start, stop = self._log_rate(after), self._log_rate(after + duration)
        if first == last:
            return _integrate(start, stop, duration)
        head = _integrate(start, self.log_rates[first], self.times[first] - after)
        tail = _integrate(self.log_rates[last - 1], stop, after + duration - self.times[last - 1])
        return np.asarray(head + self._steps[first : last - 1].sum(axis=0) + tail)

    def resampled(self, size: int) -> "PredictiveSample":
        """Draw equally likely paths, spread evenly from the lowest to the highest: systematic resampling."""
        order = np.argsort(self.failures(self.reach / 2), kind="stable")
        drawn = order[np.searchsorted(self.weight[order].cumsum()[:-1], (np.arange(size) + 0.5) / size)]
        return replace(self, weight=np.full(size, 1 / size), log_rates=self.log_rates[:, drawn])

    def draw_counts(self, times: Array, rng: np.random.Generator) -> tuple[Array, Ints]:
        """Each path's expected failures between successive times, and negative binomial counts with those means.

        Further times at the end change neither the earlier counts, nor what `rng` itself draws next.
        """
        for_bursts, for_counts = rng.spawn(2)
        means = np.array([self.failures(stop - start, start) for start, stop in pairwise(times.tolist())])
        means, excess = np.clip(means, 0, _MOST_EXPECTED), max(self.dispersion - 1, 1e-4)
        return means, np.asarray(for_counts.poisson(for_bursts.gamma(means / excess, excess)))

    def capped(self, counts: Array, duration: float) -> Array:
        """Counts for this much further testing, cut down to the runs in it where failed runs are counted."""
        return np.minimum(counts, np.ceil(duration - 1e-9).clip(0)) if self.counts_runs else counts

    def quantile(self, values: Array, share: float) -> float:
        return float(self.quantiles(values, [share])[0])

    def quantiles(self, values: Array, shares: Sequence[float]) -> Array:
        return weighted_quantiles(values, self.weight, shares)

    def _log_rate(self, time: float) -> Array:
        place = float(np.interp(time, self.times, np.arange(len(self.times))))
        row = min(int(place), len(self.times) - 2)
        return np.asarray(self.log_rates[row] + (place - row) * (self.log_rates[row + 1] - self.log_rates[row]))


def weighted_quantiles(values: Array, weight: Array, shares: Sequence[float]) -> Array:
    order = np.argsort(values)
    places = np.minimum(np.searchsorted(weight[order].cumsum(), shares), len(order) - 1)
    return np.asarray(values[order[places]])


def _integrate(first: Array, last: Array, duration: Array | float) -> Array:
    """Integrate a rate whose logarithm runs straight from `first` to `last`."""
    fall = -np.maximum(np.abs(last - first), _LEAST_FALL)
    return np.asarray(duration * np.exp(np.maximum(first, last)) * (np.expm1(fall) / fall))


def uncached_sample(
    data: FailureData, parameters: Hyperparameters = LEARNED, *, with_curves: bool = True
) -> PredictiveSample:
    """Draw the paths for data that is asked about once. A sample takes megabytes, and would crowd the cache.

    The trend models and the growth curves share the weight by their odds. With few failures, so does the exact bound.
    """
    counts_runs = most_failures(data, 1) == 1
    if rests_on_bound(data):
        end, (weight, log_rates) = by_effort(data).end, _constant_paths(data, 1.0)
        return PredictiveSample(_BACKTESTED * end, weight, _TIMES * end, log_rates, 1.0, "", counts_runs)
    binned = BinnedCounts.of([data])
    posterior, end = Posterior(binned, run_filter(binned, parameters), parameters), float(binned.length[0])
    curves, share = curves_of(data) if with_curves else [], float(forecast_share(data.n_failures))
    of_trends, *of_curves = share * softmax([0.0, *(curve.log_odds for curve in curves)])
    trends = _trend_paths(posterior)
    groups = [trends, *(_from_recent_rate(_curve_paths(curve, posterior), trends) for curve in curves)]
    groups += [_constant_paths(data, end)] if share < 1 else []
    shares = zip((of_trends, *of_curves, 1 - share), groups, strict=False)
    weight = np.concatenate([part * weight / weight.sum() for part, (weight, _) in shares])
    log_rates = np.hstack([log_rates for _, log_rates in groups])
    log_rates -= math.log(end)
    # A rise that went on for ever would swamp every mean, so none goes on beyond what was backtested.
    for row in np.flatnonzero(_TIMES > _BACKTESTED):
        log_rates[row] = np.minimum(log_rates[row], log_rates[row - 1])
    following = curves[0].model.title if sum(of_curves) > 0.5 else ""
    dispersion = float(posterior.dispersion[0])
    return PredictiveSample(_BACKTESTED * end, weight, _TIMES * end, log_rates, dispersion, following, counts_runs)


def _trend_paths(posterior: Posterior) -> tuple[Array, Array]:
    """Draw weights and paths from the trend models, in test lengths.

    Each path is its model's mean plus multiples of four draws. The first moves the level, and the slope with it as
    their covariance has it. The second moves the rest of the slope, and the third a surge's decay. The last is the
    shock.
    """
    kept, state = posterior.posterior_weights[:, 0] > _LEAST_WEIGHT, posterior.state
    weight, *draws = _draws(posterior.parameters.slump, posterior.parameters.slump_odds)
    level_sd, time = np.sqrt(posterior.level_variance), _TIMES[:, None, None]
    shared, damped = state.covariance / level_sd, posterior.damped_time(time)
    own = np.sqrt(np.maximum(state.slope_variance - shared**2, 0))
    multiples = (level_sd + shared * damped, own * damped, posterior.surge_sd(time), posterior.shock_sd(time))
    terms = np.concatenate(np.broadcast_arrays(posterior.mean_log_rate(time), *multiples), axis=-1)
    log_rates = terms[:, kept] @ np.array([np.ones(_DRAWS), *draws])
    return (posterior.posterior_weights[kept] * weight).ravel(), log_rates.reshape(len(_TIMES), -1)


def _curve_paths(curve: Curve, posterior: Posterior) -> tuple[Array, Array]:
    """Draw weights and paths about a growth curve, in test lengths.

    The first draw moves the rate now, and each path with it as the parameters' covariance has it. The second moves what
    that leaves open. The shock is as large as the roughness that the past could have hidden.
    """
    weight, first, second, _, shock = _draws(0.0, 0.0)
    mean, gradient = curve.log_rate(1 + _TIMES)
    spread = gradient @ curve.covariance
    variance, with_now = (spread * gradient).sum(axis=1), spread @ gradient[0]
    variance, with_now = variance + posterior.model_variance, with_now + posterior.model_variance
    shared = with_now / math.sqrt(variance[0])
    own = np.sqrt(np.maximum(variance - shared**2, 0))
    roughness = curve.unseen_roughness(float(posterior.binned.dispersion[0]))
    shock_sd = roughness * elapsed(_TIMES) ** posterior.parameters.shock_power
    log_rates = mean[:, None] + np.outer(shared, first) + np.outer(own, second) + np.outer(shock_sd, shock)
    # Far out, a curve's linearised spread outgrows what a float can hold.
    return weight, np.clip(log_rates, -_WIDEST, _WIDEST)


def _from_recent_rate(paths: tuple[Array, Array], trends: tuple[Array, Array]) -> tuple[Array, Array]:
    """Start a curve's paths at the trend models' rate now, quantile for quantile, and let them settle onto the curve.

    So a curve shapes the dates, but never earns "met": a rate that has only just stalled still looks as if it fitted.
    """
    weight, log_rates = paths
    order, first = np.argsort(trends[1][0]), _draws(0.0, 0.0)[1]
    shares = trends[0][order] / trends[0].sum()
    now = np.interp(ndtr(first), shares.cumsum() - shares / 2, trends[1][0, order])
    return weight, log_rates + np.outer(np.exp(-_TIMES / _SETTLING), now - log_rates[0])


def _constant_paths(data: FailureData, length: float) -> tuple[Array, Array]:
    """Draw weights and constant rates, as failures in this length of time, whose quantiles are the exact bounds."""
    weight, first = _draws(0.0, 0.0)[:2]
    return weight / weight.sum(), np.tile(np.log(length * exact_bound(data).rate(ndtr(first))), (len(_TIMES), 1))


predictive_sample = cached(uncached_sample)


@lru_cache(maxsize=4)
def _draws(slump: float, slump_odds: float) -> tuple[Array, ...]:
    """Make quasi-random draws: weights, three standard normals and a shock, spread evenly over their combinations.

    The shock is standard normal too, but with the odds `slump_odds` it is lower by `slump`.
    """
    shares = (np.arange(_DRAWS) + 0.5) / _DRAWS
    second, third, last = (shares[np.argsort(np.argsort(np.arange(_DRAWS) * step % 1))] for step in _STEPS)
    first, shocks = _PROPOSAL_SD * ndtri(shares), np.linspace(-5 - slump, 5, 500)
    below = (ndtr(shocks) + slump_odds * ndtr(shocks + slump)) / (1 + slump_odds)
    weight = np.exp(-(first**2) * (1 - _PROPOSAL_SD**-2) / 2)
    return weight, first, ndtri(second), ndtri(third), np.interp(last, below, shocks)
