"""The posterior over the trend models, and how each carries the rate on. Time is in test lengths from the end.

log rate(t) = mean_log_rate(t) + level error + slope error × damped_time(t) + shock × shock_sd(t) + z × surge_sd(t)
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, softmax

from srgm_core.common.arrays import Array

from .binning import BinnedCounts
from .parameters import Hyperparameters
from .state_space import FilterState, model_field

# Chosen, as are all constants here. A slope has lost half its steepness after this long.
_CURVE_DAMPING_TIME, _DAMPING_TIME = 3.0, 0.5
_SURGE_HALF_LIFE, _SURGE_DECAY_SD = 0.06, 0.5
_MODEL_ERROR_POWER, _COUNT_DISPERSION_POWER = 1.2, 0.15
_MAX_DISPERSION, _STEEPEST_RISE = 30, 2.5
_USUAL_FAILURES, _FEW_FAILURES = 100, 20


@dataclass(frozen=True, eq=False)
class Posterior:
    """The filtered models with their weights. Arrays have a row for each model and a column for each test."""

    binned: BinnedCounts
    state: FilterState
    parameters: Hyperparameters

    @cached_property
    def posterior_weights(self) -> Array:
        """Each model's posterior probability: its prior odds times its evidence, normalised."""
        return np.asarray(
            softmax(self.state.log_evidence + np.log(model_field(self.parameters, "prior_odds")), axis=0), dtype=float
        )

    @property
    def level_variance(self) -> Array:
        """The variance of the log rate now: the filter's, plus an allowance for model error."""
        return self.state.level_variance + self.model_variance

    @property
    def model_variance(self) -> Array:
        """The allowance for model error in the log rate, which no amount of data removes."""
        dispersion = np.minimum(self.binned.dispersion, _MAX_DISPERSION)
        return np.asarray(self.parameters.model_error**2 * dispersion**_MODEL_ERROR_POWER)

    @property
    def dispersion(self) -> Array:
        """The variance of a count over its mean within one path. The shock stands for the rest of that."""
        return self.binned.dispersion**_COUNT_DISPERSION_POWER

    def mean_log_rate(self, time: Array) -> Array:
        """The expected log rate at each time, which reverts towards the test's mean.

        Unless a model extrapolates, a rise is not carried on, and a surge decays.
        """
        level, slope, learned = self.state.level, self.state.slope, self.parameters
        damped = slope * expit(-2 * slope) * self.damped_time(time) + learned.drift * elapsed(time)
        trend = np.where(self._extrapolates, np.minimum(slope, _STEEPEST_RISE) * self.damped_time(time), damped)
        reversion = learned.mean_reversion * (np.log(self.binned.failures) - level) * elapsed(time)
        return np.asarray(level + trend + reversion - self._surge_decay(time))

    def damped_time(self, time: Array) -> Array:
        """The time for which the slope acts, as in a damped trend: d ln(1 + t / d)."""
        damping = np.where(self._extrapolates, _CURVE_DAMPING_TIME, _DAMPING_TIME)
        return np.asarray(damping * np.log1p(time / damping))

    def shock_sd(self, time: Array) -> Array:
        """The standard deviation of what the past can't show: a new build, a new kind of test, a team that moves on."""
        size = (self.binned.failures + _FEW_FAILURES) / _USUAL_FAILURES
        learned = self.parameters
        return np.asarray(learned.shock * size**learned.shock_by_size * elapsed(time) ** learned.shock_power)

    def surge_sd(self, time: Array) -> Array:
        """The standard deviation of how far a surge decays."""
        return _SURGE_DECAY_SD * self._surge_decay(time)

    def _surge_decay(self, time: Array) -> Array:
        surge = np.where(self._extrapolates, 0.0, np.maximum(self.state.level - self.state.level[0], 0))
        return np.asarray(self.parameters.surge_decay * surge * time / (time + _SURGE_HALF_LIFE))

    @cached_property
    def _extrapolates(self) -> Array:
        return model_field(self.parameters, "extrapolates")


def elapsed(time: Array) -> Array:
    """Squeeze time so that it is 1 after a test length, and never more than 2."""
    return np.asarray(2 * time / (1 + time))
