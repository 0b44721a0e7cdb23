import re
import shlex
import subprocess
import sys

import pytest

from srgm_core.command.short_help import SHORT_HELP
from srgm_core.views.registry import SETTINGS
from srgm_dash import cli


def help_all(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main([command, "--help-all"])
    return capsys.readouterr().out


def flags(text):
    return set(re.findall(r"(?m)^  (--[a-z-]+)", text))


@pytest.mark.parametrize("command", SHORT_HELP)
def test_the_first_page_is_short_and_true(command, capsys):
    assert cli.main([command, "log.csv", "-h"]) == 0
    page = capsys.readouterr().out
    assert len(page.splitlines()) <= 70
    assert max(map(len, page.splitlines())) <= 80
    assert {"--help-all", "--confidence", "--look-ahead"} <= flags(page) <= flags(help_all(command, capsys))
    assert not flags(page) & {f"--{name}" for name, setting in SETTINGS.items() if setting.superseded}
    examples = re.findall(r"(?m)^  srgm (.*)", page.replace("\\\n", ""))
    assert len(examples) == (3 if command == "analyze" else 1)
    assert all(cli._parser(words).parse_args(words).file for words in map(shlex.split, examples))


def test_the_rest_has_every_setting_under_its_task(capsys):
    text = help_all("analyze", capsys)
    tasks = {part.partition(":")[0]: flags(part) for part in text.split("\n\n")}
    assert {f"--{name}" for name in SETTINGS} <= flags(text)
    assert "--confidence" in tasks["Say what must hold"]
    assert [each for task, each in tasks.items() if task.startswith("Older")] == [{"--ahead", "--horizon"}]


@pytest.mark.parametrize("rate", ["failure-rate", "intensity", "fix-pace", "planned-effort", "arrival-rate"])
def test_a_rate_says_its_unit(rate, capsys):
    said = " ".join(re.search(rf"\n  --{rate} N(.*?)\n  -", help_all("analyze", capsys), re.S)[1].split())
    assert re.search("per (unit of time|time unit)", said)


def test_the_version_and_the_help_import_nothing_heavy():
    script = """
import contextlib, sys
from srgm_dash.cli import main
for words in (["--version"], ["--help"], ["analyze", "--help"], ["publish", "--help"]):
    with contextlib.suppress(SystemExit):
        main(words)
sys.exit(" ".join({"numpy", "requests", "flask"} & set(sys.modules)) or 0)"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
