import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import openpyxl
import pypdf
import pytest

from srgm_dash.cli import main

ROOT = Path(__file__).parents[2]
SYS1 = ROOT / "sample_data" / "sys1.csv"
RELEASE = SYS1.with_name("tracker-release.csv")


def analyze(*arguments):
    return main(["analyze", *map(str, arguments)])


def as_json(capsys, *arguments):
    capsys.readouterr()
    analyze(*arguments, "--json")
    return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)


def test_tables_and_json_give_the_books_figures(capsys):
    assert analyze(SYS1) == 0
    assert "1,937.03" in capsys.readouterr().out
    answers = {row["model"]: row for row in as_json(capsys, SYS1)["views"]["queries"]["tables"]["answers"]}
    assert answers["Goel-Okumoto"]["time_to_reliability"] == pytest.approx(62829.77, rel=1e-5)
    assert answers["Goel-Okumoto"]["remaining_low"] < 6.88 < answers["Goel-Okumoto"]["remaining_high"]
    assert answers["Geometric"]["remaining"] == "Infinity"


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ([SYS1, "--mttf", 500], 0),
        ([SYS1, "--reliability", 0.9, "--mission", 4116, "--brief"], 3),
        ([SYS1.with_name("sys1-daily.csv"), "--remaining", 1, "--brief"], 3),
        ([SYS1.with_name("s-band.csv"), "--last", 3, "--mttf", 1, "--brief"], 4),
        ([SYS1, "--mission", 4116, "--brief"], 0),
        ([RELEASE, "--criteria", RELEASE.with_suffix(".toml"), "--brief"], 3),
        ([RELEASE, "--criteria", '[{"most": 1000, "measure": "open"}]', "--brief"], 0),
        ([RELEASE, "--criteria", "[", "--brief"], 2),
        ([RELEASE, "--criteria", RELEASE, "--brief"], 2),
        ([SYS1, "--reliability", 90], 2),
        ([SYS1, "--mttf", 5, "--remaining", 1], 2),
        ([SYS1, "--report", "report.doc"], 2),
        ([SYS1, "--save", SYS1], 2),
        ([SYS1, "--short-report", "report.xlsx"], 2),
        ([SYS1, "--short-report", "no-verdict.pdf", "--brief"], 2),
        ([SYS1, "--short-report", "report.pdf", "--report", "report.pdf"], 2),
        ([ROOT / "missing.csv"], 2),
    ],
)
def test_the_exit_status_tells_the_outcomes_and_an_error_apart(arguments, status, capsys):
    assert analyze(*arguments) == status
    assert capsys.readouterr().err.startswith("srgm: ") == (status == 2)


def test_an_incomplete_goal_passes_no_gate(capsys):
    assert analyze(SYS1, "--reliability", 0.001, "--brief") == 4
    printed = capsys.readouterr()
    assert "Give --mission" in printed.err
    assert "testing has shown" in printed.out
    assert analyze(SYS1, "--reliability", 0.001, "--mission", 4116, "--brief") == 0


def test_without_a_goal_the_json_keeps_its_keys_and_marks_what_it_assumed(capsys):
    found = as_json(capsys, SYS1.with_name("tracker-export.csv"))
    decision = found["views"]["decision"]
    assert (found["outcome"], decision["facts"]["outcome"]) == (None, "not-yet")
    assert decision["assumed"]["mission"] == 1
    assert "Not yet" not in decision["answer"]


def test_only_a_foreseeable_wait_gets_a_date(capsys):
    near, far = (
        as_json(capsys, SYS1.with_name("tracker-export.csv"), "--failure-rate", rate)["views"]["decision"]
        for rate in (3.5, 0.01)
    )
    assert ", until " in near["answer"]
    assert "not within 15 weeks" in far["answer"]
    assert far["facts"]["further"] == "Infinity"


def test_a_suggestion_can_be_pasted_as_flags(capsys):
    analyze(SYS1, "--brief")
    flags = shlex.split(re.search(r"Next: .*?(--.*)", capsys.readouterr().out, re.S)[1].split("Next:")[0])
    assert as_json(capsys, SYS1, *flags)["outcome"] in ("met", "not-yet")


def test_the_criteria_give_one_verdict_in_every_form(tmp_path, capsys):
    criteria, markdown = tmp_path / "release.toml", tmp_path / "report.md"
    criteria.write_text(RELEASE.with_suffix(".toml").read_text(encoding="utf-8"), encoding="utf-16")
    found = as_json(capsys, RELEASE, "--criteria", criteria, "--report", markdown)
    answer = found["views"]["decision"]["answer"]
    ids = [row["id"] for row in found["views"]["decision"]["tables"]["blocking"]]
    assert (found["outcome"], found["views"]["criteria"]["answer"], len(ids)) == ("not-yet", answer, 10)
    assert answer in markdown.read_text(encoding="utf-8")

    named = ["--link-pattern", "https://tracker.example.org/{id}", "--title", "Release #2.4"]
    files = ["--short-report", tmp_path / "short.pdf", "--report", tmp_path / "full.pdf"]
    analyze(RELEASE, "--criteria", criteria, "--brief", *named, *files)
    brief = capsys.readouterr().out
    short, full = (pypdf.PdfReader(tmp_path / name).pages for name in ("short.pdf", "full.pdf"))
    assert len(brief.splitlines()) <= 25
    assert len(short) <= 2 < len(full)
    short, full = ([" ".join(page.extract_text().split()) for page in pages[:2]] for pages in (short, full))
    for text in (short[0], full[0], " ".join(brief.split())):
        assert [each for each in ("Release #2.4", answer, *ids) if each not in text] == []
    assert "What this assumes" in " ".join(full)
    assert all(each in " ".join(short) for each in ("How the file was read", RELEASE.name, "What this assumes"))
    assert not re.search(r"(?i)click|More settings", " ".join(short))


def test_an_export_in_several_files_is_joined(tmp_path, capsys):
    heading, *rows = RELEASE.read_text(encoding="utf-8").splitlines(keepends=True)
    for name, part in (("a.csv", rows[:300]), ("b.csv", rows[250:])):
        (tmp_path / name).write_text("".join([heading, *part]), encoding="utf-8")
    analyze(tmp_path / "a.csv", tmp_path / "b.csv", "--brief")
    assert capsys.readouterr().out.startswith(f"a.csv and 1 more · {len(rows)} reports")


def test_a_question_gives_the_flags_for_each_answer(tmp_path, capsys):
    (tmp_path / "log.csv").write_text("3\n8\n20\n21\n50\n90\n")
    assert analyze(tmp_path / "log.csv") == 2
    assert "--kind gaps" in capsys.readouterr().err


def test_a_closed_pipe_ends_the_command_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "srgm_dash.cli", "analyze", "--help"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (2, b"")


def test_a_further_view_is_included_once_its_setting_is_given(capsys):
    assert "few-failures" in as_json(capsys, SYS1.with_name("electronics-9.csv"), "--expected-faults", 15)["views"]


def test_the_report_opens_with_the_decision(tmp_path):
    analyze(SYS1, "--mttf", 500, "--report", tmp_path / "report.pdf")
    pages = [page.extract_text() for page in pypdf.PdfReader(tmp_path / "report.pdf").pages]
    assert "The goal is met" in pages[0]
    assert all(f"Page {number} of {len(pages)}" in text for number, text in enumerate(pages, 1))
    analyze(SYS1, "--report", tmp_path / "report.xlsx")
    assert any("Model results" in name for name in openpyxl.load_workbook(tmp_path / "report.xlsx").sheetnames)


def test_a_saved_analysis_gives_the_same_results(tmp_path, capsys):
    first = as_json(capsys, SYS1, "--first", 20, "--models", "weibull", "--mttf", 4000, "--save", tmp_path / "a.json")
    assert as_json(capsys, tmp_path / "a.json") == first


def test_a_version_1_file_still_opens(capsys):
    opened = as_json(capsys, ROOT / "tests" / "analysis" / "saving" / "fixtures" / "version-1.json")
    assert (opened["data"]["failures"], opened["data"]["end"], opened["data"]["unit"]) == (31, 600, "days")
    assert opened["settings"]["mttf"] == 100
    assert opened["views"]["queries"]["tables"]["answers"][0]["remaining"] == pytest.approx(0.7845, rel=1e-3)


def test_a_brief_imports_neither_dash_nor_any_other_view():
    script = """
import sys
from srgm_dash.cli import main
assert main(["analyze", sys.argv[1], "--mttf=0.001", "--brief"]) == 0
assert not {"srgm_core.views.registry", "srgm_core.views.plans", "pandas", "dash"} & set(sys.modules)"""
    command = [sys.executable, "-c", script, SYS1.with_name("electronics-9.csv")]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_brief_is_the_same_with_every_flag_on_offer(tmp_path, capsys):
    criteria = tmp_path / "release.toml"
    others = 'confidence = 0.8\nfix-pace = 9\nonly = { Component = "Sync" }\nnone-yet = { Priority = "P9" }\n'
    others += 'closed-if = { Status = "Closed" }\n'
    criteria.write_text(others + RELEASE.with_suffix(".toml").read_text(encoding="utf-8"), encoding="utf-8")
    results = []
    for more in ([], ["--details"]):
        analyze(RELEASE, "--criteria", criteria, "--brief", "--save", tmp_path / "a.json", *more)
        results.append((capsys.readouterr(), json.loads((tmp_path / "a.json").read_bytes())["settings"]))
    assert results[0] == results[1]
    assert len(results[0][1]) == 7


@pytest.mark.parametrize(
    ("flags", "said"),
    [(["--confidence", 90], "Write 90% as 0.9."), (["--save", "missing/a.json"], "a.json can't be written: ")],
)
def test_a_slip_is_explained(flags, said, capsys):
    assert analyze(SYS1, "--brief", *flags) == 2
    assert said in capsys.readouterr().err


def test_a_title_is_saved_with_the_analysis(tmp_path, capsys):
    analyze(SYS1, "--brief", "--title", " Flight\n software ", "--save", tmp_path / "a.json")
    analyze(tmp_path / "a.json", "--brief")
    assert capsys.readouterr().out.count("Flight software · 136 failures") == 2
    with pytest.raises(SystemExit, match="2"):
        analyze(SYS1, "--title", " ")


@pytest.mark.parametrize(
    ("flag", "goal"),
    [("--failure-rate", "at most 0.5 reports a week"), ("--intensity", "at most 0.5 failures per day")],
)
def test_the_brief_repeats_an_unmet_goal_in_words(flag, goal, capsys):
    assert analyze(RELEASE, flag, 0.5, "--brief") == 3
    assert f"goal: {goal}" in " ".join(capsys.readouterr().out.split())
