"""The exact bound, which gives the verdict while there are too few failures for a forecast."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chi2

import srgm_core as srgm
from srgm_core.stats.forecast.exact import exact_bound


@pytest.mark.parametrize("failures", [1, 2, 3, 4])
@pytest.mark.parametrize("confidence", [0.6, 0.9, 0.99])
def test_it_is_the_chi_squared_bound(failures, confidence):
    data = srgm.FailureData.from_times(np.linspace(100, 1500, failures), end=3000)
    assert srgm.standing(data, confidence).shown == pytest.approx(chi2.ppf(confidence, 2 * failures + 2) / 6000)


def test_two_failures_in_3000_hours_show_an_mttf_of_300():
    data = srgm.FailureData.from_times([400, 1700], end=3000)
    met, unmet = srgm.decide(data, mttf=300), srgm.decide(data, mttf=1000)
    assert (met.outcome, met.until_met, unmet.outcome) == ("met", 0, "not-yet")
    assert "exact bound for 2 failures in 3,000" in met.reason
    assert unmet.until_met == pytest.approx(1000 * chi2.ppf(0.9, 6) / 2 - 3000)
    assert unmet.chance == pytest.approx(chi2.cdf(6, 6))
    assert (met.further, unmet.further) == (0, 0)
    assert (met.needed, unmet.needed) == (0, math.inf)


@given(st.lists(st.floats(1, 500), min_size=1, max_size=4), st.floats(500, 5000))
def test_the_testing_that_it_asks_for_meets_the_goal(times, mttf):
    data = srgm.FailureData.from_times(sorted(times), end=1000)
    wait = srgm.decide(data, mttf=mttf).until_met
    assert srgm.decide(data.ending_at(1000.001 + wait), mttf=mttf).outcome == "met"


def test_failures_that_bunch_at_the_end_are_held_against_their_own_time():
    data = srgm.FailureData.from_times([2950, 2970, 2990], end=3000)
    bound, decided = exact_bound(data), srgm.decide(data, mttf=300)
    assert (bound.failures, bound.exposure, bound.bunched) == (3, 50, True)
    assert (decided.outcome, "bunch" in decided.reason) == ("not-yet", True)


def test_chance_is_seldom_taken_for_a_bunch():
    rng = np.random.default_rng(0)
    tests = [srgm.FailureData.from_times(np.sort(rng.uniform(0, 1, 4)), end=1) for _ in range(1000)]
    assert 0.01 < np.mean([exact_bound(each).bunched for each in tests]) <= 0.06


def test_the_verdict_does_not_jump_where_the_forecast_takes_over():
    """One more failure in the same time raises the exact bound by 7 to 20% here."""
    shown = [
        srgm.standing(srgm.FailureData.from_times((np.arange(size) + 0.5) / size, end=1)).shown for size in range(3, 19)
    ]
    assert all(0.98 < ratio < 1.2 for ratio in np.divide(shown[1:], shown[:-1]))
