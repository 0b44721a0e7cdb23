"""What goes differently on Windows, brought about on any system."""

import io
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from srgm_core.command.console import legible_output
from srgm_dash import cli, server
from srgm_dash.server.users import Passwords, read_users


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [
        ("cp1252", "3.4×10^-15 to 10^15, beta <= 2 “é” \\u7248"),
        ("ascii", '3.4x10^-15 to 10^15, beta <= 2 "e" \\u7248'),
        ("utf-8", "3.4×10⁻¹⁵ to 10¹⁵, β ≤ 2 “é” 版"),
    ],
)
def test_what_a_console_cannot_show_is_spelled_out(monkeypatch, encoding, shown):
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), encoding))
    with legible_output():
        print("3.4×10⁻¹⁵ to 10¹⁵, β ≤ 2 “é” 版", end="", flush=True)
    assert console.buffer.getvalue().decode(encoding) == shown


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-8"])
def test_a_users_file_as_powershell_writes_it(tmp_path, encoding):
    (tmp_path / "users").write_bytes(f"\ufeff{server.user_line('prüfer', 'a long password')}\r\n".encode(encoding))
    assert Passwords(read_users(tmp_path / "users")).accept("prüfer", "a long password")


def test_an_interrupted_command_does_not_say_that_the_goal_is_met(monkeypatch):
    monkeypatch.setattr("srgm_core.command.analyze.analyze", lambda _: signal.raise_signal(signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert cli.main(["analyze", "failures.csv"]) == 130
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.mark.skipif(sys.platform == "win32", reason="It stands in for Windows with a signal")
def test_the_launcher_passes_on_the_status_after_ctrl_c():
    child = "import os, signal, sys; os.kill(os.getppid(), signal.SIGINT); sys.exit(130)"
    launcher = (
        "import environment, sys, types; environment.PYTHON = sys.executable;"
        f"environment.os = types.SimpleNamespace(name='nt'); environment.run('-c', {child!r})"
    )
    assert subprocess.call([sys.executable, "-c", launcher], cwd=Path(__file__).parents[2] / "scripts") == 130
