"""An analysis's versions: each one's verdict, what changed with it, and its forecast beside what then happened."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from dash import html
from dash.development.base_component import Component

from srgm_core.common import words
from srgm_core.output.style import Theme

from ..shared.widgets import action, icon, notice
from . import history_charts
from .widgets import asking, exact_time, extent, row, short_address, table, verdict_cell

if TYPE_CHECKING:
    from server.store.hindsight import Recalled
    from server.store.records import Entry, Version
    from server.store.summary import Summary

# Chosen: two screens. The browser takes seconds to draw a year's rows.
_PAGE = 10
_HEADINGS = {
    "Version": "",
    "Verdict": "Whether the goal or the criteria were met when this was saved, and the chance on the ship date.",
    "Open reports": "The blocking ones count in a criterion that is not met. Changes are since the version before.",
    "Forecast": "What this version expected further testing to find, and what the latest data holds.",
}


def layout(entry: "Entry", versions: Sequence["Recalled"], may_write: bool, theme: Theme, skip: int = 0) -> Component:
    """Show the history. The charts have every version, and the table a page of them, after the newest `skip`."""
    shown = versions[skip : skip + _PAGE]
    headings = dict(_HEADINGS)
    if all(each.version.summary.open is None for each in shown):
        del headings["Open reports"]
    cells = [_cells(entry, each) for each in shown]
    rows = [row(headings, [each[heading] for heading in headings]) for each in cells]
    return html.Div(
        [
            notice("This is archived: it opens, but takes no new version.", "neutral") if entry.archived else None,
            _buttons(entry, may_write),
            history_charts.layout(versions, theme),
            table(headings, rows, "Versions"),
            html.Div([html.P(_record(versions), className="caption"), _pages(entry, skip)], className="library-bar"),
        ],
        className="stack library library-history",
    )


def _pages(entry: "Entry", skip: int) -> Component:
    places = {"Newer versions": skip - _PAGE, "Older versions": skip + _PAGE}
    buttons = [
        html.Button(text, className="button", **asking("history", id=entry.id, skip=place))
        for text, place in places.items()
        if 0 <= place < entry.latest
    ]
    return html.Div(buttons, className="library-buttons")


def _record(versions: Sequence["Recalled"]) -> str:
    if not (sequels := [each.sequel for each in versions if each.sequel]):
        return "Once a version has newer data, earlier forecasts are set beside what happened."
    held = sum(sequel.held for sequel in sequels)
    return f"What happened was within the range in {held} of {words.count(len(sequels), 'forecast')}."


def _buttons(entry: "Entry", may_write: bool) -> Component:
    copy = html.Button(
        [icon("link"), "Copy address"], className="button", **action("copyAddress", path=short_address(entry.id))
    )
    archive = html.Button(
        "Bring back" if entry.archived else "Archive",
        className="button",
        **asking("history", id=entry.id, archived=not entry.archived),
    )
    every = html.Button("All analyses", className="button", **asking("list"))
    return html.Div([every, copy, archive if may_write else None], className="library-buttons")


def _cells(entry: "Entry", recalled: "Recalled") -> dict[str, Any]:
    version = recalled.version
    cells = _about(entry, version), verdict_cell(version), _reports(version.summary), _forecast(recalled)
    return dict(zip(_HEADINGS, cells, strict=True))


def _about(entry: "Entry", version: "Version") -> list[Component]:
    number = version.number
    link: dict[str, Any] = {"href": short_address(entry.id, number), "className": "library-name"}
    about: list[Component] = [
        html.Span(f"Version {number}")
        if version.is_thinned
        else html.A(f"Version {number}", **link, **asking("open", id=entry.id, number=number)),
        html.Small(extent(version.summary)),
        html.Small(f"Saved {exact_time(version.saved_at)} by {version.author}"),
    ]
    if version.is_thinned:
        about.append(html.Small("Its file was removed to save space"))
    if version.missed:
        about.append(html.Small(f"Made from version {version.based_on}, not {number - 1}", className="library-caution"))
    return about


def _reports(said: "Summary") -> list[Any]:
    if said.open is None:
        return ["–"]
    counts = f"{said.open:,} open" if said.blocking is None else f"{said.open:,} open, {said.blocking:,} blocking"
    return [counts, *map(html.Small, said.changes.lines() if said.changes else ())]


def _forecast(recalled: "Recalled") -> list[Any]:
    said, sequel = recalled.version.summary, recalled.sequel
    expected = said.outlook.text(said.noun) if said.outlook else "–"
    if not sequel:
        return [expected, html.Small(recalled.remark)]
    side = "within" if sequel.held else "above" if sequel.failures > sequel.high else "below"
    spread = f"{words.number(sequel.low)} to {words.number(sequel.high)}"
    came = sequel.text(said.noun)
    judged = f"Then came {came}: {side} the range{'' if sequel.is_complete else ' so far'}, {spread}"
    return [expected, html.Small(judged, className="" if sequel.held else "library-caution")]
