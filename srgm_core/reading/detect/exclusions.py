"""Leaves rows out: those that the user's filters don't keep, and those that are plainly no failures.

The user's filter on a column replaces the rule for that column, which is how such rows are counted after all.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from difflib import get_close_matches
from functools import partial
from itertools import compress

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Mask
from srgm_core.common.errors import DataError
from srgm_core.reading.choices import MAX_ENTRIES, Reading, column_index, letter
from srgm_core.reading.findings import Findings, Marker, NoReports, ReadingOption
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.table import SourceTable

from . import non_failures
from .report_types import is_type_column, unknown_among

_LONGEST_VALUE, _MOST_MARKERS = 200, 8


def chosen_rows(columns: Sequence[SourceColumn], reading: Reading, findings: Findings) -> Mask:
    """The rows that the user's filters keep."""
    return _filtered(columns, reading, findings) & _not_left_out(columns, reading, findings)


def remaining(columns: Sequence[SourceColumn], reading: Reading, findings: Findings) -> Mask:
    table = columns[0].table
    kept = chosen_rows(columns, reading, findings)
    rules = dict(non_failures.rules(columns))
    chosen = set(map(column_index, reading.keep))
    findings.type_columns.update(rules, (at for at in chosen if is_type_column(columns[at])))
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
        findings.left_out.append(ReadingOption(rows_described(columns[at], other, noun), count_all))
        _mark_left_out(columns[at], values, reading, findings, noun)
        if unknown := unknown_among(columns[at], values):
            _widen(columns[at], (set(columns[at].texts) - values) | unknown, findings)
            findings.unknown_types[at] = unknown
        kept &= ~other
    if not reading.columns:
        kept &= _guessed(columns, rules, reading, findings)
    return kept if kept.any() else ~kept


def _guessed(
    columns: Sequence[SourceColumn], rules: Mapping[int, non_failures.Exclusion], reading: Reading, findings: Findings
) -> Mask:
    """Ask about the first column that seems to tell failures from other rows, and keep the likeliest of them."""
    for column in columns:
        if letter(column.index) in reading.keep:
            continue
        unwanted = [each.values for each in findings.markers if each.column == column.index]
        unwanted += [frozenset(rules[column.index][0])] if column.index in rules else []
        gone = set[str]().union(*unwanted) if unwanted else None
        if likeliest := non_failures.guesses(column, columns, gone):
            return _asked(column, likeliest, gone or set(), reading, findings)
    return np.ones(len(columns[0].table.rows), dtype=bool)


def _asked(
    column: SourceColumn, likeliest: list[list[str]], gone: set[str], reading: Reading, findings: Findings
) -> Mask:
    options = [ReadingOption(f"Only {words.listed(each)}"[:80], _keeping(column, each, reading)) for each in likeliest]
    others = sorted(set(column.texts) - gone)
    widest = ReadingOption(words.listed(others)[:80] if gone else "Every row", _keeping(column, others, reading))
    findings.consulted.add(column.index)
    findings.type_columns.add(column.index)
    findings.ask(f"Which values in {column.name} stand for failures?", *options, widest)
    _mark_left_out(column, set(others) - set(likeliest[0]), reading, findings)
    return column.has_any_of(likeliest[0])


def _not_left_out(columns: Sequence[SourceColumn], reading: Reading, findings: Findings) -> Mask:
    kept = np.ones(len(columns[0].table.rows), dtype=bool)
    for name, values in reading.leave_out.items():
        if not (named := [each for each in columns if _key(each).casefold() == name.casefold()]):
            raise DataError(f"There is no column “{name[:60]}” to leave rows out by.")
        unwanted = {value.casefold() for value in values}
        for column in named:
            cells = {cell for cell in set(column.texts) if cell[:_LONGEST_VALUE].casefold() in unwanted}
            findings.consulted.add(column.index)
            findings.markers += markers_of(column, cells, partial(_counting_again, name, reading), is_counted=False)
            if (rows := kept & column.has_any_of(cells)).any():
                findings.notes.append(f"You left out {rows_described(column, rows, '')} in {column.name}.")
            kept &= ~rows
    if not kept.any():
        raise NoReports("Every row is left out. Leave out fewer values.")
    return kept


def _key(column: SourceColumn) -> str:
    return column.heading.text or letter(column.index)


def leaving_out(column: SourceColumn, values: Collection[str], reading: Reading) -> dict[str, object]:
    """The choices that also leave out the rows with these values."""
    unwanted = sorted({*reading.leave_out.get(_key(column), ()), *(value[:_LONGEST_VALUE] for value in values)})
    return {"leave_out": {**reading.leave_out, _key(column): unwanted}} if len(unwanted) <= MAX_ENTRIES else {}


def _counting_again(name: str, reading: Reading, values: Collection[str]) -> dict[str, object]:
    wanted = {value[:_LONGEST_VALUE].casefold() for value in values}
    unwanted = {**reading.leave_out, name: [each for each in reading.leave_out[name] if each.casefold() not in wanted]}
    return {"leave_out": {heading: each for heading, each in unwanted.items() if each}}


def _mark_left_out(column: SourceColumn, gone: set[str], reading: Reading, findings: Findings, noun: str = "") -> None:
    kept = set(column.texts) - gone

    def counting(values: Collection[str]) -> dict[str, object]:
        return _keeping(column, sorted({*kept, *values}), reading)

    findings.markers += markers_of(column, gone, counting, is_counted=False, noun=noun)


def markers_of(
    column: SourceColumn,
    values: set[str],
    switch: Callable[[Collection[str]], dict[str, object]],
    is_counted: bool = True,
    noun: str = "",
) -> list[Marker]:
    """A marker for each value, or one for them all where they are many."""
    sets = [[value] for value in sorted(values)] if len(values) <= _MOST_MARKERS and not noun else [sorted(values)]
    names = [f"{_key(column)[:40]}: {noun or _listed(each)}" for each in sets]
    return [
        Marker(column.index, frozenset(each), name, is_counted, switch(each))
        for each, name in zip(sets, names, strict=True)
    ]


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
            # A slip of the pen must not pass for a test without a failure.
            present = {cell.casefold() for cell in columns[at].distinct_texts()}
            is_misspelt = not passes.any() and any(get_close_matches(each.casefold(), present) for each in values[:10])
            kind = DataError if is_misspelt or not values else NoReports
            raise kind(f"No row has {shown or 'a chosen value'} in {table.name(at)}. Widen the filter.")
        if (dropped := kept & ~passes).any():
            findings.notes.append(f"Only {shown} in {table.name(at)} is kept. That leaves out {table.places(dropped)}.")
        findings.consulted.add(at)
        _mark_left_out(columns[at], set(compress(columns[at].texts, ~passes)), reading, findings)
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
    findings.hidden_rows = table.hidden
    _widen(plainest, set(plainest.texts), findings)
    return ~hidden


def _widen(column: SourceColumn, values: set[str], findings: Findings) -> None:
    findings.widened[letter(column.index)] = sorted(value[:_LONGEST_VALUE] for value in values)


def _keeping(column: SourceColumn, values: Sequence[str], reading: Reading) -> dict[str, object]:
    kept = list(dict.fromkeys(value[:_LONGEST_VALUE] for value in values))
    return {"keep": {**reading.keep, letter(column.index): kept}} if len(kept) <= MAX_ENTRIES else {}


def _keeping_all(column: SourceColumn, reading: Reading) -> dict[str, object]:
    return _keeping(column, sorted(set(column.texts)), reading)


def rows_described(column: SourceColumn, rows: Mask, noun: str) -> str:
    """Count rows, by the noun for them or else by their values: "12 rows marked as Story or Task"."""
    if noun:
        return words.count(int(rows.sum()), noun)
    values = [value for value, _ in Counter(compress(column.texts, rows)).most_common()]
    return f"{words.count(int(rows.sum()), 'row')} marked as {_listed(values)}"


def _listed(values: Sequence[str]) -> str:
    named = [f"“{value[:30]}”" if "," in value else value[:30] or "(blank)" for value in values[:4]]
    return words.listed(named + ["others"] * (len(values) > 4), "or")
