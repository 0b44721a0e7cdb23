"""`srgm library`: what the owner of a library does to its database directly."""

import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from srgm_core.common import words
from srgm_core.output.text import printable

from .assembly import needing_the_extra

if TYPE_CHECKING:
    from sqlalchemy import Connection

    from .store.database import Database
    from .store.records import Entry

_MOST_DAYS = 36_500


def add_upkeep_arguments(parser: ArgumentParser) -> None:
    tasks = parser.add_subparsers(required=True, metavar="TASK")
    listing = tasks.add_parser("list", help="list every analysis")
    export = tasks.add_parser("export", help="write every version to a new folder, as ordinary saved files")
    restore = tasks.add_parser("restore", help="add what an exported folder holds and the library lacks")
    erase = tasks.add_parser("erase", help="erase an analysis and all its versions for good")
    thin = tasks.add_parser(
        "thin", help="free the space of old versions, which stay in the history without their files"
    )
    thin.add_argument("analysis", nargs="?", metavar="NAME_OR_ID", help="only this analysis (default: all)")
    thin.add_argument(
        "--keep-days", type=_days, default=14, metavar="N", help="keep every version of the last N days [14]"
    )
    thin.add_argument("--one-per", choices=("week", "month"), default="week", help="of older ones, keep one per [week]")
    for each in (export, restore):
        each.add_argument("folder", type=Path, metavar="FOLDER")
    erase.add_argument("analysis", metavar="NAME_OR_ID")
    for each in (erase, thin):
        each.add_argument("--yes", action="store_true", help="don't ask first")
    for each, task in ((listing, _list), (export, _export), (restore, _restore), (erase, _erase), (thin, _thin)):
        each.add_argument("--library", metavar="FILE_OR_URL", help="as for serve [SRGM_LIBRARY]")
        each.set_defaults(run=_run, task=task)


def _days(text: str) -> int:
    if not text.isdecimal() or int(text) > _MOST_DAYS:
        raise ArgumentTypeError(f"give a whole number of days, from 0 to {_MOST_DAYS:,}")
    return int(text)


def _run(arguments: Namespace) -> None:
    if not (address := arguments.library or os.environ.get("SRGM_LIBRARY")):
        raise ValueError("Name the library with --library, or in SRGM_LIBRARY.")
    with needing_the_extra():
        from .store.database import Database

        database = Database(address, create=arguments.task is _restore)
    with closing(database):
        database.check()
        arguments.task(database, arguments)


def _list(database: "Database", _: Namespace) -> None:
    from .store import queries

    with database.transaction() as connection:
        entries = queries.listed(connection)
    for each in entries:
        state = "archived" if each.archived else each.version.summary.verdict
        print(printable(f"{each.id}  {each.version.saved_at:%Y-%m-%d}  v{each.latest:<4} {state:<10}  {each.name}"))


def _export(database: "Database", arguments: Namespace) -> None:
    from .store.backup import export

    print(f"Exported {words.count(export(database, arguments.folder), 'version')} to {arguments.folder}.")


def _restore(database: "Database", arguments: Namespace) -> None:
    from .store.backup import restore

    print(f"Restored {words.count(restore(database, arguments.folder), 'version')}.")


def _erase(database: "Database", arguments: Namespace) -> None:
    from .store import queries

    with database.transaction() as connection:
        entry = _found(connection, arguments.analysis)
    described = f"“{printable(entry.name)}” with its {words.count(entry.latest, 'version')}"
    if not _agrees(arguments, f"Erase {described} for good?"):
        raise ValueError(f"Nothing was erased. To erase {described} for good, add --yes.")
    with database.transaction(writes=True) as connection:
        queries.erase(connection, queries.locked(connection, entry.id).id)
    database.flush()
    print(f"Erased {described}.")


def _thin(database: "Database", arguments: Namespace) -> None:
    from .store import queries, thinning

    with database.transaction() as connection:
        entries = [_found(connection, arguments.analysis)] if arguments.analysis else queries.listed(connection)
    before = datetime.now(UTC) - timedelta(days=arguments.keep_days)
    found = [
        each for entry in entries if (each := thinning.surplus(database, entry, before, arguments.one_per)).numbers
    ]
    if not found:
        print("There is nothing to thin.")
        return
    for each in found:
        print(printable(f"{each.entry.id}  {len(each.numbers):,} of {each.entry.latest:,} versions  {each.entry.name}"))
    count, megabytes = sum(len(each.numbers) for each in found), sum(each.size for each in found) / 1024**2
    described = f"the files of {words.count(count, 'version')} ({megabytes:,.1f} MB)"
    if not _agrees(arguments, f"Remove {described} for good?"):
        raise ValueError(f"Nothing was thinned. To remove {described} for good, add --yes.")
    thinning.thin(database, found)
    print(f"Removed {described}. The history still shows what they said.")


def _found(connection: "Connection", name_or_id: str) -> "Entry":
    from .store import queries

    return queries.named(connection, name_or_id) or queries.entry(connection, name_or_id)


def _agrees(arguments: Namespace, question: str) -> bool:
    return bool(arguments.yes) or (sys.stdin.isatty() and input(f"{question} Type yes: ") == "yes")
