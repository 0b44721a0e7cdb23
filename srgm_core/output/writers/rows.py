"""A table's rows as a worksheet's XML.

Openpyxl writes the rest of a workbook. It makes an object of each cell, which takes ten times as long as this, and
keeps only 16 of a number's 17 digits.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from xml.sax.saxutils import escape

import numpy as np
from openpyxl.utils import get_column_letter

from srgm_core.output.table import Cell, Column, Table
from srgm_core.output.text import printable

from .delimited import is_formula_like

_BATCH_ROWS = 5000
_FIRST_ROW = 2
# Excel's limits for a cell and for a sheet.
_LONGEST_TEXT, _MOST_LINKS = 32_767, 65_530
# Excel has no dates before 1900, and is a day out until its March.
_FIRST_DATE = "1900-03"
_DAY_ZERO = datetime(1899, 12, 30)


@dataclass(frozen=True)
class Look:
    """A cell's format.

    `quoted` keeps a text from becoming a formula even after someone edits its cell.
    """

    format: str = "General"
    bold: bool = False
    marked: bool = False
    quoted: bool = False
    linked: bool = False


Styles = Callable[[Look], int]


def rows_xml(table: Table, rows: list[int], style: Styles) -> Iterator[bytes]:
    """The rows below the heading. `style` gives the workbook's number for a look."""
    marked = set(table.marked)
    letters = [get_column_letter(place) for place in range(1, len(table.columns) + 1)]
    for start in range(0, len(rows), _BATCH_ROWS):
        batch = rows[start : start + _BATCH_ROWS]
        numbers = [str(number) for number in range(start + _FIRST_ROW, start + _FIRST_ROW + len(batch))]
        columns = [
            [
                f'<c r="{letter}{number}"{rest}'
                for number, rest in zip(numbers, _cells(column, batch, marked, style), strict=True)
            ]
            for letter, column in zip(letters, table.columns, strict=True)
        ]
        lines = (f'<row r="{number}">{"".join(cells)}</row>' for number, *cells in zip(numbers, *columns, strict=True))
        yield "".join(lines).encode()


def cell_links(table: Table, rows: list[int]) -> dict[str, str]:
    """The web address of each cell that has one, by the cell's name."""
    return {
        f"{get_column_letter(place)}{number}": column.links[row]
        for place, column in enumerate(table.columns, 1)
        if column.links
        for number, row in enumerate(rows[:_MOST_LINKS], _FIRST_ROW)
        if column.links[row]
    }


def _cells(column: Column, rows: list[int], marked: set[int], style: Styles) -> Iterator[str]:
    """Each cell's element, from after its address."""
    is_dates = isinstance(column.values, np.ndarray) and column.values.dtype.kind == "M"
    plain: dict[Cell, str] = {}
    for row, value in zip(rows, column.cells(rows), strict=True):
        is_linked = bool(column.links and column.links[row])
        if row in marked or row in column.best or is_linked:
            yield _cell(
                column, value, is_dates, style, Look(bold=row in column.best, marked=row in marked, linked=is_linked)
            )
        elif _is_number(value) and not column.percent:
            yield f"><v>{value}</v></c>"
        else:
            yield plain.get(value) or plain.setdefault(value, _cell(column, value, is_dates, style, Look()))


def _is_number(value: Cell) -> bool:
    return type(value) is int or (type(value) is float and math.isfinite(value))


def _cell(column: Column, value: Cell, is_dates: bool, style: Styles, look: Look) -> str:
    if value is None:
        return f' s="{style(look)}"/>'
    if isinstance(value, str) and is_dates and value >= _FIRST_DATE:
        look = replace(look, format="yyyy-mm-dd hh:mm" if " " in value else "yyyy-mm-dd")
        return f' s="{style(look)}"><v>{(datetime.fromisoformat(value) - _DAY_ZERO) / timedelta(days=1)}</v></c>'
    if isinstance(value, str) or math.isinf(value):
        text = column.text(value)
        look = replace(look, quoted=is_formula_like(text))
        shown = escape(printable(text)[:_LONGEST_TEXT])
        return f' s="{style(look)}" t="inlineStr"><is><t xml:space="preserve">{shown}</t></is></c>'
    return f' s="{style(replace(look, format="0.00%") if column.percent else look)}"><v>{value + 0}</v></c>'
