"""The forecast goes over to a growth curve only as the data earns it."""

import math

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.release.decision import waits_for
from srgm_core.release.goal import Goal
from srgm_core.release.standing import standing_in
from srgm_core.stats.forecast.predictive import predictive_sample, uncached_sample

# Each curve's failure rate at time t, up to a factor. The test ends at 1.
RATES = {
    "Goel-Okumoto": lambda t: np.exp(-3 * t),
    "delayed S-shaped": lambda t: t * np.exp(-5 * t),
    "Musa-Okumoto": lambda t: 1 / (1 + 20 * t),
    "power law": lambda t: (t + 1e-4) ** -0.5,
}
GRID = np.linspace(0, 1, 20_001)


def along(rate, failures, rng):
    """Simulate a test along a curve. Returns it with the true failure rate."""
    total = np.cumsum(rate(GRID)) / len(GRID)
    times = np.sort(np.interp(rng.uniform(0, total[-1], rng.poisson(failures)), total, GRID))
    return srgm.FailureData.from_times(times + 1e-9, end=1 + 1e-9), lambda t: failures * rate(t) / total[-1]


@pytest.mark.parametrize("name", RATES)
def test_many_failures_along_a_curve_give_about_the_true_wait(name):
    rng, ratios, followed = np.random.default_rng(4), [], []
    for _ in range(7):
        data, rate = along(RATES[name], 5000, rng)
        ratios.append(waits_for(data, Goal(rate(1.4)), 0.9).further / 0.4)
        followed.append(predictive_sample(data).following)
    assert 0.7 < np.median(ratios) < 1.4
    assert sum(map(bool, followed)) >= 5


def test_the_curve_that_is_followed_is_named():
    data, rate = along(RATES["Musa-Okumoto"], 20_000, np.random.default_rng(1))
    assert predictive_sample(data).following == "Musa-Okumoto"
    assert srgm.standing(data).intensity == pytest.approx(rate(1.0), rel=0.08)
    assert srgm.forecast(data, 1).median == pytest.approx(20_000 * math.log(41 / 21) / math.log(21), rel=0.03)


def test_few_failures_earn_no_curve():
    rng = np.random.default_rng(2)
    assert not any(predictive_sample(along(RATES["Goel-Okumoto"], 40, rng)[0]).following for _ in range(10))


def test_a_rate_that_wanders_about_a_curve_earns_none():
    rng, weeks = np.random.default_rng(3), np.arange(1, 61)
    for _ in range(8):
        wandering = np.convolve(rng.normal(0, 0.18, 67), np.ones(8), "valid")
        data = srgm.FailureData.from_counts(weeks, rng.poisson(300 * np.exp(wandering - weeks / 25)))
        assert not predictive_sample(data).following


def test_a_curve_is_left_when_the_rate_leaves_it():
    counts = np.round(4000 * np.exp(-np.minimum(np.arange(40), 33) / 10))
    assert not predictive_sample(srgm.FailureData.from_counts(np.arange(1, 41), counts)).following


def test_a_curve_never_earns_met():
    """The rate stalled ten weeks ago, which a curve can still pass through."""
    data = srgm.FailureData.from_counts(np.arange(1, 41), np.round(90 * np.exp(-np.minimum(np.arange(40), 30) / 12)))
    with_curve = uncached_sample(data)
    assert with_curve.following
    assert standing_in(with_curve, 0.9).shown == pytest.approx(
        standing_in(uncached_sample(data, with_curves=False), 0.9).shown, rel=0.02
    )
