"""A control for each kind of setting. assets/settings.js copies their values into the settings."""

import json
from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import ONLY
from srgm_core.analysis.settings import (
    Choice,
    Choices,
    Flag,
    Lines,
    Moment,
    Numeric,
    OptionalWhole,
    Parts,
    Rows,
    Setting,
    Text,
    Whole,
)
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_nouns

from .changes import Props
from .date_box import date_box
from .labels import label_pickers, pairs_picker
from .picker import picker
from .widgets import action, attributes, icon, term

_TYPING_PAUSE_MS = 250
_SEGMENT_CHARACTERS = 27
_LINES: Props = {"autosize": True, "minRows": 2, "maxRows": 8, "debounce": _TYPING_PAUSE_MS, "spellCheck": False}


def control_id(setting: Setting[Any]) -> dict[str, str]:
    """Name a control.

    A control's role tells assets/settings.js which property to read, and how.
    """
    is_composite = isinstance(setting, Rows) or setting is ONLY
    role = "flag" if isinstance(setting, Flag) else "list" if is_composite else "value"
    return {"role": role, "name": setting.name, "as": _conversion(setting)}


def control(setting: Setting[Any], raw: object, data: FailureData, props: Props) -> Component:
    """Build a setting's control.

    `raw` is the user's value, or None. `props` are those of `live_props`.
    """
    identity = control_id(setting)
    if isinstance(setting, Flag):
        checked = raw if isinstance(raw, bool) else setting.default_for(data)
        return dmc.Switch(id=identity, label=term(setting.label, setting.help), checked=checked, size="sm", **props)
    if isinstance(setting, Choices):
        return picker(setting, identity, raw, data, props)
    if isinstance(setting, Rows):
        return _rows(setting, identity, raw, data, props)
    if setting is ONLY:
        return label_pickers(ONLY, identity, raw, data, props)
    return _input(setting, identity, raw, data, props)


def live_props(setting: Setting[Any], data: FailureData, error: str | None) -> Props:
    """The properties that follow the data and the other settings while a control stays on the page."""
    if isinstance(setting, Choice) and _is_segmented(setting):
        return {}
    props: Props = {"error": error}
    if isinstance(setting, Lines):
        props["placeholder"] = setting.example
    elif isinstance(setting, Moment) and data.calendar:
        props["placeholder"] = str(setting.default_for(data) or "YYYY-MM-DD")
    elif isinstance(setting, Numeric | Text | Moment):
        unit = _unit(setting, data)
        is_stand_in = isinstance(setting, Numeric) and setting.empty
        default = "" if is_stand_in else _shown(setting, setting.default_for(data))
        props["placeholder"] = f"{default:.6g}" if isinstance(default, float) else str(default or setting.empty)
        if unit and not isinstance(setting, Whole | OptionalWhole):
            props |= {"rightSection": unit, "rightSectionWidth": min(130, round(6.4 * len(unit)) + 18)}
    return props


def _unit(setting: Setting[Any], data: FailureData) -> str:
    if isinstance(setting, Moment):
        return words.plural(data.unit)
    return "%" if _conversion(setting) == "percent" else setting.unit_for(data)


def _conversion(setting: Setting[Any]) -> str:
    if isinstance(setting, Numeric) and setting.percent:
        return "percent"
    if isinstance(setting, Parts):
        return "pairs"
    return "number" if isinstance(setting, Numeric | Moment) else "is"


def _shown(setting: Setting[Any], raw: object) -> Any:
    if isinstance(raw, int | float) and _conversion(setting) == "percent":
        return words.rounded(100 * raw, 12)
    return raw if isinstance(raw, str | int | float) else ""


def _is_segmented(setting: Choice) -> bool:
    return len(setting.options) <= 3 and sum(map(len, setting.options.values())) <= _SEGMENT_CHARACTERS


def _input(setting: Setting[Any], identity: dict[str, Any], raw: object, data: FailureData, props: Props) -> Component:
    # A default that follows the data shows as a placeholder, so that it goes on following it.
    follows_data = callable(setting.default) and not isinstance(setting, Choice)
    value = _shown(setting, setting.default_for(data) if raw in (None, "") and not follows_data else raw)
    label = term(_in_users_words(setting.label, data), setting.help)
    shared = {"id": identity, "label": label, **attributes(aria_description=setting.help), **props}
    if isinstance(setting, Choice):
        options = [{"value": key, "label": _in_users_words(text, data)} for key, text in setting.options.items()]
        if not _is_segmented(setting) or "row" in identity:
            return dmc.Select(data=options, value=value, allowDeselect=False, **shared)
        named = attributes(aria_label=setting.label)
        segments = dmc.SegmentedControl(id=identity, data=options, value=value, fullWidth=True, size="xs", **named)
        return dmc.InputWrapper(segments, label=label, labelElement="div")
    if isinstance(setting, Parts):
        return pairs_picker(setting, raw, data, shared)
    if isinstance(setting, Text) and setting.choices:
        offered: Props = {"data": list(setting.choices(data))} | shared
        return dmc.Select(value=str(value) or None, **offered)
    if isinstance(setting, Lines):
        return dmc.Textarea(value=str(value), **_LINES, **shared)
    shared["debounce"] = _TYPING_PAUSE_MS
    if isinstance(setting, Whole | OptionalWhole):
        return dmc.NumberInput(value=value, min=setting.least, max=setting.most, clampBehavior="none", **shared)
    if isinstance(setting, Moment) and data.calendar:
        return date_box(str(value), **shared)
    if isinstance(setting, Text) and setting.suggestions:
        return dmc.Autocomplete(value=str(value), data=list(setting.suggestions), **shared)
    # A text box, because a number box refuses 1e-5 and silently turns 1,000 into 1.
    return dmc.TextInput(value=f"{value:.12g}" if isinstance(value, float) else str(value), **shared)


def _in_users_words(text: str, data: FailureData) -> str:
    """Call a tracker's rows reports, as the results do. A setting is declared with the field's word."""
    nouns = row_nouns(data)
    return text.replace("failures", nouns).replace("Failures to", f"{nouns.capitalize()} to")


def _rows(setting: Rows, identity: dict[str, str], raw: object, data: FailureData, props: Props) -> Component:
    given = raw if isinstance(raw, list) else setting.default_for(data)
    rows = [dict(row) for row in given if isinstance(row, Mapping)][: setting.most]
    cards = [_row(setting, index, rows, data) for index in range(len(rows))]
    add = html.Button(
        [icon("plus"), f"Add {setting.item}"],
        className="quiet",
        disabled=len(rows) >= setting.most,
        **action("addRow", name=setting.name),
    )
    body = html.Div(
        [*cards, add], className="rows", **attributes(data_rows=setting.name, data_initial=json.dumps(rows))
    )
    return dmc.InputWrapper(body, id=identity, label=term(setting.label, setting.help), labelElement="div", **props)


def _row(setting: Rows, index: int, rows: list[dict[str, object]], data: FailureData) -> Component:
    name = f"{setting.item.capitalize()} {index + 1}"
    fields = []
    for field in setting.fields:
        identity = {"role": "cell", "name": setting.name, "as": _conversion(field), "row": index, "field": field.name}
        fields.append(
            _input(field, identity, rows[index].get(field.name), data, live_props(field, data, None) | {"size": "xs"})
        )
    remove = html.Button(
        icon("close"),
        className="quiet",
        **attributes(aria_label=f"Remove {name.lower()}"),
        **action("removeRow", name=setting.name, row=index),
    )
    return html.Fieldset([html.Legend(name), remove, *fields], className="row")
