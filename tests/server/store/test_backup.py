import json
import sqlite3
from contextlib import closing

import pytest
from team_examples import key, saved, tracked_release, weekly_export

from srgm_core.analysis.saving import open_file
from srgm_dash.cli import main
from srgm_dash.server.store import backup, errors, queries

NAME = "../../Straße 版本 🚀"


@pytest.fixture
def exported(library_at, tmp_path):
    source, folder = library_at(tmp_path / "source.db"), tmp_path / "new" / "export"
    id = source.create("Before", saved(1, mttf=5), key()).entry.id
    source.rename(id, NAME)
    source.add(id, saved(2), key(), 1)
    source.archive(source.create("Old", saved(), key()).entry.id, True)
    assert backup.export(source.database, folder) == 3
    return source, id, folder


def test_an_export_is_ordinary_files_and_restores_whole(exported, library, address, capsys):
    source, id, folder = exported
    assert sorted(open_file(path.read_bytes()).analysis.loaded.n_failures for path in folder.glob("*/*")) == [1, 2, 3]
    assert NAME in (folder / "library.json").read_text(encoding="utf-8")
    for added in ("3 versions", "0 versions"):
        assert main(["library", "restore", str(folder), "--library", address]) == 0
        assert f"Restored {added}" in capsys.readouterr().out
    assert (library.history(id), library.file(id, 1)) == (source.history(id), source.file(id, 1))
    assert library.entries(archived=True) == source.entries(archived=True)
    assert library.formerly_named("Before").id == id


def test_what_a_trackers_version_said_is_restored(library_at, tmp_path):
    source, copy = library_at(tmp_path / "source.db"), library_at(tmp_path / "copy.db")
    id = source.create(NAME, tracked_release(weekly_export(4, [3])), key()).entry.id
    source.add(id, tracked_release(weekly_export(9, [6]), **{"ship-date": "2025-02-01"}), key())
    (tmp_path / "empty").mkdir()
    assert main(["library", "export", str(tmp_path / "empty"), "--library", str(tmp_path / "source.db")]) == 0
    backup.restore(copy.database, tmp_path / "empty")
    assert copy.history(id) == source.history(id)


def test_an_export_never_writes_among_other_files(exported):
    source, _, folder = exported
    with pytest.raises(errors.LibraryError, match="not empty"):
        backup.export(source.database, folder.parent)


def test_a_later_export_adds_only_its_new_versions_unless_the_two_have_parted(exported, library_at, tmp_path):
    source, id, folder = exported
    follower, parted = library_at(tmp_path / "follower.db"), library_at(tmp_path / "parted.db")
    for each in (follower, parted):
        backup.restore(each.database, folder)
    for each in (source, parted):
        each.add(id, saved(), key(), 2)
    backup.export(source.database, tmp_path / "later")
    assert backup.restore(follower.database, tmp_path / "later") == 1
    with pytest.raises(errors.LibraryError, match="another version 3"):
        backup.restore(parted.database, tmp_path / "later")


@pytest.mark.parametrize(
    ("place", "change", "reason"),
    [
        ("index", {"version": 3}, "not an index"),
        ("index", {"format": "other"}, "not an index"),
        ("analysis", {"id": "../x"}, "impossible id"),
        ("analysis", {"versions": []}, "no version"),
        ("analysis", {"name": "mine"}, "another analysis called"),
        ("version", {"number": 3}, "version 2 is missing"),
        ("version", {"key": "short"}, "damaged"),
        ("version", {"based_on": 0}, "based on"),
        ("version", {"based_on": 2}, "based on"),
        ("version", {"thinned": True}, "has no file"),
        ("version", {"file": "missing.json"}, "missing.json"),
        ("version", {"file": "damaged.json"}, "can't be opened"),
        ("summary", {"data_date": "soon"}, "soon"),
        ("summary", {"changes": {"new": [1]}}, "“new”"),
    ],
)
def test_a_restore_that_fails_says_why_and_changes_nothing(exported, library_at, tmp_path, place, change, reason):
    (_, id, folder), library = exported, library_at(tmp_path / "team.db")
    library.create("Mine", saved(), key())
    (folder / id / "damaged.json").write_text("{}")
    index = json.loads((folder / "library.json").read_bytes())
    version = (analysis := index["analyses"][1])["versions"][1]
    {"index": index, "analysis": analysis, "version": version, "summary": version["summary"]}[place].update(change)
    (folder / "library.json").write_text(json.dumps(index))
    with pytest.raises(errors.LibraryError, match=f"Nothing was restored: .*{reason}"):
        backup.restore(library.database, folder)
    assert (len(library.entries()), library.entries(archived=True)) == (1, [])


def test_a_clash_undoes_what_was_restored_before_it(exported, library):
    library.create(NAME, saved(), key())
    with pytest.raises(errors.LibraryError, match="Nothing was restored"):
        backup.restore(library.database, exported[2])
    assert library.entries(archived=True) == []


def test_others_save_while_a_restore_checks_and_read_while_it_writes(exported, library_at, tmp_path, monkeypatch):
    path, seen = tmp_path / "team.db", []
    library, check, add = library_at(path), backup._check, queries.add_version
    library.create("Mine", saved(), key())

    def checking(file):
        with closing(sqlite3.connect(path, timeout=0)) as writer:
            writer.execute("BEGIN IMMEDIATE")
        check(file)

    def adding(connection, id, version, _):
        # More than SQLite's cache holds, so that it has to write before the commit.
        connection.exec_driver_sql("UPDATE srgm_versions SET content = zeroblob(3000000)")
        add(connection, id, version, b"{}")
        seen.append([each.name for each in library_at(path).entries()])

    monkeypatch.setattr(backup, "_check", checking)
    monkeypatch.setattr(queries, "add_version", adding)
    backup.restore(library.database, exported[2])
    assert seen == [["Mine"]] * 3
