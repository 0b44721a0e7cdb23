"""Transactions on SQLite or PostgreSQL, which give up soon when the database is away."""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.util import CommandError

from .errors import Full, LibraryError, Unavailable
from .tables import REVISION

_AWAY = "The library's database is not answering. Analysis works without it; try again in a moment."
_FULL = Full, "The library's disk is full. Its owner can free some space, or run “srgm library thin”."
_BUSY = Unavailable, "The library is busy with a long task, such as a restore. Try again in a moment."
_READ_ONLY = Unavailable, "The library's database does not allow this server to do that. Tell its owner."
_DAMAGED = Unavailable, "The library's database is damaged. Its owner can restore it from an export."
_ALPHABET = LibraryError, "The library's database can't store one of these characters, as its encoding is not UTF-8."
# By SQLite's primary result code, and by PostgreSQL's SQLSTATE.
_FAULTS: dict[object, tuple[type[LibraryError], str]] = {
    **dict.fromkeys([sqlite3.SQLITE_FULL, "53100"], _FULL),
    **dict.fromkeys([sqlite3.SQLITE_BUSY, "57014", "55P03"], _BUSY),
    **dict.fromkeys([sqlite3.SQLITE_READONLY, "25006", "42501"], _READ_ONLY),
    **dict.fromkeys([sqlite3.SQLITE_CORRUPT, "XX001", "XX002"], _DAMAGED),
    sqlite3.SQLITE_IOERR: (Unavailable, "The library's disk failed, or has no room left. Tell its owner."),
    "22P05": _ALPHABET,
}
# Any number will do that no other program locks in the same database. This one spells "srgm".
_MIGRATION_LOCK = 0x7372676D
_POSTGRESQL_PATIENCE = {"connect_timeout": "3", "tcp_user_timeout": "10000", "keepalives_idle": "10"}
# The second frees the locks of a replica that froze in the middle of a save.
_POSTGRESQL_LIMITS = "SET LOCAL statement_timeout = '20s'; SET LOCAL idle_in_transaction_session_timeout = '15s'"
_SQLITE_PATIENCE_SECONDS = 15
# With a write-ahead log, no writer blocks a reader. Each commit is copied to the main file as soon as it can be.
_SQLITE_SETTINGS = (
    *("foreign_keys = ON", "secure_delete = ON", "synchronous = EXTRA"),
    *("wal_autocheckpoint = 1", "journal_size_limit = 0"),
)
# Alembic keeps the running migration in a global.
_ALEMBIC = threading.Lock()


class Database:
    """The library's database.

    `address` is a file's path or a postgresql:// address. The tables are brought up to date on first use.
    """

    def __init__(self, address: str, *, create: bool = True) -> None:
        self.is_file = "://" not in address and "password=" not in address
        self._engine = _sqlite(Path(address), create) if self.is_file else _postgresql(address)
        self._is_migrated = False

    @contextmanager
    def transaction(self, *, writes: bool = False) -> Iterator[sa.Connection]:
        """Run a transaction.

        Raises LibraryError, or IntegrityError where another transaction took a unique value first.
        """
        with _naming_faults():
            if not self._is_migrated:
                self._migrate()
            with self._begun(writes) as connection:
                yield connection

    def check(self) -> None:
        """Try the database.

        Raises Unavailable with the database's own words, which are for the server's owner alone.
        """
        try:
            with self.transaction():
                pass
        except (Unavailable, Full) as error:
            reason = str(error.__cause__).partition("\n")[0]
            raise Unavailable(f"The library's database can't be used: {reason}.") from None

    def flush(self) -> None:
        """Empty SQLite's log, which may still hold what was erased."""
        self._on_file("PRAGMA wal_checkpoint(TRUNCATE)")

    def shrink(self) -> None:
        """Give an SQLite file's free space back to the disk. PostgreSQL reuses it after its own next vacuum."""
        # Without room for a copy, the space stays in the file, for later versions to use.
        with suppress(Full):
            self._on_file("VACUUM")
        self.flush()

    def close(self) -> None:
        self._engine.dispose()

    def _on_file(self, statement: str) -> None:
        if self.is_file:
            with _naming_faults(), self._engine.connect() as connection:
                connection.exec_driver_sql(statement)

    @contextmanager
    def _begun(self, writes: bool) -> Iterator[sa.Connection]:
        with self._engine.begin() as connection:
            if self.is_file:
                # A writer takes the lock at once, as SQLite doesn't wait for one that it needs only later.
                connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
            else:
                connection.exec_driver_sql(_POSTGRESQL_LIMITS)
            yield connection

    def _migrate(self) -> None:
        """Bring the tables up to date. Tables that are take no lock, so a server can start during a restore."""
        with self._begun(writes=False) as connection:
            found = MigrationContext.configure(connection, opts={"version_table": "srgm_schema"}).get_current_revision()
        if found != REVISION:
            self._upgrade()
        self._is_migrated = True

    def _upgrade(self) -> None:
        """Run the migrations. Replicas that start together take turns, and all but the first find nothing to do."""
        with self._begun(writes=True) as connection, _ALEMBIC:
            if not self.is_file:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            config = Config(attributes={"connection": connection})
            config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
            try:
                command.upgrade(config, "head")
            except CommandError:
                raise LibraryError("A newer release has changed this library. Upgrade SRGM Dashboard.") from None


@contextmanager
def _naming_faults() -> Iterator[None]:
    """Turn a driver's error into one that names the cause, and repeats nothing of the address or the data."""
    try:
        yield
    except sa.exc.IntegrityError:
        raise
    except (sa.exc.DBAPIError, sa.exc.TimeoutError) as error:
        cause = getattr(error, "orig", error)
        # The low byte of SQLite's extended code is the primary one.
        code = getattr(cause, "sqlstate", None) or getattr(cause, "sqlite_errorcode", 0) & 0xFF
        logging.getLogger("srgm").warning("The library's database failed: %s (%s)", type(cause).__name__, code)
        kind, message = _FAULTS.get(code, (Unavailable, _AWAY))
        raise kind(message) from cause


def _sqlite(path: Path, create: bool) -> sa.Engine:
    path = path.expanduser().resolve()
    try:
        os.close(os.open(path, os.O_RDWR | (os.O_CREAT if create else 0), 0o600))
    except OSError as error:
        raise LibraryError(f"The library's file can't be opened in {path.parent}: {error.strerror}.") from None
    options = {"timeout": _SQLITE_PATIENCE_SECONDS, "isolation_level": None}
    engine = sa.create_engine(sa.URL.create("sqlite", database=str(path)), connect_args=options, hide_parameters=True)

    @sa.event.listens_for(engine, "connect")
    def prepare(connection: Any, _: object) -> None:
        _use_write_ahead_log(connection)
        for setting in _SQLITE_SETTINGS:
            connection.execute(f"PRAGMA {setting}")

    return engine


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Switch the file over, once. SQLite doesn't wait for this lock by itself, when two servers start together."""
    deadline = time.monotonic() + _SQLITE_PATIENCE_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
        else:
            return


def _postgresql(address: str) -> sa.Engine:
    """Connect to PostgreSQL.

    No error repeats the address, which may hold a password.
    """
    try:
        url = sa.make_url(address)
    except (sa.exc.ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("postgresql", "postgres") or "@" in (url.host or ""):
        raise LibraryError("The library must be a file's path, or an address such as postgresql://USER@HOST/DATABASE.")
    url = url.set(drivername="postgresql+psycopg", query={**_POSTGRESQL_PATIENCE, **url.query})
    # Nothing may outlast a transaction, as a pooler such as PgBouncer gives the next one another session. So no
    # statement is prepared. An SQL_ASCII database names no encoding, and would hand its text over as bytes.
    options = {"prepare_threshold": None, "client_encoding": "utf8"}
    # Few connections, so that a database that hangs can hold only a few of the server's threads.
    pool = {"pool_size": 3, "max_overflow": 0, "pool_timeout": 5, "pool_pre_ping": True}
    return sa.create_engine(url, connect_args=options, hide_parameters=True, **pool)
