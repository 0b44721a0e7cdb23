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
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import BboxTransformTo, ScaledTranslation

from srgm_core.output.chart import Chart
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
        entries = draw(self._figure.add_subplot(), chart)
        self._plot_span = (self._filled + self._margin / 2, self._filled + height)
        self._filled += height
        if entries and legend:
            self._legend(entries)
        self._filled += self._margin / 2

    def saved(self, format: str) -> bytes:
        width, height = self._figure.get_figwidth(), self._filled + self._margin
        top, bottom = self._plot_span
        self._figure.set_figheight(height)
        area = (self._margin / width, 1 - bottom / height, self._width / width, (bottom - top) / height)
        ConstrainedLayoutEngine(w_pad=0.03, h_pad=0.05, rect=area).execute(self._figure)
        file = io.BytesIO()
        self._figure.savefig(file, format=format, **_OPTIONS[format])
        return file.getvalue()

    def _letters(self, size: float) -> int:
        return int(self._width * 72 / (_LETTER_WIDTH * size))

    def _legend(self, entries: dict[str, Artist]) -> None:
        """Draw the legend, in as many columns as fit."""
        names = [name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + "…" for name in entries]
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
