from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from team_examples import TIMES, key, saved

from srgm_core.analysis.saving import open_file
from srgm_dash.cli import main
from srgm_dash.server.store import errors, queries, team
from srgm_dash.server.store.tables import REVISION, metadata, versions

ODD_NAMES = ['<img src=x> & "it\'s"', "'); DROP TABLE srgm_versions; --", "100%_done\\", "../../Straße 版本 🚀", "=1+1"]


def names(entries):
    return [entry.name for entry in entries]


def test_the_migrations_give_the_tables_that_the_code_expects(library):
    with library.database.transaction() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": "srgm_schema"})
        assert (compare_metadata(context, metadata), context.get_current_revision()) == ([], REVISION)


def test_a_library_of_a_newer_release_is_left_alone(library, library_at, address):
    with library.database.transaction(writes=True) as connection:
        connection.execute(sa.text("UPDATE srgm_schema SET version_num = '999'"))
    with pytest.raises(errors.LibraryError, match="newer release"):
        library_at(address).entries()


def test_saving_over_a_colleague_is_noticed_and_both_are_kept(library, library_at, address):
    id = library.create("Release 2", saved(1), key()).entry.id
    assert library_at(address, "colleague").add(id, saved(2), key(), based_on=1).overtaken is None
    late = library.add(id, saved(3, mttf=5), key(), based_on=1)
    assert (late.entry.version.number, late.overtaken.number, late.overtaken.author) == (3, 2, "colleague")
    kept = [open_file(library.file(id, number)[1]).analysis for number in (1, 2, 3)]
    assert [each.loaded.times.tolist() for each in kept] == [TIMES[:1], TIMES[:2], TIMES[:3]]
    assert (kept[2].name, kept[2].settings) == ("Release 2", {"mttf": 5})
    assert [each.version.author for each in library.history(id)[1]] == ["tester", "colleague", "tester"]
    library.add(id, saved(), key())
    assert library.add(id, saved(), key(), based_on=1).overtaken.number == 4


def test_saves_at_once_each_get_a_version_and_repeats_none(library_at, address):
    replicas, first, keys = [library_at(address), library_at(address)], key(), [key() for _ in range(6)]
    with ThreadPoolExecutor(6) as pool:
        (id,) = set(pool.map(lambda each: each.create("Release 2", saved(), first).entry.id, replicas * 3))
        receipts = pool.map(lambda turn: replicas[turn % 2].add(id, saved(), keys[turn // 2], 1), range(12))
        numbers = [receipt.entry.version.number for receipt in receipts]
    assert numbers[::2] == numbers[1::2]
    assert sorted(numbers[::2]) == [2, 3, 4, 5, 6, 7]


def test_a_first_save_that_its_own_repeat_overtakes_gets_the_same_receipt(library_at, postgresql, monkeypatch):
    """PostgreSQL lets the repeat commit between two of the first one's queries, where SQLite would make it wait."""
    address, same, receipts = postgresql.new_database(), key(), []
    slow, quick = library_at(address), library_at(address)

    def overtaken(connection, name):
        monkeypatch.undo()
        found = queries.named(connection, name)
        receipts.append(quick.create(name, saved(), same))
        return found

    monkeypatch.setattr(queries, "named", overtaken)
    assert [slow.create("Release 2", saved(), same)] == receipts
    with pytest.raises(errors.Conflict, match="another save"):
        slow.create("Release 3", saved(), same)


def test_names_stay_text_and_can_be_searched(library):
    for name in ODD_NAMES:
        library.create(name, saved(), key())
    assert names(library.entries()) == ODD_NAMES[::-1]
    for search, found in [("%", [2]), ("_D", [2]), ("STRASSE 版", [3]), ("drop tester", [1]), ("\0nothing", [])]:
        assert names(library.entries(search)) == [ODD_NAMES[each] for each in found]
    with pytest.raises(errors.Conflict, match="already has"):
        library.create(" 100%_DONE\\ ", saved(), key())
    assert names(library.create(name, saved(), key()).entry for name in ("x" * 120, "ß" * 120))[1] == "ß" * 120
    for name in ("", " ", "a\0b", "a\u202eb", "\ud800", "x" * 121, "ﷺ" * 21):
        with pytest.raises(errors.LibraryError, match="name"):
            library.create(name, saved(), key())


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(name=st.text(st.characters(exclude_categories=()), max_size=130))
def test_any_name_is_refused_or_can_be_found(library, name):
    with suppress(errors.LibraryError):
        library.create(name, saved(), key())
    if kept := library.named(name):
        assert kept in library.entries(name, most=1000)
        assert library.named(f" {kept.name} ") == kept
    else:
        with pytest.raises(errors.LibraryError, match="name"):
            library.create(name, saved(), key())


def test_archiving_can_be_undone(library):
    id = library.create("Release 2", saved(), key()).entry.id
    library.archive(id, True)
    assert (names(library.entries()), names(library.entries(archived=True))) == ([], ["Release 2"])
    with pytest.raises(errors.Conflict, match="archived"):
        library.add(id, saved(), key())
    library.archive(id, False)
    assert library.add(id, saved(), key()).entry.latest == 2


@pytest.mark.parametrize("bound", ["MAX_ANALYSES", "MAX_VERSIONS", "MAX_SAVES_AN_HOUR"])
def test_writes_are_bounded_in_number(library, monkeypatch, bound):
    monkeypatch.setattr(team, bound, 1)
    id = library.create("One", saved(), key()).entry.id
    with pytest.raises((errors.Full, errors.TooOften)):
        library.add(id, saved(), key()) if bound == "MAX_VERSIONS" else library.create("Two", saved(), key())
    assert [(each.name, each.latest) for each in library.entries()] == [("One", 1)]


def test_a_full_list_still_takes_new_versions(library, monkeypatch):
    monkeypatch.setattr(team, "MAX_ANALYSES", 1)
    assert library.add(library.create("One", saved(), key()).entry.id, saved(), key()).entry.latest == 2


def test_a_key_belongs_to_one_save_even_after_a_renaming(library, library_at, address):
    one, other, used = *(library.create(name, saved(), key()).entry.id for name in ("One", "Other")), key()
    library.add(one, saved(), used)
    library.rename(one, "Renamed")
    assert library.add(one, saved(), used).entry.latest == 2
    colleague = library_at(address, "colleague")
    for save, target in ((library.add, other), (library.create, "Third"), (colleague.add, one)):
        with pytest.raises(errors.Conflict, match="another save"):
            save(target, saved(), used)


def test_a_former_name_leads_to_its_analysis_until_another_takes_it(library, library_at, address):
    one, other = (library.create(name, saved(), key()).entry.id for name in ("One", "Other"))
    assert library.rename(one, " ONE ").name == "ONE"
    assert library.formerly_named("One") is None
    assert library.rename(one, "First") == library.named("first") == library.formerly_named("one")
    assert library.entry(other).name == "Other"
    with pytest.raises(errors.Conflict, match="already has"):
        library.rename(other, "FIRST")
    with pytest.raises(errors.Forbidden):
        library_at(address, may_write=False).rename(other, "Mine")
    library.rename(other, "One")
    assert (library.formerly_named("One"), library.formerly_named("Other").id) == (None, other)
    library.create("Other", saved(), key())
    assert library.formerly_named("Other") is None


def test_writes_are_bounded_in_size(library_at, address):
    library = library_at(address, max_library_bytes=50, max_upload_bytes=500)
    with pytest.raises(errors.TooLarge):
        library.create("Large", saved(60), key())
    library.create("One", saved(), key())
    with pytest.raises(errors.Full):
        library.create("Two", saved(), key())


def test_erasing_asks_first_and_leaves_nothing(library, address, capsys):
    id = library.create("Confidential name", saved(), key()).entry.id
    library.create("Other", saved(), key())
    library.rename(id, "Confidential words")
    library.rename(id, "Confidential name")
    assert main(["library", "erase", id, "--library", address]) == 2
    assert main(["library", "list", "--library", address]) == 0
    assert "Confidential name" in capsys.readouterr().out
    assert main(["library", "erase", "confidential NAME", "--library", address, "--yes"]) == 0
    assert names(library.entries()) == ["Other"]
    with pytest.raises(errors.Missing):
        library.file(id)
    assert not library.database.is_file or not any(
        b"onfidential" in path.read_bytes() for path in Path(address).parent.iterdir()
    )


def test_the_hourly_limit_counts_one_users_last_hour(library_at, address, monkeypatch):
    monkeypatch.setattr(team, "MAX_SAVES_AN_HOUR", 1)
    library = library_at(address)
    id = library.create("One", saved(), key()).entry.id

    def age_saves(minutes):
        with library.database.transaction(writes=True) as connection:
            connection.execute(versions.update().values(saved_at=datetime.now(UTC) - timedelta(minutes=minutes)))

    age_saves(59)
    with pytest.raises(errors.TooOften):
        library.add(id, saved(), key())
    assert library_at(address, user="other").add(id, saved(), key()).entry.latest == 2
    age_saves(61)
    assert library.add(id, saved(), key()).entry.latest == 3
