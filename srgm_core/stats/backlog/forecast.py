"""The forecast of the reports that will be open."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.presentable import Plottable, traced
from srgm_core.data.checks import require_failure_data, require_not_negative, require_probability
from srgm_core.data.durations import Duration, in_units
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import usual_period
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample

from .flow import cumulative_flow
from .model import BacklogModel, backlog_model

# Chosen: the futures that are simulated, and the steps of time in each.
_FUTURES, _STEPS = 2000, 8


@dataclass(frozen=True, repr=False)
class Backlog(Plottable):
    """The reports that will be open, from `backlog`.

    `to_frame()` has one row. `plot()` draws the "open" reports, the "totals" found and fixed, or the "time-to-fix".

    Attributes
    ----------
    duration : float
        How far ahead, in the data's unit.
    level : float
        The chance that the range holds the count.
    now : int
        The reports open at the end of the data.
    median : float
        The median of the reports open after `duration`.
    low, high : float
        Their range.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> srgm.backlog(data, 28).now
    30
    """

    duration: float
    level: float
    now: int
    median: float
    low: float
    high: float


def backlog(data: FailureData, duration: Duration, level: float = 0.9, pace: float | None = None) -> Backlog:
    """Forecast the reports that will be open.

    Parameters
    ----------
    data : FailureData
        Reports with their closing dates, or counts with the fixes in each interval.
    duration : float or Timedelta
        How far ahead, in the data's unit.
    level : float, default 0.9
        The chance that the range holds the true value, above 0 and below 1.
    pace : float, optional
        The planned fixes per unit of time. By default, fixing goes on as lately.

    Returns
    -------
    Backlog
        The median and a range.

    Raises
    ------
    DataError
        If the data doesn't say when reports were closed.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> unfixed = srgm.backlog(data, pd.Timedelta(weeks=4), pace=0)
    >>> unfixed.duration, unfixed.median > unfixed.now
    (28.0, True)
    """
    require_failure_data(data)
    duration = in_units("duration", duration, data, since=data.end)
    require_not_negative(duration=duration, pace=pace or 0.0)
    require_probability(level=level)
    model = whole_backlog(data, duration, pace)
    found = backlogs(model, predictive_sample(data), steps_to(duration), level, EffortPlan(), pace)[-1]
    return traced(found, data, {"fix-pace": None if pace is None else pace * usual_period(data)[1]})


def whole_backlog(data: FailureData, horizon: float, pace: float | None) -> BacklogModel:
    """Model all the reports as one queue. Raises `DataError` where nothing says how fast they close."""
    if pace is None:
        cumulative_flow(data)
    return backlog_model(data, [np.ones(data.n_failures, dtype=bool)], horizon)


def steps_to(duration: float) -> Array:
    return np.linspace(0, duration, _STEPS + 1)


def backlogs(
    model: BacklogModel, paths: PredictiveSample, times: Array, level: float, plan: EffortPlan, pace: float | None
) -> list[Backlog]:
    """Forecast the backlog at each of `times`, which start at 0. The same data always gives the same figures."""
    tested = np.array([plan.tested(time) for time in times.tolist()])
    expected, arrivals = paths.resampled(_FUTURES).draw_counts(tested, np.random.default_rng(1))
    return summarised(times, model.simulate(times, arrivals[None], expected, pace)[0], level)


def summarised(times: Array, counts: Ints, level: float) -> list[Backlog]:
    """Sum up simulated open reports, which have a row for each of `times` and a column for each future."""
    quantiles = np.quantile(counts, (0.5, (1 - level) / 2, (1 + level) / 2), axis=1, method="inverted_cdf")
    rows = zip(times.tolist(), quantiles.T.astype(float).tolist(), strict=True)
    return [Backlog(time, level, int(counts[0, 0]), *ends) for time, ends in rows]
