"""Reads what the user opens. A file that can't be read waits as a draft, and the data already loaded stays."""

import base64
import binascii
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from dash import ALL, Dash, Input, Output, State, ctx, set_props
from dash.dcc.express import send_file

from srgm_core import saving
from srgm_core.cache import cached
from srgm_core.errors import DataError
from srgm_core.reading.choices import Reading
from srgm_core.reading.outcome import Outcome, interpret
from srgm_core.saving import Source
from srgm_core.saving.entries import entry

from ..shared import state
from ..shared.parts import toast
from . import changes, status
from .samples import FOLDER, SAMPLES, TEMPLATES

if TYPE_CHECKING:
    from server import Config

_interpret = cached(interpret)


def register(app: Dash, config: "Config") -> None:
    options: dict[str, Any] = {"prevent_initial_call": True}
    busy: dict[str, Any] = {"running": [(Output("progress", "className"), "progress busy", "progress")], **options}
    app.callback(Input("upload", "data"), **busy)(partial(_open_upload, config.max_upload_bytes))
    app.callback(Input("sample-request", "data"), **options)(_open_sample)
    app.callback(Input("template-request", "data"), **options)(_send_template)
    app.callback(
        Input("reading-change", "data"),
        Input({"choice": ALL}, "value"),
        Input({"preview": ALL}, "cellValueChanged"),
        State(state.SOURCE, "data"),
        State("draft", "data"),
        **busy,
    )(_change)
    app.callback(
        Output("reading", "children"),
        Output("sheet-choice", "children"),
        Input(state.DATASET, "data"),
        Input(state.SOURCE, "data"),
        Input("draft", "data"),
        Input("editing", "data"),
        **options,
    )(_show)


def _outcome(source: Source) -> Outcome:
    return _interpret(source.content, Reading.from_record(source.reading))


def _open(
    source: Source, name: str = "", same_test: bool = False, settings: Mapping[str, object] | None = None
) -> None:
    outcome = _outcome(source)
    set_props("draft", {"data": None if outcome.data else source.record()})
    if outcome.data:
        name = name or " · ".join(
            [source.name, outcome.sheet] if len(outcome.sheets) > 1 and outcome.sheet else [source.name]
        )
        state.open_data(name, outcome.data, source, same_test=same_test, settings=settings)


def _open_upload(most_bytes: int, upload: object) -> None:
    try:
        name = entry(upload, "name", str)
        assert isinstance(upload, dict)
        content = base64.b64decode(str(upload.get("content")))
        if len(content) > most_bytes:
            raise DataError(f"The file is larger than {most_bytes // 1024**2} MB, which is the limit.")
        set_props("editing", {"data": None})
        if saving.is_saved(content):
            state.open_saved(saving.open_file(content))
            set_props("draft", {"data": None})
        else:
            _open(Source(name, content, {}))
    except (DataError, binascii.Error) as error:
        toast("The file did not open", str(error), "bad")


def _open_sample(request: object) -> None:
    if (name := entry(request, "name", str)) in SAMPLES:
        set_props("editing", {"data": None})
        sample = SAMPLES[name]
        _open(Source(f"{name}.csv", (FOLDER / f"{name}.csv").read_bytes(), {}), sample.title, settings=sample.settings)


def _send_template(request: object) -> None:
    if (name := entry(request, "name", str)) in TEMPLATES:
        set_props("download", {"data": send_file(FOLDER / f"{name}.csv")})


def _change(_request: object, _values: object, _edits: object, loaded: object, draft: object) -> None:
    if not (draft or loaded):
        return None
    try:
        source = Source.from_record(draft or loaded)
        reading = source.reading
        for trigger in ctx.triggered:
            reading = changes.applied(reading, _outcome(source), trigger["prop_id"], trigger["value"])
        reading = Reading.from_record(reading).record()
    except DataError as error:
        return toast("That change was not made", str(error), "bad")
    if reading != source.reading:
        before = Source.from_record(loaded) if loaded else None
        same_test = before is not None and (before.content, before.reading.get("sheet")) == (
            source.content,
            reading.get("sheet"),
        )
        _open(replace(source, reading=reading), same_test=same_test)
    return None


def _show(dataset: object, loaded: object, draft: object, editing: object) -> tuple[Any, Any]:
    try:
        if draft or loaded:
            source = Source.from_record(draft or loaded)
            shown = status.Status(
                source, Reading.from_record(source.reading), _outcome(source), bool(draft), bool(dataset)
            )
            return shown.render(isinstance(editing, dict) and bool(editing.get("open"))), shown.sheet_choice()
        return status.without_source(state.analysis_from(dataset, {}).loaded.notes) if dataset else None, None
    except DataError as error:
        return status.without_source((f"The file behind this data can't be read again: {error}",)), None
