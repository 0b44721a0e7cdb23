"""Small pieces that the library's list, history and form share."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, Any

import dash_mantine_components as dmc
import numpy as np
from dash import get_relative_path, html
from dash.development.base_component import Component

from srgm_core.common import words
from srgm_core.views.shared.phrases import TONES

from ..shared.widgets import action, attributes, term

if TYPE_CHECKING:
    from server.store.records import Version
    from server.store.summary import Summary

_SPANS = {"day": timedelta(days=1), "hour": timedelta(hours=1), "minute": timedelta(minutes=1)}


def asking(what: str, **more: object) -> dict[str, Any]:
    """Attributes that make a click ask for something of the library."""
    return action("library", what=what, **more)


def short_address(id: str, number: int | None = None) -> str:
    return str(get_relative_path(f"/a/{id}/{number}" if number else f"/a/{id}"))


def verdict_cell(version: "Version") -> list[Component | None]:
    said = version.summary
    tone = next((tone for outcome, tone in TONES.items() if outcome == said.outcome), "neutral")
    chip = html.Span(said.verdict, className=f"library-verdict tone-{tone}")
    chance = None if said.chance is None else html.Span(f" {words.percent(said.chance, 2)} chance on {said.ship_date}")
    rest = said.answer.removeprefix(f"{said.verdict}: ").removeprefix(f"{said.verdict}, and ")
    return [chip, chance, html.Small(rest[:1].upper() + rest[1:])]


def extent(said: "Summary") -> str:
    """Say how far a version's data goes, such as "148 reports to 3 Feb 2027"."""
    rows = words.count(said.failures, said.noun)
    return rows if (day := said.day) is None else f"{rows} to {words.date(day)}"


def name_form(name: str, about: str, buttons: Sequence[Component | None], *more: Component) -> list[Component]:
    """A box for a name, with a place for a refusal. Enter presses the button whose id is library-save-button."""
    keys: Any = {"data-autofocus": "", "data-enter": "library-save-button"}
    box = dmc.TextInput(id="library-name", label="Name", description=about, value=name, inputProps=keys)
    problem = html.Div(id="library-problem", role="alert")
    return [box, *more, problem, html.Div(list(buttons), className="library-buttons")]


def exact_time(moment: datetime) -> str:
    return f"{words.date(np.datetime64(moment.date()))}, {moment:%H:%M} UTC"


def age(moment: datetime) -> str:
    elapsed = datetime.now(UTC) - moment
    if elapsed > timedelta(days=14):
        return f"on {words.date(np.datetime64(moment.date()))}"
    ages = (f"{words.count(elapsed // span, unit)} ago" for unit, span in _SPANS.items() if elapsed >= span)
    return next(ages, "just now")


def table(headings: Mapping[str, str], rows: Sequence[Component], label: str) -> Component:
    """Build a table. `headings` have their explanations."""
    head = html.Thead(html.Tr([html.Th(term(*each), scope="col") for each in headings.items()]))
    return html.Table([head, html.Tbody(list(rows))], className="library-table", **attributes(aria_label=label))


def row(headings: Iterable[str], cells: Sequence[Any], **properties: Any) -> Component:
    """Build a table's row. Each cell carries its heading too, for a narrow screen to show."""
    pairs = zip(headings, cells, strict=True)
    return html.Tr([html.Td(cell, **attributes(data_heading=heading)) for heading, cell in pairs], **properties)
