import json
import math

import numpy as np
import pytest

from srgm_core.output import Axis, Band, Chart, Column, Fact, ReferenceLine, Result, Series, Table
from srgm_core.output.figure import figure
from srgm_core.output.text import result_record, result_text

WAITS = Table(
    "waits",
    "Waits",
    (
        Column(key="model", title="Model", values=["a", "b\x1b[2J", "c", "d"]),
        Column(
            key="wait",
            title="Wait",
            values=np.array([0, 1234.5678, math.inf, math.nan]),
            unit="h",
            infinite="never",
            zero="already met",
        ),
    ),
)


def test_a_terminal_gets_words_and_no_control_characters():
    text = result_text("Title", Result("Answer.", blocks=(WAITS,)))
    assert [line.split(maxsplit=1)[1] for line in text.splitlines()[-4:]] == [
        "already met",
        "[2J        1,235",
        "never",
        "–",
    ]
    assert "\x1b" not in text


def test_json_is_valid_and_keeps_every_digit():
    result = Result("Answer.", facts=(Fact(key="n", label="N", value=np.int64(3), text="3"),), blocks=(WAITS,))
    record = json.loads(json.dumps(result_record(result), allow_nan=False))
    assert [row["wait"] for row in record["tables"]["waits"]] == [0, 1234.5678, "Infinity", None]
    assert record["facts"] == {"n": 3}


def test_thinning_keeps_the_ends_and_the_spikes():
    y = np.ones(100_001)
    y[54_321], y[777] = 50, -50
    x, thinned = Series("s", np.arange(len(y)), y).thinned()
    assert len(x) <= 2002
    assert (x[0], x[-1], thinned.max(), thinned.min()) == (0, 100_000, 50, -50)


def test_a_range_from_almost_nothing_stays_short():
    column = Column(key="rate", title="Rate", values=[0.1, 2e-6], ranges=[(2.58e-7, 1.634), (1e-6, 3e-6)])
    assert [column.range_text(row) for row in (0, 1)] == ["<0.001 to 1.63", "1×10⁻⁶ to 3×10⁻⁶"]


def layout(y, draw="lines", **more):
    series = Series("s", np.linspace(0, 100, len(y)), np.array(y), draw=draw)
    return figure(Chart("c", "", Axis("x"), Axis("y"), (series,), **more), "light", "")["layout"]


@pytest.mark.parametrize(
    ("y", "more", "step"),
    [
        ([0, 2, 1], {}, 1),
        ([880, 881, np.nan], {}, 1),
        ([0, 0.5, 1], {}, None),
        ([0, 30], {}, None),
        ([880, 881], {"draw": "bars"}, None),
        ([0, 2], {"rules": (ReferenceLine("y", 50, "Limit"),)}, None),
        ([0, 0], {"bands": (Band("b", np.arange(2.0), np.zeros(2), np.full(2, 0.01)),)}, None),
    ],
)
def test_only_a_few_whole_numbers_get_ticks_one_apart(y, more, step):
    assert layout(y, **more)["yaxis"].get("dtick") == step


def test_a_label_near_the_left_edge_stands_right_of_its_line():
    shapes = layout([0, 1], rules=(ReferenceLine("x", 5, "Objective"), ReferenceLine("x", 60, "Design")))["shapes"]
    assert [shape["label"]["xanchor"] for shape in shapes] == ["left", "right"]
