"""Charts how an analysis moved from version to version, by the date of each version's data."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.data.calendar import Calendar
from srgm_core.output import Axis, Band, Chart, Series, figure
from srgm_core.output.style import ACCENT, OBSERVED, Style, Theme

from ..shared.widgets import attributes

if TYPE_CHECKING:
    from server.store.hindsight import Recalled
    from server.store.summary import Summary

_DAYS = Calendar(datetime(1970, 1, 1), 86_400)
_BLOCKING = Style("red", marker="diamond")
_FEWEST_POINTS = _FEWEST_CHARTS = 2
_MARGIN = 0.05


def layout(versions: Sequence["Recalled"], theme: Theme) -> Component | None:
    graphs = [_graph(chart, theme) for chart in charts(versions)]
    return html.Div(graphs, className="library-charts") if graphs else None


def charts(versions: Sequence["Recalled"]) -> list[Chart]:
    """Chart the chance of shipping and the blocking and open reports. Where little is known, add the forecast.

    `versions` come newest first. Of those with the same date, the newest speaks.
    """
    is_dated = versions[0].version.summary.day is not None
    placed = {_place(each.version.summary, is_dated): each for each in reversed(versions)}
    x = np.array(sorted(place for place in placed if place is not None))
    shown = [placed[place] for place in x.tolist()]
    axis = Axis("Date of the data", calendar=_DAYS) if is_dated else Axis("Test time")

    def chart(name: str, title: str, y: str, style: Style, scale: float = 1) -> Chart:
        values = scale * np.array([getattr(each.version.summary, name) for each in shown], dtype=float)
        series = Series(title, x, values, style, "both", legend=False)
        return Chart(name, title, axis, _from_zero(y, 100 if name == "chance" else values), (series,))

    stored = [
        chart("chance", "Chance of shipping on the ship date", "Chance (%)", ACCENT, 100),
        chart("blocking", "Blocking reports", "Reports", _BLOCKING),
        chart("open", "Open reports", "Reports", OBSERVED),
    ]
    found = [each for each in stored if _has_points(each)]
    outlook = _outlook(shown, x, axis) if len(found) < _FEWEST_CHARTS else None
    return [*found, outlook] if outlook and _has_points(outlook) else found


def _from_zero(title: str, values: Array | float) -> Axis:
    """An axis from zero to the largest value, with room for the markers at both ends."""
    top = float(np.nanmax(values, initial=0)) or 1.0
    return Axis(title, range=(-_MARGIN * top, (1 + _MARGIN) * top))


def _has_points(chart: Chart) -> bool:
    return bool(np.isfinite(chart.series[0].y).sum() >= _FEWEST_POINTS)


def _place(said: "Summary", is_dated: bool) -> float | None:
    """Where a version's data ends: in days since 1970, or else in test time."""
    if is_dated:
        return None if (day := said.day) is None else float(day.astype(int))
    return said.outlook.at if said.outlook else said.end


def _outlook(versions: Sequence["Recalled"], x: Array, axis: Axis) -> Chart | None:
    """Chart each version's forecast as a rate, as the versions may have looked ahead by different spans."""
    outlooks = [each.version.summary.outlook for each in versions]
    if (unit := next((each.unit for each in reversed(outlooks) if each), None)) is None:
        return None
    rates = np.full((4, len(x)), np.nan)
    for at, (outlook, each) in enumerate(zip(outlooks, versions, strict=True)):
        if outlook and outlook.unit == unit:
            rates[:3, at] = np.array([outlook.median[-1], outlook.low[-1], outlook.high[-1]]) / outlook.steps[-1]
            if each.sequel and each.sequel.is_complete:
                rates[3, at] = each.sequel.failures / each.sequel.duration
    median, low, high, seen = rates
    return Chart(
        "outlook",
        "Forecast rate",
        axis,
        _from_zero(f"{versions[-1].version.summary.noun.capitalize()}s per {words.singular(unit)}", rates),
        (Series("Forecast", x, median, ACCENT, "both"), Series("Happened", x, seen, OBSERVED, "points")),
        (Band("Forecast's range", x, low, high, legend=False),),
    )


def _graph(chart: Chart, theme: Theme) -> Component:
    drawn = figure.figure(chart, theme, "history")
    drawn["layout"]["margin"] = {**drawn["layout"]["margin"], "t": 8}
    if chart.x.calendar:
        drawn["layout"]["xaxis"] |= {"tickformat": "%-d %b<br>%Y", "hoverformat": "%-d %b %Y", "nticks": 6}
    config: Any = {**figure.CONFIG, "displayModeBar": False}
    graph = dcc.Graph(figure=drawn, config=config, style={"height": 220})
    return html.Div(
        [html.H3(chart.title), graph], role="figure", **attributes(aria_label=chart.title, data_chart=chart.name)
    )
