"""The views for effort, phases and fleets."""

import json
import re
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from srgm_core import DataError, FailureData, laplace
from srgm_core.analysis.analysis import Analysis
from srgm_core.common.errors import SettingError
from srgm_core.data.calendar import Calendar
from srgm_core.data.systems import pooled
from srgm_core.output.text import result_record, result_text
from srgm_core.views.answering import answer
from srgm_core.views.data import events_and_phases as phases
from srgm_core.views.data import failures, trend
from srgm_core.views.models import fleet
from srgm_core.views.models.activities import view as activities
from srgm_core.views.registry import VIEWS
from srgm_core.views.verdict import verdict

WEEKS = np.arange(1, 31)
HOURS = np.repeat([50, 20], [20, 10])
WINDING_DOWN = FailureData.from_counts(WEEKS, HOURS // 5, effort={"hours": HOURS})
RUNS, REVIEWS = np.random.default_rng(0).uniform(0, 30, (2, 30))
BY_RUNS = FailureData.from_counts(
    WEEKS,
    np.round(-np.diff(600 * np.exp(-np.cumsum(0.03 * np.exp(0.05 * RUNS))), prepend=600)),
    effort={"Reviews": REVIEWS, "Runs": RUNS},
)
# One failure a day for 60 days, and then four.
NEW_BUILD = replace(
    FailureData.from_times(np.append(np.arange(0.5, 60), np.arange(60.125, 90, 0.25)), end=90),
    calendar=Calendar(datetime(2026, 3, 2), 86_400),
    unit="days",
)
BUILD_2 = {"events": [{"at": "2026-05-01", "name": "Build 2"}]}
AGES = 100 * np.linspace(0.04, 0.96, 24) ** 3
SYSTEMS = pooled(list("ABCD"), [0] * 4, [100] * 4, [0] * 24 + [1, 2, 3] * 4, np.append(AGES, AGES[::2]))


def show(module, data, **settings):
    return answer(module.VIEW, Analysis(data, {name.replace("_", "-"): value for name, value in settings.items()}))


def test_a_wind_down_earns_nothing_and_is_put_in_words():
    result = show(trend, WINDING_DOWN)
    assert result.answer == "By effort, the Laplace test shows no trend over the whole test."
    assert result.notices[0].text.startswith("Failures fell by 60%, but so did testing.")
    assert result.fact("laplace").value == pytest.approx(0, abs=1e-9)
    assert laplace(WINDING_DOWN)[-1] < -3


def test_even_effort_goes_unmentioned():
    data = FailureData.from_counts(WEEKS, 40 - WEEKS, effort={"hours": np.full(30, 40)})
    assert show(failures, data).notices == ()


def test_the_effort_stands_under_the_failures_on_their_calendar():
    result = show(failures, NEW_BUILD, effort="Month, Hours\n2026-03-01, 310\n2026-04-01, 60\n2026-05-01, 620")
    upper, lower = result.charts
    assert upper.x == lower.x
    assert upper.x.calendar == NEW_BUILD.calendar
    assert lower.series[0].y == pytest.approx([300, 60, 600])
    assert result.table("data")["effort"].cells() == pytest.approx([300, 60, 600])


def test_the_trend_says_that_it_allows_for_bursts():
    data = FailureData.from_counts(range(1, 21), [30, 2, 25, 1, 0, 28, 3, 2, 26, 0, 1, 22, 0, 19, 2, 1, 20, 0, 3, 14])
    result = show(trend, data)
    assert result.fact("laplace").value == laplace(data)[-1] < -2
    assert result.answer == "The Laplace test shows no trend over the whole test."
    assert "bursts" in result.notices[-1].text


def test_the_trend_names_a_change_and_its_offer_starts_there():
    (notice,) = (each for each in show(trend, NEW_BUILD).notices if each.offer)
    assert "a turn for the worse at about 1 May 2026" in notice.text
    assert notice.offer.settings["first"] in range(60, 64)
    (again,) = (each for each in show(trend, NEW_BUILD, first=11).notices if each.offer)
    assert again.offer.settings["first"] in range(60, 66)


def test_growth_is_not_called_good_after_a_turn_for_the_worse():
    result = show(trend, FailureData.from_counts(WEEKS, [*np.round(90 * WEEKS[:26] ** -0.9), 25, 27, 24, 26]))
    later = "But there was a turn for the worse at about the start of period 27."
    assert result.answer == "The Laplace test shows reliability growth over the whole test. " + later
    assert result.tone == "warning"


def test_a_late_change_is_offered_with_enough_failures_to_analyse():
    data = FailureData.from_counts(WEEKS, [12] * 22 + [1, 0, 0, 1, 0, 1, 0, 0])
    (offer,) = (notice.offer for notice in show(trend, data).notices if notice.offer)
    assert (offer.label, offer.settings["first"]) == ("Analyse from just before", 22)


def test_events_part_the_test_into_phases():
    result = show(phases, NEW_BUILD, **BUILD_2)
    table = result.table("phases")
    assert result.answer == "After “Build 2”, the failure rate rose from 1 to 4 per day."
    assert [table[key].cells() for key in ("failures", "rate", "date")] == [
        [60, 120],
        [1, 4],
        ["2026-03-02", "2026-05-01"],
    ]
    assert [offer.settings for offer in table.offers] == [{"first": None, "last": 60}, {"first": 61, "last": None}]


def test_an_event_in_week_6_starts_with_week_6():
    data = replace(FailureData.from_counts(WEEKS[:12], [4] * 5 + [40] * 7), unit="weeks")
    result = show(phases, data, events=[{"at": 6}])
    assert (result.table("phases")["rate"].cells(), result.fact("change").text) == ([4, 40], "Week 6")
    found = show(phases, data)
    assert found.answer.endswith("at about the start of week 6.")
    assert found.offers[-1].settings["events"] == [{"at": 6, "name": "Change"}]
    in_hours = FailureData.from_counts(2 * data.times, data.counts)
    assert show(phases, in_hours, events=[{"at": 10}]).table("phases")["rate"].cells() == [2, 20]


def test_one_report_shows_no_trend():
    result = show(trend, FailureData.from_times([2700], 2711))
    assert (result.answer, result.tone) == ("There are too few failures to show a trend.", "neutral")


def test_slopes_are_given_only_where_the_last_phase_keeps_to_one():
    jump = np.append(np.arange(0.5, 60), 60 + 30 * np.linspace(0.01, 0.99, 120) ** 2)
    result = show(phases, FailureData.from_times(jump, 90), events=[{"at": 60}])
    assert [fact.key for fact in result.facts] == ["change"]
    assert list(result_record(result)["facts"]) == ["change", "p_value"]
    steady = show(phases, FailureData.from_times(np.arange(0.5, 90), 90), events=[{"at": 60}])
    assert steady.fact("mtbf").value == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("view", ["failures", "fits", "forecast"])
def test_events_show_on_time_charts_also_in_a_subset(view):
    chart = answer(VIEWS[view], Analysis(NEW_BUILD, {**BUILD_2, "first": 11})).charts[0]
    assert [rule.value for rule in chart.rules if rule.label == "Build 2"] == [60 - 9.5]


@pytest.mark.parametrize(
    ("data", "at", "message"),
    [
        (NEW_BUILD, "2026-07-01", "Event 2 is at 1 Jul 2026, outside the test, which runs from 2 Mar 2026 to 30 May"),
        (NEW_BUILD, "2026-03-01", "Event 2 is at 1 Mar 2026, outside"),
        (WINDING_DOWN, 31, "Event 2 is at 31, outside"),
        (WINDING_DOWN, "2026-03-01", "Event 2: When can't be a date"),
    ],
)
def test_an_impossible_event_is_named(data, at, message):
    with pytest.raises(SettingError, match=message):
        show(phases, data, events=[{"at": 3}, {"at": at}])


def test_activities_finds_the_one_that_matters_and_spends_the_budget_on_it():
    result = show(activities, BY_RUNS, effort_budget=50)
    effects = result.table("effects")
    assert result.answer == "More of “Runs” went with more faults found."
    assert effects["finding"].cells() == ["No clear effect", "Finds more"]
    assert effects["effect"].cells()[1] == pytest.approx(0.05, abs=0.002)
    assert result.fact("total").value == pytest.approx(600, rel=0.02)
    assert result.table("allocation")["plan"].cells()[0] == "All on Runs"
    assert "is unreliable" in result.notices[0].text


def test_a_row_of_the_ranking_shows_its_model():
    ranking = show(activities, BY_RUNS).table("ranking")
    for row in (3, 20, len(ranking) - 1):
        result = answer(activities.VIEW, Analysis(BY_RUNS, ranking.offers[row].settings))
        assert (result.fact("aic").value, result.table("ranking").marked) == (ranking["aic"].values[row], (row,))
    with pytest.raises(SettingError, match="no activity “Naps”"):
        show(activities, BY_RUNS, activities="Runs + Naps")


def test_the_fleet_view_asks_and_then_names_the_system_that_stands_out():
    asking = show(fleet, SYSTEMS)
    assert asking.asks
    result = answer(fleet.VIEW, Analysis(SYSTEMS, asking.offers[1].settings))
    assert result.answer == "System “A” stands out: 24 failures, where the others would have had 4."
    assert result.table("systems").marked == (0,)


def test_only_prototypes_get_a_verdict():
    outcomes = [
        verdict(Analysis(SYSTEMS, {"goal": "mttf", "mttf": 1, "systems": kind})).outcome
        for kind in ("unknown", "fleet", "prototypes")
    ]
    assert outcomes == ["cannot-tell", "cannot-tell", "met"]
    without_goal = verdict(Analysis(SYSTEMS, {"systems": "fleet"}))
    assert (without_goal.outcome, without_goal.result.answer[:23]) == (None, "Can't tell from a fleet")
    queries = answer(VIEWS["queries"], Analysis(SYSTEMS, {"goal": "mttf", "mttf": 1, "systems": "fleet"}))
    assert queries.answer.startswith("Only if the systems shared their fixes")
    assert show(trend, SYSTEMS, systems="fleet").answer == "Failures become rarer as the systems age."


def counts(found, **effort):
    return FailureData.from_counts(np.arange(1, len(found) + 1), found, effort=effort)


AWKWARD = {
    "idle at both ends": counts([0, 0, 9, 7, 0, 4, 5, 1, 0, 0], hours=[0, 0, 4, 4, 0, 2, 6, 1, 0, 0]),
    "one worked interval": counts([0, 12, 0, 0, 0, 0], hours=[0, 5, 0, 0, 0, 0]),
    "all in the last": counts([0, 0, 0, 0, 0, 0, 0, 9], hours=[1, 2, 3, 4, 5, 6, 7, 8]),
    "twin and idle activities": counts([9, 8, 6, 7, 3, 2, 2, 1], a=[0] * 8, b=[4] * 8, c=[4] * 8),
    "wild effort": counts([9, 8, 6, 7, 3, 2, 2, 1], hours=[1e-20, 1, 1e20, 1, 1, 3, 1e-9, 2]),
    "batches": FailureData.from_times(np.repeat([1, 2, 3, 5, 8, 9, 9.0001], 9)),
    "one failure of two systems": pooled(["A", "B"], [0, 0], [9, 4], [0], [6]),
    "systems that never overlap": pooled(["A", "B", "C"], [0, 10, 3], [5, 20, 3], [0, 0, 1, 1], [1, 5, 11, 15]),
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("events", [[], [{"at": 1}, {"at": 1}, {"at": 5.5}, {}]])
def test_awkward_data_gets_an_answer(name, events):
    data = AWKWARD[name]
    settings = {"events": events, "systems": "fleet", "effort-budget": 1e9, "faults-to-find": 1}
    for module in (failures, trend, phases, *[activities] * bool(data.effort), *[fleet] * bool(data.systems)):
        result = answer(module.VIEW, Analysis(data, settings))
        assert not re.search(r"\b(nan|inf|None\b(?! shown| of))", result_text("", result))
        json.dumps(result_record(result, details=True), allow_nan=False)


@pytest.mark.parametrize(("module", "message"), [(activities, "each interval's effort"), (fleet, "two systems")])
def test_a_view_says_what_it_needs(module, message):
    assert not module.VIEW.suits(Analysis(NEW_BUILD))
    with pytest.raises(DataError, match=message):
        show(module, NEW_BUILD)
