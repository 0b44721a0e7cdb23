"""Brings a saved analysis of an earlier format up to the present one."""

from typing import Any

from .entries import entry, texts

_GUESSED = "This reading rests on a guess that has not been confirmed."


def migrated(record: dict[str, Any], version: int) -> dict[str, Any]:
    for step in _STEPS[version - 1 :]:
        record = step(record)
    return record


def _from_version_1(record: dict[str, Any]) -> dict[str, Any]:
    """Make a doubt of an unanswered question, which was only a note."""
    data = entry(record, "data", dict)
    if "notes" in data and _GUESSED in texts(data, "notes"):
        data = {**data, "doubts": [_GUESSED]}
    return {**record, "data": data}


def _from_version_2(record: dict[str, Any]) -> dict[str, Any]:
    """Change nothing: all that version 3 adds is optional."""
    return record


_STEPS = (_from_version_1, _from_version_2)
