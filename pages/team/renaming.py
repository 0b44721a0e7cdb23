"""The form that renames one of the team's analyses."""

from typing import TYPE_CHECKING

from dash import html
from dash.development.base_component import Component

from ..shared.widgets import action
from .widgets import name_form

if TYPE_CHECKING:
    from server.store.records import Entry


def form(kept: "Entry") -> Component:
    rename = html.Button("Rename", id="library-save-button", className="button primary", **action("rename", id=kept.id))
    about = "Its address stays the same. A nightly job that publishes under the old name still finds it."
    return html.Div(name_form(kept.name, about, [rename]), className="stack")
