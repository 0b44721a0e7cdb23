"""Jira Cloud and Jira Data Center, which search and page in different ways."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from .client import Client, ServiceError
from .credentials import Credentials, basic, bearer, token
from .custom_fields import CustomField, field_values, find_fields, texts
from .issues import MOST_PAGES, Issue, Page, Remark, Selection, Tracker, closing, endless, moment, web_address

_HEADINGS = {
    "priority": "Priority",
    "components": "Component",
    "versions": "Affects Version",
    "fixVersions": "Fix Version",
    "labels": "Labels",
}
_FIELDS = ("created", "updated", "resolutiondate", "statuscategorychangedate", "status", "resolution", *_HEADINGS)
# By key, as a category's name is in the account's language.
_CATEGORIES = {"new": "To Do", "indeterminate": "In Progress", "done": "Done"}
# Jira's own statuses. The closed ones decide only where the category is missing.
_OPEN_STATUSES, _CLOSED_STATUSES = ("open", "reopened"), ("resolved", "closed", "done")
_UNFIT_TYPES = {"user", "date", "datetime", "comments-page", "worklog", "attachment", "issuelinks"}
_FREE_TEXT = ("summary", "description", "environment")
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


@dataclass(frozen=True)
class _Search:
    """What to ask for, and the `site` on which people open the reports."""

    jql: str
    custom: list[CustomField]
    site: str

    @property
    def fields(self) -> str:
        return ",".join(dict.fromkeys([*_FIELDS, *(field.id for field in self.custom)]))


def _pages(client: Client, selection: Selection) -> Iterator[Page]:
    custom = find_fields(selection.fields, _custom_fields(client)) if selection.fields else []
    search = _Search(query(selection), custom, _site(client))
    try:
        total = client.get("/rest/api/2/search", jql=search.jql, maxResults=0).value["total"]
    except ServiceError as error:
        if error.status not in _CLOUD_HAS_NONE:
            raise
        return _cloud(client, search)
    return _data_center(client, search, int(total))


def _custom_fields(client: Client) -> Iterator[CustomField]:
    for each in client.get("/rest/api/2/field").value:
        schema = each.get("schema") or {}
        is_text = each["id"] in _FREE_TEXT or schema.get("custom", "").endswith(":textarea")
        is_unfit = is_text or not _UNFIT_TYPES.isdisjoint([schema.get("type"), schema.get("items")])
        yield CustomField(each["id"], each["name"], not is_unfit)


def _site(client: Client) -> str:
    """The site's address. A token with scopes works only at Atlassian's gateway, which shows no reports to people."""
    if "/ex/jira/" in client.address:
        with suppress(ServiceError):
            return web_address(client.get("/rest/api/2/serverInfo").value.get("baseUrl"), "").rstrip("/")
        return ""
    return client.address


def _cloud(client: Client, search: _Search) -> Iterator[Page]:
    total, cursor = None, None
    seen: set[str | None] = set()
    with suppress(ServiceError):
        total = int(client.post("/rest/api/3/search/approximate-count", {"jql": search.jql}).value["count"])
    while cursor not in seen and len(seen) < MOST_PAGES:
        seen.add(cursor)
        found = client.get(
            "/rest/api/3/search/jql",
            jql=search.jql + _ORDER,
            fields=search.fields,
            maxResults=_PAGE_SIZE,
            nextPageToken=cursor,
        ).value
        yield Page([_issue(item, search) for item in found["issues"]], total)
        cursor = found.get("nextPageToken")
        if not (cursor and found["issues"]) or found.get("isLast"):
            return
    raise endless()


def _data_center(client: Client, search: _Search, total: int) -> Iterator[Page]:
    since, start = "", 0
    for _ in range(MOST_PAGES):
        size = min(_PAGE_SIZE, _RESULT_WINDOW - start)
        found = client.get(
            "/rest/api/2/search", jql=search.jql + since + _ORDER, fields=search.fields, startAt=start, maxResults=size
        ).value
        issues = [_issue(item, search) for item in found["issues"]]
        yield Page(issues, total)
        start += len(issues)
        if start >= found["total"]:
            return
        if not issues:
            raise ServiceError(f"Jira gave only {start:,} of {found['total']:,} reports. Select fewer with --jql.")
        if start >= _RESULT_WINDOW:
            # A bare number is milliseconds since 1970, which unlike a date doesn't depend on the account's time zone.
            later = f" AND created >= {int(issues[-1].created.timestamp()) * 1000}"
            if later == since:
                raise ServiceError(f"Over {_RESULT_WINDOW:,} reports were created at once. Select fewer with --jql.")
            since, start = later, 0
    raise endless()


def _issue(item: dict[str, Any], search: _Search) -> Issue:
    fields = item["fields"]
    status, created = fields.get("status") or {}, moment(fields["created"])
    name, category = status.get("name", ""), _CATEGORIES.get((status.get("statusCategory") or {}).get("key", ""), "")
    closed, resolution = None, ""
    remarks: list[Remark] = []
    if _is_closed(name, category):
        dates = [fields.get("resolutiondate"), fields.get("statuscategorychangedate")]
        closed, remarks = closing(created, dates, fields.get("updated"))
        resolution = "".join(texts(fields.get("resolution")))
    elif fields.get("resolution") or fields.get("resolutiondate"):
        # The resolution is not written: leaving out duplicates would otherwise hide a report that was reopened.
        remarks = [Remark.STALE_RESOLUTION]
    usual = {heading: texts(fields.get(key)) for key, heading in _HEADINGS.items()}
    return Issue(
        id=item["key"],
        url=search.site and f"{search.site}/browse/{item['key']}",
        created=created,
        closed=closed,
        status=name,
        category=category,
        resolution=resolution,
        fields=field_values(usual, search.custom, fields),
        custom=[field.heading for field in search.custom],
        remarks=remarks if category or closed else [*remarks, Remark.NO_CATEGORY],
    )


def _is_closed(status: str, category: str) -> bool:
    """Decide by the status alone, as many workflows set no resolution, or keep it when a report is reopened."""
    if status.casefold() in _OPEN_STATUSES:
        return False
    return category == "Done" if category else status.casefold() in _CLOSED_STATUSES


JIRA = Tracker(None, _credentials, _pages, example="https://example.atlassian.net")
