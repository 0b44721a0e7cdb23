"""Turns bytes into grids of cells. A file is known by its content, whatever its name says."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import PurePath

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from srgm_core.common.signature import is_saved

from .archives import GZIP, ZIP, bundle, gunzipped, members, workbook_size
from .book import AND_SHEET, Book
from .decoding import decode
from .dialects import SEPARATORS, is_separator
from .grid import Grid, Rows, Span
from .html_tables import html_book, is_html
from .joining import joined
from .json_records import is_json, json_grid, unwrapped
from .spreadsheet_xml import is_spreadsheet, spreadsheet_book
from .spreadsheets import workbook
from .text import split_text
from .xml_records import as_served, is_xml, parsed, xml_grid

__all__ = [
    "AND_SHEET",
    "SEPARATORS",
    "Book",
    "Grid",
    "Rows",
    "Span",
    "bundle",
    "is_separator",
    "open_book",
    "split_text",
    "turn_for",
]

TOO_LARGE = f"The file is larger than {MAX_FILE_BYTES // 1024**2} MB, which is the limit. Remove unused columns."

_OLE = b"\xd0\xcf\x11\xe0"
_LARGE_BYTES = 1024**2
_SHEETS_TRIED = 4
_turn = threading.RLock()


def turn_for(content: bytes) -> AbstractContextManager[object]:
    """Wait for a turn to read a large file. Reading takes many times a file's size in memory for a moment."""
    return _turn if len(content) > _LARGE_BYTES or content.startswith((ZIP, GZIP, _OLE)) else nullcontext()


def open_book(
    content: bytes, encoding: str | None = None, decimal: str | None = None, separator: str | None = None
) -> Book:
    if content.startswith(GZIP) and len(content) <= MAX_FILE_BYTES:
        content = gunzipped(content)
    if len(content) > MAX_FILE_BYTES:
        raise DataError(TOO_LARGE)
    with turn_for(content):
        if content.startswith(ZIP) and workbook_size(content) is None:
            book = _archive(members(content), encoding, decimal, separator)
        else:
            book = _single(content, encoding, decimal, separator)
    if book.sheets or (grid := book.grid()).total <= (held := max(len(grid.rows) - 1, 0)):
        return book
    shortfall = f"This is {held:,} of the {grid.total:,} records that the tracker found. Add the other pages."
    return replace(book, shortfall=shortfall)


def _single(content: bytes, encoding: str | None, decimal: str | None, separator: str | None) -> Book:
    if content.startswith((ZIP, _OLE)):
        if (size := workbook_size(content) if content.startswith(ZIP) else len(content)) is None:
            raise DataError("It is an archive within an archive. Unpack it, and give the files.")
        return workbook(content, size)
    if is_saved(content):
        raise DataError("This is a saved analysis, not a table. Open it in the dashboard, or with “srgm analyze”.")
    text, notes = decode(content, encoding)
    if not text or text.isspace():
        raise DataError("The file is empty. Give a table of failure times or counts.")
    if not separator and is_json(bare := unwrapped(text)):
        grid = json_grid(bare)
    elif not separator and is_html(text):
        return html_book(text)
    elif not separator and is_xml(text := as_served(text)):
        if is_spreadsheet(root := parsed(text)):
            return spreadsheet_book(root)
        grid = xml_grid(root)
    else:
        grid = Grid(split_text(text, decimal, separator))
    return Book({None: replace(grid, notes=notes + grid.notes)})


def _archive(files: list[tuple[str, bytes]], encoding: str | None, decimal: str | None, separator: str | None) -> Book:
    if len(files) == 1:
        return _single(files[0][1], encoding, decimal, separator)
    if sum(workbook_size(content) or 0 for _, content in files if content.startswith(ZIP)) > MAX_UNPACKED_BYTES:
        raise DataError(f"The workbooks unpack to more than {MAX_UNPACKED_BYTES // 1024**2} MB, which is the limit.")

    def grids() -> Iterator[tuple[str, Grid]]:
        for name, content in files:
            try:
                yield PurePath(name).stem, _main_grid(_single(content, encoding, decimal, separator))
            except DataError as error:
                raise DataError(f"{name}: {error}") from None

    return Book({None: joined(grids(), "File")})


def _main_grid(book: Book) -> Grid:
    """Choose the sheet of a workbook among several files: the longest of its first sheets."""
    shown = [sheet for sheet in book.sheets if sheet not in book.hidden][:_SHEETS_TRIED]
    if len(shown) < 2:
        return book.grid()
    sheet = max(shown, key=lambda name: len(book.grid(name).rows))
    return replace(grid := book.grid(sheet), notes=(f"The sheet “{sheet}”, the longest, was taken.", *grid.notes))
