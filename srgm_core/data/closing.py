"""A team's own rule for which reports are closed, and the open reports in words."""

from collections import Counter
from dataclasses import replace

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Mask, Texts

from .failures import FailureData, Part, label_of
from .reports import value_key

_MOST_NAMED = 5


def closed_if(data: FailureData, rule: Part) -> FailureData:
    """Count a report as closed only if it has one of the rule's values under each of its labels.

    Every other report is open. So a status that nobody has seen before can't close a report.
    """
    if not rule:
        return data
    is_closed = _closed_by(data, rule)
    assert data.reports
    reports = data.reports.closed_only(is_closed)
    if left_out := reports.statuses_left_out:
        # Only their statuses are known, so a rule on any other label closes none of them.
        closing = set.intersection(*(set(map(value_key, values)) for values in rule.values()))
        still_open = sum(number for status, number in left_out.items() if value_key(status) not in closing)
        reports = replace(reports, open_left_out=still_open)
    return replace(data, reports=reports, notes=(*data.notes, rule_note(data, rule)))


def rule_note(data: FailureData, rule: Part) -> str:
    """State a rule. Name the values that it alone keeps open, and its own values that no report has."""
    assert data.reports
    stated = " and ".join(f"{name} is {words.listed(values, 'or')}" for name, values in rule.items())
    sentences = [f"A report is closed only if its {stated}."]
    is_kept_open = ~_closed_by(data, rule)
    if (is_open := data.reports.is_open) is not None:
        is_kept_open &= ~is_open | data.reports.is_unsure
    if is_kept_open.any():
        label = label_of(data, next(iter(rule)))
        values = np.array(["; ".join(each) for each in label.sets], dtype=object)[label.codes]
        sentences.append(f"So these count as open: {_tallied(values[is_kept_open])}.")
    if unused := [
        value for name, values in rule.items() for value in values if not label_of(data, name).has([value]).any()
    ]:
        sentences.append(f"No report has {words.listed((f'“{value[:40]}”' for value in unused[:_MOST_NAMED]), 'or')}.")
    return " ".join(sentences)


def _closed_by(data: FailureData, rule: Part) -> Mask:
    return np.asarray(np.all([label_of(data, name).has_only(values) for name, values in rule.items()], axis=0))


def reading_summary(data: FailureData) -> str:
    """Say which rows count, and how many are open: "157 bugs of 219 rows; 32 open (Backlog 30, In review 2)"."""
    reports = data.reports
    if reports is None or (is_open := reports.is_open) is None:
        return data.origin
    is_unsure = reports.is_unsure

    def counted(which: Mask, text: str) -> str:
        statuses = "" if reports.statuses is None or not which.any() else f" ({_tallied(reports.statuses[which])})"
        return f"{int(which.sum()):,} {text}{statuses}"

    parts = [data.origin or words.count(data.n_failures, "report"), counted(is_open, "open")]
    if is_unsure.any():
        parts.append(f"the file doesn't show whether {counted(is_unsure, 'of these')} are open or closed")
    return "; ".join(parts)


def _tallied(values: Texts) -> str:
    tally = Counter(values.tolist()).most_common()
    named = [f"{value[:40] or 'no status'} {number:,}" for value, number in tally[:_MOST_NAMED]]
    rest = sum(number for _, number in tally[_MOST_NAMED:])
    return ", ".join(named + [f"others {rest:,}"] * bool(rest))
