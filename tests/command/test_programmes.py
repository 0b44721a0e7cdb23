"""Effort, events and systems go from flags through a saved analysis to the report."""

import json
from pathlib import Path

import pytest

from srgm_dash.cli import main

SAMPLES = Path(__file__).parents[2] / "sample_data"
MONTHS = "Month, Hours\n" + "\n".join(f"2026-0{month}-01, {200 - 20 * month}" for month in range(1, 6))


@pytest.mark.parametrize(
    ("sample", "flags", "view", "said"),
    [
        ("effort", ["--effort-budget", "60"], "activities", "went with more faults found"),
        ("phases", ["--effort", MONTHS, "--days-off", "2026-04-03"], "trend", "By effort"),
        ("phases", ["--events", '[{"at": "2026-03-16", "name": "Build 2"}]'], "phases", "After “Build 2”"),
        ("fleet", ["--systems", "fleet"], "fleet", "System “Unit 7” stands out"),
    ],
)
def test_a_saved_analysis_gives_the_same_answer(sample, flags, view, said, tmp_path, capsys):
    saved, answers = tmp_path / "saved.json", []
    for arguments in ([str(SAMPLES / f"{sample}.csv"), *flags, "--save", str(saved)], [str(saved)]):
        assert main(["analyze", *arguments, "--json"]) == 0
        answers.append(json.loads(capsys.readouterr().out)["views"][view])
    assert said in answers[0]["answer"]
    assert answers[1] == answers[0]
