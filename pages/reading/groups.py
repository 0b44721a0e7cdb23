"""The table of a list's groups of rows, where the user says which are failures, and which are closed."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import CLOSED_IF
from srgm_core.data.closing import reading_summary
from srgm_core.data.failures import FailureData, Part
from srgm_core.reading.detect.workflow import State
from srgm_core.reading.groups import RowGroup

from ..shared.widgets import action, attributes, icon
from .choices import change

_MOST_GROUPS = 40
_HEADINGS = ("Rows with", "Number", "Counts as a failure", "Open or closed")
_UNNAMED = {
    None: "Any other value",
    State.CLOSED: "A closing date",
    State.OPEN: "No closing date",
    State.UNSURE: "A closing date that can't be read",
}
# A rule needs a value, even where nothing is closed.
_NO_STATUS = "(no status)"


def groups_table(groups: Sequence[RowGroup], data: FailureData, rule: Part, is_unfolded: bool) -> Component:
    """`data` has the user's `rule` for what is closed applied to it."""
    has_states = data.reports is not None and data.reports.is_open is not None
    shown = sorted(groups, key=lambda group: not group.is_failure)[:_MOST_GROUPS]
    closed = _closed_statuses(groups, data, rule) if has_states else []
    rows = [
        html.Tr(
            [
                html.Th(name := _name(group), scope="row"),
                html.Td(f"{group.rows:,}", className="number"),
                html.Td(_failure_switch(group, name)),
                *([html.Td(_state_switch(group, name, data, rule, closed))] if has_states else []),
            ],
            className="" if group.is_failure else "left-out",
        )
        for group in shown
    ]
    head = html.Thead(html.Tr([html.Th(each, scope="col") for each in _HEADINGS[: 3 + has_states]]))
    rest = len(groups) - len(shown)
    undo = html.Button("Go by the file again", className="link", **action("lift", settings={CLOSED_IF.name: None}))
    children = [
        html.Summary([icon("chevron"), reading_summary(data)]),
        html.Table([head, html.Tbody(rows)]),
        html.P(f"{rest:,} smaller groups are not shown.", className="caption") if rest else None,
        html.P([data.notes[-1], " ", undo], className="caption") if rule else None,
    ]
    is_unsure = data.reports is not None and bool(data.reports.is_unsure.any() or data.reports.undecided)
    return html.Details(children, className="row-groups", open=is_unfolded or is_unsure or bool(rule))


def _name(group: RowGroup) -> str:
    status = f"{group.ruled_by}: {group.status or '(blank)'}" if group.ruled_by else ""
    parts = dict.fromkeys(filter(None, [status, group.marker]))
    if parts:
        return " · ".join(parts)
    if not group.is_failure:
        return "Other rows that are left out"
    return _UNNAMED[group.state]


def _failure_switch(group: RowGroup, name: str) -> Component:
    switch = change(**group.switch) if group.switch else None
    if group.confirmation:
        unanswered = _switch(f"{name} counts as a failure", {"Yes": switch, "No": change(**group.confirmation)}, "")
        return html.Div([unanswered, html.Span("Unknown type, with open reports", className="remark")])
    options = {"Yes": None if group.is_failure else switch, "No": switch if group.is_failure else None}
    return _switch(f"{name} counts as a failure", options, "Yes" if group.is_failure else "No")


def _state_switch(group: RowGroup, name: str, data: FailureData, rule: Part, closed: list[str]) -> Component | None:
    if not group.is_failure or data.reports is None or data.reports.is_open is None:
        return None
    still_open = int(data.reports.is_open[group.failures].sum())
    is_unsure = bool(data.reports.is_unsure[group.failures].any())
    state = "" if is_unsure else "Open" if still_open == group.rows else "" if still_open else "Closed"

    def ruling(values: list[str]) -> dict[str, Any] | None:
        others = {label: each for label, each in rule.items() if label.casefold() != group.ruled_by.casefold()}
        settings = {CLOSED_IF.name: {group.ruled_by: values or [_NO_STATUS], **others}}
        return action("lift", settings=settings) if group.status else None

    others = [each for each in closed if each.casefold() != group.status.casefold()]
    options = {"Open": ruling(others), "Closed": ruling([*others, group.status])}
    remark = "Unknown, so it counts as open" if is_unsure else "" if state else f"{still_open:,} open"
    return html.Div([_switch(f"{name} is", options, state), html.Span(remark, className="remark") if remark else None])


def _closed_statuses(groups: Sequence[RowGroup], data: FailureData, rule: Part) -> list[str]:
    """The statuses that the rule closes, or without one, those with which every report is closed."""
    assert data.reports
    assert data.reports.is_open is not None
    names = {group.ruled_by.casefold() for group in groups}
    if ruled := [value for label, values in rule.items() if label.casefold() in names for value in values]:
        return [value for value in ruled if value != _NO_STATUS]
    still_open = {group.status for group in groups if data.reports.is_open[group.failures].any()}
    return list(dict.fromkeys(group.status for group in groups if group.status not in {"", *still_open}))


def _switch(label: str, options: dict[str, dict[str, Any] | None], chosen: str) -> Component:
    """Buttons of which one is pressed. Plain text, where nothing can be changed."""
    options = options | ({chosen: None} if chosen else {})
    if not any(options.values()):
        return html.Span(chosen, className="fixed")
    buttons = [
        html.Button(option, **attributes(aria_pressed=str(option == chosen).lower()), **(click or {}))
        for option, click in options.items()
    ]
    return html.Span(buttons, className="switch", role="group", **attributes(aria_label=label))
