import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData
from srgm_core.stats.modes import ModeType, failure_modes, project_modes
from srgm_core.stats.modes.log import mode_histories
from srgm_core.stats.modes.mixing import MIXINGS
from srgm_core.stats.modes.simulation import simulate_log


def log(modes, fixed, types=None):
    marks = {"mode": modes, "fixed": fixed, "type": types}
    data = FailureData.from_times(np.arange(1, 1 + len((modes or fixed).split(","))))
    return replace(data, marks={key: tuple(text.split(",")) for key, text in marks.items() if text})


@pytest.mark.parametrize(
    ("mixing", "rate", "shape", "seen", "unseen", "none", "coming"),
    [
        ("exponential", 0.0061696, math.nan, 0.9753, 0.7845, 0.4564, 0.6157),
        ("gamma", 0.006357, 11.96, 0.9635, 1.1744, 0.3090, 0.8002),
    ],
)
def test_table_1_corrected(sample, mixing, rate, shape, seen, unseen, none, coming):
    (estimate,) = failure_modes(sample("ntds").until(600), mixing)
    removed = project_modes(estimate.mode_type, [600, 849]).removed
    assert (estimate.fit.rate, estimate.fit.shape) == pytest.approx((rate, shape), rel=3e-4, nan_ok=True)
    found = (31 / estimate.mode_type.modes, estimate.unseen, math.exp(-estimate.unseen), removed[1] - removed[0])
    assert found == pytest.approx((seen, unseen, none, coming), abs=1e-4)


def test_the_stable_law_does_not_apply_to_the_papers_data(sample):
    (estimate,) = failure_modes(sample("ntds").until(600), "stable")
    assert estimate.fit.status == "one-rate"
    assert estimate.mode_type.mixing == "exponential"


@pytest.mark.parametrize(("mixing", "shape"), [("exponential", 1), ("gamma", 1.5), ("stable", 0.7)])
def test_a_simulated_log_gives_back_its_parameters(mixing, shape):
    truth = ModeType(20_000, 0.004, 0.5, mixing=mixing, shape=shape, name="A")
    data, (unseen,) = simulate_log([truth], 500, np.random.default_rng(0))
    (estimate,) = failure_modes(data)
    found, (low, high) = estimate.mode_type, estimate.unseen_range(0.99)
    assert (found.mixing, found.removal) == (mixing, pytest.approx(0.5, abs=0.01))
    assert (found.modes, found.rate, found.shape) == pytest.approx((20_000, 0.004, shape), rel=0.06)
    assert 0.7 * unseen < low < unseen < high < 1.4 * unseen


def test_the_range_for_the_unseen_keeps_its_level():
    random, held = np.random.default_rng(1), []
    for _ in range(80):
        data, (unseen,) = simulate_log([ModeType(200, 0.003, 0.5)], 500, random)
        low, high = failure_modes(data, "exponential")[0].unseen_range(0.8)
        held.append(low <= unseen <= high)
    assert np.mean(held) == pytest.approx(0.8, abs=0.1)


@pytest.mark.parametrize(
    ("mixing", "shape", "law"), [("gamma", 2.5, stats.gamma(2.5, scale=0.4)), ("stable", 0.5, stats.levy(scale=0.5))]
)
@pytest.mark.parametrize("activations", [1, 4, 30])
def test_moments_match_integration_over_the_density(mixing, shape, law, activations):
    expected = integrate.quad(lambda mu: mu**activations * math.exp(-3 * mu) * law.pdf(mu), 0, 60, limit=200)[0]
    found = MIXINGS[mixing].log_moment(np.array([activations]), np.array([[3.0]]), np.array([[shape]]))
    assert found.item() == pytest.approx(math.log(expected), abs=1e-6)


def test_the_gamma_fit_is_the_maximum_of_the_full_likelihood():
    data, _ = simulate_log([ModeType(300, 0.008, 0.6, mixing="gamma", shape=1)], 500, np.random.default_rng(2))
    (modes,) = mode_histories(data).values()
    n, exposure = modes.activations, np.where(modes.removed, modes.last, 500)

    def loss(logs):
        total, scale, shape, removal = np.exp(logs)
        rates = special.gammaln(shape + n) - special.gammaln(shape) + shape * math.log(scale)
        rates -= (shape + n) * np.log(scale + exposure)
        fixes = modes.removed * math.log(removal) + (n - modes.removed) * math.log(1 - removal)
        return total * (1 - (1 + 500 / scale) ** -shape) - np.sum(math.log(total) + rates + fixes)

    best = optimize.minimize(loss, np.log([300, 125, 1, 0.6]), method="Nelder-Mead", tol=1e-7)
    (estimate,) = failure_modes(data, "gamma")
    found = estimate.mode_type
    assert estimate.fit.loglik == pytest.approx(-best.fun, abs=1e-5)
    assert (found.modes, found.shape / found.rate, found.shape, found.removal) == pytest.approx(
        np.exp(best.x), rel=1e-3
    )


def test_types_are_estimated_apart_and_need_naming_only_once():
    first, second = failure_modes(log("a,b,a,c,b,d", "no,no,yes,yes,no,yes", "X,Y,,X,Y,X"))
    assert (first.name, first.seen, first.unremoved, first.removal) == ("X", 3, 0, 0.75)
    assert (second.name, second.seen, second.unremoved, second.removal) == ("Y", 1, 1, 0)


def test_without_growth_the_unseen_are_unbounded_and_not_a_huge_number():
    (estimate,) = failure_modes(FailureData.from_times(np.sqrt(np.arange(1, 30))))
    assert (estimate.fit.status, estimate.unseen, estimate.unseen_range()[1]) == ("unbounded", math.inf, math.inf)
    with pytest.raises(DataError, match="too steadily"):
        _ = estimate.mode_type


def test_a_bounded_fit_that_is_clearly_worse_is_not_chosen():
    (estimate,) = failure_modes(FailureData.from_times(np.r_[1:180, 180:190:0.5] ** 3))
    assert estimate.fits[0].status == "ok"
    assert (estimate.fit.mixing, estimate.unseen) == ("stable", math.inf)


def test_a_mode_that_recurs_very_often_skips_only_the_stable_law():
    data = log(",".join(["b"] + ["a"] * 150), ",".join(["no"] * 151))
    assert [fit.status == "skipped" for fit in failure_modes(data)[0].fits] == [False, False, True]
    with pytest.raises(DataError, match="activates 150 times"):
        failure_modes(data, "stable")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (log("a,b,a", "yes,no,no"), "“a” recurs at failure 3, after it was marked removed at failure 1"),
        (log("a,a", "no,no", "X,Y"), "of type “X” and also of type “Y”"),
        (log("a,,b", "no,no,no"), "Failure 2 has no mode"),
        (log("a,b", "no,maybe"), "failure 2 worked must be yes or no"),
        (log("a,b", None), "not whether each fix worked"),
        (log(None, "yes,no"), "which failures share a mode"),
        (log("a,b", "yes"), "2 failures but 1 values"),
        (log(",".join("abcdefghijklm"), ",".join(["no"] * 13), ",".join("abcdefghijklm")), "13 types"),
        (FailureData.from_counts([1, 2], [3, 4]), "holds counts"),
    ],
)
def test_a_faulty_log_is_refused_with_its_cause(data, message):
    with pytest.raises(DataError, match=message):
        failure_modes(data)
