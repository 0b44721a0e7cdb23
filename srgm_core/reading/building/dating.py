"""A column of dates as times: which of day and month comes first, and dates that are written once for several rows."""

from collections.abc import Sequence

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.reading.cells.kinds import filled_down
from srgm_core.reading.cells.timestamps import Timestamps, day_order, day_votes, timestamps
from srgm_core.reading.cells.values import text
from srgm_core.reading.checks.corrections import with_cells, without_rows
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Findings, ReadingOption
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.date_columns import is_written_once


def row_moments(column: SourceColumn, day_first: bool, reading: Reading, findings: Findings) -> Timestamps:
    if not is_written_once(column):
        return column.timestamps(day_first)
    findings.notes.append(f"A blank in {column.name} stands for the date above it.")
    filled = filled_down(column.cells)
    blanks = np.flatnonzero(column.unfilled)
    # So few may as well be dates that are missing.
    if len(blanks) < max(2, len(filled) / 10):
        above = with_cells("With the date above", column, blanks, [text(filled[at]) for at in blanks], reading)
        question = f"There is no date in {column.table.places(blanks)}. Is it that of the row above?"
        findings.ask(question, above, without_rows(column.table, blanks, reading))
    return timestamps(filled, day_first)


def is_day_first(column: SourceColumn, others: Sequence[SourceColumn], reading: Reading, findings: Findings) -> bool:
    """Decide whether a column's dates give the day first.

    Another column of dates may settle what this one leaves open.
    """
    if reading.day_first is not None:
        return reading.day_first
    day_first, either = day_order(column.sample if any(day_votes(column.sample)) else column.cells)
    if not either:
        return day_first
    for other in others:
        if other is not column and other.holds == "dates" and any(votes := day_votes(other.cells)):
            findings.consulted.add(other.index)
            return votes[0] >= votes[1]
    # Of the two readings, the one in which the rows lie closer together is the likelier.
    spans = {first: _span(column.timestamps(first).written) for first in (day_first, not day_first)}
    guess = min(spans, key=spans.__getitem__)
    options = tuple(
        ReadingOption("Day first" if first else "Month first", {"day_first": first}) for first in (guess, not guess)
    )
    findings.ask(f"In “{either}”, does the day or the month come first?", *options)
    return guess


def _span(seconds: Array) -> float:
    return float(np.nanmax(seconds, initial=0) - np.nanmin(seconds, initial=np.inf))
