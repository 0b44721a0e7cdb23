"""The futures that the data allows, each with its weight. docs/methods/forecast.md explains the method."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betaincinv, expit, gammaincinv, logit

from ..arrays import Array
from ..data import FailureData
from ..trend import trend
from .history import Account, History
from .rates import DECAY, IS_POWER, POWER_AGE, aged, integral, prior

# Prior chances: of no growth where none has shown, of clear growth stalling, and of a drifting test keeping its pace.
_NO_GROWTH, _STALL, _KEPT_PACE = 0.35, 0.02, 1 / 3
# A test that keeps to one curve typically sees its rate fall by e to this power.
_STEADY_DECAY = 3.0
# However much data there is, the rate to come is uncertain by this share.
_DRIFT = 0.1
# A Fibonacci lattice spreads these two shares evenly over all their combinations.
_RATE_SHARES = (np.arange(89) + 0.5) / 89
_PACE_SHARES = (np.arange(89) * 55 % 89 + 0.5) / 89


@dataclass(frozen=True)
class Constants:
    """The five constants that were tuned; benchmarks/forecast.py shows how much that matters."""

    memory: float = 0.2
    typical_decay: float = 1.0
    wind_down: float = 0.5
    burstiness: float = 0.5
    steady: float = 1 / 3


TUNED = Constants()


@dataclass(frozen=True)
class Outlook:
    """Arrays with one entry for each future. Times are in the data's unit, counted from the end of testing.

    A future's failure rate starts at `rate`, and falls by `decay` per test length at first: exponentially, or with
    `is_power` as a power of time. `dispersion` is the variance of a count over its mean.
    """

    end: float
    weight: Array
    rate: Array
    decay: Array
    is_power: Array
    dispersion: float

    def intensity(self, after: Array | float) -> Array:
        return self.rate * np.exp(-self.decay * aged(np.asarray(after) / self.end, self.is_power))

    def failures(self, duration: float, after: Array | float = 0.0) -> Array:
        """The failures that each future expects in `duration`, which may be infinite, after further testing."""
        stretch = 1 + self.is_power * np.asarray(after) / self.end / POWER_AGE
        amount = integral(duration / self.end / stretch, self.decay, self.is_power)
        with np.errstate(invalid="ignore"):
            return np.where(np.isinf(amount), np.inf, self.intensity(after) * self.end * stretch * amount)

    @property
    def reach(self) -> float:
        """How far ahead the forecast has been backtested. No date is given beyond it."""
        return self.end

    def part(self, failures: int, of: int) -> "Outlook":
        """The futures of a part that had so many of all the failures, which may be none."""
        shares = (np.arange(len(self.weight)) * 2**0.5 + 0.5) % 1
        return replace(self, rate=self.rate * betaincinv(failures + 0.5, of - failures + 0.5, shares))

    def quantile(self, values: Array, share: float) -> float:
        order = np.argsort(values)
        return float(values[order[min(int(np.searchsorted(self.weight[order].cumsum(), share)), len(order) - 1)]])


def outlook(data: FailureData, constants: Constants = TUNED) -> Outlook:
    """The test either drifts, so that old data misleads, or keeps to one curve. Its own past says which."""
    history = History.of(data)
    memory = history.memory(constants.memory)
    dispersion = history.burst_ratio(memory) ** constants.burstiness
    no_growth = _no_growth(data, dispersion)
    drifting = history.account(memory, prior(constants.typical_decay, no_growth), dispersion)
    steady = history.account(np.inf, prior(_STEADY_DECAY, no_growth), dispersion)
    chance = expit(logit(constants.steady) + steady.record - drifting.record)

    pace = np.minimum(_PACE_SHARES / (1 - _KEPT_PACE), 1) ** constants.wind_down
    weight = np.concatenate([(1 - chance) * drifting.weight, chance * steady.weight])
    rates = np.vstack([_present_rates(drifting) * pace, _present_rates(steady)]) / data.end
    kept = weight > 1e-4 * weight.max()
    weight, decay, is_power = (
        each[kept].repeat(len(pace)) for each in (weight, np.tile(DECAY, 2), np.tile(IS_POWER, 2))
    )
    return Outlook(data.end, weight / weight.sum(), rates[kept].ravel(), decay, is_power, dispersion)


def _present_rates(account: Account) -> Array:
    """A row of equally likely rates for each curve."""
    widened = 1 / (1 / account.shape + _DRIFT**2)
    return np.outer(account.scale, gammaincinv(widened, _RATE_SHARES) / widened * account.shape)


def _no_growth(data: FailureData, dispersion: float) -> float:
    """The discounted likelihood forgets that a test has long shown growth, so the prior remembers it."""
    against = min(trend(data).statistic, 0.0) ** 2 / dispersion / 2
    return _STALL + (_NO_GROWTH - _STALL) * float(np.exp(-against / 2))
