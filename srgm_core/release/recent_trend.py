"""Whether the failure rate has lately been falling or rising, by the same forecast as the verdict."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import gammaincc

from srgm_core.common.cache import cached
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.binning import BinnedCounts
from srgm_core.stats.forecast.predictive import predictive_sample

# Chosen: the stretch that the rate now is held against, as shares of the test, and how sure a change must be.
_EARLIER, _SURE = (0.35, 0.85), 0.95


@dataclass(frozen=True)
class RecentTrend:
    """The failure rate `now`, the mean rate `earlier`, and the `direction` where the two clearly differ."""

    now: float
    earlier: float
    direction: Literal["falling", "rising"] | None


@cached
def recent_trend(data: FailureData) -> RecentTrend:
    """Compare the forecast's rate now with the rate observed in the middle of the test, at the median effort.

    The earlier rate has a gamma posterior, with its failures divided by their dispersion index.
    """
    tested, paths = by_effort(data), predictive_sample(data)
    times = tested.end - paths.reach * (1 - np.array(_EARLIER))
    totals = np.interp(times, np.append(0, tested.times), np.append(0, tested.cumulative))
    failures, span = float(np.diff(totals)[0]), float(np.diff(times)[0])
    burst, now = float(BinnedCounts.of([data]).dispersion[0]), paths.intensity(0.0)
    is_lower = float(paths.weight @ gammaincc(failures / burst + 0.5, now * span / burst))
    direction: Literal["falling", "rising"] | None = None
    if max(is_lower, 1 - is_lower) >= _SURE:
        direction = "falling" if is_lower > 0.5 else "rising"
    return RecentTrend(paths.quantile(now, 0.5), failures / span, direction)
