import threading
from types import SimpleNamespace

import pytest
from team_examples import key, saved, tracker_export
from trackers.services import service
from werkzeug.serving import make_server

from srgm_core.analysis.saving import open_file
from srgm_core.trackers import client
from srgm_dash import server
from srgm_dash.app import create_app
from srgm_dash.cli import main

PASSWORD = "a long password"
CRITERIA = '[{"measure": "new-per-week", "most": 2}]'


@pytest.fixture(scope="module")
def users():
    hashed = server.user_line("nightly", PASSWORD).partition(":")[2]
    return {"nightly": hashed, "reader": hashed}


@pytest.fixture
def team(tmp_path, users, library_at, monkeypatch, capsys):
    """A server with sign-in under a prefix."""
    config = server.Config(library=str(tmp_path / "team.db"), users=users, prefix="/t/", read_only={"reader"})
    app = create_app(config).server
    for name, value in {"SRGM_USER": "nightly", "SRGM_PASSWORD": PASSWORD, "no_proxy": "*"}.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(client, "sleep", lambda _: None)

    def publish(content, *flags, to=None):
        (tmp_path / "bugs.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["publish", str(tmp_path / "bugs.csv"), "--to", to or address, "--name", "Release 2", *flags])
        return status, *capsys.readouterr()

    listener = make_server("127.0.0.1", 0, app)
    address = f"http://127.0.0.1:{listener.port}/t"
    threading.Thread(target=listener.serve_forever, args=[0.01], daemon=True).start()
    yield SimpleNamespace(publish=publish, library=library_at(config.library, "colleague"), address=address, app=app)
    listener.shutdown()


def latest(team):
    return open_file(team.library.file(team.library.named("Release 2").id)[1])


def test_a_newer_export_keeps_the_reading_and_the_criteria(team, tmp_path):
    first = team.publish(tracker_export(30), "--keep", "C=Minor", "--date-unit", "weeks", "--criteria", CRITERIA)
    before = latest(team).analysis
    second = team.publish(tracker_export(60, ("Summary", "Priority", "Created", "ID")), "--horizon", "2")
    entry, after = team.library.named("Release 2"), latest(team)
    assert first[:2] == second[:2] == (0, f"{team.address}/a/{entry.id}\n")
    assert (before.loaded.n_failures, after.analysis.loaded.n_failures, after.analysis.loaded.unit) == (20, 40, "weeks")
    assert after.analysis.settings == {**before.settings, "horizon": 2}
    assert (entry.latest, entry.version.author, entry.version.summary.view) == (2, "nightly", "criteria")
    assert b"Confidential" not in after.source.content


def test_a_saved_analysis_is_published_as_it_is(team):
    team.publish(tracker_export(30), "--mttf", "3")
    assert team.publish(saved(4, horizon=9).file())[0] == 0
    assert (latest(team).analysis.loaded.n_failures, latest(team).analysis.settings) == (4, {"horizon": 9})


def test_a_lost_answer_adds_no_second_version_and_a_colleague_is_noticed(team):
    id, inner, posts = team.library.create("Release 2", saved(), key()).entry.id, team.app.wsgi_app, []

    def troubled(environ, start_response):
        if environ["REQUEST_METHOD"] != "POST" or posts:
            return inner(environ, start_response)
        posts.append(team.library.add(id, saved(), key(), 1))
        list(inner(environ, lambda *_: None))
        start_response("502 Bad Gateway", [])
        return [b""]

    team.app.wsgi_app = troubled
    status, _, said = team.publish(saved(4).file())
    assert (status, team.library.named("Release 2").latest) == (0, 3)
    assert "colleague saved version 2 meanwhile" in said


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [("SRGM_PASSWORD", "a wrong password", "did not accept the credentials"), ("SRGM_USER", "reader", "not change it")],
)
def test_a_refusal_says_why(team, monkeypatch, name, value, reason):
    monkeypatch.setenv(name, value)
    status, printed, said = team.publish(saved().file())
    assert (status, printed, reason in said, "password" in said, team.library.entries()) == (2, "", True, False, [])


def test_a_server_without_a_library_says_so(team):
    with service(lambda _: (200, b"<!DOCTYPE html>", {})) as plain:
        assert "has no library" in team.publish(saved().file(), to=plain.address)[2]
