"""What is kept of a report, whichever tracker it comes from. It holds no title, text or person."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import Enum

from srgm_core.common.limits import MAX_ROWS

from .client import Answer, Client, ServiceError
from .credentials import Credentials
from .labels import Meaning

MOST_PAGES = 10_000  # chosen, to end a listing that goes round
COMPLETED = "Completed"
LABEL_HEADINGS = (
    *("Priority", "Severity", "Component", "Area Path"),
    *("Affects Version", "Fix Version", "Milestone", "Iteration Path", "Labels"),
)


@dataclass(frozen=True)
class Selection:
    """Which reports to fetch, and which further `fields` of theirs. A report must match all the conditions."""

    project: str
    labels: tuple[str, ...] = ()
    milestone: str = ""
    type: str = ""
    jql: str = ""
    fields: tuple[str, ...] = ()


class Remark(Enum):
    """Something that was decided about a report, as the sentence that says of how many."""

    NO_CLOSING_DATE = "The last update stands in for a missing closing date in {}."
    STALE_RESOLUTION = (
        "An open status stands beside a resolution in {}. The status decides, so the resolution is left out."
    )
    NO_CATEGORY = "The tracker gives no category for the status of {}. Such a status counts as open."
    NOT_VERIFIED = "The category Resolved counts as closed, in {}. Use closed_if if your team must verify them first."


@dataclass(frozen=True, kw_only=True)
class Issue:
    """A report in the form that all trackers share.

    An open one has no `closed` and no `resolution`. `category` is that of the status, where the tracker has one.
    `fields` holds the values under each heading, and `labels` what is still to be read as a priority or the like.
    `custom` names the headings that the user asked for.
    """

    id: str
    url: str
    created: datetime
    closed: datetime | None
    status: str
    category: str = ""
    resolution: str
    fields: Mapping[str, Sequence[str]]
    custom: Sequence[str] = ()
    labels: Sequence[str] = ()
    remarks: Sequence[Remark] = ()


@dataclass(frozen=True)
class Page:
    """One page of reports. `total` is the number of reports on all pages, where the tracker says."""

    issues: list[Issue]
    total: int | None = None


@dataclass(frozen=True)
class Tracker:
    """How to fetch from one kind of tracker.

    `address` is that of the public service's API, if there is one, and otherwise `example` shows its form.
    `headers` go with each request. `known_labels` are those whose meaning the tracker itself defines.
    """

    address: str | None
    credentials: Callable[[], Credentials]
    pages: Callable[[Client, Selection], Iterator[Page]]
    example: str = ""
    headers: Mapping[str, str] = field(default_factory=dict)
    known_labels: Mapping[str, Meaning] = field(default_factory=dict)


def moment(text: str) -> datetime:
    found = datetime.fromisoformat(text)
    return found.astimezone(UTC) if found.tzinfo else found.replace(tzinfo=UTC)


def closing(since: datetime, dates: Iterable[str | None], updated: str | None) -> tuple[datetime, list[Remark]]:
    """Date a closed report by the first of `dates` that is not before `since`, or else by its last update.

    An import can leave a report with no closing date, or with one in 1970.
    """
    if possible := [found for found in map(moment, filter(None, dates)) if found >= since]:
        return possible[0], []
    return max(since, moment(updated) if updated else since), [Remark.NO_CLOSING_DATE]


def web_address(stated: str | None, usual: str) -> str:
    """The address that the tracker states, if a browser may open it, or else the usual one."""
    return stated if stated and stated.startswith(("https://", "http://")) else usual


def refuse_too_many(count: int) -> None:
    if count > MAX_ROWS:
        raise ValueError(f"More than {MAX_ROWS:,} reports match, which is the limit. Select fewer.")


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
    return ServiceError("The tracker's pages never end. Select fewer reports, or try again later.")
