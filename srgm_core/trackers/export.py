"""Gathers a tracker's pages, and lays the issues out as the columns of an export."""

from collections.abc import Callable, Iterable
from datetime import UTC, datetime

from srgm_core.common.limits import MAX_ROWS

from .client import Client, ServiceError
from .github import GITHUB
from .gitlab import GITLAB
from .issues import Issue, Selection, Tracker
from .jira import JIRA

TRACKERS = {"github": GITHUB, "gitlab": GITLAB, "jira": JIRA}

_FIELDS = ("Resolution", "Priority", "Severity", "Component", "Affects Version", "Fix Version", "Milestone", "Labels")


def gather(
    tracker: Tracker, client: Client, selection: Selection, progress: Callable[[int, int | None], None]
) -> list[Issue]:
    """Every selected issue once, the oldest first. `progress` hears how many there are so far, and of how many."""
    issues: dict[str, Issue] = {}
    try:
        for page in tracker.pages(client, selection):
            issues |= {issue.id: issue for issue in page.issues}
            if len(issues) > MAX_ROWS:
                raise ValueError(f"More than {MAX_ROWS:,} issues match, which is the limit. Select fewer.")
            progress(len(issues), page.total)
    except (KeyError, TypeError, AttributeError):
        raise ServiceError("The answer is not a list of issues. Is --url the address of the tracker's API?") from None
    except ServiceError as error:
        if error.status != 404:
            raise
        hint = "Check the project's name and --url. A private project looks missing without a token that may read it."
        raise ServiceError(f"{error} {hint}", error.status) from None
    if not issues:
        raise ValueError("No issue matches. Check the selection, and that your token may read the project.")
    return sorted(issues.values(), key=lambda issue: issue.created)


def columns(issues: list[Issue]) -> dict[str, list[str]]:
    """Texts by heading. "Exported" tells a reader that nothing more was found up to then."""
    fields = {heading: [_joined(issue.fields.get(heading, ())) for issue in issues] for heading in _FIELDS}
    # This machine's clock may be behind the tracker's.
    now = max(datetime.now(UTC), *(max(issue.created, issue.closed or issue.created) for issue in issues))
    return {
        "ID": [issue.id for issue in issues],
        "Created": [_written(issue.created) for issue in issues],
        "Closed": [_written(issue.closed) if issue.closed else "" for issue in issues],
        "Status": [issue.status for issue in issues],
        **{heading: cells for heading, cells in fields.items() if any(cells)},
        "Exported": [_written(now)] * len(issues),
    }


def _written(moment: datetime) -> str:
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")


def _joined(values: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(value.replace(";", ",") for value in values))
