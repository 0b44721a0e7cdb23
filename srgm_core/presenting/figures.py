"""A result's chart as a Plotly figure that stands alone, with its title and caption."""

from textwrap import wrap

from plotly.graph_objects import Figure  # type: ignore[import-untyped]

from srgm_core.common import words
from srgm_core.common.presentable import Plottable
from srgm_core.output import Chart, figure
from srgm_core.output.style import colour

from .charts import charts_of

# Chosen: the pixels for the title and for each line of the caption, and the characters in such a line.
_TITLE_HEIGHT, _LINE_HEIGHT, _LINE_LENGTH = 40, 16, 90


def figure_of(result: Plottable, name: str | None) -> Figure:
    others = []
    for chart in charts_of(result):
        if name in (None, chart.name):
            return _drawn(chart)
        others.append(repr(chart.name))
    raise ValueError(f"There is no chart {name!r} for this result. Choose {words.listed(others, 'or')}.")


def _drawn(chart: Chart) -> Figure:
    described, caption = figure.figure(chart, "light", ""), wrap(chart.caption, _LINE_LENGTH)
    layout, above = described["layout"], _TITLE_HEIGHT + _LINE_HEIGHT * len(caption)
    layout["title"] = {
        "text": figure.escaped(chart.title),
        "font": {"size": 15, "color": colour("ink")},
        "subtitle": {"text": "<br>".join(map(figure.escaped, caption)), "font": {"size": 12, "color": colour("muted")}},
        **{"x": 0, "xref": "paper", "y": 1, "yanchor": "top", "pad": {"t": 24}},
    }
    layout["margin"] = layout["margin"] | {"t": layout["margin"]["t"] + above}
    layout["modebar"] = layout["modebar"] | {"remove": ["sendChartToCloud", "select", "lasso"]}
    layout |= {"height": figure.height(chart) + above, "paper_bgcolor": colour("paper"), "template": "none"}
    del layout["uirevision"]
    return Figure(described)
