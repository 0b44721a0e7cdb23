import numpy as np
import pytest
from scipy import stats

from srgm_core import FailureData
from srgm_core.stats.overdispersion.index import Dispersion, binned, dispersion, pearson_dispersion
from srgm_core.stats.trend import trend


def in_bursts(rng, failures, size, weeks=None, power=1):
    """Bursts of a geometric size, whose counts have the variance 2 size - 1 times their mean."""
    times = np.sort(rng.random(rng.poisson(failures / size))) ** power
    sizes = rng.geometric(1 / size, len(times))
    if weeks is None:
        return FailureData.from_times(np.repeat(times, sizes), end=1)
    return FailureData.from_counts(np.arange(1, weeks + 1), np.histogram(times, weeks, (0, 1), weights=sizes)[0])


@pytest.mark.parametrize("weeks", [None, 30, 400])
def test_the_ratio_is_that_of_the_bursts(weeks):
    rng = np.random.default_rng(1)
    ratios = [dispersion(in_bursts(rng, 600, 3, weeks)).ratio for _ in range(60)]
    assert np.mean(ratios) == pytest.approx(5, rel=0.12)


def test_a_steep_trend_is_not_taken_for_bursts():
    rng = np.random.default_rng(2)
    assert np.mean([dispersion(in_bursts(rng, 200, 1, 25, power=2.5)).bursty for _ in range(100)]) <= 0.1


@pytest.mark.parametrize("weeks", [None, 20])
def test_bursts_show_false_growth_no_more_often_than_the_confidence_allows(weeks):
    rng = np.random.default_rng(3)
    tests = [trend(in_bursts(rng, 300, 4, weeks)) for _ in range(300)]
    assert np.mean([test.statistic < stats.norm.ppf(0.1) for test in tests]) > 0.22
    # One test can't rule out busy spells, so on bursts alone the verdict is cautious.
    assert 0.02 <= np.mean([test.verdict == "growth" for test in tests]) <= 0.14


def test_real_growth_shows_through_bursts():
    rng = np.random.default_rng(4)
    assert np.mean([trend(in_bursts(rng, 300, 4, 20, power=2)).verdict == "growth" for _ in range(40)]) >= 0.95


def test_uneven_effort_is_not_taken_for_bursts():
    hours = np.tile([10, 80, 40], 8)
    weeks = np.arange(1, 25)
    assert dispersion(FailureData.from_counts(weeks, hours // 2)).bursty
    assert not dispersion(FailureData.from_counts(weeks, hours // 2, effort={"hours": hours})).bursty


def test_the_estimate_is_pearsons():
    counts = np.array([2.0, 25, 4, 19, 1, 9])
    assert pearson_dispersion(counts, np.full(6, 10.0), 1) == Dispersion(
        pytest.approx(stats.chisquare(counts)[0] / 5), 5
    )


def test_quantiles_are_students_and_invert_the_tail():
    assert Dispersion(4, 9).quantile(0.95) == pytest.approx(2 * 1.833113)
    assert Dispersion().quantile(0.95) == pytest.approx(1.644854)
    assert Dispersion(4, 9).tail(2 * 1.833113) == pytest.approx(0.05, abs=1e-6)


@pytest.mark.parametrize(
    "data",
    [
        FailureData.from_times([3]),
        FailureData.from_times([5] * 60),
        FailureData.from_counts([1], [900]),
        FailureData.from_counts(range(1, 31), [900] + [0] * 29),
        FailureData.from_counts([1e-20, 1, 1e20], [30, 0, 30]),
    ],
)
def test_odd_data_keeps_its_failures_and_gets_an_estimate(data):
    assert binned(data, 40)[1].sum() == data.n_failures
    assert 1 <= dispersion(data).ratio < np.inf


@pytest.mark.parametrize("offset", [0, 0.5])
def test_whole_days_are_not_taken_for_bursts(offset):
    rng = np.random.default_rng(5)
    tests = [FailureData.from_times(np.sort(rng.integers(1, 61, 1500)) - offset, end=60) for _ in range(40)]
    assert np.mean([dispersion(data).bursty for data in tests]) <= 0.125
