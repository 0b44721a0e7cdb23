"""Files in each released format. They are never written again."""

import json
from pathlib import Path

import srgm_core as srgm
from srgm_core.analysis.saving import open_file
from srgm_core.views.verdict import verdict

FIXTURES = Path(__file__).parent / "fixtures"


def opened(name):
    return open_file((FIXTURES / f"{name}.json").read_bytes()).analysis


def test_a_guess_in_version_1_is_an_unanswered_question():
    record = json.loads((FIXTURES / "version-1.json").read_bytes())
    record["settings"] = {"goal": "mttf", "mttf": 1}
    assert verdict(open_file(json.dumps(record).encode()).analysis).outcome == "met"
    record["data"]["notes"].append("This reading rests on a guess that has not been confirmed.")
    assert verdict(open_file(json.dumps(record).encode()).analysis).outcome == "cannot-tell"


def test_version_2_holds_reports_and_criteria():
    analysis = opened("version-2-reports")
    parts = {name: part.n_failures for name, part in analysis.data.split("Priority").items()}
    assert parts == {"Major": 11, "Minor": 9, "Critical": 6, "Trivial": 3, "Blocker": 1}
    assert srgm.backlog(analysis.data, 1).now == 28
    assert (verdict(analysis).view.name, verdict(analysis).outcome) == ("decision", "not-yet")


def test_version_2_holds_effort_and_fixes():
    data = opened("version-2-effort").data
    assert data.effort["Test hours"].tolist() == [40, 38, 41, 30, 35, 36]
    assert srgm.backlog(data, 1).now == 32 - 29


def test_version_2_holds_systems():
    assert srgm.fleet(opened("version-2-systems").data).mean(50) == 2
