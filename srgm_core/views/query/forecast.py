"""The combined forecast, as a fan chart and a table."""

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.look_ahead import LOOK_AHEAD, SpanAhead
from srgm_core.analysis.plan import PLAN_SETTINGS, plan_of
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Band, Chart, Column, Fact, ReferenceLine, Result, Series, Table
from srgm_core.output.style import ACCENT
from srgm_core.stats.forecast.counts import count_quantiles, forecast_from
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.caveats import beyond_backtests, rough_estimates
from srgm_core.views.shared.common import ENOUGH, cumulative_axis, has_enough, observed, require_enough, time_axis
from srgm_core.views.shared.effort import effort_notices
from srgm_core.views.shared.plan import plan_notices
from srgm_core.views.shared.rates import ahead_text, until
from srgm_core.views.view import View

HORIZON = SpanAhead(
    "horizon",
    "Forecast for the next",
    "How much further testing the forecast covers.",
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
    last, sure, nouns = forecasts[-1], words.percent(level), row_nouns(data).capitalize()
    mean = paths.quantiles(paths.failures(plan.tested(horizon)), (0.5, (1 - level) / 2, (1 + level) / 2))
    mean = paths.capped(mean, plan.tested(horizon))
    facts = (
        Fact(
            key="median",
            label=f"{nouns} to come",
            value=last.median,
            text=words.number(last.median),
            note=f"{sure} range: {words.number(last.low)} to {words.number(last.high)}",
            help="The count that further testing will bring. Its range includes chance and bursts. Plan with it.",
        ),
        Fact(
            key="expected",
            label="Expected number",
            value=mean[0],
            text=words.number(mean[0], 2),
            note=f"{sure} range: {words.number(mean[1], 2)} to {words.number(mean[2], 2)}",
            help="The average over many such periods. Its range covers only the uncertainty about the trend.",
        ),
    )
    columns = [Column(key="further", title="Further testing", values=steps, unit=words.plural(data.unit), digits=3)]
    columns += (
        [Column(key="date", title="Until", values=data.calendar.dates(data.end + steps).astype("datetime64[D]"))]
        if data.calendar
        else []
    )
    columns += [
        Column(key=key, title=title, values=[getattr(each, key) for each in forecasts])
        for key, title in (
            ("median", f"{nouns} to come"),
            ("low", f"{sure} range, low"),
            ("high", f"{sure} range, high"),
        )
    ]
    return Result(
        f"Expect about {words.count(last.median, row_noun(data))} in the next {ahead_text(horizon, data)}"
        f"{until(horizon, data)}.",
        f"The {sure} range is {words.number(last.low)} to {words.number(last.high)}. "
        "The range allows for bursts, and for a rate that may fall, stay, rise or jump.",
        notices=(
            *effort_notices(analysis),
            *plan_notices(analysis),
            *rough_estimates(data),
            *beyond_backtests(data, plan.tested(horizon)),
        ),
        facts=facts,
        blocks=(_fan_chart(data, horizon, level, plan), Table("forecast", f"{nouns} to come", tuple(columns))),
    )


@cached
def _fan_chart(data: FailureData, horizon: float, level: float, plan: EffortPlan) -> Chart:
    paths, steps = predictive_sample(data), horizon * np.linspace(0, 1, 17) ** 1.3
    shares = (0.5, (1 - level) / 2, (1 + level) / 2, 0.25, 0.75)
    tested = map(plan.tested, steps)
    counts = np.array([paths.capped(count_quantiles(paths, paths.failures(time), shares), time) for time in tested])
    times, (median, low, high, lower, upper) = data.end + steps, data.n_failures + counts.T
    return Chart(
        "fan",
        f"Recent {row_nouns(data)}, and those to come",
        time_axis(data),
        cumulative_axis(data),
        (observed(data, since=data.end - max(2 * horizon, data.end / 10)), Series("Forecast", times, median, ACCENT)),
        (
            Band(f"{words.percent(level)} range", times, low, high, opacity=0.13),
            Band("50% range", times, lower, upper, opacity=0.24),
        ),
        (ReferenceLine("x", data.end, "Now"),),
        f"The shaded ranges show the likely number of {row_nouns(data)} if testing continues.",
    )


VIEW = View(
    "forecast",
    "query",
    "Forecast",
    "How much further testing will find, with a range that was checked on real projects.",
    build,
    settings=(LOOK_AHEAD, HORIZON, CONFIDENCE, *PLAN_SETTINGS),
    standard=True,
    needs=ENOUGH,
    suits=has_enough,
)
