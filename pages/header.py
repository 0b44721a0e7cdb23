"""The header: the data set in use, the ways to hand it on, and the four steps."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import Analysis
from srgm_core.views.registry import VIEWS, entries
from srgm_core.views.selection import FURTHER_VIEWS
from srgm_core.views.view import TABS

from . import filters
from .shared.changes import Props
from .shared.controls import control
from .shared.routes import address
from .shared.widgets import action, attributes, dialog, icon, opener

# As long as a name in the team's library may be.
_LONGEST_TITLE = 120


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
    name = [html.Span(className="logo"), html.Span("SRGM Dashboard", className="product")]
    bar = [
        html.H1(html.Button(name, className="home", title="Start page and recent analyses", **action("start"))),
        filters.layout(),
        html.Div([_share_menu(more_ways_to_share), _report_menu()], className="header-actions needs-data"),
        theme,
    ]
    steps = [
        dcc.Link([html.Span(number, className="step-number"), title], href=address(entries(tab)[0]))
        for number, (tab, title) in enumerate(TABS.items(), 1)
    ]
    return html.Header(
        [
            html.Div(bar, className="bar"),
            html.Nav(
                [*steps, html.Div(id="verdict", className="needs-data")],
                className="steps",
                **attributes(aria_label="Steps"),
            ),
            _title_dialog(),
        ],
        className="page-header",
    )


def report_choices(analysis: Analysis) -> tuple[str, Props]:
    """Offer the further views. One that was merged into another is shown only to those who have chosen it."""
    chosen = analysis.settings.get(FURTHER_VIEWS.name)
    kept = chosen if isinstance(chosen, list) else []
    offered = {
        name: title for name, title in FURTHER_VIEWS.options.items() if name in kept or not VIEWS[name].merged_into
    }
    plain = replace(FURTHER_VIEWS, options=offered, presets={})
    return "report-choices", {"children": control(plain, chosen, analysis.loaded, {})}


def _title_dialog() -> Component:
    box = dmc.TextInput(
        id="title-box",
        label="Title",
        description="It heads the report, and names the files that you save.",
        inputProps={"maxLength": _LONGEST_TITLE, "data-autofocus": "", "data-enter": "title-button"},
    )
    done = html.Button("Change the title", id="title-button", className="button primary", **action("retitle"))
    return dialog("title-dialog", "This analysis", box, html.Div(done))


def _share_menu(more: Sequence[Component]) -> Component:
    options = [
        html.Button(
            [icon("download"), "Save analysis to a file"], className="button", **action("request", what="file")
        ),
        html.Button([icon("link"), "Copy link"], className="button", **action("request", what="link")),
        *more,
        html.P(id="share-contents", className="caption", role="status"),
        dmc.Checkbox(id="whole-file", label="Include the whole original file", checked=False, size="xs"),
    ]
    label = html.Span(["Save or share", icon("down")], className="contents")
    return _panel(dmc.PopoverTarget(label, **opener("button share")), options, id="share")


def _panel(target: Component, options: Sequence[Component], **named: Any) -> Component:
    return dmc.Popover(
        [target, dmc.PopoverDropdown(html.Div(options, className="stack panel"))],
        position="bottom-end",
        width=290,
        shadow="md",
        trapFocus=True,
        returnFocus=True,
        **named,
    )


def _report_menu() -> Component:
    pdf = html.Button(
        [icon("report"), "Report"],
        id="report",
        className="button primary",
        title="The verdict on one or two pages. Without a verdict, the full report.",
        **action("request", what="report", format="pdf", short=True),
    )
    more = dmc.PopoverTarget(icon("down"), **opener("button primary report-options", "Report options"))
    options = [
        html.Button(
            [icon("report"), "Full report (PDF)"],
            id="full-report",
            className="button",
            **action("request", what="report", format="pdf"),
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
    # The choices arrive while the panel is closed, and Dash would drop them when it mounts the panel.
    return html.Div([pdf, _panel(more, options, keepMounted=True)], className="split")
