from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core import DataError, FailureData
from srgm_core.data.calendar import Calendar

counts_lists = st.lists(st.integers(0, 9), min_size=1, max_size=20).filter(any)


def test_gaps_add_up_to_times():
    data = FailureData.from_gaps([3, 30, 0, 113], end=200)
    assert (data.kind, data.n_failures, data.end) == ("times", 4, 200)
    assert data.times.tolist() == [3, 33, 33, 146]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: FailureData.from_times([]), "at least one failure"),
        (lambda: FailureData.from_times([0, 1]), "Failure 1 is at time zero"),
        (lambda: FailureData.from_times([1, 3, 2]), "backwards at failure 3"),
        (lambda: FailureData.from_times([1, np.nan]), "Failure 2 is missing"),
        (lambda: FailureData.from_times([1, "soon"]), "must be a number"),
        (lambda: FailureData.from_times([1, 5], end=4), "can't end at 4"),
        (lambda: FailureData.from_times([1, 5], end=np.nan), "can't end"),
        (lambda: FailureData.from_gaps([1, -2]), "2 is negative"),
        (lambda: FailureData.from_counts([1, 1], [2, 3]), "Interval 2"),
        (lambda: FailureData.from_counts([1, 2], [2, 0.5]), "Count 2 is not a whole number"),
        (lambda: FailureData.from_counts([1, 2], [1]), "2 interval ends but 1 counts"),
        (lambda: FailureData.from_counts([1], [1e9]), "250,000"),
        (lambda: FailureData.from_times([1, 2]).subset(0, 2), "within 1 to 2"),
        (lambda: FailureData.from_times([1, 2]).until(0), "had not begun"),
    ],
)
def test_bad_data_is_refused_with_its_cause(build, cause):
    with pytest.raises(DataError, match=cause):
        build()


def test_data_is_a_frozen_copy():
    times = np.array([1.0, 2.0])
    data = FailureData.from_times(times)
    times[0] = 9
    assert data.times[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        data.times[0] = 9


def test_a_subset_restarts_the_clock_and_keeps_the_end_only_with_the_last_failure():
    data = FailureData.from_times([2, 5, 9, 14], end=20)
    assert (data.subset(2, 3).times.tolist(), data.subset(2, 3).end) == ([3, 7], 7)
    assert (data.subset(3, 4).times.tolist(), data.subset(3, 4).end) == ([4, 9], 15)


def test_a_subset_that_starts_on_a_tie_has_no_failure_at_time_zero():
    part = FailureData.from_times([2, 5, 5, 14]).subset(3, 4)
    assert part.times.tolist() == [3, 12]
    assert "starts at failure 1" in part.notes[-1]


def test_until_ends_at_the_time_or_the_last_whole_interval():
    assert FailureData.from_times([2, 5, 9]).until(7).end == 7
    counts = FailureData.from_counts([1, 2, 3], [4, 2, 1]).until(2.9)
    assert (counts.end, counts.n_failures) == (2, 6)


def test_until_is_not_fooled_by_rounding():
    assert 0.7 * 90 < 63
    assert FailureData.from_counts(np.arange(1, 91), np.ones(90)).until(0.7 * 90).end == 63


def test_spread_places_failures_evenly():
    spread = FailureData.from_counts([4, 6, 10], [2, 0, 1]).spread()
    assert (spread.times.tolist(), spread.end) == ([1, 3, 8], 10)


@given(counts_lists)
def test_spread_failures_fall_back_into_their_intervals(counts):
    ends = np.cumsum(np.arange(1, len(counts) + 1) * 0.3)
    times = FailureData.from_counts(ends, counts).spread().times
    assert np.histogram(times, [0, *ends])[0].tolist() == counts


def test_a_later_end_adds_an_empty_interval_to_counts():
    data = FailureData.from_counts([1, 2], [3, 1]).ending_at(5)
    assert (data.times.tolist(), data.counts.tolist()) == ([1, 2, 5], [3, 1, 0])


def test_working_days_skip_weekends():
    friday = Calendar(datetime(2026, 1, 2), 86_400, working_days=True)
    assert friday.dates([0.5, 1, 6]).astype(str).tolist() == [
        "2026-01-02T12:00:00",
        "2026-01-05T00:00:00",
        "2026-01-12T00:00:00",
    ]


def test_dates_survive_a_subset_and_far_times_have_none():
    calendar = Calendar(datetime(2026, 1, 1), 3600)
    assert calendar.restarted(24).dates(24) == np.datetime64("2026-01-03")
    assert np.isnat(calendar.dates([np.inf, np.nan, 1e300, 1e8])).all()
