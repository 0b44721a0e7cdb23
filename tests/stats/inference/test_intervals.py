import math

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq, minimize_scalar

import srgm_core as srgm


def test_a_profile_interval_matches_one_found_by_scipy(sample):
    data = sample("sys1")
    fit = srgm.fit(data, "goel-okumoto")

    def beyond(remaining):
        def minus_loglik(log_b):
            b = math.exp(log_b)
            a = remaining * math.exp(b * data.end)
            return a - remaining - 136 * math.log(a * b) + b * data.times.sum()

        return minimize_scalar(minus_loglik, bounds=(-13, -9)).fun + fit.loglik - stats.chi2.ppf(0.9, 1) / 2

    wanted = brentq(beyond, 1, fit.remaining), brentq(beyond, fit.remaining, 50)
    assert srgm.intervals(fit).remaining == pytest.approx(wanted, rel=2e-3)


@pytest.mark.parametrize("method", ["profile", "bootstrap", "gaver-jacobs"])
def test_a_constant_rate_has_the_poisson_interval(method):
    fit = srgm.fit(srgm.FailureData.from_gaps(np.ones(400)), "constant-rate")
    assert srgm.intervals(fit, method=method).params["lambda"] == pytest.approx((0.918, 1.082), abs=0.008)


@pytest.mark.parametrize("method", ["profile", "bootstrap"])
def test_where_no_growth_is_plausible_the_upper_end_is_unbounded(method, sample):
    found = srgm.intervals(srgm.fit(sample("ntds").subset(1, 26), "goel-okumoto"), 0.99, method=method)
    assert found.remaining[0] < 5
    assert (found.remaining[1], found.params["a"][1], found.time_to_reliability(0.99, 10)[1]) == (math.inf,) * 3


def test_gaver_and_jacobs_table_1(sample):
    fit = srgm.fit(sample("ntds").until(600), "goel-okumoto")
    found = srgm.intervals(fit, 0.95, method="gaver-jacobs")
    assert found.params["b"] == pytest.approx((0.004, 0.009), rel=0.2)


def test_a_seed_repeats(sample):
    fit = srgm.fit(sample("ntds"), "weibull")
    first, again, other = (srgm.intervals(fit, method="bootstrap", resamples=50, seed=seed).mttf for seed in (1, 1, 2))
    assert first == again != other


def test_a_failure_rate_models_rate_is_as_unsure_as_its_mttf(sample):
    found = srgm.intervals(srgm.fit(sample("sys1"), "geometric"))
    low, high = found.expected_failures(1)
    assert high / low == pytest.approx(found.mttf[1] / found.mttf[0], rel=0.02)
