"""The header's account of the data: its name, its size, and each filter in force, with a way to lift it."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import CLOSED_IF, FIRST, LAST, ONLY, SFRAT_COUNTS, Analysis
from srgm_core.analysis.saving.entries import entry
from srgm_core.common import words
from srgm_core.common.errors import DataError, SettingError
from srgm_core.reading.choices import Reading

from .shared.widgets import action, attributes, icon


def layout() -> Component:
    """Holds the account, a way to change the title, and the mark that assets/0-state.js puts on unsaved work."""
    parts = [html.Div(id=name, className="contents") for name in ("data-summary", "reading-filters")]
    resume = html.Button("Back to this analysis", className="link resume", **action("resume"))
    label = attributes(aria_label="Change the title", title="Change the title")
    retitle = html.Button(icon("edit"), className="quiet retitle needs-data", **label, **action("editTitle"))
    unsaved = html.Button(className="unsaved", **action("saveChanges"))
    return html.Div([*parts, resume, retitle, unsaved], className="data-summary")


def summary(analysis: Analysis) -> list[Component]:
    by_label = _label_filters(analysis)
    try:
        failures, time, *parts = analysis.summary()
    except SettingError:
        failures, time, *_ = replace(analysis, settings={}).summary()
        parts = [*by_label, *(["subset"] if analysis.is_set(FIRST) or analysis.is_set(LAST) else [])]
    chips = []
    for part in parts:
        lifted = by_label.get(part) or _other_filter(part)
        chips.append(_chip(part, lifted and action("lift", settings=lifted)))
    if analysis.is_set(CLOSED_IF):
        chips.append(_chip(_closing_rule(analysis), action("lift", settings={CLOSED_IF.name: None})))
    return [html.Strong(analysis.name, title=analysis.name), html.Span(failures), html.Span(time), *chips]


def _closing_rule(analysis: Analysis) -> str:
    try:
        return f"closed only if {CLOSED_IF.describe(analysis[CLOSED_IF])}"
    except SettingError:
        return "a rule for closing that can't be read"


def _label_filters(analysis: Analysis) -> dict[str, dict[str, object]]:
    """Each as the summary words it, with the settings that lift it."""
    try:
        wanted = analysis[ONLY]
    except SettingError:
        return {"a filter that can't be read": {ONLY.name: None}}
    return {
        ONLY.describe({label: values}): {
            ONLY.name: {other: wanted[other] for other in wanted if other != label} or None
        }
        for label, values in wanted.items()
    }


def _other_filter(part: str) -> dict[str, object] | None:
    if part.startswith("subset"):
        return {FIRST.name: None, LAST.name: None}
    return {SFRAT_COUNTS.name: None} if part.endswith("SFRAT") else None


def reading_chips(source: object) -> list[Component]:
    """The filters that act while the file is read."""
    try:
        reading = Reading.from_record(entry(source, "reading", dict))
    except DataError:
        return []
    lifted: list[tuple[str, dict[str, object]]] = [
        (
            f"only {words.listed(values, 'or')}",
            {"keep": {other: kept for other, kept in reading.keep.items() if other != column}},
        )
        for column, values in reading.keep.items()
        if values
    ]
    for heading, values in reading.leave_out.items():
        others = {other: each for other, each in reading.leave_out.items() if other != heading}
        lifted.append(
            (f"without {words.listed((value or '(blank)' for value in values), 'or')}", {"leave_out": others})
        )
    if reading.start_date:
        lifted.append((f"from {reading.start_date}", {"start_date": None}))
    if reading.end_date:
        lifted.append((f"until {reading.end_date}", {"end_date": None}))
    return [_chip(text, action("send", store="reading-change", changes=changes)) for text, changes in lifted]


def _chip(text: str, lifting: dict[str, Any] | None) -> Component:
    label = html.Span(text, title=text)
    if not lifting:
        return html.Span(label, className="chip plain")
    remove = html.Button(icon("close"), **attributes(aria_label=f"Remove the filter {text}"), **lifting)
    return html.Span([label, remove], className="chip")
