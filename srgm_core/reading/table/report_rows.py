"""Rows in a list of reports that are no reports: the heading of a section, or a further row of the report above."""

from collections.abc import Sequence

import numpy as np

from srgm_core.reading.cells.timestamps import is_date
from srgm_core.reading.cells.values import Cell, is_number
from srgm_core.reading.findings import Findings
from srgm_core.reading.formats import Span
from srgm_core.reading.headings import COUNTED, Heading, heading

from .contents import contents_of
from .non_data_rows import MOST_KEPT_BY_HAND
from .table import SourceTable

# Chosen: a column names the reports if it is filled in this share of the dated rows.
_LEAST_NAMED = 0.9
_SAMPLE_ROWS = 30


def without_other_rows(table: SourceTable, merged: Sequence[Span], findings: Findings) -> SourceTable:
    """Leave out rows that have no date of their own, and no name of their own either."""
    if len(table.rows) > MOST_KEPT_BY_HAND:
        return table
    said = [heading(name) for name in table.headings]
    names = [at for at, each in enumerate(said) if each.says("title") or each.is_report_id]
    merged_columns = {span.left for span in merged if span.bottom > span.top}
    names += [at for at, each in enumerate(said) if each.says("numbering") and at in merged_columns]
    if not (names or merged):
        return table
    top = {at: cells for at, cells in enumerate(table.top(_SAMPLE_ROWS)) if at not in names}
    dates = [at for at, cells in top.items() if _holds_dates(cells, said[at])]
    indexes = np.asarray(table.rows) - 1
    is_filled = {at: np.array([cell != "" for cell in table.cells(at)]) for at in (*names, *dates)}
    is_covered = {at: np.isin(indexes, _covered(merged, at, int(indexes.max()))) for at in is_filled}
    is_dated = np.any([is_filled[at] & ~is_covered[at] for at in dates], axis=0)
    if is_dated.all() or not is_dated.any():
        return table
    is_lone = np.array([len(row := table.grid[index]) - row.count("") == 1 for index in indexes.tolist()])
    is_section = ~is_dated & is_lone & np.isin(indexes, [span.top for span in merged if span.right > span.left])
    if is_section.any():
        findings.notes.append(f"The titles in {table.places(is_section)} are not data.")
    names = [at for at in names if is_filled[at][is_dated].mean() >= _LEAST_NAMED]
    has_counts = any(said[at].subject in COUNTED and any(map(is_number, top[at])) for at in top if at not in dates)
    if has_counts or not names:
        return table.select(~is_section)
    is_merged = np.any([is_covered[at] for at in names], axis=0)
    is_nameless = ~np.any([is_filled[at] for at in names], axis=0)
    # A template's rows may be numbered ahead.
    is_prepared = is_lone & np.any([is_filled[at] for at in names if said[at].is_report_id], axis=0) & (len(names) > 1)
    if (is_further := ~is_dated & ~is_section & (is_merged | is_nameless | is_prepared)).any():
        findings.notes.append(f"There is no report of its own in {table.places(is_further)}.")
    return table.select(~is_section & ~is_further)


def _holds_dates(cells: list[Cell], said: Heading) -> bool:
    return any(map(is_date, cells)) or contents_of([cell for cell in cells if cell != ""], said, ".") == "dates"


def _covered(merged: Sequence[Span], column: int, last: int) -> list[int]:
    """The rows whose cell in this column is merged with the one above."""
    spans = (span for span in merged if span.left == column)
    return list({index for span in spans for index in range(span.top + 1, min(span.bottom, last) + 1)})
