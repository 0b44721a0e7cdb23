"""Adds the library to the dashboard: a list on the start page, and one dialog for all else."""

from dataclasses import replace
from functools import partial
from time import time
from typing import TYPE_CHECKING, Any

from dash import MATCH, ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from srgm_core.analysis.saving import open_file
from srgm_core.analysis.saving.entries import entry
from srgm_core.common.errors import DataError
from srgm_core.views.registry import VIEWS

from ..shared import state
from ..shared.routes import address
from ..shared.widgets import dialog, icon, notice, toast
from ..shell import Additions, dashboard
from . import history, listing, renaming, saving
from .widgets import asking

if TYPE_CHECKING:
    from server import Config
    from server.store import Library

_KEEPING = (
    "This server stores only what someone saves to the team, and everyone who can use it can open that. "
    "To answer faster it also holds recent files and results in its memory."
)
_DIALOG, _BODY = "library-dialog", "library-body"
_WIDE, _NARROW = 1040, 520


def team_dashboard(config: "Config", library: "Library | None") -> Dash:
    """Build the dashboard with the team's library.

    Without a library, this is the plain dashboard.
    """
    if library is None:
        return dashboard(config)
    app = dashboard(config, _additions())
    options: dict[str, Any] = {"prevent_initial_call": True}
    theme = State("theme", "computedColorScheme")
    app.callback(Output(_BODY, "children"), Input("library-request", "data"), theme, **options)(partial(_show, library))
    app.callback(Input("library-save", "data"), **options)(partial(_save, library))
    app.callback(Input("library-rename", "data"), **options)(partial(_rename, library))
    app.callback(
        Output(listing.part("rows", MATCH), "children"),
        Input(listing.part("search", MATCH), "value"),
        Input(listing.part("archived", MATCH), "checked"),
        Input(listing.part("more", MATCH), "data"),
        Input("library-changed", "data"),
        State(listing.part("rows", MATCH), "id"),
    )(partial(_list, library))
    app.clientside_callback(
        ClientsideFunction("srgm", "followLibrary"), Input("url", "hash"), Input("library-done", "data")
    )
    return app


def _additions() -> Additions:
    stores = [dcc.Store(id=f"library-{name}") for name in ("request", "save", "rename", "changed", "done")]
    return Additions(
        start=listing.layout("start", "The team's analyses"),
        share=[
            html.Button([icon("upload"), "Save to the team"], className="button", **asking("form")),
            html.Button([icon("list"), "The team's analyses"], className="button", **asking("list")),
        ],
        anywhere=[dialog(_DIALOG, "", html.Div(id=_BODY)), *stores],
        keeping=_KEEPING,
    )


def _list(library: "Library", search: object, archived: object, more: object, _changed: object, rows: object) -> Any:
    wanted = search if isinstance(search, str) else ""
    return listing.rows(library, entry(rows, "place", str), wanted, bool(archived), bool(more))


def _show(library: "Library", request: Any, theme: object) -> Any:
    what = entry(request, "what", str)
    try:
        if what == "open":
            _open(library, request)
            return no_update
        if what == "form":
            title = "Updated. Save it to the team?" if request.get("news") else "Save to the team"
            return _in_dialog(title, _NARROW, saving.form(library, request))
        if what == "rename":
            return _in_dialog("Rename", _NARROW, renaming.form(library.entry(entry(request, "id", str))))
        if what == "history":
            return _history(library, request, theme)
        return _in_dialog("The team's analyses", _WIDE, listing.layout("dialog"))
    except DataError as error:
        return _in_dialog("The team's library", _NARROW, notice(str(error), "bad"))


def _in_dialog(title: str, width: int, body: Component) -> Component:
    set_props(_DIALOG, {"opened": True, "title": title, "size": width})
    return body


def _open(library: "Library", request: dict[str, Any]) -> None:
    number = entry(request, "number", int) if request.get("number") else None
    kept, content = library.file(entry(request, "id", str), number)
    saved, view = open_file(content), VIEWS.get(kept.version.summary.view, VIEWS["decision"])
    # The file has the name that the analysis had then.
    named = replace(saved, analysis=replace(saved.analysis, name=kept.name))
    state.open_saved(named, saving.origin_of(kept), address(view))
    set_props(_DIALOG, {"opened": False})
    if kept.version.number < kept.latest:
        toast("An earlier version", f"This is version {kept.version.number} of {kept.latest}.", "warning")
    elif kept.archived:
        toast("An archived analysis", "The team no longer updates it.", "warning")


def _history(library: "Library", request: dict[str, Any], theme: object) -> Component:
    id = entry(request, "id", str)
    if "archived" in request:
        library.archive(id, entry(request, "archived", bool))
        set_props("library-changed", {"data": time()})
    kept, versions = library.history(id)
    skip = entry(request, "skip", int) if "skip" in request else 0
    body = history.layout(kept, versions, library.visitor().may_write, "dark" if theme == "dark" else "light", skip)
    return _in_dialog(kept.name, _WIDE, body)


def _save(library: "Library", request: Any) -> None:
    outcome = saving.save(library, request)
    # The dialog may have been closed meanwhile, and neither answer may be missed.
    set_props(_DIALOG, {"opened": True})
    if isinstance(outcome, Component):
        set_props("library-problem", {"children": outcome})
        return
    set_props(_BODY, {"children": saving.confirmation(outcome, entry(request, "site", str))})
    set_props("library-done", {"data": {"origin": saving.origin_of(outcome.entry)}})
    set_props("library-changed", {"data": time()})


def _rename(library: "Library", request: Any) -> None:
    try:
        kept = library.rename(entry(request, "id", str), entry(request, "name", str))
    except DataError as error:
        set_props(_DIALOG, {"opened": True})
        set_props("library-problem", {"children": notice(f"Not renamed. {error}", "bad")})
        return
    set_props(_DIALOG, {"opened": False})
    toast("Renamed", f"It is now called “{kept.name}”.", "good")
    set_props("library-done", {"data": {"renamed": saving.origin_of(kept)}})
    set_props("library-changed", {"data": time()})
