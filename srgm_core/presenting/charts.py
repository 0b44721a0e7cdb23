"""Each result's charts, from the view that answers the same question. The first is the one that `plot()` draws."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import singledispatch

import numpy as np

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Plottable, provenance_of
from srgm_core.output import Axis, Band, Chart, ReferenceLine, Series, Style
from srgm_core.output.style import ACCENT
from srgm_core.stats.change_points.detection import expected_by
from srgm_core.stats.inference.intervals import fit_of
from srgm_core.views.answering import answer
from srgm_core.views.models.duane import plan as growth_plan
from srgm_core.views.models.fits.chart import curves_chart
from srgm_core.views.query import demonstration_plan
from srgm_core.views.query.decision.rate_chart import rate_chart
from srgm_core.views.registry import VIEWS
from srgm_core.views.shared.chosen_models import model_style
from srgm_core.views.shared.common import observed, require_enough, time_axis
from srgm_core.views.shared.plotting import QUANTITIES

# A plan has no data to name its unit.
_NO_UNIT = {"unit": words.plural("")}


def analysis_of(result: Plottable, settings: Mapping[str, object] | None = None) -> Analysis:
    """The analysis that asks the result's question: its provenance, with these further settings."""
    known = provenance_of(result)
    if not known.data:
        raise DataError(f"This {type(result).__name__} was not made from data, so it has no chart.")
    return Analysis(known.data, {**known.settings, **(settings or {})})


@singledispatch
def charts_of(result: Plottable) -> Iterator[Chart]:
    raise NotImplementedError(type(result))


@charts_of.register
def _data(data: srgm.FailureData) -> Iterator[Chart]:
    for quantity in ("cumulative", "gaps", "intensity"):
        yield from _of_view("failures", Analysis(data, {"data-plot": quantity}))


@charts_of.register
def _fit(fit: srgm.Fit) -> Iterator[Chart]:
    if fit.status == "failed":
        raise DataError(f"{fit.title} has no chart: {fit.reason}")
    return (curves_chart(Analysis(fit.data, {"model-plot": quantity}), [fit], fit) for quantity in QUANTITIES)


@charts_of.register
def _intervals(intervals: srgm.Intervals) -> Iterator[Chart]:
    fit = fit_of(intervals)
    chart = curves_chart(Analysis(fit.data, {"band": False}), [fit], fit)
    times = np.asarray(next(each.x for each in chart.series if each.name == fit.title), dtype=float)
    band = Band(f"{words.percent(intervals.level)} band", times, *intervals.mean(times), model_style(fit))
    yield replace(chart, bands=(band,))


@charts_of.register
def _forecast(forecast: srgm.Forecast | srgm.Forecasts) -> Iterator[Chart]:
    asked = {"horizon": float(np.max(forecast.duration)), "confidence": forecast.level}
    return _of_view("forecast", analysis_of(forecast, asked))


@charts_of.register
def _backlog(backlog: srgm.Backlog) -> Iterator[Chart]:
    return _of_view("backlog", analysis_of(backlog, {"ahead": backlog.duration, "confidence": backlog.level}))


@charts_of.register
def _standing(standing: srgm.Standing) -> Iterator[Chart]:
    analysis = analysis_of(standing, {"confidence": standing.confidence})
    require_enough(analysis.data)
    yield rate_chart(analysis, analysis.data, analysis.data.end / 4, None)


@charts_of.register
def _verdict(verdict: srgm.Verdict | srgm.Decision) -> Iterator[Chart]:
    return _of_view("decision", analysis_of(verdict))


@charts_of.register
def _power_law(line: srgm.PowerLaw) -> Iterator[Chart]:
    return _of_view("duane", analysis_of(line))


@charts_of.register
def _control(chart: srgm.ControlChart) -> Iterator[Chart]:
    return _of_view("control-chart", analysis_of(chart, {"order": chart.order}))


@charts_of.register
def _next_fault(fault: srgm.NextFault) -> Iterator[Chart]:
    return _of_view("few-failures", analysis_of(fault))


@charts_of.register
def _fleet(fleet: srgm.Fleet) -> Iterator[Chart]:
    return _of_view("fleet", analysis_of(fleet))


@charts_of.register
def _activities(fit: srgm.ActivityFit) -> Iterator[Chart]:
    """The view's chart, with this fit's curve in place of the best one's."""
    chart = next(_of_view("activities", Analysis(fit.data)))
    yield replace(chart, series=(chart.series[0], replace(chart.series[1], y=fit.expected)))


@charts_of.register
def _change(change: srgm.ChangePoint) -> Iterator[Chart]:
    """The page draws the slopes only for a clear change. Here they were asked for, clear or not."""
    data = analysis_of(change).data
    times = np.union1d(np.linspace(0, data.end, 200), [change.at])
    series = (observed(data), Series("Two slopes", times, expected_by(data, change, times), ACCENT))
    rules = (ReferenceLine("x", change.at, "Change"),)
    yield Chart("phases", "Failures by phase", time_axis(data), Axis("Cumulative failures"), series, rules=rules)


@charts_of.register
def _projection(projection: srgm.ModeProjection) -> Iterator[Chart]:
    """The page's chart needs a log, which a projection may lack."""
    order = np.argsort(projection.times, axis=None)
    times, series, bands = projection.times.ravel()[order], [], []
    for name, expected, ends, style in (
        ("Remaining", projection.remaining, projection.remaining_range(), ACCENT),
        ("Removed", projection.removed, projection.removed_range(), Style("green")),
    ):
        series.append(Series(name, times, expected.ravel()[order], style, "both"))
        bands.append(Band(name, times, ends[0].ravel()[order], ends[1].ravel()[order], style, legend=False))
    axes, caption = (Axis("Test time"), Axis("Modes")), "The bands are 90% Poisson ranges."
    yield Chart("projection", "Modes removed and remaining", *axes, tuple(series), tuple(bands), caption=caption)


@charts_of.register
def _demonstration(plan: srgm.DemonstrationPlan) -> Iterator[Chart]:
    aim = {"run-failure-chance": 1 / plan.mtbf} if plan.runs else {"objective-mttf": plan.mtbf}
    test = {"demonstration-test": "runs" if plan.runs else "fixed", "failures-allowed": plan.failures}
    (chart,) = demonstration_plan.plan_result({**aim, **test, "confidence": plan.confidence, **_NO_UNIT}).charts
    yield chart


@charts_of.register
def _growth(plan: srgm.GrowthPlan) -> Iterator[Chart]:
    given = {"initial-mtbf": plan.initial_mtbf, "first-phase": plan.first_phase}
    return iter(growth_plan.plan_result({**given, "planned-growth-rate": plan.growth_rate, **_NO_UNIT}).charts)


def _of_view(name: str, analysis: Analysis) -> Iterator[Chart]:
    result = answer(VIEWS[name], analysis)
    if not result.charts:
        raise DataError(f"The dashboard has no chart for this. It says: {result.answer}")
    return iter(result.charts)
