"""Creates `.venv` in the checkout and installs the project into it, when that is needed."""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(extras: str = "") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this is the check that tells users so
        sys.exit(f"SRGM Dashboard needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = VENV / f"installed-{hashlib.sha256(wanted + bytes(ROOT) + extras.encode()).hexdigest()[:16]}"
    if stamp.exists():
        return
    print(f"Installing into {VENV}. This takes a minute or two, once.", flush=True)
    if not any(PYTHON.parent.glob("pip*")) and subprocess.call([sys.executable, "-m", "venv", VENV]):
        sys.exit("The environment could not be created. On Debian or Ubuntu, install python3-venv first.")
    install = ["-m", "pip", "install", "--quiet", "--constraint", "constraints.txt", "--editable", f".{extras}"]
    if subprocess.call([PYTHON, *install], cwd=ROOT):
        sys.exit("The installation failed; pip's message is above.")
    stamp.touch()


def run(*arguments: str) -> None:
    """Hand over to the environment's Python, so that Ctrl-C and signals reach it."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows sends Ctrl+C to the child too. Only its status may be ours, as 0 would say that the goal is met.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))
