"""The posterior predictive distribution of the failure rate, as weighted paths. See docs/methods/forecast.md."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import betaincinv, exprel, ndtr, ndtri

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData

from .binning import BinnedCounts
from .parameters import LEARNED, Hyperparameters
from .posterior import Posterior
from .state_space import run_filter

# Chosen, as are the sizes below. In test lengths; the last stands for all time to come.
_TIMES = np.concatenate(
    [[0], np.geomspace(1e-4, 0.01, 4)[:-1], np.geomspace(0.01, 1, 17), np.geomspace(1, 1e3, 11)[1:]]
)
_BACKTESTED = 1.0
_DRAWS = 384
# Importance sampling: the level is drawn this much too widely and weighted back, to fill its far tails.
_PROPOSAL_SD = 1.4
_LEAST_WEIGHT = 1e-6
# Multiples of these, modulo 1, fill a cube evenly.
_STEPS = (math.sqrt(2), math.sqrt(3), (1 + math.sqrt(5)) / 2)


@dataclass(frozen=True, eq=False)
class PredictiveSample:
    """Weighted paths of the log failure rate. `log_rates` has a row for each of `times` and a column for each path.

    `log_rates` has a row for each of `times`, and a column for each future. In between, each runs straight.

    Times are in the data's unit, counted from the end of testing; with effort, they are times at the median effort.
    `reach` is how far ahead the forecast has been backtested. `dispersion` is the variance of a count over its mean.
    """

    reach: float
    weight: Array
    times: Array
    log_rates: Array
    dispersion: float
    _steps: Array = field(init=False, repr=False)

    def __post_init__(self) -> None:
        # Made at once, so that the cache sees all of an outlook's size.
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

    def part(self, failures: int, of: int) -> "PredictiveSample":
        """Scale the paths to a part that had so many of all the failures. Its share has a Jeffreys posterior."""
        shares = (np.arange(len(self.weight)) * math.sqrt(7) + 0.5) % 1
        return replace(self, log_rates=self.log_rates + np.log(betaincinv(failures + 0.5, of - failures + 0.5, shares)))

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
    return np.asarray(duration * np.exp(np.maximum(first, last)) * exprel(-np.abs(last - first)))


def uncached_sample(data: FailureData, parameters: Hyperparameters = LEARNED) -> PredictiveSample:
    """Draw the paths for data that is asked about once. A sample takes megabytes, and would push others out of the
    cache.
    """
    binned, end = BinnedCounts.of([data]), by_effort(data).end
    posterior = Posterior(binned, run_filter(binned, parameters), parameters)
    kept = posterior.posterior_weights[:, 0] > _LEAST_WEIGHT
    share, first, second, third, shock = _draws(parameters.slump, parameters.slump_odds)
    level_spread, time = np.sqrt(posterior.level_variance), _TIMES[:, None, None]
    shared = posterior.state.covariance / level_spread
    slope_error = shared * first + np.sqrt(np.maximum(posterior.state.slope_variance - shared**2, 0)) * second
    log_rates = (
        posterior.mean_log_rate(time)[:, kept]
        + (level_spread * first)[kept]
        + slope_error[kept] * posterior.damped_time(time)[:, kept]
        + posterior.surge_sd(time)[:, kept] * third
        + posterior.shock_sd(time) * shock
    ).reshape(len(_TIMES), -1)
    # A rise that went on for ever would swamp every mean, so none goes on beyond what was backtested.
    beyond = _TIMES >= _BACKTESTED
    log_rates[beyond] = np.minimum.accumulate(log_rates[beyond])
    weight = (posterior.posterior_weights[kept] * share).ravel()
    return PredictiveSample(
        _BACKTESTED * end,
        weight / weight.sum(),
        _TIMES * end,
        log_rates - math.log(end),
        float(posterior.dispersion[0]),
    )


predictive_sample = cached(uncached_sample)


@cached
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
