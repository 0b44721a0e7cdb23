"""No headline rests on a value that the user did not give, and none contradicts another without saying why."""

import math

import numpy as np
import pytest

from srgm_core import FailureData, fit
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import standing_of
from srgm_core.output.text import result_record
from srgm_core.views.registry import VIEWS


def build(name, data, **settings):
    return VIEWS[name].build(Analysis(data, {key.replace("_", "-"): value for key, value in settings.items()}))


def beside(result):
    return [notice.text for notice in result.notices if notice.view == "decision"]


@pytest.mark.parametrize(
    ("name", "data"),
    [(name, "ntds") for name in ("demonstration", "few-failures", "mode-projection", "test-phases")]
    + [("mode-projection", "s-band"), ("test-phases", "s-band")],
)
def test_a_view_asks_for_its_input_and_its_suggestion_answers(name, data, sample):
    question = build(name, sample(data))
    assert (question.asks, question.answer[-1], question.facts, question.blocks) == (True, "?", (), ())
    (offer,) = question.offers
    answered = build(name, sample(data), **offer.settings)
    assert not answered.asks
    record, accepted = result_record(question, details=True), result_record(answered, details=True)
    assert (record["assumed"], accepted["assumed"]) == (offer.settings, {})
    assert (record["facts"], record["tables"]) == (accepted["facts"], accepted["tables"])


def test_the_demonstration_suggests_the_release_goal(sample):
    assert build("demonstration", sample("sys1"), goal="mttf", mttf=1500).offers[0].settings == {"objective-mttf": 1500}
    (offer,) = build("demonstration", sample("sys1"), goal="reliability", reliability=0.9, mission=100).offers
    assert offer.settings["objective-mttf"] == pytest.approx(-100 / math.log(0.9), rel=1e-3)


def test_figures_for_a_mission_wait_for_one(sample):
    data = sample("s-band")
    assert "reliability" not in [fact.key for fact in build("duane", data).facts]
    assert build("duane", data, mission=0.1).fact("reliability").value == pytest.approx(math.exp(-0.1068546), rel=1e-5)
    assert "mission" in result_record(build("duane", data))["assumed"]
    assert "reliability" in result_record(build("duane", data))["facts"]
    unasked = build("uncertainty", data)
    assert unasked.table("estimates")["quantity"].cells()[0] == "Faults remaining"
    assert result_record(unasked)["tables"]["estimates"][1]["quantity"] == "Reliability now (%)"


def test_sfrats_queries_are_answered_with_or_without_a_goal(sample):
    for settings in ({}, {"goal": "mttf", "mttf": 5000}):
        result = build("queries", sample("sys1"), **settings)
        answers = result.table("answers")
        assert answers["time_to_reliability"].values[2] == pytest.approx(62829.77, rel=1e-5)
        assert answers["expected_failures"].values[2] == pytest.approx(0.9036154, rel=1e-5)
        assert result.table("next-failures")["failure_1"].values[2] == pytest.approx(4591.285, rel=1e-5)
        assert "reliability" not in result.answer


@pytest.mark.parametrize(
    ("goal", "target", "said", "factor"),
    [
        ("mttf", 9000, "an MTTF of 9,000", lambda own: 9000 / own.mttf),
        ("intensity", 1e-4, "failures", lambda own: 1e4 / own.mttf),
        ("remaining", 2, "2 faults left", lambda own: own.remaining / 2),
    ],
)
def test_the_single_models_answer_the_users_goal(goal, target, said, factor, sample):
    own = fit(sample("sys1"), "goel-okumoto")
    result = build("queries", own.data, models="goel-okumoto", goal=goal, **{goal: target})
    wait, (low, high) = (getattr(result.table("answers")["time_to_goal"], key)[0] for key in ("values", "ranges"))
    assert wait == pytest.approx(math.log(factor(own)) / own.params["b"])
    assert low < wait < high
    assert said in result.answer
    assert f"takes {float(f'{wait:.2g}'):,.0f} more" in result.answer


def test_one_rule_names_the_preferred_model():
    data, models = (
        FailureData.from_times(np.sort(np.random.default_rng(8).lognormal(0, 0.7, 50))),
        "weibull,delayed-s,geometric",
    )
    table = build("ranking", data, models=models).table("ranking")
    assert (table["fits"].cells(), table.marked) == (["Fails", "Passes", "Fails"], (1,)), (
        "the lowest AIC must not be enough"
    )
    title, answers = table["model"].values[1], build("queries", data, models=models).table("answers")
    assert build("ranking", data, models=models).answer == f"Prefer {title}."
    assert build("fits", data, models=models).answer.startswith(f"{title} is the preferred")
    assert build("uncertainty", data, models=models).answer.startswith(f"By {title},")
    assert answers["model"].values[answers.marked[0]] == title


def test_identical_curves_are_ranked_once(sample):
    result = build(
        "ranking", sample("sys1"), models=["jelinski-moranda", "imperfect-debugging", "weibull", "stable-mixed"]
    )
    assert result.table("ranking")["rank"].cells() == [1, 2, None, None]
    assert "hardly tell" not in result.explanation
    assert "Imperfect debugging as Jelinski-Moranda" in result.notices[-1].text


def test_a_figure_far_from_the_decisions_says_so(sample):
    data = sample("sys1")
    assert "a shorter MTTF" in beside(build("fits", data, models="delayed-s"))[0]
    assert "a longer MTTF" in beside(build("uncertainty", data, interval_model="constant-rate"))[0]
    assert "early data" in beside(build("duane", data))[0]
    assert "shows this MTTF" in beside(build("demonstration", data, objective_mttf=700))[0]
    steady = FailureData.from_times(np.arange(1, 201))
    assert standing_of(Analysis(steady)).intensity == pytest.approx(1, rel=0.3)
    assert not beside(build("fits", steady, models="constant-rate"))


@pytest.mark.parametrize("name", ["fits", "duane", "queries", "uncertainty", "demonstration", "ranking", "diagnostics"])
def test_bursts_are_said_in_words(name, sample):
    def says(data):
        return any("come in bursts" in notice.text for notice in build(name, sample(data), objective_mttf=1).notices)

    assert (says("sys1-daily"), says("s-band")) == (True, False)


def test_a_new_analysis_opens_on_the_limits_that_keep_their_risk(sample):
    new, saved = build("control-chart", sample("sys1"), revised_defaults=True), build("control-chart", sample("sys1"))
    assert (new.fact("signals").value, saved.fact("signals").value) == (3, 31)
    assert new.answer == "No failure gives a signal, apart from 3 ties: the process is in control."
    papers = build("control-chart", sample("sys1"), revised_defaults=True, **new.offers[0].settings)
    assert papers.answer == saved.answer
    assert build("control-chart", sample("sys1"), **saved.notices[1].offer.settings).answer == new.answer


def test_on_ordinary_data_the_special_views_stand_aside(sample):
    special = ("demonstration", "few-failures", "mode-projection", "test-phases", "failure-modes")
    assert [name for name in special if VIEWS[name].suits(Analysis(sample("sys1")))] == []
    assert VIEWS["few-failures"].suits(Analysis(sample("electronics-9")))
    assert all(VIEWS[name].needs for name in special)


def test_a_curve_with_no_fault_left_gives_no_mttf_in_the_headline(sample):
    assert "almost no fault" in build("fits", sample("ntds"), models="jelinski-moranda").explanation


def test_the_models_own_up_to_ignoring_effort():
    data = FailureData.from_counts(
        range(1, 9), [20, 16, 12, 10, 8, 6, 4, 2], effort={"Hours": [10, 8, 6, 5, 4, 3, 2, 1]}
    )
    assert all("effort" in beside(build(name, data))[0] for name in ("fits", "queries", "uncertainty"))
