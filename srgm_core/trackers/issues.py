"""What is kept of an issue, whichever tracker it comes from. It holds no title, text or person."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

from .client import Answer, Client, ServiceError
from .credentials import Credentials

MOST_PAGES = 10_000

# GitHub and GitLab have no such fields, so teams write labels such as "priority: high" and "area/core".
_SCOPES = {"Priority": "priority|prio", "Severity": "severity|sev", "Component": "component|area|module"}
_SCOPED = {heading: re.compile(rf"(?:{names})\s*[:/=-]+\s*(\S.*)", re.I) for heading, names in _SCOPES.items()}
_RANKS = {"Priority": re.compile(r"(P\d)", re.I), "Severity": re.compile(r"(S\d|sev\d)", re.I)}


@dataclass(frozen=True)
class Selection:
    """Which issues to fetch.

    An issue must match all of these.
    """

    project: str
    labels: tuple[str, ...] = ()
    milestone: str = ""
    type: str = ""
    jql: str = ""


@dataclass(frozen=True, kw_only=True)
class Issue:
    """An issue in the form that all trackers share.

    `fields` holds the values under each heading. With `lacks_closing`, `closed` is only the last update.
    """

    id: str
    created: datetime
    closed: datetime | None
    lacks_closing: bool
    status: str
    fields: Mapping[str, Iterable[str]]


@dataclass(frozen=True)
class Page:
    """One page of issues.

    `total` is the number of issues on all pages, where the tracker says.
    """

    issues: list[Issue]
    total: int | None = None


@dataclass(frozen=True)
class Tracker:
    """How to fetch from one kind of tracker.

    `address` is that of the public service's API, if there is one.
    """

    address: str | None
    credentials: Callable[[], Credentials]
    pages: Callable[[Client, Selection], Iterator[Page]]


def moment(text: str) -> datetime:
    found = datetime.fromisoformat(text)
    return found.astimezone(UTC) if found.tzinfo else found.replace(tzinfo=UTC)


def label_fields(labels: list[str]) -> dict[str, list[str]]:
    fields = {"Labels": labels}
    for heading, pattern in (*_SCOPED.items(), *_RANKS.items()):
        fields.setdefault(heading, []).extend(match[1] for match in map(pattern.fullmatch, labels) if match)
    return fields


def linked_pages(client: Client, answer: Answer) -> Iterator[Answer]:
    """This page, and those that the Link headers lead to. Each link is taken as it is, since it may hold a cursor."""
    followed: set[str] = set()
    yield answer
    while answer.next_page and answer.value:
        if answer.next_page in followed or len(followed) == MOST_PAGES:
            raise endless()
        followed.add(answer.next_page)
        yield (answer := client.follow(answer.next_page))


def endless() -> ServiceError:
    return ServiceError("The tracker's pages never end. Select fewer issues, or try again later.")
