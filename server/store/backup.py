"""The whole library as a folder of ordinary saved files with an index, and back."""

import json
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from srgm_core.analysis.saving import open_file
from srgm_core.analysis.saving.entries import entry, parse_json
from srgm_core.common.errors import DataError
from srgm_core.output.writers import file_name
from srgm_core.reading import content_of

from . import queries
from .database import Database
from .errors import Conflict, LibraryError, Missing
from .records import ID, KEY, Version, checked_name
from .summary import Summary

_INDEX, _FORMAT, _VERSION = "library.json", "srgm-library", 1


def export(database: Database, folder: Path) -> int:
    """Write the library to a folder, and return the number of versions. The index comes last, so a broken export
    can't be restored.
    """
    if folder.exists() and any(folder.iterdir()):
        raise LibraryError(f"{folder} is not empty. Name a new folder.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with database.transaction() as connection:
        entries = queries.listed(connection)
    index, count = [], 0
    for each in entries:
        (folder / each.id).mkdir()
        with database.transaction() as connection:
            versions = queries.history(connection, each.id)[::-1]
        records = []
        for version in versions:
            # One short transaction for each file, so that an export never holds up a save.
            with database.transaction() as connection:
                content = queries.content(connection, each.id, version.number)
            name = file_name(f"{version.number:04}", each.name, extension="json")
            (folder / each.id / name).write_bytes(content)
            records.append({**version.record(), "key": version.key, "file": name})
        index.append({"id": each.id, "name": each.name, "archived": each.archived, "versions": records})
        count += len(records)
    whole = {"format": _FORMAT, "version": _VERSION, "analyses": index}
    (folder / _INDEX).write_text(json.dumps(whole, indent=1, ensure_ascii=False), encoding="utf-8")
    return count


def restore(database: Database, folder: Path) -> int:
    """Add the versions that the library lacks, all or none, and return their number. Nothing is overwritten."""
    try:
        index = parse_json((folder / _INDEX).read_bytes())
        if (index.get("format"), index.get("version")) != (_FORMAT, _VERSION):
            raise DataError(f"{_INDEX} is not an index that this release can read")
        with database.transaction(writes=True) as connection:
            return sum(_restored(connection, folder, each) for each in entry(index, "analyses", list))
    except OSError as error:
        raise LibraryError(f"Nothing was restored: {error.filename} can't be read ({error.strerror}).") from None
    except sa.exc.IntegrityError:
        raise Conflict("Nothing was restored: the export clashes with what the library holds.") from None
    except ValueError as error:
        raise LibraryError(f"Nothing was restored: {str(error).rstrip('.')}.") from None


def _restored(connection: sa.Connection, folder: Path, record: object) -> int:
    id, name = entry(record, "id", str), checked_name(entry(record, "name", str))
    if not ID.fullmatch(id) or not (records := entry(record, "versions", list)):
        raise DataError(f"“{name}” has an impossible id, or no version")
    try:
        queries.locked(connection, id)
    except Missing:
        if queries.named(connection, name):
            raise Conflict(f"the library has another analysis called “{name}”") from None
        queries.add_analysis(connection, id, name, entry(record, "archived", bool))
    present = [version.key for version in queries.history(connection, id)][::-1]
    for number, each in enumerate(records, 1):
        version = _version(each, number)
        if number > len(present):
            queries.add_version(connection, id, version, _file(folder / id / Path(entry(each, "file", str)).name))
        elif version.key != present[number - 1]:
            raise Conflict(f"the library has another version {number} of “{name}”")
    return max(len(records) - len(present), 0)


def _file(path: Path) -> bytes:
    content = content_of(path)
    try:
        open_file(content)
    except DataError as error:
        raise DataError(f"{path}: {error}") from None
    return content


def _version(record: dict[str, Any], number: int) -> Version:
    if entry(record, "number", int) != number or not KEY.fullmatch(entry(record, "key", str)):
        raise DataError(f"version {number} is missing from the index, or damaged")
    based_on = None if record.get("based_on") is None else entry(record, "based_on", int)
    if based_on is not None and not 0 < based_on < number:
        raise DataError(f"version {number} is based on one that can't be")
    return Version(
        number=number,
        based_on=based_on,
        author=entry(record, "author", str),
        saved_at=datetime.fromisoformat(entry(record, "saved_at", str)).astimezone(UTC),
        key=record["key"],
        summary=Summary.from_record(entry(record, "summary", dict)),
    )
