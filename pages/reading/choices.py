"""The controls for a reading's choices. Left empty, a choice is worked out from the file."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash.development.base_component import Component

from srgm_core.reading.choices import letter
from srgm_core.reading.table.table import SourceTable

from ..shared.widgets import action


def change(**changes: object) -> dict[str, Any]:
    """Attributes that make a click change these choices."""
    return action("send", store="reading-change", changes=changes)


def take(record: Mapping[str, object]) -> dict[str, Any]:
    """Attributes that make a click replace the whole reading."""
    return action("send", store="reading-change", record=record)


def select(choice: str, label: str, options: Mapping[Any, str], value: object) -> Component:
    return dmc.Select(
        id={"choice": choice},
        label=label,
        data=[{"value": _spelled(key), "label": title} for key, title in options.items()],
        value=None if value is None else _spelled(value),
        placeholder="Automatic",
        size="xs",
        allowDeselect=True,
    )


def column_label(table: SourceTable, at: int) -> str:
    heading = table.headings[at]
    return f"{letter(at)}: {heading[:50]}" if heading else table.name(at)[:1].upper() + table.name(at)[1:]


def _spelled(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
