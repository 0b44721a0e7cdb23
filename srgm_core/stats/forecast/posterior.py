"""How the failure rate goes on by each account. Time is in test lengths from the end of testing.

A future's log rate is `centre(t)`, plus an error in the level, an error in the slope times `lever(t)`, a shock times
`spread(t)`, and a standard normal times `surge_spread(t)`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, softmax

from srgm_core.common.arrays import Array

from .binning import Histories
from .parameters import Constants
from .state_space import Beliefs, column

# A slope has lost half its steepness after this long: on one curve, and otherwise.
_CURVE_FADING, _FADING = 3.0, 0.5
_HALF_PASSED, _PASSING_SPREAD = 0.06, 0.5
_DOUBT_BY_SCATTER, _DISPERSION_BY_SCATTER = 1.2, 0.15
_MOST_SCATTER, _STEEPEST_RISE = 30, 2.5
_USUAL_FAILURES, _FEW_FAILURES = 100, 20


@dataclass(frozen=True, eq=False)
class Courses:
    """Arrays have a row for each account and a column for each test. Times broadcast against those."""

    tests: Histories
    now: Beliefs
    constants: Constants

    @cached_property
    def weight(self) -> Array:
        return np.asarray(softmax(self.now.record + np.log(column(self.constants, "odds")), axis=0), dtype=float)

    @property
    def level_variance(self) -> Array:
        """No amount of data pins the rate down, as no account is exactly right."""
        return (
            self.now.level_variance
            + self.constants.doubt**2 * np.minimum(self.tests.scatter, _MOST_SCATTER) ** _DOUBT_BY_SCATTER
        )

    @property
    def dispersion(self) -> Array:
        """The variance of a count over its mean, within one future. The shock stands for the rest of the scatter."""
        return self.tests.scatter**_DISPERSION_BY_SCATTER

    def centre(self, time: Array) -> Array:
        """Off one curve, a rise is not carried on: a surge passes, and the rate leans back to the test's mean."""
        level, slope, learned = self.now.level, self.now.slope, self.constants
        drift = np.where(self.tests.has_effort, learned.drift_by_effort, learned.drift)
        loose = (
            slope * expit(-2 * slope) * self.lever(time)
            + learned.return_to_mean * (np.log(self.tests.failures) - level) * _elapsed(time) ** learned.shock_power
            + drift * _elapsed(time)
        )
        on_curve = np.minimum(slope, _STEEPEST_RISE) * self.lever(time)
        return np.asarray(level + np.where(self._one_curve, on_curve, loose) - self._passed(time))

    def lever(self, time: Array) -> Array:
        fading = np.where(self._one_curve, _CURVE_FADING, _FADING)
        return np.asarray(fading * np.log1p(time / fading))

    def spread(self, time: Array) -> Array:
        """Of what the past can't show: a new build, a new kind of test, a team that moves on."""
        size = (self.tests.failures + _FEW_FAILURES) / _USUAL_FAILURES
        learned = self.constants
        return np.asarray(learned.shock * size**learned.shock_by_size * _elapsed(time) ** learned.shock_power)

    def surge_spread(self, time: Array) -> Array:
        """A surge usually passes, but not always."""
        return _PASSING_SPREAD * self._passed(time)

    def _passed(self, time: Array) -> Array:
        surge = np.where(self._one_curve, 0.0, np.maximum(self.now.level - self.now.level[0], 0))
        return np.asarray(self.constants.passing * surge * time / (time + _HALF_PASSED))

    @cached_property
    def _one_curve(self) -> Array:
        return column(self.constants, "one_curve")


def _elapsed(time: Array) -> Array:
    """1 after a test length, and never more than 2."""
    return np.asarray(2 * time / (1 + time))
