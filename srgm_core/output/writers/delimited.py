"""A table as CSV."""

import csv
import io
import math

from srgm_core.output.table import Cell, Column, Table
from srgm_core.output.text import printable

_BATCH_ROWS = 10_000
_FORMULA_SIGNS = ("=", "+", "-", "@")


def table_csv(table: Table) -> bytes:
    """Write a table as CSV.

    The byte-order mark tells Excel that the file is UTF-8.
    """
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_inert(column.heading) for column in table.columns)
    for start in range(0, len(table), _BATCH_ROWS):
        rows = range(start, min(start + _BATCH_ROWS, len(table)))
        columns = ([_field(column, cell) for cell in column.cells(rows)] for column in table.columns)
        writer.writerows(zip(*columns, strict=True))
    return text.getvalue().encode("utf-8-sig")


def is_formula_like(text: str) -> bool:
    return text.lstrip().startswith(_FORMULA_SIGNS)


def _field(column: Column, cell: Cell) -> Cell:
    if isinstance(cell, str):
        return _inert(cell)
    if isinstance(cell, float):
        if math.isinf(cell):
            return column.text(cell)
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
    return cell


def _inert(text: str) -> str:
    """Keep text from being run as a formula. CSV has no types, so only a leading apostrophe does that."""
    text = printable(text)
    return f"'{text}" if is_formula_like(text) else text
