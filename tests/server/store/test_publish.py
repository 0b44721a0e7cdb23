from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from servers import serving
from team_examples import COLUMNS, key, saved, tracker_export, weekly_export
from trackers.services import service
from werkzeug.security import generate_password_hash

from srgm_core.analysis.saving import open_file
from srgm_core.trackers import client
from srgm_core.views.verdict import verdict
from srgm_dash import server
from srgm_dash.app import create_app
from srgm_dash.cli import main

PASSWORD = "a long password"
CRITERIA = '[{"measure": "new-per-week", "most": 2}]'


@pytest.fixture(scope="module")
def users():
    hashed = generate_password_hash(PASSWORD, "scrypt:1024:8:1")  # Cheap, as each test's server checks it anew.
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

    colleague = library_at(config.library, "colleague")
    with serving(app) as site:
        address = f"{site}/t"
        yield SimpleNamespace(publish=publish, library=colleague, address=address, app=app)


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
    assert (entry.latest, entry.version.author, entry.version.summary.view) == (2, "nightly", verdict(before).view.name)
    assert b"Confidential" not in after.source.content


def criteria_file(folder, only="", part='Priority = "Blocker"', most=0):
    text = (
        f'{f"only = {{ {only} }}" if only else ""}\n[[criteria]]\nmost = {most}\nmeasure = "open"\nonly = {{ {part} }}'
    )
    (folder / "release.toml").write_text(text)
    return "--criteria", str(folder / "release.toml")


def test_a_filter_that_was_deleted_from_the_criteria_file_is_gone(team, tmp_path):
    export = weekly_export(12, still_open=[6])
    team.publish(export, *criteria_file(tmp_path, 'Component = "UI"'))
    assert team.library.named("Release 2").version.summary.outcome == "met"
    said = team.publish(export, *criteria_file(tmp_path))[2]
    assert team.library.named("Release 2").version.summary.outcome == "not-yet"
    assert "does not give --only, " in said


def test_a_reading_that_is_not_kept_is_named(team, tmp_path):
    team.publish(weekly_export(12), "--keep", "E=UI")
    assert "would count" not in team.publish(weekly_export(12), "--keep", "E=UI", *criteria_file(tmp_path))[2]
    assert "would count 6 reports, not 12" in team.publish(weekly_export(12), *criteria_file(tmp_path))[2]


def test_an_update_reads_the_columns_that_first_appear_in_week_two(team, tmp_path):
    team.publish(weekly_export(9, columns=COLUMNS[:2]), *criteria_file(tmp_path))
    said = team.publish(weekly_export(12, still_open=[6]))[2]
    assert team.library.named("Release 2").version.summary.outcome == "not-yet"
    assert "columns “Resolved”, “Priority” and “Component”" in said


def test_it_names_the_blocking_reports_that_changed_and_follows_a_renaming(team, tmp_path):
    team.publish(weekly_export(9, still_open=[3]), *criteria_file(tmp_path))
    team.library.rename(team.library.named("Release 2").id, "Spring")
    said = team.publish(weekly_export(12, still_open=[6, 12]))[2]
    assert "version 2 of “Spring”" in said
    assert said.splitlines()[-3:] == ["New and blocking: APP-12.", "Reopened and blocking: APP-6.", "Closed: APP-3."]


@pytest.mark.parametrize("repeats_the_flags", [True, False])
def test_statuses_links_and_the_rule_for_closing_outlast_a_week_but_titles_stay_out(team, tmp_path, repeats_the_flags):
    def export(*statuses):
        rows = [
            f"APP-{n},Confidential words on {n},Blocker,{status},2025-01-{n:02} 09:00,https://tracker.example/APP-{n}"
            for n, status in enumerate(statuses, 1)
        ]
        return "\n".join(["Issue key,Summary,Priority,Status,Created,URL", *rows])

    flags = ("--closed-if", "Status=Closed", *criteria_file(tmp_path))
    team.publish(export("Closed", "Closed", "Open", "Resolved", "Open", "Closed"), *flags)
    second = export("Closed", "Resolved", "Resolved", "Closed", "Open", "Closed", "Closed")
    said = team.publish(second, *flags * repeats_the_flags)[2]
    assert said.splitlines()[-2:] == ["Reopened and blocking: APP-2.", "Closed: APP-4."]
    published = latest(team)
    assert published.analysis.loaded.reports.links[1] == "https://tracker.example/APP-2"
    assert b"Confidential" not in published.file() + published.source.content


def test_a_blocker_that_was_closed_after_the_last_report_came_is_closed(team, tmp_path):
    team.publish(weekly_export(9, still_open=[3]), *criteria_file(tmp_path))
    said = team.publish(weekly_export(9, still_open=[3]).replace(b",,", b",2025-01-16 12:00,"))[2]
    assert (team.library.named("Release 2").version.summary.outcome, said.splitlines()[-1]) == ("met", "Closed: APP-3.")


WEEK = st.fixed_dictionaries(
    {
        "reports": st.integers(8, 14),
        "still_open": st.sets(st.integers(1, 8), max_size=3),
        "columns": st.sampled_from([COLUMNS, COLUMNS[::-1], COLUMNS[:4], COLUMNS[:3], (*COLUMNS[:2], *COLUMNS[3:])]),
    }
)
FLAGS = st.sampled_from([(), (), ("--last", "6"), ("--skip-rows", "4"), ("--end-date", "2025-01-11"), ("--mttf", "9")])
ONLY = st.sampled_from(["", "", 'Component = "UI"', 'Component = "Core"'])


@settings(max_examples=10, phases=[Phase.generate], suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(WEEK, FLAGS, ONLY, st.integers(0, 1)), min_size=3, max_size=3))
def test_whatever_was_published_before_the_verdict_is_that_of_analyze(team, tmp_path, capsys, weeks):
    for week, flags, only, most in weeks:
        given = (*flags, *criteria_file(tmp_path, only, most=most))
        assert team.publish(weekly_export(**week), *given)[0] == 0
        status = main(["analyze", str(tmp_path / "bugs.csv"), "--brief", "--save", str(tmp_path / "a.json"), *given])
        said, printed = team.library.named("Release 2").version.summary, " ".join(capsys.readouterr().out.split())
        assert status == {"met": 0, "not-yet": 3, "cannot-tell": 4, None: 2}[said.outcome]
        if said.outcome:
            published, analysed = latest(team).analysis, open_file((tmp_path / "a.json").read_bytes()).analysis
            assert (published.loaded.digest, published.settings) == (analysed.loaded.digest, analysed.settings)
            assert said.answer in printed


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
