"""Figures from the SFRAT book, from SFRAT itself, and from Gaver and Jacobs."""

import math

import numpy as np
import pytest
from scipy.optimize import curve_fit

import srgm_core as srgm


def test_the_books_estimates_for_sys1(sample):
    jm, go = (srgm.fit(sample("sys1"), name) for name in ("jelinski-moranda", "goel-okumoto"))
    assert jm.params == pytest.approx({"N0": 141.90289, "phi": 3.496652e-5}, rel=1e-5)
    assert go.params == pytest.approx({"a": 142.88091, "b": 3.420378e-5}, rel=1e-5)
    assert (jm.mttf, go.remaining) == pytest.approx((4844.878, 6.88091), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "aic", "to_target", "coming", "first"),
    [
        ("delayed-s", 2075.146, 12401.15, 0.2468563, math.inf),
        ("geometric", 1937.034, 1592716.5, 1.877473, 2170.031),
        ("goel-okumoto", 1953.613, 62829.77, 0.9036154, 4591.285),
    ],
)
def test_sfrats_queries_in_the_books_figure_8_23(name, aic, to_target, coming, first, sample):
    fit = srgm.fit(sample("sys1"), name)
    answers = (fit.aic, fit.time_to_reliability(0.9, 4116), fit.expected_failures(4116), fit.times_to_failures(1)[0])
    assert answers == pytest.approx((aic, to_target, coming, first), rel=1e-5)


def test_the_grouped_likelihood_with_an_unequal_last_interval(sample):
    ends = [*range(3600, 88682, 3600), 88682]
    fit = srgm.fit(
        srgm.FailureData.from_counts(ends, np.histogram(sample("sys1").times, [0, *ends])[0]), "goel-okumoto"
    )
    assert fit.params == pytest.approx({"a": 142.859, "b": 3.42378e-5}, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "remaining", "coming"),
    [
        ("goel-okumoto", 0.7845, 0.6157),
        ("pareto", 1.1744, 0.8002),
        ("inverse-weibull", 8.2594, 1.7714),
        ("power-law", math.inf, 6.5964),
    ],
)
def test_gaver_and_jacobs_table_1(name, remaining, coming, sample):
    fit = srgm.fit(sample("ntds").until(600), name)
    assert (fit.remaining, fit.expected_failures(249)) == pytest.approx((remaining, coming), rel=1e-3)


def test_without_growth_the_limit_is_a_constant_rate(sample):
    fit = srgm.fit(sample("sys1-daily"), "goel-okumoto")
    assert (fit.status, fit.remaining, fit.time_to_reliability(0.9, 1)) == ("limit", math.inf, math.inf)
    assert "constant failure rate" in fit.reason
    assert fit.params == pytest.approx({"lambda": 136 / 96})


def test_limits_and_edges(sample):
    assert "Musa-Okumoto" in srgm.fit(sample("sys1"), "pareto").reason
    assert "Goel-Okumoto" in srgm.fit(sample("ntds").until(600), "stable-mixed").reason
    inflection = srgm.fit(sample("sys1"), "inflection-s")
    assert (inflection.status, inflection.params["psi"]) == ("ok", 0)


def test_least_squares_agrees_with_scipy(sample):
    data = sample("sys1")
    wanted, _ = curve_fit(lambda t, a, b: a * (1 - np.exp(-b * t)), data.times, data.cumulative, (140, 3e-5))
    fit = srgm.fit(data, "goel-okumoto", method="least-squares")
    assert list(fit.params.values()) == pytest.approx(wanted, rel=1e-4)
    assert fit.loglik == pytest.approx(np.log(fit.intensity(data.times)).sum() - fit.mean(data.end))


def test_a_third_class_never_fits_worse(sample):
    two, three = (srgm.fit(sample("sys1"), "hyperexponential", classes=classes) for classes in (2, 3))
    assert (two.n_params, three.n_params) == (4, 6)
    assert three.loglik >= two.loglik


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda data: srgm.fit(data, "weibul"), "no model 'weibul'"),
        (lambda data: srgm.fit(data, "weibull", p=0.5), "no option 'p'"),
        (lambda data: srgm.fit(data, "imperfect-debugging", p=2), "at most 1"),
        (lambda data: srgm.fit(data, "weibull").time_to_reliability(1, 5), "below 1"),
        (lambda data: srgm.fit(data, "weibull").reliability(-1), "mission"),
    ],
)
def test_impossible_arguments_are_named(call, message, sample):
    with pytest.raises(ValueError, match=message):
        call(sample("ntds"))
