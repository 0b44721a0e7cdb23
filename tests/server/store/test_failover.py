"""Real servers on a real database, of which one or the other dies."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import psycopg
import pytest
import requests
from servers import eventually, replica, serving
from team_examples import body, key

from srgm_dash import server
from srgm_dash.app import create_app

ROUTE = "/api/analyses"


def post(address, route, sent):
    with requests.Session() as session:
        session.trust_env = False
        return session.post(address + ROUTE + route, json=sent, timeout=120)


@contextmanager
def stalling(address):
    """Holds up the next save after its first write. Gives a function that says whether one is waiting."""
    if "://" in address:
        with psycopg.connect(address) as connection:
            connection.execute("LOCK TABLE srgm_versions IN SHARE MODE")
            yield lambda: connection.execute("SELECT count(*) FROM pg_locks WHERE NOT granted").fetchone()[0]
        return
    with closing(sqlite3.connect(address, isolation_level=None, timeout=60)) as connection:
        endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n"
        connection.execute(f"CREATE TRIGGER stall BEFORE INSERT ON srgm_versions BEGIN SELECT ({endless}); END")
        yield lambda: is_locked(address)
        connection.execute("DROP TRIGGER stall")


def is_locked(path):
    with closing(sqlite3.connect(path, isolation_level=None, timeout=0.3)) as connection:
        try:
            connection.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError:
            return True
    return False


def test_two_replicas_save_at_once_and_one_is_killed_in_the_middle(address, library):
    survivor = create_app(server.Config(library=address)).server
    with replica("--library", address) as (doomed, one), serving(survivor) as other:
        id = post(one, "", body(name="Release")).json()["id"]
        sent = [body(1 + turn % 4, key=key(), based_on=1) for turn in range(12)]
        with ThreadPoolExecutor(6) as pool:
            answers = list(pool.map(post, [one, other] * 6, [f"/{id}/versions"] * 12, sent))
            with stalling(address) as is_waiting:
                broken_off = pool.submit(post, one, "", cut_short := body(name="Cut short", key=key()))
                eventually(is_waiting)
                doomed.kill()
                doomed.wait()
            with pytest.raises(requests.ConnectionError):
                broken_off.result()
        assert post(other, "", cut_short).json()["latest"] == 1
    acknowledged = {answer.json()["version"]["number"]: each["key"] for answer, each in zip(answers, sent, strict=True)}
    assert sorted(acknowledged) == list(range(2, 14))
    assert {number: library.file(id, number)[0].version.key for number in acknowledged} == acknowledged
    assert [each.name for each in library.entries()] == ["Cut short", "Release"]


def test_the_database_crashes_and_comes_back(postgresql, capsys):
    def start():
        return create_app(server.Config(library=address)).server

    def save(app):
        return app.test_client().post(f"{ROUTE}/{id}/versions", json=body(key=key()))

    def keep_saving():
        while (answer := save(running)).status_code == 201:
            acknowledged.append(answer.json["version"])
        return answer

    address, acknowledged = postgresql.new_database(), []
    running = start()
    id = running.test_client().post(ROUTE, json=body(name="Release")).json["id"]
    with ThreadPoolExecutor(3) as pool:
        savers = [pool.submit(keep_saving) for _ in range(3)]
        eventually(lambda: len(acknowledged) > 10)
        postgresql.crash()
    try:
        assert {(each.result().status_code, "not answering" in each.result().text) for each in savers} == {(503, True)}
        started_meanwhile = start()
        assert "Saving will work once it can" in capsys.readouterr().err
        assert started_meanwhile.test_client().get("/_dash-layout").status_code == 200
    finally:
        postgresql.start()
    assert [save(each).status_code for each in (running, started_meanwhile)] == [201, 201]
    kept = running.test_client().get(f"{ROUTE}/{id}").json["versions"]
    assert {(each["number"], each["saved_at"]) for each in acknowledged} <= {
        (each["number"], each["saved_at"]) for each in kept
    }
