"""The combined forecast, as a fan chart and a table."""

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.look_ahead import LOOK_AHEAD, Span
from srgm_core.analysis.plan import PLAN_SETTINGS, plan_of
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Band, Chart, Column, Fact, ReferenceLine, Result, Series, Table
from srgm_core.output.style import ACCENT
from srgm_core.stats.forecast.counts import count_quantiles, forecast_from
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.caveats import beyond_backtests, rough_estimates
from srgm_core.views.shared.common import ENOUGH, has_enough, observed, require_enough, time_axis
from srgm_core.views.shared.effort import effort_notices
from srgm_core.views.shared.plan import plan_notices
from srgm_core.views.view import View

HORIZON = Span(
    "horizon",
    "Forecast for the next",
    "How much further testing to forecast the failures of.",
    default=lambda data: words.rounded(data.end / 4, 2),
    above=0,
    unit="{units}",
    superseded=True,
)


def build(analysis: Analysis) -> Result:
    data, horizon, level = analysis.data, analysis[HORIZON], analysis[CONFIDENCE]
    require_enough(data)
    paths, plan = predictive_sample(data), plan_of(analysis)
    steps = horizon * np.array([0.1, 0.25, 0.5, 0.75, 1])
    forecasts = [forecast_from(paths, plan.tested(step), level) for step in steps]
    last, sure = forecasts[-1], words.percent(level)
    mean = paths.quantiles(paths.failures(plan.tested(horizon)), (0.5, (1 - level) / 2, (1 + level) / 2))
    facts = (
        Fact(
            key="median",
            label="Failures that we will observe",
            value=last.median,
            text=words.number(last.median),
            note=f"{sure} range: {words.number(last.low)} to {words.number(last.high)}",
            help="The count that further testing will bring. Its range includes chance and bursts: plan on this one.",
        ),
        Fact(
            key="expected",
            label="How sure is the average?",
            value=mean[0],
            text=words.number(mean[0], 2),
            note=f"{sure} range: {words.number(mean[1], 2)} to {words.number(mean[2], 2)}",
            help="The average over such spells of testing. Its range holds only what we don't know about the trend.",
        ),
    )
    columns = [Column(key="further", title="Further testing", values=steps, unit=words.plural(data.unit))]
    columns += (
        [Column(key="date", title="Until", values=data.calendar.dates(data.end + steps).astype("datetime64[D]"))]
        if data.calendar
        else []
    )
    columns += [
        Column(key=key, title=title, values=[getattr(each, key) for each in forecasts])
        for key, title in (
            ("median", "Failures to come"),
            ("low", f"{sure} range, low"),
            ("high", f"{sure} range, high"),
        )
    ]
    return Result(
        f"Expect about {words.count(last.median, 'failure')} in the next {words.duration(horizon, data.unit)}.",
        f"The count should fall between {words.number(last.low)} and {words.number(last.high)} in {sure} of such "
        "forecasts. The range allows for bursts, and for a rate that may fall, stay, rise or jump.",
        notices=(
            *effort_notices(analysis),
            *plan_notices(analysis),
            *rough_estimates(data),
            *beyond_backtests(data, plan.tested(horizon)),
        ),
        facts=facts,
        blocks=(_fan_chart(data, horizon, level, plan), Table("forecast", "Failures to come", tuple(columns))),
    )


@cached
def _fan_chart(data: FailureData, horizon: float, level: float, plan: EffortPlan) -> Chart:
    paths, steps = predictive_sample(data), horizon * np.linspace(0, 1, 17) ** 1.3
    shares = (0.5, (1 - level) / 2, (1 + level) / 2, 0.25, 0.75)
    counts = np.array([count_quantiles(paths, paths.failures(plan.tested(step)), shares) for step in steps])
    times, (median, low, high, lower, upper) = data.end + steps, data.n_failures + counts.T
    return Chart(
        "fan",
        "Recent failures, and those to come",
        time_axis(data),
        Axis("Cumulative failures"),
        (observed(data, since=data.end - max(2 * horizon, data.end / 10)), Series("Forecast", times, median, ACCENT)),
        (
            Band(f"{words.percent(level)} range", times, low, high, opacity=0.13),
            Band("50% range", times, lower, upper, opacity=0.24),
        ),
        (ReferenceLine("x", data.end, "Now"),),
        "The fan shows where the count of failures is likely to go if testing continues.",
    )


VIEW = View(
    "forecast",
    "query",
    "Forecast",
    "How many failures further testing will bring, with a range that has held on real projects.",
    build,
    settings=(LOOK_AHEAD, HORIZON, CONFIDENCE, *PLAN_SETTINGS),
    standard=True,
    needs=ENOUGH,
    suits=has_enough,
)
