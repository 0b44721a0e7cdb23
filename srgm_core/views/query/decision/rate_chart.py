"""The failure rate over time: as observed, and as forecast."""

import math

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.plan import plan_of
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import length_of, rate_period
from srgm_core.data.tracker import row_noun
from srgm_core.output import Axis, Band, Chart, ReferenceLine, Series
from srgm_core.output.style import ACCENT, GOOD, OBSERVED
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.common import time_axis

_FEWEST_STEPS, _MOST_STEPS, _FAILURES_A_STEP = 5, 40, 6
# The axis ends at this many times the highest rate that matters now, so that an early peak doesn't flatten the rest.
_HEADROOM = 4


def rate_chart(analysis: Analysis, data: FailureData, further: float, goal: float | None) -> Chart:
    """Chart the failure rate of `data`, which may be a part, and its forecast. `goal` is a limit on that rate."""
    level, plan, noun = analysis[CONFIDENCE], plan_of(analysis), row_noun(analysis.data).capitalize()
    paths, (period, length) = predictive_sample(data), rate_period(data)
    ahead, shares = further * np.linspace(0, 1, 25) ** 2, (0.5, (1 - level) / 2, (1 + level) / 2)
    quantiles = [paths.quantiles(paths.intensity(plan.tested(time)), shares) for time in ahead]
    median, low, high = length * np.array(quantiles).T
    edges, rates = _observed(data)
    edges, rates = edges.repeat(2)[1:-1], length * rates.repeat(2)
    matters, peak = max(high.max(), length * (goal or 0)), float(np.nanmax(rates))
    late = np.nanmax(rates[edges >= data.end / 2], initial=0)
    top = 1.08 * max(matters, min(peak, max(_HEADROOM * matters, late)))
    caption = "Each step is the rate in that stretch of testing. The band is where the underlying rate may go."
    caption += " All rates are at the median effort." if data.effort else ""
    caption += f" The peak, {words.number(peak, 2)}, lies above the chart." if peak > top else ""
    rules = [ReferenceLine("x", data.end, "Now")]
    rules += [ReferenceLine("y", length * goal, "Limit", GOOD)] if goal else []
    return Chart(
        "rate",
        f"{noun} rate, so far and to come",
        time_axis(data),
        Axis(f"{noun}s {period}", range=(0, top)),
        (Series("Observed", edges, rates, OBSERVED), Series("Forecast", data.end + ahead, median, ACCENT)),
        (Band(f"{words.percent(level)} range", data.end + ahead, low, high),),
        tuple(rules),
        caption,
    )


def _observed(data: FailureData) -> tuple[Array, Array]:
    """Stretches that end with the test, of whole weeks or intervals where it has them, and each one's rate."""
    step = data.end / np.clip(data.n_failures / _FAILURES_A_STEP, _FEWEST_STEPS, _MOST_STEPS)
    if (week := length_of("week", data)) and step > week / 2:
        step = week * math.ceil(step / week)
    edges = np.append(0.0, data.end - step * np.arange(max(round(data.end / step), 1))[::-1])
    if data.kind == "counts":
        ends = np.append(0.0, data.times)
        edges = ends if len(ends) <= _MOST_STEPS else np.unique(ends[np.searchsorted(ends, edges * (1 - 1e-9))])
    found = np.diff(np.append(0, data.cumulative)[np.searchsorted(data.times, edges * (1 + 1e-9))])
    tested = np.diff(effort_clock(data).reading(edges))
    return edges, found / np.where(tested > 0, tested, np.nan)
