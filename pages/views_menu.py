"""Each tab's views: those that suit the data as links, and the rest under a menu that says what each needs."""

from dataclasses import replace

from dash import dcc, html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import Analysis
from srgm_core.common.errors import DataError, SettingError
from srgm_core.views.registry import VIEWS, entries
from srgm_core.views.view import TABS, View

from .shared.routes import address
from .shared.widgets import attributes, icon

MOST_SHOWN = 5


def layout() -> Component:
    return html.Nav(id="views", className="views needs-data", **attributes(aria_label="Views"))


def suiting(analysis: Analysis) -> list[str]:
    """The names of the views that suit. A setting that needs mending doesn't take the way to it away."""
    try:
        return [name for name, view in VIEWS.items() if view.suits(analysis)]
    except (SettingError, DataError):
        return suiting(replace(analysis, settings={})) if analysis.settings else list(VIEWS)


def groups(suits: list[str]) -> list[Component]:
    """Build each tab's menu of views. assets/navigation.js shows that of the open tab, and marks the view."""
    return [html.Div(_links(entries(tab), suits), className=f"views-{tab}") for tab in TABS]


def _links(views: list[View], suits: list[str]) -> list[Component]:
    suitable = [view for view in views if view is views[0] or view.name in suits]
    shown = sorted(sorted(suitable, key=_claim)[:MOST_SHOWN], key=views.index)
    links: list[Component] = [dcc.Link(view.title, href=address(view), title=view.about) for view in shown]
    if rest := sorted((view for view in views if view not in shown), key=lambda view: view.name not in suits):
        items = [_item(view, view.name in suits) for view in rest]
        summary = html.Summary([html.Span("More"), icon("down")], className="more-views")
        links.append(html.Details([summary, html.Div(items, className="views-menu")]))
    return links


def _claim(view: View) -> tuple[bool, ...]:
    """Rank a view's claim to a place in the menu.

    The standard views come first, then those that this data brings into the report, then those for its kind.
    """
    return not view.standard, not view.reported, not view.sample


def _item(view: View, suits: bool) -> Component:
    note = view.about if suits or not view.needs else f"Needs: {view.needs}"
    return dcc.Link(
        [html.Strong(view.title), html.Span(note)], href=address(view), className="" if suits else "unsuited"
    )
