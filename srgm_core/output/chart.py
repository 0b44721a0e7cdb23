"""A chart as plain data. The page and the image writer draw the same one."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.data.calendar import Calendar

from .style import ACCENT, GUIDE, Style

_MAX_POINTS = 2000
# Derived: an axis gets up to about eight ticks, so one that spans fewer units would get ticks at halves.
_FEW_UNITS = 8


@dataclass(frozen=True)
class Axis:
    """A chart's axis.

    `title` includes the unit. An x axis with a `calendar` holds test times and shows them as dates.
    """

    title: str
    log: bool = False
    range: tuple[float, float] | None = None
    calendar: Calendar | None = None


@dataclass(frozen=True)
class Series:
    """A line, points or bars in a chart.

    Points that are not finite leave a gap. With `step`, the line holds each value until the next x.

    Series that share a name share a legend entry, and hide together.
    """

    name: str
    x: Array | Ints
    y: Array | Ints
    style: Style = ACCENT
    draw: Literal["lines", "points", "both", "bars"] = "lines"
    step: bool = False
    legend: bool = True

    def thinned(self) -> tuple[Array, Array]:
        """At most a few thousand points that look like all of them: each stretch keeps its lowest and highest."""
        x, y = np.asarray(self.x, dtype=float), np.asarray(self.y, dtype=float)
        if len(x) <= _MAX_POINTS:
            return x, y
        width = -(-2 * len(x) // _MAX_POINTS)
        stretches = np.pad(y, (0, -len(y) % width), constant_values=np.nan).reshape(-1, width)
        finite = np.isfinite(stretches)
        starts = np.arange(len(stretches)) * width
        lowest = starts + np.where(finite, stretches, np.inf).argmin(axis=1)
        highest = starts + np.where(finite, stretches, -np.inf).argmax(axis=1)
        kept = np.unique(np.concatenate([[0, len(x) - 1], lowest, highest]))
        return x[kept], y[kept]


@dataclass(frozen=True)
class Band:
    """A shaded range, of at most a few hundred points. An infinite end runs to the chart's edge."""

    name: str
    x: Array
    low: Array
    high: Array
    style: Style = ACCENT
    opacity: float = 0.16
    legend: bool = True


@dataclass(frozen=True)
class ReferenceLine:
    """A labelled line across the chart: upright at an x value, or level at a y value."""

    axis: Literal["x", "y"]
    value: float
    label: str
    style: Style = GUIDE


@dataclass(frozen=True)
class Chart:
    """A chart as plain data.

    `name` is a slug, unique in its result. `caption` says in a sentence how to read the chart.

    Charts that are `small` and follow one another stand side by side, without a legend.
    """

    name: str
    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    bands: tuple[Band, ...] = ()
    rules: tuple[ReferenceLine, ...] = ()
    caption: str = ""
    small: bool = False

    def needs_whole_ticks(self, axis: Literal["x", "y"]) -> bool:
        """Whether an axis shows a few whole numbers, such as a small count, so that its ticks must be one apart."""
        scale = self.x if axis == "x" else self.y
        if scale.log or scale.calendar:
            return False
        if axis == "x":
            parts = [each.x for each in self.series] + [band.x for band in self.bands]
        else:
            parts = [each.y for each in self.series] + [edge for band in self.bands for edge in (band.low, band.high)]
        drawn = np.concatenate([np.empty(0), *parts])
        drawn = drawn[np.isfinite(drawn)]
        if not len(drawn) or (drawn % 1).any():
            return False
        rules = [rule.value for rule in self.rules if rule.axis == axis]
        floor = [0] if axis == "y" and any(each.draw == "bars" for each in self.series) else []
        ends = scale.range or (drawn.min(), drawn.max(), *rules, *floor)
        return bool(max(ends) < min(ends) + _FEW_UNITS)

    def edges(self, band: Band) -> tuple[Array, Array]:
        """A band's low and high, with infinite ends brought in to the edge of all else that is drawn."""
        parts = [np.asarray(series.y, dtype=float) for series in self.series]
        parts += [edge for other in self.bands for edge in (other.low, other.high)]
        values = np.concatenate([*parts, np.asarray(self.y.range or (), dtype=float)])
        values = values[np.isfinite(values) & ((values > 0) | (not self.y.log))]
        bottom, top = (values.min(), values.max()) if len(values) else (np.nan, np.nan)
        return np.clip(band.low, bottom, top), np.clip(band.high, bottom, top)
