"""An analysis's versions: what each forecast, beside what then happened."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from srgm_core.common import words
from srgm_core.output import Axis, Band, Chart, Series
from srgm_core.output.style import ACCENT, OBSERVED, Theme

from ..shared import figure
from ..shared.widgets import action, attributes, icon, notice
from .widgets import asking, exact_time, short_address, table, verdict_cell

if TYPE_CHECKING:
    from server.store.hindsight import Recalled
    from server.store.records import Entry

MOST_VERSIONS = 400

_HEADINGS = {
    "Version": "",
    "Verdict": "Whether the goal or the release criteria were met when this was saved.",
    "Forecast": "The failures that this version expected from further testing, with their range.",
    "What then happened": "The failures that the latest data holds for that span, as far as it has passed.",
}
_FEWEST_TO_CHART = 3


def layout(entry: "Entry", versions: Sequence["Recalled"], may_write: bool, theme: Theme) -> Component:
    chart = _chart(versions)
    older = f"Older versions open at their addresses, such as {short_address(entry.id, 1)}."
    return html.Div(
        [
            notice("This is archived: it opens, but takes no new version.", "neutral") if entry.archived else None,
            html.Div([html.P(_record(versions)), _buttons(entry, may_write)], className="library-bar"),
            _graph(chart, theme) if chart else None,
            table(_HEADINGS, [_row(entry, each) for each in versions], "Versions"),
            html.P(older, className="caption") if entry.latest > len(versions) else None,
        ],
        className="stack library library-history",
    )


def _record(versions: Sequence["Recalled"]) -> str:
    if not (sequels := [each.sequel for each in versions if each.sequel]):
        return "Once a version has newer data, earlier forecasts are set beside what happened."
    held = sum(sequel.held for sequel in sequels)
    return f"What happened was within the range in {held} of {words.count(len(sequels), 'forecast')}."


def _buttons(entry: "Entry", may_write: bool) -> Component:
    copy = html.Button(
        [icon("link"), "Copy address"], className="button", **action("copyAddress", path=short_address(entry.id))
    )
    archive = html.Button(
        "Bring back" if entry.archived else "Archive",
        className="button",
        **asking("history", id=entry.id, archived=not entry.archived),
    )
    every = html.Button("All analyses", className="button", **asking("list"))
    return html.Div([every, copy, archive if may_write else None], className="library-buttons")


def _row(entry: "Entry", recalled: "Recalled") -> list[Any]:
    version, sequel = recalled.version, recalled.sequel
    said, number = version.summary, version.number
    link = html.A(
        f"Version {number}",
        href=short_address(entry.id, number),
        className="library-name",
        **asking("open", id=entry.id, number=number),
    )
    about = [link, html.Small(exact_time(version.saved_at)), html.Small(f"by {version.author}")]
    if version.missed:
        about.append(html.Small(f"Made from version {version.based_on}, not {number - 1}", className="library-caution"))
    forecast = [
        said.outlook.text if said.outlook else "–",
        html.Small(f"after {words.count(said.failures, 'failure')}"),
    ]
    if not sequel:
        return [about, verdict_cell(version), forecast, html.Small(recalled.remark)]
    side = "Within" if sequel.held else "Above" if sequel.failures > sequel.high else "Below"
    spread = f"{words.number(sequel.low)} to {words.number(sequel.high)}"
    judged = f"{side} the range{'' if sequel.is_complete else ' so far'}, {spread}"
    happened = [sequel.text, html.Small(judged, className="" if sequel.held else "library-caution")]
    return [about, verdict_cell(version), forecast, happened]


def _chart(versions: Sequence["Recalled"]) -> Chart | None:
    """Chart each version's forecast as a rate, as the versions may have looked ahead by different spans."""
    shown = [(each, outlook) for each in reversed(versions) if (outlook := each.version.summary.outlook)]
    shown = [(each, outlook) for each, outlook in shown if outlook.unit == shown[-1][1].unit]
    if len(shown) < _FEWEST_TO_CHART:
        return None
    numbers = np.array([each.version.number for each, _ in shown], dtype=float)
    median, low, high = np.array([np.array([o.median[-1], o.low[-1], o.high[-1]]) / o.steps[-1] for _, o in shown]).T
    sequels = [each.sequel for each, _ in shown]
    seen = np.array([each.failures / each.duration if each and each.is_complete else np.nan for each in sequels])
    return Chart(
        "history",
        "How the outlook moved",
        Axis("Version"),
        Axis(f"Failures per {words.singular(shown[-1][1].unit)}"),
        (Series("Forecast", numbers, median, ACCENT, "both"), Series("Happened", numbers, seen, OBSERVED, "points")),
        (Band("Forecast's range", numbers, low, high),),
    )


def _graph(chart: Chart, theme: Theme) -> Component:
    drawn = figure.figure(chart, theme, "history")
    numbers = chart.series[0].x
    drawn["layout"]["xaxis"] |= {"dtick": max(1, int(np.ptp(numbers)) // 10), "tick0": 1}
    config: Any = {**figure.CONFIG, "displayModeBar": False}
    graph = dcc.Graph(figure=drawn, config=config, style={"height": 260})
    return html.Div(graph, role="figure", **attributes(aria_label=f"{chart.title}: {chart.y.title} by version"))
