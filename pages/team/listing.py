"""The team's analyses, with a search. The start page has one such list, and the dialog another."""

from typing import TYPE_CHECKING, Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from srgm_core.common import words
from srgm_core.common.errors import DataError

from ..shared.widgets import action, attributes, notice
from .widgets import age, asking, exact_time, extent, row, short_address, table, verdict_cell

if TYPE_CHECKING:
    from server.store import Library
    from server.store.records import Entry

_AT_FIRST, _AT_MOST = 8, 500
_HEADINGS = {
    "Analysis": "",
    "Verdict": "Whether the goal or the release criteria were met in the latest version.",
    "Outlook": "What the latest version expects further testing to find, with its range.",
    "Last update": "",
}


def part(name: str, place: object) -> dict[str, Any]:
    return {"library": name, "place": place}


def layout(place: str, title: str = "") -> Component:
    search = dmc.TextInput(
        id=part("search", place),
        placeholder="Search by name or author",
        debounce=250,
        className="library-search",
        **attributes(aria_label="Search the team's analyses"),
    )
    archived = dmc.Switch(id=part("archived", place), label="Archived", checked=False)
    bar = html.Div([html.H3(title, className="eyebrow") if title else None, search, archived], className="library-bar")
    rows = html.Div(id=part("rows", place))
    return html.Section([bar, rows, dcc.Store(id=part("more", place))], className=f"library library-{place}")


def rows(library: "Library", place: str, search: str, archived: bool, wants_more: bool) -> list[Component]:
    most = _AT_MOST if wants_more else _AT_FIRST
    try:
        entries = library.entries(search, archived, most + 1)
    except DataError as error:
        return [notice(str(error), "warning", html.Button("Try again", className="link", **_refresh()))]
    if not entries:
        return [html.P(_why_empty(search, archived), className="caption")]
    may_write = library.visitor().may_write
    shown = [table(_HEADINGS, [_row(entry, may_write) for entry in entries[:most]], "The team's analyses")]
    if may_write and not archived:
        shown.append(html.P("Drop a newer export on an analysis to update it.", className="caption library-hint"))
    if len(entries) > most and wants_more:
        shown.append(html.P(f"These are the {most} that were updated last. Search for others.", className="caption"))
    elif len(entries) > most:
        shown.append(html.Button("Show more", className="quiet", **action("send", store=part("more", place))))
    return shown


def _refresh() -> dict[str, Any]:
    return action("send", store="library-changed")


def _why_empty(search: str, archived: bool) -> str:
    if search.strip():
        return f"No {'archived ' if archived else ''}analysis matches."
    if archived:
        return "Nothing is archived."
    return "Nothing is here yet. Open a file, then choose “Save to the team” under “Save or share”."


def _row(entry: "Entry", may_write: bool) -> Component:
    version = entry.version
    said = version.summary
    name = html.A(entry.name, href=short_address(entry.id), className="library-name", **asking("open", id=entry.id))
    when = html.Time(age(version.saved_at), dateTime=version.saved_at.isoformat(), title=exact_time(version.saved_at))
    history = html.Button(
        f"History ({words.count(entry.latest, 'version')})", className="link", **asking("history", id=entry.id)
    )
    takes_updates = may_write and not entry.archived
    links = [
        _link("Update", entry, action("chooseUpdate", id=entry.id)) if takes_updates else None,
        _link("Rename", entry, asking("rename", id=entry.id)) if may_write else None,
    ]
    cells = [
        [name, html.Small(extent(said)), html.Div(links, className="library-buttons")],
        verdict_cell(version),
        said.outlook.text(said.noun) if said.outlook else "–",
        [when, html.Small(f"by {version.author}"), history],
    ]
    return row(_HEADINGS, cells, **(attributes(data_updates=entry.id) if takes_updates else {}))


def _link(text: str, entry: "Entry", click: dict[str, Any]) -> Component:
    return html.Button(text, className="link", **attributes(aria_label=f"{text} {entry.name}"), **click)
