"""Reports that count as failures, though a team may not want them to. Each kind is pointed out, and none left out."""

import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.data.calendar import DAY
from srgm_core.reading.cells.timestamps import days
from srgm_core.reading.choices import MAX_ENTRIES, Reading, letter
from srgm_core.reading.findings import Findings, ReadingOption
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.table import SourceTable
from srgm_core.reading.vocabulary import meanings

from .exclusions import leaving_out, markers_of, rows_described
from .report_types import bug_labels, is_type_column, names_a_bug, unknown_types

# Chosen: an import makes at least so many reports, each within so many seconds of the one before.
_LEAST_IMPORTED, _LONGEST_PAUSE = 10, 20
# Chosen: without times of day, it is a day with this share of all reports, and so many times those of any other day.
_DAY_SHARE, _DAY_RATIO = 0.2, 4
_PARTS = re.compile(r"[,;()]| - ")


def point_out(columns: Sequence[SourceColumn], seconds: Array, reading: Reading, findings: Findings) -> None:
    """`columns` and `seconds` hold the rows that count."""
    texts = [each for each in columns if each.holds != "dates" and not each.heading.says("title", "remark", "person")]
    is_marked = np.zeros(len(seconds), dtype=bool)
    for column in texts:
        for values, noun in ((_discarded(column), ""), _other_types(column, findings)):
            rows = column.has_any_of(values) if values else is_marked
            if (rows & ~is_marked).any() and not rows.all():
                text = f"{words.count(int(rows.sum()), 'row')} {noun}" if noun else rows_described(column, rows, "")
                switch = partial(leaving_out, column, reading=reading)
                findings.doubtful.append(ReadingOption(f"{text} in {column.name}", switch(values)))
                findings.markers += markers_of(column, values, switch, noun=noun)
                is_marked |= rows
        if letter(column.index) not in reading.keep and (types := unknown_types(column)):
            named = words.listed(value[:30] for value in types)
            findings.doubtful.append(ReadingOption(f"every type in {column.name}, which are {named}", {}))
            findings.markers += markers_of(column, set(types), partial(leaving_out, column, reading=reading))
            findings.type_columns.add(column.index)
    _imports(columns[0].table, seconds, reading, findings)


def _discarded(column: SourceColumn) -> set[str]:
    """The cells that say duplicate, won't fix, not a bug or cannot reproduce."""
    if not column.heading.says("resolution", "status", "reason", "labels") or column.heading.says("other_thing"):
        return set()
    return {cell for cell in set(column.texts) if any("discarded" in meanings(part) for part in _PARTS.split(cell))}


def _other_types(column: SourceColumn, findings: Findings) -> tuple[set[str], str]:
    """The cells of other types beside Bug, and what such rows are called."""
    if column.holds != "text":
        return set(), ""
    if column.heading.says("labels") and (bugs := bug_labels(column)):
        values, noun = set(column.texts) - bugs, "without the label for a bug"
    elif is_type_column(column) and any("bug" in meanings(value) for value in column.distinct_texts()):
        values, noun = {value for value in set(column.texts) if not names_a_bug(value)}, ""
    else:
        return set(), ""
    findings.type_columns.add(column.index)
    return values, noun


def _imports(table: SourceTable, seconds: Array, reading: Reading, findings: Findings) -> None:
    """Point out reports that were made all at once. Their dates don't say when the failures were found."""
    has_times = bool((seconds % DAY).any())
    order = np.argsort(seconds, kind="stable")
    runs = np.cumsum(np.diff(seconds[order], prepend=-np.inf) > (_LONGEST_PAUSE if has_times else 0))
    sizes = np.bincount(runs)
    least = _LEAST_IMPORTED if has_times else max(_DAY_SHARE * len(seconds), _DAY_RATIO * np.sort(sizes)[-2])
    imported = order[sizes[runs] >= max(least, _LEAST_IMPORTED)]
    if not 0 < len(imported) < len(seconds):
        return
    dates = np.unique(days(seconds[imported]))
    when = words.date(dates[0]) + (f" and {words.count(len(dates) - 1, 'other day')}" if len(dates) > 1 else "")
    rows = [*reading.skip_rows, *sorted(np.asarray(table.rows)[imported].tolist())]
    text = f"{words.count(len(imported), 'report')} made all at once on {when}, as by an import"
    findings.doubtful.append(ReadingOption(text, {"skip_rows": rows} if len(rows) <= MAX_ENTRIES else {}))
