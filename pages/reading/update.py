"""Updates the analysis with a newer export, and says what has changed."""

from collections.abc import Mapping
from dataclasses import replace

from dash import html, set_props
from dash.development.base_component import Component

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.blocking import blocking_changes
from srgm_core.analysis.saving import Source
from srgm_core.analysis.updating import carried, continues, news, updated
from srgm_core.common.cache import fingerprint
from srgm_core.common.errors import DataError, SettingError
from srgm_core.data.failures import FailureData
from srgm_core.release.wording import STATES
from srgm_core.views.verdict import verdict

from ..shared import state
from ..shared.widgets import action, icon, toast
from .opening import open_source


def update(held: Mapping[str, object], newer: Source) -> None:
    """Update the analysis with a newer export.

    `held` is what the browser holds of the analysis. It says `ifRelated` where the file was only dropped on the page:
    one that turns out to be something else then opens by itself.
    """
    before = state.analysis_from(held.get("dataset"), held.get("settings"))
    try:
        if not held.get("source"):
            raise DataError("This analysis doesn't hold its file, so its reading can't be carried over.")
        old = Source.from_record(held["source"])
        result = updated(old.content, old.reading, newer.content)
        if held.get("ifRelated") and not continues(before.loaded, result.data):
            raise DataError("It lacks most of that analysis's rows.")
    except DataError as error:
        if not held.get("ifRelated"):
            raise
        toast(f"“{before.name}” was not updated", f"{newer.name} opens as a separate analysis. {error}", "warning")
        open_source(newer)
        return
    settings, dropped = carried(before.settings, before.loaded, result.data)
    has_own_title = held.get("origin") or before.name.partition(" · ")[0] != old.name
    after = Analysis(result.data, settings, before.name if has_own_title else newer.name)
    line, changes = _changes(before, after)
    said = {"text": line, "remarks": [*changes, *result.remarks, *dropped], "data": _key(result.data)}
    cleared = dict.fromkeys(before.settings.keys() - settings.keys())
    source = replace(newer, reading=result.reading)
    state.open_data(after.name, result.data, source, same_test=True, same_rows=True, settings=cleared, news=said)
    set_props("update-news", {"data": said})
    set_props("draft", {"data": None})


def _changes(before: Analysis, after: Analysis) -> tuple[str, list[str]]:
    """Say in a line what has changed. Then name the blocking reports that have, and give the verdict's new words."""
    try:
        found = news(before.data, after.data)
    except SettingError:
        return news(before.loaded, after.loaded), []
    try:
        old, new = verdict(before), verdict(after)
    except (DataError, SettingError):
        return found, []
    if old.outcome and new.outcome:
        was, now = STATES[old.outcome], STATES[new.outcome]
        found += f" The verdict is still “{now}”." if was == now else f" The verdict moves from “{was}” to “{now}”."
    remarks = changes.lines() if (changes := blocking_changes(before, after)) else []
    if old.result.answer != new.result.answer:
        remarks += [f"Before: {old.result.answer}", f"Now: {new.result.answer}"]
    return found, remarks


def _key(data: FailureData) -> str:
    return fingerprint((data.n_failures, float(data.end), data.notes[:1]))


def what_changed(said: object, data: FailureData) -> Component | None:
    """Say what an update changed, until that is dismissed or the data changes again."""
    if not isinstance(said, dict) or said.get("data") != _key(data):
        return None
    remarks = said["remarks"] if isinstance(said.get("remarks"), list) else []
    text = [
        html.P([html.Strong("Updated. "), str(said.get("text"))]),
        html.Ul([html.Li(str(each)) for each in remarks]),
    ]
    dismiss = html.Button("Dismiss", className="link", **action("clear", store="update-news"))
    return html.Div([icon("neutral"), html.Div(text), dismiss], className="notice tone-neutral news", role="status")
