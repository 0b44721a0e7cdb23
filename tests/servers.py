"""Servers on loopback: in this process, in one of their own, or behind nginx."""

import logging
import os
import re
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from werkzeug.serving import make_server

ROOT = Path(__file__).parents[1]
SITE = ROOT / "deploy" / "nginx" / "site.conf"
AS_IN_THE_IMAGE = dict(re.findall(r"((?:MALLOC|OPENBLAS)_\w+)=(\d+)", (ROOT / "Dockerfile").read_text()))


def required(program, *folders):
    """Its path. Without it the test is skipped, but fails in CI."""
    if found := shutil.which(program, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)])):
        return found
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"This test needs {program}")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "Waited in vain"
        time.sleep(0.02)


def _is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serving(application):
    """The address of a WSGI application, served on loopback by this process.

    Dash's runners take only a Dash app, and stop one by ending every thread that has started since.
    """
    server = make_server("127.0.0.1", 0, application, threaded=True)
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def replica(*flags, **environment):
    """The process, and the address that it prints."""
    command = [sys.executable, "-m", "srgm_dash.cli", "serve", "--port", "0", "--no-browser", *flags]
    with running(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=os.environ | environment) as process:
        yield process, re.search(r"http://\S+", process.stdout.readline())[0].rstrip("/")


@contextmanager
def nginx(folder, addresses, site=None):
    """With the site that is shipped, unless given another, but the given replicas and a free port."""
    program, port = required("nginx", "/usr/sbin"), free_port()
    site = (
        (site or SITE.read_text())
        .replace("listen 8080", f"listen 127.0.0.1:{port}")
        .replace("/dev/stdout", f"{folder}/access.log")
    )
    servers = "".join(f"server {address.removeprefix('http://')};" for address in addresses)
    paths = "".join(
        f"{name}_temp_path {folder}/{name};" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    http = f"{paths} upstream replicas {{ {servers} }} {site}"
    settings = f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ {http} }}"
    (folder / "nginx.conf").write_text(settings)
    with running([program, "-e", folder / "error.log", "-c", folder / "nginx.conf"]):
        eventually(lambda: _is_open(port))
        yield f"http://127.0.0.1:{port}"
