import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from srgm_core import FailureData, plan_demonstration, plan_growth
from srgm_core.release.demonstration_plan import DemonstrationPlan, DemonstrationProgress, ImpossiblePlan, progress
from srgm_core.release.growth_plan import PlannedCount, growth_rate_for, phase_targets, track


@given(st.floats(1e-3, 1e6), st.floats(0.5, 0.999), st.integers(0, 300))
def test_a_demonstration_is_the_chi_square_bound(mtbf, confidence, failures):
    plan = plan_demonstration(mtbf, confidence, failures)
    assert plan.duration == pytest.approx(mtbf * stats.chi2.ppf(confidence, 2 * failures + 2) / 2, rel=1e-9)
    assert plan.chance(mtbf) == pytest.approx(1 - confidence)
    assert plan.chance(3 * mtbf) == pytest.approx(stats.poisson.cdf(failures, plan.duration / 3 / mtbf))


def test_the_defaults():
    assert plan_demonstration(100) == DemonstrationPlan(100, 0.9, pytest.approx(100 * math.log(10)), 0)
    assert plan_demonstration(2500, 0.8, design_mtbf=3000).failures == 85


@given(st.floats(1.01, 5000), st.floats(0.5, 0.999), st.integers(0, 40))
def test_the_runs_are_the_fewest_that_show_it(mtbf, confidence, failures):
    plan = plan_demonstration(mtbf, confidence, failures, runs=True)
    enough, one_fewer = stats.binom.cdf(failures, [plan.duration, plan.duration - 1], 1 / mtbf)
    assert enough - 1e-9 <= 1 - confidence < one_fewer
    assert plan.chance([mtbf, 0.5, math.inf]) == pytest.approx([enough, 0, 1])


def test_runs_that_show_it_exactly_are_enough():
    assert [plan_demonstration(2, each, runs=True).duration for each in (0.5, 0.875, 0.8751)] == [1, 3, 4]
    assert plan_demonstration(10, 0.19, runs=True).duration == 2


@pytest.mark.parametrize("runs", [False, True])
@pytest.mark.parametrize(
    ("ratio", "risk"), [(30, 0.2), (10, 0.1), (5, 0.2), (3, 0.2), (2, 0.05), (1.5, 0.3), (1.3, 0.1)]
)
def test_a_design_gets_the_fewest_failures_that_keep_both_risks(ratio, risk, runs):
    plan = plan_demonstration(20, 0.9, design_mtbf=20 * ratio, producer_risk=risk, runs=runs)
    chances = [plan_demonstration(20, 0.9, each, runs=runs).chance(20 * ratio) for each in range(plan.failures + 1)]
    assert max(chances[:-1], default=0) < 1 - risk <= chances[-1] == plan.chance(20 * ratio)
    assert plan.chance(20) <= 0.1 + 1e-9


def test_with_a_design_the_failures_are_a_least():
    assert [plan_demonstration(180, 0.8, each, 300).failures for each in (3, 11, 12, 10_000)] == [11, 11, 12, 10_000]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"mtbf": 0}, "mtbf must"),
        ({"confidence": 90}, "confidence must"),
        ({"producer_risk": 0}, "producer_risk must"),
        *(({"failures": each}, "whole number") for each in (-1, 1.5, 10_001, math.nan)),
        ({"design_mtbf": math.nan}, "design_mtbf must"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        plan_demonstration(**{"mtbf": 100} | arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"design_mtbf": 100}, "must be better"),
        ({"design_mtbf": 99}, "must be better"),
        ({"design_mtbf": 102}, "over 10,000 failures"),
        ({"mtbf": 1, "runs": True}, "every run fail"),
        ({"mtbf": 0.5, "runs": True}, "every run fail"),
    ],
)
def test_an_impossible_plan_says_why(arguments, message):
    with pytest.raises(ImpossiblePlan, match=message):
        plan_demonstration(**{"mtbf": 100} | arguments)


def test_a_true_mtbf_and_a_time_are_checked():
    with pytest.raises(ValueError, match="above 0"):
        plan_demonstration(1).chance([1, 0])
    with pytest.raises(ValueError, match="at least 0"):
        plan_growth(1, 1, 0.3).failures([1, -0.5])


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (FailureData.from_times([10], 99), ("running", 99, 1)),
        (FailureData.from_times([10, 20], 100), ("passed", 100, 2)),
        (FailureData.from_times([10, 101, 102], 150), ("passed", 100, 1)),
        (FailureData.from_times([10, 20, 100], 150), ("failed", 100, 3)),
        (FailureData.from_times([1, 2, 3, 4], 5), ("failed", 5, 4)),
        (FailureData.from_counts([50, 100, 150], [1, 1, 9]), ("passed", 100, 2)),
        (FailureData.from_counts([60, 120], [1, 1]), ("passed", 100, 2)),
        (FailureData.from_counts([99, 120], [1, 2]), ("unclear", 100, 3)),
        (FailureData.from_counts([60, 120], [3, 2]), ("failed", 100, 3)),
    ],
)
def test_progress(data, expected):
    assert progress(DemonstrationPlan(20, 0.9, 100, 2), data) == DemonstrationProgress(*expected)


def test_a_run_fails_only_once():
    plan = DemonstrationPlan(20, 0.9, 100, 2, runs=True)
    assert progress(plan, FailureData.from_times([3.2, 3.7, 4, 4, 9], 100)).failures == 2
    assert progress(plan, FailureData.from_counts([1, 3, 50], [7, 5, 1])).failures == 4


@given(st.floats(0.1, 1000), st.floats(1, 1000), st.floats(0.05, 0.9), st.floats(1.01, 50))
def test_the_growth_curve_is_the_handbooks(initial, first, rate, phases):
    plan, time = plan_growth(initial, first, rate), first * phases
    assert plan.mtbf([0, first, time]) == pytest.approx([initial, initial, initial * phases**rate / (1 - rate)])
    later = integrate.quad(lambda t: 1 / plan.mtbf(t), first, time)[0]
    assert plan.failures([0, first / 2, time]) == pytest.approx([0, first / 2 / initial, first / initial + later])
    assert plan.time_to(plan.mtbf(time)) == pytest.approx(time)
    assert growth_rate_for(plan_growth(initial, first, 0.5), plan.mtbf(time), time) == pytest.approx(rate)


def test_goals_that_the_first_phase_meets_and_one_out_of_reach():
    plan = plan_growth(50, 1000, 0.5)
    assert [plan.time_to(goal) for goal in (10, 50, 51, 100, 150)] == [0, 0, 1000, 1000, 2250]
    assert plan_growth(50, 1000, 1e-4).time_to(500) == math.inf


def test_a_phases_target_is_its_length_over_its_failures():
    failures, targets = phase_targets(plan_growth(50, 100, 0.5), np.array([100.0, 400, 900]))
    assert (failures.tolist(), targets.tolist()) == ([2, 2, 2], [50, 150, 250])


@pytest.mark.parametrize("arguments", [(0, 1, 0.3), (1, -1, 0.3), (1, 1, 0), (1, 1, 1), (1, 1, -1), (1, 1, math.nan)])
def test_an_impossible_growth_plan_is_refused(arguments):
    with pytest.raises(ValueError, match="above 0"):
        plan_growth(*arguments)


def test_a_counts_chances_are_poissons():
    for count, size in ((PlannedCount(0, 7, 4.5), 1), (PlannedCount(0, 21, 13.5), 3)):
        assert count.chance_of_as_many(size) == pytest.approx(stats.poisson.sf(6, 4.5))
        assert count.chance_of_as_few(size) == pytest.approx(stats.poisson.cdf(7, 4.5))
    assert PlannedCount(0, 0, 4.5).chance_of_as_many(1) == 1


PLAN = plan_growth(1, 25, 0.5)
GRID = np.linspace(0, 400, 4001)


def along_the_plan(shares):
    """The plan expects 100 failures by time 400, and 29.3 of them after time 200."""
    return np.interp(100 * np.sort(shares), PLAN.failures(GRID), GRID)


@pytest.mark.parametrize(("size", "outcome"), [(50, "ahead"), (80, "on-track"), (117, "on-track"), (118, "behind")])
def test_tracking_has_poissons_limits(size, outcome):
    """Of 100 expected, 118 is the first count whose tail is under 5%. 80 is low, but its later half's 23 is not."""
    found = track(PLAN, FailureData.from_times(along_the_plan((np.arange(size) + 0.5) / size), 400), 0.9)
    assert (found.outcome, found.evidence) == (outcome, PlannedCount(0, size, 100))


def test_growth_that_stalls_is_behind_though_the_total_is_right():
    found = track(PLAN, FailureData.from_counts(np.arange(1, 26) * 16, np.full(25, 4)), 0.9)
    assert (found.outcome, found.evidence) == ("behind", PlannedCount(192, 52, pytest.approx(100 - 5 * 192**0.5)))


@pytest.mark.parametrize("burst", [1, 3])
def test_a_programme_on_its_plan_is_seldom_called_behind(burst):
    rng = np.random.default_rng(0)

    def drawn():
        times = along_the_plan(rng.random(rng.poisson(100 / burst)))
        return FailureData.from_times(times.repeat(rng.geometric(1 / burst, len(times))), 400)

    assert np.mean([track(PLAN, drawn(), 0.9).outcome == "behind" for _ in range(120)]) <= 0.125
