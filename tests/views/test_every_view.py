import json
import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from srgm_core import DataError, FailureData
from srgm_core.analysis.analysis import DATA_SETTINGS, Analysis
from srgm_core.analysis.settings import Choice, Flag, Numeric
from srgm_core.common.errors import SettingError
from srgm_core.data.calendar import Calendar
from srgm_core.output.figure import figure
from srgm_core.output.text import result_record, result_text
from srgm_core.output.writers import report_pdf, report_workbook
from srgm_core.views.answering import answer
from srgm_core.views.registry import SETTINGS, VIEWS
from srgm_core.views.report import report
from srgm_dash.pages.shared.sidebar import Sidebar

GROWING = FailureData.from_gaps(np.random.default_rng(1).exponential(1.08 ** np.arange(40)))
DATA = {
    "dated": replace(GROWING, calendar=Calendar(datetime(2026, 1, 5), 86_400, True), unit="working days"),
    "one failure": FailureData.from_times([3]),
    "five failures": FailureData.from_times([1, 2, 4, 9, 30]),
    "all at once": FailureData.from_times([5] * 8),
    "long quiet end": FailureData.from_times([1, 2, 2, 5, 7, 9], end=1e5),
    "decay": FailureData.from_gaps(0.8 ** np.arange(25)),
    "counts": FailureData.from_counts([1, 2, 4, 5, 8, 9, 12, 13], [9, 7, 9, 0, 4, 1, 1, 0]),
    "one interval": FailureData.from_counts([4], [12]),
    "late counts": FailureData.from_counts(range(1, 9), [0, 0, 0, 0, 0, 0, 0, 9]),
}


WEEKS = np.arange(1, 9) * 7
NO_FAILURE = {
    "times": replace(FailureData.from_times([], end=500), unit="hours"),
    "dated": replace(FailureData.from_times([], end=20), calendar=Calendar(datetime(2026, 1, 5), 86_400), unit="days"),
    "runs": replace(FailureData.from_counts(range(1, 501), [0] * 500), unit="runs"),
    "one interval": FailureData.from_counts([4], [0]),
    "effort": replace(FailureData.from_counts(WEEKS, [0] * 8, {"hours": [40, 35, 0, 40, 20, 40, 8, 9]}), unit="days"),
}
# What a view that suits the data may still refuse, and the words that say why.
KNOWN_REFUSALS = {
    ("control-chart", "all at once"): "at one time",
    ("duane", "all at once"): "at one time",
    ("duane", "one interval"): "in one interval",
    ("duane", "late counts"): "in one interval",
    **{(view, "one interval"): "None of the chosen models" for view in ("uncertainty", "ranking", "diagnostics")},
    **{
        ("track-record", case): "early enough"
        for case in ("five failures", "all at once", "one interval", "late counts")
    },
}
# A setting whose extreme value makes another impossible.
BLAMED = {"arrival-rate": "project-until"}


def check(view, analysis, case="", varied=None):
    """A result that can be shown everywhere. A view may refuse only data that it does not claim to suit, a case that
    is listed above, or the setting that is being varied.
    """
    if view.suits(analysis) and (known := KNOWN_REFUSALS.get((view.name, case))):
        with pytest.raises(DataError, match=known):
            view.build(analysis)
        return
    try:
        result = view.build(analysis)
    except (DataError, SettingError) as error:
        is_allowed = error.setting == varied if isinstance(error, SettingError) else not view.suits(analysis)
        if not (is_allowed and str(error).endswith(".")):
            raise
        return
    check_shown(view, result)


def check_shown(view, result):
    assert not re.search(r"\b(nan|inf)\b|[a-z,] None\b", result_text(view.title, result))
    json.dumps(
        [result_record(result, details=True), [figure(chart, "dark", "") for chart in result.charts]], allow_nan=False
    )


@pytest.mark.parametrize("view", [name for name, view in VIEWS.items() if not view.merged_into])
@pytest.mark.parametrize("data", DATA)
def test_on_awkward_data(view, data):
    analysis = Analysis(DATA[data])
    assert VIEWS[view].needs or VIEWS[view].suits(analysis), "a view that stands aside must say what it needs"
    check(VIEWS[view], analysis, data)


@pytest.mark.parametrize("view", [name for name, view in VIEWS.items() if SETTINGS["models"] in view.settings])
@pytest.mark.parametrize("data", ["counts", "five failures", "all at once"])
def test_with_all_models(view, data):
    check(VIEWS[view], Analysis(DATA[data], {"models": "all"}), data)


PLANS = {"initial-mtbf": 2, "first-phase": 3, "planned-growth-rate": 0.3, "design-mttf": 20, "objective-mttf": 5}
ASKED = {
    "nothing": {},
    "a goal": {"goal": "mttf", "mttf": 300, "ship-date": 900, "objective-mttf": 5, "events": [{"at": 2}]},
    "plans": PLANS | {"mode-types": [{"rate": 0.1}], "project-until": 900, "operational-time": 9, "data-plot": "gaps"},
}


@pytest.mark.parametrize("asked", ASKED)
@pytest.mark.parametrize("data", NO_FAILURE)
def test_without_a_failure_every_view_answers_or_says_what_it_needs(data, asked):
    analysis = Analysis(NO_FAILURE[data], ASKED[asked])
    for view in (each for each in VIEWS.values() if not each.merged_into):
        result = answer(view, analysis)
        assert result.answer.startswith("This view needs") == (not view.suits(analysis)), view.name
        check_shown(view, result)
        sidebar = Sidebar(view, analysis, {})
        assert sidebar.render()
        identities = [str(identity) for identity, _ in sidebar.live()]
        assert len(identities) == len(set(identities))
    assert all(VIEWS[name].suits(analysis) for name in ("failures", "decision", "demonstration"))
    for setting in SETTINGS.values():
        setting.describe(analysis[setting])


def test_a_test_without_a_failure_shows_the_exact_bound_and_can_be_accepted():
    analysis = Analysis(NO_FAILURE["times"], {"objective-mttf": 200})
    shown = answer(VIEWS["failures"], analysis)
    assert shown.answer == "No failure in 500 hours."
    assert "the MTTF is at least 210 hours" in shown.explanation  # 500 / ln 10 = 217, rounded down
    accepted = answer(VIEWS["demonstration"], analysis)
    assert accepted.answer == "Accept: an MTTF of 200 hours is demonstrated."
    assert "439.4 hours, with no failure" in accepted.explanation  # Wald's line: 200 ln 9


def test_the_full_report_holds_without_a_failure():
    found = report(Analysis(NO_FAILURE["times"], {"views": "all", **ASKED["a goal"]}))
    assert report_pdf(found).startswith(b"%PDF")
    assert report_workbook(found).startswith(b"PK")


def accepted(view, data):
    """What a view that asks for its inputs suggests, so that there is an answer to put to the test."""
    with suppress(DataError):
        if (result := view.build(Analysis(data))).asks and result.offers:
            return result.offers[0].settings
    return {}


def extremes(setting):
    if isinstance(setting, Numeric):
        low = setting.least if setting.least is not None else (setting.above or 0) + 1e-12
        return [low, setting.most or (setting.below - 1e-9 if setting.below else 1e15)]
    return list(setting.options)[:6] if isinstance(setting, Choice) else [True, False] * isinstance(setting, Flag)


@pytest.mark.parametrize("view", VIEWS)
def test_at_the_ends_of_every_setting(view):
    given = accepted(VIEWS[view], DATA["dated"])
    usual = Analysis(DATA["dated"], given)
    check(VIEWS[view], usual)
    for setting in VIEWS[view].settings + VIEWS[view].more:
        shown = {setting.when[0]: setting.when[1][0]} if setting.when else {}
        for value in extremes(setting):
            if not shown and not isinstance(setting, Numeric) and value == usual[setting]:
                continue
            varied = Analysis(DATA["dated"], {**given, **shown, setting.name: value})
            check(VIEWS[view], varied, varied=BLAMED.get(setting.name, setting.name))


def test_no_two_settings_share_a_name():
    for setting in [*DATA_SETTINGS, *(each for view in VIEWS.values() for each in view.settings + view.more)]:
        assert SETTINGS[setting.name] is setting


def test_the_decision_gives_a_date_where_the_data_has_dates():
    result = VIEWS["decision"].build(Analysis(DATA["dated"], {"goal": "mttf", "mttf": 20}))
    assert re.search(r"until \d+ \w{3} 20\d\d", result.answer)


def test_the_ranking_says_when_no_model_fits():
    two_waves = FailureData.from_counts(
        range(1, 21), [40, 30, 20, 12, 8, 5, 3, 3, 5, 10, 20, 32, 40, 40, 32, 20, 10, 5, 2, 1]
    )
    assert VIEWS["ranking"].build(Analysis(two_waves)).answer.startswith("None of the ranked models fits")


@pytest.mark.parametrize("settings", [{"method": "least-squares"}, {"models": "hyperexponential", "fault-classes": 3}])
def test_slow_fits_are_refused_on_large_data(settings):
    with pytest.raises(SettingError, match="more than 5,000 failures"):
        VIEWS["fits"].build(Analysis(FailureData.from_gaps(np.ones(5001)), settings))
