"""How well the method for few failures would have predicted each fault from those before it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData

from .modified_ibm import NextFault, next_fault


@dataclass(frozen=True, eq=False)
class TrackRecord:
    """The method's past predictions.

    `states` holds what was known at each of the successive failures at `times`. Each predicts the one after it.
    """

    times: Array
    states: tuple[NextFault, ...]

    @property
    def medians(self) -> Array:
        """The predicted time of each failure but the first."""
        return self._predicted(lambda state: state.median)

    @property
    def means(self) -> Array:
        return self._predicted(lambda state: state.mean)

    def limits(self, p: float) -> Array:
        return self._predicted(lambda state: state.quantile(p))

    @property
    def percentiles(self) -> Array:
        """Where each failure fell in its prediction. If the model holds, these are uniform between 0 and 1."""
        return np.array([state.cdf(wait) for state, wait in zip(self.states, np.diff(self.times), strict=False)])

    def uniformity(self) -> tuple[float, float]:
        """How many standard deviations the mean percentile lies above a half, and the two-sided p-value of that."""
        percentiles = self.percentiles
        z = float(percentiles.mean() - 0.5) * math.sqrt(12 * len(percentiles))
        return z, math.erfc(abs(z) / math.sqrt(2))

    def _predicted(self, wait: Callable[[NextFault], float]) -> Array:
        return np.array([time + wait(state) for time, state in zip(self.times[:-1], self.states, strict=False)])


def track_record(data: FailureData, expected_faults: float, latest: int) -> TrackRecord:
    """The record over at most the `latest` failures."""
    found = range(max(1, data.n_failures - latest + 1), data.n_failures + 1)
    states = tuple(next_fault(FailureData.from_times(data.times[:count]), expected_faults) for count in found)
    return TrackRecord(data.times[-latest:], states)
