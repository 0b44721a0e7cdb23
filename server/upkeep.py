"""`srgm library`: what the owner of a library does to its database directly."""

import os
import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from srgm_core.common import words
from srgm_core.output.text import printable

from .assembly import needing_the_extra

if TYPE_CHECKING:
    from .store.database import Database


def add_upkeep_arguments(parser: ArgumentParser) -> None:
    tasks = parser.add_subparsers(required=True, metavar="TASK")
    listing = tasks.add_parser("list", help="list every analysis")
    export = tasks.add_parser("export", help="write every version to a new folder, as ordinary saved files")
    restore = tasks.add_parser("restore", help="add what an exported folder holds and the library lacks")
    erase = tasks.add_parser("erase", help="erase an analysis and all its versions for good")
    for each in (export, restore):
        each.add_argument("folder", type=Path, metavar="FOLDER")
    erase.add_argument("analysis", metavar="NAME_OR_ID")
    erase.add_argument("--yes", action="store_true", help="don't ask first")
    for each, task in ((listing, _list), (export, _export), (restore, _restore), (erase, _erase)):
        each.add_argument("--library", metavar="FILE_OR_URL", help="as for serve [SRGM_LIBRARY]")
        each.set_defaults(run=_run, task=task)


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
        entry = queries.named(connection, arguments.analysis) or queries.entry(connection, arguments.analysis)
    described = f"“{printable(entry.name)}” with its {words.count(entry.latest, 'version')}"
    if not (arguments.yes or (sys.stdin.isatty() and input(f"Erase {described} for good? Type yes: ") == "yes")):
        raise ValueError(f"Nothing was erased. To erase {described} for good, add --yes.")
    with database.transaction(writes=True) as connection:
        queries.erase(connection, queries.locked(connection, entry.id).id)
    print(f"Erased {described}.")
