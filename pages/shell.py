"""The frame of every page, and the wiring of its callbacks."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, dcc, html
from dash.development.base_component import Component

from srgm_core.common.errors import without_message

from . import downloads, header, help, planning, reading, views_menu, workspace
from .shared import routes, state
from .shared.widgets import action, attributes, icon, toast
from .transport import ByDigest

if TYPE_CHECKING:
    from server import Config

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" href="{%logo%}"><meta name="plotly" content="{%plotly%}">{%css%}</head>
<body>{%app_entry%}<div hidden>{%config%}{%scripts%}{%renderer%}</div></body>
</html>"""

# The npm package plotly.js-basic-dist-min, unchanged. assets/redraw.js has it loaded with the first chart.
_PLOTLY, _PLOTLY_VERSION = "plotly-basic.min.js", "4.1.1"
_KEEPING = (
    "The server stores nothing. To answer faster it holds recent files and results in its memory, "
    "until newer ones replace them."
)

_BLUES = ["#e7f3fb", "#cfe6f6", "#a0cdee", "#6db2e5", "#4aa8e8", "#1e88cc", "#0072b2", "#00659f", "#00588b", "#004a76"]
_DARKS = ["#e5e7eb", "#c3c9d4", "#9aa4b2", "#8b95a5", "#3a4454", "#2b3340", "#222a37", "#1a202b", "#151a23", "#11151c"]
_THEME: Any = {
    "primaryColor": "blue",
    "primaryShade": 6,
    "colors": {"blue": _BLUES, "dark": _DARKS},
    "defaultRadius": 7,
    "fontFamily": "Inter, system-ui, sans-serif",
    "cursorType": "pointer",
    "respectReducedMotion": True,
}


@dataclass(frozen=True)
class Additions:
    """What an optional part, such as the team's library, adds to the page.

    `start` stands on the start page and `share` among the ways to save. `anywhere` holds stores and dialogs.
    `keeping` replaces the sentence on what the server keeps.
    """

    start: Component | None = None
    share: Sequence[Component] = ()
    anywhere: Sequence[Component] = ()
    keeping: str = ""


def dashboard(config: "Config", additions: Additions | None = None) -> Dash:
    app = Dash(
        __name__,
        title="SRGM Dashboard",
        description="Can we ship, and if not, how much more testing?",
        update_title=None,
        assets_folder=str(Path(__file__).parents[1] / "assets"),
        assets_ignore=_PLOTLY,
        url_base_pathname=config.prefix,
        suppress_callback_exceptions=True,
        on_error=_on_error,
        enable_mcp=False,
        shared_storage=None,
    )
    plotly = f"{app.get_asset_url(_PLOTLY)}?v={_PLOTLY_VERSION}"
    app.index_string = _INDEX.replace("{%logo%}", app.get_asset_url("logo.svg")).replace("{%plotly%}", plotly)
    app.server.config[routes.PREFIX] = config.prefix
    app.layout = _layout(config, additions or Additions())
    workspace.register(app)
    downloads.register(app)
    planning.register(app)
    help.register(app)
    reading.register(app, config)
    _register_browser_side(app)
    app.server.wsgi_app = ByDigest(app.server.wsgi_app, config.max_request_bytes)
    return app


def _on_error(error: Exception) -> None:
    """Log where a callback failed, but not the error's text, which may quote the user's data."""
    logging.getLogger("srgm").error("A callback failed.\n%s", without_message(error))
    message = "The last action failed, so what you see may be out of date. Your data and settings are safe."
    toast("Something went wrong", message, "bad")


def _layout(config: "Config", additions: Additions) -> Component:
    sidebar = html.Aside(
        [html.Div(reading.sidebar(), className="first-tab"), html.Div(id="controls")],
        className="sidebar needs-data",
        **attributes(aria_label="Settings"),
    )
    toggle = html.Button(
        [icon("chevron"), "Settings"],
        className="button settings-toggle needs-data",
        **attributes(aria_expanded="false"),
        **action("toggleSettings"),
    )
    start = [
        reading.welcome(config, planning.offer(), additions.start, html.Div(id="recent")),
        html.Div([html.P(additions.keeping or _KEEPING), html.Div(id="keep-recent")], className="keeping"),
    ]
    content = [
        html.Div(reading.panel(config), className="first-tab-or-empty"),
        html.Div(start, className="no-data"),
        reading.everywhere(),
        html.Div(id="results", tabIndex=-1, className="needs-data"),
    ]
    page = [
        html.Button("Skip to the results", className="skip needs-data", **action("skip")),
        html.Div(id="progress", className="progress"),
        header.layout(additions.share),
        html.Main([views_menu.layout(), toggle, sidebar, html.Div(content, className="content")]),
        dcc.Location(id="url", refresh=False),
        dcc.Download(id="download"),
        *state.stores(),
        *additions.anywhere,
        dmc.NotificationContainer(id="toasts", position="bottom-right"),
    ]
    return dmc.MantineProvider(page, theme=_THEME, defaultColorScheme="auto")


def _register_browser_side(app: Dash) -> None:
    """The callbacks that run in the browser; assets/*.js holds them."""

    def run(function: str, *dependencies: Input, at_start: bool = False) -> None:
        app.clientside_callback(ClientsideFunction("srgm", function), *dependencies, prevent_initial_call=not at_start)

    def controls(role: str, **more: object) -> dict[str, object]:
        return {"role": role, "name": ALL, "as": ALL, **more}

    run("navigate", Input("url", "pathname"), at_start=True)
    run("start", Input("url", "hash"), at_start=True)
    run("redraw", Input("url", "pathname"), Input("theme", "computedColorScheme"), at_start=True)
    run("arrive", Input("arrival", "data"))
    run("copyLink", Input("link-made", "data"))
    run("describeShare", Input("share", "opened"), Input("whole-file", "checked"))
    run("slide", Input("subset-slider", "value"))
    run(
        "collect",
        Input(controls("value"), "value"),
        Input(controls("flag"), "checked"),
        Input(controls("cell", row=ALL, field=ALL), "value"),
        Input(controls("part", label=ALL), "value"),
    )
