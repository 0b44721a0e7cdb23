import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import wrightomega
from scipy.stats import gamma, poisson

import srgm_core as srgm
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.stats.forecast.binning import BinnedCounts
from srgm_core.stats.forecast.counts import count_quantiles
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample
from srgm_core.stats.forecast.state_space import FilterState, wright_omega

by_gaps = st.lists(st.floats(0.01, 100), min_size=1, max_size=60).map(srgm.FailureData.from_gaps)
by_counts = st.lists(st.integers(0, 3) | st.integers(0, 10_000), min_size=1, max_size=50).filter(any)


def weekly(counts, **keywords):
    return srgm.FailureData.from_counts(np.arange(1, len(counts) + 1), counts, **keywords)


def ends(forecast):
    return np.array([forecast.low, forecast.median, forecast.high])


@settings(max_examples=25)
@given(by_gaps | by_counts.map(weekly), st.floats(0, 5), st.floats(1, 3))
def test_the_range_is_finite_and_ordered_and_grows_with_time(data, share, longer):
    short, long = (ends(srgm.forecast(data, data.end * share * factor)) for factor in (1, longer))
    assert np.isfinite(long).all()
    assert (np.diff(short) >= 0).all()
    assert (long >= short).all()


@pytest.mark.parametrize("name", ["sys1", "s-band"])
@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_time_unit_changes_nothing(name, unit, sample):
    data = sample(name)
    scaled = replace(data, times=data.times * unit, end=data.end * unit)
    assert ends(srgm.forecast(scaled, scaled.end / 2)).tolist() == ends(srgm.forecast(data, data.end / 2)).tolist()
    assert srgm.standing(scaled).shown * unit == pytest.approx(srgm.standing(data).shown)


@pytest.mark.parametrize("quiet", [0.1, 0.3, 1, 4, 50, 1e6])
def test_a_spell_without_failures_shows_about_the_poisson_bound(quiet, sample):
    data = sample("sys1")
    bound = -math.log(0.1) / (quiet * data.end)
    assert bound / 2 < srgm.standing(data.ending_at(data.end * (1 + quiet))).shown < 10 * bound


@pytest.mark.parametrize("decay", [-1.5, 1e-6, 2, 4])
def test_it_covers_simulated_tests(decay):
    rng, held = np.random.default_rng(7), []
    for _ in range(60):
        times = np.sort(-np.log1p(rng.random(rng.poisson(150)) * np.expm1(-decay)) / decay)
        forecast = srgm.forecast(srgm.FailureData.from_times(times[times < 0.7], 0.7), 0.3)
        held.append(forecast.low <= (times >= 0.7).sum() <= forecast.high)
    assert np.mean(held) >= 0.85


@pytest.mark.parametrize(
    "rate",
    [
        lambda week: 400 * np.exp(-week / 8),
        lambda week: 400 * np.exp(-np.minimum(week, 8) / 4),
        lambda week: 20 * np.exp(week / 12),
        lambda week: np.where(week > 16, 90, 30),
        lambda week: np.where(week > 16, 10, 60),
    ],
    ids=["falls", "stalls", "rises", "jumps up", "jumps down"],
)
def test_it_follows_a_rate_that(rate):
    counts = np.round(rate(np.arange(27) + 0.5))
    data, came = weekly(counts[:24]), counts[24:].sum()
    now, forecast = srgm.standing(data), srgm.forecast(data, 3)
    assert now.low < rate(24) < now.high
    assert forecast.low <= came <= forecast.high
    assert forecast.median == pytest.approx(came, rel=0.25)


@pytest.mark.parametrize("burst", [1, 4])
def test_the_dispersion_is_the_variance_of_a_count_over_its_mean(burst):
    rng, means = np.random.default_rng(1), 200 * np.exp(-np.arange(100) / 50)
    tests = BinnedCounts.of([weekly(burst * rng.poisson(means / burst)) for _ in range(200)])
    assert tests.dispersion.mean() == pytest.approx(burst, rel=0.2)


def test_a_count_updates_the_level_as_the_exact_posterior_does():
    levels = np.linspace(-4, 6, 4001)
    posterior = np.exp(-((levels - 1) ** 2) / 0.6) * poisson.pmf(7, 1.5 * np.exp(levels)) / math.sqrt(0.6 * math.pi)
    mean = np.average(levels, weights=posterior)
    found = FilterState(*np.array([[1], [0], [0.3], [0], [1], [0]])).update(np.array(7.0), np.array(1.5), np.array(1.0))
    assert found.level[0] == pytest.approx(mean, abs=0.01)
    assert found.level_variance[0] == pytest.approx(np.average((levels - mean) ** 2, weights=posterior), rel=0.05)
    left_out = 7 * math.log(1.5) - math.lgamma(8)
    assert found.log_evidence[0] + left_out == pytest.approx(math.log(np.trapezoid(posterior, levels)), abs=0.02)


def test_wrights_omega_is_scipys():
    z = np.concatenate([np.linspace(-700, 50, 3001), np.geomspace(50, 1e30, 100)])
    assert np.abs(wright_omega(z) / wrightomega(z) - 1).max() < 1e-8
    assert 0 < wright_omega(np.array(-1e9)) < 1e-300


def test_a_futures_failures_are_the_integral_of_its_rate(sample):
    paths, times = predictive_sample(sample("sys1")), np.linspace(500, 70_500, 801)
    integral = np.trapezoid([paths.intensity(time)[::97] for time in times], times, axis=0)
    assert paths.failures(70_000, after=500)[::97] == pytest.approx(integral, rel=1e-3)
    assert paths.failures(1e-9, after=500) == pytest.approx(1e-9 * paths.intensity(500))


def test_gamma_means_give_negative_binomial_counts():
    means = gamma.ppf((np.arange(2000) + 0.5) / 2000, 3, scale=5)
    paths = PredictiveSample(1.0, np.full(2000, 1 / 2000), np.array([0.0, 1.0]), np.log([means, means]), 1.0)
    assert count_quantiles(paths, paths.failures(1), [0.05, 0.5, 0.95]).tolist() == [3, 13, 33]


def test_quiet_weeks_before_the_first_failure_change_nothing():
    counts = np.round(60 * np.exp(-np.arange(20) / 9))
    plain, late = weekly(counts), weekly([0, 0, 0, 0, *counts])
    assert srgm.standing(late).shown == pytest.approx(srgm.standing(plain).shown, rel=0.03)
    assert srgm.decide(late, intensity=4).until_met == pytest.approx(srgm.decide(plain, intensity=4).until_met, rel=0.1)


def test_planned_effort_sets_the_count_and_the_calendar_does_not():
    hours = np.array([40, 10, 60, 40, 0, 40, 20, 40, 60, 40, 40, 20])
    data = weekly(hours // 2, effort={"hours": hours})
    assert srgm.forecast(data, 1, effort=80).median == pytest.approx(40, rel=0.25)
    assert srgm.forecast(data, 9, effort=80) == replace(srgm.forecast(data, 2), duration=9)
    assert srgm.forecast(data, 9, effort=0).high == 0


def test_a_plan_turns_time_into_testing_and_back():
    plan = EffortPlan((0, 2, 6), (1, 0.5, 2)).without(np.array([[-3, -1], [3, 5]]))
    assert [plan.tested(time) for time in (0, 2, 3, 5, 6, 8)] == [0, 2, 2.5, 2.5, 3, 7]
    assert [plan.time(tested) for tested in (0, 2.5, 7, math.inf)] == [0, 3, 8, math.inf]
    assert EffortPlan((0, 2), (1, 0)).time(3) == math.inf


def test_impossible_arguments(sample):
    with pytest.raises(ValueError, match="duration"):
        srgm.forecast(sample("sys1"), -1)
    with pytest.raises(ValueError, match="effort must"):
        srgm.forecast(weekly([3, 2], effort={"hours": [5, 5]}), 1, effort=-1)
    with pytest.raises(srgm.DataError, match="logs the effort"):
        srgm.forecast(sample("sys1"), 1, effort=5)
