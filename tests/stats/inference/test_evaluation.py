import numpy as np
import pytest
from scipy import stats

import srgm_core as srgm
from srgm_core.stats.inference.goodness_of_fit import goodness_of_fit
from srgm_core.stats.inference.likelihood_ratio import ratio_tests
from srgm_core.stats.inference.prequential import prequential


def exponential_faults(rng, faults=60):
    times = np.sort(rng.exponential(40, rng.poisson(faults)))
    return srgm.FailureData.from_times(times[times < 100], 100)


def test_the_books_chapter_7(sample):
    got = srgm.evaluate(sample("sys1"), ["goel-okumoto", "weibull"])
    for measure, pair in {
        "aicc": (1953.703, 1938.342),
        "bic": (1959.438, 1946.899),
        "sse": (9346.128, 906.7546),
        "rmse": (8.28985, 2.58211),
        "psse": (23.16679, 653.0502),
        "psse_sfrat": (23.07128, 74.94496),
        "prr": (0.00138149, 0.0325993),
        "pp": (0.00136917, 0.0370573),
    }.items():
        assert got[measure].tolist() == pytest.approx(pair, rel=1e-4), measure


def test_weights_leave_out_fits_of_another_likelihood(sample):
    got = srgm.evaluate(sample("s-band"), ["geometric", "goel-okumoto", "weibull"])
    assert got["likelihood"].tolist() == ["spread", "counts", "counts"]
    assert np.isnan(got.loc["geometric", "akaike_weight"])
    assert got["akaike_weight"].sum() == pytest.approx(1)


def test_the_ks_distance_is_scipys(sample):
    fit = srgm.fit(sample("sys1"), "weibull")
    assert goodness_of_fit(fit).ks == pytest.approx(stats.kstest(fit.mean(fit.data.times) / 136, "uniform").statistic)


@pytest.mark.parametrize("test", ["ks_p", "chi2_p"])
def test_p_values_are_uniform_although_parameters_are_estimated(test):
    rng, ends, chances = np.random.default_rng(5), np.arange(5, 101, 5), []
    for _ in range(80):
        data = exponential_faults(rng, 90)
        if test == "chi2_p":
            data = srgm.FailureData.from_counts(ends, np.histogram(data.times, [0, *ends])[0])
        chances.append(getattr(goodness_of_fit(srgm.fit(data, "goel-okumoto")), test))
    assert stats.kstest(chances, "uniform").pvalue > 0.01


def test_a_boundary_test_keeps_its_size():
    rng, chances = np.random.default_rng(6), []
    for _ in range(600):
        data = srgm.FailureData.from_times(np.sort(rng.random(80)), 1)
        (test,) = ratio_tests([srgm.fit(data, name) for name in ("constant-rate", "goel-okumoto")])
        chances.append(test.p_value)
    assert np.mean(np.less(chances, 0.1)) == pytest.approx(0.1, abs=0.03)


def test_the_prequential_score_of_a_constant_rate_has_a_closed_form(sample):
    data = sample("ntds")
    rates = np.arange(17, 34) / data.times[16:-1]
    record = prequential(srgm.fit(data, "constant-rate"))
    assert record.score == pytest.approx(-stats.expon.logpdf(data.gaps[17:], scale=1 / rates).sum())
    assert record.u == pytest.approx(stats.expon.cdf(data.gaps[17:], scale=1 / rates))


def test_the_prequential_score_of_a_failure_rate_model_is_that_of_its_refits(sample):
    data = sample("ntds")
    waits = [srgm.fit(data.subset(1, known), "geometric").mttf for known in range(17, 34)]
    wanted = -stats.expon.logpdf(data.gaps[17:], scale=waits).sum()
    assert prequential(srgm.fit(data, "geometric")).score == pytest.approx(wanted, rel=1e-5)
