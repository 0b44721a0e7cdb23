"""Small pieces of the page: icons, tooltips, notices and actions."""

import json
from collections.abc import Sequence
from typing import Any
from uuid import uuid4

import dash_mantine_components as dmc
from dash import html, set_props
from dash.development.base_component import Component

from srgm_core.output import Tone

_TOAST_COLOURS = {"neutral": "blue", "good": "teal", "warning": "yellow", "bad": "red"}


def attributes(**values: object) -> dict[str, Any]:
    """HTML attributes whose names hold hyphens: `attributes(aria_label="Close")`."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def action(name: str, /, **arguments: object) -> dict[str, Any]:
    """Attributes that make a click call the action of that name in assets/actions.js."""
    return attributes(data_action=name, data_arguments=json.dumps(arguments))


def icon(name: str) -> Component:
    """One of the icons in assets/icons.css."""
    return html.Span(className=f"icon icon-{name}", **attributes(aria_hidden="true"))


def term(text: str, explanation: str) -> Component:
    """A term whose one-sentence explanation shows on hover, and when its control has the focus."""
    if not explanation:
        return html.Span(text)
    return html.Span(text, className="term", **attributes(data_tip=explanation))


def notice(text: str, tone: Tone = "warning", *extras: Component | None) -> Component:
    return html.Div([icon(tone), html.P([text, " ", *extras])], className=f"notice tone-{tone}")


def toast(title: str, message: str, tone: Tone = "neutral") -> None:
    """Show a passing message from within a callback. Bad news stays until it is closed."""
    shown = {
        "action": "show",
        "id": uuid4().hex,
        "title": title,
        "message": message,
        "color": _TOAST_COLOURS[tone],
        "autoClose": tone in ("neutral", "good") and 7000,
        "closeButtonProps": {"aria-label": "Close"},
    }
    set_props("toasts", {"sendNotifications": [shown]})


def dialog(identity: str, title: str, *children: Component, size: str = "md") -> Component:
    close = attributes(closeButtonProps={"aria-label": "Close"})
    return dmc.Modal(html.Div(children, className="stack"), id=identity, title=title, size=size, **close)


def opener(classes: str, label: str | None = None) -> dict[str, Any]:
    """Makes the box around a menu's or popover's target the button itself, as that box gets the ARIA state."""
    return {"boxWrapperProps": {"component": "button", "type": "button", "className": classes, "aria-label": label}}


def menu(
    content: Sequence[Component | str], items: Sequence[Component], width: int, classes: str, label: str | None = None
) -> Component:
    return dmc.Menu(
        [dmc.MenuTarget(html.Span(content, className="contents"), **opener(classes, label)), dmc.MenuDropdown(items)],
        position="bottom-end",
        shadow="md",
        width=width,
        withinPortal=False,
    )
