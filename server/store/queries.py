"""The library's queries. Each works within its caller's transaction."""

import zlib
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from .errors import Missing
from .records import ID, Entry, Version, folded
from .summary import Summary
from .tables import analyses, former_names, versions

_LARGEST_NUMBER = 2**31 - 1
_DESCRIBED = [column for column in versions.c if column is not versions.c.content]
_ENTRIES = sa.select(analyses, *_DESCRIBED).join_from(analyses, versions)
_LATEST = _ENTRIES.where(versions.c.number == analyses.c.latest)


def entry(connection: sa.Connection, id: str, number: int | None = None) -> Entry:
    query = _LATEST if number is None else _ENTRIES.where(versions.c.number == number)
    is_possible = ID.fullmatch(id) and (number is None or 0 < number <= _LARGEST_NUMBER)
    if is_possible and (found := _entries(connection, query.where(analyses.c.id == id))):
        return found[0]
    raise Missing(f"The library has no such {'analysis' if number is None else 'version'}. It may have been erased.")


def locked(connection: sa.Connection, id: str) -> Entry:
    """The analysis as it is once all earlier writers have finished. Later ones wait for this transaction."""
    if ID.fullmatch(id):
        connection.execute(sa.select(analyses.c.id).where(analyses.c.id == id).with_for_update())
    return entry(connection, id)


def named(connection: sa.Connection, name: str) -> Entry | None:
    return next(iter(_entries(connection, _LATEST.where(analyses.c.folded_name == folded(name)))), None)


def formerly_named(connection: sa.Connection, name: str) -> Entry | None:
    """The analysis that had this name last."""
    id = connection.scalar(sa.select(former_names.c.analysis_id).where(former_names.c.folded_name == folded(name)))
    return entry(connection, id) if id else None


def former_names_of(connection: sa.Connection, id: str) -> list[str]:
    return sorted(connection.scalars(sa.select(former_names.c.folded_name).where(former_names.c.analysis_id == id)))


def saved_under(connection: sa.Connection, key: str) -> Entry | None:
    return next(iter(_entries(connection, _ENTRIES.where(versions.c.key == key))), None)


def listed(
    connection: sa.Connection, search: str = "", archived: bool | None = None, most: int | None = None, skip: int = 0
) -> list[Entry]:
    """List the analyses, the last updated first. Each word of `search` must be in the name, or in that of the latest
    author.
    """
    query = _LATEST if archived is None else _LATEST.where(analyses.c.archived == archived)
    for word in folded(search[:200]).split():
        in_name = analyses.c.folded_name.contains(word, autoescape=True)
        query = query.where(in_name | versions.c.author.icontains(word, autoescape=True))
    return _entries(connection, query.order_by(versions.c.saved_at.desc(), analyses.c.id).limit(most).offset(skip))


def history(connection: sa.Connection, id: str) -> list[Version]:
    """List an analysis's versions, the newest first."""
    query = sa.select(*_DESCRIBED).where(versions.c.analysis_id == id).order_by(versions.c.number.desc())
    return [_version(row) for row in connection.execute(query)]


def content(connection: sa.Connection, id: str, number: int) -> bytes:
    """The version as a saved file."""
    if (packed := connection.scalar(sa.select(versions.c.content).where(_is_version(id, number)))) is None:
        raise Missing("That analysis has just been erased.")
    if not packed:
        raise Missing(f"Version {number} was thinned out to save space. The history still shows what it said.")
    return zlib.decompress(packed)


def sizes(connection: sa.Connection, id: str) -> dict[int, int]:
    """The bytes that each version's file takes, by the version's number."""
    query = sa.select(versions.c.number, sa.func.length(versions.c.content)).where(versions.c.analysis_id == id)
    return {row[0]: row[1] for row in connection.execute(query)}


def totals(connection: sa.Connection) -> tuple[int, int]:
    """The number of analyses, and the bytes that all their versions take."""
    count, size = connection.execute(sa.select(sa.func.count(), sa.func.sum(analyses.c.size))).one()
    return count, int(size or 0)


def saves_since(connection: sa.Connection, author: str, moment: datetime) -> int:
    query = sa.select(sa.func.count()).where(versions.c.author == author, versions.c.saved_at > moment)
    return connection.scalar(query) or 0


def add_analysis(connection: sa.Connection, id: str, name: str, archived: bool = False) -> None:
    _take(connection, name)
    connection.execute(
        analyses.insert().values(id=id, name=name, folded_name=folded(name), latest=0, size=0, archived=archived)
    )


def add_version(connection: sa.Connection, id: str, version: Version, file: bytes | None) -> None:
    """Add the next version. Without a file, it is one that was thinned."""
    stored = _stored(file)
    described = {name: getattr(version, name) for name in ("number", "based_on", "author", "saved_at", "key")}
    connection.execute(
        versions.insert().values(analysis_id=id, summary=version.summary.record(), **described, **stored)
    )
    _update(connection, id, latest=version.number, size=analyses.c.size + len(stored["content"]))


def set_file(connection: sa.Connection, id: str, number: int, file: bytes | None) -> None:
    """Give a version its file back, or without one thin it."""
    stored, is_it = _stored(file), _is_version(id, number)
    before = connection.scalar(sa.select(sa.func.length(versions.c.content)).where(is_it))
    connection.execute(versions.update().where(is_it).values(**stored))
    _update(connection, id, size=analyses.c.size + len(stored["content"]) - before)


def rename(connection: sa.Connection, before: Entry, name: str) -> None:
    _update(connection, before.id, name=name, folded_name=folded(name))
    _take(connection, name)
    add_former_name(connection, before.id, before.name)


def add_former_name(connection: sa.Connection, id: str, name: str) -> None:
    """Remember a name, unless it leads to an analysis already."""
    if not (named(connection, name) or formerly_named(connection, name)):
        connection.execute(former_names.insert().values(folded_name=folded(name), analysis_id=id))


def set_archived(connection: sa.Connection, id: str, archived: bool) -> None:
    _update(connection, id, archived=archived)


def erase(connection: sa.Connection, id: str) -> None:
    connection.execute(former_names.delete().where(former_names.c.analysis_id == id))
    connection.execute(versions.delete().where(versions.c.analysis_id == id))
    connection.execute(analyses.delete().where(analyses.c.id == id))


def _take(connection: sa.Connection, name: str) -> None:
    """A name that is in use again no longer leads to the analysis that had it before."""
    connection.execute(former_names.delete().where(former_names.c.folded_name == folded(name)))


def _stored(file: bytes | None) -> dict[str, Any]:
    if file is None:
        return {"content": b"", "thinned_at": datetime.now(UTC)}
    return {"content": zlib.compress(file), "thinned_at": None}


def _is_version(id: str, number: int) -> sa.ColumnElement[bool]:
    return (versions.c.analysis_id == id) & (versions.c.number == number)


def _update(connection: sa.Connection, id: str, **values: object) -> None:
    connection.execute(analyses.update().where(analyses.c.id == id).values(**values))


def _entries(connection: sa.Connection, query: Any) -> list[Entry]:
    return [
        Entry(id=row.id, name=row.name, archived=row.archived, latest=row.latest, version=_version(row))
        for row in connection.execute(query)
    ]


def _version(row: Any) -> Version:
    # SQLite forgets the zone.
    saved_at = row.saved_at.astimezone(UTC) if row.saved_at.tzinfo else row.saved_at.replace(tzinfo=UTC)
    return Version(
        number=row.number,
        based_on=row.based_on,
        author=row.author,
        saved_at=saved_at,
        key=row.key,
        summary=Summary.from_record(row.summary),
        is_thinned=row.thinned_at is not None,
    )
