"""Transactions on SQLite or PostgreSQL, which give up soon when the database is away."""

import logging
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError

from .errors import LibraryError, Unavailable

_AWAY = "The library's database is not answering. Analysis works without it; try again in a moment."
# Any number will do that no other program locks in the same database. This one spells "srgm".
_MIGRATION_LOCK = 0x7372676D
_POSTGRESQL_PATIENCE = {"connect_timeout": "3", "tcp_user_timeout": "10000", "keepalives_idle": "10"}
# The second frees the locks of a replica that froze in the middle of a save.
_POSTGRESQL_LIMITS = "SET LOCAL statement_timeout = '20s'; SET LOCAL idle_in_transaction_session_timeout = '15s'"
_SQLITE_PATIENCE_SECONDS = 15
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

        Raises Unavailable, or IntegrityError where another transaction took a unique value first.
        """
        try:
            if not self._is_migrated:
                self._migrate()
            with self._begun(writes) as connection:
                yield connection
        except sa.exc.IntegrityError:
            raise
        except (sa.exc.DBAPIError, sa.exc.TimeoutError) as error:
            cause = getattr(error, "orig", error)
            logging.getLogger("srgm").warning("The library's database failed: %s", type(cause).__name__)
            raise Unavailable(_AWAY) from cause

    def check(self) -> None:
        """Try the database.

        Raises Unavailable with the database's own words, which are for the server's owner alone.
        """
        try:
            with self.transaction():
                pass
        except Unavailable as error:
            reason = str(error.__cause__).partition("\n")[0]
            raise Unavailable(f"The library's database can't be used: {reason}.") from None

    def close(self) -> None:
        self._engine.dispose()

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
        """Bring the tables up to date.

        Replicas that start together take turns, and all but the first find nothing to do.
        """
        with self._begun(writes=True) as connection, _ALEMBIC:
            if not self.is_file:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            config = Config(attributes={"connection": connection})
            config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
            try:
                command.upgrade(config, "head")
            except CommandError:
                raise LibraryError("A newer release has changed this library. Upgrade SRGM Dashboard.") from None
        self._is_migrated = True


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
        for setting in ("foreign_keys = ON", "secure_delete = ON", "synchronous = EXTRA"):
            connection.execute(f"PRAGMA {setting}")

    return engine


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
    # Few connections, so that a database that hangs can hold only a few of the server's threads.
    return sa.create_engine(url, pool_size=3, max_overflow=0, pool_timeout=5, pool_pre_ping=True, hide_parameters=True)
