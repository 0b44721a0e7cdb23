"""What a visitor can do with the library, and within which bounds. The page and the routes both go through this."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa

from srgm_core.analysis.blocking import blocking_changes
from srgm_core.analysis.saving import Saved, open_file

from ..config import Config
from ..visitors import Visitor, current_visitor
from . import queries
from .database import Database
from .errors import Conflict, Forbidden, Full, LibraryError, TooLarge, TooOften
from .hindsight import Recalled, recalled
from .records import KEY, Entry, Version, checked_name, folded, new_id
from .summary import summary

MAX_ANALYSES = 10_000
MAX_VERSIONS = 5_000
MAX_SAVES_AN_HOUR = 600


@dataclass(frozen=True)
class Receipt:
    """What a save did.

    `overtaken` is the newest version that someone saved after the one that this save started from.
    """

    entry: Entry
    overtaken: Version | None


class Library:
    """The team's library.

    Every method raises LibraryError, which is a DataError, with a message for the visitor.
    """

    def __init__(self, config: Config, visitor: Callable[[], Visitor] = current_visitor) -> None:
        self.database, self.visitor = Database(config.library), visitor
        self._config = config

    def entries(self, search: str = "", archived: bool = False, most: int = 100, skip: int = 0) -> list[Entry]:
        with self.database.transaction() as connection:
            return queries.listed(connection, search, archived, most, skip)

    def named(self, name: str) -> Entry | None:
        with self.database.transaction() as connection:
            return queries.named(connection, name)

    def formerly_named(self, name: str) -> Entry | None:
        with self.database.transaction() as connection:
            return queries.formerly_named(connection, name)

    def entry(self, id: str) -> Entry:
        with self.database.transaction() as connection:
            return queries.entry(connection, id)

    def file(self, id: str, number: int | None = None) -> tuple[Entry, bytes]:
        """A version, or else the latest, as a saved file."""
        with self.database.transaction() as connection:
            entry = queries.entry(connection, id, number)
            return entry, queries.content(connection, id, entry.version.number)

    def history(self, id: str) -> tuple[Entry, list[Recalled]]:
        entry, newest = self.file(id)
        with self.database.transaction() as connection:
            versions = queries.history(connection, id)
        return entry, recalled(versions, open_file(newest).analysis)

    def archive(self, id: str, archived: bool) -> Entry:
        self._writer()
        with self.database.transaction(writes=True) as connection:
            entry = queries.locked(connection, id)
            queries.set_archived(connection, id, archived)
        return replace(entry, archived=archived)

    def rename(self, id: str, name: str) -> Entry:
        """Rename an analysis. Its addresses stay, and `formerly_named` finds it by the old name."""
        self._writer()
        name = checked_name(name)
        try:
            with self.database.transaction(writes=True) as connection:
                entry = queries.locked(connection, id)
                queries.rename(connection, entry, name)
        except sa.exc.IntegrityError:
            raise Conflict(f"The library already has an analysis called “{name}”.") from None
        return replace(entry, name=name)

    def create(self, name: str, saved: Saved, key: str) -> Receipt:
        """Start an analysis.

        A save that is repeated with the same `key` adds nothing, and gives the same receipt.
        """
        return self._save(None, checked_name(name), saved, key, None)

    def add(self, id: str, saved: Saved, key: str, based_on: int | None = None) -> Receipt:
        with self.database.transaction() as connection:
            name = queries.entry(connection, id, based_on).name
        return self._save(id, name, saved, key, based_on)

    def _writer(self) -> str:
        if not (visitor := self.visitor()).may_write:
            raise Forbidden(f"{visitor.name} may read this library, but not change it.")
        return visitor.name

    def _save(self, id: str | None, name: str, saved: Saved, key: str, based_on: int | None) -> Receipt:
        author = self._writer()
        if not KEY.fullmatch(key):
            raise LibraryError("“key” must be 16 to 64 letters, digits, hyphens or underscores.")
        file = replace(saved, analysis=replace(saved.analysis, name=name)).file()
        if len(file) > (most := self._config.max_upload_bytes):
            raise TooLarge(f"The analysis is larger than {most // 1024**2} MB, which is the limit.")
        # Whatever is acknowledged must open again.
        analysis = open_file(file).analysis
        said = summary(analysis)
        if id and said.blocking is not None:
            latest, previous = self.file(id)
            said = replace(said, since=latest.latest, changes=blocking_changes(open_file(previous).analysis, analysis))
        draft = Version(number=1, based_on=based_on, author=author, saved_at=datetime.now(UTC), key=key, summary=said)

        def attempt() -> Receipt:
            with self.database.transaction(writes=True) as connection:
                return _receipt(connection, self._written(connection, id, name, draft, file))

        try:
            return attempt()
        except sa.exc.IntegrityError:
            # Another replica took the name or the key at the same moment, which a second look will see.
            return attempt()

    def _written(self, connection: sa.Connection, id: str | None, name: str, draft: Version, file: bytes) -> Entry:
        before = queries.named(connection, name) if id is None else queries.locked(connection, id)
        if repeated := queries.saved_under(connection, draft.key):
            # Not judged by `before`: a new analysis has no row to lock, so the repeat may have made it since.
            is_same_analysis = repeated.id == id if id else folded(repeated.name) == folded(name)
            if not is_same_analysis or repeated.version.author != draft.author:
                raise Conflict("That key belongs to another save.")
            return repeated
        if before and id is None:
            raise Conflict(f"The library already has an analysis called “{before.name}”.")
        if before and before.archived:
            raise Conflict(f"“{before.name}” is archived. Bring it back from its history, or start a new analysis.")
        self._check_bounds(connection, draft, before)
        if id is None:
            queries.add_analysis(connection, id := new_id(), name)
        number = before.latest + 1 if before else 1
        queries.add_version(connection, id, replace(draft, number=number, saved_at=datetime.now(UTC)), file)
        return queries.entry(connection, id, number)

    def _check_bounds(self, connection: sa.Connection, draft: Version, before: Entry | None) -> None:
        count, size = queries.totals(connection)
        if size >= self._config.max_library_bytes or (count >= MAX_ANALYSES and not before):
            raise Full("The library is full. Its owner can erase analyses, or raise --max-library-mb.")
        if before and before.latest >= MAX_VERSIONS:
            raise Full(f"An analysis may have {MAX_VERSIONS:,} versions. Save this as a new analysis.")
        if queries.saves_since(connection, draft.author, draft.saved_at - timedelta(hours=1)) >= MAX_SAVES_AN_HOUR:
            raise TooOften(f"One user may save {MAX_SAVES_AN_HOUR} times in an hour. Try again later.")


def _receipt(connection: sa.Connection, entry: Entry) -> Receipt:
    missed = entry.version.missed
    return Receipt(entry, queries.entry(connection, entry.id, missed[-1]).version if missed else None)
