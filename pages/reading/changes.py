"""Turns what the user did into a new reading."""

import json
from collections.abc import Mapping
from typing import Any

from srgm_core.analysis.saving import Source
from srgm_core.reading.choices import BY_PLACE, without
from srgm_core.reading.formats import AND_SHEET

from .opening import outcome_of

Record = dict[str, Any]

# These choices move the cells, so that corrections and roles made before would point at others.
_MOVING = {"layout", "encoding", "separator", "runs", "run_order"}
_SINGLE = ("date", "gap", "id", "length", "indicator", "system", "run", "test", "failed")
COUNTING = ("count", "cumulative")
# The page's own role for a column whose failures are counted beside those of another.
ADDED = "added"
_FLAGS = {"true": True, "false": False}


def applied(reading: Record, source: Source, trigger: str, value: Any) -> Record:
    place = trigger.rpartition(".")[0]
    if place == "reading-change":
        request = value if isinstance(value, dict) else {}
        if isinstance(request.get("record"), dict):
            return dict(request["record"])
        if isinstance(column := request.get("column"), str) and isinstance(role := request.get("role"), str):
            return _changed(reading, {"columns": _with_role(reading, outcome_of(source).roles, column, role)})
        return _changed(reading, request["changes"]) if isinstance(request.get("changes"), dict) else reading
    identity = json.loads(place) if place.startswith("{") else {}
    if "preview" in identity:
        for edit in value if isinstance(value, list) else []:
            reading = _edited(reading, edit)
        return reading
    choice, _, column = str(identity.get("choice", "")).partition(" ")
    if choice == "keep":
        filters = {**reading.get("keep", {}), column: value}
        return reading | {"keep": {name: kept for name, kept in filters.items() if kept}}
    if choice == "sheets":
        return _changed(reading, {"sheet": AND_SHEET.join(value)}) if value else reading
    if choice in ("day_first", "working_days", "once_per_run"):
        value = _FLAGS.get(value, value)
    return _changed(reading, {choice: value}) if choice else reading


def _with_role(reading: Record, roles: Mapping[str, str], column: str, role: str) -> dict[str, str]:
    """Give a column a role. Where only one column can have it, this one takes the other's place."""
    others = {name: each for name, each in {**reading.get("columns", {}), **roles}.items() if name != column}
    if role == ADDED:
        return others | {column: "count" if "count" in others.values() else "cumulative"}
    replaced = COUNTING if role in COUNTING else (role,) if role in _SINGLE else ()
    return {name: each for name, each in others.items() if each not in replaced} | {column: role}


def _changed(reading: Record, changes: Record) -> Record:
    """Apply a change to the reading.

    A kind and the columns' roles are two ways to say the same, so the later one replaces the other.
    """
    if changes.get("sheet") or changes.get("reset"):
        return {"sheet": changes.get("sheet") or reading.get("sheet")}
    if more := changes.get("append"):
        changes = {"append": f"{reading.get('append', '')}\n{more}".strip("\n")}
    if _MOVING & changes.keys():
        return without(reading, *BY_PLACE) | changes
    return (without(reading, "columns", "kind") if {"columns", "kind"} & changes.keys() else reading) | changes


def _edited(reading: Record, edit: Record) -> Record:
    row, column, value = edit["data"]["row"], edit["colId"], edit.get("value")
    if column == "use":
        others = [number for number in reading.get("skip_rows", []) if number != row]
        return reading | {"skip_rows": others if value else [*others, row]}
    return reading | {"cells": {**reading.get("cells", {}), f"{column}{row}": "" if value is None else str(value)}}
