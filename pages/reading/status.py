"""The line that says how the file was read and what was left out, or why it can't be read."""

from collections.abc import Sequence
from dataclasses import dataclass

from dash import html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import CLOSED_IF
from srgm_core.analysis.saving import Source
from srgm_core.common import words
from srgm_core.common.errors import DataError, SettingError
from srgm_core.data.closing import closed_if, reading_summary
from srgm_core.data.failures import FailureData, Part
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import ReadingOption
from srgm_core.reading.outcome import ReadingResult, doubtful_note, passed_over_note

from ..shared.widgets import action, attributes, icon, notice
from .choices import take
from .editor import Editing, editor, file_choices, junit_choices
from .groups import groups_table
from .questions import asked
from .selection import dates_choice, sheet_choice

_REMARKS_UNFOLDED = 2


@dataclass(frozen=True)
class Status:
    """How the file was read.

    A draft is a file that could not be read. Any data loaded before it is still in use. `rule` is the raw
    setting that says which reports are closed.
    """

    source: Source
    reading: Reading
    outcome: ReadingResult
    is_draft: bool
    has_data: bool
    rule: object = None

    def render(self, editing: Editing) -> Component:
        outcome = self.outcome
        children: list[Component | None] = [self._summary(editing.is_open) if outcome.data else self._failure()]
        if outcome.data and outcome.groups:
            is_unfolded = editing.is_open or bool(self.reading.leave_out or self.reading.keep)
            children.append(groups_table(outcome.groups, *_ruled(outcome.data, self.rule), is_unfolded))
        if self.is_draft and outcome.readings:
            children.append(asked(outcome))
        if self.is_draft and not self.has_data:
            children += [sheet_choice(outcome), dates_choice(self.reading, outcome)]
        if outcome.table and (editing.is_open or not outcome.data):
            children.append(editor(self.reading, outcome, editing))
        elif outcome.is_junit and not outcome.table:
            children.append(junit_choices(self.reading, outcome))
        elif not outcome.table:
            children.append(file_choices(self.reading, outcome))
        return html.Div(children, className="card reading stack")

    def _summary(self, is_editing: bool) -> Component:
        assert self.outcome.data
        toggle = html.Button(
            [icon("edit"), "Done" if is_editing else "Change"],
            id="change-reading",
            className="quiet",
            **attributes(aria_expanded=str(is_editing).lower()),
            **action("send", store="editing", open=not is_editing),
        )
        left_out = self.outcome.left_out
        offers = [
            html.Button(
                f"Count the {option.text} too" if len(left_out) > 1 else "Count them too",
                className="link count-too",
                **take(option.choices),
            )
            for option in left_out
        ]
        pointed_out = _pointed_out(self.outcome)
        notes = [note for note in self.outcome.data.notes if note not in pointed_out]
        return _notes(
            notes, toggle, offers, [html.P([html.Span(note), *clicks]) for note, clicks in pointed_out.items()]
        )

    def _failure(self) -> Component:
        place = f"{self.source.name}, sheet {self.outcome.sheet}" if self.outcome.sheet else self.source.name
        kept = " The data that you had is still in use." * (self.is_draft and self.has_data)
        dismiss = html.Button("Dismiss", className="link", **action("clear", store="draft"))
        problem = notice(f"{place} can't be read. {self.outcome.error or ''}{kept}", "bad", dismiss)
        return html.Div(problem, role="alert")


def _pointed_out(outcome: ReadingResult) -> dict[str, list[Component]]:
    """The notes that come with a way to act on them."""

    def button(text: str, option: ReadingOption) -> list[Component]:
        return [html.Button(text, className="link count-too", **take(option.choices))] if option.choices else []

    notes = {doubtful_note(option): button("Leave them out", option) for option in outcome.doubtful}
    if together := outcome.mass_failures:
        notes[together.text] = button("Count them once", together)
    if unused := outcome.passed_over:
        texts = [f"Use {option.text} instead" if len(unused) > 1 else "Use it instead" for option in unused]
        notes[passed_over_note(unused)] = [each for pair in zip(texts, unused, strict=True) for each in button(*pair)]
    return notes


def _ruled(data: FailureData, raw: object) -> tuple[FailureData, Part]:
    """Apply the user's rule for what is closed. The results say what is wrong with one that doesn't fit."""
    try:
        rule = CLOSED_IF.parse(raw or {})
        return closed_if(data, rule), rule
    except (DataError, SettingError):
        return data, {}


def without_file(data: FailureData, rule: object) -> Component | None:
    """Show a saved reading, with its summary."""
    data, _ = _ruled(data, rule)
    has_states = data.reports is not None and data.reports.is_open is not None
    return without_source([*data.notes[:1], *([f"{reading_summary(data)}."] * has_states), *data.notes[1:]])


def without_source(notes: Sequence[str]) -> Component | None:
    """Show the reading where the file is missing.

    A link, or a browser with little room, holds the data but not the file.
    """
    return html.Div(_notes(notes, None), className="card reading") if notes else None


def _notes(
    notes: Sequence[str], toggle: Component | None, offers: Sequence[Component] = (), more: Sequence[Component] = ()
) -> Component:
    summary, *remarks = notes
    listed: Component = html.Ul([html.Li(remark) for remark in remarks])
    if len(remarks) > _REMARKS_UNFOLDED:
        listed = html.Details([html.Summary([icon("chevron"), words.count(len(remarks), "remark")]), listed])
    text = html.Div([html.P([html.Span(summary), *offers]), *more, listed if remarks else None])
    return html.Div([text, toggle], className="reading-summary")
