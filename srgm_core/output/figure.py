"""A chart as a Plotly figure. Plain dictionaries serialise five times faster than graph objects."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any, Literal

import numpy as np

from srgm_core.common.arrays import Array, Ints

from .chart import Axis, Band, Chart, ReferenceLine, Series
from .style import Theme, colour

Json = dict[str, Any]

CONFIG: Json = {
    "showSendToCloud": False,
    "displaylogo": False,
    "responsive": True,
    "modeBarButtons": [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
    "showTips": False,
}

_FONT = "Inter, system-ui, sans-serif"
_DASHES = {"solid": "solid", "dash": "7px,4px", "dot": "2px,3px", "dashdot": "9px,3px,2px,3px", "longdash": "14px,5px"}
_SYMBOLS = {"triangle": "triangle-up", "cross": "x"}
_TIERS = 3
_LETTER_PIXELS = 7
_MOST_MARKED = 500
_SMALL_TICKS = 3
# Chosen: a tint needs more colour to show on a dark ground.
_BAND_STRENGTH = {"light": 1, "dark": 1.5}
# Chosen: an upright line in this first share of the plot has no room for a label on its left.
_NEAR_THE_START = 0.2
_MARGIN, _SMALL_MARGIN = {"l": 56, "r": 16, "t": 24, "b": 48}, {"l": 40, "r": 8, "t": 14, "b": 36}
_LEGEND: Json = {
    "orientation": "h",
    "x": 0,
    "y": 0,
    "yanchor": "bottom",
    "yref": "container",
    "itemwidth": 34,
    "tracegroupgap": 0,
    "maxheight": 260,
}


def figure(chart: Chart, theme: Theme, revision: str) -> Json:
    """Describe a chart for Plotly.

    The user's zoom and hidden series stay while `revision` and the axes stay the same.
    """
    traces = [_band(chart, band, theme) for band in chart.bands]
    traces += [_series(chart, series, theme) for series in chart.series]
    named: set[str] = set()
    for trace in traces:
        trace["showlegend"] = trace["showlegend"] and trace["name"] not in named
        named |= {trace["name"]} if trace["showlegend"] else set()
    rules = [rule for rule in chart.rules if math.isfinite(rule.value)]
    heights = [series.y for series in chart.series]
    levels = np.array([rule.value for rule in rules if rule.axis == "y" and rule.label])
    aside, margin = _labels_aside(rules), _SMALL_MARGIN if chart.small else _MARGIN
    moved = {"y": bool(aside), "x": _are_low(chart, levels)}
    layout = {
        "font": {"family": _FONT, "size": 12, "color": colour("muted", theme)},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": margin | {"r": max(margin["r"], aside)},
        "xaxis": _axis(chart.x, theme, [series.x for series in chart.series]) | _ticks(chart, "x"),
        "yaxis": _axis(chart.y, theme, [*heights, levels]) | _ticks(chart, "y") | _headroom(chart.y, heights, levels),
        "showlegend": bool(named) and not chart.small,
        "legend": _LEGEND | {"font": {"color": colour("ink", theme)}},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": colour("paper", theme), "font": {"color": colour("ink", theme)}, "namelength": -1},
        "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": colour("muted", theme), "activecolor": colour("blue", theme)},
        "shapes": [_rule(chart, rule, theme, _tier(rule, rules), moved[rule.axis]) for rule in rules],
        "barmode": "overlay",
        "uirevision": f"{revision} {chart.name} {chart.x.title} {chart.y.title} {chart.x.log} {chart.y.log}",
    }
    return {"data": traces, "layout": layout}


def height(chart: Chart) -> int:
    """A chart's height in pixels, with room for the legend below."""
    if chart.small:
        return 210
    entries = len({series.name for series in chart.series if series.legend})
    return 440 + 8 * max(entries - 6, 0) if entries else 380


def _axis(axis: Axis, theme: Theme, drawn: Sequence[Array | Ints]) -> Json:
    described: Json = {
        "title": {"text": escaped(axis.title), "standoff": 10, "font": {"size": 12.5}},
        "type": "date" if axis.calendar else "log" if axis.log else "linear",
        "gridcolor": colour("grid", theme),
        "linecolor": colour("grid", theme),
        "zeroline": False,
        "ticklabelstandoff": 4,
        "automargin": True,
    }
    if not axis.calendar:
        described |= {"exponentformat": "power", "minexponent": 6, "hoverformat": ",.5~g"}
        described |= {"separatethousands": True}
    if axis.log:
        # Left to itself, Plotly labels so many steps of a decade that they run together.
        decades = _span(axis, drawn)
        described |= {"tickformat": ",.3~r", "minorloglabels": "complete"}
        described |= {"dtick": "D2" if decades < 3 else 1} if 1 < decades < 8 else {}
    if axis.range:
        ends = np.array(axis.range, dtype=float)
        described["range"] = np.log10(ends).tolist() if axis.log else _values(axis, ends)
    return described


def _ticks(chart: Chart, axis: Literal["x", "y"]) -> Json:
    if chart.needs_whole_ticks(axis):
        return {"dtick": 1}
    return {"nticks": _SMALL_TICKS} if chart.small and axis == "x" else {}


def _span(axis: Axis, drawn: Sequence[Array | Ints]) -> float:
    """From the lowest value to the highest; on a log axis, in decades."""
    values = np.concatenate([np.empty(0), *drawn])
    values = np.log10(values[values > 0]) if axis.log else values
    values = values[np.isfinite(values)]
    return float(np.ptp(values)) if len(values) else 0.0


def _headroom(axis: Axis, drawn: Sequence[Array | Ints], levels: Array) -> Json:
    """Room for the label above the highest level line."""
    if not len(levels):
        return {}
    room = 0.07 * _span(axis, [*drawn, levels])
    return {"autorangeoptions": {"include": [float(levels.max() * 10**room if axis.log else levels.max() + room)]}}


def _series(chart: Chart, series: Series, theme: Theme) -> Json:
    x, y = series.thinned()
    style, shade = series.style, series.style.hex(theme)
    trace = _trace(series.name, series.legend) | {"x": _values(chart.x, x), "y": _values(chart.y, y)}
    if series.draw == "bars":
        return trace | {"type": "bar", "marker": {"color": shade, "opacity": 0.75}}
    # So many points run together into the line, and each is slow to draw.
    draw = "lines" if series.draw == "both" and len(x) > _MOST_MARKED else series.draw
    size = 7 if len(x) <= 40 else 5 if len(x) <= 300 else 3
    return trace | {
        "mode": {"lines": "lines", "points": "markers", "both": "lines+markers"}[draw],
        "line": {
            "color": shade,
            "width": style.width,
            "dash": _DASHES[style.dash],
            "shape": "hv" if series.step else "linear",
        },
        "marker": {"color": shade, "size": size, "symbol": _SYMBOLS.get(style.marker, style.marker)},
    }


def _band(chart: Chart, band: Band, theme: Theme) -> Json:
    low, high = chart.edges(band)
    known = np.isfinite(low) & np.isfinite(high)
    x = np.concatenate([band.x[known], band.x[known][::-1]])
    y = np.concatenate([low[known], high[known][::-1]])
    red, green, blue = bytes.fromhex(band.style.hex(theme)[1:])
    outline = {
        "x": _values(chart.x, x),
        "y": _values(chart.y, y),
        "mode": "none",
        "fill": "toself",
        "hoverinfo": "skip",
    }
    fill = f"rgba({red},{green},{blue},{band.opacity * _BAND_STRENGTH[theme]:.2f})"
    return _trace(band.name, band.legend) | outline | {"fillcolor": fill}


def _trace(name: str, legend: bool) -> Json:
    return {"type": "scatter", "name": escaped(name), "legendgroup": escaped(name), "showlegend": legend}


def _tier(rule: ReferenceLine, rules: Sequence[ReferenceLine]) -> int:
    """Choose the height of a rule's label.

    Upright rules may stand close together, so their labels take turns at several heights.
    """
    before = [other for other in rules if other.axis == "x" and other.label and other.value < rule.value]
    return len(before) % _TIERS if rule.axis == "x" else 0


def _labels_aside(rules: Sequence[ReferenceLine]) -> int:
    """The pixels for the level lines' labels to the right of the plot, or 0 where they stand inside it.

    Inside, they could run into the label of any upright line.
    """
    longest = max((len(rule.label) for rule in rules if rule.axis == "y"), default=0)
    has_upright = any(rule.axis == "x" and rule.label for rule in rules)
    return _LETTER_PIXELS * (longest + 1) if longest and has_upright else 0


def _are_low(chart: Chart, levels: Array) -> bool:
    """Whether all level lines lie in the lower half of the plot, where they could cross the upright lines' labels."""
    drawn = [*(series.y for series in chart.series), *(band.high for band in chart.bands), levels]
    values = np.array(chart.y.range) if chart.y.range else np.concatenate(drawn)
    values = values[np.isfinite(values)]
    return bool(len(levels) and not chart.y.log and levels.max() < (values.min() + values.max()) / 2)


def _is_near_the_start(chart: Chart, place: float) -> bool:
    drawn = [np.array(chart.x.range)] if chart.x.range else [series.x for series in chart.series]
    before = [each[each <= place] for each in drawn]
    return _span(chart.x, [*before, np.array([place])]) < _NEAR_THE_START * _span(chart.x, drawn)


def _rule(chart: Chart, rule: ReferenceLine, theme: Theme, tier: int, is_moved: bool) -> Json:
    """Draw a rule. A label that `is_moved` stands at the top of an upright line, or beyond the end of a level one."""
    along, across = ("x", "y") if rule.axis == "x" else ("y", "x")
    (value,) = _values(chart.x if rule.axis == "x" else chart.y, np.array([rule.value]))
    shade = rule.style.hex(theme)
    text = escaped(rule.label) + "<br> " * tier
    label = {"text": text, "font": {"size": 11, "color": shade}, "padding": 4, "textangle": 0}
    place = {"textposition": "start" if rule.axis == "x" else "end", "xanchor": "right", "yanchor": "bottom"}
    if rule.axis == "x" and _is_near_the_start(chart, rule.value):
        place["xanchor"] = "left"
    if is_moved and rule.axis == "y":
        place |= {"xanchor": "left", "yanchor": "middle"}
    elif is_moved:
        place |= {"textposition": "end", "yanchor": "top"}
        label["text"] = " <br>" * tier + escaped(rule.label)
    return {
        "type": "line",
        f"{along}0": value,
        f"{along}1": value,
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": shade, "width": rule.style.width, "dash": _DASHES[rule.style.dash]},
        "label": label | place,
    }


def _values(axis: Axis, values: Array) -> list[float | str | None]:
    if axis.calendar:
        return [None if text == "NaT" else text for text in np.datetime_as_string(axis.calendar.dates(values)).tolist()]
    # Seven digits are finer than a pixel, and halve the response.
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.clip(6 - np.floor(np.log10(np.abs(values))), 0, None)
        rounded = np.round(values * scale) / scale
    shown = np.where(np.isfinite(rounded), rounded, values)
    return [value if math.isfinite(value) else None for value in shown.tolist()]


def escaped(text: str) -> str:
    """Escape text, in which Plotly reads tags, entities and %{templates}."""
    return escape(text, quote=False).replace("%{", "%&#123;")
