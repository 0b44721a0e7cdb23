"""GitHub and GitHub Enterprise Server."""

import re
from collections.abc import Iterator
from typing import Any

from srgm_core.common import words

from .client import Client
from .credentials import Credentials, bearer, token
from .issues import COMPLETED, Issue, Page, Selection, Tracker, closing, linked_pages, moment, web_address

_RESOLUTIONS = {"not_planned": "Not planned", "duplicate": "Duplicate"}


def _credentials() -> Credentials:
    return bearer(token("GITHUB_TOKEN", "GH_TOKEN"), "Set GITHUB_TOKEN to a token that may read the project's issues")


def _pages(client: Client, selection: Selection) -> Iterator[Page]:
    if not re.fullmatch(r"[\w-]+/(?!\.+$)[\w.-]+", selection.project, re.ASCII):
        raise ValueError("Name a GitHub project as OWNER/REPOSITORY.")
    repository = f"/repos/{selection.project}"
    first = client.get(
        f"{repository}/issues",
        state="all",
        labels=",".join(selection.labels),
        milestone=selection.milestone and _milestone_number(client, repository, selection.milestone),
        type=selection.type,
        sort="created",
        direction="asc",
        per_page=100,
    )
    site = client.address.removesuffix("/api/v3").replace("://api.", "://", 1)
    for answer in linked_pages(client, first):
        yield Page([_issue(item, f"{site}/{selection.project}") for item in answer.value if "pull_request" not in item])


def _milestone_number(client: Client, repository: str, wanted: str) -> str:
    """Look up a milestone. A title wins over a number, as a milestone may be called "2"."""
    pages = linked_pages(client, client.get(f"{repository}/milestones", state="all", per_page=100))
    numbers = {each["title"]: str(each["number"]) for answer in pages for each in answer.value}
    if wanted not in numbers and wanted not in numbers.values():
        known = f"It has {words.listed(list(numbers)[-20:])}." if numbers else "It has none."
        raise ValueError(f"The project has no milestone “{wanted}”. {known}")
    return numbers.get(wanted, wanted)


def _issue(item: dict[str, Any], home: str) -> Issue:
    created, is_closed = moment(item["created_at"]), item["state"] == "closed"
    closed, remarks = closing(created, [item.get("closed_at")], item.get("updated_at")) if is_closed else (None, [])
    labels = [label if isinstance(label, str) else label["name"] for label in item.get("labels") or ()]
    return Issue(
        id=str(item["number"]),
        url=web_address(item.get("html_url"), f"{home}/issues/{item['number']}"),
        created=created,
        closed=closed,
        status=item["state"],
        resolution=_RESOLUTIONS.get(item.get("state_reason", ""), COMPLETED) if is_closed else "",
        fields={"Milestone": [item["milestone"]["title"]] if item.get("milestone") else [], "Labels": labels},
        labels=labels,
        remarks=remarks,
    )


GITHUB = Tracker("https://api.github.com", _credentials, _pages)
