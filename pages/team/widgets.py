"""Small pieces that the library's list, history and form share."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, Any

import numpy as np
from dash import get_relative_path, html
from dash.development.base_component import Component

from srgm_core.common import words

from ..shared.widgets import action, attributes, term

if TYPE_CHECKING:
    from server.store.records import Version

_TONES = {"met": "good", "not-yet": "warning"}
_SPANS = {"day": timedelta(days=1), "hour": timedelta(hours=1), "minute": timedelta(minutes=1)}


def asking(what: str, **more: object) -> dict[str, Any]:
    """Attributes that make a click ask for something of the library."""
    return action("library", what=what, **more)


def short_address(id: str, number: int | None = None) -> str:
    return str(get_relative_path(f"/a/{id}/{number}" if number else f"/a/{id}"))


def verdict_cell(version: "Version") -> list[Component]:
    said = version.summary
    chip = html.Span(said.verdict, className=f"library-verdict tone-{_TONES.get(said.outcome or '', 'neutral')}")
    rest = said.answer.removeprefix(f"{said.verdict}: ")
    return [chip, html.Small(rest[:1].upper() + rest[1:])]


def exact_time(moment: datetime) -> str:
    return f"{words.date(np.datetime64(moment.date()))}, {moment:%H:%M} UTC"


def age(moment: datetime) -> str:
    elapsed = datetime.now(UTC) - moment
    if elapsed > timedelta(days=14):
        return f"on {words.date(np.datetime64(moment.date()))}"
    ages = (f"{words.count(elapsed // span, unit)} ago" for unit, span in _SPANS.items() if elapsed >= span)
    return next(ages, "just now")


def table(headings: Mapping[str, str], rows: Sequence[Sequence[Any]], label: str) -> Component:
    """Build a table.

    `headings` have their explanations. Each cell carries its heading too, for a narrow screen to show.
    """
    body = [
        html.Tr(
            [html.Td(cell, **attributes(data_heading=heading)) for heading, cell in zip(headings, row, strict=True)]
        )
        for row in rows
    ]
    head = html.Thead(html.Tr([html.Th(term(*each), scope="col") for each in headings.items()]))
    return html.Table([head, html.Tbody(body)], className="library-table", **attributes(aria_label=label))
