"""Reads bytes from end to end, and keeps what the page needs to show how that went."""

from dataclasses import dataclass, field, replace

from ..data import FailureData
from ..errors import DataError
from ..limits import MAX_FILE_BYTES
from .assembly import assemble, filtered
from .choices import Reading, column_index
from .columns import columns_of
from .containers.delimited import Grid, decode, split
from .containers.workbooks import Workbook, is_workbook
from .findings import Doubt, Findings, Option
from .layout import find_table
from .roles import assign, by_letter
from .table import Table

TOO_LARGE = f"The file is larger than {MAX_FILE_BYTES // 1024**2} MB, which is the limit. Remove unused columns."
_SHEETS_TRIED = 8


@dataclass(frozen=True)
class Outcome:
    """`data` is the best guess where there are `doubts`. `table` and `roles` are there if the reading got that far."""

    data: FailureData | None = None
    error: DataError | None = None
    doubts: tuple[Doubt, ...] = ()
    table: Table | None = None
    roles: dict[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    question: str = ""
    readings: tuple[Option, ...] = ()
    left_out: tuple[Option, ...] = ()
    used: frozenset[int] = frozenset()

    @property
    def problem(self) -> str:
        """The error, or else the doubts, as one message."""
        message = str(self.error) if self.error else " ".join(doubt.message() for doubt in self.doubts)
        return f"Sheet “{self.sheet}”: {message}" if message and self.sheet else message


def interpret(content: bytes, reading: Reading) -> Outcome:
    try:
        if len(content) > MAX_FILE_BYTES:
            raise DataError(TOO_LARGE)
        if is_workbook(content):
            return _workbook(Workbook(content), reading)
        findings = Findings()
        text = decode(content, reading.encoding, findings)
        if not text.strip():
            raise DataError("The file is empty. Give a table of failure times or counts.")
        return _table(split(text, reading.decimal), reading, findings)
    except DataError as error:
        return Outcome(error=error.with_traceback(None))


def _workbook(book: Workbook, reading: Reading) -> Outcome:
    """With no sheet chosen, the first that holds a table of failures, even a faulty one."""
    if not book.sheets or (reading.sheet and reading.sheet not in book.sheets):
        error = DataError(f"There is no sheet “{reading.sheet}”. The sheets are: {', '.join(book.sheets[:60])}.")
        return Outcome(error=error, sheets=book.sheets)
    tried = []
    for sheet in [reading.sheet] if reading.sheet else book.sheets[:_SHEETS_TRIED]:
        findings = Findings()
        if len(book.sheets) > 1 and not reading.sheet:
            findings.notes.append(f"This is the sheet “{sheet}”, one of {len(book.sheets)}.")
        tried.append(replace(_table(book.grid(sheet), reading, findings), sheets=book.sheets, sheet=sheet))
        if tried[-1].roles and not tried[-1].doubts:
            return tried[-1]
    return max(tried, key=lambda outcome: len(outcome.table.rows) if outcome.table and outcome.roles else 0)


def _table(grid: Grid, reading: Reading, findings: Findings) -> Outcome:
    outcome = Outcome()
    try:
        outcome = Outcome(table=(whole := find_table(grid, reading, findings)))
        table = filtered(whole, reading, findings)
        columns = columns_of(table, reading)
        roles = assign(table, columns, reading, findings)
        outcome = replace(outcome, roles=by_letter(roles))
        outcome = replace(outcome, data=assemble(table, columns, roles, reading, findings))
    except DataError as error:
        outcome = replace(outcome, error=error.with_traceback(None))
    readings = tuple(
        Option(text, reading.record() | {doubt.choice: value})
        for doubt in findings.doubts[:1]
        for value, text in (doubt.options or {}).items()
    )
    question = " ".join(doubt.question for doubt in findings.doubts)
    used = frozenset(map(column_index, [*outcome.roles, *reading.keep]))
    return replace(outcome, doubts=tuple(findings.doubts), question=question, readings=readings, used=used)
