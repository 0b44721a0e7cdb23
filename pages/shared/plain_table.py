"""A short table as ordinary HTML. On a narrow screen, assets/results.css turns each row into a card."""

from dash import html
from dash.development.base_component import Component

from srgm_core.output import Column, Table

from .widgets import action, attributes


def plain_table(table: Table, view: str) -> Component:
    looks = ["number" if column.is_numeric else None for column in table.columns]
    head = [
        html.Th(column.heading, scope="col", title=column.help or None, className=look)
        for column, look in zip(table.columns, looks, strict=True)
    ]
    rows = [
        html.Tr(
            [_cell(column, row, view, look) for column, look in zip(table.columns, looks, strict=True)],
            className="marked" if row in table.marked else None,
        )
        for row in range(len(table))
    ]
    return html.Table([html.Thead(html.Tr(head)), html.Tbody(rows)], className="plain-table")


def leading_to(text: str, view: str, table: str) -> Component:
    """A count that opens the table of what it counts."""
    return html.Button(text, className="link count", **action("reveal", id=f"table-{view}-{table}"))


def _cell(column: Column, row: int, view: str, look: str | None) -> Component:
    (cell,) = column.cells([row])
    content: Component | str = column.text(cell)
    if column.links and column.links[row]:
        content = html.A(content, href=column.links[row], target="_blank", rel="noopener noreferrer")
    elif column.opens and column.opens[row]:
        content = leading_to(column.text(cell), view, column.opens[row])
    named = attributes(data_column=column.key, data_heading=column.heading)
    return html.Td(content, className="nothing" if cell in (None, "") else look, **named)
