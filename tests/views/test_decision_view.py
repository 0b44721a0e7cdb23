"""The Decision view's words and tables, and the ship date that every view looks ahead to."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest
from tracked import steady, tracked

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.look_ahead import time_to_ship
from srgm_core.analysis.updating import carried
from srgm_core.common.errors import SettingError
from srgm_core.output.text import result_record
from srgm_core.release.recent_trend import recent_trend
from srgm_core.views.answering import answer
from srgm_core.views.registry import VIEWS

DAYS = np.arange(1.0, 41)
# The first 14 are open, and of those the 5th and the 9th are Blockers.
OPEN = tracked(
    DAYS,
    np.where(DAYS <= 14, np.inf, DAYS),
    ids=[f"A {day:.0f}/x" for day in DAYS],
    Priority=["Blocker" if day in (5, 9, 30) else "Major" for day in DAYS],
)
NO_BLOCKER = {"most": 0, "measure": "open", "only": {"Priority": ["Blocker"]}}
FEW_OPEN = {"most": 10, "measure": "open"}


def shown(data, view="decision", **settings):
    return answer(VIEWS[view], Analysis(data, {name.replace("_", "-"): each for name, each in settings.items()}))


def weekly(counts):
    return replace(srgm.FailureData.from_counts(np.arange(1, len(counts) + 1), counts), unit="weeks")


def test_the_first_ten_in_the_way_are_named_and_each_count_has_all_of_its_own():
    result = shown(OPEN, criteria=[FEW_OPEN, NO_BLOCKER])
    blocking = result.table("blocking")
    assert blocking["id"].cells() == [f"A {day}/x" for day in (5, 9, 1, 2, 3, 4, 6, 7, 8, 10)]
    assert (blocking["age"].cells()[:2], blocking["labels"].cells()[1:3]) == ([35, 31], ["Blocker", "Major"])
    assert "The first 10 of 14" in blocking.caption
    assert [len(result.table(name)) for name in result.table("checklist")["now"].opens] == [14, 2]


def test_a_count_whose_reports_are_all_named_leads_to_that_table():
    result = shown(OPEN, criteria=[NO_BLOCKER])
    assert [table.name for table in result.tables] == ["checklist", *result.table("checklist")["now"].opens]
    assert "2 Blocker reports are open. The oldest, A 5/x, has been open for 35 days." in result.explanation


def test_a_link_comes_from_the_file_or_the_pattern_and_is_always_a_web_address():
    links = np.array(["javascript:alert(1)" if day == 5 else f"https://own.example/{day:.0f}" for day in DAYS], object)
    linked = replace(OPEN, reports=replace(OPEN.reports, links=links))

    def links_of(data, **settings):
        return list(shown(data, criteria=[NO_BLOCKER], **settings).table("blocking")["id"].links)

    assert links_of(OPEN) == []
    assert links_of(linked) == ["", "https://own.example/9"]
    assert links_of(linked, link_pattern="http://t.example/{id}") == [
        "http://t.example/A%205%2Fx",
        "https://own.example/9",
    ]
    for pattern in ("javascript:{id}", "https://t.example/", "//t.example/{id}"):
        with pytest.raises(SettingError, match="must start with http"):
            links_of(OPEN, link_pattern=pattern)


def test_the_headline_has_one_date_and_the_json_keeps_the_hidden_rates_waits():
    data = weekly(np.round(120 * np.exp(-np.arange(20) / 8)))
    result, decided = shown(data, goal="intensity", intensity=6), srgm.decide(data, intensity=6)
    assert result.answer == f"Not yet: about {decided.until_met:.2g} more weeks of testing."
    assert f"low enough in about {decided.further:.2g} weeks" in result.explanation
    assert [fact.key for fact in result.facts] == ["outcome", "until_met", "intensity"]
    facts = result_record(result)["facts"]
    assert [facts[key] for key in ("further", "needed", "chance")] == [decided.further, decided.needed, decided.chance]


def test_the_page_says_whether_a_curve_or_the_recent_rate_is_followed():
    many, few = (weekly(np.round(size * np.exp(-np.arange(30) / 10))) for size in (900, 8))
    assert "follows the Goel-Okumoto curve" in shown(many, goal="intensity", intensity=20).explanation
    assert "follows the recent rate" in shown(few, goal="intensity", intensity=20).explanation


def test_with_no_failure_it_asks_for_the_testing_that_the_exact_bound_needs():
    data = replace(srgm.FailureData.from_times([], end=500), unit="hours")
    assert "an MTTF of at least 210 hours" in shown(data).answer  # 500 / ln 10 = 217, rounded to the safe side
    result = shown(data, goal="mttf", mttf=1000)
    assert result.answer == "Not yet: it takes 1,900 more hours without a failure."  # 1000 ln 10 - 500 = 1,803
    assert "exact bound for no failure in 500 hours" in result.explanation


def test_harder_use_raises_the_failures_after_shipping_and_not_the_verdict():
    plain, harder = (shown(weekly([10] * 30), goal="failure-rate", failure_rate=20, use_factor=by) for by in (None, 3))
    assert "as hard as testing" in plain.table("shipping").caption
    after = [each.table("shipping")["per_mission"].values[0] for each in (plain, harder)]
    assert (after[1] / after[0], harder.answer) == (pytest.approx(3, rel=0.05), plain.answer)


def test_the_pace_that_meets_the_date_is_given_and_the_recent_one_is_offered():
    data = steady(np.random.default_rng(0))
    result = shown(data, criteria=[FEW_OPEN], ship_date="in 4 weeks")
    pace, (offer,) = result.fact("pace_needed").value, (each.offer for each in result.notices if each.offer)
    assert pace == pytest.approx(14 + (srgm.backlog(data, 0).now - 10) / 4, rel=0.2)
    assert offer.settings["fix-pace"] == pytest.approx(14, rel=0.25)
    assert (
        shown(data, criteria=[FEW_OPEN], ship_date="in 4 weeks", fix_pace=pace).fact("chance_at_ship_date").value > 0.4
    )


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("in 6 weeks", 42),
        ("In 1 month", 30.4375),
        ("in 2.5 days", 2.5),
        ("24 Feb 2026", 10),
        ("February 24, 2026", 10),
        ("2026/02/24", 10),
        (50, 10),
    ],
)
def test_a_ship_date_may_be_typed_in_several_ways(typed, days):
    assert time_to_ship(Analysis(OPEN, {"ship-date": typed})) == pytest.approx(days)


@pytest.mark.parametrize("typed", ["11.02.2025", "02/11/2025", "11-02-2025", "in 6 hours", "in -1 weeks", "next week"])
def test_a_ship_date_is_never_guessed(typed):
    with pytest.raises(SettingError, match="Ship date"):
        time_to_ship(Analysis(OPEN, {"ship-date": typed}))


def test_the_likely_date_is_the_first_ship_date_with_even_odds():
    data, rows = steady(np.random.default_rng(0)), [{"most": 10, "measure": "open"}]
    result = shown(data, criteria=rows, fix_pace=25)
    day = datetime.strptime(result.fact("until_met").text, "%d %b %Y")
    before, then = (srgm.assess(data, rows, ship_date=day - timedelta(days), fix_pace=25).chance for days in (1, 0))
    assert before < 0.5 <= then
    assert f"until {result.fact('until_met').text}." in result.answer
    assert result.table("checklist")["even_chance"].cells() == [result.fact("until_met").text]


def test_a_chance_that_falls_again_is_pointed_out():
    """The team fixes faster than reports come only while testing rests, for the next 60 days."""
    data, rows = steady(np.random.default_rng(0)), [FEW_OPEN]
    plan = {"days_off": "2026-01-10\n2027-02-09 to 2027-04-10", "fix_pace": 7}
    soon, late = (shown(data, criteria=rows, ship_date=ship, **plan) for ship in ("in 58 days", "in 200 days"))
    assert soon.fact("until_met").value == late.fact("until_met").value < 58
    assert [any("falls again" in each.text for each in one.notices) for one in (soon, late)] == [False, True]


def test_closings_after_the_last_report_are_dated():
    late = replace(OPEN, reports=replace(OPEN.reports, closed=np.where(DAYS == 5, 50.5, DAYS)))
    assert "closed later, up to 24 Feb 2026, count as closed" in shown(late, criteria=[NO_BLOCKER]).explanation
    assert shown(OPEN, criteria=[{"most": 14, "measure": "open"}]).explanation.endswith("where the data ends.")


def test_a_goal_without_its_mission_is_a_line_that_asks_for_it():
    result = shown(OPEN, criteria=[{"most": 14, "measure": "open"}], goal="reliability", reliability=0.99)
    assert result.answer == "Can't tell whether “The goal: 99% reliability” is met."
    assert "needs the length of its mission" in result.notices[0].text


@pytest.mark.parametrize(("most", "is_warned"), [(0, False), (1, True), (2, False)])
def test_an_open_report_without_a_version_is_pointed_out_where_it_could_undo_met(most, is_warned):
    data = tracked(DAYS, np.where(DAYS > 38, np.inf, DAYS), Version=["2"] * 39 + [()])
    notices = shown(data, criteria=[{"most": most, "measure": "open"}], only={"Version": ["2"]}).notices
    assert any("1 open report without any Version" in each.text for each in notices) == is_warned


@pytest.mark.parametrize("calendar", [OPEN.calendar, None], ids=["dated", "undated"])
def test_a_subsets_open_chart_is_on_its_clock_and_marks_the_ship_date_once(calendar):
    chart = shown(replace(OPEN, calendar=calendar), criteria=[NO_BLOCKER], first=21, ship_date=45).charts[0]
    assert [(rule.label, rule.value) for rule in chart.rules] == [("Now", 20), ("Limit", 0), ("Ship", 25)]
    assert (chart.series[0].x[0], chart.series[0].y[0], chart.series[1].x[0], chart.bands[0].x[0]) == (0, 2, 20, 20)
    assert chart.needs_whole_ticks("y")


def test_in_six_weeks_does_not_slip_with_a_newer_export():
    assert carried({"ship-date": "in 6 weeks"}, OPEN.until(20), OPEN)[0] == {"ship-date": "2026-03-08"}


def test_every_view_looks_ahead_to_the_ship_date_unless_it_is_told_otherwise():
    def spans(**settings):
        tables = (shown(OPEN, view, **settings).table("forecast") for view in ("forecast", "backlog"))
        return [table["further"].cells()[-1] for table in tables]

    assert spans(ship_date="in 3 weeks") == [21, 21]
    assert spans(ship_date="in 3 weeks", look_ahead=5) == [5, 5]
    assert spans(look_ahead=5, horizon=9, ahead=7) == [9, 7]


@pytest.mark.parametrize(
    ("counts", "says"),
    [
        (np.round(200 * np.exp(-(((np.arange(40) - 26) / 8) ** 2))), "The rate is falling"),
        (np.round(200 * np.exp(-np.arange(40) / 6) + np.maximum(np.arange(40) - 33, 0) * 5), "The rate is rising"),
        ([10] * 40, "with no clear change lately"),
        ([1], "too few to show a trend"),
    ],
    ids=["late hump", "late rise", "level", "one"],
)
def test_the_first_tab_gives_the_recent_trend_and_not_that_of_the_whole_test(counts, says):
    assert says in shown(weekly(counts), "failures").answer


def test_a_steady_rate_is_seldom_said_to_change():
    rng = np.random.default_rng(0)
    assert np.mean([bool(recent_trend(weekly(rng.poisson(8, 30))).direction) for _ in range(60)]) <= 0.1


def test_strays_from_before_a_version_count_as_open_and_not_towards_its_clock():
    found = np.array([1.0, *np.linspace(2, 300, 50), *np.linspace(301, 400, 60)])
    data = tracked(found, np.where(found == 1, np.inf, found), Version=["2"] + ["1"] * 50 + ["2"] * 60)
    settings = {"only": {"Version": ["2"]}, "criteria": [{"most": 0, "measure": "open"}]}
    version = Analysis(data, settings).data
    assert (version.n_failures, version.end) == (60, 100)
    assert Analysis(data, settings).summary()[0] == "60 reports (and 1 earlier)"
    assert "1 report is open, for 399 days" in shown(data, **settings).explanation


def test_a_versions_clock_starts_with_it_in_any_letter_case():
    data = tracked([1, 299, 300, 301, 302], Version=["v1"] * 2 + ["v2"] * 3)
    assert [Analysis(data, {"only": {"Version": [name]}}).data.end for name in ("v2", "V2")] == [3, 3]


def test_no_model_says_already_met_of_a_mission_that_nobody_gave():
    data = srgm.FailureData.from_times([*np.cumsum(1.2 ** np.arange(40)), 7400])
    for settings, says in (({}, "0"), ({"mission": 1}, "already met")):
        assert shown(data, "queries", **settings).table("answers")["time_to_reliability"].text(0) == says


def test_an_mttf_goal_shows_where_the_mttf_stands():
    """One report a day has an MTTF of a day."""
    now = shown(OPEN, criteria=[FEW_OPEN], goal="mttf", mttf=0.1).table("checklist")["now"].cells()[-1]
    mttf, least = float(now.split()[0]), float(now.partition("at least ")[2].rstrip(")"))
    assert 0.5 < least < mttf == pytest.approx(1, rel=0.2)
