"""A box for a date, with a calendar to pick it from.

The text goes to the server as typed. A date input of the browser or of Mantine would guess at 11.02.2025, and would
make 1 June 2001 of "in 6 weeks".
"""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from .widgets import action, attributes, icon


def date_box(value: str, **props: Any) -> Component:
    label = attributes(aria_label="Pick a date", title="Pick a date")
    button = html.Button(icon("calendar"), className="quiet pick-date", **label, **action("pickDate", id=props["id"]))
    return dmc.TextInput(value=value, rightSection=button, **props)
