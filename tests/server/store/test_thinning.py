import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from team_examples import key, saved

from srgm_core.analysis.saving import Source
from srgm_dash.cli import main
from srgm_dash.server.store import backup, errors, queries, thinning
from srgm_dash.server.store.records import Version
from srgm_dash.server.store.summary import Summary

MONDAY = datetime(2025, 1, 6, 2, tzinfo=UTC)


def version(number, day, outcome="not-yet"):
    said = Summary(outcome=outcome, answer="", failures=3, outlook=None)
    return Version(number=number, based_on=None, author="a", saved_at=MONDAY + timedelta(day), key=key(), summary=said)


def kept(versions, days, period="week"):
    gone = thinning.dispensable(versions, MONDAY + timedelta(days), period)
    return [each.number for each in versions if each.number not in gone]


def test_it_keeps_the_first_the_recent_each_periods_last_and_each_change_of_verdict():
    nightly = [version(day + 1, day, "met" if 9 <= day < 11 else "not-yet") for day in range(30)]
    assert kept(nightly, 27) == [1, 7, 10, 12, 14, 21, 28, 29, 30]
    assert kept(nightly, 24) == [1, 7, 10, 12, 14, 21, *range(25, 31)]
    assert kept(nightly, 99, "month") == [1, 10, 12, 26, 30]


@given(st.lists(st.integers(0, 60), min_size=1), st.integers(0, 99))
def test_the_latest_always_stays_and_a_second_run_finds_nothing(days, before):
    versions = [version(number, day) for number, day in enumerate(days, 1)]
    left = kept(versions, before)
    assert versions[-1].number in left
    assert len(kept([replace(each, is_thinned=each.number not in left) for each in versions], before)) == len(days)


@pytest.fixture
def nightly(library):
    """An analysis with nine nights of large versions, and another with four."""
    file = replace(saved(), source=Source("a.csv", random.Random(0).randbytes(60_000), {})).file()
    with library.database.transaction(writes=True) as connection:
        for id, nights in (("one", 9), ("other", 4)):
            queries.add_analysis(connection, id, id.title())
            for day in range(nights):
                queries.add_version(connection, id, version(day + 1, day), file)
    return file


def size(library):
    with library.database.transaction() as connection:
        counted, stored = queries.totals(connection)[1], (queries.sizes(connection, id) for id in ("one", "other"))
        assert counted == sum(sum(each.values()) for each in stored)
    return counted


def thinned(library, id):
    return [each.version.number for each in library.history(id)[1] if each.version.is_thinned]


def test_thinning_asks_first_frees_the_space_and_keeps_the_history(library, address, nightly, capsys):
    before, said = size(library), [each.version.summary for each in library.history("one")[1]]
    assert main(["library", "thin", "--library", address]) == 2
    assert "8 versions (0.5 MB)" in capsys.readouterr().err
    assert main(["library", "thin", "--library", address, "--keep-days", "36500", "--yes"]) == 0
    assert size(library) == before
    assert main(["library", "thin", "One", "--library", address, "--yes"]) == 0
    assert "6 versions (0.3 MB)" in capsys.readouterr().out
    assert (thinned(library, "one"), thinned(library, "other")) == ([8, 6, 5, 4, 3, 2], [])
    assert size(library) == before * 7 / 13
    assert not library.database.is_file or sum(each.stat().st_size for each in Path(address).parent.iterdir()) < before
    assert [each.version.summary for each in library.history("one")[1]] == said
    with pytest.raises(errors.Missing, match="Version 3 was thinned"):
        library.file("one", 3)
    assert (library.file("one")[1], library.add("one", saved(), key(), based_on=3).entry.latest) == (nightly, 10)


def test_a_thinned_library_is_exported_and_an_earlier_export_undoes_it(library, library_at, address, nightly, tmp_path):
    before, copy = size(library), library_at(tmp_path / "copy.db")
    backup.export(library.database, tmp_path / "whole")
    main(["library", "thin", "--library", address, "--yes"])
    backup.export(library.database, tmp_path / "thin")
    assert (backup.restore(copy.database, tmp_path / "thin"), copy.history("one")) == (13, library.history("one"))
    assert backup.restore(library.database, tmp_path / "thin") == 0
    assert backup.restore(library.database, tmp_path / "whole") == 8
    assert (thinned(library, "one"), library.file("one", 3)[1], size(library)) == ([], nightly, before)
