"""Fits a table to paper: a long one keeps its first and last rows, and a wide one is set in parts, unless plain."""

from dataclasses import dataclass
from typing import Any

from srgm_core.output.shortening import shortened
from srgm_core.output.table import Column, Table

# The width of the text on a page, in a table's characters.
PORTRAIT, LANDSCAPE = 104, 156

_PADDING = 2.5
_WRAPPED = 24
_WIDEST = 60
_LONGEST_CELL = 500


@dataclass(frozen=True)
class _Shown:
    """A column's texts, with the width that it needs and the width that would save it from wrapping."""

    column: Column
    texts: list[str]
    spans: list[str]

    @property
    def needs(self) -> float:
        heading = f"{self.column.title} {self.column.unit}".split()
        widths = [*(1.1 * len(word) for word in heading), *map(len, self.texts), *(0.75 * len(s) for s in self.spans)]
        return _PADDING + min(_WRAPPED, max([1, *widths]))

    @property
    def wants(self) -> float:
        heading = min(_WRAPPED, max(1.1 * len(self.column.title), len(self.column.unit)))
        return max(self.needs, _PADDING + min(_WIDEST, max([heading, *map(len, self.texts)])))


def fits_across(table: Table, most_rows: int, width: int) -> bool:
    return len(_parts(_shown(table, table.shown_rows(most_rows)), width)) == 1


def paged(table: Table, most_rows: int, width: int, elsewhere: str) -> dict[str, Any]:
    """What the template needs. `elsewhere` says where to find rows that are left out."""
    rows = table.shown_rows(most_rows)
    left_out = len(table) - len(rows)
    marked = set(table.marked)
    columns = _shown(table, rows)
    return {
        "title": table.title,
        "caption": table.caption,
        "rows": len(rows),
        "plain": table.plain,
        "gap": f"{left_out:,} of {len(table):,} rows are left out here. {elsewhere}" if left_out else "",
        "marked": [place for place, row in enumerate(rows) if row in marked],
        "parts": [_described(part, rows, width) for part in ([columns] if table.plain else _parts(columns, width))],
    }


def _shown(table: Table, rows: list[int]) -> list[_Shown]:
    shown = []
    for column in table.columns:
        cells = column.cells(rows)
        texts = [shortened(column.text(cell), _LONGEST_CELL) for cell in cells]
        shown.append(_Shown(column, texts, list(map(column.range_text, rows))))
    return shown


def _parts(columns: list[_Shown], width: int) -> list[list[_Shown]]:
    """Split a wide table.

    Every part starts with the first column, which names the rows.
    """
    first, *others = columns
    parts = [[first]]
    for column in others:
        if sum(each.needs for each in parts[-1]) + column.needs > width:
            parts.append([first])
        parts[-1].append(column)
    return parts


def _described(part: list[_Shown], rows: list[int], width: int) -> list[dict[str, Any]]:
    needed, wanted = sum(each.needs for each in part), sum(each.wants for each in part)
    granted = min(1, max(0, width - needed) / (wanted - needed)) if wanted > needed else 0
    return [
        {
            "title": each.column.title,
            "unit": each.column.unit,
            "texts": each.texts,
            "spans": each.spans,
            "links": [each.column.links[row] if each.column.links else "" for row in rows],
            "numeric": each.column.is_numeric,
            "best": [place for place, row in enumerate(rows) if row in each.column.best],
            "width": each.needs + granted * (each.wants - each.needs),
        }
        for each in part
    ]
