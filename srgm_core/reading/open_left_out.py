"""Open reports that a reading keeps out of sight. They stand in the way of "none is open"."""

from dataclasses import replace

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Ints
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Undecided

from .attempt import attempt
from .building.built import Built
from .choices import Reading, column_index, letter
from .findings import Findings
from .open_file import OpenFile


def with_open_left_out(built: Built, opened: OpenFile, reading: Reading, findings: Findings) -> FailureData:
    """Count them. Stories and the like are no reports of failures, and nor is any type that the user left out."""
    data, table = built.data, built.roles.table
    keep = {name: values for name, values in reading.keep.items() if column_index(name) in findings.type_columns}
    types = {table.headings[at].casefold() for at in findings.type_columns}
    leave_out = {name: values for name, values in reading.leave_out.items() if name.casefold() in types}
    widest = replace(reading, keep=findings.widened | keep, leave_out=leave_out, start_date=None, skip_rows=[])
    if widest == reading or data.reports is None or data.reports.is_open is None:
        return data
    widest = replace(widest, columns=built.roles.without(*built.roles["label"]).by_letter())
    whole = attempt(opened, widest).built or attempt(opened, replace(widest, skip_rows=reading.skip_rows)).built
    if not (whole and whole.data.reports):
        return data
    is_left_out = ~np.isin(_rows(whole), table.rows)
    is_open = whole.data.reports.is_open
    if is_open is not None and (hidden := int(np.isin(_rows(whole)[is_open], list(findings.hidden_rows)).sum())):
        findings.shortfalls.append(
            f"The sheet's filter hides {words.count(hidden, 'open report')}. Count the hidden rows, or set a filter of "
            "your own."
        )
    return replace(data, reports=data.reports.leaving_out(whole.data.reports.select(is_left_out)))


def undecided_reports(
    built: Built, opened: OpenFile, reading: Reading, findings: Findings
) -> tuple[Undecided | None, list[int]]:
    """Find the open reports that only their unknown type keeps out, and their rows."""
    if not (findings.unknown_types and built.data.reports and built.data.reports.open_left_out):
        return None, []
    keep = {letter(at): findings.widened[letter(at)] for at in findings.unknown_types}
    wider = attempt(opened, replace(reading, keep=keep | dict(reading.keep), columns=built.roles.by_letter())).built
    if not (wider and (reports := wider.data.reports) and reports.is_open is not None):
        return None, []
    is_undecided = reports.is_open & ~np.isin(_rows(wider), built.roles.table.rows)
    if not is_undecided.any():
        return None, []
    types = np.full(len(is_undecided), "", dtype=object)
    for at, unknown in findings.unknown_types.items():
        column = wider.roles.columns[at]
        types = np.where(column.has_any_of(unknown)[wider.places], np.array(column.texts, object)[wider.places], types)
    return Undecided(types[is_undecided], reports.select(is_undecided).labels), _rows(wider)[is_undecided].tolist()


def _rows(built: Built) -> Ints:
    """The number of each failure's row."""
    return np.asarray(built.roles.table.rows)[built.places]
