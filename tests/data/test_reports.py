from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core import DataError, FailureData
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, open_file
from srgm_core.common.errors import SettingError
from srgm_core.data.calendar import Calendar
from srgm_core.data.reports import Fixes, Label, Reports, Systems

TIMES = np.array([1.0, 2, 3, 4, 5, 6])
AREAS = [("UI",), ("UI", "Core"), (), ("Core",), ("UI",), ("Net",)]
REPORTS = Reports(TIMES, np.array([2.5, np.inf, 7, 4, np.inf, 9]), {"Area": Label.of("component", AREAS)})
TRACKED = replace(FailureData.from_times(TIMES, 10), reports=REPORTS, doubts=("Is 01/02 in January?",))
COUNTED = replace(
    FailureData.from_counts([2, 4, 6], [2, 2, 2], effort={"hours": [8, 4, 2], "cases": [1, 0, 3]}),
    reports=REPORTS.between(0, 6),
    fixes=Fixes(np.array([0, 2, 1]), 3),
)
FLEET = replace(
    FailureData.from_times([2, 5], 9),
    systems=Systems(("a", "b"), np.zeros(2), np.array([6.0, 3]), np.array([1, 0]), np.array([1, 2.5])),
)


def test_a_report_counts_in_each_of_its_parts():
    parts = TRACKED.split("area")
    assert {name: part.times.tolist() for name, part in parts.items()} == {"UI": [1, 2, 5], "Core": [2, 4], "Net": [6]}
    assert {part.end for part in parts.values()} == {10}
    assert COUNTED.split("Area")["Core"].counts.tolist() == [1, 1, 0]
    with pytest.raises(DataError, match="labels are Area"):
        TRACKED.split("Priority")


def test_the_past_knows_no_later_closing_or_label():
    past = TRACKED.until(4.5).reports
    assert past.closed.tolist() == [2.5, np.inf, np.inf, 4]
    assert "Net" not in str(past.labels["Area"].sets)


def test_a_subset_moves_closings_and_keeps_the_backlog():
    assert TRACKED.subset(3, 6).reports.closed.tolist() == [5, 2, np.inf, 7]
    late = COUNTED.subset(3, 3)
    assert (late.fixes.open_before, late.effort["hours"].tolist(), late.reports.found.tolist()) == (5, [2], [1, 2])


@pytest.mark.parametrize(
    ("hours", "cause"), [([1, -1], "interval 2 is negative"), ([1, 0], "Interval 2 has failures"), ([1], "1 amounts")]
)
def test_impossible_effort_is_named(hours, cause):
    with pytest.raises(DataError, match=cause):
        FailureData.from_counts([1, 2], [1, 1], effort={"hours": hours})


def test_a_filter_keeps_the_clock_and_is_stated():
    analysis = Analysis(TRACKED, {"only": "Area=Core|Net"})
    assert (analysis.data.times.tolist(), analysis.data.end) == ([2, 4, 6], 10)
    assert "Area: Core or Net" in analysis.summary()
    with pytest.raises(SettingError, match="Widen the filter"):
        Analysis(TRACKED, {"only": {"Area": ["Docs"]}}).summary()


@pytest.mark.parametrize("data", [TRACKED, COUNTED, FLEET])
def test_all_of_it_is_saved(data):
    assert open_file(Saved(Analysis(data)).file()).analysis.loaded.digest == data.digest
    assert replace(data, reports=None, systems=None).digest != data.digest


@given(st.floats(0, 400), st.booleans(), st.integers(1, 7))
def test_a_time_comes_back_from_its_date(time, working_days, day):
    calendar = Calendar(datetime(2026, 3, day, 9), 86_400.0, working_days, offset=2.5)
    assert calendar.times(calendar.dates([time]))[0] == pytest.approx(time, abs=1e-4)
