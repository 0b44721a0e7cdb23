"""A table as a grid that sorts and filters."""

import heapq
import math
import string
import sys
from collections.abc import Sequence
from typing import Any

import dash_ag_grid as dag
from dash.development.base_component import Component

from srgm_core.output import Column, Table
from srgm_core.output.table import Cell

from . import offers

MAX_ROWS = 2000

_UNSCROLLED_ROWS = 30
_WRAPPED_PIXELS = 124
_PADDING, _APART, _FILTER_PIXELS = 14, 14, 20
_CELL_FONT, _HEADING_FONT, _RANGE_FONT = 13, 12, 11
_EMS = {
    letter: ems
    for letters, ems in (
        (string.ascii_uppercase, 0.74),
        (string.ascii_lowercase, 0.61),
        (string.digits + "×=<-–", 0.65),
        (" .,:;'ijlI", 0.28),
        ("frt()⁻⁰¹²³⁴⁵⁶⁷⁸⁹", 0.42),
        ("mwMW", 0.93),
    )
    for letter in letters
}
_THEME = """themeQuartz.withParams({
    backgroundColor: 'var(--surface)', foregroundColor: 'var(--ink)', accentColor: 'var(--accent)',
    borderColor: 'var(--line)', headerBackgroundColor: 'var(--surface)', headerTextColor: 'var(--muted)',
    chromeBackgroundColor: 'var(--ground)', browserColorScheme: 'inherit', fontFamily: 'inherit', fontSize: 13,
    headerFontSize: 12, headerFontWeight: 600, wrapperBorder: false, wrapperBorderRadius: 0, spacing: 6,
    cellHorizontalPadding: 6, iconSize: 14, headerColumnResizeHandleColor: 'transparent'
})"""
OPTIONS = {
    "theme": {"function": " ".join(_THEME.split())},
    "suppressMovableColumns": True,
    "animateRows": False,
    # Tab leaves a grid, and the arrow keys move within it.
    "tabToNextCell": {"function": "false"},
    "tabToNextHeader": {"function": "false"},
}

_OFFER_COLUMN = {
    "field": "offer.label",
    "headerName": "Choose",
    "headerClass": "unseen-heading",
    "tooltipField": "offer.label",
    "cellClass": "row-offer",
    "width": 30,
    "minWidth": 30,
    "sortable": False,
    "resizable": False,
}


def grid(table: Table, view: str) -> Component:
    rows = table.shown_rows(MAX_ROWS)
    marked = set(table.marked)
    records: list[dict[str, Any]] = [{"marked": row in marked} for row in rows]
    definitions: list[dict[str, Any]] = []
    for index, column in enumerate(table.columns):
        cells = column.cells(rows)
        for row, record, cell in zip(rows, records, cells, strict=True):
            record |= {f"v{index}": _sortable(cell, column), f"t{index}": column.text(cell)}
            if span := column.range_text(row):
                record[f"t{index}"] += f"\n{span}"
            if column.links:
                record["link"] = column.links[row]
            if column.opens and column.opens[row]:
                record[f"v{index}opens"] = f"table-{view}-{column.opens[row]}"
            if row in column.best:
                record[f"best{index}"] = True
        numeric = any(isinstance(cell, int | float) for cell in cells)
        definition = _definition(index, column, numeric, [record[f"t{index}"] for record in records])
        follows_numbers = bool(definitions) and definitions[-1]["type"] is not None
        definitions.append(_set_apart(definition) if follows_numbers and not numeric else definition)
    if table.offers:
        definitions.append(_OFFER_COLUMN)
        for row, record in zip(rows, records, strict=True):
            record["offer"] = offers.arguments(table.offers[row])
    scrolls = len(rows) > _UNSCROLLED_ROWS
    return dag.AgGrid(
        id=f"grid-{view}-{table.name}",
        rowData=records,
        columnDefs=definitions,
        defaultColDef={"wrapHeaderText": True, "autoHeaderHeight": True, "cellDataType": False},
        rowClassRules={"marked": "params.data.marked", "offering": "params.data.offer"},
        dashGridOptions={
            **OPTIONS,
            "domLayout": "normal" if scrolls else "autoHeight",
            "enableCellTextSelection": True,
            "ensureDomOrder": True,
            "suppressColumnVirtualisation": True,
            "rowHeight": 46 if any(column.ranges for column in table.columns) else 34,
            "tooltipShowDelay": 300,
        },
        style={"height": 440 if scrolls else None},
    )


def _sortable(cell: Cell, column: Column) -> Cell:
    """Turn a cell into the value that sorts and filters it.

    JSON has no infinity; and a filter compares what the user sees, so shares become percentages.
    """
    if not isinstance(cell, int | float):
        return cell
    return math.copysign(sys.float_info.max, cell) if math.isinf(cell) else cell * (100 if column.percent else 1)


def _definition(index: int, column: Column, numeric: bool, texts: list[str]) -> dict[str, Any]:
    """Define a column of the grid.

    No column is narrower than its numbers, since a cut number misleads. Long text and headings wrap.
    """
    values, _, spans = zip(*(text.partition("\n") for text in texts), strict=True)
    stars = [_width(f"★{values[row]}", _CELL_FONT) for row in column.best if row < len(values)]
    content = max(_widest(values, _CELL_FONT), _widest(spans, _RANGE_FONT), *stars)
    wraps = content > _WRAPPED_PIXELS and not numeric
    parts = column.heading.split()
    beside_icon = _widest(parts[:1] if numeric else parts, _HEADING_FONT) + _FILTER_PIXELS
    least = max(_WRAPPED_PIXELS if wraps else content, _widest(parts, _HEADING_FONT), beside_icon)
    heading = _width(column.title, _HEADING_FONT) + _FILTER_PIXELS
    liked = max(least, min(content, 3 * _WRAPPED_PIXELS), min(heading, _WRAPPED_PIXELS))
    return {
        "field": f"v{index}",
        "headerName": f"{column.title}\n({column.unit})" if column.unit else column.title,
        "headerTooltip": column.help or None,
        "valueFormatter": {"function": f"params.data.t{index}"},
        "cellClassRules": {
            "best": f"params.data.best{index}",
            "opens": f"params.data.v{index}opens",
            "ranged": "true" if column.ranges else "false",
        },
        "cellRenderer": "ReportLink" if column.links else None,
        "filter": "agNumberColumnFilter" if numeric else "agTextColumnFilter",
        "type": "rightAligned" if numeric else None,
        "minWidth": math.ceil(least) + _PADDING,
        "flex": math.ceil(liked) + _PADDING,
        "wrapText": wraps,
        "autoHeight": wraps,
    }


def _set_apart(definition: dict[str, Any]) -> dict[str, Any]:
    """Pad a column of text.

    Text that starts at the left would touch the numbers before it, which end at the right.
    """
    return definition | {"cellClass": "apart", "headerClass": "apart", "minWidth": definition["minWidth"] + _APART}


def _widest(texts: Sequence[str], font: float) -> float:
    return max((_width(text, font) for text in heapq.nlargest(30, set(texts), key=len)), default=0)


def _width(text: str, font: float) -> float:
    """The pixels that the text takes in the page's font, or a little more."""
    return font * sum(_EMS.get(letter, 1.0) for letter in text)
