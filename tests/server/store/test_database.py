"""The databases that teams really have, and the ways in which they fail."""

import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psycopg
import pytest
import sqlalchemy as sa
from team_examples import key, saved

from srgm_dash.server.store import backup, database, errors, queries, thinning

NAME = "Straße 版本 🚀"


def test_behind_pgbouncer_with_transaction_pooling(postgresql, library_at):
    with postgresql.pooled(postgresql.new_database()) as address, ThreadPoolExecutor(4) as pool:
        replicas = [library_at(address), library_at(address)]
        id = replicas[0].create(NAME, saved(), key()).entry.id
        numbers = pool.map(lambda each: each.add(id, saved(), key()).entry.version.number, replicas * 12)
        assert sorted(numbers) == list(range(2, 26))


def test_postgresql_without_an_encoding_keeps_any_text(postgresql, library_at):
    library = library_at(postgresql.new_database("SQL_ASCII"), "prüfer")
    made = library.create(NAME, saved(20, unit="Stündchen", mttf=5), key()).entry
    assert (library.entries("版本 prüfer"), made.name, made.version.summary.outlook.unit) == ([made], NAME, "Stündchen")


def test_postgresql_with_a_small_alphabet_says_so(postgresql, library_at):
    library = library_at(postgresql.new_database("LATIN1"))
    assert library.create("Straße", saved(20, mttf=5), key()).entry.name == "Straße"
    with pytest.raises(errors.LibraryError, match="not UTF-8"):
        library.create(NAME, saved(), key())


def test_postgresql_with_a_full_disk_says_so(postgresql, library_at):
    library = library_at(address := postgresql.new_database())
    library.entries()
    with psycopg.connect(address) as connection:
        connection.execute(
            "CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';"
            "CREATE TRIGGER fail BEFORE INSERT ON srgm_versions EXECUTE FUNCTION fail()"
        )
    with pytest.raises(errors.Full, match="disk is full"):
        library.create(NAME, saved(), key())
    assert library.entries() == []


def test_postgresql_locks_the_one_analysis_that_is_being_changed(postgresql, library_at):
    library = library_at(address := postgresql.new_database())
    one, other = (library.create(name, saved(), key()).entry.id for name in ("One", "Other"))
    with library.database.transaction(writes=True) as connection, psycopg.connect(address) as replica:
        queries.locked(connection, one)
        assert replica.execute("SELECT id FROM srgm_analyses FOR UPDATE SKIP LOCKED").fetchall() == [(other,)]


def test_postgresql_gives_times_in_utc_and_takes_a_new_connection_for_a_dead_one(postgresql, library_at):
    library = library_at((address := postgresql.new_database()) + "?options=-cTimeZone%3DAsia/Tokyo")
    library.create(NAME, saved(), key())
    with psycopg.connect(address) as connection:
        others = "datname = current_database() AND pid <> pg_backend_pid()"
        connection.execute(f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE {others}")
    assert library.named(NAME).version.record()["saved_at"].endswith("+00:00")


@pytest.mark.parametrize(
    ("setting", "kind", "reason"),
    [("max_page_count = 1", errors.Full, "disk is full"), ("query_only = ON", errors.Unavailable, "does not allow")],
)
def test_a_file_that_takes_no_more_says_why_and_still_opens(library_at, tmp_path, setting, kind, reason):
    library = library_at(tmp_path / "team.db")
    id = library.create(NAME, saved(), key()).entry.id
    with library.database.transaction() as connection:
        connection.exec_driver_sql(f"PRAGMA {setting}")
    with pytest.raises(kind, match=reason):
        library.add(id, saved(note=[key() for _ in range(2000)]), key())
    assert library.file(id)[0].latest == 1


def test_a_writer_holds_the_lock_from_its_start_and_a_reader_never(library_at, tmp_path, monkeypatch):
    monkeypatch.setattr(database, "_SQLITE_PATIENCE_SECONDS", 0.01)
    one, other = library_at(tmp_path / "team.db"), library_at(tmp_path / "team.db")
    id = one.create(NAME, saved(), key()).entry.id
    with one.database.transaction(writes=True):
        assert other.entry(id).latest == 1
        with pytest.raises(errors.Unavailable, match="busy"):
            other.add(id, saved(), key())
    with one.database.transaction() as connection:
        queries.entry(connection, id)
        assert other.add(id, saved(), key()).entry.latest == 2


@pytest.mark.parametrize("write", ["create", "archive", "rename", "thin", "restore"])
def test_a_write_waits_its_turn(library_at, tmp_path, write):
    library, other = library_at(tmp_path / "team.db"), library_at(tmp_path / "other.db")
    entry = library.create(NAME, saved(), key()).entry
    other.create("Other", saved(), key())
    backup.export(other.database, tmp_path / "export")
    writes = {
        "create": lambda: library.create("Other", saved(), key()),
        "archive": lambda: library.archive(entry.id, True),
        "rename": lambda: library.rename(entry.id, "Other"),
        "thin": lambda: thinning.thin(library.database, [thinning.Surplus(entry, [1], 0)]),
        "restore": lambda: backup.restore(library.database, tmp_path / "export"),
    }
    with held_for_a_moment(tmp_path / "team.db"):
        writes[write]()
    assert library.entries() != [entry]


def test_a_server_gives_up_on_an_old_file_that_stays_locked(library_at, tmp_path, monkeypatch):
    monkeypatch.setattr(database, "_SQLITE_PATIENCE_SECONDS", 0.01)
    with closing(sqlite3.connect(tmp_path / "team.db")) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(errors.Unavailable, match="busy"):
            library_at(tmp_path / "team.db").entries()


def test_times_do_not_depend_on_the_servers_zone(library_at, tmp_path):
    library = library_at(tmp_path / "team.db")
    made = library.create(NAME, saved(), key()).entry
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("TZ", "JST-9")
            getattr(time, "tzset", lambda: None)()
            assert library.entries() == [made]
    finally:
        getattr(time, "tzset", lambda: None)()


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
def test_servers_that_start_together_wait_for_each_other(library_at, tmp_path, mode):
    with held_for_a_moment(tmp_path / "team.db", mode):
        assert library_at(tmp_path / "team.db").entries() == []


def held_for_a_moment(path, mode="WAL"):
    connection = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
    connection.execute(f"PRAGMA journal_mode = {mode}")
    connection.execute("BEGIN IMMEDIATE")
    threading.Timer(0.15, connection.close).start()
    return closing(connection)


def test_the_file_alone_holds_every_save(library_at, tmp_path):
    library = library_at(tmp_path / "team.db")
    made = library.create(NAME, saved(), key()).entry
    (tmp_path / "copy.db").write_bytes((tmp_path / "team.db").read_bytes())
    assert library_at(tmp_path / "copy.db").entries() == [made]


def test_a_stray_row_is_refused_without_quoting_it(library):
    with pytest.raises(sa.exc.IntegrityError) as refused, library.database.transaction(writes=True) as connection:
        queries.add_former_name(connection, "nosuchid", "confidential")
    assert "confidential" not in str(refused.value)


def test_an_address_whose_password_runs_into_the_host_is_refused():
    with pytest.raises(errors.LibraryError, match="must be"):
        database.Database("postgresql://me:hunter@22@127.0.0.1/x")
