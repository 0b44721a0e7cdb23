"""The futures that the data allows, each with its weight. docs/methods/forecast.md explains the method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import betaincinv, exprel, ndtr, ndtri

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData

from .binning import Histories
from .parameters import LEARNED, Constants
from .posterior import Courses
from .state_space import beliefs

# In test lengths. The last stands for all time to come.
_TIMES = np.concatenate(
    [[0], np.geomspace(1e-4, 0.01, 4)[:-1], np.geomspace(0.01, 1, 17), np.geomspace(1, 1e3, 11)[1:]]
)
_BACKTESTED = 1.0
_DRAWS = 384
# The level is drawn this much too widely and weighted back, so that its far tails are there for a high confidence.
_WIDER = 1.4
_LEAST_WEIGHT = 1e-6
# Multiples of these, modulo 1, fill a cube evenly.
_STEPS = (math.sqrt(2), math.sqrt(3), (1 + math.sqrt(5)) / 2)


@dataclass(frozen=True, eq=False)
class Outlook:
    """`log_rates` has a row for each of `times`, and a column for each future. In between, each runs straight.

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
        steps = _between(self.log_rates[:-1], self.log_rates[1:], np.diff(self.times)[:, None])
        object.__setattr__(self, "_steps", steps)

    def intensity(self, after: float) -> Array:
        return np.exp(self._log_rate(after))

    def failures(self, duration: float, after: float = 0.0) -> Array:
        """The failures that each future expects in `duration`, which may be infinite, after further testing."""
        duration = float(self.times[-1]) if math.isinf(duration) else duration
        first, last = np.searchsorted(self.times, [after, after + duration], side="right")
        start, stop = self._log_rate(after), self._log_rate(after + duration)
        if first == last:
            return _between(start, stop, duration)
        head = _between(start, self.log_rates[first], self.times[first] - after)
        tail = _between(self.log_rates[last - 1], stop, after + duration - self.times[last - 1])
        return np.asarray(head + self._steps[first : last - 1].sum(axis=0) + tail)

    def part(self, failures: int, of: int) -> "Outlook":
        """The futures of a part that had so many of all the failures, which may be none."""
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


def _between(first: Array, last: Array, duration: Array | float) -> Array:
    """The failures expected while the log rate runs straight from `first` to `last`."""
    return np.asarray(duration * np.exp(np.maximum(first, last)) * exprel(-np.abs(last - first)))


def passing_outlook(data: FailureData, constants: Constants = LEARNED) -> Outlook:
    """For data that is asked about once. An outlook takes megabytes, and would push others out of the cache."""
    tests, end = Histories.of([data]), by_effort(data).end
    courses = Courses(tests, beliefs(tests, constants), constants)
    kept = courses.weight[:, 0] > _LEAST_WEIGHT
    share, first, second, third, shock = _draws(constants.slump, constants.slump_odds)
    level_spread, time = np.sqrt(courses.level_variance), _TIMES[:, None, None]
    shared = courses.now.covariance / level_spread
    slope_error = shared * first + np.sqrt(np.maximum(courses.now.slope_variance - shared**2, 0)) * second
    paths = (
        courses.centre(time)[:, kept]
        + (level_spread * first)[kept]
        + slope_error[kept] * courses.lever(time)[:, kept]
        + courses.surge_spread(time)[:, kept] * third
        + courses.spread(time) * shock
    ).reshape(len(_TIMES), -1)
    # A rise that went on for ever would swamp every mean, so none goes on beyond what was backtested.
    beyond = _TIMES >= _BACKTESTED
    paths[beyond] = np.minimum.accumulate(paths[beyond])
    weight = (courses.weight[kept] * share).ravel()
    return Outlook(
        _BACKTESTED * end, weight / weight.sum(), _TIMES * end, paths - math.log(end), float(courses.dispersion[0])
    )


outlook = cached(passing_outlook)


@cached
def _draws(slump: float, slump_odds: float) -> tuple[Array, ...]:
    """Weights, three standard normals and a shock, spread evenly over all their combinations without random numbers.

    The shock is standard normal too, but with the odds `slump_odds` it is lower by `slump`.
    """
    shares = (np.arange(_DRAWS) + 0.5) / _DRAWS
    second, third, last = (shares[np.argsort(np.argsort(np.arange(_DRAWS) * step % 1))] for step in _STEPS)
    first, shocks = _WIDER * ndtri(shares), np.linspace(-5 - slump, 5, 500)
    below = (ndtr(shocks) + slump_odds * ndtr(shocks + slump)) / (1 + slump_odds)
    weight = np.exp(-(first**2) * (1 - _WIDER**-2) / 2)
    return weight, first, ndtri(second), ndtri(third), np.interp(last, below, shocks)
