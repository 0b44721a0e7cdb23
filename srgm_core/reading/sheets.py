"""Chooses the sheet of a workbook that holds the failures."""

from dataclasses import replace
from enum import IntEnum

from .attempt import Attempt, attempt
from .choices import Reading
from .headings import heading
from .open_file import OpenFile

_SHEETS_TRIED = 8
# Chosen: a list of at most so many rows may be a cover sheet's.
_FEW_ROWS = 8


class _Aptness(IntEnum):
    """How plainly a sheet is about failures."""

    NO_SIGN = 0
    DESCRIBES_REPORTS = 1
    NAMES_FAILURES = 2
    BEYOND_DOUBT = 3


def best_sheet(opened: OpenFile, reading: Reading) -> tuple[str | None, Attempt]:
    """Read the chosen sheet, or else the first in sight that holds a table of failures, even a faulty one.

    A table that doesn't speak of failures, such as a template's dated cover sheet, gives way to a later one that does.
    """
    book = opened.book
    if reading.sheet or not book.sheets:
        return reading.sheet if book.sheets else None, attempt(opened, reading)
    tried: list[tuple[str | None, Attempt]] = []
    for sheet in sorted(book.sheets, key=lambda name: name in book.hidden)[:_SHEETS_TRIED]:
        if sheet in book.hidden and any(made.built for _, made in tried):
            break
        tried.append((sheet, made := attempt(opened, replace(reading, sheet=sheet))))
        if made.is_recognised and _aptness(sheet, made) is _Aptness.BEYOND_DOUBT:
            break
    if not (recognised := [pair for pair in tried if pair[1].is_recognised]):
        return max(tried, key=lambda pair: _length(pair[1]))
    first = recognised[0]
    rivals = [
        pair for pair in tried if pair[1].is_recognised or (pair[1].built and _length(pair[1]) > _length(first[1]))
    ]
    return max(rivals, key=lambda pair: (_aptness(*pair), pair[1].is_recognised, _length(pair[1]) > _FEW_ROWS))


def _length(made: Attempt) -> int:
    return len(made.table.rows) if made.table and made.roles else 0


def _aptness(sheet: str | None, made: Attempt) -> _Aptness:
    if not (roles := made.roles):
        return _Aptness.NO_SIGN
    # It may be a template that nobody has filled in.
    if made.built and not made.built.data.n_failures:
        return _Aptness.DESCRIBES_REPORTS
    if roles.first("count", "cumulative", "gap", "clock") or (roles["time"] and not roles["date"]):
        return _Aptness.BEYOND_DOUBT
    # A document has an "Issue" and an "Issue date" too.
    columns = [each for each in roles.headed("failure") if not each.heading.says("any_report")]
    is_named = heading(sheet or "").says("failure") or columns or roles.headed("issue_type")
    is_described = bool(roles.headed("severity", "resolution"))
    if not is_named or roles["indicator"]:
        return _Aptness.DESCRIBES_REPORTS if is_described else _Aptness.NO_SIGN
    is_log = is_described or roles.headed("status") or _length(made) > _FEW_ROWS
    return _Aptness.BEYOND_DOUBT if is_log else _Aptness.NAMES_FAILURES
