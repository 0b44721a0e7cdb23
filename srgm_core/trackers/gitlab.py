"""GitLab.com and self-managed GitLab."""

from collections.abc import Iterator
from functools import partial
from typing import Any
from urllib.parse import quote

from .client import Client, ServiceError
from .credentials import Credentials, token
from .issues import Issue, Page, Selection, Tracker, label_fields, linked_pages, moment

_KEYSET_UNKNOWN = (400, 405)


def _credentials() -> Credentials:
    secret = token("GITLAB_TOKEN")
    advice = "Set GITLAB_TOKEN to a token with the scope read_api"
    return Credentials(advice, {"PRIVATE-TOKEN": secret} if secret else {}, (secret,))


def _pages(client: Client, selection: Selection) -> Iterator[Page]:
    ask = partial(
        client.get,
        f"/projects/{quote(selection.project, safe='')}/issues",
        state="all",
        labels=",".join(selection.labels),
        milestone=selection.milestone,
        issue_type=selection.type.lower(),
        order_by="created_at",
        sort="asc",
        per_page=100,
    )
    try:
        # Paging by offset has a ceiling, but is all that GitLab had for issues before 18.3.
        first = ask(pagination="keyset")
    except ServiceError as error:
        if error.status not in _KEYSET_UNKNOWN:
            raise
        first = ask()
    for answer in linked_pages(client, first):
        total = answer.headers.get("X-Total", "")
        yield Page([_issue(item) for item in answer.value], int(total) if total.isdecimal() else None)


def _issue(item: dict[str, Any]) -> Issue:
    is_closed = item["state"] == "closed"
    return Issue(
        id=str(item["iid"]),
        created=moment(item["created_at"]),
        closed=moment(item["closed_at"] or item["updated_at"]) if is_closed else None,
        lacks_closing=is_closed and not item["closed_at"],
        status="closed" if is_closed else "open",
        fields={
            "Resolution": [_resolution(item)] if is_closed else [],
            "Milestone": [item["milestone"]["title"]] if item.get("milestone") else [],
            **label_fields(item.get("labels", [])),
        },
    )


def _resolution(item: dict[str, Any]) -> str:
    if item.get("_links", {}).get("closed_as_duplicate_of"):
        return "Duplicate"
    return "Moved" if item.get("moved_to_id") else "Completed"


GITLAB = Tracker("https://gitlab.com/api/v4", _credentials, _pages)
