"""Excel's XML Spreadsheet 2003, which many tools write under the name .xls."""

import math
from xml.etree.ElementTree import Element

from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_CELLS
from srgm_core.reading.cells.values import Cell

from .book import Book
from .grid import TOO_MANY_CELLS, Grid, Rows, Span, check_size
from .isolated.cells import from_iso
from .xml_records import local

_MOST_COLUMNS = 16_384


def is_spreadsheet(root: Element) -> bool:
    return local(root.tag) == "Workbook" and bool(_children(root, "Worksheet"))


def spreadsheet_book(root: Element) -> Book:
    grids: dict[str | None, Grid | str] = {}
    hidden, room = set(), MAX_CELLS
    for number, sheet in enumerate(_children(root, "Worksheet"), 1):
        name = _attributes(sheet).get("Name") or f"Sheet {number}"
        grids[name] = grid = _grid(sheet, room)
        room -= sum(len(row) + 1 for row in grid.rows)
        options = [each for group in _children(sheet, "WorksheetOptions") for each in _children(group, "Visible")]
        if any("Hidden" in (option.text or "") for option in options):
            hidden.add(name)
    return Book(grids, tuple(map(str, grids)), frozenset(hidden))


def _grid(sheet: Element, room: int) -> Grid:
    """Read one sheet.

    `room` is the number of cells that the sheets before it have left.
    """
    rows: Rows = []
    hidden, merged = set(), []
    for row in (row for table in _children(sheet, "Table") for row in _children(table, "Row")):
        about = _attributes(row)
        skipped = max(_whole(about, "Index") - 1 - len(rows), 0)
        check_size(len(rows) + skipped, 1)
        rows += [[]] * skipped
        cells: list[Cell] = []
        at = 0
        for cell in _children(row, "Cell"):
            place = _attributes(cell)
            at = max(_whole(place, "Index") - 1, at)
            across, down = _whole(place, "MergeAcross"), _whole(place, "MergeDown")
            if (value := _value(cell)) != "" and at < _MOST_COLUMNS:
                cells += [*[""] * (at - len(cells)), value]
                if across or down:
                    merged.append(Span(len(rows), at, len(rows) + down, at + across))
            at += across + 1
        if (room := room - skipped - len(cells) - 1) < 0:
            raise DataError(TOO_MANY_CELLS)
        if about.get("Hidden") == "1":
            hidden.add(len(rows))
        rows.append(cells)
    return Grid(
        rows, hidden_rows=frozenset(hidden), filtered=bool(_children(sheet, "AutoFilter")), merged=tuple(merged)
    )


def _value(cell: Element) -> Cell:
    for data in _children(cell, "Data"):
        kind, written = _attributes(data).get("Type"), "".join(data.itertext()).strip()
        try:
            if kind == "Number" and math.isfinite(number := float(written)):
                return number
            if kind == "DateTime":
                return from_iso(written)
        except ValueError:
            pass
        return written
    return ""


def _children(element: Element, name: str) -> list[Element]:
    return [child for child in element if local(child.tag) == name]


def _attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


def _whole(attributes: dict[str, str], name: str) -> int:
    written = attributes.get(name, "")
    return int(written) if written.isdecimal() and len(written) < 10 else 0
