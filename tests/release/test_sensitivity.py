"""What a verdict hangs on."""

from dataclasses import replace

import numpy as np
import pytest
from tracked import tracked

import srgm_core as srgm
from srgm_core.release.goal import Goal
from srgm_core.release.sensitivity import _weighty_rows, deciding_row, quiet_spell, without_row


def weekly(counts):
    return srgm.FailureData.from_counts(np.arange(1, len(counts) + 1), counts)


def between(data, other):
    """A goal that only one of the two meets."""
    return Goal((srgm.standing(data).shown * srgm.standing(other).shown) ** 0.5)


def test_an_interval_takes_its_time_and_effort_with_it():
    rest = without_row(srgm.FailureData.from_counts([1, 3, 6, 10], [4, 5, 6, 7], {"hours": [1, 2, 3, 4]}), 1)
    assert (rest.times.tolist(), rest.counts.tolist(), rest.end) == ([1, 4, 8], [4, 6, 7], 8)
    assert rest.effort["hours"].tolist() == [1, 3, 4]


@pytest.mark.parametrize(
    ("data", "row", "times", "end"),
    [
        (srgm.FailureData.from_times([1, 5, 7, 20]), 3, [1, 5, 7], 7),
        (srgm.FailureData.from_times([1, 5, 7, 20], 30), 3, [1, 5, 7], 30),
        (srgm.FailureData.from_times([1, 5, 7, 20]), 0, [5, 7, 20], 20),
        (tracked([1, 5, 7, 20]), 0, [1, 3, 16], 16),
        (tracked([1, 5, 5]), 0, [5, 5], 5),
    ],
)
def test_a_failure_takes_time_with_it_only_if_it_starts_or_ends_the_test(data, row, times, end):
    rest = without_row(data, row)
    assert (rest.times.tolist(), rest.end) == (times, end)


@pytest.mark.parametrize("odd", [0, 90])
def test_the_oddest_late_count_is_tried(odd):
    data = replace(weekly([200] + [30] * 16 + [odd, 30, 30]), times=np.arange(7.0, 141, 7), end=140.0)
    goal = between(data, without_row(data, 17))
    assert deciding_row(data, goal, 0.9) == 17


def test_a_late_spell_with_far_too_few_failures_is_quiet():
    spell = quiet_spell(weekly([100] * 17 + [2] * 3), Goal(60), 0.9)
    assert (spell.length, spell.found) == (3, 6)
    assert spell.expected == pytest.approx(300, rel=0.15)


@pytest.mark.parametrize(("end", "is_quiet"), [(42, False), (44.5, True)])
def test_a_spell_without_failures_is_quiet_once_three_were_expected(end, is_quiet):
    data = srgm.FailureData.from_times(np.arange(1.0, 41), end)
    assert (quiet_spell(data, between(data, data.until(40)), 0.9) is not None) == is_quiet


def test_the_late_rows_that_are_tried_are_the_highest_and_lowest_for_their_length():
    data = srgm.FailureData.from_counts([5, 10, 11, 15, 16, 20], [9, 9, 8, 16, 3, 9])
    assert list(_weighty_rows(data)) == [5, 2, 5, 0]
