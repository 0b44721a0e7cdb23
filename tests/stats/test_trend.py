import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core import FailureData, laplace, running_average
from srgm_core.stats.trend import trend


def test_laplace_matches_the_books_figure_8_10(sample):
    printed = [0, -1.4171325, -1.845506, -1.3964758, -1.3927309, -0.5583275, 0.1722696, -0.2919402, -0.715903]
    assert laplace(sample("sys1"))[:9] == pytest.approx(printed, abs=1e-6)


def test_the_running_average_is_the_mean_gap_so_far():
    assert running_average(FailureData.from_gaps([2, 4, 9])).tolist() == [2, 3, 5]
    assert running_average(FailureData.from_counts([1, 2, 6], [0, 4, 2]))[1:].tolist() == [0.5, 1]


@given(st.lists(st.integers(1, 30), min_size=2, max_size=25))
def test_equal_intervals_give_the_usual_grouped_form(counts):
    k, total = len(counts), sum(counts)
    usual = (np.arange(k) @ counts - (k - 1) / 2 * total) / np.sqrt((k**2 - 1) / 12 * total)
    assert laplace(FailureData.from_counts(7 * np.arange(1, k + 1), counts))[-1] == pytest.approx(usual, abs=1e-9)


def test_unequal_intervals_at_a_constant_rate_give_a_standard_normal():
    rng = np.random.default_rng(1)
    widths = np.array([1, 9, 2, 20, 3, 3, 12])
    ends = widths.cumsum().astype(float)
    values = [laplace(FailureData("counts", ends, each, ends[-1]))[-1] for each in rng.poisson(2 * widths, (10_000, 7))]
    assert np.mean(values) == pytest.approx(0, abs=0.035)
    assert np.std(values) == pytest.approx(1, abs=0.03)


def test_verdicts(sample):
    assert trend(sample("sys1")).verdict == "growth"
    assert trend(FailureData.from_gaps(np.ones(40))).verdict == "none"
    assert trend(FailureData.from_gaps(np.arange(40, 0, -1))).verdict == "decay"


def test_failure_free_testing_at_the_end_is_evidence_of_growth():
    assert trend(FailureData.from_times(np.arange(1, 21), end=60)).verdict == "growth"


@pytest.mark.parametrize(
    "data", [FailureData.from_times([99], 100), FailureData.from_counts(range(1, 9), [0] * 7 + [2])]
)
def test_one_or_two_failures_show_no_trend(data):
    assert trend(data).statistic > trend(data).critical
    assert trend(data).verdict == "none"
