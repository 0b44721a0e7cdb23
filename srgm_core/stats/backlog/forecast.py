"""The forecast of the reports that will be open."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.common.presentable import Plottable, traced
from srgm_core.data.checks import require_not_negative, require_probability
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
    """The reports open `now`, and after `duration`: their median, and a range that holds with the chance `level`."""

    duration: float
    level: float
    now: int
    median: float
    low: float
    high: float


def backlog(data: FailureData, duration: Duration, level: float = 0.9, pace: float | None = None) -> Backlog:
    """Forecast the reports open after `duration`. Fixing goes on as lately, or at `pace` fixes per unit of time."""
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
    counts = model.simulate(times, arrivals[None], expected, pace)[0]
    quantiles = np.quantile(counts, (0.5, (1 - level) / 2, (1 + level) / 2), axis=1, method="inverted_cdf")
    rows = zip(times.tolist(), quantiles.T.astype(float).tolist(), strict=True)
    return [Backlog(time, level, int(counts[0, 0]), *ends) for time, ends in rows]
