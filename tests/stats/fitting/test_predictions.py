"""Each failure-rate model's predictions, against its textbook process played on from the reported parameters."""

import math

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.stats.fitting.result import curves_of
from srgm_core.stats.models import MODELS, PRESETS
from srgm_core.stats.models.stepped import SteppedRate

PATHS = 4000


def exponential(rate):
    return lambda rng, j, *params: rng.standard_exponential(j.shape) / rate(j, *params)


def left(n0, j):
    return np.maximum(n0 - j, 0)


# name: (the waits after j fixes, parameters to draw the data from)
WAITS = {
    "jelinski-moranda": (exponential(lambda j, n0, phi: phi * left(n0, j)), [170, 0.01]),
    "geometric": (exponential(lambda j, first, phi: first * phi**j), [5, 0.98]),
    "imperfect-debugging": (exponential(lambda j, n0, phi: phi * left(n0, 0.9 * j)), [145, 0.01]),
    "power-type": (exponential(lambda j, n0, phi, alpha: phi * left(n0, j) ** alpha), [160, 0.01, 1.2]),
    "exponential-type": (exponential(lambda j, n0, phi, beta: phi * np.expm1(beta * left(n0, j))), [157, 1, 0.02]),
    "fault-exposure": (exponential(lambda j, n0, ki, kf: (ki + (kf - ki) * j / n0) * left(n0, j)), [160, 0.01, 0.04]),
    "schick-wolverton": (lambda rng, j, n0, phi: rng.rayleigh(size=j.shape) / np.sqrt(phi * left(n0, j)), [157, 0.02]),
    "littlewood-verrall": (lambda rng, j, alpha, b0, b1: rng.pareto(alpha, j.shape) * (b0 + b1 * j), [1.5, 10, 0.2]),
}
# name: each fault's rate times the interval's length, for the i-th further interval of length w
EXPOSURES = {
    "modified-schick-wolverton": lambda i, w, end, phi: phi * w,
    "lipow": lambda i, w, end, phi: phi * w * (end + (i + 0.5) * w),
}
OWN = [name for name in WAITS if name not in PRESETS["sfrat"]]


def fitted(name, quiet=0.0, truth=None):
    """`quiet` is the failure-free time at the end, in mean waits."""
    waits, usual = WAITS[name]
    gaps = waits(np.random.default_rng(4), np.arange(150), *(truth or usual))
    fit = srgm.fit(srgm.FailureData.from_gaps(gaps, gaps.sum() + quiet * gaps.mean()), name)
    assert fit.status == "ok"
    return fit


def paths(fit, waits=None, failures=400):
    """Failure times from the end of testing. Those that would have failed before it are dropped."""
    fixes = np.tile(fit.data.n_failures + np.arange(failures), (PATHS, 1))
    with np.errstate(divide="ignore"):
        times = (waits or WAITS[fit.model][0])(np.random.default_rng(1), fixes, *fit.params.values()).cumsum(axis=1)
    times -= fit.data.end - fit.data.times[-1]
    return times[times[:, 0] > 0]


def test_every_failure_rate_model_is_played_out_here():
    assert {*WAITS, *EXPOSURES} == {name for name, model in MODELS.items() if isinstance(model, SteppedRate)}


@pytest.mark.parametrize("quiet", [0, 1.5])
@pytest.mark.parametrize("name", OWN)
def test_predictions_are_those_of_the_process(name, quiet):
    fit = fitted(name, quiet)
    times, end = paths(fit), fit.data.end
    for duration in (end / 50, end / 5, end):
        coming = (times < duration).sum(axis=1).mean()
        assert fit.expected_failures(duration) == pytest.approx(coming, rel=0.04, abs=0.03)
        assert fit.mean(end + duration) - fit.mean(end) == pytest.approx(fit.expected_failures(duration))
    assert (times < fit.times_to_failures(2)[1]).sum(axis=1).mean() == pytest.approx(2, rel=0.05)
    mission = np.median(times[:, 0])
    assert fit.reliability(mission) == pytest.approx(0.5, abs=0.03)
    wait = fit.time_to_reliability(0.7, mission)
    if wait < times[:, -1].min():
        assert 1 - ((times > wait) & (times < wait + mission)).any(axis=1).mean() == pytest.approx(0.7, abs=0.04)
    else:
        assert name == "littlewood-verrall"


@pytest.mark.parametrize("name", WAITS)
def test_the_wait_for_the_next_failure_is_exact(name):
    fit = fitted(name, 1, [4, 10, 0.2] if name == "littlewood-verrall" else None)
    first = paths(fit, failures=1)[:, 0]
    assert fit.mttf == pytest.approx(first.mean(), rel=0.07)
    shares = [np.mean(first < wait) for wait in curves_of(fit).next_wait([0.1, 0.5, 0.9])[0]]
    assert shares == pytest.approx([0.1, 0.5, 0.9], abs=0.03)


@pytest.mark.parametrize("alpha", [0.7, 1.1, 3])
def test_littlewood_verrall_with_any_tail(alpha):
    fit = fitted("littlewood-verrall", truth=[alpha, 10, 0.2])
    coming = (paths(fit, failures=900) < 2 * fit.data.end).sum(axis=1).mean()
    assert fit.expected_failures(2 * fit.data.end) == pytest.approx(coming, rel=0.05)
    waits = WAITS[fit.model][0](np.random.default_rng(2), np.tile(np.arange(500), (500, 1)), *fit.params.values())
    assert fit.mean(fit.data.end) == pytest.approx((waits.cumsum(axis=1) < fit.data.end).sum(axis=1).mean(), rel=0.15)


@pytest.mark.parametrize("name", EXPOSURES)
def test_models_for_counts_fix_faults_between_intervals(name):
    rng, phi = np.random.default_rng(3), 0.1 if name != "lipow" else 0.008

    def counts(faults, phi, intervals, start):
        found = []
        for i in range(intervals):
            found.append(rng.poisson(np.maximum(faults - sum(found), 0) * EXPOSURES[name](i, 1, start, phi)))
        return np.array(found)

    fit = srgm.fit(srgm.FailureData.from_counts(range(1, 21), counts(150, phi, 20, 0)), name)
    later = counts(np.full(PATHS, fit.remaining), fit.params["phi"], 60, 20)
    for intervals in (1, 4, 10):
        assert fit.expected_failures(intervals) == pytest.approx(later[:intervals].sum(axis=0).mean(), rel=0.03)
    assert fit.reliability(1) == pytest.approx(np.mean(later[0] == 0), abs=0.02)
    assert np.mean(later[round(fit.time_to_reliability(0.8, 1))] == 0) == pytest.approx(0.8, abs=0.06)


def test_a_limit_keeps_the_exact_predictions(sample):
    fit, sfrats = (srgm.fit(sample("sys1"), name) for name in ("power-type", "geometric"))
    assert (fit.status, fit.params) == ("limit", pytest.approx(sfrats.params))
    assert fit.reliability(4000) == pytest.approx(math.exp(-4000 / fit.mttf))
    assert sfrats.reliability(4000) == pytest.approx(math.exp(-sfrats.expected_failures(4000)))


@pytest.mark.parametrize("name", ["imperfect-debugging", "fault-exposure", "schick-wolverton"])
def test_with_no_fault_left_no_failure_is_expected(name):
    fit = srgm.fit(srgm.FailureData.from_times([1, 2, 4, 5, 7, 9], end=1e3), name)
    assert (fit.remaining, fit.expected_failures(1e4), fit.reliability(1e4)) == pytest.approx((0, 0, 1), abs=1e-9)
    assert (fit.times_to_failures(1)[0], fit.time_to_reliability(0.99, 10)) == (math.inf, 0)


@pytest.mark.parametrize("name", ["imperfect-debugging", "schick-wolverton", "littlewood-verrall"])
def test_intervals_hold_the_estimates(name):
    fit = fitted(name)
    likely, span = srgm.intervals(fit), fit.data.end / 10
    for ask in (
        lambda of: of.expected_failures(span),
        lambda of: of.reliability(span / 10),
        lambda of: of.time_to_reliability(0.9, span / 5),
    ):
        low, high = ask(likely)
        assert low < ask(fit) < high


def test_the_time_to_a_goal_has_a_closed_form(sample):
    fit = srgm.fit(sample("sys1"), "goel-okumoto")
    curves, b = curves_of(fit), fit.params["b"]
    assert curves.time_to_goal(1 / (3 * fit.mttf), None) == pytest.approx(math.log(3) / b)
    assert curves.time_to_goal(2, math.inf) == pytest.approx(math.log(fit.remaining / 2) / b)
    assert curves.time_to_goal(-math.log(0.9), 4116) == pytest.approx(62829.77, rel=1e-5)
    assert curves.time_to_goal(7, math.inf) == 0
    assert curves_of(srgm.fit(sample("sys1"), "geometric")).time_to_goal(7, math.inf) == math.inf
