"""A workbook's two kinds of sheet: a table, and notes. Text is always stored as text, never as a formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink

from srgm_core.output.table import Table
from srgm_core.output.text import printable

from .delimited import is_formula_like
from .rows import Look, cell_links, rows_xml

_NOTE_WIDTHS = (34, 100)


def _font(colour: str = "1F2937", size: int = 11, **look: Any) -> Font:
    return Font("Calibri", size, color=colour, **look)


_BOLD, _MUTED, _LINK = _font(bold=True), _font("5B6577"), _font("00659F", underline="single")
_HEAD = PatternFill("solid", fgColor="E7F1F9")
_MARK = PatternFill("solid", fgColor="FDF4DD")
_WRAP = Alignment(wrap_text=True, vertical="top")


@dataclass(frozen=True)
class SheetBody:
    """The rows that belong below the heading of the workbook's sheet with this number, and their cells' links."""

    sheet: int
    rows: list[bytes]
    links: dict[str, str]


def write_table(book: Workbook, name: str, table: Table, most_cells: int) -> SheetBody:
    """Write a table to a sheet: headings in the first row, then values with every digit."""
    sheet = book.create_sheet(name)
    table = table.flattened()
    rows = table.shown_rows(most_cells // len(table.columns))
    for place, column in enumerate(table.columns, 1):
        longest = max([len(column.heading), *(len(column.text(cell)) for cell in column.cells(rows[:200]))])
        sheet.column_dimensions[get_column_letter(place)].width = min(max(longest + 4, 13), 60)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(rows) + 1}"
    heading = [_text(sheet, column.heading, font=_BOLD, fill=_HEAD) for column in table.columns]
    if len(rows) < len(table):
        cut = f"Only the first and last {len(rows) // 2:,} of {len(table):,} rows fit. The table's CSV file has all."
        heading.append(_text(sheet, cut, font=_BOLD, fill=_MARK))
    sheet.append(heading)

    @cache
    def style(look: Look) -> int:
        cell = WriteOnlyCell(sheet)
        cell.number_format, cell.quotePrefix = look.format, look.quoted
        if look.bold or look.linked:
            cell.font = _LINK if look.linked else _BOLD
        if look.marked:
            cell.fill = _MARK
        return cell.style_id

    return SheetBody(len(book.worksheets), list(rows_xml(table, rows, style)), cell_links(table, rows))


def _text(sheet: Any, text: str, **look: object) -> Any:
    cell = WriteOnlyCell(sheet, printable(text))
    cell.data_type = "s"
    # This keeps it text even after someone edits the cell.
    if is_formula_like(text):
        cell.quotePrefix = True
    for name, value in look.items():
        setattr(cell, name, value)
    return cell


class Notes:
    """A sheet for reading: a title, then parts that each pair labels with texts."""

    def __init__(self, book: Workbook, name: str, title: str, *subtitles: str) -> None:
        self._sheet = sheet = book.create_sheet(name)
        self._rows = 0
        sheet.sheet_view.showGridLines = False
        for letter, width in zip("AB", _NOTE_WIDTHS, strict=True):
            sheet.column_dimensions[letter].width = width
        self._append(_text(sheet, title, font=_font(size=16, bold=True)))
        for subtitle in filter(None, subtitles):
            self._append(_text(sheet, subtitle, font=_MUTED))

    def part(self, title: str, pairs: Iterable[tuple[str, str]]) -> None:
        """Add a part, unless it has no pairs."""
        for place, (label, text) in enumerate(pairs):
            if place == 0:
                self._heading(title)
            self._pair(_text(self._sheet, label, font=_MUTED, alignment=_WRAP), text)

    def link(self, sheet_name: str, text: str) -> None:
        cell = _text(self._sheet, sheet_name, font=_LINK, alignment=_WRAP)
        cell.row = self._rows + 1
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"'{sheet_name}'!A1")
        self._pair(cell, text)

    def rows(self, table: Table) -> None:
        """Add a short table as a part, with a line for each row. A row's name links to its web address."""
        names, *others = table.columns
        self._heading(table.title, table.caption)
        for row, name in enumerate(names.cells()):
            address = names.links[row] if names.links else ""
            label = _text(self._sheet, names.text(name), font=_LINK if address else _MUTED, alignment=_WRAP)
            if address:
                label.row = self._rows + 1
                label.hyperlink = address
            cells = ((column, column.cells([row])[0]) for column in others)
            self._pair(
                label,
                " · ".join(f"{each.heading}: {each.text(cell)}" for each, cell in cells if cell not in (None, "")),
            )

    def _heading(self, title: str, note: str = "") -> None:
        self._append()
        self._append(
            _text(self._sheet, title, font=_BOLD, fill=_HEAD), _text(self._sheet, note, font=_MUTED, fill=_HEAD)
        )

    def _pair(self, label: Any, text: str) -> None:
        self._append(label, _text(self._sheet, text.strip(), alignment=_WRAP))

    def _append(self, *cells: Any) -> None:
        self._rows += 1
        self._sheet.append(cells)
