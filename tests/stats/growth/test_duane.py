import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData
from srgm_core.stats.fitting import fit
from srgm_core.stats.growth import crow_amsaa, duane

NIST = [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478]
GROUPED = FailureData.from_counts([62, 100, 187, 210, 350, 500], [12, 6, 15, 3, 18, 16])


def test_the_papers_figures(sample):
    line = duane(sample("s-band"))
    assert (line.alpha, line.scale, line.intensity) == pytest.approx((0.224824, 4.213509, 1.068546), abs=1e-6)
    assert 24 * line.mtbf == pytest.approx(22.4604, abs=1e-4)
    assert line.availability(5 / 1440) == pytest.approx(0.99630, abs=1e-5)
    assert line.reliability(0.5) == pytest.approx(math.exp(-0.534273))


def test_an_exact_power_law_is_recovered_and_followed_to_its_target():
    line = duane(FailureData.from_times((np.arange(1, 21) / 2) ** 2, end=144))
    assert (line.alpha, line.scale, line.mtbf) == pytest.approx((0.5, 2, 12))
    assert line.time_to_mtbf(20) == pytest.approx(400 - 144)
    assert line.time_to_mtbf(11) == 0


def test_a_target_is_never_reached_without_growth():
    assert duane(FailureData.from_times(np.sqrt(np.arange(1, 9)))).time_to_mtbf(10) == math.inf
    assert duane(FailureData.from_times(np.arange(1, 9) ** 1.0001)).time_to_mtbf(10) == math.inf


def test_intervals_before_the_first_failure_are_not_points():
    line = duane(FailureData.from_counts([1, 4, 9, 16], [0, 2, 1, 1]))
    assert (line.alpha, line.scale) == pytest.approx((0.5, 1))


def test_nists_time_terminated_example():
    model = crow_amsaa(FailureData.from_times(NIST, end=1500))
    assert model.termination == "time"
    assert (model.beta, model.corrected.beta, model.corrected.mtbf) == pytest.approx((0.5372289, 0.483506, 310.234))


def test_a_failure_terminated_test_loses_two_degrees_of_freedom():
    model = crow_amsaa(FailureData.from_times(NIST))
    assert model.termination == "failure"
    assert model.corrected.beta == pytest.approx(8 / np.log(1478 / np.array(NIST)).sum())


def test_counts_are_fitted_by_the_grouped_likelihood():
    model = crow_amsaa(GROUPED)
    assert (model.beta, model.scale) == pytest.approx((0.8136085, 0.4458543))
    assert model.corrected is None


@pytest.mark.parametrize("name", ["sys1", "sys1-daily", "s-band", "ntds"])
def test_crow_amsaa_is_the_power_law_model(sample, name):
    data = sample(name).ending_at(1.1 * sample(name).end)
    model, params = crow_amsaa(data), fit(data, "power-law").params
    assert (model.beta, model.scale) == pytest.approx((params["beta"], params["lambda"]), rel=1e-5)


@pytest.mark.parametrize("n", [2, 10, 5000])
def test_time_terminated_bounds_solve_crows_bessel_equation(n):
    model = crow_amsaa(FailureData.from_times(np.arange(1, n + 1), end=n + 1))
    for bound, most, share in zip(model.mtbf_bounds(0.9), (n, n - 1), (0.05, 0.95), strict=True):
        half, k = n * math.sqrt(model.mtbf / bound), np.arange(1, most + 1)
        logs = (2 * k - 1) * math.log(half) - special.gammaln(k + 1) - special.gammaln(k) - 2 * half
        assert np.exp(logs).sum() / special.i1e(2 * half) == pytest.approx(share)


@pytest.mark.parametrize("n", [2, 10, 400])
def test_failure_terminated_bounds_match_simulated_tests(n):
    beta = 0.6
    times = np.random.default_rng(1).standard_exponential((2_000_000 // n, n)).cumsum(axis=1) ** (1 / beta)
    end = times[:, -1]
    ratios = (end ** (1 - beta) / beta) / (end * np.log(end[:, None] / times).sum(axis=1) / n**2)
    model = crow_amsaa(FailureData.from_times(times[0]))
    assert np.array(model.mtbf_bounds(0.8)) / model.mtbf == pytest.approx(np.quantile(ratios, [0.1, 0.9]), rel=0.01)
    assert model.mtbf_at_least(0.9) == pytest.approx(model.mtbf_bounds(0.8)[0])


def test_bounds_and_test_for_counts_keep_their_levels():
    random, ends = np.random.default_rng(2), np.arange(1.0, 11)
    tests = random.poisson(np.diff(40 * ends**0.6, prepend=0), (600, 10))
    models = [crow_amsaa(FailureData.from_counts(ends, counts)) for counts in tests]
    low, high = np.transpose([model.mtbf_bounds(0.9) for model in models])
    assert np.mean((low < 10**0.4 / 24) & (high > 10**0.4 / 24)) == pytest.approx(0.9, abs=0.03)
    assert stats.kstest([model.fit_test().p_value for model in models], "uniform").pvalue > 0.01


def test_chi_square_pools_intervals_that_expect_few_failures():
    ends = np.array([62, 100, 187, 350, 500])
    expected = 70 * np.diff((ends / 500) ** crow_amsaa(GROUPED).beta, prepend=0)
    test = crow_amsaa(GROUPED).fit_test()
    assert (test.statistic, test.p_value) == pytest.approx(tuple(stats.chisquare([12, 6, 15, 21, 16], expected, 1)))
    assert crow_amsaa(FailureData.from_counts([1, 2, 3], [3, 2, 1])).fit_test() is None


@pytest.mark.parametrize("end", [None, 1500])
def test_cramer_von_mises_statistic(end):
    shares = np.array(NIST) / 1500 if end else np.array(NIST[:-1]) / 1478
    model = crow_amsaa(FailureData.from_times(NIST, end))
    assert model.fit_test().statistic == pytest.approx(
        stats.cramervonmises(shares**model.corrected.beta, "uniform").statistic
    )


def test_cramer_von_mises_keeps_its_level_and_has_power(sample):
    tests = np.random.default_rng(3).standard_exponential((150, 6)).cumsum(axis=1) ** 2
    p_values = [crow_amsaa(FailureData.from_times(times)).fit_test().p_value for times in tests]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01
    assert crow_amsaa(sample("sys1")).fit_test().p_value < 0.01


@given(st.lists(st.floats(0.01, 100), min_size=3, max_size=30), st.floats(1e-6, 1e6))
def test_the_unit_of_time_changes_only_the_times(gaps, factor):
    for method in (duane, crow_amsaa):
        plain, scaled = (method(FailureData.from_gaps(np.multiply(gaps, each))) for each in (1, factor))
        assert (scaled.beta, scaled.mtbf) == pytest.approx((plain.beta, plain.mtbf * factor), rel=1e-5)


@pytest.mark.parametrize("method", [duane, crow_amsaa])
@pytest.mark.parametrize(
    "data",
    [FailureData.from_times([4, 4]), FailureData.from_counts([1, 2], [7, 0]), FailureData.from_counts([1, 2], [0, 7])],
)
def test_failures_in_one_place_are_refused(method, data):
    with pytest.raises(DataError, match="Every failure is"):
        method(data)


def test_bad_arguments_are_named():
    model = crow_amsaa(GROUPED)
    for call, name in [(model.availability, "mttr"), (model.time_to_mtbf, "target"), (model.mtbf_bounds, "level")]:
        with pytest.raises(ValueError, match=name):
            call(-1)
