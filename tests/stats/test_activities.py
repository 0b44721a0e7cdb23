import math

import numpy as np
import pytest
from scipy import optimize, stats

from srgm_core import DataError, FailureData
from srgm_core.stats.activities.allocation import amount_to_find, next_failures
from srgm_core.stats.activities.fitting import activities, ranked
from srgm_core.stats.activities.hazards import HAZARDS

# Each hazard as published, and parameters to simulate it with.
TEXTBOOK = {
    "geometric": (lambda i, b: b + 0 * i, {"b": 0.05}),
    "negative-binomial": (lambda i, b: i * b**2 / (1 + b * (i - 1)), {"b": 0.1}),
    "discrete-weibull-2": (lambda i, b: 1 - b ** (2 * i - 1), {"b": 0.996}),
    "discrete-weibull-3": (lambda i, c, b: 1 - np.exp(-c * i**b), {"c": 0.02, "b": 0.5}),
    "s-distribution": (lambda i, p, π: p * (1 - π**i), {"p": 0.08, "π": 0.7}),
    "truncated-logistic": (lambda i, c, d: (1 - np.exp(-1 / d)) / (1 + np.exp(-(i - c) / d)), {"c": 12, "d": 5}),
    "salvia-bollinger": (lambda i, c: 1 - c / i, {"c": 0.9}),
    "general-salvia-bollinger": (lambda i, c, α: 1 - c / (1 + α * (i - 1)), {"c": 0.97, "α": 0.005}),
}
WEEKS = np.arange(1.0, 21)
EFFORT = dict(zip("AB", np.random.default_rng(0).uniform(0, [[40], [6]], (2, 20)), strict=True))


def chances(hazard, params, effects, weeks=WEEKS, effort=EFFORT):
    factor = np.exp(sum(beta * effort[name] for name, beta in effects.items()))
    escapes = (1 - TEXTBOOK[hazard][0](weeks, **params)) ** factor
    return (1 - escapes) * np.cumprod(np.append(1, escapes[:-1]))


def simulated(hazard, rng, faults=500):
    effects = {"A": -0.06 if hazard == "salvia-bollinger" else 0.02}
    counts = rng.poisson(faults * chances(hazard, TEXTBOOK[hazard][1], effects))
    return FailureData.from_counts(WEEKS, counts, effort=EFFORT)


def loglik(data, hazard, params, effects):
    with np.errstate(all="ignore"):
        shares = chances(hazard, params, effects)
        value = stats.poisson.logpmf(data.counts, data.n_failures * shares / shares.sum()).sum()
    return value if np.isfinite(value) else -1e9


@pytest.mark.parametrize("hazard", HAZARDS)
def test_the_fit_is_the_peak_of_the_published_likelihood(hazard):
    data, truth = simulated(hazard, np.random.default_rng(1)), TEXTBOOK[hazard][1]
    fit = activities(data, hazard, use=["A"])
    assert fit.loglik == pytest.approx(loglik(data, hazard, fit.params, fit.effects), abs=1e-4)
    assert fit.total == pytest.approx(data.n_failures / chances(hazard, fit.params, fit.effects).sum())
    assert fit.aic == pytest.approx(2 * (len(truth) + 2) - 2 * fit.loglik)
    peer = optimize.minimize(
        lambda x: -loglik(data, hazard, dict(zip(truth, x[1:], strict=True)), {"A": x[0]}),
        [0.01, *truth.values()],
        method="Nelder-Mead",
    )
    assert fit.loglik >= -peer.fun - 1e-4


def test_an_effects_bounds_are_where_the_profile_falls_by_half_a_chi_square():
    data = simulated("geometric", np.random.default_rng(2))
    fit = activities(data, "geometric")
    for name, other in ("AB", "BA"):
        for bound in fit.effect_bounds(0.9)[name]:
            profile = optimize.minimize(
                lambda x, held: -loglik(data, "geometric", {"b": x[0]}, {**held[0], held[1]: x[1]}),
                [0.05, 0.0],
                args=(({name: bound}, other),),
                method="Nelder-Mead",
            )
            assert 2 * (fit.loglik + profile.fun) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=0.02)


def test_bounds_hold_the_true_effect_also_in_bursts():
    rng, held = np.random.default_rng(3), []
    for _ in range(80):
        counts = 4 * simulated("geometric", rng, faults=200).counts
        fit = activities(FailureData.from_counts(WEEKS, counts, effort=EFFORT), "geometric", ["A"])
        low, high = fit.effect_bounds(0.9)["A"]
        held.append(low <= 0.02 <= high)
    assert 0.8 <= np.mean(held) <= 0.98


def test_the_ranking_holds_every_subset_and_puts_the_true_activity_first():
    data = simulated("geometric", np.random.default_rng(4))
    fits = ranked(data)
    assert len(fits) == 8 * 4
    assert all("A" in fit.effects for fit in fits[:6])
    assert [fit.aic for fit in fits] == sorted(fit.aic for fit in fits)
    assert fits[5].loglik == pytest.approx(activities(data, fits[5].hazard, list(fits[5].effects)).loglik, abs=1e-5)


def test_the_unit_of_effort_only_scales_the_effect():
    data = simulated("negative-binomial", np.random.default_rng(5))
    seconds = FailureData.from_counts(WEEKS, data.counts, effort={"A": 3600 * EFFORT["A"]})
    effects = [activities(each, "negative-binomial", ["A"]).effects["A"] for each in (data, seconds)]
    assert effects[0] == pytest.approx(3600 * effects[1], rel=1e-4)


def test_without_growth_the_faults_are_unbounded():
    fit = activities(FailureData.from_counts(WEEKS, WEEKS, effort=EFFORT), "geometric", [])
    assert (fit.status, fit.total) == ("limit", math.inf)


def test_the_next_interval_continues_the_model():
    fit = activities(simulated("s-distribution", np.random.default_rng(6)), "s-distribution", ["A"])
    longer = chances("s-distribution", fit.params, fit.effects, np.arange(1.0, 22), {"A": np.append(EFFORT["A"], 30)})
    assert next_failures(fit, {"A": 30}) == pytest.approx(fit.total * longer[-1])
    assert amount_to_find(fit, "A", fit.total * longer[-1]) == pytest.approx(30)
    assert amount_to_find(fit, "A", fit.remaining) == math.inf
    assert next_failures(fit, {"A": 1e20}) == pytest.approx(fit.remaining)


@pytest.mark.parametrize(
    ("data", "use", "message"),
    [
        (FailureData.from_times([1, 2, 3]), [], "need counts"),
        (FailureData.from_counts(range(1, 2002), [1] * 2001), [], "up to 2,000 intervals"),
        (FailureData.from_counts(WEEKS, WEEKS, effort=EFFORT), ["C"], "no activity “C”. It has A and B"),
        (FailureData.from_counts([1, 2, 3], [3, 2, 1], effort={"A": [1, 2, 1]}), ["A"], "at least 4 intervals"),
        (FailureData.from_counts(WEEKS, WEEKS, effort={**EFFORT, "C": 0 * WEEKS}), ["C"], "zero in every interval"),
    ],
)
def test_refusals(data, use, message):
    with pytest.raises(DataError, match=message):
        activities(data, "geometric", use)
