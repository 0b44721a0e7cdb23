"""The control for choosing values of the data's labels, such as severities and components."""

import json
from collections.abc import Mapping
from typing import Any, get_args

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.settings import Parts
from srgm_core.common.errors import SettingError
from srgm_core.data.failures import FailureData
from srgm_core.data.label_order import in_order
from srgm_core.data.reports import Label, Subject
from srgm_core.views.shared.tracker import labels_of

from .changes import Identity, Props
from .widgets import icon, term

_MOST_VALUES = 1000
_SEARCH: dict[str, Any] = {"searchable": True, "limit": 100, "nothingFoundMessage": "No such value"}
_UNFOLDED = 3


def label_pickers(
    setting: Parts, identity: dict[str, str], raw: object, data: FailureData, props: dict[str, Any]
) -> Component:
    """A picker for each label. Severity, component and version come first, and any in use is never folded."""
    chosen, labels = _chosen(setting, raw), _labels(data)
    shown: list[Component] = []
    folded: list[Component] = []
    for place, (name, label) in enumerate(labels.items()):
        is_usual = place < _UNFOLDED or label.subject != "other"
        group = shown if is_usual or name in chosen else folded
        group.append(_picker(setting, name, chosen, data))
    if folded:
        summary = html.Summary([icon("chevron"), "Other columns"])
        shown.append(html.Details([summary, html.Div(folded, className="labels")]))
    body = html.Div(shown or html.P("This data has no labels.", className="caption"), className="labels")
    return dmc.InputWrapper(body, id=identity, label=term(setting.label, setting.help), labelElement="div", **props)


def pairs_picker(setting: Parts, raw: object, data: FailureData, props: dict[str, Any]) -> Component:
    """One picker for the values of every label. Each option is a label and a value, as JSON."""
    chosen, labels = _chosen(setting, raw), _labels(data)
    groups = [
        {
            "group": name,
            "items": [
                {"value": json.dumps([name, value]), "label": value}
                for value in _offered(labels.get(name), chosen.get(name, ()))
            ],
        }
        for name in dict.fromkeys([*labels, *chosen])
    ]
    pairs = [json.dumps([name, value]) for name, values in chosen.items() for value in dict.fromkeys(values)]
    look: dict[str, Any] = {"className": "pairs" if groups else "pairs none", "placeholder": setting.empty or "All"}
    return dmc.MultiSelect(data=groups, value=pairs, **_SEARCH, **look, **props)


def _chosen(setting: Parts, raw: object) -> Mapping[str, tuple[str, ...]]:
    try:
        return setting.parse(raw or {})
    except SettingError:
        return {}


def _labels(data: FailureData) -> dict[str, Label]:
    return dict(sorted(labels_of(data).items(), key=lambda entry: get_args(Subject).index(entry[1].subject)))


def _offered(label: Label | None, chosen: tuple[str, ...]) -> list[str]:
    """List the values to offer.

    A value that was chosen stays, even where the data no longer has it.
    """
    return list(dict.fromkeys([*(in_order(label)[:_MOST_VALUES] if label else []), *chosen]))


def counted_options(setting: Parts, raw: object, data: FailureData) -> list[tuple[Identity, Props]]:
    """Each picker's options, with the reports that each value has under the filters on the other labels."""
    chosen = _chosen(setting, raw)
    return [(_picker_id(setting, name), {"data": _options(name, chosen, data)}) for name in _labels(data)]


def _options(name: str, chosen: Mapping[str, tuple[str, ...]], data: FailureData) -> list[dict[str, str]]:
    labels = _labels(data)
    others = [labels[other].has(values) for other, values in chosen.items() if other != name and other in labels]
    tally = labels[name].select(np.all(others, axis=0)).tally if others else labels[name].tally
    values = _offered(labels[name], chosen.get(name, ()))
    return [{"value": value, "label": f"{value} ({tally.get(value, 0):,})"} for value in values]


def _picker_id(setting: Parts, name: str) -> dict[str, str]:
    return {"role": "part", "name": setting.name, "as": "is", "label": name}


def _picker(setting: Parts, name: str, chosen: Mapping[str, tuple[str, ...]], data: FailureData) -> Component:
    offered: Props = {"data": _options(name, chosen, data), "value": list(dict.fromkeys(chosen.get(name, ())))}
    return dmc.MultiSelect(id=_picker_id(setting, name), label=name, placeholder="All", size="xs", **offered, **_SEARCH)
