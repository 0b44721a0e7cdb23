"""Jira Cloud and Jira Data Center, which search and page in different ways."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from .client import Client, ServiceError
from .credentials import Credentials, basic, bearer, token
from .issues import MOST_PAGES, Issue, Page, Selection, Tracker, endless, moment

_HEADINGS = {
    "resolution": "Resolution",
    "priority": "Priority",
    "components": "Component",
    "versions": "Affects Version",
    "fixVersions": "Fix Version",
}
_FIELDS = ",".join(["created", "updated", "resolutiondate", "status", "labels", *_HEADINGS])
_ORDER = " ORDER BY created ASC, key ASC"
_PAGE_SIZE = 1000
# Data Center gives nothing past this many results of one query, unless its administrator has raised the limit.
_RESULT_WINDOW = 10_000
_CLOUD_HAS_NONE = (404, 410)
_QUOTED_OR_ORDER = re.compile(r"""("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|\border\s+by\b.*""", re.I | re.S)


def _credentials() -> Credentials:
    secret, email = token("JIRA_TOKEN", "JIRA_API_TOKEN"), os.environ.get("JIRA_EMAIL", "").strip()
    advice = "Set JIRA_TOKEN, and for Jira Cloud JIRA_EMAIL too"
    return basic(email, secret, advice) if email and secret else bearer(secret, advice)


def query(selection: Selection) -> str:
    """The selection in JQL. It takes only bugs, unless a type or JQL of the user's own says what to take."""
    own = _QUOTED_OR_ORDER.sub(lambda match: match[1] or "", selection.jql).strip()
    wanted = [
        ("project", selection.project),
        ("issuetype", selection.type or ("" if own else "Bug")),
        ("fixVersion", selection.milestone),
        *(("labels", label) for label in selection.labels),
    ]
    clauses = [f"{name} = {_quoted(value)}" for name, value in wanted if value]
    return " AND ".join([*clauses, f"({own})"] if own else clauses)


def _quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def _pages(client: Client, selection: Selection) -> Iterator[Page]:
    jql = query(selection)
    try:
        total = client.get("/rest/api/2/search", jql=jql, maxResults=0).value["total"]
    except ServiceError as error:
        if error.status not in _CLOUD_HAS_NONE:
            raise
        return _cloud(client, jql)
    return _data_center(client, jql, int(total))


def _cloud(client: Client, jql: str) -> Iterator[Page]:
    total, cursor = None, None
    seen: set[str | None] = set()
    with suppress(ServiceError):
        total = int(client.post("/rest/api/3/search/approximate-count", {"jql": jql}).value["count"])
    while cursor not in seen and len(seen) < MOST_PAGES:
        seen.add(cursor)
        found = client.get(
            "/rest/api/3/search/jql", jql=jql + _ORDER, fields=_FIELDS, maxResults=_PAGE_SIZE, nextPageToken=cursor
        ).value
        yield Page([_issue(item) for item in found["issues"]], total)
        cursor = found.get("nextPageToken")
        if not (cursor and found["issues"]) or found.get("isLast"):
            return
    raise endless()


def _data_center(client: Client, jql: str, total: int) -> Iterator[Page]:
    since, start = "", 0
    for _ in range(MOST_PAGES):
        size = min(_PAGE_SIZE, _RESULT_WINDOW - start)
        found = client.get(
            "/rest/api/2/search", jql=jql + since + _ORDER, fields=_FIELDS, startAt=start, maxResults=size
        ).value
        issues = [_issue(item) for item in found["issues"]]
        yield Page(issues, total)
        start += len(issues)
        if start >= found["total"]:
            return
        if not issues:
            raise ServiceError(f"Jira gave only {start:,} of {found['total']:,} issues. Select fewer with --jql.")
        if start >= _RESULT_WINDOW:
            # A bare number is milliseconds since 1970, which unlike a date doesn't depend on the account's time zone.
            later = f" AND created >= {int(issues[-1].created.timestamp()) * 1000}"
            if later == since:
                raise ServiceError(f"Over {_RESULT_WINDOW:,} issues were created at once. Select fewer with --jql.")
            since, start = later, 0
    raise endless()


def _issue(item: dict[str, Any]) -> Issue:
    fields = item["fields"]
    status, resolved = fields.get("status") or {}, fields.get("resolutiondate")
    # A workflow can finish an issue without resolving it.
    lacks_closing = not resolved and status.get("statusCategory", {}).get("key") == "done"
    closed = fields["updated"] if lacks_closing else resolved
    named = {heading: _names(fields.get(key)) for key, heading in _HEADINGS.items()}
    return Issue(
        id=item["key"],
        created=moment(fields["created"]),
        closed=moment(closed) if closed else None,
        lacks_closing=lacks_closing,
        status=status.get("name", ""),
        fields={**named, "Labels": fields.get("labels") or []},
    )


def _names(value: dict[str, Any] | list[dict[str, Any]] | None) -> list[str]:
    return [each["name"] for each in ([value] if isinstance(value, dict) else value or [])]


JIRA = Tracker(None, _credentials, _pages)
