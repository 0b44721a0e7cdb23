"""The form that saves to the team, and what it says afterwards."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any
from uuid import uuid4

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.saving.entries import entry
from srgm_core.common.errors import DataError

from ..shared import state
from ..shared.widgets import action, attributes, icon, notice
from .widgets import age, asking, short_address

if TYPE_CHECKING:
    from server.store import Library
    from server.store.records import Entry
    from server.store.team import Receipt


def origin_of(kept: "Entry") -> dict[str, object]:
    """What the browser remembers with an analysis that is in the library."""
    return {"id": kept.id, "name": kept.name, "number": kept.version.number}


def form(library: "Library", request: Mapping[str, Any]) -> Component:
    if not (visitor := library.visitor()).may_write:
        return _with_way_out(f"You are signed in as {visitor.name}, who may read the library but not change it.")
    origin, name = request.get("origin"), entry(request, "name", str)
    about, caution = "A name that the team will know it by.", None
    if origin:
        name, about = (
            entry(origin, "name", str),
            "Keep the name to add a version, or change it to start a new analysis.",
        )
        with suppress(DataError):
            if (now := library.named(name)) and now.latest > entry(origin, "number", int):
                newer = f"{now.version.author} saved version {now.latest} {age(now.version.saved_at)}"
                caution = notice(f"You are working on version {origin['number']}, but {newer}. Saving keeps both.")
    box = dmc.TextInput(id="library-name", label="Name", description=about, value=name, **attributes(data_autofocus=""))
    save = html.Button("Save", id="library-save-button", className="button primary", **_saving(uuid4().hex))
    source = "the whole original file" if request.get("wholeFile") else "the file's columns in use"
    shared = f"Everyone who can use this server will be able to open the data, the settings and {source}."
    problem = html.Div(id="library-problem", role="alert")
    return html.Div([caution, box, html.P(shared, className="caption"), problem, html.Div(save)], className="stack")


def save(library: "Library", request: Mapping[str, Any]) -> "Receipt | Component":
    """Save a version. Returns a receipt, or else what the form should say. The page may send the same request twice."""
    name, attempt = entry(request, "name", str), entry(request, "attempt", str)
    key = hashlib.sha256(f"{attempt} {name}".encode()).hexdigest()
    try:
        saved, origin, taken = state.saved_from(request), request.get("origin"), library.named(name)
        if not taken or taken.version.key == key:
            return library.add(taken.id, saved, key) if taken else library.create(name, saved, key)
        if origin and entry(origin, "id", str) == taken.id:
            # A library that was restored from an export may have lost the version that the browser remembers.
            return library.add(taken.id, saved, key, min(entry(origin, "number", int), taken.latest))
        if request.get("onto") == taken.id:
            return library.add(taken.id, saved, key)
    except DataError as error:
        return _with_way_out(f"Not saved. {error}")
    onto = html.Button("Add this as its next version", className="link", **_saving(attempt, onto=taken.id))
    return notice(f"The team already has “{taken.name}”. Choose another name, or:", "warning", onto)


def confirmation(receipt: "Receipt", site: str) -> Component:
    kept, other = receipt.entry, receipt.overtaken
    path, caution = short_address(kept.id), None
    if other:
        text = (
            f"{other.author} had saved version {other.number} since the one that you started from. "
            "Both are kept, but yours is now the latest and doesn't hold those changes."
        )
        caution = notice(text)
    buttons = [
        html.Button([icon("link"), "Copy address"], className="button primary", **action("copyAddress", path=path)),
        html.Button("History", className="button", **asking("history", id=kept.id)),
    ]
    return html.Div(
        [
            html.Div(notice(f"Saved as version {kept.version.number} of “{kept.name}”.", "good"), role="status"),
            caution,
            html.P(html.A(site + path, href=path, id="library-address")),
            html.P("This address always opens the latest version.", className="caption"),
            html.Div(buttons, className="library-buttons"),
        ],
        className="stack",
    )


def _saving(attempt: str, **more: object) -> dict[str, Any]:
    return action("saveToTeam", attempt=attempt, **more)


def _with_way_out(text: str) -> Component:
    return notice(
        text, "bad", html.Button("Save to a file instead", className="link", **action("request", what="file"))
    )
