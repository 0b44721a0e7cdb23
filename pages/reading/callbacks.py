"""The callbacks that open data, change how it is read, and show that."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, set_props
from dash.dcc.express import send_file

from srgm_core.analysis import saving
from srgm_core.analysis.saving import Source
from srgm_core.analysis.saving.entries import entry
from srgm_core.common.errors import DataError
from srgm_core.reading import content_of
from srgm_core.reading.choices import Reading

from ..filters import reading_chips
from ..shared import state
from ..shared.widgets import toast
from . import changes, questions, selection, status
from .editor import Editing
from .opening import open_source, outcome_of, uploaded
from .samples import FOLDER, SAMPLES, TEMPLATES
from .update import update, what_changed

if TYPE_CHECKING:
    from server import Config


def register(app: Dash, config: "Config") -> None:
    options: dict[str, Any] = {"prevent_initial_call": True}
    app.callback(Input("upload", "data"), **options)(partial(_open_upload, config.max_upload_bytes))
    app.callback(Input("sample-request", "data"), **options)(_open_sample)
    app.callback(Input("template-request", "data"), **options)(_send_template)
    app.callback(
        Input("reading-change", "data"),
        Input({"choice": ALL}, "value"),
        Input({"preview": ALL}, "cellValueChanged"),
        State(state.SOURCE, "data"),
        State("draft", "data"),
        **options,
    )(_change)
    app.clientside_callback(
        ClientsideFunction("srgm", "showColumn"),
        Input({"show-column": ALL}, "value"),
        State("editing", "data"),
        **options,
    )
    app.callback(
        Output("reading", "children"),
        Output("source-choices", "children"),
        Output("reading-notices", "children"),
        Output("reading-filters", "children"),
        Input(state.DATASET, "data"),
        Input(state.SOURCE, "data"),
        Input("draft", "data"),
        Input("editing", "data"),
        Input("update-news", "data"),
        Input("closing-rule", "data"),
        **options,
    )(_show)


def _open_upload(most_bytes: int, upload: object) -> None:
    held = upload.get("update") if isinstance(upload, dict) else None
    try:
        source = uploaded(upload, most_bytes)
        set_props("editing", {"data": None})
        if saving.is_saved(source.content):
            saved = saving.open_file(source.content)
            state.open_saved(saved, path=state.home_of(saved.analysis.loaded))
            set_props("draft", {"data": None})
        elif isinstance(held, dict):
            update(held, source)
        else:
            open_source(source)
    except DataError as error:
        toast("The analysis was not updated" if held else "The file did not open", str(error), "bad")


def _open_sample(request: object) -> None:
    if (name := entry(request, "name", str)) in SAMPLES:
        set_props("editing", {"data": None})
        sample = SAMPLES[name]
        path = FOLDER / f"{name}.{sample.ending}"
        source = Source(path.name, content_of(path), {})
        open_source(source, sample.title, settings=sample.settings)


def _send_template(request: object) -> None:
    if (name := entry(request, "name", str)) in TEMPLATES:
        set_props("download", {"data": send_file(FOLDER / f"{name}.csv")})


def _change(request: object, _values: object, _edits: object, loaded: object, draft: object) -> None:
    if not (draft or loaded):
        return None
    try:
        in_use = Source.from_record(loaded) if loaded else None
        source = Source.from_record(draft) if draft or not in_use else in_use
        reading = source.reading
        for trigger in ctx.triggered:
            reading = changes.applied(reading, source, trigger["prop_id"], trigger["value"])
        reading = Reading.from_record(reading).record()
    except DataError as error:
        return toast("That change was not made", str(error), "bad")
    is_asked_for = ctx.triggered_id == "reading-change" and isinstance(request, dict) and "record" in request
    if reading != source.reading or is_asked_for:
        changed = replace(source, reading=reading)
        same_test = in_use is not None and _is_same_table(in_use, changed)
        differing = {name for name in (*reading, *source.reading) if reading.get(name) != source.reading.get(name)}
        held = loaded["content"] if isinstance(loaded, dict) and not draft else ""
        open_source(changed, same_test=same_test, same_rows=differing <= {"append", "end_date"}, held=held)
    return None


def _is_same_table(one: Source, other: Source) -> bool:
    if one.content != other.content:
        return False
    return one.reading.get("sheet") == other.reading.get("sheet") or outcome_of(one).sheet == outcome_of(other).sheet


def _show(
    dataset: object, loaded: object, draft: object, editing: object, news: object, rule: object
) -> tuple[Any, Any, Any, Any]:
    """Show how the file was read, the sidebar's choices for it, what every tab must say of it, and its filters."""
    chips = reading_chips(loaded)
    try:
        data = state.analysis_from(dataset, {}).loaded if dataset else None
        changed = what_changed(news, data) if data else None
        if not (draft or loaded):
            return status.without_file(data, rule) if data else None, None, [questions.unsettled(data), changed], chips
        source = Source.from_record(draft or loaded)
        reading, outcome = Reading.from_record(source.reading), outcome_of(source)
    except DataError as error:
        return status.without_source((f"The file behind this data can't be read again: {error}",)), None, None, chips
    shown = status.Status(source, reading, outcome, bool(draft), bool(dataset), rule)
    asked = questions.unsettled(data) if draft else questions.question(reading, outcome, data)
    choices = selection.source_choices(reading, outcome, can_update=bool(loaded)) if dataset else None
    return shown.render(Editing.of(editing)), choices, [asked, changed], chips
