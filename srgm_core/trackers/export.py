"""Gathers a tracker's pages, and lays the reports out as the columns of an export."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import UTC, datetime

from .azure import AZURE
from .client import Client, ServiceError
from .github import GITHUB
from .gitlab import GITLAB
from .issues import COMPLETED, LABEL_HEADINGS, Issue, Selection, Tracker, refuse_too_many
from .jira import JIRA
from .labels import RESOLUTION, LabelValues

TRACKERS = {"github": GITHUB, "gitlab": GITLAB, "jira": JIRA, "azure": AZURE}


def gather(
    tracker: Tracker, client: Client, selection: Selection, progress: Callable[[int, int | None], None]
) -> list[Issue]:
    """Every selected report once, the oldest first. `progress` hears how many there are so far, and of how many."""
    issues: dict[str, Issue] = {}
    try:
        for page in tracker.pages(client, selection):
            issues |= {issue.id: issue for issue in page.issues}
            refuse_too_many(len(issues))
            progress(len(issues), page.total)
    except (KeyError, TypeError, AttributeError):
        raise ServiceError("The answer is not a list of reports. Is --url the address of the tracker's API?") from None
    except ServiceError as error:
        if error.status != 404:
            raise
        hint = "Check the project's name and --url. A private project looks missing without a token that may read it."
        raise ServiceError(f"{error} {hint}", error.status) from None
    if not issues:
        raise ValueError("No report matches. Check the selection, and that your token may read the project.")
    return sorted(issues.values(), key=lambda issue: issue.created)


def labelled(issue: Issue, values: LabelValues) -> Issue:
    """A report with the values that its labels stand for.

    "Completed" is only the default of a closed report, so a label such as "duplicate" takes its place.
    """
    fields = dict(issue.fields)
    for label in issue.labels:
        for heading, found in values[label].items():
            fields[heading] = [*fields.get(heading, ()), *found]
    stated = fields.pop(RESOLUTION, None)
    resolution = stated[0] if stated and issue.resolution == COMPLETED else issue.resolution
    return replace(issue, fields=fields, resolution=resolution)


def columns(issues: list[Issue]) -> dict[str, list[str]]:
    """Texts by heading. "Exported" tells a reader that nothing more was found up to then."""
    headings = dict.fromkeys([*LABEL_HEADINGS, *(heading for issue in issues for heading in issue.fields)])
    optional = {
        "Status category": [issue.category for issue in issues],
        "Resolution": [issue.resolution for issue in issues],
        **{heading: [_joined(issue.fields.get(heading, ())) for issue in issues] for heading in headings},
        "URL": [issue.url for issue in issues],
    }
    # This machine's clock may be behind the tracker's.
    now = max(datetime.now(UTC), *(issue.closed or issue.created for issue in issues))
    return {
        "ID": [issue.id for issue in issues],
        "Created": [_written(issue.created) for issue in issues],
        "Closed": [_written(issue.closed) if issue.closed else "" for issue in issues],
        "Status": [issue.status for issue in issues],
        **{heading: cells for heading, cells in optional.items() if any(cells)},
        "Exported": [_written(now)] * len(issues),
    }


def _written(moment: datetime) -> str:
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")


def _joined(values: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(value.replace(";", ",") for value in values))
