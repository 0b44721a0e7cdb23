"""Change-point detection: whether the failures' power law changed its slope, and when."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Plottable, traced
from srgm_core.data.checks import require_failure_data
from srgm_core.data.durations import Duration, in_units
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.stats.overdispersion.index import binned, dispersion, pooled_starts, smooth_terms
from srgm_core.stats.overdispersion.long_run import NoisePosterior, noise_likelihood
from srgm_core.stats.trend import trend

from .search import LEAST_FAILURES, break_in_counts, break_in_times, p_value_in_times
from .slopes import grouped_slope, likelihood_ratio, log_share, slopes
from .smooth import SmoothComparison, against_smooth_curves

# Chosen, as are all constants here.
_MOST_BINS = 40
_FEW_TIMES = 75
_SURE_MISFIT = 0.99
_SAME, _TINY = 1e-9, 1e-300
_TOO_FEW = (
    f"A change needs at least {LEAST_FAILURES} failures on each side, at different times or over at least two "
    "intervals, and this data has no such point."
)
SIGNIFICANT = 0.05
OPENING_SHARE = 0.1


@dataclass(frozen=True, repr=False)
class ChangePoint(Plottable):
    """A power law whose slope changes, from `change_point`.

    `to_frame()` has one row. `plot()` draws the two slopes over the failures.

    Attributes
    ----------
    at : float
        The test time of the change, in the data's unit.
    p_value : float
        The chance of so clear a change if there was none. It allows for bursts and busy spells. After a search it
        allows for that too, and for a smooth growth curve, unless the data is fewer than 75 failure times.
    betas : tuple of float
        The slope before and after. A β below 1 is growth.
    mtbf : float
        The instantaneous MTBF at the end of testing, in the data's unit.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> change = srgm.change_point(data)
    >>> str(data.calendar.date(change.at))[:10], change.is_worse
    ('2026-03-02', True)
    """

    at: float
    p_value: float
    betas: tuple[float, float]
    mtbf: float

    @property
    def is_worse(self) -> bool:
        """Whether the later slope is the steeper."""
        return self.betas[1] > self.betas[0]


def change_point(data: FailureData, at: Duration | None = None) -> ChangePoint:
    """Find the likeliest change in the growth of reliability, or test one at a given time.

    With effort, the slopes go by effort, and the MTBF is at the median effort.

    Parameters
    ----------
    data : FailureData
        The failures.
    at : float or Timedelta, optional
        The time to test, from the start of testing and in the data's unit. For counts, it moves to the nearest end of
        an interval.

    Returns
    -------
    ChangePoint
        Its `p_value` says whether the change is more than chance.

    Raises
    ------
    DataError
        If there are too few failures on either side.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> np.round(srgm.change_point(data, at=pd.Timedelta(weeks=14)).betas, 2).tolist()
    [0.56, 1.18]
    """
    require_failure_data(data)
    return traced(_change_point(data, None if at is None else in_units("at", at, data, since=0.0)), data)


@cached
def _change_point(data: FailureData, at: float | None) -> ChangePoint:
    clock = effort_clock(data)
    run = clock.data
    reading = _found(run) if at is None else _given(run, float(clock.reading(at)), at)
    betas = slopes(run, reading)
    p_value = _searched_p_value(run, reading) if at is None else _fixed_p_value(run, reading, betas)
    time = reading if data.kind == "times" else float(data.times[clock.rows[np.searchsorted(run.times, reading)]])
    return ChangePoint(time, p_value, betas, run.end / (run.n_failures * betas[1]) if betas[1] else math.inf)


def expected_by(data: FailureData, change: ChangePoint, times: Array) -> Array:
    """The failures that the two slopes expect by each test time."""
    clock = effort_clock(data)
    readings = np.maximum(clock.reading(times), 1e-300)
    return data.n_failures * np.exp(log_share(readings, float(clock.reading(change.at)), clock.data.end, change.betas))


def sudden_p_value(data: FailureData, change: ChangePoint) -> float:
    """The chance of so clear a change under one power law or under any smooth growth curve, whichever is larger."""
    clock = effort_clock(data)
    reading = float(clock.reading(change.at)) if data.effort else change.at
    return max(change.p_value, _smooth_comparison(clock.data, reading).p_value)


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


def _bins_about(data: FailureData, at: float) -> tuple[Array, Array]:
    """The ends and counts of bins, one of which ends at a break."""
    ends = binned(data, _MOST_BINS)[0]
    ends = np.sort(np.append(ends[~np.isclose(ends, at, rtol=_SAME, atol=0)], at))
    known = np.searchsorted(data.times, np.where(ends == at, at, ends * (1 + _SAME)), side="right")
    return ends, np.diff(np.append(0.0, data.cumulative)[known], prepend=0.0)


def _shares(data: FailureData, ends: Array, at: float, betas: tuple[float, float]) -> Array:
    """Each bin's share of the failures, by two slopes."""
    return np.asarray(np.diff(np.exp(log_share(ends, at, data.end, betas)), prepend=0.0) + _TINY)


@cached
def _smooth_comparison(data: FailureData, at: float) -> SmoothComparison:
    ends, counts = _bins_about(data, at)
    two_slopes = data.n_failures * _shares(data, ends, at, slopes(data, at))
    return against_smooth_curves(ends, counts, at, two_slopes, is_exact=data.kind == "times")


def _searched_p_value(data: FailureData, at: float) -> float:
    """The p-value of the likeliest break, against the smooth curves.

    A few failure times can hardly tell a break from a bend. Unless they come in bursts, they get the published test,
    which is against one power law. `clear_change` makes no such exception.
    """
    if data.kind == "times" and data.n_failures < _FEW_TIMES and not dispersion(data).bursty:
        return p_value_in_times(data.times, data.end)
    return _smooth_comparison(data, at).p_value


def _fixed_p_value(data: FailureData, at: float, betas: tuple[float, float]) -> float:
    """The p-value of a break at a given time: a likelihood-ratio test, widened by its long-run variance."""
    if data.kind == "times":
        exposure, before = -float(np.log(data.times / data.end).sum()), np.sum(data.times <= at, dtype=float)
        one = data.n_failures / exposure
        ratio = float(
            likelihood_ratio(np.asarray(before), np.asarray(before / betas[0]), data.n_failures, np.asarray(exposure))
        )
    else:
        one = grouped_slope(data.times, data.counts.astype(float))
        two, single = (special.xlogy(data.counts, _shares(data, data.times, at, both)) for both in (betas, (one, one)))
        ratio = 2 * float(two.sum() - single.sum())
    ends, counts = _bins_about(data, at)
    broken, unbroken = (data.n_failures * _shares(data, ends, at, both) for both in (betas, (one, one)))
    # What the second slope adds to the log rate is the contrast that the test rests on.
    contrast = np.log(broken / unbroken)
    contrast -= np.average(contrast, weights=unbroken)
    terms = np.column_stack([smooth_terms(ends)[:, [0, 2]], contrast])
    noise = NoisePosterior.of(noise_likelihood(ends, counts, broken, pooled_starts(broken), terms)).or_poisson()
    return 2 * noise.long_run_variance(ends, unbroken, contrast).tail(math.sqrt(max(ratio, 0)))


def likeliest_change(data: FailureData) -> ChangePoint | None:
    try:
        return change_point(data)
    except DataError:
        return None


def clear_change(data: FailureData) -> ChangePoint | None:
    """Find a significant change point that no smooth growth curve explains.

    One in the test's first moments is only its start, such as the quiet that a subset's clock begins with.
    """
    change = likeliest_change(data)
    if not change or sudden_p_value(data, change) > SIGNIFICANT:
        return None
    before = data.counts[data.times <= change.at].sum()
    return None if max(change.at / data.end, before / data.n_failures) < OPENING_SHARE else change
