import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from tracked import steady, tracked

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.periods import length_of
from srgm_core.data.reports import Fixes
from srgm_core.stats.backlog.flow import cumulative_flow
from srgm_core.stats.backlog.forecast import backlogs, steps_to, whole_backlog
from srgm_core.stats.backlog.model import BacklogModel, Queue, backlog_model
from srgm_core.stats.backlog.survival import ClosingHazard, kaplan_meier
from srgm_core.stats.forecast.predictive import PredictiveSample, uncached_sample
from srgm_core.views.data.backlog import VIEW

LIVES = st.lists(st.tuples(st.integers(1, 50), st.integers(0, 80)), min_size=1, max_size=30)
TENTH = ClosingHazard(np.array([0, 1000.0]), np.array([0, 100.0]), evidence=1e9)


def open_after(time, ages, hazard, arrivals=0, pace_sd=0.0, fix_pace=None, futures=4000):
    """One queue's open reports after `time`, with so many arrivals in each of its eight steps."""
    coming = np.zeros((1, 8, futures), dtype=np.int64) + np.reshape(arrivals, (-1, 1))
    model = BacklogModel([Queue(np.asarray(ages, dtype=float), hazard)], pace_sd)
    return model.simulate(steps_to(time), coming, coming[0].astype(float), fix_pace)[0, -1]


def counted(found, fixed, open_before=0):
    data = srgm.FailureData.from_counts(np.arange(1, len(found) + 1), found)
    return replace(data, unit="weeks", fixes=Fixes(np.array(fixed), open_before))


@given(LIVES, st.integers(0, 60))
def test_the_open_count_is_those_found_and_not_yet_closed(lives, day):
    data = tracked([found for found, _ in lives], [found + life for found, life in lives], 60)
    assert cumulative_flow(data).open_at(day) == sum(found <= day < found + life for found, life in lives)


@given(LIVES)
def test_times_to_fix_are_kaplan_meiers(lives):
    found, life = np.array(lives, dtype=float).T
    ours = kaplan_meier(tracked(found, found + life, 60))
    theirs = stats.ecdf(stats.CensoredData.right_censored(np.minimum(life, 60 - found), found + life > 60)).sf
    assert ours.still_open[1:] == pytest.approx(theirs.evaluate(ours.ages[1:]))


@given(LIVES, st.floats(0, 500))
def test_any_history_gives_an_ordered_range(lives, duration):
    guess = srgm.backlog(tracked([f for f, _ in lives], [f + life for f, life in lives], 60), duration)
    assert 0 <= guess.low <= guess.median <= guess.high < math.inf


def test_open_reports_lengthen_the_time_to_fix():
    data = steady(np.random.default_rng(0), rate=30, days_to_fix=60, end=100)
    assert kaplan_meier(data).time_to_fix(0.5) == pytest.approx(60 * math.log(2), rel=0.08)
    assert kaplan_meier(data).time_to_fix(0.95) == math.inf


def test_the_past_does_not_see_later_closings():
    data = steady(np.random.default_rng(0))
    found, closed = data.reports.found, data.reports.closed
    other_future = tracked(found, np.where(closed > 200, 201, closed).clip(found), data.end)
    assert srgm.backlog(data.until(200), 28) == srgm.backlog(other_future.until(200), 28)
    assert srgm.backlog(data.until(200), 28).now == ((found <= 200) & (closed > 200)).sum()


def test_the_hazard_follows_the_recent_pace():
    rng = np.random.default_rng(0)
    found = np.sort(rng.uniform(0, 1000, 20_000))
    closed = found + rng.exponential(np.where(found < 500, 2, 10))
    hazard = ClosingHazard.by_age(found, np.where(closed <= 1000, closed, np.inf), 1000, memory=100)
    assert hazard.between(0.0, np.array([5, 20])) == pytest.approx([0.5, 2], rel=0.08)


def test_counts_reveal_the_share_fixed_at_once_and_the_rate_of_the_rest():
    rng, still_open, fixed = np.random.default_rng(0), 0, []
    found = rng.poisson(rng.uniform(20, 400, 300))
    for new in found:
        fixed.append(rng.binomial(new, 0.4) + rng.binomial(still_open, 0.1))
        still_open += new - fixed[-1]
    hazard = ClosingHazard.from_counts(cumulative_flow(counted(found, fixed)), memory=1e4)
    assert hazard.between(5.0, np.array(6.0)) == pytest.approx(0.1, rel=0.1)
    assert np.exp(-hazard.between(0.0, np.array(0.5))) == pytest.approx(0.6 * math.exp(-0.05), rel=0.1)


def test_the_chance_that_none_is_left_is_the_product_of_each_ones():
    hazard = ClosingHazard(np.array([0, 10, 1000.0]), np.array([0, 3, 3 + 9.9]), evidence=1e9)
    counts = open_after(10, [0, 100], hazard)
    assert (counts == 0).mean() == pytest.approx(-math.expm1(-3) * -math.expm1(-0.1), abs=0.015)


def test_early_arrivals_have_had_longer_to_close_than_late_ones():
    """With arrivals at the rate 50 exp(-t/5) and the hazard 1/10, 500 (exp(-t/10) - exp(-t/5)) are open at t."""
    falling = PredictiveSample(100.0, np.ones(1), np.array([0, 100.0]), math.log(50) - np.array([[0], [20]]), 1.0)
    model = BacklogModel([Queue(np.empty(0), TENTH)], 0.0)
    assert backlogs(model, falling, steps_to(20), 0.9, EffortPlan(), None)[-1].median == pytest.approx(
        500 * (math.exp(-2) - math.exp(-4)), rel=0.03
    )


def test_a_steady_queue_is_forecast_to_settle_at_its_known_mean():
    rng = np.random.default_rng(1)
    guesses = [srgm.backlog(steady(rng), 60) for _ in range(10)]
    assert np.mean([each.median for each in guesses]) == pytest.approx(40, rel=0.2)
    assert all(each.low <= 32 and each.high >= 48 for each in guesses)


def test_a_planned_pace_takes_its_fixes_from_what_the_forecast_adds():
    data = steady(np.random.default_rng(0), days_to_fix=200)
    idle, busy = (srgm.backlog(data, 30, pace=pace) for pace in (0, 3))
    assert idle.median - idle.now == pytest.approx(srgm.forecast(data, 30).median, abs=3)
    assert idle.median - busy.median == 90
    assert srgm.backlog(data, 30, pace=1000).high == 0


def test_no_time_changes_nothing():
    guess = srgm.backlog(steady(np.random.default_rng(0)), 0)
    assert guess.low == guess.high == guess.now


def test_the_unit_of_time_does_not_matter():
    days = steady(np.random.default_rng(0))
    hours = tracked(24 * days.reports.found, 24 * days.reports.closed, 24 * days.end)
    assert srgm.backlog(hours, 24 * 28).median == pytest.approx(srgm.backlog(days, 28).median, abs=1)


def test_counts_of_found_and_fixed():
    data = counted([9, 8, 6, 5, 3, 2], [2, 5, 6, 6, 6, 5], open_before=7)
    assert (srgm.backlog(data, 2).now, srgm.backlog(data.until(3), 2).now) == (10, 17)
    assert srgm.backlog(data, 2).median < 10
    # Little's law: 85.5 report-weeks spent open, for 30 fixes.
    assert VIEW.build(Analysis(data)).fact("time_to_fix").value == pytest.approx(85.5 / 30)


@pytest.mark.parametrize(
    ("data", "message"),
    [(tracked([1, 2, 3]), "when reports were closed"), (counted([3, 1, 4], [1, 5, 0]), "By interval 2, 6 reports")],
)
def test_data_without_a_backlog_is_refused(data, message):
    with pytest.raises(srgm.DataError, match=message):
        srgm.backlog(data, 1)


@pytest.mark.parametrize(
    "arguments", [{"duration": -1}, {"duration": 1, "level": 1}, {"duration": 1, "pace": math.nan}]
)
def test_impossible_arguments_are_refused(arguments):
    with pytest.raises(ValueError, match="must be"):
        srgm.backlog(counted([3, 1], [1, 1]), **arguments)


def test_the_view_gives_the_librarys_figures_with_the_pace_by_the_week():
    data = steady(np.random.default_rng(0))
    table = VIEW.build(Analysis(data, {"ahead": 28, "fix-pace": 21})).table("forecast")
    guess = srgm.backlog(data, 28, pace=3)
    assert [table[key].cells()[-1] for key in ("median", "low", "high")] == pytest.approx(
        [guess.median, guess.low, guess.high], abs=3
    )


def test_a_subset_hides_no_open_report():
    data = tracked(np.arange(1, 31), [np.inf] * 10 + list(range(11, 31)))
    assert VIEW.build(Analysis(data, {"first": 15})).fact("open").value == 10


def test_an_export_of_closed_reports_alone_is_pointed_out():
    days = np.arange(1, 41)
    assert "left out the open reports" in VIEW.build(Analysis(tracked(days, days))).notices[0].text


def test_a_week_in_each_unit():
    data = tracked([1])
    working = replace(data, calendar=replace(data.calendar, unit_seconds=3600, working_days=True))
    undated = [replace(data, calendar=None, unit=unit) for unit in ("Days", "weeks", "CPU hours")]
    assert [length_of("week", each) for each in (data, working, *undated)] == [7, 120, 7, 1, None]


def test_the_spread_of_pace_is_lognormal():
    """Of 100,000 reports with the cumulative hazard 1, the share exp(-exp(z sd)) stays open."""
    counts, paces = (
        open_after(10, np.zeros(100_000), TENTH, pace_sd=0.5),
        np.exp(0.5 * stats.norm.ppf([0.75, 0.5, 0.25])),
    )
    assert np.quantile(counts, [0.25, 0.5, 0.75]) == pytest.approx(100_000 * np.exp(-paces), rel=0.02)


def test_the_range_is_central():
    quiet = PredictiveSample(100.0, np.ones(1), np.array([0, 100.0]), np.full((2, 1), -50.0), 1.0)
    model = BacklogModel([Queue(np.zeros(400), TENTH)], 0.0)
    guess = backlogs(model, quiet, steps_to(10), 0.8, EffortPlan(), None)[-1]
    assert [guess.low, guess.median, guess.high] == pytest.approx(
        stats.binom(400, 1 / math.e).ppf([0.1, 0.5, 0.9]), abs=1
    )


def test_a_team_closes_faster_when_more_reports_come_than_expected():
    """Twice the expected arrivals raise the pace by 2 ** 0.3."""
    model, futures = BacklogModel([Queue(np.zeros(100_000), TENTH)], 0.0), np.array([1e6, 1e6, 2e6])
    left = model.simulate(steps_to(10), np.zeros((1, 8, 3), dtype=np.int64), np.tile(futures, (8, 1)))[0, -1]
    assert left == pytest.approx(100_000 * np.exp(-np.array([1, 1, 2**0.3])), rel=0.02)


def test_a_planned_pace_is_shared_among_queues_by_their_hazards():
    slow = ClosingHazard(np.array([0, 1000.0]), np.array([0, 25.0]), evidence=1e9)
    model = BacklogModel([Queue(np.zeros(10_000), TENTH), Queue(np.zeros(10_000), slow)], 0.3)
    left = model.simulate(steps_to(10), np.zeros((2, 8, 50), dtype=np.int64), np.zeros((8, 50)), fix_pace=10)[:, -1]
    assert (left.sum(axis=0) == 19_900).all()
    assert 10_000 - left.mean(axis=1) == pytest.approx([80, 20], abs=1)


def test_fixes_that_find_nothing_to_close_are_not_saved_up():
    assert (open_after(8, [], TENTH, arrivals=[0] * 7 + [30], fix_pace=10, futures=20) == 20).all()


def test_the_range_holds_for_a_steady_team_and_for_an_erratic_one():
    """Both teams get the same reports, and so the same forecast of them. The pace is drawn anew every four weeks."""
    rng, swings, days = np.random.default_rng(3), (0, 0.5), 28.0 * np.arange(81)
    held, spreads = [], []

    def holds(data, day, paths):
        model = whole_backlog(data.until(day), 28, None)
        guess = backlogs(model, paths, steps_to(28), 0.9, EffortPlan(), None)[-1]
        return guess.low <= cumulative_flow(data).open_at(day + 28) <= guess.high

    for _ in range(8):
        found, paces, needs = np.sort(rng.uniform(0, 1120, 6000)), rng.normal(size=80), rng.exponential(size=6000)
        works = [np.append(0, np.cumsum(28 / 40 * np.exp(swing * paces))) for swing in swings]
        teams = [tracked(found, np.interp(np.interp(found, days, work) + needs, work, days), 1120) for work in works]
        for day in range(700, 1100, 56):
            paths = uncached_sample(teams[0].until(day))
            held.append([holds(data, day, paths) for data in teams])
        spreads.append([whole_backlog(data, 28, None).pace_sd for data in teams])
    assert all(0.8 <= share < 1 for share in np.mean(held, axis=0))
    assert np.median(spreads, axis=0) == pytest.approx([0.15, 0.5], abs=0.2)


@pytest.mark.parametrize("dispersion", [1, 3])
def test_arrivals_are_as_bursty_as_the_forecast_says(dispersion):
    level = PredictiveSample(100.0, np.ones(1), np.array([0, 100.0]), np.full((2, 1), math.log(5)), dispersion)
    never = ClosingHazard(np.array([0, 1000.0]), np.zeros(2), evidence=1e9)
    expected, arrivals = level.resampled(4000).draw_counts(steps_to(20), np.random.default_rng(0))
    counts = BacklogModel([Queue(np.empty(0), never)], 0.0).simulate(steps_to(20), arrivals[None], expected)[0, -1]
    assert (counts.mean(), counts.var()) == pytest.approx((100, 100 * dispersion), rel=0.08)


def test_the_forecast_goes_by_the_reports_ages_and_by_the_recent_pace():
    """Fixes took 2 days, and for the last 300 they have taken 20. So the backlog stays near 10 × 20."""
    rng = np.random.default_rng(0)
    found = np.sort(rng.uniform(0, 1000, 10_000))
    data = tracked(found, found + rng.exponential(np.where(found < 700, 2, 20)), 1000)
    (model,) = backlog_model(data, [np.ones(10_000, dtype=bool)], 28).queues
    assert model.ages.mean() == pytest.approx(20, rel=0.2)
    assert model.hazard.between(0.0, np.array(20.0)) == pytest.approx(1.2, rel=0.2)
    assert model.hazard.evidence == pytest.approx(10 * 150, rel=0.1)
