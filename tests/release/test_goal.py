"""Goals, standings and costs on paths whose answers are known."""

import math

import numpy as np
import pytest

from srgm_core.release.cost import Costs, cost_curve
from srgm_core.release.goal import Goal
from srgm_core.release.standing import check_confidence, standing_in
from srgm_core.release.wording import chance_text
from srgm_core.stats.forecast.predictive import PredictiveSample


def steady(rates, reach=100.0):
    """Equally likely paths, each at a constant rate."""
    return PredictiveSample(reach, np.full(len(rates), 1 / len(rates)), np.array([0, 1e5]), np.log([rates] * 2), 1.0)


THOUSAND = steady(np.arange(1.0, 1001))


def test_a_standing_has_the_paths_quantiles():
    now = standing_in(THOUSAND, 0.8)
    assert (now.low, now.intensity, now.shown, now.high) == pytest.approx((100, 500, 800, 900), abs=1.01)


def test_a_confidence_is_at_least_a_half_and_below_one():
    check_confidence(0.5)
    for confidence in (0.49, 1):
        with pytest.raises(ValueError, match="confidence must be"):
            check_confidence(confidence)


@pytest.mark.parametrize(
    ("goal", "rate"),
    [({"mttf": 4}, 0.25), ({"reliability": math.exp(-2), "mission": 8}, 0.25), ({"remaining": 3}, None)],
)
def test_the_steady_rate_that_just_meets_a_goal(goal, rate):
    assert Goal.of(**goal).rate == pytest.approx(rate)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ({"intensity": 0}, "above 0, not"),
        ({"mttf": math.inf}, "above 0, not"),
        ({"reliability": 1, "mission": 1}, "above 0 and below 1"),
        ({"reliability": 0.9, "mission": 0}, "needs a mission"),
        ({"reliability": 0.9, "mission": math.inf}, "needs a mission"),
    ],
)
def test_an_impossible_goal_is_refused(goal, message):
    with pytest.raises(ValueError, match=message):
        Goal.of(**goal)


def test_a_rate_that_equals_the_goal_meets_it_but_never_for_certain():
    assert 0.999 < Goal.of(mttf=1 / 49).chance(steady([49.0]), 0.0) < 1


@pytest.mark.parametrize(
    ("chance", "text"),
    [(0.995, "over 99%"), (0.99, "99%"), (0.579, "57%"), (0.29, "29%"), (0.01, "1%"), (0, "under 1%")],
)
def test_a_chance_is_rounded_down(chance, text):
    assert chance_text(chance) == text


def test_costs_leave_out_the_worst_paths_and_look_half_way_ahead_when_now_is_cheapest():
    curve = cost_curve(steady([1.0] * 199 + [1e6]), Costs(testing=1, fix_before=2, fix_after=5), life=300)
    assert (curve.best, curve.further[-1]) == (0, 50)
    assert curve.total == pytest.approx(1500 + 3 * curve.further)


@pytest.mark.parametrize("price", [1e-4, 1e4])
def test_the_cheapest_release_does_not_depend_on_the_currency(price):
    falling = PredictiveSample(400.0, np.ones(1), np.array([0, 1e4]), math.log(0.8) - np.array([[0], [200]]), 1.0)
    curve = cost_curve(falling, Costs(price, price, 11 * price), life=1e9)
    assert curve.further[curve.best] == pytest.approx(math.log(8) / 0.02, rel=0.015)
    assert curve.further[-1] == pytest.approx(2.5 * math.log(8) / 0.02, rel=0.15)


def test_each_cost_is_goel_okumotos_and_the_search_ends_at_the_reach():
    """Of 40 faults, each is found at the rate 0.02. The cheapest time would be 103, and 60 can be foreseen."""
    falling = PredictiveSample(60.0, np.ones(1), np.array([0, 1e4]), math.log(0.8) - np.array([[0], [200]]), 1.0)
    curve = cost_curve(falling, Costs(testing=0.5, fix_before=2, fix_after=8), life=100)
    left = 40 * np.exp(-0.02 * curve.further)
    assert curve.testing == pytest.approx(curve.further / 2)
    assert curve.fixes_before == pytest.approx(2 * (40 - left))
    assert curve.fixes_after == pytest.approx(8 * left * -math.expm1(-2))
    assert curve.further[curve.best] == curve.further[-1] == pytest.approx(60)


def test_a_cheapest_time_that_is_tiny_beside_the_reach_is_found():
    sudden = PredictiveSample(1e7, np.ones(1), np.array([0, 1e4, 1e9]), np.array([[0], [-200], [-200.0]]), 1.0)
    curve = cost_curve(sudden, Costs(testing=1, fix_before=1, fix_after=11), life=1e4)
    assert curve.further[curve.best] == pytest.approx(math.log(10) / 0.02, rel=0.015)


def test_the_worst_paths_for_costs_are_those_with_most_failures_in_testing_and_use_together():
    """Of 200 paths, two soar, but only after the life has passed once."""
    times, log_rates = np.array([0, 350, 360, 1e5]), np.zeros((4, 200))
    log_rates[2:, 0], log_rates[2:, 1] = 20, 21
    paths = PredictiveSample(100.0, np.full(200, 1 / 200), times, log_rates, 1.0)
    curve = cost_curve(paths, Costs(testing=1, fix_before=2, fix_after=5), life=340)
    assert curve.fixes_after == pytest.approx(5 * 340)
