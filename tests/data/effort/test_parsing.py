from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core import FailureData
from srgm_core.analysis.analysis import Analysis
from srgm_core.common.errors import SettingError
from srgm_core.data.calendar import Calendar
from srgm_core.stats.trend import trend

MARCH = Calendar(datetime(2026, 3, 2), 86_400)
WEEKLY = FailureData.from_counts([1, 2, 3, 4], [5, 3, 0, 2])
DATED_WEEKS = replace(FailureData.from_counts([7, 14, 21, 28], [5, 3, 0, 2]), calendar=MARCH, unit="days")
DAILY = replace(FailureData.from_counts(range(1, 15), [1] * 4 + [0] * 3 + [2] * 7), calendar=MARCH, unit="days")
REPORTS = replace(FailureData.from_times([0.5, 2.5, 3.5, 7, 9.5, 22.5, 24.5], end=28), calendar=MARCH, unit="days")
FOUR_WEEKS = "2026-03-02, 40\n2026-03-09, 30\n2026-03-16, 0\n2026-03-23, 20"


def effort_of(data, **settings):
    found = Analysis(data, {name.replace("_", "-"): value for name, value in settings.items()}).data
    return {name: pytest.approx(amounts.tolist()) for name, amounts in found.effort.items()}


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (WEEKLY, "Hours\n40\n30\n\n0\n20.5"),
        (WEEKLY, "Week\tHours\r\n1\t40\r\n2\t30\r\n3\t0\r\n4\t20,5\r\n"),
        (DATED_WEEKS, "Week; Hours\n1; 40\n2; 30\n3; 0\n4; 20,5"),
        (DATED_WEEKS, "Friday, Hours\n6 Mar 2026 40\n13 Mar 2026 30\n20 Mar 2026 0\n27 Mar 2026 20.5"),
        (REPORTS, "Week, Hours\n3/2/2026, 40\n3/9/2026, 30\n3/16/2026, 0\n3/23/2026, 20.5"),
        (REPORTS, "Week ending, Hours\n08.03.2026, 40\n15.03.2026, 30\n22.03.2026, 0\n29.03.2026, 20.5"),
        (REPORTS, "Day, Hours\n7, 40\n14, 30\n21, 0\n28, 20.5"),
    ],
)
def test_the_ways_to_write_it(data, text):
    assert effort_of(data, effort=text) == {"Hours": [40, 30, 0, 20.5]}


def test_reports_are_counted_in_the_efforts_periods_and_keep_their_calendar():
    data = Analysis(REPORTS, {"effort": FOUR_WEEKS}).data
    assert (data.times.tolist(), data.counts.tolist(), data.calendar) == ([7, 14, 21, 28], [3, 2, 0, 2], MARCH)


def test_a_subset_takes_its_share_of_a_period():
    assert effort_of(REPORTS, effort=FOUR_WEEKS + "\n2026-03-30, 9", first=2) == {"effort": [40 * 6.5 / 7, 30, 0, 20]}
    assert effort_of(WEEKLY, effort="4\n3\n2\n1", last=2) == {"effort": [4, 3]}


def test_a_weeks_effort_is_spread_over_its_working_days():
    found = effort_of(DAILY, effort="2026-03-02, 40\n2026-03-09, 14", days_off="2026-03-06 to 2026-03-08")
    assert found == {"effort": [10] * 4 + [0] * 3 + [2] * 7}


def test_the_last_month_is_a_whole_month():
    data = replace(FailureData.from_times([3, 30, 58.5], end=59), calendar=Calendar(datetime(2026, 2, 1), 86_400))
    assert effort_of(data, effort="2026-02-01, 5\n2026-03-01, 7") == {"effort": [5, 7]}


def test_several_activities_and_the_choice_of_the_main_one():
    text = "Hours, Cases\n40, 7\n30, 9\n0, 0\n20, 1"
    assert list(effort_of(WEEKLY, effort=text)) == ["Hours", "Cases"]
    assert list(effort_of(WEEKLY, effort=text, main_effort="Cases")) == ["Cases", "Hours"]


def test_days_off_alone_leave_the_days_of_testing():
    off = "2026-03-05, 2026-03-16 to 2026-03-22\n2026-03-20 to 2026-03-24"
    assert effort_of(DATED_WEEKS, days_off=off) == {"days of testing": [6, 7, 0, 5]}
    assert effort_of(replace(WEEKLY, unit="weeks"), days_off="3") == {"weeks of testing": [1, 1, 0, 1]}


def test_a_report_on_a_day_off_counts_with_the_next_day_and_is_named():
    data = Analysis(REPORTS, {"days-off": "2026-03-04"}).data
    assert data.counts[:5].tolist() == [1, 0, 0, 2, 0]
    assert "(1, from failure 2 at 4 Mar 2026)" in data.notes[-1]


def test_a_holiday_at_the_end_is_no_growth():
    data = replace(FailureData.from_times(np.arange(0.25, 40, 0.5), end=60), calendar=MARCH)
    assert trend(data).verdict == "growth"
    assert trend(Analysis(data, {"days-off": "2026-04-11 to 2026-04-30"}).data).verdict == "none"


@pytest.mark.parametrize(
    ("data", "settings", "message"),
    [
        (WEEKLY, {"effort": "4\n-3\n2\n1"}, "Line 2: -3 is negative"),
        (WEEKLY, {"effort": "4\nnan\n2\n1"}, "Line 2"),
        (WEEKLY, {"effort": "Hours\n4\n0\n2\n1"}, "Line 3 gives no effort, but failures"),
        (WEEKLY, {"effort": "4\n3\n2"}, "4 intervals, but effort is given for 3"),
        (WEEKLY, {"effort": "37,5\n30,0\n0,0\n20,5"}, "decimals with a point"),
        (WEEKLY, {"effort": "1\t1,200\n2\t900\n3\t0\n4\t5"}, "Line 1: “1,200” is not a plain number"),
        (WEEKLY, {"effort": "1, 4\n2\n3, 1\n4, 1"}, "Line 2 has 1 value"),
        (WEEKLY, {"effort": "1.5, 4\n4, 1"}, "Line 1 starts with 1.5, but no interval ends then"),
        (WEEKLY, {"effort": FOUR_WEEKS}, "no dates"),
        (WEEKLY, {"effort": "Hours"}, "only a heading"),
        (REPORTS, {"effort": "40\n30\n0\n20"}, "its first day"),
        (REPORTS, {"effort": FOUR_WEEKS.replace("30", "0")}, "Line 2 gives no effort"),
        (REPORTS, {"effort": FOUR_WEEKS.replace("03-16", "03-01")}, "Line 3: 2026-03-01 does not come after"),
        (REPORTS, {"effort": FOUR_WEEKS.replace("03-16", "03-36")}, "Line 3: write “2026-03-36” as a date"),
        (REPORTS, {"effort": FOUR_WEEKS.split("\n", 1)[1]}, "Line 1 starts at 9 Mar 2026, but testing began at 2 Mar"),
        (REPORTS, {"effort": FOUR_WEEKS.rsplit("\n", 1)[0]}, "Line 3 ends at 23 Mar 2026"),
        (REPORTS, {"effort": "1/3/2026, 1\n1/4/2026, 1"}, "the day or the month first"),
        (REPORTS, {"days-off": "2026-03-04, soon"}, "Entry 2, “soon”"),
        (REPORTS, {"days-off": "2026-03-09 to 2026-03-04"}, "Entry 1.*ends before it starts"),
        (REPORTS, {"days-off": "2026-01-01 to 2026-12-31"}, "whole test"),
        (REPORTS, {"days-off": "2026-03-09 to 2026-03-15", "effort": FOUR_WEEKS}, "Line 2 of the effort"),
        (DAILY, {"days-off": "2026-03-10"}, "Interval 9, from 10 Mar 2026, would be off, but it has 2 failures"),
        (WEEKLY, {"main-effort": "Hours"}, "no effort called “Hours”"),
    ],
)
def test_impossible_input_is_named(data, settings, message):
    with pytest.raises(SettingError, match=message) as caught:
        _ = Analysis(data, settings).data
    assert caught.value.setting == next(iter(settings))


PIECES = ["2026-03-02", "2026-03-16", "2026-03-30", "1", "4", "28", "0", "-", "x", " to ", ", ", "\t", "\n", "\n"]


@given(
    st.sampled_from([WEEKLY, DAILY, REPORTS]),
    st.sampled_from(["effort", "days-off"]),
    st.lists(st.sampled_from(PIECES), max_size=10).map("".join),
)
def test_any_text_is_refused_or_keeps_every_failure(data, name, text):
    try:
        found = Analysis(data, {name: text}).data
    except SettingError:
        return
    assert (found.n_failures, found.end) == (data.n_failures, data.end)
    assert all((amounts >= 0).all() for amounts in found.effort.values())


def test_time_added_without_effort_is_noted():
    assert "earns nothing" in Analysis(WEEKLY, {"effort": "4\n3\n2\n1", "end": 6}).data.notes[-1]
    assert effort_of(REPORTS, effort=FOUR_WEEKS + "\n2026-03-30, 9", end=35) == {"effort": [40, 30, 0, 20, 9]}


@pytest.mark.parametrize("first", [1, 2, 3])
def test_rounding_leaves_no_sliver_of_effort_on_days_off(first):
    weeks = replace(REPORTS, times=REPORTS.times / 7, end=4.0, calendar=replace(MARCH, unit_seconds=7 * 86_400))
    data = Analysis(weeks, {"days-off": "2026-03-13 to 2026-03-22", "first": first}).data
    (worked,) = data.effort.values()
    assert data.gaps.min() > 0.07
    assert (worked == 0).sum() == 10
