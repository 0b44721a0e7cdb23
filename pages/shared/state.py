"""What the browser holds, and how it becomes an analysis. No answer depends on what the server remembers.

dataset   the data's name, and its packed record in a version of the saved format; part of every request
source    the file behind the data and the choices for reading it; needed only to read or to save
settings  the values that the user set, by name
"""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dash import dcc, set_props

from srgm_core.analysis.analysis import SYSTEMS, Analysis
from srgm_core.analysis.saving import Saved, Source
from srgm_core.analysis.saving.data_records import data_from_record, data_record
from srgm_core.analysis.saving.document import VERSION, checked_settings
from srgm_core.analysis.saving.entries import entry, parse_json
from srgm_core.analysis.saving.migrations import migrated
from srgm_core.analysis.saving.packing import pack, unpack
from srgm_core.analysis.settings import REVISED, Choice, Choices, Flag
from srgm_core.analysis.trimming import Trimmed, trimmed
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_FILE_BYTES
from srgm_core.data.failures import FailureData
from srgm_core.data.not_begun import has_begun
from srgm_core.data.tracker import is_tracker, row_noun
from srgm_core.reading.runs.condensed import SIGNATURE
from srgm_core.views.registry import SETTINGS, VIEWS

from .routes import address

DATASET, SOURCE = "dataset", "source"

# Choices of method and display carry over to the next data set. Numbers belong to the data they were typed for.
_CARRIED_OVER = [
    name for name, each in SETTINGS.items() if isinstance(each, Choice | Choices | Flag) and each is not SYSTEMS
]
_BY_ROW = ["first", "last"]
_ENDING = 40


def stores() -> list[dcc.Store]:
    messages = ("arrival", "request", "sample-request", "plan-request", "link-made", "link-opened")
    return [dcc.Store(id=name) for name in (DATASET, SOURCE, *messages)]


def analysis_from(dataset: object, settings: object) -> Analysis:
    try:
        held = dataset if isinstance(dataset, dict) else {}
        version = entry(held, "version", int) if "version" in held else 1
        data = _unpacked(str(held.get("data")), version)
        return Analysis(data, checked_settings(settings or {}), entry(dataset, "name", str))
    except DataError as error:
        raise DataError(f"The data that this browser holds is damaged: {error}. Open your file again.") from None


def saved_from(held: Mapping[str, object]) -> Saved:
    """Build a saved analysis from what `srgm.analysis()` gives in the browser."""
    return Saved(analysis_from(held.get("dataset"), held.get("settings")), source_to_save(held)[0])


def source_to_save(held: Mapping[str, object]) -> tuple[Source | None, str]:
    """What is saved of the file behind the data, and a sentence that says so. All of it only if the user asks."""
    if not held.get("source"):
        return None, "The file that they came from is not at hand."
    source = Source.from_record(held["source"])
    is_condensed_junit = source.content.startswith(SIGNATURE)
    if held.get("wholeFile") is True and not is_condensed_junit:
        whole = f"It also takes all of {source.name}: every sheet, column and row, used or not."
        return replace(source, is_whole=True), whole
    try:
        cut = _trimmed(source.content, json.dumps(source.reading))
    except DataError:
        return (
            None,
            "The file can't be cut down to what is in use. It stays out, so its reading can't be changed.",
        )
    return Source(source.name, cut.content, cut.reading), f"From the file it takes {cut.about}."


def open_data(
    name: str,
    data: FailureData,
    source: Source,
    *,
    same_test: bool = False,
    same_rows: bool = False,
    held: str = "",
    settings: Mapping[str, object] | None = None,
    news: object = None,
) -> None:
    """Make this the page's data.

    With `same_test`, as when a reading is mended, all but the subset stays set. With `same_rows` too, as when rows
    are added at the end, so does the subset. `held` is the packed file, where the browser has it already. `news`
    says what a newer export has changed.
    """
    dropped = [] if same_rows else _BY_ROW
    kept = (
        [setting for setting in (*SETTINGS, REVISED, "views") if setting not in dropped] if same_test else _CARRIED_OVER
    )
    given = {**({} if same_test else {REVISED: True}), **(settings or {})}
    # A packed file ends with its checksum, which is enough to know it by.
    sent = {"name": source.name, "reading": source.reading, "ending": held[-_ENDING:]} if held else source.record()
    arrival = {"keep": kept, "settings": given, "sameTest": same_test, "origin": None, "news": news}
    _arrive(name, data, sent, arrival | {"home": home_of(data)})


def home_of(data: FailureData) -> str:
    """The address at which this kind of data opens."""
    return address(VIEWS["decision" if is_tracker(data) else "failures"])


def open_saved(saved: Saved, origin: Mapping[str, object] | None = None, path: str | None = None) -> None:
    """Replace the page's data and settings with a saved analysis, and show it at `path` if that is given.

    `origin` says where it is kept, and stays with it.
    """
    analysis = saved.analysis
    _arrive(
        analysis.name,
        analysis.loaded,
        saved.source and saved.source.record(),
        {"keep": [], "settings": dict(analysis.settings), "origin": origin, "path": path},
    )


def _arrive(name: str, data: FailureData, source: object, settings: dict[str, Any]) -> None:
    record = json.dumps(data_record(data), separators=(",", ":"), ensure_ascii=False).encode()
    about = words.count(data.n_failures, row_noun(data)) if has_begun(data) else "No data yet"
    dataset = {"name": name, "about": about, "digest": data.digest, "version": VERSION, "data": pack(record)}
    dataset |= {} if has_begun(data) else {"isPlan": True}
    set_props("arrival", {"data": {"dataset": dataset, "source": source, **settings}})


@cached
def _unpacked(packed: str, version: int) -> FailureData:
    if not 1 <= version <= VERSION:
        raise DataError(f"this release can't read format version {version}")
    record = migrated({"data": parse_json(unpack(packed, MAX_FILE_BYTES))}, version)
    return data_from_record(record["data"])


@cached
def _trimmed(content: bytes, reading: str) -> Trimmed:
    return trimmed(content, json.loads(reading))
