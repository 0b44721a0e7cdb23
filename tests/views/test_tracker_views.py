"""What holds across the views of a tracker's reports: one word, one look ahead, and counts that lead to their rows."""

import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import stated_goal
from srgm_core.analysis.plan import fix_pace
from srgm_core.data.calendar import Calendar
from srgm_core.data.periods import rate_period
from srgm_core.data.reports import Label, Reports
from srgm_core.output.text import result_record
from srgm_core.views.answering import answer
from srgm_core.views.registry import VIEWS
from srgm_core.views.shared.rates import ahead_text, wait_text
from srgm_dash.pages.shared.sidebar import Sidebar

TRACKER = srgm.read(Path(__file__).parents[2] / "sample_data" / "tracker-release.csv")
COSTS = {"test-cost": 1, "fix-cost": 1, "field-cost": 20, "service-life": 100}
# The field's own terms, and the methods that are about faults and modes.
FIXED_TERMS = re.compile(r"failure[ -](rate|intensity|terminated)|time (to|between) failures?|without a failure", re.I)
ABOUT_ROWS = ("failures", "trend", "control-chart", "backlog", "breakdown", "releases", "phases", "forecast", "ranking")


def dated(days, size=30):
    """Synthetic reports of two parts, spread evenly over so many days."""
    data = srgm.FailureData.from_times(np.linspace(0, days, size + 1)[1:])
    parts = Label.of("component", [("UI",), ("UI",), ("Core",)] * (size // 3))
    reports = Reports(data.times, np.where(np.arange(size) % 2, np.inf, data.times), {"Part": parts})
    return replace(data, unit="days", calendar=Calendar(datetime(2026, 1, 5), 86_400), reports=reports)


@pytest.mark.parametrize("name", [*ABOUT_ROWS, "diagnostics", "track-record"])
def test_a_trackers_rows_are_called_reports(name):
    result = answer(VIEWS[name], Analysis(TRACKER))
    texts = [result.answer, result.explanation, *(each.text for each in result.notices)]
    texts += [text for each in result.facts for text in (each.label, each.note)]
    texts += [text for each in result.blocks for text in (each.title, each.caption)]
    texts += [axis.title for each in result.charts for axis in (each.x, each.y)]
    texts += [column.title for each in result.tables for column in each.columns]
    assert [text for text in texts if "failure" in FIXED_TERMS.sub("", text).lower()] == []


@pytest.mark.parametrize(
    ("days", "rate"), [(0.125, "10 reports an hour"), (5, "6 reports a day"), (70, "3 reports a week")]
)
def test_a_rate_is_for_a_period_that_the_test_has_lasted(days, rate):
    shown = answer(VIEWS["failures"], Analysis(dated(days))).answer
    number, period = re.search(r"about ([\d.]+) (reports an? \w+)", shown).groups()
    assert period == rate.split(" ", 1)[1]
    assert float(number) == pytest.approx(float(rate.split()[0]), rel=0.25)


def test_one_afternoon_is_shown_in_hours_and_kept_in_days():
    result = answer(VIEWS["failures"], Analysis(dated(0.125)))
    assert result.answer.startswith("30 reports in 3 hours.")
    assert (result.fact("end").text, result.fact("end").note, result.fact("end").value) == ("3", "hours", 0.125)


def test_settings_and_json_stay_weekly_on_a_short_test():
    analysis = Analysis(dated(0.125), {"goal": "failure-rate", "failure-rate": 168, "fix-pace": 14})
    assert stated_goal(analysis).arguments == {"intensity": 24}
    assert stated_goal(analysis).text == "at most 168 reports a week (1 an hour)"
    assert fix_pace(analysis) == 2
    breakdown = answer(VIEWS["breakdown"], analysis)
    hourly = breakdown.table("parts")["rate"].values[0]
    assert result_record(breakdown)["tables"]["parts"][0]["rate"] == pytest.approx(168 * hourly, rel=1e-3)


def test_counts_get_no_shorter_period_than_their_intervals():
    daily, weekly = (srgm.FailureData.from_counts([days], [9]) for days in (1, 7))
    assert [rate_period(replace(dated(1), **vars(each) | {"unit": "days"}))[0] for each in (daily, weekly)] == [
        "a day",
        "a week",
    ]


def test_a_wait_is_in_the_unit_that_suits_its_length():
    assert [wait_text(days, dated(70)) for days in (0.25, 1, 12, 42)] == ["6 hours", "1 day", "12 days", "6 weeks"]
    assert [ahead_text(days, dated(70)) for days in (31.2, 41.6)] == ["31 days", "6 weeks"]


@pytest.mark.parametrize("name", ["failures", "backlog", "breakdown", "releases"])
@pytest.mark.parametrize("settings", [{}, {"first": 200}])
def test_each_count_opens_that_many_reports(name, settings):
    result = answer(VIEWS[name], Analysis(TRACKER, settings | {"link-pattern": "https://example.org/{id}"}))
    counts = [fact for fact in result.facts if isinstance(fact.value, int) and fact.value]
    assert counts
    for fact in counts:
        ids = result.table(fact.opens)["id"]
        assert len(set(ids.cells())) == fact.value
        assert list(ids.links) == [f"https://example.org/{each}" for each in ids.cells()]


def test_choosing_a_row_of_the_breakdown_lists_that_parts_reports():
    table = answer(VIEWS["breakdown"], Analysis(dated(70))).table("parts")
    row = table["part"].cells().index("Core")
    result = answer(VIEWS["breakdown"], Analysis(dated(70), table.offers[row].settings))
    assert result.table(result.fact("part_reports").opens)["labels"].cells() == ["Core"] * 10
    assert len(result.table(result.fact("part_open").opens)) == table["open"].values[row] == 5
    assert [len(result.table(table[key].opens[row])) for key in ("failures", "open")] == [10, 5]


@pytest.mark.parametrize("name", ["backlog", "breakdown", "releases"])
def test_a_count_of_open_reports_warns_of_an_export_without_any(name):
    data = dated(70)
    labels = data.reports.labels | {"Version": Label.of("version", [("1",)] * 15 + [("2",)] * 15)}
    result = answer(VIEWS[name], Analysis(replace(data, reports=Reports(data.times, data.times, labels))))
    assert "may have left out the open reports" in result.notices[0].text


def test_the_sidebar_calls_a_trackers_rows_reports():
    controls = str(Sidebar(VIEWS["fits"], Analysis(TRACKER), {}).render())
    assert all(text in controls for text in ("Cumulative reports", "Times between reports", "Reports to predict"))


def test_the_datas_table_keeps_its_keys_and_names_the_reports():
    row = result_record(answer(VIEWS["failures"], Analysis(TRACKER)), details=True)["tables"]["data"][0]
    assert {"number", "time", "date", "gap", "id", "status", "labels"} <= set(row)


@pytest.mark.parametrize("name", ["backlog", "fits", "duane", "forecast", "uncertainty", "mode-projection"])
def test_every_chart_that_looks_ahead_reaches_the_ship_date(name):
    settings = {"ship-date": "in 6 weeks", "mode-source": "typed", "mode-types": [{"rate": 0.01}]}
    chart = answer(VIEWS[name], Analysis(TRACKER, settings)).charts[0]
    assert [rule.value for rule in chart.rules if rule.label == "Ship"] == [pytest.approx(TRACKER.end + 42)]
    assert max(each.x.max() for each in chart.series if len(each.x)) == pytest.approx(TRACKER.end + 42, abs=10)


def test_the_cost_on_the_ship_date_is_on_the_curve():
    result = answer(VIEWS["release-cost"], Analysis(TRACKER, COSTS | {"ship-date": "in 2 weeks"}))
    total = result.charts[0].series[0]
    assert result.fact("cost_on_ship_date").value == pytest.approx(np.interp(14, total.x, total.y))


def test_no_view_denies_the_recent_trend():
    counts = [2, 4, 7, 11, 15, 19, 22, 25, 27, 28, 28, 27, 25, 23, 20, 17, 13, 9, 5, 3]
    analysis = Analysis(srgm.FailureData.from_counts(range(1, 21), counts))
    assert "The rate is falling" in answer(VIEWS["failures"], analysis).answer
    assert "Lately, the rate is falling." in answer(VIEWS["trend"], analysis).explanation
    assert any("fallen only lately" in each.text for each in answer(VIEWS["fits"], analysis).notices)
    assert not VIEWS["demonstration"].suits(analysis)
    accepted = answer(VIEWS["demonstration"], replace(analysis, settings={"objective-mttf": 0.05}))
    assert accepted.answer.startswith("Accept: an earlier part of the test")
    assert accepted.tone == "neutral"
