"""`srgm fetch`: a tracker's issues as a CSV file that reads with no question."""

import os
import shutil
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from srgm_core.common import words
from srgm_core.output import Column, Table
from srgm_core.output.writers.delimited import table_csv
from srgm_core.trackers.client import MOST_WAIT_SECONDS, Client
from srgm_core.trackers.export import TRACKERS, columns, gather
from srgm_core.trackers.issues import Issue, Selection

from .console import tell

_LOG_EVERY_SECONDS = 10


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "Tokens come from GITHUB_TOKEN, GITLAB_TOKEN or JIRA_TOKEN (for Jira Cloud, with JIRA_EMAIL)."
    add = parser.add_argument
    add("tracker", choices=TRACKERS)
    add("project", metavar="PROJECT", help="OWNER/REPOSITORY on GitHub, GROUP/PROJECT on GitLab, or Jira's key")
    add("--output", type=Path, required=True, metavar="FILE", help="the CSV file to write")
    add("--url", metavar="API", help="the API's address: https://HOST/api/v3, https://HOST/api/v4, or Jira's site")
    add("--label", action="append", default=[], metavar="NAME", help="only issues with this label; may be repeated")
    add("--milestone", default="", metavar="TITLE", help="only issues of this milestone, or Jira's fix version")
    add("--type", default="", metavar="NAME", help="only issues of this type (for Jira without --jql: Bug)")
    add("--jql", default="", metavar="QUERY", help="only the Jira project's issues that match this")
    add(
        "--max-wait",
        type=int,
        default=MOST_WAIT_SECONDS,
        metavar="SECONDS",
        help=f"the longest to wait in all for rate limits and retries (default {MOST_WAIT_SECONDS:g})",
    )


def fetch(arguments: Namespace) -> None:
    """Write a tracker's issues to a file.

    Raises ValueError or OSError with a message for the user, and then leaves an older file as it was.
    """
    tracker = TRACKERS[arguments.tracker]
    if not (address := arguments.url or tracker.address):
        raise ValueError("Give Jira's address with --url, such as https://example.atlassian.net.")
    if arguments.jql and arguments.tracker != "jira":
        raise ValueError("Only Jira takes --jql. Select with --label, --milestone or --type.")
    selection = Selection(arguments.project, tuple(arguments.label), arguments.milestone, arguments.type, arguments.jql)
    client = Client(address, tracker.credentials(), tell, arguments.max_wait)
    with _replacing(arguments.output) as draft:
        issues = gather(tracker, client, selection, _Progress())
        shown = tuple(Column(key=name, title=name, values=cells) for name, cells in columns(issues).items())
        draft.write_bytes(table_csv(Table("issues", "Issues", shown)))
    _sum_up(issues, arguments.output)


def _sum_up(issues: list[Issue], output: Path) -> None:
    still_open = sum(issue.closed is None for issue in issues)
    tell(f"Wrote {words.count(len(issues), 'issue')} to {output}, {still_open:,} still open.")
    if lacking := sum(issue.lacks_closing for issue in issues):
        tell(f"The last update stands in for a missing closing date in {words.count(lacking, 'issue')}.")


@contextmanager
def _replacing(target: Path) -> Iterator[Path]:
    """A draft that takes the target's place if all goes well. It is made first, so that a wrong path costs no wait."""
    target = target.resolve()
    if target.exists() and not target.is_file():
        raise ValueError(f"{target} is not a file. Give --output a file's name.")
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        draft.touch()
    except OSError as error:
        raise ValueError(f"{target} can't be written: {error.strerror}.") from None
    try:
        if target.exists():
            shutil.copymode(target, draft)
        yield draft
        draft.replace(target)
    except (ValueError, OSError) as error:
        raise ValueError(
            f"{error} {target.name} was {'left as it was' if target.exists() else 'not written'}."
        ) from None
    finally:
        draft.unlink(missing_ok=True)


class _Progress:
    """One line that counts up on a terminal, and a line now and then in a log."""

    def __init__(self) -> None:
        self._due = 0.0

    def __call__(self, done: int, total: int | None) -> None:
        text = f"Issues fetched: {done:,}" + (f" of {max(total, done):,}" if total else "")
        if sys.stderr.isatty():
            print(text, end="\r", file=sys.stderr, flush=True)
        elif time.monotonic() >= self._due:
            self._due = time.monotonic() + _LOG_EVERY_SECONDS
            tell(text)
