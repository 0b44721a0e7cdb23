import json
import sys
import threading
import time
from argparse import ArgumentParser
from queue import Queue
from urllib.request import Request, urlopen

import pytest
from servers import replica

from srgm_dash import server
from srgm_dash.app import create_app
from srgm_dash.cli import main
from srgm_dash.server import serving
from srgm_dash.server.request_queue import RequestQueue

ROUTES = [
    "/",
    "/models",
    "/_dash-layout",
    "/_dash-dependencies",
    "/assets/frame.css",
    "/_dash-update-component",
    "/_draw",
]


def config(*flags):
    parser = ArgumentParser()
    server.add_arguments(parser)
    return server.Config.from_arguments(parser.parse_args(flags))


def callback(client, store, data):
    """The request that the browser sends when a store changes."""
    dependencies = client.get("/_dash-dependencies").json
    (called,) = (each for each in dependencies if each["inputs"] == [{"id": store, "property": "data"}])
    inputs = [{"id": store, "property": "data", "value": data}]
    return {"output": called["output"], "outputs": [], "inputs": inputs, "changedPropIds": [f"{store}.data"]}


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


def test_a_flag_wins_over_the_environment(monkeypatch):
    monkeypatch.setenv("SRGM_PORT", "9000")
    monkeypatch.setenv("SRGM_THREADS", "3")
    chosen = config("--port", "9001", "--prefix", "a/b")
    assert (chosen.port, chosen.threads, chosen.prefix) == (9001, 3, "/a/b/")


def test_an_impossible_setting_is_an_error(capsys):
    assert main(["--port", "eighty"]) == 2
    assert "--port is “eighty”" in capsys.readouterr().err


def test_sign_in_covers_every_route_but_the_health_check(tmp_path):
    (tmp_path / "users").write_text(line := server.user_line("tester", "a long password"))
    guarded = create_app(config("--users", str(tmp_path / "users"))).server.test_client()
    assert "a long password" not in line
    assert guarded.get("/healthz").status_code == 200
    assert {send(route).status_code for route in ROUTES for send in (guarded.get, guarded.post)} == {401}
    assert guarded.get("/", auth=("tester", "a wrong password")).status_code == 401
    assert guarded.get("/", auth=("tester", "a long password")).status_code == 200


def test_the_headers(client):
    headers = client.get("/").headers
    scripts = headers["Content-Security-Policy"].split("script-src")[1]
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in scripts
    assert headers["X-Content-Type-Options"] == "nosniff"


def test_a_local_server_refuses_other_host_names(client):
    assert client.get("/", headers={"Host": "rebound.example"}).status_code == 400


def test_listening_beyond_loopback_without_sign_in_warns(monkeypatch, capsys):
    def refuse(_):
        raise ValueError("not listening")

    monkeypatch.setattr(serving, "_listen", refuse)
    monkeypatch.setattr(serving, "start_logging", lambda: None)
    with pytest.raises(ValueError, match="not listening"):
        server.serve(None, config("--host", "0.0.0.0"))
    assert "without sign-in" in capsys.readouterr().err


@pytest.mark.parametrize("dataset", [None, 7, {"name": "x", "data": "AAAA"}])
def test_what_the_browser_sends_is_checked(client, dataset):
    request = callback(client, "request", {"what": "report", "dataset": dataset})
    assert "is damaged" in client.post("/_dash-update-component", json=request).text


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without a signal")
def test_a_failure_logs_no_user_data_and_the_server_stops_cleanly(client):
    body = json.dumps(callback(client, "sample-request", {"name": ["confidential"]})).encode()
    with replica() as (process, address):
        with urlopen(
            Request(f"{address}/_dash-update-component", body, {"Content-Type": "application/json"})
        ) as answer:
            assert b"Something went wrong" in answer.read()
        process.terminate()
        log = process.communicate()[1]
    assert (process.returncode, "DataError" in log, "confidential" in log) == (0, True, False)


def test_requests_take_turns_but_a_slow_one_loses_its_place():
    def takes_a_turn(turns):
        def enter():
            with turns.take():
                entered.set()

        entered = threading.Event()
        threading.Thread(target=enter, daemon=True).start()
        return entered

    patient, impatient = RequestQueue(longest_seconds=600), RequestQueue(longest_seconds=0.01)
    with patient.take(), impatient.take():
        waiting = takes_a_turn(patient)
        assert takes_a_turn(impatient).wait(30)
        assert not waiting.is_set()
    assert waiting.wait(30)


def test_a_large_request_waits_for_another_but_a_small_one_does_not():
    app, entered, may_end = create_app().server, Queue(), threading.Event()

    @app.post("/slow/<name>")
    def slow(name):
        entered.put(name)
        may_end.wait(30)
        return ""

    def send(name, megabytes):
        body = {"data": b" " * megabytes * 1024**2}
        threading.Thread(target=app.test_client().post, args=[f"/slow/{name}"], kwargs=body, daemon=True).start()

    send("first", 5)
    assert entered.get(timeout=30) == "first"
    send("second", 5)
    send("small", 1)
    assert (entered.get(timeout=30), entered.empty()) == ("small", True)
    may_end.set()
    assert entered.get(timeout=30) == "second"


def test_turns_come_in_the_order_of_arrival():
    turns, served, threads = RequestQueue(longest_seconds=600), [], []

    def enter(name):
        with turns.take():
            served.append(name)

    with turns.take():
        for number in range(5):
            threads.append(threading.Thread(target=enter, args=[number], daemon=True))
            threads[-1].start()
            while len(turns._waiting) <= number:
                time.sleep(0.001)
    enter("latecomer")
    assert served == [0, 1, 2, 3, 4, "latecomer"]
