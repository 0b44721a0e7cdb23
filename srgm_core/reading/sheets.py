"""Chooses the sheet of a workbook that holds the failures."""

from dataclasses import replace
from enum import IntEnum

from srgm_core.common import words
from srgm_core.common.errors import DataError

from .attempt import Attempt, attempt
from .choices import Reading
from .findings import Doubt, ReadingOption
from .formats import AND_SHEET, Book
from .headings import heading
from .open_file import OpenFile
from .table.head import SAMPLE_ROWS

_SHEETS_TRIED, _SHEETS_COMPARED = 8, 30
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
    tried: list[tuple[str, Attempt]] = []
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
    sheet, made = max(rivals, key=lambda pair: (_aptness(*pair), pair[1].is_recognised, _length(pair[1]) > _FEW_ROWS))
    return _with_like_sheets(opened, reading, sheet, made)


def _with_like_sheets(opened: OpenFile, reading: Reading, sheet: str, alone: Attempt) -> tuple[str, Attempt]:
    """Ask where a list of reports goes on in other sheets, such as "Open" and "Closed", or one for each module.

    The guess is to read them all. Nothing is asked unless they add open reports, or are named as open or closed.
    """
    book = opened.book
    if not (alone.built and alone.built.roles.lists_dated_reports) or sheet in book.hidden:
        return sheet, alone
    headings = set(alone.built.roles.table.headings) - {""}
    others = [name for name in book.sheets if name != sheet and name not in book.hidden][:_SHEETS_COMPARED]
    like = {name for name in others if _has_headings(book, name, headings)}
    if not like:
        return sheet, alone
    names = [name for name in book.sheets if name in like or name == sheet]
    joined = attempt(opened, replace(reading, sheet=(together := AND_SHEET.join(names))))
    is_split_by_state = any(heading(name).says("open", "closed") for name in names)
    if not joined.built:
        left = words.listed(f"“{name}”" for name in names if name != sheet)
        alone.findings.shortfalls.append(f"The list may go on in {left}, which can't be joined to it. Choose a sheet.")
        return sheet, alone
    adds_reports = joined.built.data.n_failures > alone.built.data.n_failures
    if not adds_reports or not (is_split_by_state or _open_reports(joined) > _open_reports(alone)):
        return sheet, alone
    options = ReadingOption("Together", {"sheet": together}), ReadingOption(f"Only “{sheet}”", {"sheet": sheet})
    question = f"The sheets {words.listed(f'“{name}”' for name in names)} have similar headings. Are they one list?"
    joined.findings.doubts.insert(0, Doubt(question, options, needs_answer=True))
    return together, joined


def _has_headings(book: Book, sheet: str, headings: set[str]) -> bool:
    """Whether a sheet has most of these headings in one row, and something below them."""
    try:
        rows = [row for row in book.grid(sheet).rows[:SAMPLE_ROWS] if any(row)]
    except DataError:
        return False
    return any(2 * len(headings.intersection(row)) > len(headings) for row in rows[:-1])


def _open_reports(made: Attempt) -> int:
    reports = made.built and made.built.data.reports
    return int(reports.is_open.sum()) if reports and reports.is_open is not None else 0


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
