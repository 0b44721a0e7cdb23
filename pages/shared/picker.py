"""The control for choosing several of a list, with presets. For the models it says what each assumes."""

import json
from functools import cache
from itertools import groupby
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.settings import Choices
from srgm_core.common.errors import SettingError
from srgm_core.data.failures import FailureData

from .widgets import action, attributes, icon, opener, term


def picker(
    setting: Choices, identity: dict[str, str], raw: object, data: FailureData, props: dict[str, Any]
) -> Component:
    label = term(setting.label, setting.help)
    boxes = dmc.CheckboxGroup(
        html.Div(_groups(setting), className="picker-groups"),
        id=identity,
        value=list(chosen(setting, raw, data)),
        **attributes(aria_label=setting.label),
        **props,
    )
    if not setting.presets:
        return dmc.InputWrapper(boxes, label=label, labelElement="div")
    summary = html.Div(summary_of(setting, raw, data), id=summary_id(setting))
    button = dmc.PopoverTarget(
        html.Span([icon("list"), "Choose one by one"], className="contents"), **opener("quiet choose")
    )
    popover = dmc.Popover(
        [button, dmc.PopoverDropdown(boxes, className="picker")],
        position="right-start",
        shadow="lg",
        trapFocus=True,
        returnFocus=True,
        middlewares={"flip": False, "shift": {"padding": 12}},
    )
    return dmc.InputWrapper([summary, popover], label=label, labelElement="div")


def summary_id(setting: Choices) -> str:
    return f"presets-{setting.name}"


def summary_of(setting: Choices, raw: object, data: FailureData) -> Component:
    """The presets, with the one that matches the choice pressed."""
    now = set(chosen(setting, raw, data))
    buttons = [
        html.Button(
            setting.preset_titles.get(name, name.capitalize()),
            **attributes(aria_pressed=json.dumps(set(members) == now)),
            **action("choose", name=setting.name, value=members),
        )
        for name, members in setting.presets.items()
    ]
    count = html.Small(f"{len(now)} of {len(setting.options)}", className="picker-count")
    return html.Div([html.Div(buttons, className="presets"), count])


def chosen(setting: Choices, raw: object, data: FailureData) -> tuple[str, ...]:
    try:
        return setting.default_for(data) if raw is None else setting.parse(raw)
    except SettingError:
        return ()


@cache
def _groups(setting: Choices) -> list[Component]:
    def group_of(name: str) -> str:
        return setting.groups.get(name, "")

    order = list(dict.fromkeys(map(group_of, setting.options)))
    names = sorted(setting.options, key=lambda name: order.index(group_of(name)))
    return [
        html.Div([html.P(group, className="eyebrow") if group else None, *(_box(setting, name) for name in members)])
        for group, members in groupby(names, group_of)
    ]


def _box(setting: Choices, name: str) -> Component:
    return dmc.Checkbox(value=name, label=setting.options[name], description=setting.descriptions.get(name), size="xs")
