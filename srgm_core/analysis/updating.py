"""Carries an analysis over to a newer export: columns are matched by heading, and rows by id or by content."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError, SettingError
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun
from srgm_core.reading.cells.values import text
from srgm_core.reading.choices import BY_PLACE, Reading, address_of, column_index, letter, without
from srgm_core.reading.formats import AND_SHEET, open_book
from srgm_core.reading.formats.joining import heading_keys
from srgm_core.reading.outcome import ReadingResult, interpret
from srgm_core.reading.table.table import SourceTable

from .analysis import END, FIRST, LAST
from .look_ahead import SHIP_DATE

Record = dict[str, Any]

# Without one of these the failures are still the same.
_OPTIONAL_ROLES = {"ignore", "label", "closed", "id"}
# How the bytes were written, which another export may do otherwise.
_SPELLING = ("encoding", "separator", "decimal", "day_first", "layout", "first_row")
# Chosen: a later export has lost the reports that were turned down since, but another project's shares next to none.
_LEAST_SHARED = 0.5


@dataclass(frozen=True)
class Update:
    """A newer export with its reading.

    `remarks` say what could not be carried over.
    """

    reading: Record
    data: FailureData
    outcome: ReadingResult
    remarks: tuple[str, ...]


def updated(old_content: bytes, old_reading: Mapping[str, Any], content: bytes) -> Update:
    """The newer export, read as the old one was. A `DataError` says why it can't be."""
    old = _read(old_content, old_reading)
    if not old.data or not old.table:
        raise DataError(f"The old file can't be read any more, so there is nothing to carry over. {old.problem}")
    loose = without(old_reading, *BY_PLACE, "append", "sheet", "kind")
    if (sheet := old_reading.get("sheet") or old.sheet) and _has_sheet(content, sheet):
        loose["sheet"] = sheet
    if "first_row" in old_reading:
        loose["first_row"] = old_reading["first_row"]
    try:
        return _update(old, old_content, dict(old_reading), content, loose)
    except DataError:
        if not loose.keys() & set(_SPELLING):
            raise
    return _update(old, old_content, dict(old_reading), content, without(loose, *_SPELLING))


def _update(old: ReadingResult, old_content: bytes, old_reading: Record, content: bytes, reading: Record) -> Update:
    assert old.table
    found = _read(content, without(reading, "start_date", "end_date"))
    if not found.table:
        raise DataError(found.problem)
    places = _places(old.table, found.table)
    is_laid_out_alike = _essential(old.roles).keys() <= places.keys()
    # An export without a report may have had no headings either.
    if not (is_laid_out_alike or old.table.rows or old_reading.get("keep")):
        return _finished(old_content, old_reading, content, reading, [])
    roles, remarks = _roles(old, places)
    filters = old_reading.get("keep", {})
    reading = reading | {"keep": {_needed(name, old.table, places): kept for name, kept in filters.items()}}
    if len(found.sheets) > 1 and "sheet" not in reading:
        reading["sheet"] = found.sheet
        remarks.append(f"The sheet “{found.sheet}” is read, one of {len(found.sheets)}.")
    remarks += _newly_left_out(filters, old.table, found.table, places)
    if old_reading.get("cells") or old_reading.get("skip_rows"):
        unedited = _read(old_content, without(old_reading, "cells", "skip_rows", "keep")).table or old.table
        corrections, lost = _corrections(old_reading, old.roles, unedited, found.table, places)
        reading, remarks = reading | corrections, remarks + lost
    if old_reading.get("append"):
        remarks.append("The rows that you had added are dropped, since the newer export should hold them.")
    if "kind" in old_reading and "columns" not in old_reading:
        reading["kind"] = old_reading["kind"]
    added = _added_roles(old_content, old_reading, roles, found, places)
    if added:
        roles, named = roles | added, (f"“{found.table.headings[column_index(name)][:60]}”" for name in added)
        remarks.append(f"Now also read: {'column' if len(added) == 1 else 'columns'} {words.listed(named)}.")
    # A guess that nobody confirmed is not made a choice.
    is_read_alike = not found.question and _essential(found.roles) == _essential(roles)
    if "columns" in old_reading or not (old.question or is_read_alike):
        reading |= {"columns": roles} | ({"kind": old_reading["kind"]} if "kind" in old_reading else {})
    return _finished(old_content, old_reading, content, reading, remarks)


def _finished(old_content: bytes, old_reading: Record, content: bytes, reading: Record, remarks: list[str]) -> Update:
    """Read the newer export, without the last day of testing if it has only now gone past it."""
    if last_day := reading.get("end_date"):
        if _ends_later(content, reading) and not _ends_later(old_content, old_reading):
            reading = without(reading, "end_date")
            remarks.append(f"The last day of testing, {last_day}, is cleared, since the newer export goes past it.")
        else:
            remarks.append(f"The last day of testing is still {last_day}. Change it if testing has gone on.")
    outcome = _read(content, reading)
    if not outcome.data:
        raise DataError(outcome.problem)
    return Update(Reading.from_record(reading).record(), outcome.data, outcome, tuple(remarks))


def _read(content: bytes, reading: Mapping[str, Any]) -> ReadingResult:
    return interpret(content, Reading.from_record(reading))


def _has_sheet(content: bytes, sheet: str) -> bool:
    book = open_book(content)
    return sheet in book.sheets or set(sheet.split(AND_SHEET)) <= set(book.sheets)


def _places(old: SourceTable, new: SourceTable) -> dict[str, str]:
    """The letter in the new table of each column of the old one that it has."""
    found = {key: letter(at) for at, key in enumerate(heading_keys(new.headings))}
    return {letter(at): found[key] for at, key in enumerate(heading_keys(old.headings)) if key in found}


def _needed(name: str, table: SourceTable, places: Mapping[str, str]) -> str:
    if name not in places:
        heading = table.headings[column_index(name)]
        column = f"column “{heading[:60]}”" if heading else f"column {name} without a heading"
        raise DataError(f"It has no {column}, which the analysis uses. Export that too, or open it as a new file.")
    return places[name]


def _roles(old: ReadingResult, places: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    assert old.table
    for name in _essential(old.roles):
        _needed(name, old.table, places)
    headings = old.table.headings
    still_there = {headings[column_index(name)] for name in places}
    lost = {headings[column_index(name)] for name, role in old.roles.items() if role != "ignore"} - still_there
    remarks = [f"The newer export has no column “{heading[:60]}”." for heading in sorted(lost)]
    return {places[name]: role for name, role in old.roles.items() if name in places}, remarks


def _added_roles(
    old_content: bytes, old_reading: Record, roles: Mapping[str, str], found: ReadingResult, places: Mapping[str, str]
) -> dict[str, str]:
    """The roles that the reader finds for columns that had none, as they were missing or empty in the old file.

    A column that the user turned down stays unused, and so does a rival to a column in use.
    """
    offered = {
        name: role
        for name, role in found.roles.items()
        if name not in roles and (role == "label" or role not in roles.values())
    }
    if "columns" not in old_reading:
        agrees = not found.question and _essential(roles).items() <= found.roles.items()
        is_new = {name: agrees and name not in places.values() for name in offered}
        return {name: role for name, role in offered.items() if role in _OPTIONAL_ROLES or is_new[name]}
    # The old file may have been cut down, so a column that would change the failures may be one that was left out.
    offered = {name: role for name, role in offered.items() if role in _OPTIONAL_ROLES}
    ignored = [name for name, role in old_reading["columns"].items() if role == "ignore"]
    guessed = _read(old_content, without(old_reading, "columns", "kind")).roles if offered else {}
    return without(offered, *(places[name] for name in (*ignored, *guessed) if name in places))


def _newly_left_out(filters: Record, old: SourceTable, new: SourceTable, places: Mapping[str, str]) -> list[str]:
    """Say which values a filter leaves out for the first time.

    A filter that let every row through is easily forgotten.
    """
    remarks = []
    for name, kept in filters.items():
        before, after = (
            set(each.texts(column_index(at))) - set(kept) for each, at in ((old, name), (new, places[name]))
        )
        if after and not before:
            values = words.listed(f"“{value[:30]}”" for value in sorted(after)[:5])
            remarks.append(f"Your filter on {new.name(column_index(places[name]))} leaves out {values}.")
    return remarks


def _essential(roles: Mapping[str, str]) -> dict[str, str]:
    return {name: role for name, role in roles.items() if role not in _OPTIONAL_ROLES}


def _corrections(
    reading: Record, roles: Mapping[str, str], old: SourceTable, new: SourceTable, places: Mapping[str, str]
) -> tuple[Record, list[str]]:
    """Carry corrected cells over.

    A correction follows its row, unless the newer export has changed the cell itself.
    """
    ids = [name for name, role in roles.items() if role == "id" and name in places][:1]
    names = ids or [name for name in roles if name in places and roles[name] not in _OPTIONAL_ROLES]
    new_rows = dict(zip(_identities(new, [places[name] for name in names]), new.rows, strict=True))
    rows = {row: new_rows[key] for key, row in zip(_identities(old, names), old.rows, strict=True) if key in new_rows}
    cells = {}
    for address, value in reading.get("cells", {}).items():
        name, row = address_of(address)
        if row in rows and name in places and _cell(old, name, row) == _cell(new, places[name], rows[row]):
            cells[f"{places[name]}{rows[row]}"] = value
    skipped = [rows[row] for row in reading.get("skip_rows", ()) if row in rows]
    lost = len(reading.get("cells", ())) - len(cells) + len(reading.get("skip_rows", ())) - len(skipped)
    remarks = [f"Dropped, since the rows have changed or gone: {words.count(lost, 'correction')}."] if lost else []
    return {"cells": cells, "skip_rows": skipped}, remarks


def _identities(table: SourceTable, names: list[str]) -> list[tuple[tuple[str, ...], int]]:
    """Each row's cells in these columns, and how many rows before it have the same."""
    seen = Counter[tuple[str, ...]]()
    identities = []
    for cells in zip(*(table.texts(column_index(name)) for name in names), strict=True):
        identities.append((cells, seen[cells]))
        seen[cells] += 1
    return identities


def _cell(table: SourceTable, name: str, row: int) -> str:
    line, at = table.grid[row - 1], column_index(name)
    return text(line[at]) if at < len(line) else ""


def _ends_later(content: bytes, reading: Record) -> bool:
    """Whether the file has failures after the last day of testing."""
    within, whole = (_read(content, each).data for each in (reading, without(reading, "end_date")))
    return whole is not None and (within is None or whole.n_failures > within.n_failures)


def carried(settings: Mapping[str, object], old: FailureData, new: FailureData) -> tuple[Record, tuple[str, ...]]:
    """The settings for the newer data, and remarks on those that are dropped."""
    kept, remarks = dict(settings), []
    try:
        end = END.parse(kept[END.name]) if kept.get(END.name) else None
    except SettingError:
        end = None
    if end is not None and new.end > max(end, old.end):
        del kept[END.name]
        remarks.append("The end of testing that you had set is cleared, since the newer export goes past it.")
    if old.calendar and SHIP_DATE.is_from_now(ahead := kept.get(SHIP_DATE.name)):
        # Counted from the newer export's end, it would slip by a week every week.
        with suppress(SettingError):
            day = old.calendar.date(SHIP_DATE.time_in(old, " ".join(str(ahead).split())))
            kept[SHIP_DATE.name] = str(day.astype("datetime64[D]"))
    if kept.get(LAST.name) == len(old.times):
        del kept[LAST.name]
    # The last interval may have been cut short by the old export's day.
    settled = old.times[:-1] if old.kind == "counts" else old.times
    has_same_rows = old.kind == new.kind and np.array_equal(settled, new.times[: len(settled)])
    if not has_same_rows and (kept.get(FIRST.name) or kept.get(LAST.name)):
        kept = without(kept, FIRST.name, LAST.name)
        remarks.append("The subset is cleared, since the earlier rows have changed.")
    return kept, tuple(remarks)


def news(old: FailureData, new: FailureData) -> str:
    """Say what is new, such as "12 new failures: 148 in all, to 3 Feb 2027"."""
    before, after, noun = _instants(old, new), _instants(new, old), row_noun(new)
    added, gone = (after - before).total(), (before - after).total()
    if old.kind != new.kind or (old.kind == "counts" and not (old.reports and new.reports)):
        added, gone = max(new.n_failures - old.n_failures, 0), max(old.n_failures - new.n_failures, 0)
    # A test that ends at midnight ends with the day before.
    last = new.calendar.date(new.end - 1 / new.calendar.unit_seconds) if new.calendar else None
    reach = f"in {words.duration(new.end, new.unit)}" if last is None else f"to {words.date(last)}"
    said = f"{words.count(added, f'new {noun}') if added else f'No new {noun}s'}: {new.n_failures:,} in all, {reach}."
    return f"{said} No longer there, or no longer counted: {words.count(gone, f'earlier {noun}')}." if gone else said


def continues(old: FailureData, new: FailureData) -> bool:
    """Whether the new data is a later state of the old: it still holds most of the old failures.

    Data without a failure has none to be known by, so it goes on in data that starts with as long a quiet spell.
    """
    if not old.n_failures:
        starts_alike = (old.unit, old.calendar) == (new.unit, new.calendar)
        return starts_alike and new.end >= old.end and not new.counts[new.times < old.end].any()
    if old.kind == "counts" and not (old.reports and new.reports):
        size = min(len(old.times), len(new.times))
        is_same = (old.times[:size] == new.times[:size]) & (old.counts[:size] == new.counts[:size])
        return bool(is_same.sum() > _LEAST_SHARED * len(old.times))
    return (_instants(old, new) & _instants(new, old)).total() > _LEAST_SHARED * old.n_failures


def _instants(data: FailureData, other: FailureData) -> Counter[object]:
    """When each failure was found: by date where both have dates, as their clocks may start on different days."""
    times: Array = data.reports.found if data.reports else np.repeat(data.times, data.counts)
    return Counter((data.calendar.dates(times) if data.calendar and other.calendar else times).tolist())
