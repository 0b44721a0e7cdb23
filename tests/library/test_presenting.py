"""Frames, figures and reprs."""

import copy
import pickle
from dataclasses import asdict, astuple, replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure
from team_examples import NO_BLOCKERS, weekly_export

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.reading import read_content
from srgm_core.release.wording import chance_text
from srgm_core.views.registry import VIEWS

SAMPLES = Path(__file__).parents[2] / "sample_data"
MODES = srgm.ModeType(40, 0.01, 0.8)
MARKUP = "<img src=x onerror=f()>"


@cache
def read(name="ntds"):
    return srgm.read(SAMPLES / f"{name}.csv")


def tracker():
    return read_content(weekly_export(40, still_open=[3, 4]), {})


RESULTS = {
    "FailureData": read,
    "Fit": lambda: srgm.fit(read(), "weibull"),
    "Intervals": lambda: srgm.intervals(srgm.fit(read(), "weibull")),
    "Forecast": lambda: srgm.forecast(read(), 100),
    "Forecasts": lambda: srgm.forecast(read(), [100, 200]),
    "Backlog": lambda: srgm.backlog(tracker(), 7, pace=2),
    "Standing": lambda: srgm.standing(read()),
    "Decision": lambda: srgm.decide(read(), mttf=10),
    "Verdict": lambda: srgm.assess(tracker(), NO_BLOCKERS, mttf=0.1),
    "CriterionVerdict": lambda: result("Verdict").criteria[0],
    "ChangePoint": lambda: srgm.change_point(read()),
    "PowerLaw": lambda: srgm.duane(read()),
    "CrowAmsaa": lambda: srgm.crow_amsaa(read()),
    "FitTest": lambda: result("CrowAmsaa").fit_test(),
    "ControlChart": lambda: srgm.control_chart(read(), 3, limits="calibrated"),
    "NextFault": lambda: srgm.next_fault(read("electronics-9"), 12),
    "Fleet": lambda: srgm.fleet(read("fleet")),
    "ActivityFit": lambda: srgm.activities(read("effort"), "geometric", "Review hours"),
    "ModeEstimates": lambda: srgm.failure_modes(read("failure-modes")),
    "ModeEstimate": lambda: result("ModeEstimates")[0],
    "MixingFit": lambda: result("ModeEstimate").fit,
    "ModeType": lambda: MODES,
    "ModeProjection": lambda: srgm.project_modes(MODES, [200, 100]),
    "PhaseOutcomes": lambda: srgm.phase_outcomes(MODES, 100, 50),
    "DemonstrationPlan": lambda: srgm.plan_demonstration(200, runs=True),
    "GrowthPlan": lambda: srgm.plan_growth(50, 1000, 0.23),
}


@cache
def result(name):
    return RESULTS[name]()


def trace(figure, name):
    return next(each for each in figure.data if each.name == name)


def test_every_exported_type_is_tried():
    assert {name for name in srgm.__all__ if name[0].isupper()} == {*RESULTS, "DataError"}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_shown_alike_after_pickling(name):
    found = result(name)
    assert type(found) is getattr(srgm, name)
    assert len(found.to_frame())
    assert "<table" in found._repr_html_()
    for again in (pickle.loads(pickle.dumps(found)), pickle.loads(pickle.dumps(found, 0)), copy.deepcopy(found)):
        pd.testing.assert_frame_equal(again.to_frame(), found.to_frame())
        assert repr(again) == repr(found)
    if hasattr(found, "plot"):
        figure = again.plot()
        assert isinstance(figure, Figure)
        assert len(figure.data[0].x) > 1


def test_the_figures_alone_make_a_result():
    ahead = result("Forecast")
    assert astuple(ahead) == (100, 0.9, ahead.median, ahead.low, ahead.high)
    assert vars(ahead) == asdict(ahead)
    bare = srgm.Forecast(*astuple(ahead))
    assert (bare, hash(bare), repr(bare)) == (ahead, hash(ahead), repr(ahead))
    with pytest.raises(srgm.DataError, match="not made from data"):
        bare.plot()
    assert result("ModeEstimates") == tuple(result("ModeEstimates"))


def test_intervals_print_their_ends():
    sure = result("Intervals")
    assert tuple(sure.to_frame().loc["mttf"]) == (result("Fit").mttf, *sure.mttf)
    assert all(f"{end:.4g}" in repr(sure) for end in (*sure.mttf, *sure.params["a"]))
    assert max(sure.plot().data[0].y) > max(srgm.intervals(result("Fit"), 0.5).plot().data[0].y)


def test_a_verdict_has_a_row_for_each_criterion_in_words():
    rows = result("Verdict").to_frame()
    assert rows["criterion"].tolist() == ["No open Blocker", "The goal: an MTTF of 0.1 days"]
    assert rows.loc[0, ["outcome", "value", "unit", "ids"]].tolist() == ["not-yet", 1, "open", ("APP-3",)]
    assert repr(result("Verdict")).startswith("Not yet")


def test_a_verdict_prints_its_chance_on_the_ship_date():
    verdict = srgm.assess(tracker(), NO_BLOCKERS, ship_date="in 2 weeks", fix_pace=1)
    assert f"Chance on the ship date: {chance_text(verdict.chance)} (" in repr(verdict)


def test_a_verdict_prints_its_warnings():
    misspelt = [{"most": 0, "measure": "open", "only": {"Priority": "Blokker"}}]
    assert "Did you mean “Blocker”?" in repr(srgm.assess(tracker(), misspelt))


def test_a_frame_of_reports_has_their_dates_labels_and_state():
    rows = tracker().to_frame()
    assert rows.loc[3, ["id", "date", "open", "Priority"]].tolist() == [
        *("APP-3", pd.Timestamp("2025-01-08 09:03"), True, "Blocker")
    ]
    assert rows["closed"].isna().equals(rows["open"])


def test_a_frame_is_the_users_to_change_and_loses_no_column():
    data = srgm.FailureData.from_counts([1, 2], [3, 1], {"time": [8, 9]})
    rows = data.to_frame()
    rows.loc[1, "count"] = 7
    assert (data.counts[0], rows["time"].tolist(), rows["time (2)"].tolist()) == (3, [1, 2], [8, 9])


def test_users_text_stays_text():
    data = read_content(weekly_export(40, [3]).replace(b"Blocker", MARKUP.encode()), {})
    data = replace(data, unit=MARKUP, notes=(MARKUP,))
    verdict = srgm.assess(data, [{"most": 0, "measure": "open", "only": {"Priority": MARKUP}}])
    effort = srgm.FailureData.from_counts([1, 2], [3, 1], {MARKUP: [8, 9]})
    for each in (data, verdict, srgm.duane(data), effort):
        assert "&lt;img" in each._repr_html_()
        assert "<img" not in each._repr_html_() + str(each.plot().to_dict())


def test_a_plot_is_the_pages_chart():
    (chart,) = VIEWS["forecast"].build(Analysis(read(), {"horizon": 100})).charts
    figure = result("Forecast").plot()
    assert figure.layout.title.text == chart.title
    for series in chart.series:
        assert trace(figure, series.name).y == pytest.approx(series.y)


def test_a_plot_shows_the_arguments_that_its_result_had():
    effort, backlog = read("effort"), srgm.backlog(tracker(), 7, pace=0)
    ahead = srgm.forecast(effort, 4, effort=900)
    assert trace(ahead.plot(), "Forecast").y[-1] == effort.n_failures + ahead.median
    assert trace(backlog.plot(), "Forecast").y[-1] == pytest.approx(backlog.median, abs=1)
    assert trace(result("ControlChart").plot(), "Step").y == pytest.approx(result("ControlChart").steps, rel=1e-5)
    assert result("ActivityFit").plot().data[1].y == pytest.approx(result("ActivityFit").expected, rel=1e-5)
    fit = srgm.fit(read(), "goel-okumoto", method="least-squares")
    curve = trace(fit.plot("intensity"), fit.title)
    assert curve.y == pytest.approx(fit.intensity(np.array(curve.x)), rel=1e-4)


def test_a_chart_that_is_not_there_is_explained():
    with pytest.raises(ValueError, match="Choose 'cumulative', 'gaps' or 'intensity'"):
        read().plot("pie")
    failed = srgm.fit(srgm.FailureData.from_times([4]), "weibull")
    assert "can't be estimated" in repr(failed)
    with pytest.raises(srgm.DataError, match="has no chart"):
        failed.plot()
