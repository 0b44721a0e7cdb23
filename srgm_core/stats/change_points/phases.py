"""The stretches of a test between its events, each on a clock of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.stats.overdispersion.long_run import total_inflation

_SAME = 1e-9
# Derived: the quantile of a two-sided test at 5%.
_TESTED_AT = 0.975


@dataclass(frozen=True)
class Phase:
    """The stretch of a test between two events, from the test time `start` to `end`.

    `tested` is its length on the effort's clock, on which `data` lies too. A phase without failures has no `data`.
    """

    start: float
    end: float
    tested: float
    data: FailureData | None

    @property
    def failures(self) -> int:
        return self.data.n_failures if self.data else 0

    @property
    def rate(self) -> float:
        return self.failures / self.tested if self.tested else math.nan

    def inflation(self, probability: float) -> float:
        return total_inflation(self.data, probability) if self.data else 1.0

    def rate_bounds(self, level: float) -> tuple[float, float]:
        """Poisson's exact bounds on the mean rate, with a burst or a busy spell counted as one event."""
        if not self.tested:
            return math.nan, math.nan
        size, tail = self.inflation((1 + level) / 2), (1 - level) / 2
        low = float(special.gammaincinv(self.failures / size, tail)) if self.failures else 0.0
        high = float(special.gammaincinv(self.failures / size + 1, 1 - tail))
        return low * size / self.tested, high * size / self.tested


def boundary(data: FailureData, time: float) -> float:
    """Where an event parts the data: for counts, at the nearest end of an interval."""
    if data.kind == "times":
        return time
    edges = np.append(0.0, data.times)
    return float(edges[np.abs(edges - time).argmin()])


def phases(data: FailureData, boundaries: Sequence[float]) -> list[Phase]:
    """Split the test at `boundaries`, which rise and lie inside it. A failure at one belongs to the phase before it."""
    clock, found = effort_clock(data), []
    for start, end in pairwise([0.0, *boundaries, data.end]):
        since, until = clock.reading([start, end]).tolist()
        found.append(Phase(start, end, until - since, _stretch(clock.data, since, until)))
    return found


def rates_differ(first: Phase, second: Phase) -> float:
    """The two-sided p-value for equal mean rates: the binomial test of how the two share their failures."""
    if not (first.tested and second.tested):
        return 1.0
    size = max(first.inflation(_TESTED_AT), second.inflation(_TESTED_AT))
    share = first.tested / (first.tested + second.tested)
    one, other = first.failures / size, second.failures / size
    as_many = special.betainc(one, other + 1, share) if one else 1.0
    as_few = special.betainc(other, one + 1, 1 - share) if other else 1.0
    return min(1.0, 2 * float(min(as_many, as_few)))


def _stretch(data: FailureData, start: float, end: float) -> FailureData | None:
    slack = _SAME * data.end if data.kind == "counts" else 0.0
    rows = slice(*np.searchsorted(data.times, [start + slack, end + slack], side="right"))
    if not data.counts[rows].any():
        return None
    times = data.times[rows] - start
    return FailureData(data.kind, times, data.counts[rows], max(end - start, float(times[-1])), data.unit)
