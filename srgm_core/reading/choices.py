"""The choices that a user can make about how a file is read. Whatever is left unset is worked out."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any

from srgm_core.common import words
from srgm_core.common.errors import DataError

from .formats import is_separator

KINDS = {
    "times": "Failure times",
    "gaps": "Times between failures",
    "counts": "Failures per interval",
    "cumulative": "Cumulative failures",
    "dates": "A date for each failure",
}
ROLES = {
    "time": "Failure time or interval end",
    "gap": "Time between failures",
    "count": "Failures in the interval",
    "cumulative": "Cumulative failures",
    "date": "Date",
    "length": "Interval length",
    "interval": "Interval number",
    "indicator": "Whether the row is a failure",
    "id": "Report id",
    "closed": "When closed, or how many",
    "label": "Label, such as severity",
    "effort": "Test effort in the interval",
    "system": "System",
    "clock": "One system's running time",
    "mode": "Failure mode",
    "type": "Type of mode",
    "fixed": "Whether the fix worked",
    "run": "Test run",
    "test": "Test's name",
    "failed": "List of failed tests",
    "ignore": "Not used",
}
LAYOUTS = {"columns": "Down the columns", "rows": "Along the rows", "wrapped": "One list, wrapped over lines"}
PERIODS = {"exact": "Exact times", "day": "Counts per day", "week": "Counts per week", "month": "Counts per month"}
UNIT_SECONDS = {"minutes": 60.0, "hours": 3600.0, "days": 86_400.0, "weeks": 604_800.0}
REPEATS = {"first": "Count each id once, at its first date", "all": "Count every row"}
CLOCKS = {"runs": "Runs", "hours": "The hours that the runs took", "calendar": "The calendar"}
RUN_GROUPS = {
    "file": "Each file is a run",
    "folder": "Each top folder is a run",
    "subfolder": "Each subfolder is a run",
    "time": "Files that follow each other in time are a run",
    "number": "Files with the same number in their names are a run",
    "one": "All files are one run",
}
RUN_ORDERS = {"time": "By time", "name": "By name", "listed": "As listed", "reverse": "In reverse"}

_COLUMN, _CELL = re.compile(r"[A-Z]{1,3}"), re.compile(r"[A-Z]{1,3}[1-9]\d{0,6}")
_HEADING = re.compile("[^\ud800-\udfff]{1,200}")
MAX_ENTRIES = 5000
BY_PLACE = ("columns", "cells", "skip_rows", "keep", "first_row")


@dataclass(frozen=True)
class Reading:
    """The user's choices for reading a file.

    Columns are named by letter and rows by number, as in a spreadsheet. The names are those of saved analyses.
    `leave_out` alone goes by heading, since it is meant to hold for every later export.
    """

    sheet: str | None = None
    kind: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    layout: str | None = None
    first_row: int | None = None
    decimal: str | None = None
    encoding: str | None = None
    separator: str | None = None
    day_first: bool | None = None
    start_date: str | None = None
    end_date: str | None = None
    zone: str | None = None
    date_unit: str | None = None
    working_days: bool | None = None
    period: str | None = None
    repeated_ids: str | None = None
    keep: Mapping[str, list[str]] = field(default_factory=dict)
    leave_out: Mapping[str, list[str]] = field(default_factory=dict)
    cells: Mapping[str, str] = field(default_factory=dict)
    skip_rows: list[int] = field(default_factory=list)
    append: str | None = None
    runs: str | None = None
    run_order: str | None = None
    clock: str | None = None
    once_per_run: bool | None = None

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Reading":
        """Build a reading from plain values, and check them all: records come from browsers, files and callers."""
        given = {name: value for name, value in record.items() if value is not None and value != ""}
        for name, value in given.items():
            if name not in _CHECKS:
                raise DataError(f"There is no reading choice “{name[:40]}”. Choose from {words.listed(_CHECKS)}.")
            is_valid, wanted = _CHECKS[name]
            if not is_valid(value):
                raise DataError(f"{name} must be {wanted}, not {repr(value)[:60]}.")
        return cls(**given)

    def record(self) -> dict[str, Any]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if value not in (None, {}, [])}

    @property
    def digest(self) -> str:
        return repr(self)


def letter(index: int) -> str:
    """Name a column by its letter: 0 is A, and 26 is AA."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(name: str) -> int:
    return (26 * (column_index(name[:-1]) + 1) if name[:-1] else 0) + ord(name[-1]) - ord("A")


Check = Callable[[Any], bool]


def _text(most: int) -> Check:
    return lambda value: isinstance(value, str) and len(value) <= most and not re.search("[\ud800-\udfff]", value)


def _one_of(*options: str) -> tuple[Check, str]:
    return lambda value: isinstance(value, str) and value in options, words.listed(map(repr, options), "or")


def _list(item: Check) -> Check:
    return lambda value: isinstance(value, list | tuple) and len(value) <= MAX_ENTRIES and all(map(item, value))


def _mapping(key: re.Pattern[str], item: Check) -> Check:
    keys = _list(lambda name: isinstance(name, str) and key.fullmatch(name) is not None)
    return lambda value: isinstance(value, dict) and keys(list(value)) and all(map(item, value.values()))


def _is_row(value: Any) -> bool:
    return type(value) is int and 1 <= value < 10**7


def _is_separator(value: Any) -> bool:
    return isinstance(value, str) and is_separator(value)


def _is_date(value: Any) -> bool:
    try:
        return 1900 <= date.fromisoformat(value).year <= 2500 and len(value) == len("2026-01-31")
    except (TypeError, ValueError):
        return False


_FLAG: tuple[Check, str] = (lambda value: isinstance(value, bool), "true or false")
_DATE: tuple[Check, str] = (_is_date, "a date such as 2026-01-31")
_CHECKS: dict[str, tuple[Check, str]] = {
    "sheet": (_text(200), "a sheet's name"),
    "kind": _one_of(*KINDS),
    "columns": (_mapping(_COLUMN, _one_of(*ROLES)[0]), f"roles by column letter, from {words.listed(ROLES)}"),
    "layout": _one_of(*LAYOUTS),
    "first_row": (_is_row, "a row number"),
    "decimal": _one_of(".", ","),
    "encoding": (_text(30), "an encoding's name"),
    "separator": (_is_separator, 'one character, "tab" or "space"'),
    "day_first": _FLAG,
    "start_date": _DATE,
    "end_date": _DATE,
    "zone": (_text(60), "a time zone's name"),
    "date_unit": _one_of(*UNIT_SECONDS),
    "working_days": _FLAG,
    "period": _one_of(*PERIODS),
    "repeated_ids": _one_of(*REPEATS),
    "keep": (_mapping(_COLUMN, _list(_text(200))), "lists of texts by column letter"),
    "leave_out": (_mapping(_HEADING, _list(_text(200))), "lists of texts by heading"),
    "cells": (_mapping(_CELL, _text(200)), "texts by cell, such as B7"),
    "skip_rows": (_list(_is_row), "a list of row numbers"),
    "append": (_text(200_000), "text of at most 200,000 characters"),
    "runs": _one_of(*RUN_GROUPS),
    "run_order": _one_of(*RUN_ORDERS),
    "clock": _one_of(*CLOCKS),
    "once_per_run": _FLAG,
}


def without(record: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in record.items() if name not in names}


def address_of(cell: str) -> tuple[str, int]:
    """Split a cell's address: B7 is column B and row 7."""
    name = cell.rstrip("0123456789")
    return name, int(cell[len(name) :])
