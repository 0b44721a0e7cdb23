"""A result's offers, as assets/actions.js takes them."""

from dash import html
from dash.development.base_component import Component

from srgm_core.output import Offer
from srgm_core.views.registry import VIEWS

from .routes import address
from .widgets import action


def arguments(offer: Offer) -> dict[str, object]:
    path = address(VIEWS[offer.view]) if offer.view in VIEWS else None
    return {"label": offer.label, "settings": dict(offer.settings), "path": path}


def button(offer: Offer, classes: str) -> Component:
    return html.Button(offer.label, className=f"offer {classes}", **action("take", **arguments(offer)))
