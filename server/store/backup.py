"""The whole library as a folder of ordinary saved files with an index, and back."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from srgm_core.analysis.saving import open_file
from srgm_core.analysis.saving.entries import entry, parse_json, texts
from srgm_core.common.errors import DataError
from srgm_core.output.writers import file_name
from srgm_core.reading import content_of

from . import queries
from .database import Database
from .errors import Conflict, LibraryError, Missing
from .records import ID, KEY, Entry, Version, checked_name
from .summary import Summary

_INDEX, _FORMAT = "library.json", "srgm-library"
# Version 2 adds former names, and thinned versions, which have no file. An index of version 1 reads as one without.
_VERSION = 2


@dataclass(frozen=True)
class _Exported:
    """An analysis in an export. Each version comes with the path of its file, unless it was thinned."""

    id: str
    name: str
    archived: bool
    former_names: tuple[str, ...]
    versions: list[tuple[Version, Path | None]]


def export(database: Database, folder: Path) -> int:
    """Write the library to a folder, and return the number of versions. The index comes last, so a broken export
    can't be restored.
    """
    if folder.exists() and any(folder.iterdir()):
        raise LibraryError(f"{folder} is not empty. Name a new folder.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with database.transaction() as connection:
        entries = queries.listed(connection)
    index = [_written(database, each, folder / each.id) for each in entries]
    whole = {"format": _FORMAT, "version": _VERSION, "analyses": index}
    (folder / _INDEX).write_text(json.dumps(whole, indent=1, ensure_ascii=False), encoding="utf-8")
    return sum(len(each["versions"]) for each in index)


def _written(database: Database, kept: Entry, folder: Path) -> dict[str, Any]:
    """Write an analysis's files, and return its part of the index."""
    folder.mkdir()
    with database.transaction() as connection:
        versions, former = queries.history(connection, kept.id)[::-1], queries.former_names_of(connection, kept.id)
    records = []
    for version in versions:
        name = None if version.is_thinned else file_name(f"{version.number:04}", kept.name, extension="json")
        if name:
            # One short transaction for each file, so that an export never holds up a save.
            with database.transaction() as connection:
                (folder / name).write_bytes(queries.content(connection, kept.id, version.number))
        records.append({**version.record(), "key": version.key, "file": name})
    return {"id": kept.id, "name": kept.name, "archived": kept.archived, "former_names": former, "versions": records}


def restore(database: Database, folder: Path) -> int:
    """Add the versions and files that the library lacks, all or none, and return their number.

    Nothing is overwritten. The files are checked first, which takes longest, while others can still save.
    """
    try:
        index = parse_json((folder / _INDEX).read_bytes())
        if index.get("format") != _FORMAT or index.get("version") not in (1, _VERSION):
            raise DataError(f"{_INDEX} is not an index that this release can read")
        analyses = [_exported(record, folder) for record in entry(index, "analyses", list)]
        for path in (path for each in analyses for _, path in each.versions if path):
            _check(path)
        with database.transaction(writes=True) as connection:
            return sum(_restored(connection, each) for each in analyses)
    except OSError as error:
        raise LibraryError(f"Nothing was restored: {error.filename} can't be read ({error.strerror}).") from None
    except sa.exc.IntegrityError:
        raise Conflict("Nothing was restored: the export clashes with what the library holds.") from None
    except ValueError as error:
        raise LibraryError(f"Nothing was restored: {str(error).rstrip('.')}.") from None


def _exported(record: dict[str, Any], folder: Path) -> _Exported:
    id, name = entry(record, "id", str), checked_name(entry(record, "name", str))
    if not ID.fullmatch(id) or not (records := entry(record, "versions", list)):
        raise DataError(f"“{name}” has an impossible id, or no version")
    versions = []
    for number, each in enumerate(records, 1):
        version = _version(each, number)
        versions.append((version, None if version.is_thinned else folder / id / Path(entry(each, "file", str)).name))
    if version.is_thinned:
        raise DataError(f"the latest version of “{name}” has no file")
    former = texts(record, "former_names") if "former_names" in record else ()
    return _Exported(id, name, entry(record, "archived", bool), former, versions)


def _restored(connection: sa.Connection, exported: _Exported) -> int:
    id, added = exported.id, 0
    try:
        queries.locked(connection, id)
    except Missing:
        if queries.named(connection, exported.name):
            raise Conflict(f"the library has another analysis called “{exported.name}”") from None
        queries.add_analysis(connection, id, exported.name, exported.archived)
    present = {version.number: version for version in queries.history(connection, id)}
    for version, path in exported.versions:
        if not (held := present.get(version.number)):
            queries.add_version(connection, id, version, content_of(path) if path else None)
            added += 1
        elif held.key != version.key:
            raise Conflict(f"the library has another version {version.number} of “{exported.name}”")
        elif held.is_thinned and path:
            queries.set_file(connection, id, version.number, content_of(path))
            added += 1
    for name in exported.former_names:
        queries.add_former_name(connection, id, name)
    return added


def _check(path: Path) -> None:
    content = content_of(path)
    try:
        open_file(content)
    except DataError as error:
        raise DataError(f"{path}: {error}") from None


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
        is_thinned=record.get("thinned") is True,
    )
