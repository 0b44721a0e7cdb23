"""Leaves rows out: those that the user's filters don't keep, and those that are plainly no failures.

The user's filter on a column replaces the rule for that column, which is how such rows are counted after all.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import compress

import numpy as np

from .. import words
from ..arrays import Mask
from ..errors import DataError
from .choices import MAX_ENTRIES, Reading, column_index, letter
from .events import MOST_RESULTS, event_column
from .findings import Findings, Option
from .headings import heading
from .tables.columns import Column
from .tables.table import Table
from .vocabulary import meanings

_LONGEST_VALUE = 200
_MOST_LEVELS = 10
_PULL_ADDRESS = re.compile(r"/(pulls?|merge_requests)/\d+$")

# The values of a column that mark a row as no failure, and what such a row is called.
Rule = tuple[set[str], str]


def remaining(columns: Sequence[Column], reading: Reading, findings: Findings) -> Mask:
    table = columns[0].table
    kept = _filtered(columns, reading, findings)
    rules = dict(_rules(columns))
    chosen = set(map(column_index, reading.keep))
    if table.hidden and chosen <= set(rules):
        kept &= _shown(table, [each for each in columns if each.index not in rules], kept, reading, findings)
    for at, (values, noun) in rules.items():
        findings.consulted.add(at)
        other = kept & columns[at].has_any_of(values)
        if at in chosen or not other.any():
            continue
        count_all = _keeping_all(columns[at], reading)
        if (other == kept).all():
            question = f"By {table.name(at)}, no row is a failure. Should they be counted all the same?"
            findings.ask(question, Option("", count_all))
            continue
        findings.left_out.append(Option(_described(columns[at], other, noun), count_all))
        kept &= ~other
    for column in columns:
        if column.index in {*rules, *chosen} or reading.columns:
            continue
        if likeliest := _unclear(column, columns) or _measures(column, columns):
            kept &= _asked(column, likeliest, reading, findings)
            break
    return kept if kept.any() else ~kept


def _unclear(column: Column, columns: Sequence[Column]) -> list[list[str]]:
    """Where a column tells failures from other rows in words that aren't known, the values that may be theirs."""
    said = column.heading
    if column.holds != "text" or not said.says("type", "result") or said.is_strange or said.says("custom", "retest"):
        return []
    values = [value for value, _ in Counter(filter(None, column.texts)).most_common()][::-1]
    if not 1 < len(values) <= min(MOST_RESULTS, len(column.texts) / 2) or event_column(columns):
        return []
    if said.says("type"):
        bugs = [value for value in values if "bug" in meanings(value) or heading(value).says("failure", "level")]
        is_mixed = len(bugs) < len(values) and any("bug" in meanings(value) for value in values)
        return [bugs] if is_mixed else []
    is_known = any(meanings(value) for value in values) or any(
        each.heading.says("found", "failure") for each in columns
    )
    return [] if is_known else [[value] for value in values]


def _measures(column: Column, columns: Sequence[Column]) -> list[list[str]]:
    """Where each period has a row for found, one for fixed and so on, the values that name the failures found."""
    if column.holds != "text" or column.share_filled < 1 or not 1 < len(column.distinct_texts()) <= _MOST_LEVELS:
        return []
    subjects = {value: heading(value).subject for value in column.distinct_texts()}
    found = [value for value, subject in subjects.items() if subject in ("amount", "count", "cumulative")]
    if not found or not {"closed", "open", "effort", "time"} & set(subjects.values()):
        return []
    if not any(each.holds == "numbers" for each in columns[column.index + 1 :]):
        return []
    period = columns[1 if column.index == 0 else 0]
    periods = {tuple(compress(period.texts, column.has_any_of([value]))) for value in subjects}
    return [[value] for value in sorted(found)] if len(periods) == 1 else []


def _asked(column: Column, likeliest: list[list[str]], reading: Reading, findings: Findings) -> Mask:
    options = [
        Option(f"Only {words.listed(each)}"[:80], {"keep": {**reading.keep, letter(column.index): each}})
        for each in likeliest
    ]
    findings.consulted.add(column.index)
    question = f"Which values in {column.name} stand for failures?"
    findings.ask(question, *options, Option("Every row", _keeping_all(column, reading)))
    return column.has_any_of(likeliest[0])


def _filtered(columns: Sequence[Column], reading: Reading, findings: Findings) -> Mask:
    table = columns[0].table
    kept = np.ones(len(table.rows), dtype=bool)
    for name, values in reading.keep.items():
        if (at := column_index(name)) >= len(table.headings):
            raise DataError(f"There is no column {name} to filter by.")
        wanted = set(values)
        passes = np.array([cell[:_LONGEST_VALUE] in wanted for cell in columns[at].texts])
        shown = words.listed((f"“{value[:30]}”" for value in values[:10]), "or")
        if not (kept & passes).any():
            raise DataError(f"No row has {shown or 'a chosen value'} in {table.name(at)}. Widen the filter.")
        if (dropped := kept & ~passes).any():
            findings.notes.append(f"Only {shown} in {table.name(at)} is kept. That leaves out {table.places(dropped)}.")
        findings.consulted.add(at)
        kept &= passes
    return kept


def _shown(table: Table, columns: Sequence[Column], kept: Mask, reading: Reading, findings: Findings) -> Mask:
    """A filter of the user's own takes the place of the sheet's."""
    hidden = np.isin(table.rows, list(table.hidden))
    if not (hidden & kept).any() or not (kept & ~hidden).any():
        return np.ones_like(hidden)
    plainest = min(columns, key=lambda column: len(set(column.texts)))
    findings.consulted.add(plainest.index)
    phrase = f"{words.count(int((hidden & kept).sum()), 'row')} that the sheet's filter hides"
    findings.left_out.append(Option(phrase, _keeping_all(plainest, reading)))
    return ~hidden


def _keeping_all(column: Column, reading: Reading) -> dict[str, object]:
    values = sorted({value[:_LONGEST_VALUE] for value in column.texts})
    return {"keep": {**reading.keep, letter(column.index): values}} if len(values) <= MAX_ENTRIES else {}


def _described(column: Column, rows: Mask, noun: str) -> str:
    number = int(rows.sum())
    if noun:
        return words.count(number, noun)
    values = [value[:30] for value, _ in Counter(compress(column.texts, rows)).most_common(5)]
    kinds = words.listed([*values[:4], *["others"] * (len(values) > 4)], "or")
    return f"{words.count(number, 'row')} marked as {kinds}"


def _rules(columns: Sequence[Column]) -> Iterator[tuple[int, Rule]]:
    finders: list[Callable[[Column], Rule | None]] = [_pull_requests, _other_types, _log_levels]
    if not any(each.heading.says("issue_type") and each.filled for each in columns):
        finders.append(_wishes)
    for column in columns:
        if rule := next(filter(None, (finder(column) for finder in finders)), None):
            yield column.index, rule


def _pull_requests(column: Column) -> Rule | None:
    if column.heading.says("pull_request"):
        values = {value for value in set(column.texts) if value and "no" not in meanings(value)}
        # In a list of bugs, a number or an address here is that of the pull request that fixes the bug.
        is_flag = all("yes" in meanings(value) for value in values) or "_" in column.heading.text
        return (values, "pull request") if values and is_flag else None
    if column.heading.says("address") and not column.heading.says("pull_request") and column.share_filled == 1:
        values = set(filter(_PULL_ADDRESS.search, column.texts))
        return (values, "pull request") if values and any("/issues/" in each for each in column.texts) else None
    return None


def _other_types(column: Column) -> Rule | None:
    """Stories and tasks beside bugs. In a tracker's own column of types, whatever isn't called a failure is none."""
    said = column.heading
    if said.says("title", "component", "labels", "severity", "remark", "person") or column.holds != "text":
        return None
    seen = {meaning for value in column.distinct_texts() for meaning in meanings(value)}
    if not (said.says("issue_type", "type") or {"bug", "other_work"} <= seen) or said.says("other_thing"):
        return None
    values = set(column.texts) - {""}
    pulls = {value for value in values if "pull_request" in meanings(value)}
    work = {value for value in values if "other_work" in meanings(value)}
    if any("bug" in meanings(value) for value in values) and (work or said.says("issue_type")):
        return {
            value for value in values if not heading(value).says("failure", "level") and "bug" not in meanings(value)
        }, ""
    if work and (said.says("issue_type") or len(work) > 1):
        return work | pulls, ""
    return (pulls, "pull request") if pulls and len(values) == 2 else None


def _log_levels(column: Column) -> Rule | None:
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


def _wishes(column: Column) -> Rule | None:
    """Bugzilla's severity "enhancement"; and on GitHub, a label such as "feature" where the bugs are labelled too."""
    if column.holds != "text" or not column.heading.says("severity", "labels", "component"):
        return None
    said = {value: {m for part in re.split("[,;]", value) for m in meanings(part)} for value in set(column.texts)}
    if not column.heading.says("severity") and not any("bug" in each for each in said.values()):
        return None
    wishes = {value for value, each in said.items() if "other_work" in each and "bug" not in each}
    return (wishes, "") if wishes else None
