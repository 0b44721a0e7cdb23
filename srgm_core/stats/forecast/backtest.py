"""How a way of forecasting would have done on a data set's own past."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData

SHARES = (0.5, 0.6, 0.7, 0.8, 0.9)


def truncations(data: FailureData, least_failures: int = MIN_FAILURES) -> list[FailureData]:
    """Cut the data at each of `SHARES` of the test, where that leaves enough to forecast from."""
    known = {}
    for share in SHARES:
        rows = int(np.searchsorted(data.times, share * data.end * (1 + 1e-12), side="right"))
        if rows >= MIN_FAILURES and data.counts[:rows].sum() >= least_failures:
            past = data.until(share * data.end)
            known[past.end] = past
    return list(known.values())


@dataclass(frozen=True)
class Backtest:
    """Forecasts beside what came. Errors are on the scale log(1 + count), where twice and half are equally wrong."""

    actual: Array
    median: Array
    low: Array
    high: Array

    @property
    def log_error(self) -> float:
        return float(np.abs(np.log1p(self.median) - np.log1p(self.actual)).mean())

    @property
    def held(self) -> int:
        return int(((self.low <= self.actual) & (self.actual <= self.high)).sum())

    def interval_score(self, level: float) -> float:
        """A range's width, plus a penalty for each miss. Gneiting and Raftery (2007)."""
        actual, low, high = np.log1p([self.actual, self.low, self.high])
        return float((high - low + 2 / (1 - level) * np.maximum(np.maximum(low - actual, actual - high), 0)).mean())
