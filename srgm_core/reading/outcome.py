"""Reads bytes from end to end, and keeps what the page needs to show how that went."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData

from .attempt import UNRECOGNISED, Attempt
from .building.built import Built
from .choices import Reading
from .detect.report_types import is_type_column
from .findings import BadCells, Findings, ReadingOption
from .groups import RowGroup, groups_of
from .open_file import OpenFile, open_content
from .open_left_out import undecided_reports, with_open_left_out
from .passed_over import passed_over
from .questions import question_of
from .sheets import best_sheet
from .table.table import SourceTable

_MOST_PASSED_OVER = 6
# Jira's exports, by default, stop at so many rows and don't say so.
_USUAL_CAP = 1000


@dataclass(frozen=True)
class ReadingResult:
    """All that came of reading a file.

    Where there is a `question`, `data` is the first of its `readings`. `table` is there if the reading got that far.

    `left_out` says what was taken for no failure, each with the choices that count it after all. The data depends on
    the columns in `used`, by index, and on the rows in `counted`, by number. The rows in `undecided` are open, and
    were left out only for their unknown type.

    `doubtful` says which counted reports may be no failures, each with the choices that leave them out. `passed_over`
    names unused columns, each with the choices that use it instead. Those choices are empty where none would do.

    `mass_failures` is a note on test runs, with the choices that it offers. If it `is_junit`, `table` lists the runs.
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
    undecided: Sequence[int] = ()
    groups: tuple[RowGroup, ...] = ()
    doubtful: tuple[ReadingOption, ...] = ()
    passed_over: tuple[ReadingOption, ...] = ()
    mass_failures: ReadingOption | None = None
    is_junit: bool = False

    @property
    def has_runs(self) -> bool:
        """Whether the file is read as runs of named tests."""
        return self.is_junit or not {"test", "failed"}.isdisjoint(self.roles.values())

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
    sheet, made = best_sheet(opened, reading)
    if len(book.sheets) > 1 and not reading.sheet:
        hidden = "hidden " if sheet in book.hidden else ""
        if sheet in book.sheets:
            made.findings.notes.insert(0, f"This is the {hidden}sheet “{sheet}”, one of {len(book.sheets)}.")
        reading = replace(reading, sheet=sheet)
    outcome = ReadingResult(sheets=book.sheets, sheet=sheet, is_junit=opened.junit is not None)
    if made.findings.doubts and (question := question_of(opened, reading, made)):
        outcome, made = replace(outcome, question=question.text, readings=question.readings), question.guess
    if made.built and made.built.goes_by_rows:
        built = replace(made.built, data=with_open_left_out(made.built, opened, reading, made.findings))
        undecided, rows = undecided_reports(built, opened, reading, made.findings)
        if undecided and (reports := built.data.reports):
            built = replace(built, data=replace(built.data, reports=replace(reports, undecided=undecided)))
        made, outcome, whole = replace(made, built=built), replace(outcome, undecided=rows), opened.whole(reading)
        # An answer that is only a guess may have been read from another table.
        if made.table and made.table.rows == whole.table.rows:
            outcome = replace(outcome, groups=tuple(groups_of(built, whole.columns, reading, made.findings)))
    return _completed(outcome, made, reading, book.shortfall)


def _completed(outcome: ReadingResult, made: Attempt, reading: Reading, shortfall: str) -> ReadingResult:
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
    if made.built.roles["id"] and made.table and len(made.table.rows) == _USUAL_CAP:
        findings.notes.append(f"Trackers often cut an export off at {_USUAL_CAP:,} rows. If there are more, add them.")
    unused = passed_over(made.built, findings)[:_MOST_PASSED_OVER] if made.built.goes_by_rows else []
    mass_failures = [findings.mass_failures] if findings.mass_failures else []
    notes = (
        summary,
        *(each.text for each in mass_failures),
        *findings.notes,
        *map(doubtful_note, findings.doubtful),
        *filter(None, [passed_over_note(unused)]),
    )
    doubts = tuple(filter(None, [outcome.question, shortfall, *findings.shortfalls]))
    origin = made.built.data.origin or _origin(outcome, made.built, findings, unused)

    def whole(options: Sequence[ReadingOption]) -> tuple[ReadingOption, ...]:
        record = reading.record()
        return tuple(replace(each, choices={**record, **each.choices}) if each.choices else each for each in options)

    return replace(
        outcome,
        data=replace(made.built.data, notes=notes, doubts=doubts, origin=origin),
        left_out=whole([each for each in findings.left_out if each.choices]),
        counted=sorted(made.built.roles.table.rows),
        doubtful=whole(findings.doubtful),
        passed_over=whole(unused),
        mass_failures=next(iter(whole(mass_failures)), None),
    )


def doubtful_note(option: ReadingOption) -> str:
    return f"Counted as failures: {option.text}."


def passed_over_note(options: Sequence[ReadingOption]) -> str:
    return f"Not used: {words.listed(each.text for each in options)}." if options else ""


def _origin(outcome: ReadingResult, built: Built, findings: Findings, unused: Sequence[ReadingOption]) -> str:
    """Say in a few words what was read, such as "Sheet Defects: 157 bugs of 219 rows"."""
    sheet = f"Sheet {outcome.sheet}: " if outcome.sheet and len(outcome.sheets) > 1 else ""
    failures, rows = built.data.n_failures, len(outcome.table.rows) if outcome.table else 0
    if not built.roles.lists_dated_reports:
        others = f"; not used: {words.listed(each.text for each in unused)}" if unused else ""
        return f"{sheet}{words.count(failures, 'failure')}, as {built.how}{others}"
    if failures == rows:
        return sheet + words.count(rows, "report")
    are_bugs = any(is_type_column(built.roles.columns[at]) for at in findings.type_columns)
    return f"{sheet}{words.count(failures, 'bug' if are_bugs else 'report')} of {rows:,} rows"


def _refusal(made: Attempt) -> DataError | None:
    """The error to show for a failed attempt.

    A cell that doesn't suit a mere guess may well be right.
    """
    if made.roles is None or made.is_recognised:
        return made.error
    fault = str(made.error).removesuffix(" Correct it, or leave the row out.")
    message = f"{UNRECOGNISED} Say what the columns hold. The likeliest reading fails: {fault}"
    return BadCells(message, made.error.cells if isinstance(made.error, BadCells) else ())
