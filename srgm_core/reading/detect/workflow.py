"""The columns that say where a report stands in its workflow, and what their words say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from srgm_core.reading.cells.values import text
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.vocabulary import concepts, meanings, plain

from .rules import LEAST_ACCORD, MOST_STATUSES, MOST_UNKNOWN_STATUSES, MOSTLY_FILLED, WELL_FILLED

_LONGEST_PHRASE = 3
# What adds nothing to a status: its number in front, a version or a date behind, or a gender, as in "Terminé(e)".
_TRIMMINGS = re.compile(r"^\d{1,3} |( (in|on)( \w+)?| build)? v?\d\w*( \w*\d\w*)*$| [ae]$")
_AS_A_FLAG = re.compile(r"^is | (y n|yes no)$")
# A column under one of these headings is about something else, whatever its cells say.
_NO_STATUS = ("title", "remark", "person", "date", "severity", "count", "labels")
# A column under one of these holds statuses only if its heading says so too.
_NO_UNHEADED_STATUS = (
    "resolution", "reason", "result", "retest", "type", "issue_type", "changed", "other_thing", "event", "action",
)  # fmt: skip


class State(IntEnum):
    """Where a report stands. One that is `UNSURE` counts as open."""

    CLOSED = 0
    UNSURE = 1
    OPEN = 2


@dataclass(frozen=True)
class Workflow:
    """The columns that vote on whether a report is open.

    `further` holds the status's category, and flags such as "Fixed?". `objectors` are other statuses, and `retests`
    the results of the retests in their order. Those can only say open.

    With `has_events`, the status column logs what happened to a report, and so a word such as "commented" changes
    nothing.
    """

    status: SourceColumn | None
    further: Sequence[SourceColumn]
    resolution: SourceColumn | None
    objectors: Sequence[SourceColumn] = ()
    retests: Sequence[SourceColumn] = ()
    has_events: bool = False

    @property
    def columns(self) -> list[SourceColumn]:
        return [each for each in (self.status, *self.further, *self.objectors, *self.retests, self.resolution) if each]


def workflow_of(columns: Sequence[SourceColumn]) -> Workflow:
    texts = [each for each in columns if each.holds != "dates" and _is_the_reports_own(each)]
    resolution = next(filter(_is_resolution, texts), None)
    if events := next((each for each in texts if logs_events(each)), None):
        return Workflow(events, [], None, has_events=True)
    headed = sorted(filter(_is_headed_as_status, texts), key=_unlikeness)
    flags = list(filter(_is_flag, texts))
    by_values = [each for each in texts if each is not resolution and _holds_statuses(each)] if not headed else []
    retests = list(filter(_holds_retests, texts))
    if not (voters := [*headed, *by_values[:1], *flags]):
        # With no status beside them, passes and failures may be those of a log of tests.
        retests = [each for each in retests if each.heading.says("retest") or _has_closed_word(each)]
        return Workflow(next(filter(_holds_status_codes, texts), None), [], resolution, retests=retests)
    status, *others = dict.fromkeys(voters)
    further = [each for each in others if each in flags or _is_category(each)]
    objectors = [each for each in others if each not in further and _may_object(each, status)]
    retests = [each for each in retests if each not in voters and _may_object(each, status)]
    return Workflow(status, further, resolution, objectors, retests)


def vote_of(column: SourceColumn, value: str) -> State | None:
    """What a cell of a status column or of a flag says, if that is known."""
    if column.heading.says("open", "closed") and (answer := meanings(value) & {"yes", "no"}):
        return State.OPEN if column.heading.says("open") == ("yes" in answer) else State.CLOSED
    return state_named(value)


@lru_cache(maxsize=5000)
def state_named(value: str) -> State | None:
    """The state that a status names.

    One word for an open report is enough, as in "Waiting for QA". A closed one takes more: what follows "Fixed" or
    "Done" must close a report too. So "Fixed - ready to test" and "Resolved (Postponed)" are unknown words. Only
    "Closed" and "Duplicate" or the like are final, whatever reason they add.
    """
    if says_reopened(value):
        return State.OPEN
    if value.endswith("?") and state_named(value.rstrip("? ")) is State.CLOSED:
        return State.UNSURE
    if not (words := _TRIMMINGS.sub("", plain(value)).split()):
        return None
    if _closes(words):
        return State.CLOSED
    phrases = (words[at : at + size] for at in range(len(words)) for size in range(1, _LONGEST_PHRASE + 1))
    said = {meaning for phrase in phrases for meaning in meanings(" ".join(phrase))}
    if said & {"unresolved", "failed"}:
        return State.OPEN
    if "open" in said:
        # "Review complete", "Retest passed" and "Waiting to be closed" may each be either.
        return None if _closes(words[-1:]) or "passed" in meanings(words[-1]) else State.OPEN
    is_final = words[0] == "closed" or "discarded" in meanings(value)
    is_explained = _closes(words[:1]) and _closes(words[1:])
    return State.CLOSED if is_final or is_explained or all(_closes([word]) for word in words) else None


def _closes(words: Sequence[str]) -> bool:
    return not meanings(" ".join(words)).isdisjoint({"closed", "discarded"})


def says_reopened(value: str) -> bool:
    return "reopened" in concepts(plain(value))


def logs_events(column: SourceColumn) -> bool:
    """Whether a column logs how reports were opened and closed."""
    is_headed = column.heading.says("action", "event", "changed") and not column.heading.says("status")
    if column.holds != "text" or not is_headed:
        return False
    return {State.OPEN, State.CLOSED} <= set(map(state_named, column.distinct_texts()))


def logged_ids(columns: Sequence[SourceColumn]) -> SourceColumn | None:
    """Where the rows log how each report was opened and closed, the column that names the report."""
    if not any(map(logs_events, columns)):
        return None
    named = (each for each in columns if each.heading.is_report_id or each.heading.says("one_failure"))
    return next((each for each in named if each.share_filled == 1 and not each.is_distinct), None)


def _is_the_reports_own(column: SourceColumn) -> bool:
    """Whether a column may be about the report, and not its milestone, say. A test's status is that of the retest."""
    said = column.heading
    is_anothers = said.says("other_thing") and "test" not in said.words.split()
    return not is_anothers and not said.says(*_NO_STATUS)


def _is_category(column: SourceColumn) -> bool:
    return column.heading.says("attribute") and not column.heading.is_strange and not column.heading.says("custom")


def _may_object(column: SourceColumn, status: SourceColumn) -> bool:
    """Whether another status is to be heard. One that calls nearly every closed report open is an earlier status."""
    if status.heading.is_strange:
        return True
    pairs = zip(map(text, status.sample), map(text, column.sample), strict=True)
    objections = [state_named(own) is State.OPEN for main, own in pairs if state_named(main) is State.CLOSED]
    return not column.heading.says("custom") and sum(objections) < LEAST_ACCORD * len(objections)


def _known_share(column: SourceColumn) -> float:
    known = [state_named(cell) is not None for cell in column.filled if isinstance(cell, str)]
    return sum(known) / max(len(column.filled), 1)


def _is_resolution(column: SourceColumn) -> bool:
    """Whether a column holds a tracker's few resolutions. A sheet may tell in prose how each report was resolved."""
    is_headed = column.heading.says("resolution") and column.holds == "text"
    return is_headed and len(column.distinct_texts()) <= MOST_STATUSES


def _is_headed_as_status(column: SourceColumn) -> bool:
    if column.holds != "text" or not column.heading.says("status") or column.heading.says("reason"):
        return False
    if _known_share(column) > MOSTLY_FILLED:
        return True
    most = MOST_STATUSES if _known_share(column) else MOST_UNKNOWN_STATUSES
    return (
        len(column.distinct_texts()) <= most
        and len(column.heading.words.split()) < 3
        and not column.heading.says("changed")
    )


def _holds_status_codes(column: SourceColumn) -> bool:
    """Whether a column gives each status as a number, as ServiceNow's raw exports do."""
    is_headed = column.heading.says("status") and len(column.heading.words.removesuffix(" id").split()) == 1
    return is_headed and column.holds == "numbers" and len(column.distinct_texts()) <= MOST_UNKNOWN_STATUSES


def _unlikeness(column: SourceColumn) -> tuple[bool, bool, int]:
    """Sorts the report's own status before its category, and before any other status."""
    said = column.heading
    return said.is_strange or said.says("other_thing", "changed"), said.says("attribute"), len(said.words)


def _holds_statuses(column: SourceColumn) -> bool:
    """Whether the cells show a column of statuses, under a heading that doesn't."""
    if column.holds != "text" or column.heading.says(*_NO_UNHEADED_STATUS):
        return False
    values = column.distinct_texts()
    says_state = any(meanings(value) & {"open", "closed"} for value in values)
    is_filled = column.share_filled > WELL_FILLED
    return says_state and is_filled and len(values) <= MOST_STATUSES and _known_share(column) > MOSTLY_FILLED


def _holds_retests(column: SourceColumn) -> bool:
    """Whether a column says how each fix did in its retest. One in which nothing passed tells of the first test."""
    if column.holds != "text" or not column.heading.says("retest", "result"):
        return False
    values = column.distinct_texts()
    has_passed = any("passed" in meanings(value) for value in values) or _has_closed_word(column)
    return len(values) <= MOST_UNKNOWN_STATUSES and has_passed


def _has_closed_word(column: SourceColumn) -> bool:
    return any("closed" in meanings(value) for value in column.distinct_texts())


def _is_flag(column: SourceColumn) -> bool:
    """Whether a column such as "is_open" or "Closed (Y/N)" says yes or no. Noughts and ones might be counts."""
    said = column.heading
    is_named = said.says("open", "closed") and len(_AS_A_FLAG.sub("", said.words).split()) == 1
    if not is_named or column.holds == "nothing" or (column.holds == "numbers" and not said.words.startswith("is ")):
        return False
    return all(meanings(value) & {"yes", "no"} for value in column.distinct_texts())
