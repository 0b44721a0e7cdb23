"""Draws a chart's series, bands and rules on matplotlib's axes."""

import math
from typing import Any, Literal

import numpy as np
from matplotlib import dates, ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as Ruler
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.output.chart import Axis, Band, Chart, ReferenceLine, Series
from srgm_core.output.style import Style, colour
from srgm_core.output.text import printable

_POINTS_PER_PIXEL = 0.7
_DASHES = {"dash": (5, 2.8), "dot": (1.4, 2.1), "dashdot": (6.3, 2.1, 1.4, 2.1), "longdash": (10, 3.5)}
_MARKERS = {"circle": "o", "square": "s", "diamond": "D", "triangle": "^", "cross": "X"}
# Beyond this, the arithmetic of margins and ticks overflows.
_LARGEST = 1e100
_NARROW_INCHES = 3
_EPOCH = np.datetime64("1970-01-01", "s")
_DAY = np.timedelta64(1, "D")
_DATE_RANGE = (np.array(["0100-01-01", "9000-01-01"], dtype="datetime64[D]") - _EPOCH) / _DAY


def draw(axes: Axes, chart: Chart) -> dict[str, Artist]:
    """Draw a chart, and return the legend's entries by name."""
    axes.set_xscale("log" if chart.x.log and not chart.x.calendar else "linear")
    axes.set_yscale("log" if chart.y.log else "linear")
    drawn: list[tuple[Series | Band, Artist]] = [(series, _series(axes, chart, series)) for series in chart.series]
    drawn += [(band, _band(axes, chart, band)) for band in chart.bands]
    for rule in chart.rules:
        _rule_line(axes, chart, rule)
    _scale(axes, chart, "x")
    _scale(axes, chart, "y")
    for rule in chart.rules:
        _rule_label(axes, chart, rule)
    entries: dict[str, Artist] = {}
    for part, artist in drawn:
        if part.legend:
            entries.setdefault(printable(part.name), artist)
    return entries


def _placed(axis: Axis, values: Any) -> Array:
    """Where values stand along an axis: NaN for those that it can't show."""
    places = np.asarray(values, dtype=float)
    if axis.calendar:
        return (axis.calendar.dates(places) - _EPOCH) / _DAY
    return np.where((np.abs(places) < _LARGEST) & ((places > 1 / _LARGEST) | (not axis.log)), places, np.nan)


def _stroke(style: Style) -> dict[str, Any]:
    dashes = "solid" if style.dash == "solid" else (0, _DASHES[style.dash])
    return {"color": style.hex(), "linewidth": style.width * _POINTS_PER_PIXEL, "linestyle": dashes}


def _series(axes: Axes, chart: Chart, series: Series) -> Artist:
    x, y = series.thinned()
    x, y = _placed(chart.x, x), _placed(chart.y, y)
    if series.draw == "bars":
        return _bars(axes, x, y, series.style)
    look = _stroke(series.style) | ({"linestyle": "none"} if series.draw == "points" else {})
    if series.draw != "lines":
        size = 4.6 if len(x) <= 40 else 3.2 if len(x) <= 300 else 2
        look |= {"marker": _MARKERS[series.style.marker], "markersize": size, "markeredgewidth": 0}
    return axes.plot(x, y, drawstyle="steps-post" if series.step else "default", **look)[0]


def _bars(axes: Axes, x: Array, y: Array, style: Style) -> Artist:
    """Draw bars as one collection, which takes as long for a thousand as `Axes.bar` does for ten."""
    known = np.isfinite(x) & np.isfinite(y)
    x, y = x[known], y[known]
    steps = np.diff(np.unique(x))
    half = 0.4 * (steps.min() if len(steps) else 1)
    floor = y.min(initial=1) / 2 if axes.get_yscale() == "log" else 0
    corners = [
        [(at - half, floor), (at - half, top), (at + half, top), (at + half, floor)]
        for at, top in zip(x, y, strict=True)
    ]
    bars = PolyCollection(corners, color=style.hex(), alpha=0.75, linewidth=0.3)
    bars.sticky_edges.y.append(floor)
    axes.add_collection(bars)
    return Patch(color=style.hex(), alpha=0.75, linewidth=0)


def _band(axes: Axes, chart: Chart, band: Band) -> Artist:
    low, high = (_placed(chart.y, edge) for edge in chart.edges(band))
    x = _placed(chart.x, band.x)
    return axes.fill_between(x, low, high, color=band.style.hex(), alpha=band.opacity, linewidth=0)


def _rule_place(chart: Chart, rule: ReferenceLine) -> float:
    return float(_placed(chart.x if rule.axis == "x" else chart.y, [rule.value])[0])


def _rule_line(axes: Axes, chart: Chart, rule: ReferenceLine) -> None:
    if math.isfinite(place := _rule_place(chart, rule)):
        (axes.axvline if rule.axis == "x" else axes.axhline)(place, **_stroke(rule.style))


def _rule_label(axes: Axes, chart: Chart, rule: ReferenceLine) -> None:
    """Label a rule.

    An upright rule's label stands on whichever side has more room, each a line above the one before.
    """
    place = _rule_place(chart, rule)
    low, high = sorted(axes.get_xlim() if rule.axis == "x" else axes.get_ylim())
    if not low <= place <= high:
        return
    where: dict[str, Any] = {"xy": (1, place), "xycoords": ("axes fraction", "data"), "xytext": (-3, 3), "ha": "right"}
    if rule.axis == "x":
        on_left = axes.transLimits.transform(axes.transScale.transform((place, 1)))[0] > 0.25
        line = [each for each in chart.rules if each.axis == "x"].index(rule)
        where = {"xy": (place, 0), "xycoords": ("data", "axes fraction"), "ha": "right" if on_left else "left"}
        where["xytext"] = (-4 if on_left else 4, 4 + 11 * line)
    ground = {"facecolor": colour("paper"), "alpha": 0.75, "linewidth": 0, "pad": 0.8}
    label = axes.annotate(
        printable(rule.label), **where, textcoords="offset points", va="bottom", color=rule.style.hex(), bbox=ground
    )
    label.set(fontsize="small", in_layout=False)


def _scale(axes: Axes, chart: Chart, name: Literal["x", "y"]) -> None:
    axis, ruler, limit = (chart.x, axes.xaxis, axes.set_xlim) if name == "x" else (chart.y, axes.yaxis, axes.set_ylim)
    # A small chart in a report has room for few labels side by side.
    most = 3 if name == "x" and axes.bbox.width / axes.figure.dpi < _NARROW_INCHES else 8
    ruler.set_label_text(printable(axis.title))
    ends = _placed(axis, axis.range or (np.nan, np.nan))
    if np.isfinite(ends).all() and ends[0] != ends[1]:
        limit(*ends)
    elif not np.isfinite(ruler.get_data_interval()).all():
        limit(1, 10)
    else:
        axes.autoscale(axis=name)
    if axis.calendar:
        limit(*np.clip(ruler.get_view_interval(), *_DATE_RANGE))
        _date_ticks(ruler, most)
    else:
        _number_ticks(ruler, axis.log, most, chart.needs_whole_ticks(name))


def _date_ticks(ruler: Ruler, most: int) -> None:
    low, high = ruler.get_view_interval()
    days = high - low
    form = "%Y" if days > 1500 else "%b %Y" if days > 125 else "%d %b %Y" if days > 4 else "%d %b %H:%M"
    ruler.set_major_locator(dates.AutoDateLocator(minticks=3, maxticks=8))
    ticks = [tick for tick in ruler.get_majorticklocs().tolist() if low <= tick <= high]
    ruler.set_major_locator(ticker.FixedLocator(ticks[:: math.ceil(len(ticks) / most) or 1]))
    ruler.set_major_formatter(lambda value, _: dates.num2date(value).strftime(form).removeprefix("0"))


def _number_ticks(ruler: Ruler, log: bool, most: int, whole: bool) -> None:
    low, high = sorted(ruler.get_view_interval())
    if log and high > 8 * low:
        ruler.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    else:
        ruler.set_major_locator(
            ticker.MaxNLocator(max(most - 1, 3), steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1 if whole else 2)
        )
    ruler.set_minor_locator(ticker.NullLocator())
    noise = 0 if log else (high - low) * 1e-9
    ruler.set_major_formatter(lambda value, _: words.number(value if abs(value) > noise else 0, 8).replace("-", "−"))
