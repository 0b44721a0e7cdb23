"""The form that saves to the team, and what it says afterwards."""

import hashlib
from collections.abc import Mapping
from http import HTTPStatus
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.saving import Saved
from srgm_core.analysis.saving.entries import entry, texts
from srgm_core.common.errors import DataError

from ..shared import state
from ..shared.widgets import action, icon, notice
from .widgets import age, asking, name_form, short_address

if TYPE_CHECKING:
    from server.store import Library
    from server.store.records import Entry
    from server.store.team import Receipt


def origin_of(kept: "Entry") -> dict[str, object]:
    """What the browser remembers with an analysis that is in the library."""
    return {"id": kept.id, "name": kept.name, "number": kept.version.number}


def form(library: "Library", request: Mapping[str, Any]) -> Component:
    """Build the form. After an update, the request brings the `news` of what has changed."""
    news = _news(request.get("news"))
    if not (visitor := library.visitor()).may_write:
        refusal = _with_way_out(f"You are signed in as {visitor.name}, who may read the library but not change it.")
        return html.Div([news, refusal], className="stack")
    origin, attempt = request.get("origin"), uuid4().hex
    source = "the whole file" if request.get("wholeFile") else "the parts of the file that are in use"
    text = f"Everyone who can use this server will be able to open the data, the settings and {source}."
    shared = html.P(text, className="caption")
    first: dict[str, Any] = {"id": "library-save-button", "className": "button primary"}
    if not origin or (kept := _kept(library, origin)) is None:
        save = html.Button("Save", **first, **_saving(attempt))
        fields = name_form(entry(request, "name", str), "A name that the team will know it by.", [save], shared)
        return html.Div([news, *fields], className="stack")
    known, about, caution = kept
    buttons = [
        html.Button("Save as the next version", **first, **_saving(attempt, next=origin["id"], was=known)),
        html.Button("Save as a new analysis", className="button", **_saving(attempt)),
    ]
    name = entry(origin, "title", str) if "title" in origin else known
    return html.Div([news, caution, *name_form(name, about, buttons, shared)], className="stack")


def _kept(library: "Library", origin: object) -> tuple[str, str, Component | None] | None:
    """How the team has the analysis now: its name, its verdict, and any warning. None if it takes no version."""
    number = entry(origin, "number", int)
    try:
        kept = library.entry(entry(origin, "id", str))
    except DataError as error:
        # A library that is away may be back by the time of saving.
        is_erased = getattr(error, "status", None) == HTTPStatus.NOT_FOUND
        return None if is_erased else (entry(origin, "name", str), "", None)
    if kept.archived:
        return None
    about = f"Until you save, the team sees “{kept.version.summary.verdict}” from version {kept.latest}."
    newer = f"{kept.version.author} saved version {kept.latest} {age(kept.version.saved_at)}"
    caution = notice(f"You are working on version {number}, but {newer}. Saving keeps both.")
    return kept.name, about, caution if kept.latest > number else None


def _news(news: object) -> Component | None:
    if not news:
        return None
    remarks = html.Ul([html.Li(each) for each in texts(news, "remarks")])
    return html.Div([html.P(entry(news, "text", str)), remarks], className="library-news")


def save(library: "Library", request: Mapping[str, Any]) -> "Receipt | Component":
    """Save a version. Returns a receipt, or else what the form should say. The page may send the same request twice."""
    name, attempt = entry(request, "name", str), entry(request, "attempt", str)
    key = hashlib.sha256(f"{attempt} {name} {request.get('next')}".encode()).hexdigest()
    try:
        saved, origin, taken = state.saved_from(request), request.get("origin"), library.named(name)
        if "next" in request:
            # Only a name that the user changed renames, as a colleague may have renamed it meanwhile.
            id = entry(request, "next", str)
            kept = library.entry(id) if name == request.get("was") else library.rename(id, name)
            return _added(library, kept, saved, key, origin)
        if not taken or taken.version.key == key:
            return library.add(taken.id, saved, key) if taken else library.create(name, saved, key)
        if request.get("onto") == taken.id:
            return _added(library, taken, saved, key, origin)
    except DataError as error:
        return _with_way_out(f"Not saved. {error}")
    onto = html.Button("Add this as its next version", className="link", **_saving(attempt, onto=taken.id))
    return notice(f"The team already has “{taken.name}”. Choose another name, or:", "warning", onto)


def _added(library: "Library", kept: "Entry", saved: Saved, key: str, origin: object) -> "Receipt":
    if not origin or entry(origin, "id", str) != kept.id:
        return library.add(kept.id, saved, key)
    # A library that was restored from an export may have lost the version that the browser remembers.
    return library.add(kept.id, saved, key, min(entry(origin, "number", int), kept.latest))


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
