"""The chart of the reports that are open, so far and to come."""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Band, Chart, ReferenceLine, Series
from srgm_core.output.style import ACCENT, OBSERVED
from srgm_core.stats.backlog.flow import cumulative_flow

from .common import time_axis

# Times that differ by less than this share are the same time.
_ROUNDING = 1e-9


def open_chart(data: FailureData, further: Array, quantiles: Array, level: float, to_ship: float | None) -> Chart:
    """Chart the open reports. `quantiles` has rows for the median, low and high count after each `further` time."""
    flow, times, (median, low, high) = cumulative_flow(data), data.end + further, quantiles
    return Chart(
        "open",
        "Open reports, so far and to come",
        time_axis(data),
        Axis("Open reports"),
        (
            Series("Open", flow.times, flow.open, OBSERVED, step=data.kind == "times"),
            Series("Forecast", times, median, ACCENT),
        ),
        (Band(f"{words.percent(level)} range", times, low, high),),
        (ReferenceLine("x", data.end, "Now"), *ship_line(data, to_ship, further[-1])),
    )


def since_start(chart: Chart, analysis: Analysis) -> Chart:
    """Begin a chart of the whole history where the version or the subset begins."""

    def cut(series: Series) -> Series:
        first = max(int(np.searchsorted(series.x, analysis.start, side="right")) - 1, 0)
        return replace(series, x=np.maximum(series.x[first:], analysis.start), y=series.y[first:])

    return replace(chart, series=tuple(map(cut, chart.series)))


def ship_line(data: FailureData, to_ship: float | None, furthest: float) -> tuple[ReferenceLine, ...]:
    """Mark the ship date, if the chart reaches that far."""
    if not to_ship or to_ship > furthest + _ROUNDING * (data.end + furthest):
        return ()
    return (ReferenceLine("x", data.end + to_ship, "Ship"),)
