"""Release 1.1's library and its export, which hold a synthetic release and the NTDS data."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from team_examples import key

from srgm_core.analysis.saving import open_file
from srgm_dash.server.store import backup, migrations

FIXTURES = Path(__file__).with_name("fixtures")
EXPORT = FIXTURES / "release-1.1-export"


def as_release_1_1_left_it(address):
    if "://" not in address:
        shutil.copyfile(FIXTURES / "release-1.1.db", address)
        return
    engine = sa.create_engine(address.replace("postgresql", "postgresql+psycopg"), poolclass=sa.NullPool)
    file = f"{(FIXTURES / 'release-1.1.db').as_uri()}?immutable=1"
    with engine.begin() as connection, closing(sqlite3.connect(file, uri=True)) as old:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", migrations.__path__[0])
        command.upgrade(config, "1")
        for row in old.execute("SELECT * FROM srgm_analyses"):
            connection.exec_driver_sql("INSERT INTO srgm_analyses VALUES (%s, %s, %s, %s, %s, %s = 1)", row)
        for row in old.execute("SELECT * FROM srgm_versions"):
            values = (*row[:4], datetime.fromisoformat(row[4]).replace(tzinfo=UTC), *row[5:])
            connection.exec_driver_sql(f"INSERT INTO srgm_versions VALUES ({', '.join(['%s'] * 8)})", values)


@pytest.mark.parametrize("source", ["database", "export"])
def test_all_that_release_1_1_stored_is_still_there(library_at, address, source):
    if source == "database":
        as_release_1_1_left_it(address)
    library = library_at(address)
    if source == "export":
        assert backup.restore(library.database, EXPORT) == 3
    for analysis in json.loads((EXPORT / "library.json").read_bytes())["analyses"]:
        for then in analysis["versions"]:
            entry, file = library.file(analysis["id"], then["number"])
            now = entry.version.record() | {"key": entry.version.key}
            assert (entry.name, file) == (analysis["name"], (EXPORT / entry.id / then.pop("file")).read_bytes())
            assert then.pop("summary").items() <= now["summary"].items()
            assert then.items() <= now.items()


def test_an_old_analysis_goes_on_with_a_new_name_and_a_new_version(library_at, tmp_path):
    as_release_1_1_left_it(str(tmp_path / "team.db"))
    library = library_at(tmp_path / "team.db")
    id = library.rename(library.named("Release 2.4").id, "Spring").id
    library.add(id, open_file(library.file(id)[1]), key())
    new, old, oldest = (each.version.summary for each in library.history(id)[1])
    assert (new.day, str(oldest.day)) == (old.day, "2026-03-26")
    assert (old.open, old.chance, new.open > 0, 0 <= new.chance <= 1) == (None, None, True, True)
