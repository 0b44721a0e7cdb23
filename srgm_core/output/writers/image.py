"""A chart as an image, with its legend and the text around it."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as Ruler
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.transforms import BboxTransformTo, ScaledTranslation

from srgm_core.output.chart import Chart
from srgm_core.output.shortening import shortened
from srgm_core.output.style import colour
from srgm_core.output.text import printable

from . import fonts
from .axes import draw

_STYLE = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#c9d0da",
    "axes.grid": True,
    "axes.labelcolor": colour("muted"),
    "axes.labelpad": 6,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.xmargin": 0.02,
    "grid.color": colour("grid"),
    "grid.linewidth": 0.6,
    "legend.borderaxespad": 0,
    "legend.borderpad": 0.1,
    "legend.columnspacing": 1.4,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "legend.handletextpad": 0.6,
    "lines.scale_dashes": False,
    "svg.hashsalt": "srgm",
    "text.color": colour("ink"),
    "text.parse_math": False,
    "xtick.color": colour("muted"),
    "xtick.major.size": 0,
    "xtick.major.pad": 5,
    "ytick.color": colour("muted"),
    "ytick.major.size": 0,
    "ytick.major.pad": 5,
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"dpi": 200},
    "jpeg": {"dpi": 200, "pil_kwargs": {"quality": 92, "subsampling": 0}},
    "tiff": {"dpi": 300, "pil_kwargs": {"compression": "tiff_lzw"}},
    "svg": {"metadata": {"Date": None, "Creator": None, "Type": None, "Format": None}},
}
_LONGEST_NAME = 60
# The width of a legend's line sample in letters, and a letter's width and a line's height in font sizes.
_KEY_LETTERS = 9
_LETTER_WIDTH = 0.53
_LINE_HEIGHT = 1.55
# Chosen: a digit's width in font sizes, with some to spare, and the inches left free around a plot.
_DIGIT_WIDTH, _PAD = 0.64, 0.07

# Matplotlib's settings are global, so one chart is drawn at a time.
_drawing = threading.Lock()


def chart_image(chart: Chart, format: str, source: str, live_text: bool = False) -> bytes:
    """A chart that stands alone. Without `live_text`, an SVG has outlines for letters, and so needs no fonts."""
    with _styled(9, live_text):
        sheet = _Sheet(8, margin=0.2)
        sheet.write(chart.title, lines=2, size=12.5, weight="bold")
        sheet.write(source, lines=3, color=colour("muted"))
        sheet.plot(chart, 4.2)
        sheet.write(chart.caption, lines=5, color=colour("muted"))
        return sheet.saved(format)


def chart_inset(chart: Chart) -> str:
    """An SVG as wide as a report's text, or a small one a third of that. The report supplies title and caption."""
    with _styled(6.5 if chart.small else 8, live_text=True):
        sheet = _Sheet(2.15 if chart.small else 6.7, margin=0)
        sheet.plot(chart, 1.35 if chart.small else 2.5, legend=not chart.small)
        return sheet.saved("svg").decode()


@contextmanager
def _styled(points: float, live_text: bool) -> Iterator[None]:
    with _drawing:
        text = {"font.family": _families(), "font.size": points, "svg.fonttype": "none" if live_text else "path"}
        with matplotlib.style.context(["default", _STYLE, text]), warnings.catch_warnings():
            # A lone value next to a power of ten gives a log axis no width, which matplotlib then mends.
            warnings.filterwarnings("ignore", "Attempting to set identical low and high")
            yield


@cache
def _families() -> list[str]:
    # A character that no font has is drawn as a box, which says enough.
    warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from")
    for path in sorted(fonts.FOLDER.glob("*.otf")):
        fontManager.addfont(path)
    installed = set(fontManager.get_font_names())
    return [family for family in fonts.FAMILIES if family in installed]


def _label_room(axes: Axes) -> tuple[float, float, float]:
    """Estimate the inches that the labels need to the left of the axes, to the right and below, and place the titles.

    Matplotlib's layout engines measure every label several times over, which takes longer than the drawing.
    """
    size, gap = matplotlib.rcParams["font.size"] / 72, matplotlib.rcParams["ytick.major.pad"] / 72
    widest_y, widest_x = (_DIGIT_WIDTH * size * _longest_label(ruler) for ruler in (axes.yaxis, axes.xaxis))
    beside, under = gap + widest_y + gap, gap + size + gap
    inches = axes.figure.dpi_scale_trans
    axes.yaxis.set_label_coords(0, 0.5, axes.transAxes + ScaledTranslation(-beside, 0, inches))
    axes.xaxis.set_label_coords(0.5, 0, axes.transAxes + ScaledTranslation(0, -under, inches))
    return beside + size + _PAD / 2, max(widest_x / 2, _PAD), under + size + _PAD


def _longest_label(ruler: Ruler) -> int:
    low, high = sorted(ruler.get_view_interval())
    ticks = [tick for tick in ruler.get_majorticklocs().tolist() if low <= tick <= high]
    return max(map(len, ruler.get_major_formatter().format_ticks(ticks)), default=1)


class _Sheet:
    """A figure that is filled from the top down, and is as tall as what it holds. Lengths are in inches."""

    def __init__(self, width: float, margin: float) -> None:
        self._figure = Figure((width, 1))
        self._from_top = self._figure.dpi_scale_trans + ScaledTranslation(0, 1, BboxTransformTo(self._figure.bbox))
        self._margin, self._width = margin, width - 2 * margin
        self._filled = margin
        self._plot_span = (0.0, 0.0)

    def write(self, text: str, lines: int, size: float = 9, **look: Any) -> None:
        for line in textwrap.wrap(printable(text), self._letters(size), max_lines=lines, placeholder="…"):
            self._filled += _LINE_HEIGHT * size / 72
            self._figure.text(self._margin, 0.05 - self._filled, line, size=size, transform=self._from_top, **look)

    def plot(self, chart: Chart, height: float, legend: bool = True) -> None:
        axes = self._figure.add_subplot()
        # With its place given, matplotlib does not measure the labels to place the empty title.
        axes.set_title("", y=1)
        entries = draw(axes, chart)
        self._plot_span = (self._filled + self._margin / 2, self._filled + height)
        self._filled += height
        if entries and legend:
            self._legend(entries)
        self._filled += self._margin / 2

    def saved(self, format: str) -> bytes:
        width, height = self._figure.get_figwidth(), self._filled + self._margin
        top, bottom = self._plot_span
        self._figure.set_figheight(height)
        (axes,) = self._figure.axes
        left, right, below = _label_room(axes)
        across, up = self._width - left - right, bottom - top - below - _PAD
        axes.set_position(((self._margin + left) / width, 1 - (bottom - below) / height, across / width, up / height))
        file = io.BytesIO()
        self._figure.savefig(file, format=format, **_OPTIONS[format])
        return file.getvalue()

    def _letters(self, size: float) -> int:
        return int(self._width * 72 / (_LETTER_WIDTH * size))

    def _legend(self, entries: dict[str, Artist]) -> None:
        """Draw the legend, in as many columns as fit."""
        names = [shortened(name, _LONGEST_NAME) for name in entries]
        size = matplotlib.rcParams["font.size"]

        def letters(rows: int) -> int:
            return sum(_KEY_LETTERS + max(map(len, names[at : at + rows])) for at in range(0, len(names), rows))

        rows = next((rows for rows in range(1, len(names)) if letters(rows) <= self._letters(size)), len(names))
        self._figure.legend(
            entries.values(),
            names,
            ncols=-(-len(names) // rows),
            loc="upper center",
            bbox_to_anchor=(self._margin + self._width / 2, -self._filled - 0.03),
            bbox_transform=self._from_top,
        )
        self._filled += 0.03 + rows * _LINE_HEIGHT * size / 72
