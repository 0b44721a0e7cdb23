"""Change-point detection: whether the failures' power law changed its slope, and when."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.stats.overdispersion.index import binned, dispersion, pearson_dispersion, poisson_regression
from srgm_core.stats.trend import trend

from .search import LEAST_FAILURES, break_in_counts, break_in_times, p_value_in_counts, p_value_in_times
from .slopes import grouped_slope, likelihood_ratio, log_share, slopes

# Chosen, as are all constants here.
_MOST_BINS = 60
# A break that was searched for gains about this much over a smooth bend, in twice the log-likelihood, by luck alone.
_LUCKY_GAIN = 6.0
_SURE_MISFIT = 0.99
_TOO_FEW = (
    f"A change needs at least {LEAST_FAILURES} failures on each side, at different times or over at least two "
    "intervals, and this data has no such point."
)
SIGNIFICANT = 0.05
OPENING_SHARE = 0.1


@dataclass(frozen=True)
class ChangePoint:
    """A power law whose slope changes at the test time `at`. A β below 1 is growth.

    `p_value` is the chance of so clear a change if one power law held throughout. It allows for bursts, and for the
    search where there was one. `mtbf` is the instantaneous one at the end of testing.
    """

    at: float
    p_value: float
    betas: tuple[float, float]
    mtbf: float

    @property
    def is_worse(self) -> bool:
        return self.betas[1] > self.betas[0]


@cached
def change_point(data: FailureData, at: float | None = None) -> ChangePoint:
    """Test a change at the time `at`, or find the likeliest. For counts, it moves to the nearest end of an interval.

    With effort, the slopes go by effort, and the MTBF is at the median effort.
    """
    clock = effort_clock(data)
    run = clock.data
    reading = _found(run) if at is None else _given(run, float(clock.reading(at)), at)
    betas = slopes(run, reading)
    p_value = _searched_p_value(run) if at is None else _fixed_p_value(run, reading, betas)
    time = reading if data.kind == "times" else float(data.times[clock.rows[np.searchsorted(run.times, reading)]])
    return ChangePoint(time, p_value, betas, run.end / (run.n_failures * betas[1]) if betas[1] else math.inf)


def expected_by(data: FailureData, change: ChangePoint, times: Array) -> Array:
    """The failures that the two slopes expect by each test time."""
    clock = effort_clock(data)
    readings = np.maximum(clock.reading(times), 1e-300)
    return data.n_failures * np.exp(log_share(readings, float(clock.reading(change.at)), clock.data.end, change.betas))


def is_gradual(data: FailureData, change: ChangePoint) -> bool:
    """Whether a smooth bend, as in the growth models with a finite number of faults, fits as well as the break."""
    clock = effort_clock(data)
    ends, counts = binned(clock.data, _MOST_BINS)
    broken = np.diff(expected_by(data, change, clock.time(ends)), prepend=0.0) + 1e-300
    gained = 2 * float(counts @ np.log(broken / poisson_regression(ends, counts, 3)))
    return gained < _LUCKY_GAIN * pearson_dispersion(counts, broken, 4).ratio


def holds_after(data: FailureData, change: ChangePoint) -> bool:
    """Whether the later failures keep to the later slope. After a new build they may jump and then fall instead."""
    clock = effort_clock(data)
    run, known = clock.data, int(np.searchsorted(clock.data.times, clock.reading(change.at), side="right"))
    due = expected_by(data, change, np.concatenate([[change.at], clock.time(run.times[known:]), [data.end]]))
    if not run.counts[known:].any() or due[1] <= due[0]:
        return True
    rescaled = FailureData(run.kind, due[1:-1] - due[0], run.counts[known:], float(due[-1] - due[0]))
    return trend(rescaled, _SURE_MISFIT).verdict == "none"


def _found(data: FailureData) -> float:
    counts = data.counts.astype(float)
    at = break_in_times(data.times, data.end) if data.kind == "times" else break_in_counts(data.times, counts)
    if at is None:
        raise DataError(_TOO_FEW)
    return at


def _given(data: FailureData, reading: float, at: float) -> float:
    if not 0 < reading < data.end:
        raise DataError(f"A change at {at:g} lies outside the test.")
    if data.kind == "counts":
        reading = float(data.times[np.abs(data.times - reading).argmin()])
    has_before = data.counts[data.times < reading].any() if data.kind == "times" else reading > data.times[0]
    if not (has_before and data.counts[data.times <= reading].any() and reading < data.end):
        raise DataError(f"A change at {at:g} leaves too little on one side for a slope. Choose a time further in.")
    return reading


def _searched_p_value(data: FailureData) -> float:
    """The p-value of the likeliest break. Shuffling the gaps allows for batches, but only counts show busy spells."""
    if data.kind == "counts":
        return p_value_in_counts(*binned(data, _MOST_BINS))
    chance = p_value_in_times(data.times, data.end)
    return max(chance, p_value_in_counts(*binned(data, _MOST_BINS))) if dispersion(data).bursty else chance


def _fixed_p_value(data: FailureData, at: float, betas: tuple[float, float]) -> float:
    """The p-value of a break at a given time: a likelihood-ratio test, widened for overdispersion."""

    def shares(ends: Array, both: tuple[float, float]) -> Array:
        return np.diff(np.exp(log_share(ends, at, data.end, both)), prepend=0.0)

    if data.kind == "times":
        logs = np.log(data.times / data.end)
        before = np.sum(data.times <= at, dtype=float)
        ratio = float(likelihood_ratio(np.asarray(before), np.asarray(before / betas[0]), data.n_failures, -logs.sum()))
    else:
        one = grouped_slope(data.times, data.counts.astype(float))
        two, single = (special.xlogy(data.counts, shares(data.times, both) + 1e-300) for both in (betas, (one, one)))
        ratio = 2 * float(two.sum() - single.sum())
    ends, counts = binned(data, _MOST_BINS)
    return 2 * pearson_dispersion(counts, data.n_failures * shares(ends, betas), 3).tail(math.sqrt(max(ratio, 0)))


def likeliest_change(data: FailureData) -> ChangePoint | None:
    try:
        return change_point(data)
    except DataError:
        return None


def clear_change(data: FailureData) -> ChangePoint | None:
    """Find a significant change point.

    One in the test's first moments is only its start, such as the quiet that a subset's clock begins with.
    """
    change = likeliest_change(data)
    if not change or change.p_value > SIGNIFICANT:
        return None
    before = data.counts[data.times <= change.at].sum()
    return None if max(change.at / data.end, before / data.n_failures) < OPENING_SHARE else change
