"""The chart of the fitted models' curves."""

from dataclasses import replace
from typing import Any

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import MISSION
from srgm_core.analysis.look_ahead import SpanAhead
from srgm_core.analysis.settings import Choice, Flag, Setting, Whole
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Axis, Band, Chart, ReferenceLine, Series
from srgm_core.output.style import OBSERVED
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.batch import Fits
from srgm_core.stats.inference.intervals import Intervals, band
from srgm_core.views.shared.chosen_models import model_style
from srgm_core.views.shared.common import time_axis
from srgm_core.views.shared.plotting import (
    DRAW,
    QUANTITIES,
    drawing,
    log_scale,
    observed_points,
    quantity_axis,
    quantity_title,
)
from srgm_core.views.shared.resampling import intervals_of

PLOT = Choice(
    "model-plot", "Show", "What to draw against test time.", default="cumulative", options=QUANTITIES, cosmetic=True
)
PREDICT = Whole(
    "predict",
    "Failures to predict",
    "How many failures after the end of testing each model places on the chart and in the results.",
    default=1,
    least=1,
    most=100,
)
EXTEND = SpanAhead(
    "extend",
    "Extend the curves by",
    "How far the curves run beyond the last predicted failure. Unless you say, they reach the ship date.",
    default=lambda data: words.rounded(data.end / 5, 1),
    least=0,
    unit="{units}",
    cosmetic=True,
)
BAND = Flag(
    "band",
    "Confidence band on the preferred model",
    "The band shows where the preferred model's true curve may lie.",
    default=True,
    cosmetic=True,
)
SHOW_DATA = Flag(
    "show-data", "Show the data", "The chart shows the observed data with the curves.", default=True, cosmetic=True
)
SHOW_END = Flag(
    "show-end",
    "Show the end of the data",
    "A line marks where estimates end and predictions start.",
    default=True,
    cosmetic=True,
)
MODEL_DRAW = replace(
    DRAW, name="model-draw", help="Whether a model is a curve, a point at each failure, or both.", default="lines"
)
LOG = log_scale("model-log", PLOT)
CHART_SETTINGS: tuple[Setting[Any], ...] = (EXTEND, SHOW_DATA, SHOW_END, LOG, MODEL_DRAW)

_CURVE_POINTS = 140
# A failure that a model predicts further off than this many test lengths would squeeze the data into a corner.
_HORIZON = 4
_MANY_MODELS = 8


def curve(fit: Fit | Fits, quantity: str, times: Array, mission: float) -> Array:
    """One of `QUANTITIES` for a fit, or for each of a batch of fits."""
    values: Array
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        if quantity == "cumulative":
            values = fit.mean(times)
        elif quantity == "reliability":
            values = np.exp(np.minimum(fit.mean(times) - fit.mean(times + mission), 0))
        else:
            values = fit.intensity(times) if quantity == "intensity" else 1 / fit.intensity(times)
    return values


@cached
def predicted_times(fit: Fit, failures: int) -> Array:
    waits = np.asarray(fit.times_to_failures(failures))
    return fit.data.end + waits[np.isfinite(waits)]


def curves_chart(analysis: Analysis, fits: list[Fit], best: Fit) -> Chart:
    data, quantity = analysis.data, analysis[PLOT]
    predicted = [predicted_times(each, analysis[PREDICT]) for each in fits]
    near = [times[times <= (1 + _HORIZON) * data.end] for times in predicted]
    stop = max(times.max(initial=data.end) for times in near) + analysis[EXTEND]
    grid = _grid(data.end, stop, start=0.0 if quantity == "cumulative" else min(float(data.times[0]), data.end / 100))

    series = [_observed(analysis)] if analysis[SHOW_DATA] and quantity != "reliability" else []
    for each, times in zip(fits, near, strict=True):
        series += _model(analysis, each, grid, times, thin=len(fits) > _MANY_MODELS and each is not best)
    caption = f"Markers after the end of the data are predicted {row_nouns(data)}."
    if sum(map(len, near)) < sum(map(len, predicted)):
        caption += " The results table has the predictions that are too late to draw."
    return Chart(
        quantity,
        quantity_title(data, quantity),
        time_axis(data),
        _axis(analysis, series, grid),
        tuple(series),
        bands=_bands(analysis, best, grid) if analysis[BAND] else (),
        rules=(ReferenceLine("x", data.end, "End of data"),) if analysis[SHOW_END] else (),
        caption=caption,
    )


def _grid(end: float, stop: float, start: float) -> Array:
    """The times to draw curves at.

    Dense at first, where curves bend most, and never coarse over the data however far they are extended.
    """
    over_data = start + (end - start) * np.linspace(0, 1, _CURVE_POINTS * 2 // 3) ** 1.6
    return np.unique(np.concatenate([over_data, np.linspace(end, stop, _CURVE_POINTS // 3)]))


def _observed(analysis: Analysis) -> Series:
    data, quantity = analysis.data, analysis[PLOT]
    x, y = observed_points(data, quantity)
    if quantity == "cumulative" and data.kind == "times":
        return Series("Observed", np.append(x, data.end), np.append(y, y[-1]), OBSERVED, step=True)
    return Series("Observed", x, y, replace(OBSERVED, colour="ink" if quantity == "cumulative" else "muted"), "points")


def _model(analysis: Analysis, fit: Fit, grid: Array, predicted: Array, thin: bool) -> list[Series]:
    style, draw = model_style(fit), drawing(analysis, MODEL_DRAW)
    style = replace(style, width=1.25) if thin else style

    def at(times: Array) -> Series:
        return Series(fit.title, times, curve(fit, analysis[PLOT], times, analysis[MISSION]), style)

    series = [] if draw == "points" else [at(grid)]
    if draw != "lines":
        seen = analysis.data.times
        series.append(replace(at(seen[:: len(seen) // 300 + 1]), draw="points"))
    return [*series, replace(at(predicted), draw="points")]


def _axis(analysis: Analysis, series: list[Series], grid: Array) -> Axis:
    """The y axis.

    Rates and waits can run off to zero or infinity, so the range stays near that of the data.
    """
    data, quantity = analysis.data, analysis[PLOT]
    if quantity == "reliability":
        return Axis(f"Reliability for {words.duration(analysis[MISSION], data.unit)}", range=(0, 1.02))
    axis = quantity_axis(data, quantity, log=quantity != "cumulative" and analysis[LOG])
    seen = observed_points(data, quantity)[1]
    drawn = np.concatenate([seen, *(np.asarray(each.y, dtype=float) for each in series)])
    seen, drawn = seen[seen > 0], drawn[np.isfinite(drawn) & (drawn > 0)]
    if axis.log:
        return replace(axis, range=(max(drawn.min(), seen.min() / 30) / 1.5, min(drawn.max(), seen.max() * 30) * 1.5))
    ceiling = seen.max() * (3 if quantity != "cumulative" else 3 * grid[-1] / data.end)
    return replace(axis, range=(0, ceiling)) if drawn.max() > ceiling else axis


def _bands(analysis: Analysis, fit: Fit, grid: Array) -> tuple[Band, ...]:
    try:
        likely = intervals_of(analysis, fit)
    except DataError:
        return ()
    low, high = _edges(likely, analysis[PLOT], tuple(grid.tolist()), analysis[MISSION])
    return (Band(f"{fit.title}, {words.percent(likely.level)} band", grid, low, high, model_style(fit), 0.12),)


@cached
def _edges(likely: Intervals, quantity: str, times: tuple[float, ...], mission: float) -> tuple[Array, Array]:
    return band(likely, lambda each: curve(each, quantity, np.array(times), mission))
