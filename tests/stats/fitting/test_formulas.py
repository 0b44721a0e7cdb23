"""The reported parameters, put into each textbook formula, must give the fit's own curve or likelihood."""

import numpy as np
import pytest
from scipy import special, stats
from scipy.optimize import minimize

import srgm_core as srgm
from srgm_core.stats.models import MODELS


def cut_off(cdf, t, mu, sigma):
    return (cdf((t - mu) / sigma) - cdf(-mu / sigma)) / (1 - cdf(-mu / sigma))


# name: (m(t), parameters to simulate from over a test of length 100)
MEANS = {
    "constant-rate": (lambda t, rate: rate * t, [200]),
    "power-law": (lambda t, scale, beta: scale * t**beta, [1500, 0.6]),
    "musa-okumoto": (lambda t, first, theta: np.log1p(first * theta * t) / theta, [1500, 1e-4]),
    "goel-okumoto": (lambda t, a, b: a * (1 - np.exp(-b * t)), [3e4, 0.03]),
    "delayed-s": (lambda t, a, b: a * (1 - (1 + b * t) * np.exp(-b * t)), [3e4, 0.05]),
    "weibull": (lambda t, a, b, c: a * (1 - np.exp(-b * t**c)), [3e4, 0.004, 1.5]),
    "stable-mixed": (lambda t, a, alpha, beta: a * (1 - np.exp(-((t / beta) ** alpha))), [3e4, 0.6, 15]),
    "inflection-s": (lambda t, a, b, psi: a * (1 - np.exp(-b * t)) / (1 + psi * np.exp(-b * t)), [3e4, 0.07, 8]),
    "pareto": (lambda t, a, alpha, xi: a * (1 - (1 + xi * t / alpha) ** -alpha), [3e4, 1.5, 0.1]),
    "inverse-weibull": (
        lambda t, a, alpha, beta: a * np.exp(-(np.maximum(t * beta, 1e-30) ** -alpha)),
        [3e4, 1.2, 0.06],
    ),
    "gamma": (lambda t, a, b, c: a * special.gammainc(c, t * b), [3e4, 0.08, 3]),
    "lognormal": (lambda t, a, mu, sigma: a * special.ndtr((np.log(t + 1e-99) - mu) / sigma), [3e4, 3, 1]),
    "log-logistic": (lambda t, a, rate, kappa: a - a / (1 + (t * rate) ** kappa), [3e4, 0.04, 2]),
    "truncated-normal": (lambda t, a, mu, sigma: a * cut_off(special.ndtr, t, mu, sigma), [3e4, 35, 25]),
    "gompertz": (lambda t, a, mu, sigma: a * cut_off(lambda z: np.exp(-np.exp(-z)), t, mu, sigma), [3e4, 25, 20]),
    "truncated-minimum": (
        lambda t, a, mu, sigma: a * cut_off(lambda z: -np.expm1(-np.exp(z)), t, mu, sigma),
        [3e4, 50, 30],
    ),
    "bathtub": (lambda t, a, b, c, phi: a * (1 - np.exp(-b * t**c * np.exp(phi * t))), [3e4, 0.06, 0.5, 0.02]),
    "hyperexponential": (
        lambda t, a, p1, b1, p2, b2: a * (p1 * (1 - np.exp(-b1 * t)) + p2 * (1 - np.exp(-b2 * t))),
        [3e4, 0.6, 0.03, 0.4, 0.4],
    ),
}
# name: (the rate after j fixes, parameters to simulate 3,000 failures from)
RATES = {
    "jelinski-moranda": (lambda j, n0, phi: phi * (n0 - j), [3300, 0.01]),
    "geometric": (lambda j, first, phi: first * phi**j, [5, 0.999]),
    "imperfect-debugging": (lambda j, n0, phi: phi * (n0 - 0.9 * j), [3000, 0.01]),
    "power-type": (lambda j, n0, phi, alpha: phi * (n0 - j) ** alpha, [3020, 0.01, 0.7]),
    "exponential-type": (lambda j, n0, phi, beta: phi * np.expm1(beta * (n0 - j)), [3020, 1, 1e-3]),
    "fault-exposure": (lambda j, n0, ki, kf: (ki + (kf - ki) * j / n0) * (n0 - j), [3100, 0.01, 0.04]),
}


def test_every_model_has_a_formula_here():
    own_tests = {"schick-wolverton", "modified-schick-wolverton", "lipow", "littlewood-verrall"}
    assert {*MEANS, *RATES, *own_tests} == set(MODELS)


@pytest.mark.parametrize("name", MEANS)
@pytest.mark.parametrize("kind", ["times", "counts"])
def test_a_poisson_model_recovers_its_parameters(name, kind):
    mean, truth = MEANS[name]
    rng, grid = np.random.default_rng(1), np.append(0, np.geomspace(1e-9, 100, 20_000))
    curve = mean(grid, *truth)
    times = np.interp(np.sort(rng.uniform(0, curve[-1], rng.poisson(curve[-1]))), curve, grid)
    ends = np.linspace(0, 10, 61)[1:] ** 2
    counts = np.histogram(times, [0, *ends])[0]
    data = srgm.FailureData.from_times(times, 100) if kind == "times" else srgm.FailureData.from_counts(ends, counts)
    fit = srgm.fit(data, name)
    found = list(fit.params.values())
    assert found == pytest.approx(truth, rel=0.1)
    assert fit.mean(ends) == pytest.approx(mean(ends, *found), rel=1e-6, abs=1e-9)
    if kind == "counts":
        assert fit.loglik == pytest.approx(stats.poisson.logpmf(counts, np.diff(mean(ends, *found), prepend=0)).sum())
    else:
        assert fit.loglik == pytest.approx(np.log(fit.intensity(times)).sum() - fit.mean(100))


@pytest.mark.parametrize("name", RATES)
def test_a_failure_rate_model_recovers_its_parameters(name):
    rate, truth = RATES[name]
    gaps = np.random.default_rng(2).exponential(1 / rate(np.arange(3001), *truth))
    fit = srgm.fit(srgm.FailureData.from_gaps(gaps[:-1], gaps.sum()), name)
    true_rates = rate(np.arange(3001), *truth)
    gain = fit.loglik - (np.log(true_rates[:-1]).sum() - true_rates @ gaps)
    assert 0 <= 2 * gain < stats.chi2.ppf(0.99, len(truth)), "the truth must lie in the 99% confidence region"
    rates = rate(np.arange(3001), *fit.params.values())
    assert fit.loglik == pytest.approx(np.log(rates[:-1]).sum() - rates @ gaps)
    assert fit.mttf == pytest.approx(1 / rates[-1])


def climbed(loglik, start):
    """Scipy's best, over the logs of the textbook's parameters, from a start that owes nothing to our fit."""

    def loss(logs):
        with np.errstate(all="ignore"):
            value = loglik(*np.exp(logs))
        return -value if np.isfinite(value) else 1e9

    found = minimize(loss, np.log(start) + 0.1 * np.equal(start, 1), method="Nelder-Mead")
    return -minimize(loss, found.x, method="Nelder-Mead", options={"maxfev": 3000}).fun


@pytest.mark.parametrize("name", MEANS)
@pytest.mark.parametrize("kind", ["times", "counts"])
def test_scipy_climbs_the_textbook_likelihood_to_our_optimum_and_no_higher(name, kind):
    mean, truth = MEANS[name]
    grid = np.append(0, np.geomspace(1e-9, 100, 20_000))
    curve = mean(grid, *truth)
    times = np.interp(np.sort(np.random.default_rng(7).uniform(0, curve[-1], 300)), curve, grid)
    ends = np.linspace(0, 10, 31) ** 2
    counts = np.histogram(times, ends)[0]

    def loglik(*params):
        if kind == "counts":
            expected = np.diff(mean(ends, *params))
            return np.sum(special.xlogy(counts, expected) - expected - special.gammaln(counts + 1))
        rates = (mean(times * 1.0001, *params) - mean(times * 0.9999, *params)) / (times * 2e-4)
        return np.log(rates).sum() - mean(100, *params)

    data = (
        srgm.FailureData.from_times(times, 100) if kind == "times" else srgm.FailureData.from_counts(ends[1:], counts)
    )
    start = [15, 0.01] if name == "musa-okumoto" else [truth[0] / 100, *truth[1:]]
    assert srgm.fit(data, name).loglik == pytest.approx(climbed(loglik, start), abs=1e-3)


@pytest.mark.parametrize("name", RATES)
def test_scipy_climbs_a_failure_rate_likelihood_to_our_optimum_and_no_higher(name):
    rate, truth = RATES[name]
    fixes = np.arange(3000)
    gaps = np.random.default_rng(5).exponential(1 / rate(fixes, *truth))
    best = climbed(lambda *params: np.sum(np.log(rate(fixes, *params)) - rate(fixes, *params) * gaps), truth)
    assert srgm.fit(srgm.FailureData.from_gaps(gaps), name).loglik == pytest.approx(best, abs=1e-3)


def test_imperfect_debugging_counts_a_fault_once_however_often_it_fails():
    rng, faults, gaps = np.random.default_rng(8), 400, []
    while faults > 20:
        gaps.append(rng.exponential(1 / faults))
        faults -= rng.random() < 0.5
    fit = srgm.fit(srgm.FailureData.from_gaps(gaps), "imperfect-debugging", p=0.5)
    assert (fit.params["N0"], fit.remaining) == pytest.approx((400, 20), abs=25)
    assert len(gaps) > 700
    assert "counted once" in fit.notes[0]


def test_schick_wolverton_waits_are_rayleigh():
    left = 320 - np.arange(300)
    gaps = np.random.default_rng(3).rayleigh((0.02 * left) ** -0.5)
    fit = srgm.fit(srgm.FailureData.from_gaps(gaps), "schick-wolverton")
    n0, phi = fit.params.values()
    assert (n0, phi) == pytest.approx((320, 0.02), rel=0.15)
    assert fit.loglik == pytest.approx(stats.rayleigh.logpdf(gaps, scale=(phi * (n0 - np.arange(300))) ** -0.5).sum())


def test_littlewood_verrall_waits_are_pareto():
    fixed = np.arange(5000)
    gaps = stats.lomax.rvs(3, scale=10 + 0.05 * fixed, random_state=4)
    fit = srgm.fit(srgm.FailureData.from_gaps(gaps), "littlewood-verrall")
    alpha, beta0, beta1 = fit.params.values()
    assert (alpha, beta0, beta1) == pytest.approx((3, 10, 0.05), rel=0.25)
    assert fit.loglik == pytest.approx(stats.lomax.logpdf(gaps, alpha, scale=beta0 + beta1 * fixed).sum())


@pytest.mark.parametrize("name", ["lipow", "modified-schick-wolverton"])
def test_the_models_for_counts_are_poisson_in_the_faults_left(name, sample):
    data = sample("s-band")
    fit = srgm.fit(data, name)
    n0, phi = fit.params.values()
    exposure = data.gaps * (data.times - data.gaps / 2 if name == "lipow" else data.gaps / data.gaps.mean())
    expected = phi * (n0 - data.cumulative + data.counts) * exposure
    assert fit.loglik == pytest.approx(stats.poisson.logpmf(data.counts, expected).sum())
