import csv
from types import SimpleNamespace

import pytest

from srgm_core.trackers import client
from srgm_dash.cli import main

TOKENS = ("GITHUB_TOKEN", "GH_TOKEN", "GITLAB_TOKEN", "JIRA_TOKEN", "JIRA_API_TOKEN", "JIRA_EMAIL")
TOKENS += ("AZURE_DEVOPS_TOKEN", "AZURE_DEVOPS_EXT_PAT")


@pytest.fixture
def fetch(tmp_path, monkeypatch, capsys):
    """Runs the command against the address given, with no real token, no proxy and no real wait."""
    for name in TOKENS:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("no_proxy", "*")
    waits, path = [], tmp_path / "issues.csv"
    monkeypatch.setattr(client, "sleep", waits.append)

    def run(tracker, project, address, *flags):
        status = main(["fetch", tracker, project, "--url", address, "--output", str(path), *flags])
        rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())) if status == 0 else None
        return SimpleNamespace(status=status, said="".join(capsys.readouterr()), rows=rows, waits=waits, path=path)

    return run
