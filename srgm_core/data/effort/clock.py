"""A clock that runs with the effort: it stands still on a holiday, and slows down when testing does."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.common.arrays import Array, Ints
from srgm_core.data.failures import FailureData

# Chosen: the usual pace is set by at least this share of the effort, in at least so many intervals.
_LEAST_SHARE, _LEAST_INTERVALS = 0.25, 3
# Chosen: a wind-down begins where it would pull the median below this share of its highest value.
_WIND_DOWN = 0.8
_STAGES = 31


@dataclass(frozen=True, eq=False)
class EffortClock:
    """A clock that runs with the test effort.

    One unit on this clock is one unit of time at the test's median effort, `pace`, so rates keep their units. A
    long wind-down is left out of that median.

    `data` holds the failures on this clock, without a calendar. Its row i ends with row `rows[i]` of the original. The
    clock read `readings[i]` at the test time `times[i]`. `name` is the main effort's, or empty where none is logged:
    then the clock is test time itself.
    """

    name: str
    pace: float
    data: FailureData
    rows: Ints
    times: Array
    readings: Array

    def reading(self, times: ArrayLike) -> Array:
        """The clock at each test time. After the end of testing it runs at the median effort."""
        at = np.asarray(times, dtype=float)
        return np.asarray(np.interp(at, self.times, self.readings) + np.maximum(at - self.times[-1], 0))

    def time(self, readings: ArrayLike) -> Array:
        """The first test time at which the clock shows each reading."""
        at = np.asarray(readings, dtype=float)
        within = np.minimum(at, self.readings[-1])
        after = np.maximum(np.searchsorted(self.readings, within), 1)
        run = self.readings[after] - self.readings[after - 1]
        share = (within - self.readings[after - 1]) / np.where(run > 0, run, 1.0)
        first = self.times[after - 1] + share * (self.times[after] - self.times[after - 1])
        return np.asarray(np.where(at > within, self.times[-1] + at - within, first), dtype=float)


def effort_clock(data: FailureData) -> EffortClock:
    """The clock of the data's main effort.

    An interval without any takes no time. Failures that other activities found in it count with the next interval
    that has some, or with the last.
    """
    name = next((name for name, amounts in data.effort.items() if amounts.any()), None)
    if name is None:
        span = np.array([0.0, data.end])
        return EffortClock("", 1.0, data, np.arange(len(data.times)), span, span)
    amounts, lengths = data.effort[name], data.gaps
    worked = amounts > 0
    pace = _usual_pace(amounts[worked], lengths[worked])
    readings = np.concatenate([[0.0], np.cumsum(amounts / pace)])
    rows = np.flatnonzero(np.diff(readings) > 0)
    found = np.append(data.cumulative[rows[:-1]], data.n_failures)
    on_clock = FailureData("counts", readings[rows + 1], np.diff(found, prepend=0), float(readings[-1]), data.unit)
    return EffortClock(name, pace, on_clock, rows, np.concatenate([[0.0], data.times]), readings)


def by_effort(data: FailureData) -> FailureData:
    """The data on the clock of its main effort, or as it is without one."""
    return effort_clock(data).data if data.effort else data


def _usual_pace(amounts: Array, lengths: Array) -> float:
    """The median effort per unit of time, up to any wind-down.

    The median of the whole test would slide down once over half of it ran at low effort. Every rate would fall with
    it, though the product had not improved. So the median is taken at stages of the test, and the latest one counts
    that is still near the highest.
    """
    shares = np.cumsum(amounts) / amounts.sum()
    stops = np.searchsorted(shares, np.linspace(_LEAST_SHARE, 1, _STAGES)[:-1]) + 1
    stops = np.unique(np.append(np.maximum(stops, _LEAST_INTERVALS), len(amounts)))
    medians = [_median(amounts[:stop] / lengths[:stop], lengths[:stop]) for stop in stops.tolist()]
    return next(median for median in reversed(medians) if median >= _WIND_DOWN * max(medians))


def _median(values: Array, weights: Array) -> float:
    """The weighted median. With equal weights it is the ordinary one."""
    order = np.argsort(values)
    share = np.round(np.cumsum(weights[order]) / weights.sum(), 12)
    middle = [np.searchsorted(share, 0.5, side="left"), np.searchsorted(share, 0.5, side="right")]
    return float(values[order][middle].mean())
