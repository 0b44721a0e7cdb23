"""What must hold for every model."""

import math
from dataclasses import replace

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.stats.fitting.result import curves_of
from srgm_core.stats.fitting.simulation import simulate
from srgm_core.stats.models import MODELS, PRESETS
from srgm_core.stats.models.nhpp import NHPP

every_model = pytest.mark.parametrize("name", MODELS)

AWKWARD = {
    "ties": srgm.FailureData.from_times([1, 1, 1, 4, 4, 9, 9, 9, 20, 20]),
    "all at once": srgm.FailureData.from_times([5] * 8),
    "three failures": srgm.FailureData.from_times([1, 3, 9]),
    "one failure": srgm.FailureData.from_times([2], end=3),
    "one long gap": srgm.FailureData.from_gaps([1, 2, 1, 1e7, 2, 1, 3]),
    "long quiet end": srgm.FailureData.from_times([1, 2, 4, 5, 7, 9], end=1e5),
    "no growth": srgm.FailureData.from_gaps(np.ones(30)),
    "decay": srgm.FailureData.from_gaps(0.8 ** np.arange(25)),
    "all in the first interval": srgm.FailureData.from_counts(range(1, 9), [9, 0, 0, 0, 0, 0, 0, 0]),
    "all in the last interval": srgm.FailureData.from_counts(range(1, 9), [0, 0, 0, 0, 0, 0, 0, 9]),
}
CAN_PEAK_ANYWHERE = {
    *("weibull", "gamma", "lognormal", "log-logistic", "inverse-weibull"),
    *("inflection-s", "truncated-normal", "gompertz", "truncated-minimum"),
}


def fitted(name, sample):
    return srgm.fit(sample("s-band" if MODELS[name].needs == "counts" else "ntds"), name)


@every_model
def test_the_intensity_is_the_derivative_of_the_mean(name, sample):
    fit = fitted(name, sample)
    t = fit.data.end * np.array([0.05, 0.3, 0.7, 1.1])
    slopes = (fit.mean(t * 1.00001) - fit.mean(t * 0.99999)) / (t * 2e-5)
    assert fit.intensity(t) == pytest.approx(slopes, rel=1e-5, abs=1e-9)


@every_model
def test_the_inverses_invert(name, sample):
    fit = srgm.fit(sample("s-band" if MODELS[name].needs == "counts" else "sys1").subset(1, 20), name)
    if coming := fit.expected_failures(fit.data.end / 20):
        assert curves_of(fit).time_to_expect([coming]).item() == pytest.approx(fit.data.end / 20, rel=1e-6)
    else:
        assert fit.remaining == 0
    mission, is_poisson = fit.data.end / 100, isinstance(MODELS[name], NHPP) or name in PRESETS["sfrat"]
    if is_poisson and 0 < (wait := fit.time_to_reliability(0.9, mission)) < math.inf:
        start = fit.data.end + wait
        assert fit.mean(start + mission) - fit.mean(start) == pytest.approx(-math.log(0.9), rel=1e-4)


@every_model
@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_the_time_unit_changes_no_answer(name, unit, sample):
    def answers(fit, scale):
        waits = [fit.mttf, fit.times_to_failures(1)[0], fit.time_to_reliability(0.95, 10 * scale)]
        return [fit.remaining, fit.expected_failures(100 * scale), *(wait / scale for wait in waits)]

    fit = fitted(name, sample)
    other = srgm.fit(replace(fit.data, times=fit.data.times * unit, end=fit.data.end * unit), name)
    assert other.status == fit.status
    assert answers(other, unit) == pytest.approx(answers(fit, 1), rel=1e-4)


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if isinstance(model, NHPP)])
@pytest.mark.parametrize("method", ["mle", "least-squares"])
def test_failures_all_in_one_place_are_a_limit(name, method):
    def status(counts):
        return srgm.fit(srgm.FailureData.from_counts(range(1, 9), counts), name, method=method).status

    if MODELS[name].shapes:
        assert status([12, 0, 0, 0, 0, 0, 0, 0]) == "limit"
    if name in CAN_PEAK_ANYWHERE:
        assert (status([0, 0, 0, 12, 0, 0, 0, 0]), status([0, 0, 5, 7, 0, 0, 0, 0])) == ("limit", "limit")
        assert status([0, 0, 3, 12, 4, 0, 0, 0]) == "ok"
        assert srgm.fit(srgm.FailureData.from_times([5] * 8, end=10), name, method=method).status == "limit"


@every_model
@pytest.mark.parametrize("case", AWKWARD)
@pytest.mark.parametrize("method", ["mle", "least-squares"])
def test_awkward_data_gives_a_status_and_no_nan(name, case, method):
    fit = srgm.fit(AWKWARD[case], name, method=method)
    assert fit.status in ("ok", "limit", "failed")
    assert fit.reason
    if fit.status != "failed":
        mission = fit.data.end / 10
        answers = [fit.loglik, fit.mttf, fit.remaining, fit.reliability(mission), fit.time_to_reliability(0.9, mission)]
        assert not np.isnan([*answers, *fit.params.values(), *fit.times_to_failures(2)]).any()


@every_model
def test_simulated_data_gives_back_the_fitted_curve(name, sample):
    fit = fitted(name, sample)
    again = [srgm.fit(data, name) for data in simulate(fit, 30, np.random.default_rng(1), failures=1000)]
    points = fit.data.end * np.array([0.2, 0.5])
    shares = np.mean([each.mean(points) / each.mean(fit.data.end) for each in again], axis=0)
    assert shares == pytest.approx(fit.mean(points) / fit.mean(fit.data.end), abs=0.025)
