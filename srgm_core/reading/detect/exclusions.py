"""Leaves rows out: those that the user's filters don't keep, and those that are plainly no failures.

The user's filter on a column replaces the rule for that column, which is how such rows are counted after all.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Mask
from srgm_core.common.errors import DataError
from srgm_core.reading.choices import MAX_ENTRIES, Reading, column_index, letter
from srgm_core.reading.findings import Findings, ReadingOption
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.table import SourceTable

from . import non_failures

_LONGEST_VALUE = 200


def remaining(columns: Sequence[SourceColumn], reading: Reading, findings: Findings) -> Mask:
    table = columns[0].table
    kept = _filtered(columns, reading, findings)
    rules = dict(non_failures.rules(columns))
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
            findings.ask(question, ReadingOption("", count_all))
            continue
        findings.left_out.append(ReadingOption(_described(columns[at], other, noun), count_all))
        kept &= ~other
    for column in columns:
        if column.index in {*rules, *chosen} or reading.columns:
            continue
        if likeliest := non_failures.guesses(column, columns):
            kept &= _asked(column, likeliest, reading, findings)
            break
    return kept if kept.any() else ~kept


def _asked(column: SourceColumn, likeliest: list[list[str]], reading: Reading, findings: Findings) -> Mask:
    options = [
        ReadingOption(f"Only {words.listed(each)}"[:80], {"keep": {**reading.keep, letter(column.index): each}})
        for each in likeliest
    ]
    findings.consulted.add(column.index)
    question = f"Which values in {column.name} stand for failures?"
    findings.ask(question, *options, ReadingOption("Every row", _keeping_all(column, reading)))
    return column.has_any_of(likeliest[0])


def _filtered(columns: Sequence[SourceColumn], reading: Reading, findings: Findings) -> Mask:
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


def _shown(
    table: SourceTable, columns: Sequence[SourceColumn], kept: Mask, reading: Reading, findings: Findings
) -> Mask:
    """Keep the rows that the sheet's filter shows.

    A filter of the user's own takes the place of the sheet's.
    """
    hidden = np.isin(table.rows, list(table.hidden))
    if not (hidden & kept).any() or not (kept & ~hidden).any():
        return np.ones_like(hidden)
    plainest = min(columns, key=lambda column: len(set(column.texts)))
    findings.consulted.add(plainest.index)
    phrase = f"{words.count(int((hidden & kept).sum()), 'row')} that the sheet's filter hides"
    findings.left_out.append(ReadingOption(phrase, _keeping_all(plainest, reading)))
    return ~hidden


def _keeping_all(column: SourceColumn, reading: Reading) -> dict[str, object]:
    values = sorted({value[:_LONGEST_VALUE] for value in column.texts})
    return {"keep": {**reading.keep, letter(column.index): values}} if len(values) <= MAX_ENTRIES else {}


def _described(column: SourceColumn, rows: Mask, noun: str) -> str:
    number = int(rows.sum())
    if noun:
        return words.count(number, noun)
    values = [value[:30] for value, _ in Counter(compress(column.texts, rows)).most_common(5)]
    kinds = words.listed([*values[:4], *["others"] * (len(values) > 4)], "or")
    return f"{words.count(number, 'row')} marked as {kinds}"
