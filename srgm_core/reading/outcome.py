"""Reads bytes from end to end, and keeps what the page needs to show how that went."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData

from .attempt import UNRECOGNISED, Attempt, attempt
from .choices import Reading
from .findings import BadCells, ReadingOption
from .open_file import OpenFile, open_content
from .open_left_out import with_open_left_out
from .questions import question_of
from .table.table import SourceTable

_SHEETS_TRIED = 8


@dataclass(frozen=True)
class ReadingResult:
    """All that came of reading a file.

    Where there is a `question`, `data` is the first of its `readings`. `table` is there if the reading got that far.

    `left_out` says what was taken for no failure, each with the choices that count it after all. The data depends on
    the columns in `used`, by index, and on the rows in `counted`, by number.
    """

    data: FailureData | None = None
    error: DataError | None = None
    table: SourceTable | None = None
    roles: dict[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    question: str = ""
    readings: tuple[ReadingOption, ...] = ()
    left_out: tuple[ReadingOption, ...] = ()
    used: frozenset[int] = frozenset()
    counted: Sequence[int] = ()

    @property
    def problem(self) -> str:
        """The error or the question, if there is one."""
        message = str(self.error or self.question)
        return f"Sheet “{self.sheet}”: {message}" if message and self.sheet and self.sheets else message


def interpret(content: bytes, reading: Reading, opening: Callable[..., OpenFile] = open_content) -> ReadingResult:
    """Read a file's bytes by the user's choices.

    `opening` may be one that remembers the files that it has opened.
    """
    try:
        opened = opening(content, reading.encoding, reading.decimal, reading.separator)
    except DataError as error:
        return ReadingResult(error=error.with_traceback(None))
    book = opened.book
    sheet, made = _best_sheet(opened, reading)
    if len(book.sheets) > 1 and not reading.sheet:
        hidden = "hidden " if sheet in book.hidden else ""
        made.findings.notes.insert(0, f"This is the {hidden}sheet “{sheet}”, one of {len(book.sheets)}.")
        reading = replace(reading, sheet=sheet)
    outcome = ReadingResult(sheets=book.sheets, sheet=sheet)
    if made.findings.doubts and (question := question_of(opened, reading, made)):
        outcome, made = replace(outcome, question=question.text, readings=question.readings), question.guess
    if made.built:
        made = replace(made, built=replace(made.built, data=with_open_left_out(made.built, opened, reading)))
    return _completed(outcome, made, reading)


def _best_sheet(opened: OpenFile, reading: Reading) -> tuple[str | None, Attempt]:
    """Read the chosen sheet, or else the first in sight that holds a table of failures, even a faulty one."""
    book = opened.book
    if reading.sheet or not book.sheets:
        return reading.sheet if book.sheets else None, attempt(opened, reading)
    tried: list[tuple[str | None, Attempt]] = []
    for sheet in sorted(book.sheets, key=lambda name: name in book.hidden)[:_SHEETS_TRIED]:
        if sheet in book.hidden and any(made.built for _, made in tried):
            break
        tried.append((sheet, made := attempt(opened, replace(reading, sheet=sheet))))
        if made.is_recognised:
            return tried[-1]
    return max(tried, key=lambda pair: len(pair[1].table.rows) if pair[1].table and pair[1].roles else 0)


def _completed(outcome: ReadingResult, made: Attempt, reading: Reading) -> ReadingResult:
    findings = made.findings
    # A copy, without the lists that the table made for itself, is half the size to keep.
    outcome = replace(outcome, table=made.table and replace(made.table))
    if made.roles:
        used = frozenset({*made.roles.by_index, *findings.consulted})
        outcome = replace(outcome, roles=made.roles.by_letter(), used=used)
    if made.built is None:
        return replace(outcome, error=_refusal(made))
    summary = f"Read as {made.built.how}: {made.built.result}."
    if findings.left_out:
        summary += f" Left out: {words.listed(each.text for each in findings.left_out)}."
    doubts = (outcome.question,) if outcome.question else ()
    return replace(
        outcome,
        data=replace(made.built.data, notes=(summary, *findings.notes), doubts=doubts),
        left_out=tuple(
            ReadingOption(each.text, {**reading.record(), **each.choices}) for each in findings.left_out if each.choices
        ),
        counted=sorted(made.built.roles.table.rows),
    )


def _refusal(made: Attempt) -> DataError | None:
    """The error to show for a failed attempt.

    A cell that doesn't suit a mere guess may well be right.
    """
    if made.roles is None or made.is_recognised:
        return made.error
    fault = str(made.error).removesuffix(" Correct it, or leave the row out.")
    message = f"{UNRECOGNISED} Say what the columns hold. The likeliest reading fails: {fault}"
    return BadCells(message, made.error.cells if isinstance(made.error, BadCells) else ())
