from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import REVISED
from srgm_core.common.errors import SettingError
from srgm_core.data.calendar import Calendar
from srgm_core.output.text import result_record
from srgm_core.views.registry import VIEWS

COUNTS = np.round(120 * np.exp(-np.arange(20) / 8))
DATED = replace(
    srgm.FailureData.from_counts(7 * np.arange(1, 21), COUNTS),
    unit="days",
    calendar=Calendar(datetime(2026, 1, 5), 86_400),
)
LOGGED = replace(DATED, effort={"hours": np.full(20, 40.0)})


def built(data, view="decision", **settings):
    given = {name.replace("_", "-"): value for name, value in settings.items()}
    return VIEWS[view].build(Analysis(data, {REVISED: True, **given}))


def notices(result):
    return " ".join(notice.text for notice in result.notices)


def test_without_a_goal_it_says_what_is_shown_and_that_goal_is_met():
    result = built(DATED)
    shown = float(result.fact("shown").text)
    assert result.answer == f"With 90% confidence, testing has shown at most {shown:g} failures a week."
    assert [rule.label for rule in result.charts[0].rules] == ["Now"]
    assert built(DATED, failure_rate=shown).fact("outcome").value == "met"
    assert built(DATED, failure_rate=shown - 1).fact("outcome").value == "not-yet"


@pytest.mark.parametrize("goal", [None, "failure-rate", "mttf", "reliability", "intensity", "remaining"])
def test_the_suggestion_completes_any_kind_of_goal(goal):
    asking = built(DATED, goal=goal)
    assert asking.stand_in.assumed
    assert {"outcome", "chance"} <= result_record(asking)["facts"].keys()
    tried = built(DATED, **asking.offers[0].settings)
    assert not tried.stand_in.assumed
    assert tried.fact("outcome").value == "not-yet"


def test_a_goal_a_week_is_the_same_as_its_intensity_and_is_drawn_as_typed():
    result = built(DATED, failure_rate=7)
    decided, printed = srgm.decide(DATED, intensity=1), result_record(result)["facts"]
    assert (result.fact("until_met").value, printed["further"]) == (decided.until_met, decided.further)
    assert result.blocks[0].rules[-1].value == 7
    assert result.blocks[0].series[0].y[::2] == pytest.approx(COUNTS)


def test_a_mission_alone_is_a_goal_only_in_earlier_analyses():
    assert "90% reliability for 2 days" in VIEWS["decision"].build(Analysis(DATED, {"mission": 2})).facts[0].note
    assert built(DATED, mission=2).stand_in.assumed


def test_every_met_states_what_it_assumes():
    assert "log of the effort" in notices(built(DATED, failure_rate=50))
    assert "median logged effort of 40 hours a week" in notices(built(LOGGED, failure_rate=50))


def test_a_clock_of_execution_time_is_the_effort_already():
    said = notices(built(srgm.FailureData.from_times(range(1, 40)), unit="CPU seconds", mttf=0.1))
    assert ("as thorough as earlier ones" in said, "log of the effort" in said) == (True, False)


def test_no_date_is_given_beyond_a_test_length():
    result = built(DATED, failure_rate=0.1, ship_date="2030-01-01")
    assert result.answer == "Not yet, and probably not within 20 weeks."
    assert "have not been validated" in notices(result)


def test_the_shipping_table_agrees_with_the_forecast():
    table = built(DATED, failure_rate=5, budget=21).table("shipping")
    row = list(table["plan"].values).index("After the budget")
    assert table["found"].values[row] == built(DATED, "forecast", horizon=21).fact("median").value


def test_twice_the_effort_halves_the_wait_and_days_off_put_it_back():
    wait = built(LOGGED, failure_rate=5).fact("until_met").value
    assert built(LOGGED, failure_rate=5, planned_effort=80).fact("until_met").value == pytest.approx(wait / 2)
    off = built(LOGGED, failure_rate=5, days_off="2026-05-26 to 2026-05-28")
    assert off.fact("until_met").value == pytest.approx(wait + 3, abs=1.5)
    assert "assumes the median effort: 40 hours a week" in notices(off)


def test_the_effort_needed_meets_the_goal_by_the_ship_date():
    needed = built(LOGGED, failure_rate=5, ship_date="2026-06-15").fact("effort_needed").value
    planned = built(LOGGED, failure_rate=5, ship_date="2026-06-15", planned_effort=needed)
    assert 0.45 <= planned.fact("chance_at_ship_date").value < 0.6


def test_a_table_plans_the_effort():
    plan = [{"from": "2026-06-01", "effort": 80}, {"from": "2026-06-08", "effort": 0}]
    forecast = built(LOGGED, "forecast", horizon=70, effort_plan=plan)
    assert forecast.fact("median").value == srgm.forecast(LOGGED, 70, effort=120).median
    assert "planned testing stops" in built(LOGGED, failure_rate=3, effort_plan=plan).answer
    with pytest.raises(SettingError, match="same time"):
        built(LOGGED, "forecast", effort_plan=[plan[0], plan[0]])


def test_cost_asks_for_its_inputs_and_one_offer_gives_them():
    asking = built(DATED, "release-cost", fix_cost=2)
    assert asking.asks
    assert not asking.facts
    answered = built(DATED, "release-cost", fix_cost=2, **asking.offers[0].settings)
    assert result_record(answered)["facts"] == result_record(asking)["facts"]
    assert not answered.asks


@pytest.mark.parametrize("goal", [5, 8, 11, 14])
def test_a_chance_reads_the_same_in_the_table_as_in_the_facts(goal):
    result = built(DATED, failure_rate=goal, ship_date="2026-06-22")
    table = result.table("shipping")
    chance = table["chance"].values[table["plan"].values.index("On the ship date")]
    assert table["chance"].text(chance) == result.fact("chance_at_ship_date").text
