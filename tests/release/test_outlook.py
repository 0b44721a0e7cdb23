"""Dates and chances: they are those of the verdict itself, and all criteria share their futures."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tracked import steady, tracked

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.release.criteria import Odds
from srgm_core.release.futures import Futures, Horizon, _concentration, part_of
from srgm_core.release.outlook import _interpolated, _smoothed
from srgm_core.stats.backlog.forecast import whole_backlog
from srgm_core.stats.forecast.predictive import predictive_sample


def at_most(most, measure="open", **only):
    return {"most": most, "measure": measure, "only": {name: [value] for name, value in only.items()}}


def release(seed=0, days=140):
    """600 reports that thin out over 280 days, and take 15 days to fix. Every tenth is a Blocker."""
    rng = np.random.default_rng(seed)
    found = np.sort(-np.log1p(rng.random(600) * np.expm1(-4)) / 4 * 280)
    labels = {"Priority": (["Blocker"] + ["Major"] * 9) * 60, "Component": ["Sync", "Editor", "Editor"] * 200}
    ids = [f"APP-{number}" for number in range(600)]
    return tracked(found, found + rng.exponential(15, 600), 280, ids=ids, **labels).until(days)


DATA = release()


def assessed(*rows, data=DATA, **given):
    return assessment_of(Analysis(data, {"criteria": list(rows)} | {k.replace("_", "-"): v for k, v in given.items()}))


def test_if_failures_come_as_forecast_the_gate_itself_passes_on_the_date_half_the_time():
    rng = np.random.default_rng(5)
    past = rng.poisson(50 * np.exp(-np.arange(40) / 22))
    data = srgm.FailureData.from_counts(np.arange(1, 41), past)
    goal = 0.75 * srgm.standing(data).shown
    weeks = round(srgm.decide(data, intensity=goal).until_met)
    _, futures = predictive_sample(data).resampled(80).draw_counts(np.arange(weeks + 1.0), rng)
    later = (srgm.FailureData.from_counts(np.arange(1, 41 + weeks), [*past, *each]) for each in futures.T)
    assert np.mean([srgm.standing(each).shown <= goal for each in later]) == pytest.approx(0.5, abs=0.12)


def test_the_chance_on_the_ship_date_is_that_of_the_gate_and_not_of_the_hidden_rate():
    """At a constant rate, a limit just above it holds for sure, but is seldom shown with 90% confidence."""
    data = steady(np.random.default_rng(0))
    now = srgm.standing(data)
    limit = [at_most(1.03 * now.intensity, "new-per-day")]
    assert srgm.decide(data, intensity=1.03 * now.intensity).chance > 0.5
    assert srgm.assess(data, limit, ship_date=data.end + 7).chance < 0.25


@settings(max_examples=10)
@given(st.integers(0, 5), st.integers(0, 20), st.integers(1, 200), st.none() | st.integers(0, 60))
def test_a_part_is_at_least_as_likely_to_be_within_a_limit_as_the_whole(seed, most, days, pace):
    rows = [at_most(most), at_most(most, Priority="Blocker"), at_most(most, Priority="Blocker", Component="Sync")]
    verdict = srgm.assess(release(seed), rows, ship_date=140 + days, fix_pace=pace)
    whole, part, smaller = (each.chance for each in verdict.criteria)
    assert verdict.chance == whole <= part <= smaller


def test_two_criteria_that_can_fail_apart_are_less_likely_together():
    rows = [at_most(2, Component="Sync"), at_most(5, Component="Editor")]
    verdict = srgm.assess(DATA, rows, ship_date=190)
    first, second = (each.chance for each in verdict.criteria)
    assert first * second - 0.03 <= verdict.chance < min(first, second)
    assert verdict.until_met >= max(srgm.assess(DATA, [row]).until_met for row in rows) - 3


CHECKLISTS = {
    "open": ([at_most(10)], None),
    "rate": ([at_most(7, "new-per-week")], None),
    "few": ([at_most(1.2, "new-per-week", Priority="Blocker")], None),
    "both": ([at_most(10), at_most(4, "new-per-week", Component="Editor")], None),
    "paced": ([at_most(0)], 18),
}


@pytest.mark.parametrize(("rows", "pace"), CHECKLISTS.values(), ids=CHECKLISTS)
@settings(max_examples=12)
@given(days=st.floats(0.01, 140))
def test_the_chance_is_at_least_a_half_from_the_likely_date_on_and_that_date_never_moves(rows, pace, days):
    undated = assessed(*rows, fix_pace=pace).outlook.odds
    wait = undated.until(0.5)
    for ahead in (days, wait - 1e-6, wait + 1e-6, 500):
        found = assessed(*rows, fix_pace=pace, ship_date=140 + ahead)
        assert (found.until_met, found.chance >= 0.5) == (wait, ahead >= wait)
        assert found.outlook.odds.chances[: len(undated.chances)].tolist() == undated.chances.tolist()


def test_a_planned_pace_meets_a_limit_when_arithmetic_says():
    """300 are open and hardly any come, so at 5 a day it takes 56 days to get down to 20."""
    data = tracked(np.linspace(1, 100, 300), [np.inf] * 300, 400)
    assert assessed(at_most(20), data=data, fix_pace=35).until_met == pytest.approx(56, abs=3)
    assert assessed(at_most(20), data=data, ship_date=456).outlook.needed_pace == pytest.approx(5, rel=0.07)


def test_the_pace_needed_gives_even_odds():
    pace = assessed(at_most(2), ship_date=161).outlook.needed_pace
    slower, faster = (
        srgm.assess(DATA, [at_most(2)], ship_date=161, fix_pace=7 * pace * by).chance for by in (0.8, 1.2)
    )
    assert slower < 0.5 < faster
    assert math.isnan(assessed(at_most(2)).outlook.needed_pace)
    assert math.isnan(assessed(at_most(1, "new-per-week"), ship_date=161).outlook.needed_pace)


def test_without_closing_dates_only_a_planned_pace_gives_a_date():
    data = replace(DATA, reports=replace(DATA.reports, closed=None, open_by_status=DATA.reports.is_open))
    unplanned, planned = (srgm.assess(data, [at_most(5)], ship_date=168, fix_pace=pace) for pace in (None, 100))
    assert (unplanned.outcome, math.isnan(unplanned.chance), math.isnan(unplanned.until_met)) == ("not-yet", True, True)
    assert (planned.chance, 0 < planned.until_met < 7) == (0.99, True)


def test_a_line_that_cannot_be_told_leaves_the_whole_without_a_chance():
    verdict = srgm.assess(DATA, [at_most(10), at_most(0, Priority="Blokcer")], ship_date=200)
    assert [math.isnan(each) for each in (verdict.criteria[0].chance, verdict.chance)] == [False, True]


def test_open_reports_are_foreseen_for_a_year_and_rates_for_the_length_of_the_test():
    data = steady(np.random.default_rng(0), end=1000)
    reaches = [assessed(at_most(1, measure), data=data).outlook.horizon.reach for measure in ("open", "new-per-day")]
    assert reaches == pytest.approx([365.25, 1000], rel=0.01)


def test_the_reports_in_the_way_are_those_of_the_strictest_limit_first():
    data = tracked(range(1, 9), [np.inf] * 7 + [8], Priority=["Major", "Blocker", "Major", "Minor"] * 2)
    found = assessed(at_most(3), at_most(5, Priority="Minor"), at_most(0, Priority="Blocker"), data=data)
    assert found.blocking.tolist() == [1, 5, 0, 2, 3, 4, 6]
    assert assessed(at_most(7), data=data).blocking.tolist() == []
    assert assessed(at_most(0), data=data, only={"Priority": ["Minor"]}).blocking.tolist() == [3]


def test_a_futures_verdicts_are_smoothed_and_interpolated():
    met = np.array([[0, 0, 1, 0, 1.0], [1, 1, 1, 1, 0]]).T
    assert _smoothed(met).T.tolist() == [[0, 0.25, 0.5, 0.5, 1], [1, 1, 1, 0.75, 0]]
    between = _interpolated(np.array([0, 1.5, 2, 7, 8]), np.array([0, 1, 2, 4, 8]), met)
    assert between.T.tolist() == [[0, 0.5, 1, 0.75, 1], [1, 1, 1, 0.25, 0]]


def test_each_lines_chance_starts_at_its_outcome_now():
    now = srgm.backlog(DATA, 0).now
    found = assessed(at_most(now), at_most(now - 1), at_most(99, "new-per-week"), at_most(1, "new-per-week"))
    assert [each.odds.chances[0] for each in found.findings] == [1, 0, 1, 0]


@pytest.mark.parametrize(("pace", "times"), [(None, 17), (18, 49)])
def test_a_lines_forecast_of_open_reports_is_the_backlogs(pace, times):
    forecasts = assessed(at_most(0), fix_pace=pace, confidence=0.8).outlook.backlogs(())
    ours = forecasts[times // 4]
    theirs = srgm.backlog(DATA, ours.duration, 0.8, pace and pace / 7)
    assert (len(forecasts), ours.now, ours.level) == (times, theirs.now, 0.8)
    assert (ours.low, ours.median, ours.high) == pytest.approx((theirs.low, theirs.median, theirs.high), abs=3)


def test_the_teams_swings_are_measured_over_a_quarter_of_the_reach():
    model = Futures(DATA, DATA, ((),), Horizon(40, EffortPlan(), distant=300))._backlogs((0,)).model
    assert model.pace_sd == whole_backlog(DATA, 10, None).pace_sd != whole_backlog(DATA, 40, None).pace_sd


def test_odds_between_and_beyond_their_times():
    odds = Odds(np.array([0, 10, 20, 30, 90.0]), np.array([0, 0.4, 0.65, 0.75, 1]), reach=30)
    assert [odds.until(chance) for chance in (0, 0.2, 0.5, 0.75, 0.9)] == pytest.approx([0, 5, 14, 30, math.inf])
    assert [odds.at(time) for time in (0.01, 10, 14.3, 90)] == [0.01, 0.4, 0.5, 0.99]
    assert all(math.isnan(odds.at(time)) for time in (None, 0))


def test_new_reports_are_dealt_to_parts_by_their_recent_shares():
    """Blockers were half of the reports at first, and have been a tenth for the last 600."""
    data = tracked(np.arange(1.0, 801), Priority=["Blocker", "Major"] * 100 + (["Blocker"] + ["Major"] * 9) * 60)
    parts = ((), (("Priority", ("Blocker",)),), (("Priority", ("Trivial",)),))
    coming = Futures(data, data, parts, Horizon(400, EffortPlan())).arrivals()
    whole, blockers, unseen = (coming.counts[coming.cells[:, place]].sum() for place in range(3))
    assert blockers / whole == pytest.approx(0.115, abs=0.015)
    assert unseen / whole < 0.002
    assert whole / coming.counts.shape[-1] == pytest.approx(400, rel=0.35)


def test_a_part_without_reports_keeps_the_tests_time():
    nothing = part_of(DATA, (("Priority", ("Trivial",)),))
    assert (nothing.n_failures, nothing.end) == (0, DATA.end)


def test_unmet_lines_come_first_and_the_one_that_is_furthest_off_leads():
    near, far, met = at_most(srgm.backlog(DATA, 0).now - 3), at_most(3), at_most(500)
    assert [each.limit for each in assessed(met, near, far).weakest_first] == [3, near["most"], 500]


def test_the_steps_lie_evenly_between_the_times_that_are_judged():
    near, far = Horizon(100, EffortPlan()), Horizon(100, EffortPlan(), distant=400)
    judged = near.times[near.checks]
    assert (len(judged), judged[0], judged[-1], np.diff(judged).min() > 1) == (17, 0, 100, True)
    assert np.diff(near.times[:4]) == pytest.approx(judged[1] / 3)
    assert far.times == pytest.approx([*near.times, 200, 300, 400])


def test_the_shares_posterior_has_the_long_run_as_its_prior_and_discounts_older_reports():
    """With eight reports, each counts 1/e as much as the one that came two later."""
    weights = np.exp(-np.arange(8) / 2)
    wanted = 10 * np.array([6.5, 2.5, 0.5]) / 9.5 + [weights[2:].sum(), weights[:2].sum(), 0]
    assert _concentration(np.array([0] * 6 + [1] * 2), 3) == pytest.approx(wanted)


def test_a_part_without_reports_lies_within_the_parts_that_would_count_it():
    trivial = ("Priority", ("Trivial",))
    parts = (
        (trivial,),
        (("Priority", ("Trivial", "Major")),),
        (("Priority", ("Major",)),),
        (("Component", ("Sync",)),),
    )
    cells = Futures(DATA, DATA, parts, Horizon(100, EffortPlan())).arrivals().cells
    assert cells[cells[:, 0]].tolist() == [[True, True, False, False]]


def test_a_part_of_counts_without_reports_keeps_the_intervals():
    data = replace(srgm.FailureData.from_counts([70, 140], [DATA.n_failures - 1, 1]), reports=DATA.reports)
    nothing = part_of(data, (("Priority", ("Trivial",)),))
    assert (nothing.times.tolist(), nothing.counts.tolist()) == ([70, 140], [0, 0])


def test_a_short_missions_reliability_has_the_date_of_its_failure_rate():
    rate = 0.8 * srgm.standing(DATA).shown
    by_mission = srgm.decide(DATA, reliability=math.exp(-0.01 * rate), mission=0.01).until_met
    assert 0 < by_mission == pytest.approx(srgm.decide(DATA, intensity=rate).until_met, rel=0.05)


@pytest.mark.parametrize(("stop", "reach"), [(5, 35), (60, 60)])
def test_a_plan_that_stops_testing_is_foreseen_to_its_stop_or_for_a_quarter_of_the_test(stop, reach):
    found = assessed(at_most(1, "new-per-week"))
    planned = replace(found, requirements=replace(found.requirements, plan=EffortPlan((0, 2, stop), (1, 0.5, 0))))
    assert planned.outlook.horizon.reach == reach
