"""The failures that will be observed: a negative binomial count on each path, mixed over the paths."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import overload

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Plottable, traced
from srgm_core.data.checks import require_failure_data, require_not_negative
from srgm_core.data.durations import Duration, Durations, all_in_units
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import usual_period

from .predictive import PredictiveSample, predictive_sample

# Chosen: paths whose means differ by less than this, on a log scale, are pooled.
_POOLING = 0.03
_LARGEST_MEAN = 1e12


@dataclass(frozen=True, repr=False)
class Forecast(Plottable):
    """The failures that further testing will bring, from `forecast`.

    `to_frame()` has one row, with the date where the data has dates. `plot()` draws the fan of forecasts.

    Attributes
    ----------
    duration : float
        The further testing, in the data's unit.
    level : float
        The chance that the range holds the count.
    median : float
        The count that is as likely to be exceeded as not.
    low, high : float
        The range of the count.

    Examples
    --------
    >>> data = srgm.read("sample_data/ntds.csv")
    >>> ahead = srgm.forecast(data, 200)
    >>> ahead.duration, ahead.low <= ahead.median < ahead.high
    (200.0, True)
    """

    duration: float
    level: float
    median: float
    low: float
    high: float


@dataclass(frozen=True, eq=False, repr=False)
class Forecasts(Plottable):
    """The forecasts for several durations, each of which starts at the end of the data.

    `to_frame()` has a row for each. `plot()` draws the fan up to the longest.

    Attributes
    ----------
    duration, median, low, high : numpy.ndarray
        As in `Forecast`, with a value for each duration.
    level : float
        The chance that a range holds its count.

    Examples
    --------
    >>> data = srgm.read("sample_data/ntds.csv")
    >>> srgm.forecast(data, [100, 200, 400]).to_frame().columns.tolist()
    ['duration', 'level', 'median', 'low', 'high']
    """

    duration: Array
    level: float
    median: Array
    low: Array
    high: Array


@overload
def forecast(data: FailureData, duration: Duration, level: float = 0.9, effort: float | None = None) -> Forecast: ...
@overload
def forecast(
    data: FailureData, duration: Collection[Duration], level: float = 0.9, effort: ArrayLike | None = None
) -> Forecasts: ...
def forecast(
    data: FailureData, duration: Durations, level: float = 0.9, effort: ArrayLike | None = None
) -> Forecast | Forecasts:
    """Forecast the failures in further testing, allowing for a rate that may change and for bursts.

    Parameters
    ----------
    data : FailureData
        The failures.
    duration : float, Timedelta or array_like
        The further testing, in the data's unit: one duration or several.
    level : float, default 0.9
        The chance that the range holds the count, above 0 and below 1.
    effort : float or array_like, optional
        For data with effort, the main effort planned for each duration in all. By default, the median effort goes on.

    Returns
    -------
    Forecast or Forecasts
        The second for several durations.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> srgm.forecast(data, pd.Timedelta(weeks=4)) == srgm.forecast(data, 28)
    True
    >>> srgm.forecast(data, pd.to_timedelta([7, 28], unit="D")).duration.tolist()
    [7.0, 28.0]
    """
    require_failure_data(data)
    lengths = all_in_units("duration", duration, data, since=data.end)
    if lengths.ndim > 1 or not lengths.size:
        raise ValueError("duration must be one duration, or a flat list of at least one.")
    if effort is not None and np.shape(effort) != lengths.shape:
        raise ValueError("Give one effort for each duration: all the effort from the end of the data until then.")
    efforts = [None] * lengths.size if effort is None else all_in_units("effort", effort, None).ravel().tolist()
    each = [
        _one(data, length, level, planned) for length, planned in zip(lengths.ravel().tolist(), efforts, strict=True)
    ]
    settings = _effort_plan(data, float(lengths.max()), efforts[int(lengths.argmax())])
    if not lengths.ndim:
        return traced(each[0], data, settings)
    median, low, high = np.array([(one.median, one.low, one.high) for one in each]).T
    return traced(Forecasts(lengths.copy(), level, median, low, high), data, settings)


def _effort_plan(data: FailureData, duration: float, effort: float | None) -> dict[str, object]:
    """The setting that spreads this effort evenly over the duration."""
    if effort is None or not duration:
        return {}
    return {"effort-plan": [{"from": data.end, "effort": effort / duration * usual_period(data)[1]}]}


def _one(data: FailureData, duration: float, level: float, effort: float | None) -> Forecast:
    if not 0 <= duration < math.inf or not 0 < level < 1:
        raise ValueError(f"duration must be finite and at least 0, and level between 0 and 1: not {duration}, {level}.")
    if effort is None:
        return forecast_from(predictive_sample(data), duration, level)
    require_not_negative(effort=effort)
    if not (clock := effort_clock(data)).name:
        raise DataError("A planned effort needs data that logs the effort so far.")
    return replace(forecast_from(predictive_sample(data), effort / clock.pace, level), duration=duration)


def forecast_from(paths: PredictiveSample, duration: float, level: float, after: float = 0.0) -> Forecast:
    shares = (0.5, (1 - level) / 2, (1 + level) / 2)
    counts = count_quantiles(paths, paths.failures(duration, after), shares)
    return Forecast(duration, level, *paths.capped(counts, duration).tolist())


def count_quantiles(paths: PredictiveSample, means: Array, shares: Sequence[float]) -> Array:
    return mixed_quantiles(means, paths.weight, paths.dispersion, shares)


def mixed_quantiles(means: Array, weight: Array, dispersion: float, shares: Sequence[float]) -> Array:
    """Find quantiles of a mixture of negative binomial counts with one dispersion index, by bisection."""
    means, weight = _pooled(means, weight)
    excess = max(dispersion - 1, 1e-4)
    # By Cantelli's inequality, the futures up to `top` alone put enough weight below `high`.
    root = np.sqrt(shares)
    top = means[np.minimum(np.searchsorted(weight.cumsum(), root), len(means) - 1)]
    low, high = np.full(len(shares), -1.0), np.ceil(top + np.sqrt(top * (1 + excess) * root / (1 - root)))
    while (high - low > 1).any():
        middle = np.maximum(np.floor((low + high) / 2), 0)
        reached = betainc(means / excess, middle[:, None] + 1, 1 / (1 + excess)) @ weight >= shares
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return np.asarray(high)


def _pooled(means: Array, weight: Array) -> tuple[Array, Array]:
    """Pool the paths on a fixed grid of means. Each weight is split between two neighbours, so that more time never
    means fewer failures.
    """
    places = np.log(np.clip(means, 1e-6, _LARGEST_MEAN)) / _POOLING
    first = np.floor(places.min())
    below, past = np.divmod(places - first, 1)
    pooled = np.bincount(
        np.concatenate([below, below + 1]).astype(int), np.concatenate([1 - past, past]) * np.tile(weight, 2)
    )
    used = np.flatnonzero(pooled > 1e-9)
    return np.exp((first + used) * _POOLING), pooled[used].astype(float)
