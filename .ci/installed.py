"""Uses an installed copy as a user would: the library, the command, a report and the server."""

import json
import socket
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from urllib.request import urlopen

import srgm_core as srgm
import srgm_dash.app

CHECKOUT = Path(__file__).resolve().parents[1]
INSTALLED = Path(srgm_dash.app.__file__).parent
COMMAND = Path(sys.executable).with_name("srgm")
SYS1 = INSTALLED / "sample_data" / "sys1.csv"


def every_file_is_installed():
    assert CHECKOUT not in INSTALLED.parents
    assert not any(find_spec(name) for name in ("app", "cli", "pages", "server"))
    for folder in ("srgm_core", "pages", "server", "assets", "docs", "sample_data"):
        home = INSTALLED.parent if folder == "srgm_core" else INSTALLED
        names = subprocess.check_output(["git", "ls-files", folder], cwd=CHECKOUT, text=True).splitlines()
        assert not [name for name in names if not (home / name).exists()], f"files of {folder} are missing"


def the_command_analyses():
    assert round(srgm.fit(srgm.read(SYS1), "goel-okumoto").params["a"], 3) == 142.881
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.pdf")
        printed = subprocess.check_output([COMMAND, "analyze", SYS1, "--json", "--report", report])
        assert json.loads(printed)["data"]["failures"] == 136
        assert report.read_bytes().startswith(b"%PDF")


def the_server_answers():
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen([COMMAND, "serve", "--port", str(port), "--no-browser"]) as server:
        try:
            for _ in range(120):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.25)
            for path in ("healthz", "models", "_dash-layout", "assets/frame.css"):
                with urlopen(f"http://127.0.0.1:{port}/{path}") as response:
                    assert response.status == 200
        finally:
            server.terminate()


every_file_is_installed()
the_command_analyses()
the_server_answers()
print("The installed package works.")
