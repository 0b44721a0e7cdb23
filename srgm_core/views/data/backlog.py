"""The backlog: reports found, fixed and open, how long fixes take, and how many will be open."""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import with_history
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.look_ahead import LOOK_AHEAD
from srgm_core.analysis.plan import FIX_PACE, fix_pace, plan_of
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import rate_period, usual_period
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Result, Series, Style, Table
from srgm_core.output.style import OBSERVED
from srgm_core.stats.backlog.flow import CumulativeFlow, cumulative_flow, has_fixes, recent_rates
from srgm_core.stats.backlog.forecast import Backlog, backlogs, whole_backlog
from srgm_core.stats.backlog.survival import Survival, kaplan_meier
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.caveats import beyond_backtests
from srgm_core.views.shared.common import has_failures, time_axis
from srgm_core.views.shared.open_chart import open_chart, since_start
from srgm_core.views.shared.phrases import on_date, rough, span
from srgm_core.views.shared.plan import plan_notices, recent_pace
from srgm_core.views.shared.rates import ahead_text, span_text
from srgm_core.views.shared.reports import LINK_PATTERN, report_columns
from srgm_core.views.shared.tracker import AHEAD, SAMPLE, near_term, unseen_open
from srgm_core.views.view import View

# Shares of the horizon, on the way to it. The first few only round off the chart's fan.
_STEPS, _FIRST_TABLED = np.array([0, 0.03, 0.1, 0.25, 0.5, 0.75]), 3
# Chosen: steps are whole units from this horizon on, and fewer fixes than the second figure show no pace.
_WHOLE_STEPS_FROM = 20
_FEW_FIXES = 5
_FIXED = Style("green")
_LISTED = "open-reports"


def build(analysis: Analysis) -> Result:
    data, level, pace = with_history(analysis).data, analysis[CONFIDENCE], fix_pace(analysis)
    flow, lives, horizon = cumulative_flow(data), kaplan_meier(data), analysis[AHEAD]
    forecasts = _forecasts(data, analysis.data, horizon, level, plan_of(analysis), pace)
    last, ahead = forecasts[-1], ahead_text(horizon, data) + on_date(data, data.end + horizon)
    planned = "fixing goes on at its usual pace"
    if pace is not None:
        planned = f"the team closes {words.number(analysis[FIX_PACE] or 0)} {usual_period(data)[0]}"
    listed = _open_reports(analysis, data)
    return Result(
        f"{_open_text(last.now)} Expect about {words.number(last.median)} open in {ahead}.",
        f"The {words.percent(level)} range is {span(last.low, last.high)}. This assumes that {planned}. "
        "A report counts as fixed once it is closed, for any reason.",
        notices=(
            *_cautions(analysis, flow),
            *recent_pace(analysis),
            *plan_notices(analysis),
            *beyond_backtests(analysis.data, horizon),
        ),
        facts=(
            replace(_open_now(flow), opens=_LISTED if listed else ""),
            *_lately(analysis, data, flow),
            _time_to_fix(data, flow, lives),
        ),
        blocks=(
            open_chart(analysis, data, forecasts),
            _table(data, forecasts[_FIRST_TABLED:]),
            since_start(_totals_chart(data, flow), analysis),
            *([_survival_chart(data, lives)] if lives and flow.fixed[-1] else []),
            *listed,
        ),
    )


@cached
def _forecasts(
    data: FailureData, recent: FailureData, horizon: float, level: float, plan: EffortPlan, pace: float | None
) -> list[Backlog]:
    steps = np.round(horizon * _STEPS) if horizon >= _WHOLE_STEPS_FROM else horizon * _STEPS
    model = whole_backlog(data, horizon, pace)
    return backlogs(model, predictive_sample(recent), np.append(steps, horizon), level, plan, pace)


def _open_text(count: int) -> str:
    if not count:
        return "No report is open now."
    return f"{words.count(count, 'report')} {'is' if count == 1 else 'are'} open now."


def _lately(analysis: Analysis, data: FailureData, flow: CumulativeFlow) -> list[Fact]:
    """The recent rates of finding and of fixing. Their values are for the usual period, whichever is shown."""
    usual, (period, length) = usual_period(data)[1], rate_period(analysis.data)
    found, fixed, spell = recent_rates(data, flow, near_term(data), usual)
    return [
        Fact(
            key=key,
            label=f"{key.capitalize()} lately",
            value=rate,
            text=words.number(rough(rate * length / usual), 3),
            note=f"{period}, over the last {span_text(words.rounded(spell, 3), data)}",
            help="The average that was counted in this time. The forecast's rate now is an estimate, so it may differ.",
        )
        for key, rate in (("found", found), ("fixed", fixed))
    ]


def _cautions(analysis: Analysis, flow: CumulativeFlow) -> list[Notice]:
    notices = unseen_open(analysis.ruled)
    if flow.fixed[-1] < _FEW_FIXES and not analysis.is_set(FIX_PACE):
        few = "Too few reports have been closed to show how fast fixing goes."
        notices.append(Notice(f"{few} The forecast needs planned fixes, or an export with the closed reports."))
    if with_history(analysis).data.n_failures > analysis.data.n_failures:
        notices.append(Notice("This view also counts earlier reports, because they may still be open.", "neutral"))
    return notices


def _open_now(flow: CumulativeFlow) -> Fact:
    now, note = int(flow.open[-1]), f"{flow.found[-1]:,} found, {flow.fixed[-1]:,} fixed"
    explanation = "The reports not yet closed when the data ends."
    return Fact(key="open", label="Open now", value=now, text=f"{now:,}", note=note, help=explanation)


def _time_to_fix(data: FailureData, flow: CumulativeFlow, lives: Survival | None) -> Fact:
    def shown(time: float) -> str:
        return span_text(words.rounded(time, 2), data)

    if lives:
        time, most = lives.time_to_fix(0.5), lives.time_to_fix(0.9)
        note = f"median; 90% within {shown(most)}" if most < math.inf else "median; over 10% stay open"
        explanation = "The age by which half the reports are closed. An open report counts up to its present age."
    else:
        time = flow.mean_time_to_fix
        note, explanation = "mean", "The total time that reports have been open, divided by the number fixed."
    text, note = (shown(time), note) if time < math.inf else ("Not known", "most reports stay open")
    return Fact(key="time_to_fix", label="Time to fix", value=time, text=text, note=note, help=explanation)


def _open_reports(analysis: Analysis, data: FailureData) -> list[Table]:
    if not data.reports or (is_open := data.reports.is_open) is None or not is_open.any():
        return []
    return [Table(_LISTED, "Open reports", report_columns(analysis, data, data.reports.select(is_open)), detail=True)]


def _totals_chart(data: FailureData, flow: CumulativeFlow) -> Chart:
    series = (
        Series("Found", flow.times, flow.found, OBSERVED, step=data.kind == "times"),
        Series("Fixed", flow.times, flow.fixed, _FIXED, step=data.kind == "times"),
    )
    caption = "The gap between the lines is the backlog."
    return Chart("totals", "Found and fixed", time_axis(data), Axis("Cumulative reports"), series, caption=caption)


def _survival_chart(data: FailureData, lives: Survival) -> Chart:
    return Chart(
        "time-to-fix",
        "How long fixes take",
        Axis(f"Age of the report ({words.plural(data.unit)})"),
        Axis("Fixed (%)", range=(0, 102)),
        (Series("Fixed", lives.ages, 100 * (1 - lives.still_open), _FIXED, step=True, legend=False),),
        caption="The share of reports fixed by each age. An open report counts up to its age now (Kaplan-Meier).",
    )


def _table(data: FailureData, forecasts: list[Backlog]) -> Table:
    steps, sure = np.array([each.duration for each in forecasts]), words.percent(forecasts[0].level)
    columns = [Column(key="further", title="After", values=steps, unit=words.plural(data.unit), digits=3)]
    if data.calendar:
        dates = data.calendar.dates(data.end + steps).astype("datetime64[D]")
        columns.append(Column(key="date", title="On", values=dates))
    titles = {"median": "Open reports", "low": f"{sure} range, low", "high": f"{sure} range, high"}
    columns += [Column(key=key, title=titles[key], values=[getattr(each, key) for each in forecasts]) for key in titles]
    return Table("forecast", "Open reports to come", tuple(columns))


VIEW = View(
    "backlog",
    "data",
    "Backlog",
    "How many reports are open, how fast they are found and fixed, and how many will be open.",
    build,
    settings=(LOOK_AHEAD, AHEAD, FIX_PACE, CONFIDENCE),
    more=(LINK_PATTERN,),
    sample=SAMPLE,
    reported=True,
    needs="Reports with closing dates, or fixes per period",
    suits=lambda analysis: has_fixes(analysis.loaded) and has_failures(analysis),
)
