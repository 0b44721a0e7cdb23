"""The `srgm` command. It imports only what the chosen command needs, so help is quick, and only serving has Dash."""

import atexit
import gc
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from srgm_core.command.console import legible_output, tell
from srgm_core.command.short_help import SHORT_HELP
from srgm_core.common.errors import OpenQuestion
from srgm_core.version import VERSION

_ERROR, _INTERRUPTED = 2, 130
# Chosen: so many new objects start a search for garbage. Python's own number is 700.
_YOUNG_OBJECTS = 200_000
_HELP = ("-h", "--help")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in (*_HELP, "--version")):
        words.insert(0, "serve")
    flags = words[: words.index("--")] if "--" in words else words
    if argv is None:
        _tune_process(is_short_lived=words[0] != "serve")
    with legible_output():
        if words[0] in SHORT_HELP and any(flag in _HELP for flag in flags):
            return _run(Namespace(run=lambda _: print(SHORT_HELP[words[0]])))
        return _run(_parser(words).parse_args(words))


def _tune_process(is_short_lived: bool) -> None:
    # The arrays are small, so NumPy's and SciPy's further threads would only spin while they wait for work.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if is_short_lived:
        # Its searches for garbage would only go through its modules again and again.
        gc.set_threshold(_YOUNG_OBJECTS)
        atexit.register(gc.freeze)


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
    return _ERROR


def _parser(words: Sequence[str]) -> ArgumentParser:
    """List every command, and add the arguments of the one that the words begin with."""
    known: dict[str, tuple[str, Callable[[ArgumentParser], None]]] = {
        "serve": ("serve the dashboard (the default)", _set_up_serve),
        "analyze": ("say whether a release can ship, and write its report", partial(_set_up_analyze, words)),
        "plan": ("plan a demonstration test or a growth programme, with no file", _set_up_plan),
        "fetch": ("write a tracker's reports to a CSV file", _set_up_fetch),
        "publish": ("add a version to an analysis in a team's library", _set_up_publish),
        "library": ("list, export, restore, thin or erase a team's analyses", _set_up_library),
        "password": ("print a line for the file of users who may sign in", _set_up_password),
    }
    parser = ArgumentParser(
        prog="srgm",
        description="Can we ship, and if not, how much more testing?",
        epilog="Each command has its own help, as in: srgm analyze --help",
    )
    parser.add_argument("--version", action="version", version=f"SRGM Dashboard {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (about, set_up) in known.items():
        command = commands.add_parser(name, help=about, allow_abbrev=name == "library")
        if name == words[0]:
            set_up(command)
    return parser


def _set_up_serve(parser: ArgumentParser) -> None:
    if TYPE_CHECKING or not __package__:
        import server
    else:
        from . import server

    def serve(arguments: Namespace) -> None:
        config = server.Config.from_arguments(arguments)
        if TYPE_CHECKING or not __package__:
            from pages.team import team_dashboard
        else:
            from .pages.team import team_dashboard
        server.serve(server.assemble(config, team_dashboard), config)

    server.add_arguments(parser)
    parser.set_defaults(run=serve)


def _set_up_analyze(words: Sequence[str], parser: ArgumentParser) -> None:
    from srgm_core.command import analyze, flags

    parser.usage = "srgm analyze FILE [FILE ...] [options]"
    parser.epilog = "A SHARE is written as 0.9, and not as 90%."
    flags.add_arguments(parser, words)
    parser.set_defaults(run=analyze.analyze)


def _set_up_plan(parser: ArgumentParser) -> None:
    from srgm_core.command import plan

    plan.add_arguments(parser)
    parser.set_defaults(run=plan.plan)


def _set_up_fetch(parser: ArgumentParser) -> None:
    from srgm_core.command import fetch

    fetch.add_arguments(parser)
    parser.set_defaults(run=fetch.fetch)


def _set_up_publish(parser: ArgumentParser) -> None:
    from srgm_core.command import publish

    parser.usage = "srgm publish FILE [FILE ...] --to ADDRESS --name NAME [options]"
    publish.add_arguments(parser)
    parser.set_defaults(run=publish.publish)


def _set_up_library(parser: ArgumentParser) -> None:
    if TYPE_CHECKING or not __package__:
        from server import add_upkeep_arguments
    else:
        from .server import add_upkeep_arguments
    add_upkeep_arguments(parser)


def _set_up_password(parser: ArgumentParser) -> None:
    if TYPE_CHECKING or not __package__:
        from server import ask_password, user_line
    else:
        from .server import ask_password, user_line
    parser.add_argument("user")
    parser.set_defaults(run=lambda arguments: print(user_line(arguments.user, ask_password())))


if __name__ == "__main__":
    sys.exit(main())
