"""The assessment through its public face, `srgm.assess`."""

import json
import math
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from tracked import tracked

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.data.reports import Fixes
from srgm_core.data.systems import pooled
from srgm_dash.cli import main

SAMPLES = Path(__file__).parents[2] / "sample_data"
DAYS = np.arange(1.0, 41)
# Reports 1 to 4 are open: a Blocker in Sync, a Blocker in Editor, a Major in Sync and a Major in Editor.
FORTY = tracked(
    DAYS,
    np.where(DAYS <= 4, np.inf, DAYS),
    ids=[f"APP-{day:.0f}" for day in DAYS],
    Priority=["Blocker", "Blocker", "Major", "Major"] * 10,
    Component=["Sync", "Editor"] * 20,
)


def at_most(most, measure="open", **only):
    return {"most": most, "measure": measure, "only": only}


def test_every_label_of_a_criterion_counts():
    rows = [at_most(0, Priority="Blocker", Component="Sync"), at_most(0, Component="Sync", Priority="Blocker")]
    assert [(each.value, each.ids) for each in srgm.assess(FORTY, rows).criteria] == [(1, ("APP-1",))] * 2


def test_one_that_is_not_met_outranks_one_that_cannot_be_told():
    unknown, unmet, met = at_most(0, Priority="Blokcer"), at_most(3), at_most(4)
    lists = ([unknown, unmet], [unmet, unknown], [met, unknown], [met, met])
    found = [srgm.assess(FORTY, rows) for rows in lists]
    assert [each.outcome for each in found] == ["not-yet", "not-yet", "cannot-tell", "met"]
    assert [each.reason for each in found] == ["count", "count", "unknown-value", "count"]


def test_a_rare_part_is_judged_by_its_bound_and_not_by_its_median():
    days = np.arange(1.0, 401)
    data = tracked(days, Priority=["Blocker"] + ["Major"] * 399)
    median, bound = 7 * stats.chi2(4).ppf([0.5, 0.9]) / (2 * 400)
    between, above = (
        srgm.assess(data, [at_most(most, "new-per-week", Priority="Blocker")]).criteria[0]
        for most in ((median + bound) / 2, 1.001 * bound)
    )
    assert (between.outcome, above.outcome) == ("not-yet", "met")
    assert between.value == pytest.approx(median)


def test_outcomes_are_their_texts():
    outcome = srgm.assess(FORTY, [at_most(0)]).outcome
    assert (outcome, f"{outcome}", repr(outcome), json.dumps(outcome)) == ("not-yet",) * 2 + ("'not-yet'", '"not-yet"')
    assert {"not-yet": 3}[outcome] == 3


@pytest.mark.parametrize(
    ("systems", "outcome", "status"), [(None, "cannot-tell", 4), ("fleet", "cannot-tell", 4), ("prototypes", "met", 0)]
)
def test_the_library_and_the_command_agree_on_several_systems(systems, outcome, status):
    path, flags = SAMPLES / "fleet.csv", ["--systems", systems] if systems else []
    data = srgm.read(path)
    assert main(["analyze", str(path), "--intensity", "1", "--brief", *flags]) == status
    assert srgm.decide(data, intensity=1, systems=systems).outcome == outcome
    assert srgm.assess(data, intensity=1, systems=systems).outcome == outcome
    assert srgm.assess(data, [at_most(1, "new-per-unit")], systems=systems).outcome == outcome


def test_a_criteria_file_gives_the_commands_verdict_and_chance(capsys):
    export, criteria = SAMPLES / "tracker-release.csv", SAMPLES / "tracker-release.toml"
    main(["analyze", str(export), "--criteria", str(criteria), "--json"])
    printed, verdict = json.loads(capsys.readouterr().out), srgm.assess(srgm.read(export), criteria)
    assert (verdict.outcome, verdict.chance) == (printed["outcome"], printed["views"]["criteria"]["facts"]["chance"])
    assert math.isnan(srgm.assess(srgm.read(export), criteria, ship_date=date(2020, 1, 1)).chance)


def test_a_goal_is_the_last_line():
    verdict = srgm.assess(FORTY, [at_most(4)], mttf=np.float32(100))
    assert (verdict.outcome, [each.outcome for each in verdict.criteria]) == ("not-yet", ["met", "not-yet"])
    assert verdict.criteria[1].value == srgm.standing(FORTY).intensity


def test_what_is_met_needs_no_more_time():
    assert srgm.assess(FORTY, [at_most(4), at_most(9, "new-per-day")], mttf=0.1).until_met == 0


def test_nothing_is_met_on_an_open_question():
    verdict = srgm.assess(replace(FORTY, doubts=("Day or month first?",)), [at_most(4)], mttf=0.1)
    assert {(each.outcome, each.reason) for each in verdict.criteria} == {("cannot-tell", "open-question")}


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({}, ValueError, "Give criteria, or a goal"),
        ({"reliability": 0.9}, ValueError, "needs a mission"),
        ({"mttf": 1, "intensity": 1}, ValueError, "one goal"),
        ({"mtbf": 1}, TypeError, "mtbf"),
        ({"mttf": 1, "confidence": 90}, ValueError, "Confidence must be"),
        ({"criteria": [{"most": 0}]}, ValueError, "no “measure”"),
        ({"criteria": [{"most": 0, "measure": "open", "among": {}}]}, ValueError, "no field “among”"),
        ({"criteria": "missing.toml"}, ValueError, "can't be opened"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, error, message):
    with pytest.raises(error, match=message):
        srgm.assess(FORTY, **arguments)


def test_two_systems_are_several_and_one_is_not():
    def reason(names, **said):
        data = pooled(names, [0] * len(names), [50] * len(names), np.arange(40) % len(names), DAYS)
        return srgm.assess(data, intensity=9, **said).reason

    assert (reason("A"), reason("AB"), reason("AB", systems="fleet")) == ("forecast", "systems-unknown", "fleet")


def test_a_criteria_files_filter_applies_but_not_to_a_criterions_own_label(tmp_path):
    row = '[[criteria]]\nmost = 0\nmeasure = "open"\n'
    (path := tmp_path / "release.toml").write_text(
        f'only = {{ Component = "Sync", Priority = "Major" }}\n{row}{row}only = {{ priority = "Blocker" }}'
    )
    assert [each.ids for each in srgm.assess(FORTY, path).criteria] == [("APP-3",), ("APP-1",)]


def test_counted_fixes_can_judge_all_reports_but_no_part():
    data = replace(srgm.FailureData.from_counts([1, 2], [3, 2]), fixes=Fixes(np.array([1, 1])))
    whole, part = srgm.assess(data, [at_most(3), at_most(3, Priority="Major")]).criteria
    assert (whole.outcome, whole.value, part.reason) == ("met", 3, "no-closings")


def test_a_goal_that_was_begun_and_not_finished_never_passes():
    begun, nothing = (assessment_of(Analysis(FORTY, settings)) for settings in ({"goal": "mttf"}, {}))
    assert [(each.outcome, each.reason) for each in (begun, nothing)] == [
        ("cannot-tell", "incomplete-goal"),
        (None, None),
    ]


def test_criteria_that_are_met_do_not_pass_a_goal_that_lacks_its_mission():
    def judged(most, **goal):
        found = assessment_of(Analysis(FORTY, {"criteria": [at_most(most)], **goal}))
        return found.outcome, found.reason

    assert judged(4, goal="reliability", reliability=0.999) == ("cannot-tell", "incomplete-goal")
    assert judged(3, goal="reliability", reliability=0.999) == ("not-yet", "count")
    assert judged(4, goal="mttf", reliability=0.999) == ("met", "count")  # The MTTF is left empty: no goal.


def test_a_slip_in_the_filter_hides_no_open_report():
    def reason(values, **more):
        settings = {"criteria": [at_most(2)], "only": {"Component": values}, **more}
        return assessment_of(Analysis(FORTY, settings)).lines[0].reason

    assert (reason(["sync"]), reason(["Sync", "Edtor"])) == ("count", "unknown-value")
    assert reason(["Sync", "Billing"], **{"none-yet": {"Component": ["Billing"]}}) == "count"


@pytest.mark.parametrize(("most", "outcome"), [(1, "not-yet"), (2, "cannot-tell"), (3, "cannot-tell"), (4, "met")])
def test_reports_of_unknown_status_can_only_withhold_met(most, outcome):
    data = replace(FORTY, reports=replace(FORTY.reports, unsure=DAYS <= 2))
    assert srgm.assess(data, [at_most(most)]).outcome == outcome


def test_only_open_reports_that_could_belong_under_a_criterion_are_said_to_lack_its_label():
    data = tracked(
        [1, 2, 3, 4], [1, np.inf, np.inf, np.inf], Priority=[(), (), (), "Blocker"], Component=["A", "A", "B", "A"]
    )
    (found,) = assessment_of(Analysis(data, {"criteria": [at_most(0, Priority=["Blocker"], Component=["A"])]})).findings
    assert found.unlabelled == {"Priority": 1}


def test_a_forecast_takes_five_failures_in_five_intervals():
    def reason(counts, **goal):
        return srgm.assess(srgm.FailureData.from_counts(range(1, len(counts) + 1), counts), **goal).reason

    assert [reason(counts, intensity=99) for counts in ([1] * 4, [1] * 5, [9] * 4, [9] * 5)] == [
        *("exact-bound", "forecast", "too-few-intervals", "forecast")
    ]
    assert [reason(counts, remaining=1) for counts in ([1] * 4, [2] * 4)] == ["too-few-failures", "too-few-intervals"]
