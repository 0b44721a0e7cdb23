"""How the combined forecast and each model would have done on this data's own past."""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Axis, Band, Chart, Column, Result, Series, Style, Table
from srgm_core.output.style import OBSERVED
from srgm_core.stats.forecast.backtest import Backtest, truncations
from srgm_core.stats.forecast.counts import Forecast, forecast
from srgm_core.stats.poisson import poisson_forecast
from srgm_core.views.shared.chosen_models import FIT_SETTINGS, MODEL_CHOICE, fits, model_style
from srgm_core.views.shared.common import ENOUGH, has_enough, require_enough
from srgm_core.views.shared.preference import lowest
from srgm_core.views.view import View

_COMBINED, _COMBINED_STYLE = "Combined forecast", Style("muted", width=4)


def build(analysis: Analysis) -> Result:
    data, level = analysis.data, analysis[CONFIDENCE]
    require_enough(data)
    if not (known := truncations(data)):
        raise DataError(f"Too few {row_nouns(data)} or intervals came early enough to forecast the rest.")
    actual = np.array([data.n_failures - past.n_failures for past in known], dtype=float)
    combined = [_forecast(past, data, level) for past in known]
    records = {_COMBINED: Backtest(actual, *np.array([(each.median, each.low, each.high) for each in combined]).T)}
    styles = {_COMBINED: _COMBINED_STYLE}
    for history in zip(*(fits(analysis, past) for past in known), strict=True):
        if all(each.status != "failed" for each in history):
            forecasts = [poisson_forecast(each.expected_failures(data.end - each.data.end), level) for each in history]
            records[history[0].title], styles[history[0].title] = (
                Backtest(actual, *np.array(forecasts).T),
                model_style(history[0]),
            )

    own, shares = records[_COMBINED], np.array([100 * past.end / data.end for past in known])
    closest = min(records, key=lambda name: records[name].log_error)
    series = [Series(name, shares, record.median, styles[name], "both") for name, record in records.items()]
    top = 1.1 * max(
        actual.max(), own.high.max(), min(max(each.median.max() for each in records.values()), 3 * actual.max()), 1
    )
    chart = Chart(
        "track-record",
        f"{row_nouns(data).capitalize()} still to come, as forecast at the time",
        Axis("Share of the test that had run (%)"),
        Axis(f"{row_nouns(data).capitalize()} until the end of testing", range=(0, top)),
        (*series, Series("What came", shares, actual, replace(OBSERVED, marker="diamond"), "points")),
        (Band(f"{_COMBINED}, {words.percent(level)} range", shares, own.low, own.high, _COMBINED_STYLE),),
    )
    return Result(
        f"The combined forecast's range held the true count in {own.held} of {words.count(len(known), 'forecast')}.",
        f"It was typically off by a factor of {words.number(math.exp(own.log_error), 3)}. "
        + (
            "No single model came closer."
            if closest == _COMBINED
            else f"{closest} came closer. These forecasts are too few to show that it is better."
        ),
        blocks=(chart, _table(records, level)),
    )


def _forecast(past: FailureData, data: FailureData, level: float) -> Forecast:
    """Forecast from an earlier part of the data.

    With effort, it is told the effort that came.
    """
    before, whole = effort_clock(past), effort_clock(data)
    if not before.name or before.name != whole.name:
        return forecast(past, data.end - past.end, level)
    return forecast(past, data.end - past.end, level, float(data.effort[whole.name][len(past.times) :].sum()))


def _table(records: dict[str, Backtest], level: float) -> Table:
    factors, scores = (
        [math.exp(each.log_error) for each in records.values()],
        [each.interval_score(level) for each in records.values()],
    )
    columns = (
        Column(key="method", title="Forecast by", values=list(records)),
        Column(
            key="factor",
            title="Off by a factor of",
            values=factors,
            help="The typical ratio of forecast to outcome, either way.",
            digits=3,
            best=lowest(factors),
        ),
        Column(
            key="held",
            title="Ranges that held",
            values=[each.held for each in records.values()],
            help="A single model's range is Poisson.",
        ),
        Column(
            key="score",
            title="Interval score",
            values=scores,
            help="A range's width plus a penalty for misses. Lower is better.",
            digits=3,
            best=lowest(scores),
        ),
    )
    return Table(
        "track-record",
        "Track record",
        columns,
        "Each forecast is for the last 10 to 50% of the test, and uses only the data before that.",
        marked=(0,),
    )


VIEW = View(
    "track-record",
    "evaluate",
    "Track record",
    "How each way of forecasting would have done on this data's own past.",
    build,
    settings=(MODEL_CHOICE, CONFIDENCE),
    more=FIT_SETTINGS,
    manual="methods/forecast.md#on-your-own-data",
    standard=True,
    needs=ENOUGH,
    suits=has_enough,
)
