"""The chart of the reports that are open, so far and to come."""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Band, Chart, ReferenceLine, Series
from srgm_core.output.style import ACCENT, OBSERVED
from srgm_core.stats.backlog.flow import cumulative_flow
from srgm_core.stats.backlog.forecast import Backlog

from .common import time_axis

# Times that differ by less than this share are the same time.
_ROUNDING = 1e-9


def open_chart(analysis: Analysis, history: FailureData, forecasts: list[Backlog], *rules: ReferenceLine) -> Chart:
    """Chart the reports that were open in the whole `history`, and their forecasts."""
    further, median, low, high = np.array([(each.duration, each.median, each.low, each.high) for each in forecasts]).T
    flow, times = cumulative_flow(history), history.end + further
    chart = Chart(
        "open",
        "Open reports, so far and to come",
        time_axis(history),
        Axis("Open reports"),
        (
            Series("Open", flow.times, flow.open, OBSERVED, step=history.kind == "times"),
            Series("Forecast", times, median, ACCENT),
        ),
        (Band(f"{words.percent(forecasts[-1].level)} range", times, low, high),),
        (ReferenceLine("x", history.end, "Now"), *rules),
    )
    return since_start(chart, analysis)


def since_start(chart: Chart, analysis: Analysis) -> Chart:
    """Put a chart of the whole history on the clock of the version or the subset, as all other charts are."""
    start = analysis.start

    def cut(series: Series) -> Series:
        first = max(int(np.searchsorted(series.x, start, side="right")) - 1, 0)
        return replace(series, x=np.maximum(series.x[first:] - start, 0), y=series.y[first:])

    return replace(
        chart,
        x=time_axis(analysis.data),
        series=tuple(map(cut, chart.series)),
        bands=tuple(replace(band, x=band.x - start) for band in chart.bands),
        rules=tuple(replace(rule, value=rule.value - start) if rule.axis == "x" else rule for rule in chart.rules),
    )


def ship_line(data: FailureData, to_ship: float | None, furthest: float) -> tuple[ReferenceLine, ...]:
    """Mark the ship date, if the chart reaches that far."""
    if not to_ship or to_ship > furthest + _ROUNDING * (data.end + furthest):
        return ()
    return (ReferenceLine("x", data.end + to_ship, "Ship"),)
