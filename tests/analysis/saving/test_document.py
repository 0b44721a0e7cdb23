import json
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core import DataError, FailureData
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, Source, is_saved, open_file, open_fragment
from srgm_core.analysis.saving.packing import pack
from srgm_core.data.calendar import Calendar

DATA = replace(
    FailureData.from_times([0.1, 1 / 3, 7], end=9),
    unit="<b>日</b>",
    notes=("Read from column A.",),
    calendar=Calendar(datetime(2026, 3, 2, 9), 86_400.0, working_days=True),
    marks={"mode": ("a", "b", "a"), "fixed": ("no", "yes", "yes")},
)
SAVED = Saved(Analysis(DATA, {"mission": 2.5}, "=1+1"), Source("log.csv", b"FT\n\xff", {"kind": "times"}))

json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=3),
    max_leaves=5,
)


def changed(**entries):
    return json.dumps(json.loads(SAVED.file()) | entries).encode()


@pytest.mark.parametrize("again", [lambda: open_file(SAVED.file()), lambda: open_fragment(SAVED.fragment())])
def test_an_analysis_comes_back_whole(again):
    opened = again()
    assert opened.analysis.loaded.digest == DATA.digest
    assert (opened.analysis.settings, opened.analysis.name, opened.source) == ({"mission": 2.5}, "=1+1", SAVED.source)


@given(st.lists(st.floats(1e-9, 1e9), min_size=1, max_size=30))
def test_times_keep_every_digit(gaps):
    data = FailureData.from_gaps(gaps)
    assert open_file(Saved(Analysis(data)).file()).analysis.loaded.digest == data.digest


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (changed(version=4), "newer release.*version 4.*Upgrade"),
        (SAVED.file()[:200], "not valid JSON"),
        (changed(data={"kind": "times", "times": [3, 1], "end": 3}), "backwards"),
        (changed(data={"kind": "counts", "times": [1], "counts": [10**9], "end": 1}), "250,000"),
        (changed(settings=[]), "settings"),
        (changed(name="\ud800"), "name"),
        (changed(source={"name": "a", "content": "abc", "reading": {}}), "cut short"),
    ],
)
def test_a_newer_or_damaged_file_is_refused(content, cause):
    assert is_saved(content)
    with pytest.raises(DataError, match=cause):
        open_file(content)


@given(st.sampled_from(sorted(json.loads(SAVED.file())["data"])), json_values)
def test_any_altered_entry_opens_or_is_refused(key, value):
    try:
        opened = open_file(changed(data=json.loads(SAVED.file())["data"] | {key: value}))
    except DataError:
        return
    assert open_file(opened.file()).analysis.loaded.digest == opened.analysis.loaded.digest


def test_a_link_drops_a_large_source_and_refuses_large_data():
    rng = np.random.default_rng(1)
    with_large_source = replace(SAVED, source=Source("big.xlsx", rng.bytes(50_000), {}))
    assert open_fragment(with_large_source.fragment()).source is None
    assert Saved(Analysis(FailureData.from_gaps(rng.random(5000)))).fragment() is None


def test_a_link_may_not_unpack_to_much():
    with pytest.raises(DataError, match="unpacks to more than 1 MB"):
        open_fragment(pack(b" " * 5_000_000))


def test_a_link_that_was_cut_says_so():
    with pytest.raises(DataError, match="cut short"):
        open_fragment(SAVED.fragment()[:-20])
