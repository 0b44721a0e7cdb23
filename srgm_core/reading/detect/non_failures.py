"""The signs that a row is no failure: rules where that is plain, and guesses to ask about where it is not."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import compress, pairwise

import numpy as np

from srgm_core.reading.headings import COUNTED, heading
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.vocabulary import meanings

from .events import MOST_RESULTS, event_column
from .report_types import likeliest_failures, other_types, wishes
from .workflow import logged_ids

_MOST_LEVELS = 10
_LEAST_TURNS = 12
_PULL_ADDRESS = re.compile(r"/(pulls?|merge_requests)/\d+$")

# The values of a column that mark a row as no failure, and what such a row is called.
Exclusion = tuple[set[str], str]


def rules(columns: Sequence[SourceColumn]) -> Iterator[tuple[int, Exclusion]]:
    finders: list[Callable[[SourceColumn], Exclusion | None]] = [_pull_requests, other_types]
    if not any(map(_describes_reports, columns)):
        finders += [_log_levels, _good_codes, *([] if logged_ids(columns) else [_recoveries])]
        if any(each.heading.subject in COUNTED and each.holds == "numbers" for each in columns):
            finders.append(partial(_forecasts, clock=columns[0]))
    if not any(each.heading.says("issue_type") and each.filled for each in columns):
        finders.append(wishes)
    for column in columns:
        if rule := next(filter(None, (finder(column) for finder in finders)), None):
            yield column.index, rule


def _describes_reports(column: SourceColumn) -> bool:
    """Whether a column shows that each row was filed as a failure. A level, an action or a code then only describes
    it.
    """
    said = column.heading
    is_key = said.subject == "id" and (said.says("failure") or column.holds == "text") and column.is_distinct
    return is_key or said.says("title")


def _pull_requests(column: SourceColumn) -> Exclusion | None:
    if column.heading.says("pull_request"):
        values = {value for value in set(column.texts) if value and "no" not in meanings(value)}
        # In a list of bugs, a number or an address here is that of the pull request that fixes the bug.
        is_flag = all("yes" in meanings(value) for value in values) or "_" in column.heading.text
        return (values, "pull request") if values and is_flag else None
    if column.heading.says("address") and not column.heading.says("pull_request") and column.share_filled == 1:
        values = set(filter(_PULL_ADDRESS.search, column.texts))
        return (values, "pull request") if values and any("/issues/" in each for each in column.texts) else None
    return None


def _log_levels(column: SourceColumn) -> Exclusion | None:
    """A log's INFO and DEBUG beside its ERROR."""
    if column.holds != "text" or len(seen := column.distinct_texts()) > _MOST_LEVELS:
        return None
    if not all(meanings(value) & {"log_error", "log_chatter"} for value in seen):
        return None
    chatter = {value for value in set(column.texts) if "log_chatter" in meanings(value)}
    # "Critical" beside "Warning" or "Info" is as likely a tracker's scale.
    said = {value.casefold() for value in set(column.texts)}
    is_log = "debug" in said or ("info" in said and ("error" in said or not column.heading.says("severity")))
    return (chatter, "") if is_log else None


def _recoveries(column: SourceColumn) -> Exclusion | None:
    """In a log of events, the return to service or the closing that follows each failure."""
    if column.holds != "text" or not column.heading.says("event", "action") or column.heading.says("status", "changed"):
        return None
    values = set(column.texts)
    ends = {value for value in values if "recovered" in meanings(value)}
    begins = any(meanings(value) & {"failed", "bug", "open", "went_down"} for value in values)
    return (ends, "") if ends and begins else None


def _good_codes(column: SourceColumn) -> Exclusion | None:
    """An exit code of 0, and a response that is no error, beside others."""
    if column.holds != "numbers" or not column.heading.says("exit_code", "http_status"):
        return None
    good = re.compile("0" if column.heading.says("exit_code") else r"[123]\d\d")
    values = set(column.texts)
    is_http = all(re.fullmatch(r"[1-5]\d\d", value) for value in values)
    passed = set(filter(good.fullmatch, values)) if is_http or column.heading.says("exit_code") else set()
    return (passed, "") if passed and passed != values else None


def _forecasts(column: SourceColumn, clock: SourceColumn) -> Exclusion | None:
    """Counts that are marked as expected: beside those marked as actual, or in the newest rows alone."""
    if column.holds != "text" or not any("forecast" in meanings(value) for value in column.distinct_texts()):
        return None
    values = {value for value in set(column.texts) if "forecast" in meanings(value)}
    marked = column.has_any_of(values)[:: clock.order.direction]
    are_newest = marked[-1] and np.count_nonzero(np.diff(marked)) == 1
    return (values, "") if are_newest or any("actual" in meanings(value) for value in column.distinct_texts()) else None


def guesses(column: SourceColumn, columns: Sequence[SourceColumn], gone: set[str] | None) -> list[list[str]]:
    """The sets of its values that may stand for failures, the likeliest first. None, unless it seems to tell them.

    `gone` holds the values that a rule has left out, if one applies to the column.
    """
    if (types := likeliest_failures(column, columns, gone or set())) or gone is not None:
        return types
    return _unclear(column, columns) or _measures(column, columns) or _alternating(column, columns)


def _unclear(column: SourceColumn, columns: Sequence[SourceColumn]) -> list[list[str]]:
    """Where a column tells failures from other rows in words that aren't known, the values that may be theirs."""
    said = column.heading
    if column.holds != "text" or not said.says("result") or said.is_strange or said.says("custom", "retest"):
        return []
    values = [value for value, _ in Counter(filter(None, column.texts)).most_common()][::-1]
    if not 1 < len(values) <= min(MOST_RESULTS, len(column.texts) / 2) or event_column(columns):
        return []
    is_known = any(meanings(value) for value in values) or any(
        each.heading.says("found", "failure") for each in columns
    )
    return [] if is_known else [[value] for value in values]


def _measures(column: SourceColumn, columns: Sequence[SourceColumn]) -> list[list[str]]:
    """Where each period has a row for found, one for fixed and so on, the values that name the failures found."""
    if column.holds != "text" or column.share_filled < 1 or not 1 < len(column.distinct_texts()) <= _MOST_LEVELS:
        return []
    if column.heading.says("title") or column.is_distinct:
        return []
    subjects = {value: heading(value).subject for value in column.distinct_texts()}
    found = [value for value, subject in subjects.items() if subject in ("amount", "count", "cumulative")]
    if not found or not {"closed", "open", "effort", "time"} & set(subjects.values()):
        return []
    if not any(each.holds == "numbers" for each in columns[column.index + 1 :]):
        return []
    period = columns[1 if column.index == 0 else 0]
    if period.heading.subject == "id":
        return []
    periods = {tuple(compress(period.texts, column.has_any_of([value]))) for value in subjects}
    return [[value] for value in sorted(found)] if len(periods) == 1 else []


def _alternating(column: SourceColumn, columns: Sequence[SourceColumn]) -> list[list[str]]:
    """Where a state and its end take turns down the rows, as "firing" and "resolved" do, the first of the two."""
    if column.holds != "text" or len(values := column.distinct_texts()) != 2 or len(column.sample) < _LEAST_TURNS:
        return []
    if logged_ids(columns):
        return []
    begun = [value for value in values if "recovered" not in meanings(value)]
    takes_turns = len(begun) == 1 and all(one != other for one, other in pairwise(column.cells))
    return (
        [begun] if takes_turns and not any(each.heading.is_report_id and each.is_distinct for each in columns) else []
    )
