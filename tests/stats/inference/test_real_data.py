"""Real failures come in bursts, and are logged in whole days. Intervals and tests must keep their stated risks."""

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.release.demonstration import SequentialTest, demonstrate
from srgm_core.stats.inference.goodness_of_fit import goodness_of_fit
from srgm_core.stats.inference.likelihood_ratio import ratio_tests
from srgm_core.stats.inference.measures import comparable, twins

ENDS = np.arange(31.0)
GOEL_OKUMOTO = 200 * -np.expm1(-ENDS / 12)
TRUE_MTTF = 12 * np.exp(30 / 12) / 200


def counted(rng, curve, dispersion):
    means = np.diff(curve)
    counts = rng.poisson(means) if dispersion == 1 else rng.negative_binomial(means / (dispersion - 1), 1 / dispersion)
    return srgm.FailureData.from_counts(ENDS[1:], counts)


def timed(rng, curve=GOEL_OKUMOTO, batch=1):
    """Reports come in batches of that mean size, moments apart."""
    events = np.interp(rng.uniform(0, curve[-1], rng.poisson(curve[-1] / batch)), curve, np.linspace(0, 30, len(curve)))
    times = events.repeat(rng.geometric(1 / batch, len(events)))
    return srgm.FailureData.from_times(np.sort(times * rng.uniform(0.999, 1, len(times))), 30)


def holds(ends, truth):
    return ends[0] <= truth <= ends[1]


@pytest.mark.parametrize(
    ("method", "kind"),
    [(method, kind) for method in ("profile", "bootstrap") for kind in ("counts", "times")]
    + [("profile", "poisson"), ("gaver-jacobs", "counts")],
)
def test_90_percent_intervals_hold_in_bursts(method, kind):
    rng, held = np.random.default_rng(3), []
    for _ in range(120):
        data = timed(rng, batch=2.5) if kind == "times" else counted(rng, GOEL_OKUMOTO, 4 if kind == "counts" else 1)
        held.append(holds(srgm.intervals(srgm.fit(data, "goel-okumoto"), method=method, resamples=39).mttf, TRUE_MTTF))
    assert 0.82 <= np.mean(held) <= 0.97


@pytest.mark.parametrize("kind", ["counts", "times"])
def test_crows_bounds_hold_in_bursts(kind):
    rng, curve = np.random.default_rng(4), 200 * np.linspace(0, 1, 31 if kind == "counts" else 3001) ** 0.7
    tests = [counted(rng, curve, 4) if kind == "counts" else timed(rng, curve, 2.5) for _ in range(200)]
    assert 0.83 <= np.mean([holds(srgm.crow_amsaa(data).mtbf_bounds(), 30 / 140) for data in tests]) <= 0.96
    assert np.mean([srgm.crow_amsaa(data).fit_test().p_value < 0.1 for data in tests[:30]]) <= 0.2


def test_in_bursts_the_test_of_fit_passes_the_true_curve_and_fails_a_wrong_one():
    rng = np.random.default_rng(5)
    tests = [counted(rng, GOEL_OKUMOTO, 4) for _ in range(40)]
    assert np.mean([goodness_of_fit(srgm.fit(data, "goel-okumoto")).fits for data in tests]) >= 0.9
    assert np.mean([goodness_of_fit(srgm.fit(data, "constant-rate")).fits for data in tests]) <= 0.3


def test_in_bursts_a_needless_parameter_seldom_earns_its_place():
    rng, earned, preferred = np.random.default_rng(6), [], []
    for _ in range(200):
        data = counted(rng, 7 * ENDS, 5)
        fits = [srgm.fit(data, name) for name in ("constant-rate", "power-law")]
        earned.append(ratio_tests(fits)[0].p_value < 0.05)
        preferred.append(comparable(fits)[0] is fits[1])
    assert np.mean(earned) == pytest.approx(0.05, abs=0.04)
    assert np.mean(preferred) == pytest.approx(0.157, abs=0.08), "AIC's own share: the chance that χ² exceeds 2"


def test_in_bursts_a_demonstration_keeps_the_consumers_risk():
    rng = np.random.default_rng(7)
    tests = [counted(rng, 4 * ENDS, 5) for _ in range(500)]

    def accepted(dispersion):
        return np.mean(
            [demonstrate(data, 0.5, SequentialTest(2, 0.1, 0.1, dispersion)).verdict == "accept" for data in tests]
        )

    assert accepted(5) <= 0.11 < 0.2 < accepted(1)


@pytest.mark.parametrize(("model", "moment"), [("goel-okumoto", 0), ("goel-okumoto", 0.5), ("jelinski-moranda", 0)])
def test_whole_days_do_not_fail_a_true_model(model, moment):
    rng, fine = np.random.default_rng(8), -200 * np.expm1(-np.linspace(0, 2.5, 3001))
    tests = [srgm.FailureData.from_times(np.ceil(timed(rng, fine).times) - moment, 30) for _ in range(25)]
    chances = [goodness_of_fit(srgm.fit(data, model)).ks_p for data in tests]
    assert np.mean(chances) == pytest.approx(0.5, abs=0.15)
    assert goodness_of_fit(srgm.fit(tests[0], "constant-rate")).fits is False


def test_whole_days_do_not_fail_a_true_power_law():
    rng, curve = np.random.default_rng(9), 200 * np.linspace(0, 1, 3001) ** 0.6
    tests = [srgm.FailureData.from_times(np.ceil(timed(rng, curve).times), 30) for _ in range(30)]
    assert np.mean([srgm.crow_amsaa(data).fit_test().p_value for data in tests]) == pytest.approx(0.5, abs=0.15)


def test_one_curve_under_two_names_counts_once(sample):
    data, distinct = sample("sys1"), ["jelinski-moranda", "weibull", "musa-okumoto"]
    names = ["imperfect-debugging", "stable-mixed", "pareto", *distinct]
    assert [(fit.model, first.model) for fit, first in twins([srgm.fit(data, name) for name in names]).items()] == [
        ("imperfect-debugging", "jelinski-moranda"),
        ("stable-mixed", "weibull"),
        ("pareto", "musa-okumoto"),
    ]
    alone = srgm.evaluate(data, distinct)["akaike_weight"].tolist()
    assert srgm.evaluate(data, names)["akaike_weight"].tolist() == pytest.approx([0, 0, 0, *alone])
