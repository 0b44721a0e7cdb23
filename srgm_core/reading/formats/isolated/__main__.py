"""Takes a request and a workbook on standard input, limits itself, and writes the sheets' names and then each sheet."""

import io
import marshal
import shutil
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .cells import cell_of
from .excel import sheet_parts, xls_marks, xlsb_marks, xlsx_marks
from .marks import Marks
from .ods import ods_marks

# Sheets after the one asked for are read too, while they are this small together: a process takes time to start.
_CELLS_AHEAD = 200_000
_ROWS_AT_ONCE = 2000


def main() -> None:
    request, content = marshal.load(sys.stdin.buffer), sys.stdin.buffer.read()
    _limit(request["bytes"], request["seconds"])
    try:
        for message in _messages(content, request["sheet"], request["rows"], request["cells"]):
            _send(message)
    except MemoryError:
        sys.exit(1)
    # A damaged file raises a dozen kinds of error, and the reader's own panics are not even Exceptions.
    except BaseException:
        _send({"damaged": True})


def _send(message: dict[str, Any]) -> None:
    body = marshal.dumps(message)
    sys.stdout.buffer.writelines([len(body).to_bytes(8), body])
    sys.stdout.buffer.flush()


def _limit(most_bytes: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        for kind, most in ((resource.RLIMIT_AS, most_bytes), (resource.RLIMIT_CPU, seconds), (resource.RLIMIT_CORE, 0)):
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def _messages(content: bytes, first: str | None, most_rows: int, most_cells: int) -> Iterator[dict[str, Any]]:
    def is_too_large(rows: int, columns: int) -> bool:
        return rows > most_rows or rows * columns > most_cells

    marks_of, scanned = _marks(content)
    # The reader lays out all of such a file's sheets as it opens it.
    if far := next((marks.reach for marks in scanned.values() if is_too_large(*marks.reach)), None):
        yield {"reach": far}
        return
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
    yield {"sheets": names, "hidden": hidden}
    cells = 0
    for name in names[names.index(first) :] if first else names:
        if cells > _CELLS_AHEAD:
            return
        yield {"starting": name}
        marks = marks_of(name)
        if not is_too_large(*marks.reach):
            sheet = book.get_sheet_by_name(name)
            marks.reach = (sheet.end[0] + 1, sheet.end[1] + 1) if sheet.end else (0, 0)
        if is_too_large(*marks.reach):
            yield {"sheet": name, "reach": marks.reach}
            continue
        cells += marks.reach[0] * marks.reach[1] + 1000
        merged = marks.merged or [(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
        values = sheet.iter_rows() if sheet.end else iter(())
        margin, height = sheet.start[1] if sheet.start else 0, marks.reach[0]
        rows = _rows(values, margin, marks)
        # In parts, so that this process never holds the sheet twice.
        while part := list(islice(rows, _ROWS_AT_ONCE)):
            yield {"rows": part}
        del sheet, values, rows
        yield {
            "sheet": name,
            "hidden_rows": {row for row in marks.hidden_rows if row < height},
            "filtered": marks.filtered,
            "merged": [span for span in merged if span[0] < height],
        }


def _marks(content: bytes) -> tuple[Callable[[str], Marks], dict[str, Marks]]:
    """The marks by a sheet's name; and all sheets' marks, where the format has them in one part."""
    scanned: dict[str, Marks] = {}
    if not content.startswith(b"PK"):
        # Its reader is stricter than that of the values, whose verdict counts.
        with suppress(Exception):
            scanned = xls_marks(content)
    elif "content.xml" in (archive := ZipFile(io.BytesIO(content))).namelist():
        scanned = ods_marks(archive.open("content.xml"))
    else:
        parts = sheet_parts(archive)
        return lambda name: _part_marks(archive, parts[name]), {}
    return lambda name: scanned.get(name, Marks()), scanned


def _part_marks(archive: ZipFile, part: str) -> Marks:
    # Read at once, it would be in memory twice.
    shutil.copyfileobj(archive.open(part), sheet := io.BytesIO())
    return (xlsb_marks if part.endswith(".bin") else xlsx_marks)(sheet.getvalue())


def _rows(values: Iterator[Sequence[object]], margin: int, marks: Marks) -> Iterator[list[str | float]]:
    # An export repeats most of its texts, and each is held once.
    shared = lru_cache(_ROWS_AT_ONCE)(str.strip)
    errors = defaultdict(list)
    for (at, column), error in marks.errors.items():
        errors[at].append((column, error))
    for at, row in enumerate(values):
        cells: list[str | float] = [""] * margin
        cells += [shared(value) if type(value) is str else cell_of(value) for value in row]
        for column, error in errors.get(at, ()):
            if column < len(cells):
                cells[column] = error
        while cells and cells[-1] == "":
            cells.pop()
        yield cells


if __name__ == "__main__":
    main()
