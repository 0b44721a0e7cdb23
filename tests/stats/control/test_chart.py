import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData
from srgm_core.stats.control import control_chart

# The rows of the paper's table 3.2 where its optimiser converged, and corrected values for others.
LOGLIKS = {1: -141.9190, 2: -142.5666, 10: -143.9045, 14: -144.1579, 17: -144.3617, 18: -144.4507}
LOGLIKS |= {19: -144.5651, 20: -144.7287, 21: -145.0048, 22: -145.6452}


def loglik(times, order, delta, eta):
    weibull, n = stats.weibull_min(delta, scale=eta), len(times)
    terms = (order - 1) * weibull.logcdf(times) + (n - order) * weibull.logsf(times) + weibull.logpdf(times)
    return terms.sum() - n * special.betaln(order, n - order + 1)


def test_the_papers_chart(sample):
    chart = control_chart(sample("cpu-22"))
    assert (chart.order, chart.signals) == (1, (15, 18))
    assert (chart.delta, chart.eta, chart.total) == pytest.approx((1.06854, 4317.56, 23.09057), rel=1e-6)
    assert (chart.lower, chart.centre, chart.upper) == pytest.approx((0.0311723, 11.545285, 23.059398))
    assert chart.mean_values[-1] == pytest.approx(22)
    assert (np.diff(chart.logliks) < 0).all()


@pytest.mark.parametrize(("order", "expected"), LOGLIKS.items())
def test_the_likelihood_of_each_order(sample, order, expected):
    chart = control_chart(sample("cpu-22"), order)
    assert (chart.order, chart.loglik) == (order, pytest.approx(expected, abs=1e-4))


@pytest.mark.parametrize("order", [1, 700, 3000])
def test_thousands_of_failures_reach_the_exact_maximum(order):
    times = np.sort(np.random.default_rng(0).lognormal(3, 1.5, 3000))
    chart = control_chart(FailureData.from_times(times), order)
    assert chart.loglik == pytest.approx(loglik(times, order, chart.delta, chart.eta), abs=1e-5)
    start = np.log([chart.delta, chart.eta])
    polished = optimize.minimize(lambda logs: -loglik(times, order, *np.exp(logs)), start, method="Nelder-Mead")
    assert -polished.fun < chart.loglik + 1e-5


def test_the_best_of_very_many_orders_is_found_among_some():
    chart = control_chart(FailureData.from_times(np.sort(np.random.default_rng(1).weibull(2, 20_000))))
    assert len(chart.orders) < 20_000
    assert (chart.orders[0], chart.orders[-1]) == (1, 20_000)
    assert chart.order <= 2


def test_ties_always_signal(sample):
    data = sample("sys1")
    assert set(np.flatnonzero(data.gaps == 0)) <= set(control_chart(data, risk=1e-6).signals)


@pytest.mark.parametrize("limits", ["paper", "calibrated"])
def test_the_stated_false_alarm_chance_is_the_real_one(limits):
    data = FailureData.from_times(np.sort(np.random.default_rng(2).weibull(1.3, 5000)))
    chart = control_chart(data, risk=0.05 if limits == "calibrated" else 2e-5, limits=limits)
    assert chart.false_alarm_chance == pytest.approx(0.05, abs=0.002)
    assert len(chart.signals) / 4999 == pytest.approx(0.05, abs=0.01)


@given(st.lists(st.floats(1e-4, 1e4), min_size=2, max_size=70), st.floats(0, 1))
def test_no_nearby_weibull_is_more_likely(gaps, share):
    data, order = FailureData.from_gaps([1e-3, *gaps]), 1 + round(share * len(gaps))
    chart = control_chart(data, order)
    for delta, eta in [(1.01, 1), (0.99, 1), (1, 1.01), (1, 0.99)]:
        with np.errstate(all="ignore"):
            assert not loglik(data.times, order, chart.delta * delta, chart.eta * eta) > chart.loglik + 1e-6


def test_what_it_cannot_chart_is_named(sample):
    with pytest.raises(DataError, match="holds counts"):
        control_chart(sample("s-band"))
    with pytest.raises(DataError, match="at one time"):
        control_chart(FailureData.from_times([3, 3, 3]))
    for name, value in [("order", 23), ("order", 0), ("order", 1.5), ("risk", 1.2), ("limits", "wide")]:
        with pytest.raises(ValueError, match=name):
            control_chart(sample("cpu-22"), **{name: value})
