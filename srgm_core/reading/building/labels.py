"""The labels of each failure, such as its severity, and the marks of a failure-mode log."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from srgm_core.common.arrays import Ints
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports, Subject
from srgm_core.reading.choices import letter
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.vocabulary import meanings

from .built import Built

_LONGEST = 100
_NO_VALUE = frozenset({"", "-", "--", "---"})
_CUSTOM = re.compile(r"custom field \((.+)\)", re.IGNORECASE)


def with_labels(built: Built) -> FailureData:
    groups: dict[str, list[SourceColumn]] = defaultdict(list)
    # Jira repeats a heading for each further value. The version that has the fault comes before that of the fix.
    for column in sorted(built.roles["label"], key=lambda each: each.heading.says("closed")):
        groups[_name(column)].append(column)
    labels = {name: _label(columns).select(built.places) for name, columns in groups.items()}
    if built.parts is not None:
        name, label = _of_parts(built.roles["count"] or built.roles["cumulative"], built.parts)
        labels = {name: label} | labels
    labels = {name: label for name, label in labels.items() if any(label.sets)}
    data = built.data
    reports = replace(data.reports or Reports(np.repeat(data.times, data.counts)), labels=labels)
    return replace(data, reports=reports if labels or reports.closed is not None else None)


def _name(column: SourceColumn) -> str:
    """Name a column's label.

    Only CASRE's files have a label without a heading, unless the user says so.
    """
    if not (text := column.heading.text):
        return "Severity" if column.holds == "numbers" else f"Column {letter(column.index)}"
    return (match[1] if (match := _CUSTOM.fullmatch(text)) else text)[:_LONGEST]


def _subject(column: SourceColumn) -> Subject:
    if column.index == column.table.file_column:
        return "version"
    if _name(column) == "Severity" or column.heading.says("severity"):
        return "severity"
    if column.heading.says("status", "issue_type"):
        return "other"
    return "version" if column.heading.says("version") else "component" if column.heading.says("component") else "other"


def _label(columns: list[SourceColumn]) -> Label:
    first = columns[0]
    rows = (
        first.texts
        if len(columns) == 1
        else [";".join(cells) for cells in zip(*(c.texts for c in columns), strict=True)]
    )
    numbers = {cell: number for number, cell in enumerate(dict.fromkeys(rows))}
    if len(columns) > 1 or first.index == first.table.file_column:
        separator = ";"
    else:
        separator = _separator(list(numbers)) if first.heading.says("component", "version", "labels") else ""
    sets = Label.of(_subject(first), (_values(cell, separator, first.heading.says("version")) for cell in numbers))
    return replace(sets, codes=sets.codes[np.fromiter(map(numbers.__getitem__, rows), np.int64, len(rows))])


def _separator(cells: list[str]) -> str:
    """Find what parts several values in a cell.

    A comma parts values if some piece of one cell is also in another. Otherwise it belongs to a name.
    """
    if any(";" in cell for cell in cells):
        return ";"
    pieces = Counter(piece.strip() for cell in cells for piece in set(cell.split(",")))
    return "," if any(times > 1 for times in pieces.values()) else ";"


def _values(cell: str, separator: str, is_version: bool) -> tuple[str, ...]:
    pieces = [piece.strip() for piece in (cell.split(separator) if separator else [cell])]
    if is_version and all(re.match(r"v?\d+\.", word) for piece in pieces for word in piece.split()):
        pieces = [word for piece in pieces for word in piece.split()]
    return tuple(dict.fromkeys(piece[:_LONGEST] for piece in pieces if piece not in _NO_VALUE))


def _of_parts(columns: list[SourceColumn], parts: Ints) -> tuple[str, Label]:
    """Make a label from a column for each severity or module. Its values are their headings, less the words that
    they share.
    """
    names = [(column.heading.text or letter(column.index)).split() for column in columns]
    head, tail = (_shared([name[::way] for name in names]) for way in (1, -1))
    values = [" ".join(name[head : len(name) - tail]) or " ".join(name) for name in names]
    if any(value.isdecimal() for value in values):
        values = [" ".join(name) for name in names]
    is_severity = 2 * sum(column.heading.says("level") for column in columns) >= len(columns)
    label = Label.of("severity" if is_severity else "other", ((value[:_LONGEST],) for value in values))
    return "Severity" if is_severity else "Column", label.select(parts)


def _shared(names: list[list[str]]) -> int:
    """How many words they all start with."""
    return next((at for at, each in enumerate(zip(*names, strict=False)) if len(set(each)) > 1), 0)


def with_marks(data: FailureData, built: Built) -> FailureData:
    marks = {}
    for mark in ("mode", "type", "fixed") if data.kind == "times" else ():
        for column in built.roles[mark][:1]:
            texts = [cell[:200] for cell in column.texts]
            if mark == "fixed":
                texts = [next(iter(meanings(cell) & {"yes", "no"}), "") for cell in texts]
                is_failure = np.isin(np.arange(len(texts)), built.places)
                column.table.refuse(column.index, is_failure & (np.array(texts) == ""), "{} is neither yes nor no")
            marks[mark] = tuple(texts[place] for place in built.places)
    return replace(data, marks=marks)
