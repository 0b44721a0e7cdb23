"""The marks of Excel's sheets: in XLSX, XLSB and XLS."""

import io
import posixpath
import re
import struct
from collections.abc import Iterator
from html import unescape
from zipfile import ZipFile

from .marks import ERRORS, Marks

_PREFIX = rb"<(?:\w+:)?"
_ROW, _CELL = re.compile(_PREFIX + rb"row\b([^<>]*)>"), re.compile(_PREFIX + rb"c\b([^<>]*)>")
_ADDRESS = re.compile(r"([A-Za-z]{1,7})(\d{1,10})")
_IS_HIDDEN, _IS_ERROR = re.compile(rb"""hidden=["'](?:1|true)"""), re.compile(rb"""t=["']e["']""")
# Cells that hold only a format close their own tag, and take no room.
_WIDE_CELL = re.compile(rb"""r=["']([A-Za-z]{2,7})\d+["'][^<>]*(?<!/)>(?!</)""")
# The types of XLSB's records.
_ROW_RECORD, _SHEET_RECORD, _FILTER_RECORD, _MERGE_RECORD = 0, 156, 161, 176
_VALUE_RECORDS, _ERROR_RECORDS = range(2, 12), (3, 11)


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """The archive's member for each sheet's name."""
    members = {name.lower(): name for name in archive.namelist()}
    book = next(members[name] for name in ("xl/workbook.xml", "xl/workbook.bin") if name in members)
    relations = archive.read(members[f"xl/_rels/{posixpath.basename(book).lower()}.rels"])
    targets = {each.get("Id"): each.get("Target", "") for each in _elements(relations, b"Relationship")}
    if book.lower().endswith(".xml"):
        ids = {each.get("name", ""): each.get("id") for each in _elements(archive.read(book), b"sheet")}
    else:
        ids = dict(_sheet_entry(body) for kind, body in _records(archive.read(book)) if kind == _SHEET_RECORD)
    paths = {name: posixpath.normpath(posixpath.join("/xl", targets.get(key, ""))) for name, key in ids.items()}
    return {name: members[path[1:].lower()] for name, path in paths.items() if path[1:].lower() in members}


def xlsx_marks(sheet: bytes) -> Marks:
    marks = Marks(filtered=b"autoFilter " in sheet or b"tablePart " in sheet, reach=_reach(sheet))
    has_errors = _IS_ERROR.search(sheet)
    for row, start, end, attributes in _rows(sheet) if has_errors or _IS_HIDDEN.search(sheet) else ():
        if _IS_HIDDEN.search(attributes):
            marks.hidden_rows.add(row)
        if has_errors and _IS_ERROR.search(sheet, start, end):
            marks.errors |= {(row, column): error for column, error in _errors(sheet[start:end])}
    return marks


def _reach(sheet: bytes) -> tuple[int, int]:
    last = max(sheet.rfind(b"v>"), sheet.rfind(b"is>"), 0)
    row = (
        _attributes(match[1]).get("r", "")
        if (match := _ROW.match(sheet, max(sheet.rfind(b"<row", 0, last), 0)))
        else ""
    )
    widest = max((_column(letters.decode()) + 1 for letters in set(_WIDE_CELL.findall(sheet))), default=1)
    return int(row) if row.isdecimal() else 0, widest


def _rows(sheet: bytes) -> Iterator[tuple[int, int, int, bytes]]:
    """Each row's place, where its cells start and end, and its attributes. A row without a number follows the last."""
    row, match = -1, _ROW.search(sheet)
    while match:
        number = re.search(rb"""\br=["'](\d+)""", match[1])
        row, following = int(number[1]) - 1 if number else row + 1, _ROW.search(sheet, match.end())
        yield row, match.end(), following.start() if following else len(sheet), match[1]
        match = following


def _errors(row: bytes) -> Iterator[tuple[int, str]]:
    column = -1
    for cell in _CELL.finditer(row):
        about = _attributes(cell[1])
        address = _ADDRESS.fullmatch(about.get("r", ""))
        column = _column(address[1]) if address else column + 1
        if about.get("t") == "e":
            value = re.search(rb"v>(#[^<]{1,20})<", row[cell.end() : cell.end() + 9000])
            yield column, value[1].decode(errors="replace") if value else ERRORS[42]


def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("@")
    return number - 1


def _elements(xml: bytes, name: bytes) -> Iterator[dict[str, str]]:
    pattern = _PREFIX + name + rb"""\b((?:"[^"<]*+"|[^<>])*+)>"""
    return (_attributes(match[1]) for match in re.finditer(pattern, xml))


def _attributes(written: bytes) -> dict[str, str]:
    pairs = re.findall(r"""(\w+)\s*=\s*(["'])(.*?)\2""", written.decode(errors="replace"))
    return {name: unescape(value) for name, _, value in pairs}


def xlsb_marks(sheet: bytes) -> Marks:
    marks, row = Marks(), 0
    for kind, body in _records(sheet):
        if kind == _ROW_RECORD:
            row = int.from_bytes(body[:4], "little")
            if body[11] & 0x10:
                marks.hidden_rows.add(row)
        elif kind in _VALUE_RECORDS:
            column = int.from_bytes(body[:4], "little")
            marks.reach = max(marks.reach[0], row + 1), max(marks.reach[1], column + 1)
            if kind in _ERROR_RECORDS:
                marks.errors[row, column] = ERRORS.get(body[8], ERRORS[42])
        elif kind == _MERGE_RECORD:
            top, bottom, left, right = struct.unpack_from("<IIII", body)
            marks.merged.append((top, left, bottom, right))
        marks.filtered |= kind == _FILTER_RECORD
    return marks


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the records of a binary workbook.

    Each has a type and a length, written seven bits to a byte, and then its body.
    """
    at = 0
    while at < len(part):
        numbers = []
        for _ in ("type", "length"):
            number = shift = 0
            while True:
                number, shift, at = number | (part[at] & 0x7F) << shift, shift + 7, at + 1
                if part[at - 1] < 0x80:
                    break
            numbers.append(number)
        yield numbers[0], part[at : at + numbers[1]]
        at += numbers[1]


def _sheet_entry(body: bytes) -> tuple[str, str | None]:
    """A sheet's name, and the id of its member."""
    end = 12 + 2 * int.from_bytes(body[8:12], "little")
    return body[end + 4 :].decode("utf-16-le"), body[12:end].decode("utf-16-le")


def xls_marks(content: bytes) -> dict[str, Marks]:
    import xlrd

    found = {}
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    filtered = {name.scope for name in book.name_obj_list if name.name == "_FilterDatabase"}
    for number, name in enumerate(book.sheet_names()):
        sheet = book.sheet_by_index(number)
        found[name] = Marks(
            hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
            filtered=number in filtered,
            errors={
                (row, column): ERRORS.get(int(sheet.cell_value(row, column)), ERRORS[42])
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            },
        )
        book.unload_sheet(number)
    return found
