import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from tracked import steady, tracked

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.analysis.criteria_file import settings_of
from srgm_core.data.reports import Fixes
from srgm_core.views.query.decision import VIEW
from srgm_core.views.registry import VIEWS
from srgm_core.views.verdict import verdict
from srgm_dash.cli import main

ROOT = Path(__file__).parents[2]


def release():
    """300 reports that thin out over 140 days. None is a Blocker. The first, a Critical in Sync, is never closed."""
    rng = np.random.default_rng(0)
    found = np.sort(-np.log1p(rng.random(300) * np.expm1(-3)) / 3 * 140)
    closed = np.append(np.inf, found[1:] + rng.exponential(10, 299))
    return tracked(
        found, closed, 140, Priority=["Critical", "Major", "Minor"] * 100, Component=["Sync", "Editor"] * 150
    )


DATA = release()
FOUND = np.array([50, 40, 32, 26, 20, 16, 13, 10, 8, 7])
OPEN = int(np.isinf(DATA.reports.closed).sum())


def limit(most, measure="open", **only):
    return {"most": most, "measure": measure, "only": {name: [value] for name, value in only.items()}}


def judged(*rows, data=DATA, **settings):
    named = {name.replace("_", "-"): value for name, value in settings.items()}
    return VIEW.build(Analysis(data, {"criteria": list(rows), **named}))


def outcome(*rows, **settings):
    return judged(*rows, **settings).fact("outcome").value


def notes(result):
    return " ".join(notice.text for notice in result.notices)


def test_an_open_limit_is_met_at_the_count_and_not_below():
    assert (outcome(limit(OPEN)), outcome(limit(OPEN - 1))) == ("met", "not-yet")


def test_a_rate_is_met_where_the_decision_on_that_part_is():
    shown = srgm.standing(DATA.split("Priority")["Major"]).shown
    for measure, days in (("new-per-day", 1), ("new-per-week", 7), ("new-per-month", 30.4375), ("new-per-unit", 1)):
        found = [outcome(limit(shown * days * share, measure, Priority="Major")) for share in (1.02, 0.98)]
        assert found == ["met", "not-yet"]


def test_the_verdict_names_what_is_least_likely_on_the_ship_date():
    result = judged(limit(OPEN - 1), limit(0, Priority="Critical"), limit(500), ship_date="2026-06-22")
    assert result.answer == "Not yet: “No open Critical” holds the release back."
    table = result.tables[0]
    assert (table["state"].cells(), table.marked) == (["Not yet", "Not yet", "Met"], (0, 1))
    assert result.fact("chance_at_ship_date").value <= min(table["chance"].cells()) < 0.5


def test_the_chance_on_the_ship_date_agrees_with_the_backlog():
    data = steady(np.random.default_rng(0), days_to_fix=100)
    guess = srgm.backlog(data, 28)
    rows = [limit(most) for most in (guess.low, guess.median, guess.high)]
    chances = judged(*rows, data=data, ship_date=data.end + 28).tables[0]["chance"].cells()
    assert chances == pytest.approx([0.05, 0.5, 0.95], abs=0.06)


def test_a_severity_that_never_occurred_is_an_answer():
    result = judged(limit(0, Priority="Blocker"), limit(1, "new-per-week", Priority="Blocker"), ship_date="2026-06-22")
    assert result.fact("outcome").value == "met"
    assert "No report so far has Priority Blocker" in notes(result)
    assert "assum" in notes(result)
    assert all(0.9 < chance < 1 for chance in result.tables[0]["chance"].cells())
    assert outcome(limit(1e-5, "new-per-week", Priority="Blocker")) == "not-yet"


def test_a_few_failures_that_all_came_just_now_are_not_averaged_away():
    found = [*np.linspace(1, 400, 400), 397.5, 398.5, 399.5, 399.7]
    data = tracked(found, Priority=["Major"] * 400 + ["Blocker"] * 4)
    assert outcome(limit(0.3, "new-per-week", Priority="Blocker"), data=data) == "not-yet"


@pytest.mark.parametrize(
    ("only", "says"),
    [
        ({"Priority": "Critcal"}, "Did you mean “Critical”?"),
        ({"Priority": "Blokcer"}, "Critical, Major and Minor"),
        ({"Priority": "P0"}, "Critical, Major and Minor"),
        ({"Component": "Blocker"}, "Sync and Editor"),
        ({"Priorty": "Critical"}, "no label “Priorty”"),
    ],
)
@pytest.mark.parametrize("measure", ["open", "new-per-week"])
def test_a_mistyped_part_is_never_met(only, says, measure):
    result = judged(limit(1000, measure, **only), limit(1000))
    assert result.fact("outcome").value == "cannot-tell"
    assert says in notes(result)


@given(st.sampled_from([("Priority", "Critical"), ("Component", "Sync")]), st.integers(0, 7), st.text(max_size=2))
def test_no_slip_of_the_keyboard_hides_an_open_report(part, place, typed):
    heading, value = part
    slipped = limit(0, **{heading: value[:place] + typed + value[place + 1 :]})
    assert assessment_of(Analysis(DATA, {"criteria": [slipped]})).outcome != "met"


@pytest.mark.parametrize(
    ("heading", "value", "wanted", "counts"),
    [
        ("Priority", "1", "P1", True),
        ("Priority", "Sev 1", "S1", True),
        ("Priority", "P1", "1", True),
        ("Priority", "S1", "P1", False),
        ("Priority", "P2", "P1", False),
        ("Component", "Shop\\Cart\\Tax", "shop\\cart", True),
        ("Component", "Shop\\Carton", "Shop\\Cart", False),
    ],
)
def test_a_value_takes_in_its_other_spellings_and_the_paths_under_it(heading, value, wanted, counts):
    data = tracked([1, 2], [np.inf, 2], **{heading: [value, wanted]})
    assert outcome(limit(0, **{heading: wanted}), data=data) == ("not-yet" if counts else "met")


def test_case_does_not_matter():
    assert outcome(limit(0, priority="CRITICAL")) == "not-yet"


def test_the_user_can_vouch_for_a_part_with_no_reports():
    row = limit(0, Component="Billing")
    (offer,) = (notice.offer for notice in judged(row).notices)
    assert outcome(row, **offer.settings) == "met"


@pytest.mark.parametrize("settings", [{"only": {"Priority": ["Minor"]}}, {"first": 290}])
def test_neither_a_filter_nor_a_subset_hides_an_open_report(settings):
    assert outcome(limit(0, Priority="Critical"), **settings) == "not-yet"


def test_a_filter_on_another_label_applies_and_is_stated():
    data = tracked(
        np.arange(1, 9), [np.inf, *range(2, 9)], Priority=["Critical", "Major"] * 4, Version=["1"] + ["2"] * 7
    )
    result = judged(limit(0, Priority="Critical"), data=data, only={"Version": ["2"]})
    assert result.fact("outcome").value == "met"
    assert "Version: 2" in result.explanation


def test_open_reports_that_the_reading_left_out_are_not_taken_for_none():
    data = replace(DATA, reports=replace(DATA.reports, open_left_out=3))
    assert outcome(limit(0, Priority="Blocker"), data=data) == "cannot-tell"
    assert "leave out 3 open reports" in notes(judged(limit(1000), data=data))


def test_a_ship_date_that_has_passed_leaves_the_state_now():
    result = judged(limit(1000), ship_date="2026-02-01")
    assert result.fact("outcome").value == "met"
    assert "The ship date is not after the end of the data" in notes(result)


def test_planned_effort_and_fixes_move_the_chances():
    def chance(row, **settings):
        data = replace(srgm.FailureData.from_counts(range(1, 11), FOUND, {"hours": [40] * 10}), fixes=Fixes(FOUND // 2))
        return judged(row, data=data, ship_date=13, **settings).fact("chance_at_ship_date").value

    rate, backlog = limit(4, "new-per-unit"), limit(60)
    assert chance(rate, planned_effort=120) > chance(rate) + 0.1
    assert (chance(backlog, fix_pace=0), chance(backlog, fix_pace=100)) == (0.01, 0.99)


def test_untriaged_open_reports_are_pointed_out():
    data = tracked([1, 2, 3], [1, 2, np.inf], Priority=["Blocker", "Major", ()])
    assert "1 open report without any Priority" in notes(judged(limit(0, Priority="Blocker"), data=data))


def test_nothing_is_met_on_a_guess():
    guessed = replace(DATA, doubts=("Is 2062 a mistyped year?",))
    result = judged(limit(1000), limit(1000, "new-per-week"), data=guessed)
    assert result.fact("outcome").value == "cannot-tell"
    assert "Met" not in result.tables[0]["state"].cells()
    assert outcome(limit(0), data=guessed) == "not-yet"


@pytest.mark.parametrize(
    ("row", "data", "says"),
    [
        (limit(5), tracked(np.arange(1, 9)), "when reports were closed"),
        (limit(5, "new-per-week"), srgm.FailureData.from_times(np.arange(1, 9)), "needs dates"),
        (limit(0, "new-per-week"), DATA, "rate of 0"),
        ({}, DATA, "needs its limit"),
    ],
)
def test_what_cannot_be_judged_says_why(row, data, says):
    result = judged(row, data=data)
    assert result.fact("outcome").value == "cannot-tell"
    assert says in notes(result)


@pytest.mark.parametrize(
    ("most", "intensity", "expected"), [(0, 99, "not-yet"), (99, 1e-3, "not-yet"), (99, 99, "met")]
)
def test_a_goal_and_criteria_have_one_verdict(most, intensity, expected):
    analysis = Analysis(DATA, {"criteria": [limit(most)], "goal": "intensity", "intensity": intensity})
    found = verdict(analysis)
    assert (found.outcome, len(found.checklists[0])) == (expected, 2)
    assert VIEWS["decision"].build(analysis).answer == found.result.answer


def test_the_usual_criteria_are_offered_until_they_are_taken():
    asking = VIEW.build(Analysis(DATA))
    assert asking.asks
    result = VIEW.build(Analysis(DATA, asking.offers[0].settings))
    usual = ["No open Critical", "At most 2 new Major a week", "At most 20 open reports"]
    assert (result.tables[0]["criterion"].cells(), result.offers) == (usual, ())


ROW = '[[criteria]]\nmost = 0\nmeasure = "open"\n'


def test_a_criteria_file():
    text = f'\ufeffship-date = 2026-06-30\n{ROW}only = {{ Priority = "Blocker", "Fix version" = ["1.10", "2"] }}'
    row = {"most": 0, "measure": "open", "only": {"Priority": ["Blocker"], "Fix version": ["1.10", "2"]}}
    assert settings_of(text) == {"ship-date": "2026-06-30", "criteria": [row]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no criterion"),
        ("most = ", "not valid TOML"),
        ("[criteria]\nmost = 0", "no criterion"),
        (f"{ROW}[[criterion]]\nmost = 1", "no setting “criterion”"),
        (f"{ROW}ship-date = 2026-06-30", "Move ship-date above"),
        ("[[criteria]]\nmost = 2", "no “measure”"),
        (f"{ROW}only = {{ Version = 2.10 }}", "in quotes"),
        (f"{ROW}only = {{ Priority = [] }}", "one or more values"),
    ],
)
def test_a_faulty_criteria_file_is_refused(text, message):
    with pytest.raises(srgm.DataError, match=message):
        settings_of(text)


def test_the_manuals_criteria_file_gates_the_sample(tmp_path, capsys):
    path = tmp_path / "release.toml"
    path.write_text(re.search(r"```toml\n(.*?)```", (ROOT / "docs/releases.md").read_text("utf-8"), re.S)[1])
    assert main(["analyze", str(ROOT / "sample_data/tracker-release.csv"), "--criteria", str(path), "--brief"]) == 3
    assert re.search("No open Blocker +Met", capsys.readouterr().out)
