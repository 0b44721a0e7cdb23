import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from PIL import Image, ImageColor

from srgm_core.data.calendar import Calendar
from srgm_core.output import Axis, Band, Chart, ReferenceLine, Series, Style
from srgm_core.output.style import nth_style
from srgm_core.output.writers import chart_file
from srgm_core.output.writers.axes import draw
from srgm_core.output.writers.image import chart_inset

X = np.linspace(0, 100, 21)
CHART = Chart(
    "growth",
    "Cumulative failures",
    Axis("Test time (hours)"),
    Axis("Failures"),
    (Series("Observed", X, np.sqrt(X), Style("red"), "both"),),
    (Band("90% range", X, np.sqrt(X) - 1, np.where(X > 80, np.inf, np.sqrt(X) + 1)),),
    (ReferenceLine("x", 70, "End of testing"), ReferenceLine("y", 5, "Goal")),
    "Flatter is better.",
)


def texts(chart):
    return [each.text for each in ElementTree.fromstring(chart_inset(chart)).findall(".//{*}text")]


@pytest.mark.parametrize("format", ["png", "jpeg", "tiff"])
def test_an_image_has_its_format_and_shows_the_series(format):
    image = Image.open(io.BytesIO(chart_file(CHART, format)))
    assert image.get_format_mimetype() == f"image/{format}"
    counts, colours = zip(*image.convert("RGB").getcolors(image.width * image.height), strict=True)
    distance = np.abs(np.array(colours) - ImageColor.getrgb(Style("red").hex())).sum(axis=1)
    assert np.array(counts)[distance < 30].sum() > 3000


def test_a_pdf_holds_all_the_text(pdf_pages):
    (page,) = pdf_pages(chart_file(CHART, "pdf", "SYS1 · 136 failures"))
    for text in ("Cumulative failures", "SYS1", "Test time (hours)", "90% range", "End of testing", "Goal", "Flatter"):
        assert text in page


def test_a_solid_line_has_no_dash_pattern():
    paths = ElementTree.fromstring(chart_file(CHART, "svg")).findall(".//{*}path")
    styles = [path.get("style") for path in paths if f"stroke: {Style('red').hex()}" in path.get("style", "")]
    assert styles
    assert not any("dasharray" in style for style in styles)


def test_text_stays_text(markup, pdf_pages):
    chart = replace(CHART, title=markup, x=Axis(markup), series=(Series(markup, X, X),))
    assert pdf_pages(chart_file(chart, "pdf", markup))[0].count(markup) == 4


@pytest.mark.filterwarnings("ignore:Glyph .* missing from font")
def test_an_svg_stays_well_formed_whatever_the_text():
    svg = chart_file(replace(CHART, title="--> <script>x</script> \x00\ud800 故障 \U000e0100\U00013000"), "svg")
    assert not ElementTree.fromstring(svg).findall(".//{*}script")


def test_the_legend_names_each_series_once():
    names = [f"_Model {number}" for number in range(26)]
    series = tuple(Series(name, X, X * place, nth_style(place)) for place, name in enumerate(names * 2))
    shown = texts(replace(CHART, series=(*series, Series("Hidden", X, X, legend=False))))
    assert [text for text in shown if text.startswith(("_Model", "Hidden"))] == names


def test_a_calendar_axis_shows_dates():
    assert "1 Mar 2026" in texts(replace(CHART, x=Axis("Date", calendar=Calendar(datetime(2026, 1, 1), 86_400))))


def test_a_log_axis_shows_powers_of_ten():
    chart = Chart("c", "", Axis(""), Axis("", log=True), (Series("", X, 10 ** (-X / 20)),))
    assert {"1", "0.01", "1×10⁻⁴"} <= set(texts(chart))


def test_a_range_sets_the_axis_and_hides_a_rule_beyond_it():
    shown = texts(replace(CHART, x=Axis("Time", range=(0, 50))))
    assert "50" in shown
    assert not {"100", "End of testing"} & set(shown)


def test_a_huge_series_is_thinned():
    x = np.arange(250_000.0)
    assert len(chart_file(replace(CHART, series=(Series("All", x, np.sin(x), draw="both"),)), "svg")) < 500_000


@pytest.mark.parametrize("format", ["png", "svg", "pdf"])
def test_files_repeat_even_from_several_threads(format):
    charts = [CHART, replace(CHART, title="Another")] * 2
    with ThreadPoolExecutor(4) as pool:
        files = list(pool.map(lambda chart: chart_file(chart, format), charts))
    assert files[0] == files[2] != files[1] == files[3]


@pytest.mark.filterwarnings("error")
@given(
    st.lists(st.tuples(st.floats(), st.floats()), max_size=4),
    st.sampled_from(["lines", "both", "bars"]),
    st.sampled_from([Axis("x"), Axis("x", log=True), Axis("x", calendar=Calendar(datetime(2026, 1, 1), 86_400))]),
    st.booleans(),
    st.floats(),
)
@example(points=[], draw="lines", x_axis=Axis("x", log=True), log=False, level=9.99999999999996e19)
def test_any_numbers_can_be_drawn(points, draw, x_axis, log, level):
    x, y = np.array(points).reshape(-1, 2).T
    rules = (ReferenceLine("x", level, "upright"), ReferenceLine("y", level, "level"))
    chart = Chart("c", "t", x_axis, Axis("y", log), (Series("s", x, y, draw=draw),), (Band("b", x, y, y),), rules)
    assert {"x", "y", "s", "b"} <= set(texts(chart))


def test_an_unknown_format_is_refused():
    with pytest.raises(ValueError, match="png, jpeg, tiff, pdf or svg"):
        chart_file(CHART, "gif")


@pytest.mark.parametrize("days", [2, 20, 100, 365, 1000, 5000])
@pytest.mark.parametrize("calendar", [Calendar(datetime(2024, 1, 1), 86_400), None])
def test_a_small_charts_labels_do_not_run_together(days, calendar):
    times = np.linspace(0, days if calendar else 1000 * days, 26)
    chart = Chart("part", "Part", Axis("x", calendar=calendar), Axis("y"), (Series("a", times, times % 7),), small=True)
    with matplotlib.rc_context({"font.size": 6.5}):
        axes = Figure((2.15, 1.35), layout="constrained").add_subplot()
        draw(axes, chart)
        axes.figure.draw_without_rendering()
    low, high = axes.get_xlim()
    shown = [each.get_window_extent() for each in axes.get_xticklabels() if low <= each.get_position()[0] <= high]
    assert len(shown) >= 2
    assert all(left.x1 < right.x0 for left, right in pairwise(shown))
