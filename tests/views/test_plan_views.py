"""A demonstration's plan and a growth programme's, with and without data."""

import json
from dataclasses import replace

import numpy as np
import pytest

from srgm_core import FailureData
from srgm_core.analysis.analysis import Analysis
from srgm_core.common.errors import SettingError
from srgm_core.output.text import result_record
from srgm_core.views.models.duane import plan as growth
from srgm_core.views.query import demonstration_plan as demonstration
from srgm_core.views.registry import VIEWS
from srgm_core.views.report import report

DESIGNED = {"objective-mttf": 180, "design-mttf": 300, "confidence": 0.8}
GROWTH = {"initial-mtbf": 1, "first-phase": 25, "planned-growth-rate": 0.5, "required-mtbf": 10}


def hours(times, end):
    return replace(FailureData.from_times(times, end), unit="hours")


def test_a_demonstration_is_planned_without_data():
    result = demonstration.plan_result(DESIGNED)
    assert result.answer == "The plan is to test for 2,660 hours, with at most 11 failures."
    assert result.fact("consumer_risk").value == pytest.approx(0.2)
    assert 0.15 < result.fact("producer_risk").value <= 0.2
    (curve,) = result.charts[0].series
    assert np.interp(180, curve.x, curve.y) == pytest.approx(20, abs=0.05)
    assert result.table("plans")["failures"].cells()[result.table("plans").marked[0]] == 11


def test_runs_are_planned_from_the_chance_of_failing():
    result = demonstration.plan_result({"run-failure-chance": 0.005})
    assert result.answer == "The plan is to test for 460 runs, with no failure."
    assert "at most 0.5% of runs fail" in result.explanation


def test_a_length_is_never_rounded_down():
    assert "230.3 days" in demonstration.plan_result({"objective-mttf": 100, "unit": "days"}).answer
    assert "69.08 hours" in demonstration.plan_result({"objective-mttf": 30}).answer
    assert "16,119 hours" in demonstration.plan_result({"objective-mttf": 7000}).answer


@pytest.mark.parametrize("module", [demonstration, growth])
def test_a_plan_asks_for_what_it_lacks(module):
    assert module.plan_result({"first-phase": 5}).asks


@pytest.mark.parametrize(
    ("module", "settings", "blamed", "message"),
    [
        (demonstration, DESIGNED | {"design-mttf": 150}, "design-mttf", "must be better"),
        (
            demonstration,
            {"run-failure-chance": 0.1, "design-run-failure-chance": 0.0999},
            "design-run-failure-chance",
            "too close",
        ),
        (growth, GROWTH | {"planned-growth-rate": 0.001}, "planned-growth-rate", "too low"),
        (growth, GROWTH | {"phase-ends": "1,500"}, "phase-ends", "no comma"),
        (growth, GROWTH | {"phase-ends": "300 200"}, "phase-ends", "must rise"),
        (growth, GROWTH | {"phase-ends": "10 200"}, "phase-ends", "at least 25"),
    ],
)
def test_an_impossible_plan_blames_its_setting(module, settings, blamed, message):
    with pytest.raises(SettingError, match=message) as caught:
        module.plan_result(settings)
    assert caught.value.setting == blamed


@pytest.mark.parametrize(
    ("data", "answer", "tone"),
    [
        (
            hours([100, 700], 1000),
            "Continue: the test needs another 1,660 hours, with at most 9 more failures.",
            "neutral",
        ),
        (hours([100, 700], 2700), "Passed: the test shows an MTTF of at least 180 hours, with 80% confidence.", "good"),
        (hours([100, *range(2700, 2740)], 2800), "Passed", "warning"),
        (hours(np.arange(1, 13) * 50, 600), "Failed", "bad"),
    ],
)
def test_with_data_the_view_says_how_far_the_test_has_come(data, answer, tone):
    result = VIEWS["demonstration"].build(Analysis(data, DESIGNED))
    assert (result.answer[: len(answer)], result.tone) == (answer, tone)


def test_hours_are_not_taken_for_runs():
    settings = {"run-failure-chance": 0.005}
    in_hours, in_runs = (Analysis(hours([470], 5000), settings | {"unit": unit}) for unit in ("hours", "test runs"))
    assert "not judged" in VIEWS["demonstration"].build(in_hours).notices[0].text
    assert VIEWS["demonstration"].build(in_runs).answer.startswith("Passed")


def test_a_growth_programme_is_planned_without_data():
    result = growth.plan_result(GROWTH)
    assert result.answer == "The plan reaches an MTBF of 10 hours after 625 hours of testing."
    assert result.table("planned-phases")["end"].cells() == [25, 175, 325, 475, 625]


def test_phases_that_end_too_early_name_the_growth_rate_that_it_would_take():
    result = growth.plan_result(GROWTH | {"phase-ends": "100, 400"})
    assert result.table("planned-phases")["target"].cells() == pytest.approx([1, 3, 6])
    assert "only 8 hours. The goal would need a growth rate of 0.55." in result.notices[0].text


@pytest.mark.parametrize(("size", "answer"), [(100, "is on track: 100"), (150, "is behind"), (3, "is ahead")])
def test_the_duane_view_tracks_the_plan(size, answer):
    data = hours(400 * ((np.arange(size) + 0.5) / size) ** 2, 400)
    result = VIEWS["duane"].build(Analysis(data, GROWTH))
    assert answer in result.answer
    assert result.fact("planned_mtbf").value == 8
    assert np.nansum(np.array(result.table("planned-phases")["failures"].cells(), float)) == size
    assert "Planned instantaneous" in [series.name for series in result.charts[0].series]


@pytest.mark.parametrize("scale", [1e-12, 1e-3, 1e15])
@pytest.mark.parametrize("name", ["initial-mtbf", "first-phase", "required-mtbf"])
def test_an_extreme_growth_plan_is_worded_or_refused(name, scale):
    try:
        record = result_record(VIEWS["duane"].build(Analysis(hours(np.arange(1, 20), 20), GROWTH | {name: scale})))
    except SettingError as error:
        record = {"answer": str(error)}
    assert "programme" in json.dumps(record, allow_nan=False) or "too low" in record["answer"]


def test_both_plans_are_in_the_report():
    sections = report(Analysis(hours(np.arange(1, 20) ** 2, 400), DESIGNED | GROWTH)).sections
    charts = {chart.name for section in sections for chart in section.result.charts}
    assert charts >= {"operating-characteristic", "growth-plan"}
