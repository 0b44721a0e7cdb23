"""The first and last rows of the table as the file has them, where a cell is corrected or a row left out."""

from typing import Any

import dash_ag_grid as dag
from dash.development.base_component import Component

from srgm_core.reading.cells.values import text
from srgm_core.reading.choices import ROLES, Reading, address_of, letter
from srgm_core.reading.findings import BadCells
from srgm_core.reading.outcome import ReadingResult
from srgm_core.reading.table.table import SourceTable

from ..shared.grid import OPTIONS
from .changes import ADDED, COUNTING
from .choices import column_label

FIRST_ROWS, _LAST_ROWS = 200, 20
# The preview is sent with every change, so a wide table shows fewer rows.
_MOST_CELLS, _LONGEST_CELL = 1200, 80


def preview(table: SourceTable, shown: list[int], reading: Reading, outcome: ReadingResult) -> Component:
    bad = set(outcome.error.cells) if isinstance(outcome.error, BadCells) else set()
    touched = {address_of(address)[1] for address in reading.cells} | set(reading.skip_rows)
    usual = {*table.rows[: min(FIRST_ROWS, _MOST_CELLS // max(len(shown), 1))], *table.rows[-_LAST_ROWS:], *touched}
    at_fault = sorted({row for _, row in bad})
    records = []
    for row in at_fault + sorted(usual.difference(at_fault)):
        line = table.grid[row - 1] if row <= len(table.grid) else []
        record: dict[str, Any] = {"row": row, "use": row not in reading.skip_rows}
        record |= {letter(at): text(line[at])[:_LONGEST_CELL] if at < len(line) else "" for at in shown}
        records.append(record | {f"bad{letter(at)}": True for at in shown if (at, row) in bad})
    columns: list[dict[str, Any]] = [
        {"field": "row", "headerName": "Row", "width": 70, "cellClass": "row-number"},
        {"field": "use", "headerName": "Use", "width": 60, "editable": True, "cellDataType": "boolean"},
    ]
    for at in shown:
        if outcome.is_junit:
            columns.append(
                {"field": letter(at), "headerName": table.headings[at], "minWidth": 110, "flex": (3, 2, 1)[min(at, 2)]}
            )
            continue
        role = outcome.roles.get(letter(at), "ignore")
        is_unused = role == "ignore"
        columns.append(
            {
                "field": letter(at),
                "headerName": column_label(table, at),
                "headerComponent": "RoleMenu",
                "headerComponentParams": {"role": role, "roles": _roles(role, outcome)},
                "headerClass": "unused" if is_unused else "in-use",
                "editable": True,
                "cellDataType": "text",
                "cellClassRules": {"bad": f"params.data.bad{letter(at)}", "unused": str(is_unused).lower()},
                "minWidth": 175,
                "flex": 1,
            }
        )
    return dag.AgGrid(
        id={"preview": 0},
        rowData=records,
        columnDefs=columns,
        defaultColDef={"sortable": False},
        dashGridOptions={
            **OPTIONS,
            "stopEditingWhenCellsLoseFocus": True,
            "headerHeight": 36 if outcome.is_junit else 62,
        },
        style={"height": 280},
    )


def _roles(own: str, outcome: ReadingResult) -> list[tuple[str, str]]:
    """The roles to offer. To count a column's failures as well as another's is a choice of its own."""
    can_add = own not in COUNTING and any(role in COUNTING for role in outcome.roles.values())
    added = [(ADDED, "Failures, added to the others")] * can_add
    return [each for pair in ROLES.items() for each in ([pair, *added] if pair[0] == "cumulative" else [pair])]
