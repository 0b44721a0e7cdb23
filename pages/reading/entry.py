"""The ways in: the empty page's welcome, and the same choices in the first tab's sidebar."""

from typing import TYPE_CHECKING, Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from ..shared.widgets import action, attributes, dialog, icon, menu
from .samples import SAMPLES, TEMPLATES

if TYPE_CHECKING:
    from server import Config


def welcome(config: "Config", *more: Component | None) -> Component:
    """Build the start page.

    `more` stands above the samples.
    """
    limit = config.max_upload_bytes // 1024**2
    drop = [
        icon("upload"),
        html.Strong("Drop a file here, or choose one"),
        html.Span(
            f"Failure times, counts, a bug tracker's export, JUnit results or a saved analysis. "
            f"CSV, a workbook, JSON, XML or a ZIP, up to {limit} MB. Several files are joined."
        ),
    ]
    samples = [
        html.Button([html.Strong(each.title), html.Span(each.about)], className="sample", **action("sample", name=name))
        for name, each in SAMPLES.items()
        if each.is_featured
    ]
    templates = [html.Button(title, className="link", **_template(name)) for name, title in TEMPLATES.items()]
    paste = html.Button([icon("paste"), "Paste cells"], className="button", **action("paste"))
    return html.Div(
        [
            html.H2("Can we ship? If not, how much more testing?"),
            html.P("Open your failure log to find out.", className="lead"),
            html.Button(drop, className="drop", **action("chooseFile")),
            html.Div([paste, html.Span("or download a template:"), *templates], className="templates"),
            *more,
            html.H3("Or try a sample", className="eyebrow"),
            html.Div(samples, className="samples"),
        ],
        className="welcome",
    )


def sidebar() -> Component:
    items = [
        dmc.MenuItem("Paste cells", leftSection=icon("paste"), **action("paste")),
        dmc.MenuLabel("Samples"),
        *(dmc.MenuItem(each.title, **action("sample", name=name)) for name, each in SAMPLES.items()),
        dmc.MenuLabel("Templates"),
        *(dmc.MenuItem(title, **_template(name)) for name, title in TEMPLATES.items()),
    ]
    buttons = [
        html.Button([icon("upload"), "Open a file"], className="button", **action("chooseFile")),
        menu(["More", icon("down")], items, 220, "button", "More ways to open data"),
    ]
    return html.Div(
        [html.Div(buttons, className="sources"), html.Div(id="source-choices", className="stack"), html.Hr()],
        className="stack",
    )


def panel(config: "Config") -> Component:
    """Holds the line that says how the file was read, and its editor."""
    box = dmc.Textarea(
        id="pasted",
        label="Cells copied from a spreadsheet, with or without their headings",
        autosize=True,
        minRows=10,
        maxRows=16,
        **attributes(data_autofocus="true"),
    )
    read = html.Button("Read these cells", className="button primary", **action("readPasted"))
    paste = dialog("paste-dialog", "Paste cells", box, html.Div(read), size="lg")
    names = ("upload", "draft", "editing", "reading-change", "template-request", "update-news", "closing-rule")
    stores = [dcc.Store(id=name) for name in names]
    return html.Div([html.Div(id="reading", **attributes(data_most_bytes=config.max_upload_bytes)), paste, *stores])


def everywhere() -> Component:
    """Holds what every tab must say of the file: an unanswered question, and what an update has changed."""
    return html.Div(id="reading-notices", className="stack needs-data")


def _template(name: str) -> dict[str, Any]:
    return action("send", store="template-request", name=name)
