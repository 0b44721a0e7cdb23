"""Updates the analysis with a newer export, and says what has changed."""

from collections.abc import Mapping
from dataclasses import replace

from dash import html, set_props
from dash.development.base_component import Component

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Source
from srgm_core.analysis.updating import carried, news, updated
from srgm_core.common.cache import fingerprint
from srgm_core.common.errors import DataError, SettingError
from srgm_core.data.failures import FailureData
from srgm_core.views.verdict import verdict

from ..shared import state
from ..shared.widgets import action, icon

_OUTCOMES = {"met": "met", "not-yet": "not yet met", "cannot-tell": "can't tell"}


def update(held: Mapping[str, object], newer: Source) -> None:
    """Update the analysis with a newer export.

    `held` is what the browser holds of the analysis.
    """
    before = state.analysis_from(held.get("dataset"), held.get("settings"))
    if not held.get("source"):
        raise DataError("This analysis doesn't hold its file, so its reading can't be carried over. Open the export.")
    old = Source.from_record(held["source"])
    result = updated(old.content, old.reading, newer.content)
    settings, dropped = carried(before.settings, before.loaded, result.data)
    after = Analysis(result.data, settings, newer.name)
    cleared = dict.fromkeys(before.settings.keys() - settings.keys())
    source = replace(newer, reading=result.reading)
    state.open_data(newer.name, result.data, source, same_test=True, same_rows=True, settings=cleared)
    line, verdicts = _changes(before, after)
    said = {"text": line, "remarks": [*verdicts, *result.remarks, *dropped], "data": _key(result.data)}
    set_props("update-news", {"data": said})
    set_props("draft", {"data": None})


def _changes(before: Analysis, after: Analysis) -> tuple[str, list[str]]:
    """In a line; and the verdict's words, then and now, where they differ."""
    try:
        found = news(before.data, after.data)
    except SettingError:
        return news(before.loaded, after.loaded), []
    try:
        old, new = verdict(before), verdict(after)
    except (DataError, SettingError):
        return found, []
    if old.outcome and new.outcome:
        was, now = _OUTCOMES[old.outcome], _OUTCOMES[new.outcome]
        found += f" The verdict is still “{now}”." if was == now else f" The verdict moves from “{was}” to “{now}”."
    if old.result.answer == new.result.answer:
        return found, []
    return found, [f"Before: {old.result.answer}", f"Now: {new.result.answer}"]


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
