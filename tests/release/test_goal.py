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
