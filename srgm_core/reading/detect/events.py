"""Columns that say whether a row is a failure at all: a flag, a test's result, or a mark for the end of testing."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from srgm_core.reading.cells.values import text
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.vocabulary import meanings

from .workflow import State, state_named

Event = Literal["failure", "pass", "not run", "start", "end", "unknown"]

_EVENTS: dict[str, Event] = {
    "failed": "failure",
    "end_of_test": "end",
    "start_of_test": "start",
    "passed": "pass",
    "suspended": "end",
    "not_run": "not run",
}
_LEAST_KNOWN = 0.8
MOST_RESULTS = 5


def event_column(columns: Sequence[SourceColumn]) -> SourceColumn | None:
    """The first that tells failures from other rows."""
    # In a list of defects, a result is that of the retest.
    lists_defects = any(each.heading.says("issue_type") or _numbers_defects(each) for each in columns)
    lists_defects = lists_defects or _tracks_every_row(columns)
    is_dated = any(each.holds == "dates" for each in columns)
    for column in columns:
        said = column.heading
        if said.says("closed", "retest", "custom", "fix_worked", "severity") and not said.says("passed"):
            continue
        has_results = not lists_defects and _has_results(column)
        if has_results or _is_flag(column, columns) or _marks_the_end(column, is_dated):
            return column
    return None


def events(column: SourceColumn) -> NDArray[np.str_]:
    """Each row's `Event`. Where the column only marks the end, whatever else it holds is a failure's."""
    if _is_yes_or_no(column):
        is_inverted = column.heading.says("censored", "passed") and not column.heading.says("failure")
        failed = "no" if is_inverted else "yes"
        is_outcome = column.heading.says("passed", "result") or (
            column.holds == "text" and column.heading.words == "failed"
        )
        other: Event = "pass" if is_outcome else "end"
        known: dict[str, Event] = {
            value: "failure" if failed in meanings(value) else other if _answers(value) else "unknown"
            for value in set(column.texts)
        }
    elif _has_results(column) or _has_no_failure(column):
        known = {value: _event(value) if value else "not run" for value in set(column.texts)}
    else:
        known = {value: _bound(value) or "failure" for value in set(column.texts)}
        if _ends_otherwise(column):
            known[column.texts[-1]] = "end"
    return np.array([known[value] for value in column.texts])


def _has_no_failure(column: SourceColumn) -> bool:
    return bool(column.filled) and all(_event(value) in ("pass", "not run") for value in column.distinct_texts())


def _event(value: str) -> Event:
    return next((event for meaning, event in _EVENTS.items() if meaning in meanings(value)), "unknown")


def _bound(value: str) -> Event | None:
    said = meanings(value)
    return "end" if said & {"end_of_test", "suspended"} else "start" if "start_of_test" in said else None


def _answers(value: str) -> bool:
    return not meanings(value).isdisjoint({"yes", "no"})


def _numbers_defects(column: SourceColumn) -> bool:
    return column.heading.says("failure") and column.heading.subject == "id" and column.share_filled == 1


def _tracks_every_row(columns: Sequence[SourceColumn]) -> bool:
    """Whether each row has a date of finding, a severity and a status such as "Fixed". A passed test has none."""
    filled = [each for each in columns if each.share_filled == 1]
    statuses = (value for each in filled if each.heading.says("status") for value in each.distinct_texts())
    is_found = any(each.heading.says("found") and each.holds == "dates" for each in filled)
    is_graded = any(each.heading.says("severity") for each in filled)
    return is_found and is_graded and State.CLOSED in map(state_named, statuses)


def _has_counts(columns: Sequence[SourceColumn]) -> bool:
    return any(each.holds == "numbers" and each.heading.subject == "amount" for each in columns)


def _is_yes_or_no(column: SourceColumn) -> bool:
    values = [text(cell) for cell in column.filled]
    return sum(_answers(value) and _event(value) == "unknown" for value in values) > _LEAST_KNOWN * len(values)


def _is_flag(column: SourceColumn, columns: Sequence[SourceColumn]) -> bool:
    if column.share_filled < 1 or not all(_answers(value) for value in column.distinct_texts()):
        return False
    if not _is_yes_or_no(column):
        return False
    said = column.heading
    # Under "Failed", figures are counts.
    is_plain_outcome = said.words in ("passed", "pass") or (
        column.holds == "text" and said.words in ("failed", "failure")
    )
    if is_plain_outcome and not _has_counts(columns):
        return True
    if len(set(column.texts)) == 1 and not said.says("event"):
        return False
    if any(each.holds == "dates" for each in columns):
        is_outcome = said.says("one_failure") or said.words == "failed"
        return (column.holds == "text" and is_outcome) or (said.says("passed") and not _has_counts(columns))
    if said.says("event", "censored", "status", "type", "result") or (column.holds == "text" and said.says("failure")):
        return True
    is_failure = events(column) == "failure"
    return len(is_failure) > 4 and bool(is_failure[:-1].all() and not is_failure[-1])


def _has_results(column: SourceColumn) -> bool:
    if column.holds != "text" or len(values := column.distinct_texts()) > 12:
        return False
    known = {value: _event(value) for value in values}
    found = [known[text(cell)] for cell in column.filled]
    is_headed = column.heading.says("result", "status", "event")
    # A lone letter may be anything: C and E also stand for classes of severity.
    if (not is_headed and "failure" not in found) or (all(len(value) == 1 for value in values) and len(values) > 3):
        return False
    if column.heading.says("result") and "failure" in found and len(values) <= MOST_RESULTS:
        return len(set(found)) > 1
    tells_apart = "pass" in found or ("failure" in found and "end" in found)
    return tells_apart and found.count("unknown") <= (1 - _LEAST_KNOWN) * len(found)


def _marks_the_end(column: SourceColumn, is_dated: bool) -> bool:
    """Whether a column marks the end of testing: in the first or the last row, or in any if it is headed "Event"."""
    cells = column.sample if column.heading.says("event") else [column.sample[0], column.sample[-1]]
    wanted = {"end_of_test"} if is_dated else {"end_of_test", "suspended"}
    if is_dated and column.heading.says("status", "component"):
        return False
    if not is_dated and _ends_otherwise(column):
        return True
    return any(isinstance(cell, str) and len(cell) > 1 and not wanted.isdisjoint(meanings(cell)) for cell in cells)


def _ends_otherwise(column: SourceColumn) -> bool:
    """Two marks, of which one is known: that of a failure in all rows but the last, or that of an end in the last."""
    if column.holds != "text" or column.share_filled < 1 or len(column.distinct_texts()) != 2 or len(column.filled) < 5:
        return False
    last = text(column.filled[-1])
    (usual,) = column.distinct_texts() - {last}
    if _event(usual) == "failure":
        return column.texts.count(last) == 1 and _event(last) != "failure"
    is_rare = 2 * column.texts.count(last) < len(column.texts)
    return is_rare and last.upper() in ("E", "S") and not column.heading.says("mode", "component", "system")
