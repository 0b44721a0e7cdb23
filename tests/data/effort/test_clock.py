import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from srgm_core import FailureData
from srgm_core.data.effort.clock import by_effort, effort_clock


def weekly(counts, **effort):
    return FailureData.from_counts(np.arange(1, len(counts) + 1), counts, effort=effort)


def test_a_unit_of_the_clock_is_a_unit_of_time_at_the_median_effort():
    clock = effort_clock(weekly([4, 9, 2, 1], hours=[30, 80, 50, 20]))
    assert (clock.name, clock.pace) == ("hours", 40)
    assert clock.data.times.tolist() == [0.75, 2.75, 4, 4.5]
    assert clock.reading([1.5, 6]).tolist() == [1.75, 6.5]
    assert clock.time([1.75, 6.5, np.inf]).tolist() == [1.5, 6, np.inf]


def test_the_median_effort_goes_by_time_and_not_by_rows():
    data = FailureData.from_counts([1, 2, 12], [1, 1, 9], effort={"hours": [5, 5, 400]})
    assert effort_clock(data).pace == 40


def test_a_holiday_takes_no_time():
    clock = effort_clock(weekly([0, 4, 0, 0, 3, 0], hours=[0, 40, 0, 0, 40, 0]))
    assert (clock.data.times.tolist(), clock.data.counts.tolist(), clock.rows.tolist()) == ([1, 2], [4, 3], [1, 4])
    assert clock.time([0, 1, 1.5, 2, 3]).tolist() == [0, 2, 4.5, 5, 7]


def test_what_other_activities_found_is_kept():
    data = weekly([1, 2, 4, 8, 16], runs=[0, 5, 0, 5, 0], reviews=[1, 1, 1, 1, 1])
    assert by_effort(data).counts.tolist() == [3, 28]


def test_without_effort_the_clock_is_test_time():
    data = FailureData.from_times([1, 2, 5], end=8)
    clock = effort_clock(data)
    assert clock.data is data
    assert (clock.name, clock.time([3, 11]).tolist(), clock.reading([3, 11]).tolist()) == ("", [3, 11], [3, 11])


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 90), min_size=1, max_size=12).filter(any), st.floats(0, 2))
def test_the_way_back_inverts_the_clock(hours, share):
    clock = effort_clock(weekly(np.sign(hours), hours=hours))
    reading = share * clock.data.end
    assert clock.reading(clock.time(reading)) == pytest.approx(reading)
    assert clock.data.end * clock.pace == pytest.approx(sum(hours))


@pytest.mark.parametrize("low", [1, 4, 20])
def test_a_long_wind_down_does_not_lower_the_usual_effort(low):
    for weeks in (0, 11, 12, 13, 30, 60):
        hours = [40] * 12 + [low] * weeks
        assert effort_clock(weekly(np.ones(len(hours)), hours=hours)).pace == 40


def test_a_slow_start_or_one_busy_week_does_not_set_the_usual_effort():
    assert effort_clock(weekly(np.ones(16), hours=[4] * 6 + [40] * 10)).pace == 40
    assert effort_clock(weekly(np.ones(9), hours=[400] + [40] * 8)).pace == 40
