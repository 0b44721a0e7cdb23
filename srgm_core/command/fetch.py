"""`srgm fetch`: a tracker's reports as a CSV file that reads with no question."""

import os
import shutil
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from srgm_core.output import Column, Table
from srgm_core.output.writers.delimited import table_csv
from srgm_core.trackers.client import MOST_WAIT_SECONDS, Client
from srgm_core.trackers.export import TRACKERS, columns, gather, labelled
from srgm_core.trackers.issues import Selection
from srgm_core.trackers.labels import read_labels
from srgm_core.trackers.summary import summary

from .console import tell

_LOG_EVERY_SECONDS = 10


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = (
        "Tokens come from GITHUB_TOKEN, GITLAB_TOKEN, JIRA_TOKEN (for Jira Cloud, with JIRA_EMAIL) "
        "or AZURE_DEVOPS_TOKEN."
    )
    add = parser.add_argument
    add("tracker", choices=TRACKERS)
    add(
        "project",
        metavar="PROJECT",
        help="GitHub's OWNER/REPOSITORY, GitLab's GROUP/PROJECT, Jira's key, or Azure's name",
    )
    add("--output", type=Path, required=True, metavar="FILE", help="the CSV file to write")
    add("--url", metavar="ADDRESS", help="Jira's site, Azure's organisation, or the API of your own GitHub or GitLab")
    add("--label", action="append", default=[], metavar="NAME", help="only reports with this label; may be repeated")
    add("--milestone", default="", metavar="TITLE", help="only reports of this milestone, fix version or iteration")
    add(
        "--type",
        default="",
        metavar="NAME",
        help="only reports of this type (Bug for Azure, and for Jira without --jql)",
    )
    add("--jql", default="", metavar="QUERY", help="only the Jira project's reports that match this")
    add("--field", action="append", default=[], metavar="NAME", help="a custom field of Jira or Azure; may be repeated")
    add(
        "--max-wait",
        type=int,
        default=MOST_WAIT_SECONDS,
        metavar="SECONDS",
        help=f"the longest to wait in all for rate limits and retries (default {MOST_WAIT_SECONDS:g})",
    )


def fetch(arguments: Namespace) -> None:
    """Write a tracker's reports to a file.

    Raises ValueError or OSError with a message for the user, and then leaves an older file as it was.
    """
    tracker = TRACKERS[arguments.tracker]
    if not (address := arguments.url or tracker.address):
        raise ValueError(f"Give the tracker's address with --url, such as {tracker.example}.")
    if arguments.jql and arguments.tracker != "jira":
        raise ValueError("Only Jira takes --jql. Select with --label, --milestone or --type.")
    if arguments.field and arguments.tracker not in ("jira", "azure"):
        raise ValueError("Only Jira and Azure DevOps take --field. GitHub's and GitLab's labels are always written.")
    selection = Selection(
        arguments.project,
        tuple(arguments.label),
        arguments.milestone,
        arguments.type,
        arguments.jql,
        tuple(arguments.field),
    )
    client = Client(address, tracker.credentials(), tell, arguments.max_wait, tracker.headers)
    with _replacing(arguments.output) as draft:
        issues = gather(tracker, client, selection, _Progress())
        values = read_labels((label for issue in issues for label in issue.labels), tracker.known_labels)
        issues = [labelled(issue, values) for issue in issues]
        shown = tuple(Column(key=name, title=name, values=cells) for name, cells in columns(issues).items())
        draft.write_bytes(table_csv(Table("reports", "Reports", shown)))
    for line in summary(issues, values, str(arguments.output)):
        tell(line)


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
        text = f"Reports fetched: {done:,}" + (f" of {max(total, done):,}" if total else "")
        if sys.stderr.isatty():
            print(text, end="\r", file=sys.stderr, flush=True)
        elif time.monotonic() >= self._due:
            self._due = time.monotonic() + _LOG_EVERY_SECONDS
            tell(text)
