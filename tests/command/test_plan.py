import json
import math

import openpyxl
import pypdf
import pytest

from srgm_core.views.report import plan_report
from srgm_dash.cli import main

GROWTH = "growth --initial-mtbf 50 --first-phase 1000 --planned-growth-rate 0.23 --required-mtbf 110"


def plan(line, *more):
    return main(["plan", *line.split(), *map(str, more)])


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        ("demonstration --objective-mttf 180 --confidence 0.95", "duration", -180 * math.log(0.05)),
        ("demonstration --run-failure-chance 0.005", "duration", math.ceil(math.log(0.1) / math.log(0.995))),
        (GROWTH, "planned_time", 1000 * (110 * 0.77 / 50) ** (1 / 0.23)),
    ],
)
def test_a_plan_gives_the_closed_form(line, key, value, capsys):
    assert plan(line, "--json") == 0
    assert json.loads(capsys.readouterr().out)["plan"]["facts"][key] == pytest.approx(value)


@pytest.mark.parametrize("line", ["demonstration --objective-mttf 180 --design-mttf 300", GROWTH])
def test_a_plan_is_the_same_in_every_form(line, tmp_path, capsys):
    for name in ("plan.pdf", "plan.xlsx"):
        assert plan(line, "--unit", "days", "--title", "Pump #2", "--report", tmp_path / name) == 0
    title, _, answer, *_ = capsys.readouterr().out.splitlines()
    answer = answer.partition(". ")[0]
    (page,) = pypdf.PdfReader(tmp_path / "plan.pdf").pages
    text = " ".join(page.extract_text().split())
    assert (title, "days" in answer) == ("Pump #2", True)
    assert all(each in text for each in (title, answer, "What this assumes"))
    assert "How the file was read" not in text
    assert answer in str(list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("demonstration", "--objective-mttf"),
        ("growth --initial-mtbf 50", "--first-phase"),
        ("demonstration --objective-mttf 180 --design-mttf 100", "design"),
        ("demonstration --objective-mttf 180 --run-failure-chance 0.1", "no use for --objective-mttf"),
        ("demonstration --objective-mttf 180 --producer-risk 0.1", "no use for --producer-risk"),
        ("demonstration --objective-mttf -1", "above 0"),
        (f"{GROWTH} --report plan.doc", ".pdf or .xlsx"),
    ],
)
def test_no_plan_is_an_error_that_says_why(line, cause, capsys):
    assert plan(line) == 2
    printed = capsys.readouterr()
    assert (printed.out, cause in printed.err) == ("", True)


def test_the_report_states_only_the_settings_in_use():
    found = plan_report("demonstration", {"run-failure-chance": 0.005, "objective-mttf": 180, "mttf": 9})
    assert found.settings == (("Highest chance that a run fails", "0.5%"), ("Confidence", "90%"))
