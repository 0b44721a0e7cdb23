import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import srgm_core as srgm
from srgm_core.release.cost import Costs, cost_curve
from srgm_core.release.decision import judge_goal, shows_growth, waits_for
from srgm_core.release.goal import Goal
from srgm_core.release.outlook import would_show
from srgm_core.release.recent_trend import recent_trend
from srgm_core.release.sensitivity import deciding_row, quiet_spell
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample

# Goel-Okumoto for certain: 40 faults left, each found at the rate 0.02.
CERTAIN = PredictiveSample(200.0, np.ones(1), np.array([0, 1e4]), math.log(0.8) - np.array([[0], [200]]), 1.0)
WEEKS = np.arange(40) + 0.5


def weekly(counts, **keywords):
    return srgm.FailureData.from_counts(np.arange(1, len(counts) + 1), counts, **keywords)


@pytest.mark.parametrize(
    ("goal", "wanted"),
    [
        ({"remaining": 4}, math.log(10)),
        ({"mttf": 25}, math.log(20)),
        ({"intensity": 0.9}, 0),
        ({"reliability": 0.9, "mission": 5}, math.log(40 * (1 - math.exp(-0.1)) / -math.log(0.9))),
        ({"mttf": 100}, math.inf),
    ],
)
def test_the_wait_for_a_goal_has_goel_okumotos_closed_form_within_the_reach(goal, wanted):
    assert Goal.of(**goal).waits(CERTAIN, (0.5,)) == pytest.approx([wanted / 0.02], rel=1e-3)


def test_the_cheapest_release_has_a_closed_form():
    curve = cost_curve(CERTAIN, Costs(testing=1, fix_before=1, fix_after=11), life=1e9)
    assert curve.further[curve.best] == pytest.approx(math.log(0.8 * 10) / 0.02, rel=0.015)


def test_the_three_outcomes(sample):
    data = sample("sys1")
    assert srgm.decide(data, mttf=500).outcome == "met"
    later = srgm.decide(data, mttf=3500)
    assert later.outcome == "not-yet"
    assert later.low <= later.further < later.needed <= later.high
    assert 0 < later.further < data.end
    assert later.further < later.until_met
    assert srgm.decide(data.subset(1, 4), remaining=1).outcome == "cannot-tell"


@settings(max_examples=15)
@given(st.lists(st.integers(1, 60), min_size=5, max_size=30), st.sampled_from([0.5, 0.9, 0.999]))
def test_the_goal_shown_is_the_tightest_that_is_met(counts, confidence):
    data = weekly(counts)
    now = srgm.standing(data, confidence)
    assert now.low <= now.intensity <= now.shown <= now.high
    assert srgm.decide(data, mttf=1 / now.shown, confidence=confidence).outcome == "met"
    assert judge_goal(data, Goal(0.999 * now.shown), confidence).outcome != "met"


@pytest.mark.parametrize("counts", [[10] * 30, range(1, 31)], ids=["constant", "rising"])
def test_without_growth_there_is_a_verdict_but_no_date(counts):
    data = weekly(list(counts))
    assert srgm.decide(data, intensity=100).outcome == "met"
    unmet = srgm.decide(data, intensity=8)
    assert (unmet.outcome, unmet.further, unmet.needed) == ("not-yet", math.inf, math.inf)
    assert "no growth" in unmet.reason


def test_growth_after_a_slow_start_gets_a_date():
    data = weekly(np.round(200 * np.exp(-(((WEEKS - 20) / 14) ** 2))))
    assert 0 < srgm.decide(data, intensity=0.7 * srgm.standing(data).intensity).further < 40


def test_a_goal_is_not_met_after_a_turn_for_the_worse():
    data = weekly([30, 26, 23, 20, 17, 15, 13, 11, 10, 9, 8, 7, 6, 5, 4, 4, 3, 3, 11, 12])
    assert srgm.decide(data, intensity=10).outcome == "not-yet"
    assert srgm.decide(data.until(18), intensity=10).outcome == "met"


def test_erratic_data_leaves_only_the_clear_cases_decided():
    data = weekly([0, 0, 0, 0, 500, 0, 0, 0, 0, 0, 0, 900, 0, 0, 0, 0])
    outcomes = [srgm.decide(data, intensity=rate).outcome for rate in (1e-3, 30, 1e4)]
    assert outcomes == ["not-yet", "cannot-tell", "met"]


def test_no_goal_is_met_while_the_reading_is_in_doubt(sample):
    data = replace(sample("sys1"), doubts=("Are these times or gaps?",))
    doubted = srgm.decide(data, mttf=10)
    assert doubted.outcome == "cannot-tell"
    assert "times or gaps" in doubted.reason
    assert srgm.decide(data, mttf=1e6).outcome == "not-yet"


@pytest.mark.parametrize(
    ("log_rate", "burst", "most"),
    [
        (lambda week: 2.7 - week / 10, 1, 0.1),
        (lambda week: 2 + 0 * week, 6, 0.15),
        (lambda week: 2.3 - np.minimum(week, 24) / 12, 1, 0.2),
        (lambda week: 2.7 - week / 13 + np.where(week > 36, 1.1, 0), 1, 0.25),
    ],
    ids=["growth", "bursts", "a stall", "a bad build"],
)
def test_a_goal_is_rarely_called_met_when_it_is_not(log_rate, burst, most):
    rng = np.random.default_rng(8)
    tests = [weekly(burst * rng.poisson(np.exp(log_rate(WEEKS)) / burst)) for _ in range(100)]
    assert np.mean([srgm.standing(data).shown < np.exp(log_rate(40)) / 1.02 for data in tests]) <= most


def test_clean_growth_meets_an_easy_goal_and_is_told_about_the_true_wait():
    rng, rate = np.random.default_rng(10), 100 * math.exp(-4)
    tests = (weekly(rng.poisson(100 * np.exp(-WEEKS / 10))) for _ in range(30))
    shown, waits = np.transpose(
        [(srgm.standing(each).shown, waits_for(each, Goal(rate / 2), 0.9).further) for each in tests]
    )
    assert np.mean(shown <= 2 * rate) >= 0.7
    assert 0.7 < np.median(waits) / (10 * math.log(2)) < 1.7


def test_a_wind_down_earns_nothing_where_the_effort_is_logged():
    hours = np.minimum(40, np.round(110 - 2.5 * WEEKS))
    assert srgm.decide(weekly(hours // 4), intensity=8).outcome == "met"
    logged = weekly(hours // 4, effort={"hours": hours})
    assert srgm.decide(logged, intensity=8).outcome == "not-yet"
    assert srgm.standing(logged).intensity == pytest.approx(10, rel=0.15)


def test_the_chance_moves_smoothly_with_time(sample):
    paths = predictive_sample(sample("sys1"))
    chances = [Goal(1 / 4000).chance(paths, time) for time in np.linspace(0.1, 1, 46) * paths.reach]
    assert np.abs(np.diff(chances, 2)).max() < 0.015


def test_what_testing_would_show_is_what_it_shows_when_the_forecast_comes_true():
    counts = np.round(300 * np.exp(-WEEKS / 12))
    data = weekly(counts[:30])
    coming = np.diff([srgm.forecast(data, weeks).median for weeks in range(9)])
    shown = would_show(data, 0.9, 8)
    assert shown == pytest.approx(srgm.standing(weekly([*counts[:30], *coming])).shown, rel=0.1)
    assert srgm.decide(data, intensity=shown).until_met == pytest.approx(8, rel=0.1)


def test_a_quiet_spell_is_found_only_where_the_verdict_rests_on_it():
    data = weekly([10] * 20 + [0] * 4)
    spell = quiet_spell(data, Goal(4), 0.9)
    assert (spell.length, spell.found) == (4, 0)
    assert quiet_spell(data, Goal(50), 0.9) is None
    assert quiet_spell(weekly(np.round(100 * np.exp(-WEEKS / 10))), Goal(4), 0.9) is None


def test_a_mistyped_last_time_is_the_row_that_decides():
    times = np.arange(1.0, 61)
    assert deciding_row(srgm.FailureData.from_times([*times, 600]), Goal(0.2), 0.9) == 60
    assert deciding_row(srgm.FailureData.from_times(times), Goal(0.2), 0.9) is None


def test_exactly_one_goal_is_needed(sample):
    with pytest.raises(ValueError, match="one goal"):
        srgm.decide(sample("sys1"), mttf=1, remaining=2)


def test_a_burst_after_a_long_calm_is_believed():
    data = weekly([90, 70, 50, 30, 20, 10, 5, 3, 2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 40])
    assert srgm.standing(data).shown > 40


def test_the_waits_range_has_the_stated_chances():
    data = weekly(np.round(3000 * np.exp(-WEEKS / 10)))
    found, paths = srgm.decide(data, intensity=20, confidence=0.8), predictive_sample(data)
    chances = [Goal(20).chance(paths, wait) for wait in (found.low, found.further, found.needed, found.high)]
    assert chances == pytest.approx([0.1, 0.5, 0.8, 0.9], abs=0.01)


def test_growth_is_shown_by_the_whole_test_or_by_the_recent_trend():
    stalled, late_fall = weekly([60, 40, 25] + [10] * 30), weekly([*range(5, 105, 4), 60, 30, 15])
    assert [recent_trend(each).direction for each in (stalled, late_fall)] == [None, "falling"]
    assert [shows_growth(each) for each in (stalled, late_fall, weekly([10] * 30))] == [True, True, False]


def test_the_recent_trend_is_against_the_middle_of_the_test_and_allows_for_bursts():
    assert recent_trend(weekly([50] * 7 + [20] * 10 + [5] * 3)).earlier == pytest.approx(20)
    rng = np.random.default_rng(1)
    assert sum(bool(recent_trend(weekly(12 * rng.poisson(1.5, 40))).direction) for _ in range(20)) <= 3
