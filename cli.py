"""The `srgm` command. It imports Dash only to serve."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from srgm_core import __version__, command
from srgm_core.command import fetch, publish
from srgm_core.command.console import legible_output, tell
from srgm_core.common.errors import OpenQuestion

if TYPE_CHECKING or not __package__:
    import server
else:
    from . import server

_EXIT_STATUSES = "Exit status: 0 done, and any goal is met; 3 not yet; 4 can't tell; 2 an error."
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    with legible_output():
        return _run(_parser().parse_args(words))


def _run(arguments: Namespace) -> int:
    try:
        status = int(arguments.run(arguments) or 0)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OpenQuestion as error:
        question, *answers = error.lines()
        for line in (f"srgm: {question}", *answers):
            tell(line)
    except (ValueError, OSError) as error:
        tell(f"srgm: {error}")
    return command.ERROR


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="srgm", description="Can we ship, and if not, how much more testing?")
    parser.add_argument("--version", action="version", version=f"SRGM Dashboard {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="serve the dashboard (the default)", allow_abbrev=False)
    server.add_arguments(serve)
    serve.set_defaults(run=_serve)

    analyze = commands.add_parser(
        "analyze",
        help="print a file's answers, and write its report",
        usage="srgm analyze FILE [options]",
        epilog=_EXIT_STATUSES,
        allow_abbrev=False,
    )
    command.add_arguments(analyze)
    analyze.set_defaults(run=command.analyze)

    fetching = commands.add_parser("fetch", help="write a tracker's issues to a CSV file", allow_abbrev=False)
    fetch.add_arguments(fetching)
    fetching.set_defaults(run=fetch.fetch)

    publishing = commands.add_parser(
        "publish",
        help="add a version to an analysis in a team's library",
        usage="srgm publish FILE --to ADDRESS --name NAME [options]",
        allow_abbrev=False,
    )
    publish.add_arguments(publishing)
    publishing.set_defaults(run=publish.publish)

    server.add_upkeep_arguments(commands.add_parser("library", help="list, export, restore or erase a team's analyses"))

    password = commands.add_parser("password", help="print a line for the file of users who may sign in")
    password.add_argument("user")
    password.set_defaults(run=lambda arguments: print(server.user_line(arguments.user, server.ask_password())))
    return parser


def _serve(arguments: Namespace) -> None:
    config = server.Config.from_arguments(arguments)
    if TYPE_CHECKING or not __package__:
        from pages.team import team_dashboard
    else:
        from .pages.team import team_dashboard
    server.serve(server.assemble(config, team_dashboard), config)


if __name__ == "__main__":
    sys.exit(main())
