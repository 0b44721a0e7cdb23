"""A result's chart as a Plotly figure that stands alone: with a title and a ground, which the page otherwise gives."""

from importlib import import_module

from plotly.graph_objects import Figure

from srgm_core.common import words
from srgm_core.common.presentable import Plottable
from srgm_core.output import Chart
from srgm_core.output.style import colour

from .charts import charts_of

figure = import_module("srgm_dash.pages.shared.figure")

_TITLE_HEIGHT = 36


def figure_of(result: Plottable, name: str | None) -> Figure:
    others = {}
    for chart in charts_of(result):
        if name in (None, chart.name):
            return _drawn(chart)
        others[repr(chart.name)] = chart
    raise ValueError(f"There is no chart {name!r} for this result. Choose {words.listed(others, 'or')}.")


def _drawn(chart: Chart) -> Figure:
    described = figure.figure(chart, "light", "")
    layout = described["layout"]
    title = {"text": figure._text(chart.title), "font": {"size": 15, "color": colour("ink")}, "x": 0, "xref": "paper"}
    layout |= {
        "title": title,
        "margin": layout["margin"] | {"t": layout["margin"]["t"] + _TITLE_HEIGHT},
        "height": figure.height(chart) + _TITLE_HEIGHT,
        "paper_bgcolor": colour("paper"),
        "template": "none",
    }
    return Figure(described)
