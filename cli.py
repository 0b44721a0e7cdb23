"""The `srgm` command. It imports Dash only to serve."""

import io
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from srgm_core import __version__, command
from srgm_core.output.text import printable

if TYPE_CHECKING or not __package__:
    import server
else:
    from . import server

_EXIT_STATUSES = "Exit status: 0 done, and any goal is met; 3 not yet; 4 can't tell; 2 an error."


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    arguments = _parser().parse_args(words)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = int(arguments.run(arguments) or 0)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError) as error:
        print(f"srgm: {printable(str(error))}", file=sys.stderr)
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

    password = commands.add_parser("password", help="print a line for the file of users who may sign in")
    password.add_argument("user")
    password.set_defaults(run=lambda arguments: print(server.user_line(arguments.user, server.ask_password())))
    return parser


def _serve(arguments: Namespace) -> None:
    config = server.Config.from_arguments(arguments)
    if TYPE_CHECKING or not __package__:
        from pages.shell import dashboard
    else:
        from .pages.shell import dashboard
    server.serve(server.protect(dashboard(config), config), config)


if __name__ == "__main__":
    sys.exit(main())
