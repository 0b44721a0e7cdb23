"""State-space models of the failure rate, and the Kalman filter that fits them. See docs/methods/forecast.md.

Each is a local linear trend for the log rate, observed through Poisson counts (Harvey, 1989; Durbin and Koopman, 2012):

  level(t + h) = level(t) + h slope(t) + noise of variance h level_noise²
  slope(t + h) = slope(t) + noise of variance h slope_noise²
  count in a bin of length h ~ Poisson(h exp(level))
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from srgm_core.common.arrays import Array, Mask

from .binning import BinnedCounts
from .parameters import Hyperparameters

# Chosen: the times of the interventions, as shares of the test.
_STALL_TIME, _TURN_TIMES, _JUMP_TIMES = 0.6, (0.55, 0.75), (0.25, 0.5, 0.72, 0.88, 0.94, 0.975)
# Chosen: the priors of the models that follow one curve.
_GROWTH_SLOPE, _RISE_SLOPE, _RISE_ODDS = -2.5, 1.5, 0.003
_HUMP_SLOPE, _HUMP_SLOPE_SD, _HUMP_SLOPE_NOISE = 3.0, 3.0, 5.0
# Chosen.
_PRIOR_LEVEL_VARIANCE, _SLOPE_VARIANCE_AFTER_TURN = 2.0, 0.25
# Chosen: the level's noise grows with the dispersion index, but never by more than this factor.
_MAX_LEVEL_NOISE_FACTOR = 12.0
_NO_LENGTH, _LEAST_LOG = 1e-30, -700.0


@dataclass(frozen=True, kw_only=True)
class TrendModel:
    """One state-space model of how the log failure rate moves.

    `slope` and `slope_sd` are the prior for the first slope. Two interventions are possible: at the time `turn` the
    slope becomes `new_slope`, and at `jump` the level jumps either way. A model that `extrapolates` carries its slope
    on into the forecast.
    """

    prior_odds: float
    slope: float = _GROWTH_SLOPE
    slope_sd: float = 1.0
    level_noise: float = 0.0
    slope_noise: float = 0.5
    turn: float = math.nan
    new_slope: float = 0.0
    jump: float = math.nan
    extrapolates: bool = False


def trend_models(parameters: Hyperparameters) -> list[TrendModel]:
    """List the models that are averaged. The steady one comes first."""
    slope, slope_sd = parameters.steady_slope, parameters.steady_slope_sd
    return [
        TrendModel(prior_odds=1.0, slope=slope, slope_sd=slope_sd),
        TrendModel(
            prior_odds=parameters.noisy_level_odds, slope=slope, slope_sd=slope_sd, level_noise=parameters.level_noise
        ),
        TrendModel(prior_odds=parameters.growth_odds, extrapolates=True),
        TrendModel(prior_odds=_RISE_ODDS, slope=_RISE_SLOPE, extrapolates=True),
        TrendModel(
            prior_odds=parameters.hump_odds,
            slope=_HUMP_SLOPE,
            slope_sd=_HUMP_SLOPE_SD,
            slope_noise=_HUMP_SLOPE_NOISE,
            extrapolates=True,
        ),
        TrendModel(prior_odds=parameters.stall_odds, turn=_STALL_TIME),
        *(
            TrendModel(prior_odds=parameters.turn_odds, turn=time, new_slope=parameters.turn_slope)
            for time in _TURN_TIMES
        ),
        *(TrendModel(prior_odds=parameters.jump_odds, jump=time) for time in _JUMP_TIMES),
    ]


@lru_cache(maxsize=64)
def model_field(parameters: Hyperparameters, name: str) -> Array:
    """Stack one field of every trend model into a column."""
    return np.array([[getattr(model, name)] for model in trend_models(parameters)], dtype=float)


@dataclass(frozen=True)
class FilterState:
    """The Kalman filter's normal distribution for the level and the slope, with a row for each model and a column
    for each test.

    `log_evidence` is the log marginal likelihood so far, with older bins discounted.
    """

    level: Array
    slope: Array
    level_variance: Array
    covariance: Array
    slope_variance: Array
    log_evidence: Array

    def predict(self, time: Array, level_noise: Array, slope_noise: Array) -> "FilterState":
        """Move the state forward by `time`: the filter's prediction step. The noises are variances per unit of time."""
        moved = self.slope_variance * time
        return FilterState(
            self.level + self.slope * time,
            self.slope,
            self.level_variance + time * (2 * self.covariance + moved + level_noise),
            self.covariance + moved,
            self.slope_variance + slope_noise * time,
            self.log_evidence,
        )

    def intervene(self, turns: Mask, new_slope: Array, jumps: Mask, jump_size: float) -> "FilterState":
        """Reset the slope where a model turns, and widen the level where it jumps."""
        return FilterState(
            self.level,
            np.where(turns, new_slope, self.slope),
            self.level_variance + np.where(jumps, jump_size**2, 0.0),
            np.where(turns, 0.0, self.covariance),
            np.where(turns, _SLOPE_VARIANCE_AFTER_TURN, self.slope_variance),
            self.log_evidence,
        )

    def update(self, count: Array, length: Array, discount: Array) -> "FilterState":
        """Condition the state on a Poisson count: the filter's update step, by Laplace's approximation.

        With the prior N(m, v), the posterior mode x solves x = m + v (count - length exp(x)). Wright's omega function
        gives it exactly. A third-order term then moves the mode to the mean.
        """
        variance = self.level_variance
        log_scale = np.log(variance * np.maximum(length, _NO_LENGTH)) + self.level
        omega = wright_omega(log_scale + variance * count)
        shift = np.where(omega > 1, np.log(np.maximum(omega, 1)) - log_scale, variance * count - omega)
        fitted = omega / variance
        shrinkage = 1 / (1 + variance * fitted)
        log_predictive = count * (self.level + shift) - fitted - shift**2 / (2 * variance) + np.log(shrinkage) / 2
        shift -= (variance * shrinkage) ** 2 * fitted / 2
        gain = self.covariance / variance
        return FilterState(
            self.level + shift,
            self.slope + gain * shift,
            variance * shrinkage,
            self.covariance * shrinkage,
            self.slope_variance - gain * self.covariance * (1 - shrinkage),
            self.log_evidence + discount * log_predictive,
        )


def wright_omega(z: Array) -> Array:
    """Solve w + ln w = z to eight digits: Winitzki's approximation, and one step of Fritsch's iteration.

    SciPy's `wrightomega` takes four times as long on large arrays, and would be a quarter of the time of a verdict.
    """
    z = np.maximum(z, _LEAST_LOG)
    softplus = np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))
    w = softplus * (1 - np.log1p(softplus) / (2 + softplus))
    residual, above = z - w - np.log(w), w + 1
    q = 2 * above * (above + 2 / 3 * residual)
    return np.asarray(w * (1 + residual / above * (q - residual) / (q - 2 * residual)))


def run_filter(binned: BinnedCounts, parameters: Hyperparameters) -> FilterState:
    """Filter every model through the bins, and return the state at the end of testing."""
    return advance(prior_state(binned.failures, parameters), binned, parameters)


def prior_state(failures: Array, parameters: Hyperparameters) -> FilterState:
    """The state at time 0, for tests with so many failures."""
    slope, slope_sd = (model_field(parameters, name) for name in ("slope", "slope_sd"))
    level = np.log(failures) - slope / 2
    zero = np.zeros_like(level)
    return FilterState(level, slope + zero, _PRIOR_LEVEL_VARIANCE + zero, zero, slope_sd**2 + zero, zero)


def advance(state: FilterState, binned: BinnedCounts, parameters: Hyperparameters) -> FilterState:
    """Carry a state from the bins' first edge to their last.

    Overdispersion is handled as in quasi-likelihood: counts and lengths are divided by the dispersion index.
    """
    level_noise, slope_noise, turn, new_slope, jump = (
        model_field(parameters, name) for name in ("level_noise", "slope_noise", "turn", "new_slope", "jump")
    )
    dispersion, before = binned.dispersion, binned.edges[:, 0]
    widening = _MAX_LEVEL_NOISE_FACTOR * np.tanh(dispersion / _MAX_LEVEL_NOISE_FACTOR)
    noises = (level_noise * widening) ** 2, slope_noise**2
    for start, stop, count in zip(binned.edges.T[:-1], binned.edges.T[1:], binned.counts.T, strict=True):
        middle = (start + stop) / 2
        state, before = state.predict(middle - before, *noises), middle
        turns, jumps = ((start <= time) & (time < stop) for time in (turn, jump))
        if turns.any() or jumps.any():
            state = state.intervene(turns, new_slope, jumps, parameters.jump)
        discount = np.exp((middle - 1) / parameters.memory)
        state = state.update(count / dispersion, (stop - start) / dispersion, discount)
    return state.predict(binned.edges[:, -1] - before, *noises)
