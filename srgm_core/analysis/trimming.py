"""Cuts a file down to what a reading uses, so that a saved analysis doesn't pass on titles, names or other rows."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from xml.etree import ElementTree

from srgm_core.common import words
from srgm_core.common.cache import fingerprint
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData
from srgm_core.reading.cells.timestamps import day_order, day_votes, is_date
from srgm_core.reading.cells.values import Cell, decimal_votes, text
from srgm_core.reading.choices import BY_PLACE, Reading, address_of, column_index, letter, without
from srgm_core.reading.formats import bundle
from srgm_core.reading.outcome import ReadingResult, interpret
from srgm_core.reading.runs.collecting import without_output
from srgm_core.reading.runs.condensed import SIGNATURE
from srgm_core.reading.table.table import SourceTable

Record = dict[str, Any]

JUNIT_KEPT = "the names of the files and of the tests that failed, and the results, but no message or output"

_HEADINGS_NAMED = 12
_SAMPLE_ROWS = 30
_FOR_THE_WHOLE_FILE = (*BY_PLACE, "append", "layout", "encoding", "separator")


@dataclass(frozen=True)
class Trimmed:
    """A file cut down to what its reading uses.

    `about` says what is in it, such as "3 of the file's 40 columns (Key, Created and Priority) and all its rows".
    """

    content: bytes
    reading: Record
    headings: tuple[str, ...]
    about: str


def trimmed(content: bytes, reading: Mapping[str, Any]) -> Trimmed:
    """A CSV file that is checked to give the same data, or the bare results of JUnit XML.

    Raises a `DataError` where no such file gives the same data.
    """
    if (results := without_output(content)).startswith(SIGNATURE):
        return Trimmed(results, dict(reading), (), JUNIT_KEPT)
    outcome = interpret(content, choices := Reading.from_record(reading))
    if not outcome.data or not (table := outcome.table):
        raise DataError(outcome.problem)
    roles = [pair for option in outcome.readings for pair in Reading.from_record(option.choices).columns.items()]
    offered = {column_index(name) for name, role in roles if role != "ignore"}
    columns = sorted(outcome.used | offered)
    cut = _Cut(outcome, choices, _unedited(content, reading, table), columns)
    for smaller, record in cut.attempts():
        if _is_same(interpret(smaller, Reading.from_record(record)).data, outcome.data):
            headings = tuple(dict.fromkeys(table.headings[at] or letter(at) for at in columns))
            rows = len(outcome.counted) + len(outcome.undecided)
            return Trimmed(smaller, record, headings, _about(headings, len(columns), rows, table))
    raise DataError("The columns in use don't read the same without the rest of the file.")


@dataclass(frozen=True)
class _Cut:
    """Cuts a table down.

    Corrections stay corrections, and rows that the user left out keep their ids, so that both outlive an update.
    """

    outcome: ReadingResult
    choices: Reading
    table: SourceTable
    columns: list[int]

    def attempts(self) -> Iterator[tuple[bytes, Record]]:
        rows = sorted({*self.outcome.counted, *(set(self.choices.skip_rows) & set(self.table.rows))})
        if self.outcome.undecided:
            # With these rows, whoever opens the saved analysis can still say whether they count.
            yield from self._written(sorted({*rows, *self.outcome.undecided}), [])
        yield from self._written(rows, [])
        if unit := self.outcome.data and self.outcome.data.unit:
            yield from self._written(rows, [[f"Time unit: {unit}"]])

    def _written(self, rows: list[int], above: list[list[str]]) -> Iterator[tuple[bytes, Record]]:
        columns = [at for at in self.columns if at != self.table.file_column]
        headings = [self.table.headings[at] for at in columns]
        top = [*above, headings] if any(headings) else above
        files = defaultdict(list)
        for row in rows:
            files[self._cell(row, self.table.file_column)].append(self._line(row, columns))
        tables = {name: [*top, *lines] for name, lines in files.items()} or {"": top}
        if self.table.file_column is not None and self.outcome.sheets:
            content = _as_sheets(tables)
        else:
            content = bundle([(f"{name}.csv", _as_csv(lines)) for name, lines in tables.items()])
        names = {
            letter(at): letter(place) for place, at in enumerate([*columns, self.table.file_column]) if at is not None
        }
        record = self._record(names, {row: number for number, row in enumerate(rows, len(top) + 1)})
        if not self.outcome.question:
            roles = {names[name]: role for name, role in self.outcome.roles.items() if name in names}
            yield content, record | {"columns": roles}
            yield content, record | {"columns": roles, "separator": ",", "layout": "columns", "first_row": len(top) + 1}
        if "columns" in (chosen := self.choices.record()):
            record["columns"] = {names[name]: role for name, role in chosen["columns"].items() if name in names}
        yield content, record

    def _record(self, names: Mapping[str, str], numbers: Mapping[int, int]) -> Record:
        cells = {address_of(address): value for address, value in self.choices.cells.items()}
        moved = {
            # A text file has no use for it, but an update must find the same sheet.
            "sheet": self.outcome.sheet,
            "keep": {names[name]: values for name, values in self.choices.keep.items() if name in names},
            "skip_rows": [numbers[row] for row in self.choices.skip_rows if row in numbers],
            "cells": {
                f"{names[name]}{numbers[row]}": value
                for (name, row), value in cells.items()
                if name in names and row in numbers
            },
        }
        record = self._settled | without(self.choices.record(), *_FOR_THE_WHOLE_FILE) | moved
        return Reading.from_record(record).record()

    @cached_property
    def _settled(self) -> Record:
        """What only the whole file shows."""
        dated = [at for at, cells in enumerate(self.table.top(_SAMPLE_ROWS)) if any(map(is_date, cells))]
        dates = [cell for at in dated for cell in self.table.cells(at)]
        settled: Record = {"day_first": day_order(dates)[0]} if any(day_votes(dates)) else {}
        figures = [cell for at in self.columns if at not in dated for cell in self.table.cells(at)]
        # A workbook's fractions become text, and 1.234 must not raise a question then.
        if any(isinstance(cell, float) and not cell.is_integer() for cell in figures):
            votes, _ = decimal_votes(figures)
            settled["decimal"] = "," if votes[","] > votes["."] else "."
        return settled

    def _line(self, row: int, columns: list[int]) -> list[str]:
        ids = [column_index(name) for name, role in self.outcome.roles.items() if role == "id"]
        shown = ids if ids and row in self.choices.skip_rows else columns
        return [self._cell(row, at) if at in shown else "" for at in columns]

    def _cell(self, row: int, column: int | None) -> str:
        line = self.table.grid[row - 1]
        cell: Cell = line[column] if column is not None and column < len(line) else ""
        if isinstance(cell, str) or cell.is_integer():
            return text(cell)
        return repr(cell).replace(".", self.choices.decimal or self._settled["decimal"])


def _unedited(content: bytes, reading: Mapping[str, Any], table: SourceTable) -> SourceTable:
    if not (reading.get("cells") or reading.get("skip_rows")):
        return table
    return interpret(content, Reading.from_record(without(reading, "cells", "skip_rows"))).table or table


def _as_csv(lines: Sequence[Sequence[str]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(lines)
    return buffer.getvalue().encode()


def _as_sheets(tables: Mapping[str, Sequence[Sequence[str]]]) -> bytes:
    """An XML spreadsheet."""
    book = ElementTree.Element("Workbook")
    for name, lines in tables.items():
        table = ElementTree.SubElement(ElementTree.SubElement(book, "Worksheet", Name=name), "Table")
        for line in lines:
            row = ElementTree.SubElement(table, "Row")
            for cell in line:
                ElementTree.SubElement(ElementTree.SubElement(row, "Cell"), "Data").text = cell
    return bytes(ElementTree.tostring(book))


def _is_same(found: FailureData | None, wanted: FailureData) -> bool:
    if found is None or bool(found.doubts) != bool(wanted.doubts):
        return False
    return _essence(found) == _essence(wanted)


def _essence(data: FailureData) -> str:
    """What a cut must leave unchanged: the data, without what speaks of cut rows, or of columns and rows by their
    places.
    """
    reports = data.reports and replace(data.reports, open_left_out=0, statuses_left_out={}, undecided=None, titles=None)
    return fingerprint(replace(data, notes=(), doubts=(), origin="", reports=reports))


def _about(headings: Sequence[str], columns: int, rows: int, table: SourceTable) -> str:
    names = [heading[:30] for heading in headings[:_HEADINGS_NAMED]] + ["others"] * (len(headings) > _HEADINGS_NAMED)
    width = len(table.headings)
    across = "all the table's columns" if columns == width else f"{columns:,} of the table's {width:,} columns"
    down = "all its rows" if rows == len(table.rows) else f"{rows:,} of its {len(table.rows):,} rows"
    return f"{across} ({words.listed(names)}) and {down}"
