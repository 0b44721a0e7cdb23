"""A result as text for a terminal, and as plain values for JSON."""

import math
import textwrap
from itertools import zip_longest
from typing import Any

import numpy as np

from srgm_core.common.flag_values import as_flag

from .result import Fact, Result
from .table import Cell, Column, Table

_WIDTH = 100
_LONG_CELL = 48


def result_text(title: str, result: Result, details: bool = False) -> str:
    lines = [heading(title), paragraph(f"{result.answer} {result.explanation}")]
    lines += [paragraph(notice.text, "Note: ") for notice in result.notices]
    if result.facts:
        width = max(len(fact.label) for fact in result.facts)
        lines += [
            "",
            *(printable(f"  {fact.label:{width}}  {fact.text}  {fact.note}").rstrip() for fact in result.facts),
        ]
    lines += [paragraph(step, "Next: ") for step in suggestions(result)]
    lines += [f"\n{table_text(table)}" for table in result.tables if details or not table.detail]
    return "\n".join(lines)


def suggestions(result: Result) -> list[str]:
    """What the page offers as buttons, with the flags that do the same."""
    is_waiting = result.asks or (result.stand_in and result.stand_in.assumed)
    offers = [*(result.offers if is_waiting else ()), *(notice.offer for notice in result.notices if notice.offer)]
    flags = [
        (offer.label, [as_flag(*each) for each in offer.settings.items() if each[1] is not None]) for offer in offers
    ]
    return [f"{label.rstrip('.')}: {' '.join(given)}" for label, given in flags if given]


def heading(title: str) -> str:
    return f"{printable(title)}\n{'=' * len(title)}"


def paragraph(text: str, label: str = "") -> str:
    return textwrap.fill(printable(label + text), _WIDTH, subsequent_indent=" " * len(label), break_on_hyphens=False)


def printable(text: str) -> str:
    """Replace control characters, as users' text must not steer the terminal."""
    return text if text.isprintable() else "".join(each if each.isprintable() else " " for each in text)


def fact_line(fact: Fact) -> str:
    return f"{fact.label}: {fact.text}{f' ({fact.note})' if fact.note else ''}"


def aligned(texts: list[str], is_numeric: bool) -> list[str]:
    """Pad a column's texts to one width: numbers to the right, and words to the left."""
    texts = list(map(printable, texts))
    width = max(map(len, texts))
    return [text.rjust(width) if is_numeric else text.ljust(width) for text in texts]


def table_text(table: Table) -> str:
    """Write a table in aligned columns, with a star on the best value.

    In a table of figures, a long remark goes below as a numbered note. In a table of texts, such as reports with their
    titles, it runs on in its cell.
    """
    notes: dict[str, int] = {}
    has_figures = sum(column.is_numeric for column in table.columns) > 1 and not table.plain

    def cell_lines(column: Column, row: int, cell: Cell) -> list[str]:
        text = ("*" if row in column.best else "") + printable(column.text(cell))
        text += f" ({span})" if (span := column.range_text(row)) else ""
        if len(text) <= _LONG_CELL:
            return [text]
        return [f"[{notes.setdefault(text, len(notes) + 1)}]"] if has_figures else textwrap.wrap(text, _LONG_CELL)

    cells = [[cell_lines(column, *each) for each in enumerate(column.cells())] for column in table.columns]
    rows = [line for row in zip(*cells, strict=True) for line in zip_longest(*row, fillvalue="")]
    columns = []
    for place, column in enumerate(table.columns):
        title, unit, *texts = aligned([column.title, column.unit, *(row[place] for row in rows)], column.is_numeric)
        columns.append([title, unit, "-" * len(title), *texts])
    lines = [f"  {'  '.join(row)}".rstrip() for row in zip(*columns, strict=True)]
    remarks = [paragraph(text, f"  [{number}] ") for text, number in notes.items()]
    caption = paragraph(table.caption, "  ") if table.plain else ""
    return "\n".join([printable(table.title), *filter(None, [*lines, *remarks, caption.rstrip()])])


def result_record(result: Result, details: bool = False) -> dict[str, Any]:
    """Turn a result into JSON values.

    Where figures rest on stand-ins, "assumed" names the settings with the values taken for them.
    """
    record = _record(result, details)
    if not result.stand_in:
        return record | {"assumed": {}}
    assumed = _record(result.stand_in.build(), details)
    merged = {key: record[key] | assumed[key] for key in ("facts", "tables")}
    return record | merged | {"assumed": dict(result.stand_in.assumed)}


def _record(result: Result, details: bool) -> dict[str, Any]:
    return {
        "answer": result.answer,
        "explanation": result.explanation,
        "notices": [notice.text for notice in result.notices],
        "facts": {fact.key: _plain(fact.value) for fact in result.facts},
        "tables": {table.name: _rows(table.flattened()) for table in result.tables if details or not table.detail},
    }


def _rows(table: Table) -> list[dict[str, Cell]]:
    keys = [column.key for column in table.columns]
    rows = zip(*(column.cells() for column in table.columns), strict=True)
    return [dict(zip(keys, map(_plain, row), strict=True)) for row in rows]


def _plain(cell: Cell) -> Cell:
    """Turn a cell into a JSON value.

    JSON has no infinity. These words are what both Python's float() and JavaScript's Number() read as one.
    """
    if isinstance(cell, np.generic):
        cell = cell.item()
    if not isinstance(cell, float) or math.isfinite(cell):
        return cell
    return None if math.isnan(cell) else "Infinity" if cell > 0 else "-Infinity"
