"""Addresses: /models is a tab's first view, and /models/duane another."""

from dash import get_relative_path
from flask import current_app, has_app_context

from srgm_core.views.registry import VIEWS, entries
from srgm_core.views.view import TABS, View

PREFIX = "SRGM_PREFIX"


def view_at(pathname: object) -> View:
    """The view at an address. An unknown address leads to the nearest known one."""
    tab, _, name = str(pathname).removeprefix(_prefix()).rstrip("/").partition("/")
    views = entries(tab if tab in TABS else "data")
    return next((view for view in views if view.name == name), views[0])


def address(view: View) -> str:
    view = VIEWS[view.under or view.merged_into or view.name]
    first = entries(view.tab)[0]
    return _prefix() + (view.tab if view is first else f"{view.tab}/{view.name}")


def _prefix() -> str:
    """The path under which the app is served.

    Dash's own helper knows only the app that the process made last.
    """
    return str(current_app.config[PREFIX] if has_app_context() else get_relative_path("/"))
