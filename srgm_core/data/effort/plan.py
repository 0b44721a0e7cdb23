"""The testing that is planned, as a link between time to come and time at the median effort."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array


@dataclass(frozen=True)
class EffortPlan:
    """The effort to come.

    From each of `starts`, counted from the end of testing, the effort is `speeds` times the median.
    """

    starts: tuple[float, ...] = (0.0,)
    speeds: tuple[float, ...] = (1.0,)

    def tested(self, further: float) -> float:
        """The time at the median effort that so much further time amounts to."""
        at = int(np.searchsorted(self.starts, further, side="right")) - 1
        return float(self._totals[at] + (self.speeds[at] and self.speeds[at] * (further - self.starts[at])))

    def time(self, tested: float) -> float:
        """The further time that so much testing takes, which is infinite if the plan stops short of it."""
        if not 0 < tested < math.inf:
            return tested
        at = int(np.searchsorted(self._totals, tested)) - 1
        return self.starts[at] + float(tested - self._totals[at]) / self.speeds[at] if self.speeds[at] else math.inf

    def without(self, off: Array) -> "EffortPlan":
        """With no testing in any of these stretches, each a row of its start and end."""
        starts = np.unique(np.maximum(np.append(self.starts, off), 0))
        is_off = ((off[:, :1] <= starts) & (starts < off[:, 1:])).any(axis=0)
        speeds = np.array(self.speeds)[np.searchsorted(self.starts, starts, side="right") - 1]
        return EffortPlan(tuple(starts.tolist()), tuple(np.where(is_off, 0.0, speeds).tolist()))

    @property
    def _totals(self) -> Array:
        return np.append(0.0, np.cumsum(np.diff(self.starts) * self.speeds[:-1]))
