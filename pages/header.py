"""The header: the data set in use, the ways to hand it on, and the four steps with their views."""

from collections.abc import Sequence
from dataclasses import replace

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from srgm_core.analysis import Analysis
from srgm_core.errors import SettingError
from srgm_core.views.registry import entries
from srgm_core.views.selection import FURTHER_VIEWS
from srgm_core.views.view import TABS

from .shared.controls import Props, control
from .shared.parts import action, attributes, icon, menu, opener
from .shared.routes import address


def layout(more_ways_to_share: Sequence[Component]) -> Component:
    theme = dmc.ColorSchemeToggle(
        id="theme",
        lightIcon=icon("sun"),
        darkIcon=icon("moon"),
        variant="subtle",
        color="gray",
        size="lg",
        **attributes(aria_label="Switch between the light and dark themes"),
    )
    bar = [
        html.H1([html.Span(className="logo"), "SRGM Dashboard"]),
        html.Div(id="data-summary", className="data-summary"),
        html.Div([_share_menu(more_ways_to_share), _report_menu()], className="header-actions needs-data"),
        theme,
    ]
    steps = [
        dcc.Link([html.Span(number, className="step-number"), title], href=address(entries(tab)[0]))
        for number, (tab, title) in enumerate(TABS.items(), 1)
    ]
    return html.Header(
        [html.Div(bar, className="bar"), html.Nav(steps, className="steps", **attributes(aria_label="Steps"))]
    )


def view_links() -> Component:
    """Every tab's views. assets/navigation.js shows those of the tab that is open."""
    groups = [
        html.Div(
            [dcc.Link(view.title, href=address(view), title=view.about) for view in entries(tab)],
            className=f"views-{tab}",
        )
        for tab in TABS
    ]
    return html.Nav(groups, className="views needs-data", **attributes(aria_label="Views"))


def data_summary(analysis: Analysis) -> tuple[str, Props]:
    try:
        parts = analysis.summary()
    except SettingError:
        parts = replace(analysis, settings={}).summary()
    name = html.Strong(analysis.name, title=analysis.name)
    return "data-summary", {
        "children": [
            name,
            *(html.Span(part, className="" if index < 2 else "chip") for index, part in enumerate(parts)),
        ]
    }


def report_choices(analysis: Analysis) -> tuple[str, Props]:
    plain = replace(FURTHER_VIEWS, presets={})
    return "report-choices", {"children": control(plain, analysis.settings.get(plain.name), analysis.loaded, {})}


def _share_menu(more: Sequence[Component]) -> Component:
    items = [
        dmc.MenuItem("Save analysis to a file", leftSection=icon("download"), **action("request", what="file")),
        dmc.MenuItem("Copy link", leftSection=icon("link"), **action("request", what="link")),
        *more,
    ]
    return menu(["Save or share", icon("down")], items, 220, "button share")


def _report_menu() -> Component:
    pdf = html.Button(
        [icon("report"), "Report"],
        id="report",
        className="button primary",
        **action("request", what="report", format="pdf"),
    )
    more = dmc.PopoverTarget(icon("down"), **opener("button primary report-options", "Report options"))
    options = [
        html.Button(
            [icon("report"), "Report (PDF)"], className="button", **action("request", what="report", format="pdf")
        ),
        html.Button(
            [icon("download"), "Every table (XLSX)"],
            className="button",
            **action("request", what="report", format="xlsx"),
        ),
        html.Div(id="report-choices"),
        html.P(
            "The view that is open, and any whose settings you have changed, are always included.", className="caption"
        ),
    ]
    popover = dmc.Popover(
        [more, dmc.PopoverDropdown(html.Div(options, className="stack"))],
        position="bottom-end",
        width=270,
        shadow="md",
        trapFocus=True,
        returnFocus=True,
    )
    return html.Div([pdf, popover], className="split")
