"""The labels of each failure, such as its severity, and the marks of a failure-mode log."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from srgm_core.common.arrays import Ints
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports, Subject
from srgm_core.reading.choices import letter
from srgm_core.reading.table.columns import SourceColumn, codes_of
from srgm_core.reading.vocabulary import meanings

from .built import Built

LONGEST = 100
_NO_VALUE = frozenset({"", "-", "--", "---"})
_DECIMAL = re.compile(r"[^\d,;]{0,12}\d+(,\d+)+")
# What keeps a spreadsheet from taking a cell of a CSV file for a formula.
_GUARD = re.compile(r"(?:^|(?<=;))'(?=[-=+@])")
# A list as Python or JSON writes it into a cell, and each of its texts.
_LIST = re.compile(r"""\[(['"].*['"])?\]""")
_QUOTED = re.compile(r"""(['"])(.*?)\1""")
_CUSTOM = re.compile(r"custom field \((.+)\)", re.IGNORECASE)


def with_labels(reports: Reports, built: Built) -> Reports:
    groups: dict[str, list[SourceColumn]] = defaultdict(list)
    # Jira repeats a heading for each further value. The version that has the fault comes before that of the fix.
    for column in sorted(built.roles["label"], key=lambda each: each.heading.says("closed")):
        groups[label_name(column)].append(column)
    labels = {
        name: reports.labels.get(name) or _label(columns).select(built.places) for name, columns in groups.items()
    }
    if built.parts is not None:
        name, label = _of_parts(built.roles["count"] or built.roles["cumulative"], built.parts)
        labels = {name: label} | labels
    return replace(
        reports, labels={name: each for name, each in (labels | dict(reports.labels)).items() if any(each.sets)}
    )


def label_name(column: SourceColumn) -> str:
    """Name a column's label.

    Only CASRE's files have a label without a heading, unless the user says so.
    """
    if not (text := column.heading.text):
        return "Severity" if column.holds == "numbers" else f"Column {letter(column.index)}"
    return (match[1] if (match := _CUSTOM.fullmatch(text)) else text)[:LONGEST]


def label_subject(column: SourceColumn) -> Subject:
    if column.index == column.table.file_column:
        return "version"
    if label_name(column) == "Severity" or column.heading.says("severity"):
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
    cells, codes = codes_of(rows)
    cells = [_unlisted(_GUARD.sub("", cell)) for cell in cells]
    subject, is_version = label_subject(first), first.heading.says("version")
    is_plain = len(columns) > 1 or first.index == first.table.file_column or first.heading.says("status", "resolution")
    separators = ";" if is_plain else _separators(cells, subject, first.heading.says("labels"))
    return Label.coded(subject, [values_of(cell, separators, is_version) for cell in cells], codes)


def _unlisted(cell: str) -> str:
    """Turn a list such as ['bug', 'ui'] into values between semicolons."""
    return ";".join(value for _, value in _QUOTED.findall(cell)) if _LIST.fullmatch(cell) else cell


def _separators(cells: list[str], subject: Subject, are_tags: bool) -> str:
    """Find what parts several values in a cell, as semicolons always do.

    A comma does if some piece of one cell is also in another. Otherwise it belongs to a name. Beside semicolons, the
    piece must be a whole value. A space does in tags with neither mark, if one of their words also stands alone. A
    slash or a bar does in a severity such as "P0/P1", if its pieces also stand alone.
    """
    marks, alone = ";", {cell.casefold() for cell in cells}
    listing = [cell for cell in alone if not (subject == "version" and _DECIMAL.fullmatch(cell))]
    pieces = Counter(piece for cell in listing for piece in {each.strip() for each in re.split("[,;]", cell)})
    values = {value.strip() for cell in listing for value in cell.split(";")}
    with_commas = {piece.strip() for value in values if "," in value for piece in value.split(",")}
    has_semicolons = any(";" in cell for cell in alone)
    if has_semicolons and subject != "severity":
        marks += "," * bool(with_commas & values - {""})
    else:
        marks += "," * any(pieces[piece] > 1 for piece in with_commas)
    if are_tags and not (has_semicolons or with_commas):
        marks += " " * any(word in alone for cell in alone if " " in cell for word in cell.split())
    for mark in "/|" if subject == "severity" else "":
        joined = [cell for cell in alone if mark in cell and cell != "n/a"]
        marks += mark * (bool(joined) and all(piece.strip() in alone for cell in joined for piece in cell.split(mark)))
    return marks


def values_of(cell: str, separators: str, is_version: bool = False) -> tuple[str, ...]:
    """Split a cell into its values. The version 2,3 is one, written with a decimal comma."""
    is_whole = (is_version and _DECIMAL.fullmatch(cell)) or cell.casefold() == "n/a"
    pieces = [cell] if is_whole else [piece.strip() for piece in re.split(f"[{separators}]", cell)]
    if is_version and all(re.match(r"v?\d+\.", word) for piece in pieces for word in piece.split()):
        pieces = [word for piece in pieces for word in piece.split()]
    return tuple(dict.fromkeys(piece[:LONGEST] for piece in pieces if piece not in _NO_VALUE))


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
    label = Label.of("severity" if is_severity else "other", ((value[:LONGEST],) for value in values))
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
                column.table.refuse(column.index, is_failure & [not each for each in texts], "{} is neither yes nor no")
            marks[mark] = tuple(texts[place] for place in built.places)
    return replace(data, marks=marks)
