"""The one callback that draws a view: its controls on the left and its result on the right."""

import hashlib
import json
from collections.abc import Container
from typing import Any

from dash import Dash, Input, Output, State, html, no_update, set_props
from dash.development.base_component import Component

from srgm_core.analysis import Analysis
from srgm_core.errors import DataError, SettingError
from srgm_core.output import Notice
from srgm_core.views.answering import answer
from srgm_core.views.parts.common import TooFewFailures
from srgm_core.views.registry import VIEWS, shown_with
from srgm_core.views.view import View

from . import filters, header, views_menu
from .shared import result, state
from .shared.parts import action, icon
from .shared.routes import view_at
from .shared.sidebar import Identity, Sidebar


def register(app: Dash) -> None:
    app.callback(
        Output("results", "children"),
        Output("controls", "children"),
        Output("drawn", "data"),
        Input("url", "pathname"),
        Input(state.DATASET, "data"),
        Input(state.SETTINGS_STORE, "data"),
        Input("theme", "computedColorScheme"),
        Input("unfolded", "data"),
        Input("revision", "data"),
        State("drawn", "data"),
        prevent_initial_call=True,
    )(draw)


def draw(
    pathname: object,
    dataset: object,
    settings: object,
    theme: object,
    unfolded: object,
    revision: object,
    drawn: object,
) -> tuple[Any, Any, Any]:
    """`drawn` fingerprints what the page shows, so that only what has changed is sent, and typing is not disturbed."""
    if not dataset:
        return None, None, None
    view = view_at(pathname)
    try:
        analysis = state.analysis_from(dataset, settings)
    except DataError as error:
        return _problem(view, "The data can't be shown", Notice(str(error), "bad")), None, None

    shown_data = _fingerprint([analysis.loaded.digest, [analysis.settings.get(key) for key in ("first", "last")]])
    display = result.Display("dark" if theme == "dark" else "light", _names(unfolded), shown_data)
    sections, raised = _sections(view, analysis, display)
    sidebar = Sidebar(view, analysis, raised)
    summary = ("data-summary", {"children": filters.summary(analysis)})
    live = [*sidebar.live(), summary]
    suits = views_menu.suiting(analysis)

    before = drawn if isinstance(drawn, dict) else {}
    now = {_key(identity): _fingerprint(props) for identity, props in live}
    now["controls"] = _fingerprint([view.name, analysis.loaded.digest, revision])
    now["views"] = _fingerprint(suits)
    if before.get("views") != now["views"]:
        set_props("views", {"children": views_menu.groups(suits)})
    if before.get("controls") != now["controls"]:
        set_props(*summary)
        set_props(*header.report_choices(analysis))
        return sections, html.Div(sidebar.render(), id=f"controls-{view.name}", className="stack"), now
    for identity, props in live:
        if before.get(_key(identity)) != now[_key(identity)]:
            set_props(identity, props)
    return sections, no_update, no_update if now == before else now


def _sections(view: View, analysis: Analysis, display: result.Display) -> tuple[list[Component], dict[str, str]]:
    sections: list[Component] = []
    problems: list[str] = []
    raised: dict[str, str] = {}
    for each in shown_with(view):
        try:
            sections.append(result.section(each, answer(each, analysis), display))
        except (SettingError, DataError) as error:
            if isinstance(error, SettingError):
                raised[error.setting] = str(error)
            if str(error) not in problems:
                problems.append(str(error))
                sections.append(_refusal(each, error, Sidebar(view, analysis, {})))
    return sections, raised


def _refusal(view: View, error: SettingError | DataError, sidebar: Sidebar) -> Component:
    if isinstance(error, SettingError):
        is_beside = any(setting.name == error.setting for setting in sidebar.settings)
        return _problem(
            view, "A setting needs mending", Notice(str(error), "bad", "" if is_beside else _home(error.setting))
        )
    elsewhere = "few-failures" if isinstance(error, TooFewFailures) else ""
    example = html.Button("Open an example", className="button", **action("sample", name=view.sample))
    return _problem(
        view,
        "This view can't use this data",
        Notice(str(error), "neutral", elsewhere),
        example if view.sample else None,
    )


def _home(setting: str) -> str:
    """The first view with a control for the setting. The data's own settings are on the first tab."""
    homes = (view.name for view in VIEWS.values() if any(each.name == setting for each in view.settings + view.more))
    return next(homes, "failures")


def _problem(view: View, title: str, notice: Notice, *more: Component | None) -> Component:
    children = [icon("empty"), html.H2(title), result.linked_notice(notice, view), *more]
    return html.Section(children, id=f"problem-{view.name}", className="card problem", role="status")


def _names(value: object) -> Container[str]:
    return value if isinstance(value, list) else ()


def _key(identity: Identity) -> str:
    return identity if isinstance(identity, str) else identity["name"] + " control"


def _fingerprint(value: object) -> str:
    text = json.dumps(value, default=lambda component: component.to_plotly_json())
    return hashlib.sha256(text.encode()).hexdigest()[:12]
