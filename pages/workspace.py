"""Draws a view: its controls on the left and its result on the right."""

import logging
import threading
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from dash import Dash, html
from dash.development.base_component import Component
from flask import Response, abort, request

from srgm_core.analysis.analysis import DATA_SETTINGS, Analysis
from srgm_core.common.errors import DataError, SettingError, without_message
from srgm_core.data.not_begun import has_begun
from srgm_core.data.tracker import is_tracker
from srgm_core.output import Notice
from srgm_core.output.style import Theme
from srgm_core.views.answering import answer
from srgm_core.views.registry import VIEWS, shown_with
from srgm_core.views.shared.common import TooFewFailures
from srgm_core.views.view import View

from . import filters, header, verdict_chip, views_menu
from .shared import result, state
from .shared.changes import Changes, fingerprint
from .shared.placing import Places, is_folded, places
from .shared.routes import view_at
from .shared.sidebar import Sidebar
from .shared.widgets import action, icon

_FAILED = "This view could not be worked out. Your data and settings are safe, and the other views still work."
# Chosen, with benchmarks/load.py.
_DRAWN_AT_ONCE, _LONGEST_WAIT_SECONDS = 2, 1.5
_turns = threading.BoundedSemaphore(_DRAWN_AT_ONCE)


def register(app: Dash) -> None:
    """Add the route that redraws the page.

    A route, not a callback: every step of a callback has Dash visit every component, which doubled a redraw.
    """

    @app.server.post(f"{app.config.routes_pathname_prefix}_draw")  # type: ignore[untyped-decorator]
    def respond() -> Response:
        if not isinstance(wanted := request.get_json(), dict):
            abort(400)
        with _turn():
            return Response(draw(wanted).json(), mimetype="application/json")


@contextmanager
def _turn() -> Iterator[None]:
    """Let few threads draw at once, as many would spend their time handing Python's global lock to each other.

    The wait is limited, so that slow views can't hold up everyone else's.
    """
    is_taken = _turns.acquire(timeout=_LONGEST_WAIT_SECONDS)
    try:
        yield
    finally:
        if is_taken:
            _turns.release()


def draw(wanted: Mapping[str, Any]) -> Changes:
    """The changes that bring the page up to date. assets/redraw.js says what is `wanted`."""
    drawn, view = wanted.get("drawn"), view_at(wanted.get("path"))
    changes = Changes(drawn if isinstance(drawn, dict) else {})
    try:
        analysis = state.analysis_from(wanted.get("dataset"), wanted.get("settings"))
    except DataError as error:
        problem = _problem(view, "The data can't be shown", Notice(str(error), "bad"))
        changes.show("results", {"children": problem})
        changes.show("controls", {"children": None})
        return changes

    shown_data = fingerprint([analysis.loaded.digest, [analysis.settings.get(each.name) for each in DATA_SETTINGS]])
    theme: Theme = "dark" if wanted.get("theme") == "dark" else "light"
    display = result.Display(theme, _names(wanted.get("unfolded")), shown_data)
    sections, raised = _sections(view, analysis, display)
    changes.show("results", {"children": sections})
    changes.show("data-summary", {"children": filters.summary(analysis)})
    changes.show("verdict", {"children": verdict_chip.chip(analysis)})
    if changes.differs("views", suits := views_menu.suiting(analysis)):
        changes.made.append(("views", {"children": views_menu.groups(suits)}))

    # The controls stay while their values change, so that typing is not disturbed.
    sidebar = Sidebar(view, analysis, raised, display.unfolded)
    order = [setting.name for setting in sidebar.places.all]
    if is_new := changes.differs("controls", [view.name, order, analysis.loaded.digest, wanted.get("revision")]):
        kind = "tracker" if is_tracker(analysis.loaded) else "log"
        controls = html.Div(sidebar.render(), id=f"controls-{view.name}", className=f"stack {kind}")
        changes.made += [("controls", {"children": controls}), header.report_choices(analysis)]
    for identity, props in sidebar.live():
        changes.show(identity, props, is_sent=is_new)
    return changes


def _sections(view: View, analysis: Analysis, display: result.Display) -> tuple[list[Component], dict[str, str]]:
    sections: list[Component] = []
    problems: list[str] = []
    raised: dict[str, str] = {}
    for each in shown_with(view):
        if each.under and not has_begun(analysis.loaded):
            continue
        if is_folded(each, analysis):
            button, is_shown = result.folded_section(each, display)
            sections.append(button)
            if not is_shown:
                continue
        try:
            sections.append(result.section(each, answer(each, analysis), display))
        except (SettingError, DataError) as error:
            if isinstance(error, SettingError):
                raised[error.setting] = str(error)
            if str(error) not in problems:
                problems.append(str(error))
                sections.append(_refusal(each, error, places(view, analysis, display.unfolded)))
        except Exception as error:
            # The error's text may quote the user's data.
            logging.getLogger("srgm").error("The view %s failed.\n%s", each.name, without_message(error))
            sections.append(_problem(each, "Something went wrong", Notice(_FAILED, "bad")))
    return sections, raised


def _refusal(view: View, error: SettingError | DataError, placed: Places) -> Component:
    if isinstance(error, SettingError):
        is_beside = any(setting.name == error.setting for setting in placed.all)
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
