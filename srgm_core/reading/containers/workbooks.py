"""XLSX, XLS and ODS workbooks as grids of cells.

The reader lays out every cell up to the last one used, so a workbook's size is checked before it sees the file.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from ...errors import DataError
from ...limits import MAX_ROWS, MAX_UNPACKED_BYTES
from ..choices import column_index
from ..values import Cell
from .delimited import MAX_CELLS, MAX_LINES, Grid

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _damage_explained():
            for rows, columns in _zip_sizes(content) if content.startswith(_ZIP) else _xls_sizes(content):
                if rows > MAX_LINES or rows * columns > MAX_CELLS:
                    raise DataError(
                        f"A sheet reaches to row {rows:,} and column {columns:,}, past the limit of {MAX_ROWS:,} rows "
                        f"and {MAX_CELLS:,} cells. If that is a stray cell far from the table, delete it."
                    )
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.sheets = tuple(self._book.sheet_names)

    def grid(self, sheet: str) -> Grid:
        with _damage_explained():
            rows = self._book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
        return [[cell if type(cell) is float else _cell(cell) for cell in row] for row in rows]


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        yield
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged archive raises a dozen kinds of error, and the reader's own panics are not even Exceptions.
    except BaseException as error:
        problem = (
            "This is not a workbook that can be opened: it is damaged, has a password, or is another kind of file."
        )
        raise DataError(f"{problem} Save it again as XLSX or CSV.") from error


def _cell(value: object) -> Cell:
    if isinstance(value, date):
        return value.isoformat().replace("T", " ")
    if isinstance(value, time | timedelta | bool):
        return str(value)
    return float(value) if isinstance(value, int) else str(value).strip()


def _zip_sizes(content: bytes) -> Iterator[tuple[int, int]]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise DataError(
                f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 1024**2} MB, which is the limit."
            )
        for member in archive.infolist():
            if member.filename == "content.xml":
                yield from _ods_sizes(archive.read(member))
            elif member.filename.endswith(".bin") and "worksheets/sheet" in member.filename:
                raise DataError("Binary workbooks (XLSB) can't be read. Save it as XLSX.")
            elif member.filename.endswith(".xml") and b"sheetData" in (sheet := archive.read(member)):
                yield _xlsx_size(sheet)


def _xlsx_size(sheet: bytes) -> tuple[int, int]:
    """Cells that hold only a format close their own tag, and take no room."""
    used = rb"""["'][^>]*(?<!/)>"""
    rows = max((int(match[1]) for match in re.finditer(rb"""r=["'][A-Z]+(\d{4,})""" + used, sheet)), default=999)
    wide = {match[1].decode() for match in re.finditer(rb"""r=["']([A-Z]{2,7})\d+""" + used, sheet)}
    return rows, max((column_index(name) + 1 for name in wide), default=26)


def _ods_sizes(content: bytes) -> list[tuple[int, int]]:
    """Rows and cells may each be marked as repeated any number of times."""
    sizes: list[tuple[int, int]] = []
    row = column = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        if tag == "table:table":
            row = 0
            sizes.append((0, 0))
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                sizes[-1] = row, max(sizes[-1][1], column)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(content, True)
    return sizes


def _xls_sizes(content: bytes) -> Iterator[tuple[int, int]]:
    """From each sheet's DIMENSIONS record."""
    for match in re.finditer(rb"\x00\x02\x0e\x00(.{12})\x00\x00", content, re.DOTALL):
        first_row, rows, first_column, columns = struct.unpack("<IIHH", match[1])
        if first_row <= rows <= 2**16 and first_column <= columns <= 2**8:
            yield rows, columns
