"""Tells bugs from the other types of report that a tracker holds, such as stories and tasks."""

import re
from collections import Counter
from collections.abc import Sequence

from srgm_core.reading.headings import heading
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.vocabulary import meanings, plain

from .events import event_column
from .rules import LEAST_BUG_SHARE, MOST_TYPES, MOSTLY_FILLED

# A label with a scope, such as "type::bug", "kind/bug" or "Type: Bug".
_SCOPED = re.compile(r"([^:/]+(?:::|:|/)|\w-) *(.+)")
_NO_TYPE = ("title", "labels", "severity", "remark", "person", "other_thing", "status", "resolution", "reason", "mode")


def names_a_bug(value: str) -> bool:
    """Whether a type is "Bug", or has such a word, as "Production bug" does. "Not a bug" is none."""
    said = meanings(value)
    has_word = any("bug" in meanings(word) for word in plain(value).split())
    return "bug" in said or (has_word and not said & {"discarded", "other_work"})


def is_type_column(column: SourceColumn) -> bool:
    """Whether a column may hold types: by its heading, or by a cell that says "Bug" under one that is vague."""
    said = column.heading
    if column.holds != "text" or said.says(*_NO_TYPE):
        return False
    values = column.distinct_texts()
    seen = {meaning for value in values for meaning in meanings(value)}
    has_bug = "bug" in seen and (len(values) <= MOST_TYPES or "other_work" in seen)
    is_log = said.says("result", "event", "action") or "log_chatter" in seen
    return said.says("issue_type", "type") or (has_bug and not is_log)


def other_types(column: SourceColumn) -> tuple[set[str], str] | None:
    """Stories and tasks beside bugs. In a tracker's own column of types, whatever isn't called a failure is none."""
    said = column.heading
    if not is_type_column(column) or said.says("component"):
        return None
    values = set(column.texts) - {""}
    pulls = {value for value in values if "pull_request" in meanings(value)}
    work = {value for value in values if "other_work" in meanings(value)}
    if any("bug" in meanings(value) for value in values) and (work or said.says("issue_type")):
        return {value for value in values if not _may_be_a_failure(value)}, ""
    if work and (said.says("issue_type") or (said.says("type") and len(work) > 1)):
        return work | pulls, ""
    return (pulls, "pull request") if pulls and len(values) == 2 else None


def _may_be_a_failure(value: str) -> bool:
    return names_a_bug(value) or (heading(value).says("failure", "level") and "discarded" not in meanings(value))


def likeliest_failures(column: SourceColumn, columns: Sequence[SourceColumn], gone: set[str]) -> list[list[str]]:
    """Where a type beside Bug may or may not be a failure, the types that are so beyond doubt.

    "Issue" and "Incident" are such types, and so is any unknown one. The types in `gone` are known to be no failures.
    """
    said = column.heading
    if not is_type_column(column):
        return []
    lists_defects = any(each.heading.says("failure") and not each.heading.says("any_report") for each in columns)
    if not any("bug" in meanings(value) for value in column.distinct_texts()):
        # A list of defects sorts them into kinds. Elsewhere, a tracker's types are different kinds of work.
        is_trackers = (
            said.says("issue_type") and not lists_defects and any(each.heading.says("found") for each in columns)
        )
        return [[value] for value in unknown_types(column)] if is_trackers and not gone else []
    tally = Counter(value for value in column.texts if value and value not in gone)
    sure = [value for value in tally if _may_be_a_failure(value) and "any_report" not in meanings(value)]
    if (
        len(sure) == len(tally)
        or len(tally) > min(MOST_TYPES, len(column.texts) / 2)
        or event_column(columns) is column
    ):
        return []
    if said.says("issue_type", "type") and not said.says("custom"):
        return [sure]
    # Under a vague heading, "Error" may be one of the kinds of defect, beside "Layout" and "Performance".
    share = sum(tally[value] for value in tally if "bug" in meanings(value)) / tally.total()
    has_many_bugs = share > MOSTLY_FILLED if lists_defects else share >= LEAST_BUG_SHARE
    has_work = any("other_work" in meanings(value) for value in tally)
    is_typed = any(each.heading.says("issue_type") and each.filled for each in columns)
    return [sure] if not is_typed and (has_work or has_many_bugs) else []


def unknown_types(column: SourceColumn) -> list[str]:
    """The few values under a heading such as "Type", the commonest first, if none of them is known."""
    if not is_type_column(column) or column.heading.says("custom") or len(column.distinct_texts()) > MOST_TYPES:
        return []
    values = [value for value, _ in Counter(filter(None, column.texts)).most_common()]
    is_any_known = any(meanings(value) or _may_be_a_failure(value) for value in values)
    return values if 1 < len(values) <= min(MOST_TYPES, len(column.texts) / 2) and not is_any_known else []


def unknown_among(column: SourceColumn, types: set[str]) -> set[str]:
    """Those of a column's types or labels that name no known kind of other work, such as "Security" beside "Story"."""
    if not (is_type_column(column) or column.heading.says("labels")):
        return set()
    said = {cell: meanings(cell).union(*(meanings(name) for _, name in _labels(cell))) for cell in types}
    return {cell for cell in types if not said[cell] & {"other_work", "pull_request", "discarded"}}


def _labels(cell: str) -> list[tuple[str, str]]:
    """Each label's scope, which may be empty, and its name."""
    labels = (label.strip(" '\"") for label in re.split("[,;]", cell.strip("[]")))
    return [(each[1].casefold(), each[2]) if (each := _SCOPED.fullmatch(label)) else ("", label) for label in labels]


def _is_type_scope(scope: str) -> bool:
    """Whether labels with this scope give the type, as those with "kind/" and "C-" do."""
    return heading(scope).says("type", "issue_type", "attribute") or scope in ("c-", "t-")


def bug_labels(column: SourceColumn) -> set[str]:
    """The cells in which one label says "bug"."""
    return {cell for cell in set(column.texts) if any("bug" in meanings(name) for _, name in _labels(cell))}


def wishes(column: SourceColumn) -> tuple[set[str], str] | None:
    """Bugzilla's severity "enhancement"; and a label such as "feature" where the bugs are labelled too.

    Beside "type::bug", any other label with that scope is another type.
    """
    if column.holds != "text" or not column.heading.says("severity", "labels", "component"):
        return None
    bugs = bug_labels(column)
    if not column.heading.says("severity") and not bugs:
        return None
    labelled = {label for cell in bugs for label in _labels(cell)}
    scopes = {scope for scope, name in labelled if "bug" in meanings(name) and _is_type_scope(scope)}

    def is_other_work(scope: str, name: str) -> bool:
        return "other_work" in meanings(name) or (scope in scopes and not heading(name).says("failure"))

    others = {cell for cell in set(column.texts) - bugs if any(is_other_work(*label) for label in _labels(cell))}
    return (others, "") if others else None
