import numpy as np
import pytest
from scipy import optimize, stats

from srgm_core import DataError, FailureData
from srgm_core.stats.change_points import search
from srgm_core.stats.change_points.detection import change_point, clear_change
from srgm_core.stats.change_points.phases import phases, rates_differ


def mean(t, at, before, after):
    """The share of the failures by each time, in a test that ends at 1."""
    return np.where(t <= at, at**after * (t / at) ** before, t**after)


def drawn(rng, size, at=0.5, before=1.0, after=1.0, burst=1, weeks=None):
    grid = np.linspace(0, 1, 20_001)
    times = np.sort(np.interp(rng.random(size // burst), mean(grid, at, before, after), grid))
    times = np.repeat(times, rng.geometric(1 / burst, len(times)))
    if weeks:
        return FailureData.from_counts(np.arange(1, weeks + 1) / weeks, np.histogram(times, weeks, (0, 1))[0])
    return FailureData.from_times(times, end=1)


def loglik(data, at, before, after):
    if data.kind == "counts":
        return data.counts @ np.log(np.diff(mean(data.times, at, before, after), prepend=0))
    return np.log(np.where(data.times <= at, before, after) * mean(data.times, at, before, after) / data.times).sum()


@pytest.mark.parametrize("weeks", [None, 20])
def test_the_slopes_maximise_the_likelihood(weeks):
    data = drawn(np.random.default_rng(1), 200, 0.4, 1.2, 0.4, weeks=weeks)
    peer = optimize.minimize(lambda logs: -loglik(data, 0.4, *np.exp(logs)), [0, 0])
    found = change_point(data, at=0.4)
    assert found.betas == pytest.approx(np.exp(peer.x), rel=1e-4)
    assert found.mtbf == pytest.approx(1 / (200 * found.betas[1]))


def test_the_break_is_the_best_of_all():
    data = drawn(np.random.default_rng(2), 40, 0.5, 1.3, 0.4)
    found = change_point(data)
    tried = np.linspace(data.times[2], data.times[-3], 150, endpoint=False)
    best = max(loglik(data, at, *change_point(data, at).betas) for at in tried)
    assert loglik(data, found.at, *found.betas) >= best
    assert change_point(data, found.at).betas == found.betas


@pytest.mark.parametrize(("weeks", "burst"), [(None, 1), (40, 1), (None, 3), (40, 3)])
def test_a_real_change_is_found(weeks, burst):
    found = change_point(drawn(np.random.default_rng(3), 900, 0.6, 0.6, 2.2, burst, weeks))
    assert found.at == pytest.approx(0.6, abs=0.04)
    assert found.p_value < 0.01


@pytest.mark.parametrize(("weeks", "burst"), [(None, 1), (20, 1), (None, 3), (20, 4)])
def test_without_a_change_the_p_value_is_honest(weeks, burst, monkeypatch):
    monkeypatch.setattr(search, "_SIMULATIONS", 160)
    monkeypatch.setattr(search, "_ROUNDS", 1)
    rng = np.random.default_rng(4)
    tests = [drawn(rng, 60 * burst, before=0.7, after=0.7, burst=burst, weeks=weeks) for _ in range(150)]
    searched = np.mean([change_point(data).p_value <= 0.1 for data in tests])
    fixed = np.mean([change_point(data, at=0.5).p_value <= 0.1 for data in tests])
    assert searched <= 0.16
    assert 0 < fixed <= 0.17
    # Only the published test, of a few single failures, is exact. The others also allow for spells that aren't here.
    assert min(searched, fixed) >= 0.03 or (weeks, burst) != (None, 1)


def test_a_fall_in_effort_is_no_change():
    weeks, hours = np.arange(1, 31), np.repeat([80, 0, 20], [14, 2, 14])
    assert change_point(FailureData.from_counts(weeks, hours // 4)).p_value < 0.01
    assert change_point(FailureData.from_counts(weeks, hours // 4, effort={"hours": hours})).p_value > 0.5


def test_with_effort_the_change_keeps_its_test_time():
    hours, counts = np.repeat([40, 0, 40, 40], [5, 4, 5, 6]), np.repeat([20, 0, 20, 4], [5, 4, 5, 6])
    assert change_point(FailureData.from_counts(np.arange(1, 21), counts, effort={"hours": hours})).at == 14


def test_the_unit_of_time_does_not_matter():
    data = drawn(np.random.default_rng(5), 50, 0.5, 1.3, 0.5)
    found, scaled = change_point(data), change_point(FailureData.from_times(3600 * data.times, 3600))
    assert (scaled.at / 3600, scaled.p_value, *scaled.betas) == pytest.approx((found.at, found.p_value, *found.betas))


def test_a_smooth_bend_is_told_from_a_break():
    weeks = np.arange(1, 31)
    smooth = FailureData.from_counts(weeks, np.round(60 * np.exp(-weeks / 8)))
    sudden = FailureData.from_counts(weeks, np.repeat([30, 6], 15))
    assert [clear_change(data) is None for data in (smooth, sudden)] == [True, False]


@pytest.mark.parametrize(
    ("data", "at", "message"),
    [
        (FailureData.from_times([1, 2, 3, 4, 5]), None, "3 failures on each side"),
        (FailureData.from_counts([1, 2, 3], [9, 9, 9]), None, "3 failures on each side"),
        (FailureData.from_times([1, 2, 3]), 4, "outside the test"),
        (FailureData.from_times([1, 2, 3]), float("nan"), "outside the test"),
        (FailureData.from_times([1, 2, 3]), 1, "too little on one side"),
    ],
)
def test_refusals(data, at, message):
    with pytest.raises(DataError, match=message):
        change_point(data, at)


def test_a_phases_rate_has_poissons_bounds_and_the_binomial_test():
    first, second, third = phases(FailureData.from_times([*range(1, 21), 25, 30, 35, 40], end=70), [20, 50])
    assert [each.failures for each in (first, second, third)] == [20, 4, 0]
    assert second.data.times.tolist() == [5, 10, 15, 20]
    assert second.rate_bounds(0.9) == pytest.approx(stats.chi2.ppf([0.05, 0.95], [8, 10]) / 60)
    assert third.rate_bounds(0.9) == pytest.approx((0, -np.log(0.05) / 20))
    assert rates_differ(first, second) == pytest.approx(2 * stats.binom.cdf(4, 24, 0.6))


def test_a_phases_rate_goes_by_effort():
    data = FailureData.from_counts([1, 2, 3, 4, 5], [8, 8, 8, 0, 2], effort={"hours": [40, 40, 40, 0, 10]})
    assert [each.rate for each in phases(data, [3])] == [8, 8]
