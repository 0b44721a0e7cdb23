"""GitLab.com and self-managed GitLab."""

from collections.abc import Iterator
from functools import partial
from typing import Any
from urllib.parse import quote

from .client import Client, ServiceError
from .credentials import Credentials, token
from .issues import COMPLETED, Issue, Page, Selection, Tracker, closing, linked_pages, moment, web_address
from .labels import SEVERITY, Meaning

_KEYSET_UNKNOWN = (400, 405)
# GitLab shows an incident's severity as "Critical - S1", and so on.
_INCIDENT_SEVERITIES = {
    f"incident severity {level}": Meaning(SEVERITY, level, level, frozenset({str(rank)}))
    for rank, level in enumerate(("critical", "high", "medium", "low"), start=1)
}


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
    home = f"{client.address.removesuffix('/api/v4')}/{selection.project}"
    for answer in linked_pages(client, first):
        total = answer.headers.get("X-Total", "")
        yield Page([_issue(item, home) for item in answer.value], int(total) if total.isdecimal() else None)


def _issue(item: dict[str, Any], home: str) -> Issue:
    created, is_closed = moment(item["created_at"]), item["state"] == "closed"
    closed, remarks = closing(created, [item.get("closed_at")], item.get("updated_at")) if is_closed else (None, [])
    labels, severity = item.get("labels") or [], f"incident severity {item.get('severity')}".lower()
    return Issue(
        id=str(item["iid"]),
        url=web_address(item.get("web_url"), f"{home}/-/issues/{item['iid']}"),
        created=created,
        closed=closed,
        status="closed" if is_closed else "open",
        resolution=_resolution(item) if is_closed else "",
        fields={"Milestone": [item["milestone"]["title"]] if item.get("milestone") else [], "Labels": labels},
        labels=[*labels, severity] if severity in _INCIDENT_SEVERITIES else labels,
        remarks=remarks,
    )


def _resolution(item: dict[str, Any]) -> str:
    if item.get("_links", {}).get("closed_as_duplicate_of"):
        return "Duplicate"
    return "Moved" if item.get("moved_to_id") else COMPLETED


GITLAB = Tracker("https://gitlab.com/api/v4", _credentials, _pages, known_labels=_INCIDENT_SEVERITIES)
