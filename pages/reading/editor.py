"""The editor of a reading: the table itself with a role on each column, with the rarer choices folded below."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from srgm_core.reading.choices import (
    KINDS,
    LAYOUTS,
    PERIODS,
    REPEATS,
    RUN_GROUPS,
    RUN_ORDERS,
    UNIT_SECONDS,
    Reading,
    letter,
)
from srgm_core.reading.findings import BadCells
from srgm_core.reading.formats import AND_SHEET, SEPARATORS
from srgm_core.reading.outcome import ReadingResult
from srgm_core.reading.table.table import SourceTable

from ..shared.widgets import action, icon
from .choices import change, column_label, select
from .preview import FIRST_ROWS, preview

# A table that is wider than this shows only the columns in use, and those that the user asks for.
_NARROW, _MOST_COLUMNS = 10, 40
_MOST_FILTER_VALUES = 400
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949")
_RUNS_HINT = "These are the runs, from the first to the latest. Untick one to leave it out."


@dataclass(frozen=True)
class Editing:
    """The state of the editor itself. `asked_for` holds the letters of further columns to show."""

    is_open: bool = False
    asked_for: tuple[str, ...] = ()

    @classmethod
    def of(cls, stored: object) -> "Editing":
        state = stored if isinstance(stored, dict) else {}
        columns = state.get("columns")
        return cls(bool(state.get("open")), tuple(map(str, columns)) if isinstance(columns, list) else ())


def editor(reading: Reading, outcome: ReadingResult, editing: Editing) -> Component:
    table = outcome.table
    assert table is not None
    if outcome.is_junit:
        runs = [
            preview(table, list(range(len(table.headings))), reading, outcome),
            html.P(_RUNS_HINT, className="caption"),
        ]
        return html.Div([html.Div(runs), junit_choices(reading, outcome)], className="stack editor")
    shown = _shown_columns(table, reading, outcome, editing)
    hint = (
        "The menu on each column says what it holds. Double-click a cell to correct it. "
        "Untick a row to leave it out. Your file is never changed."
    )
    is_dated = "date" in outcome.roles.values() and (not outcome.has_runs or reading.clock == "calendar")
    clock = (
        "period",
        "date_unit",
        "working_days",
        "day_first",
        "zone",
        *(() if outcome.has_runs else ("repeated_ids",)),
    )
    children = [
        html.Div([preview(table, shown, reading, outcome), html.P(hint, className="caption")]),
        _grid(picker) if (picker := _column_picker(table, shown)) else None,
        _grid([_run_order(reading)]) if outcome.has_runs else None,
        _fold("Leave out rows by their values", _filters(table, shown, reading, outcome), bool(reading.keep)),
        _fold("Calendar and time zone", _date_choices(reading, outcome) if is_dated else [], _sets(reading, *clock)),
        file_choices(reading, outcome),
        _fold("Add new rows", [_appending()], bool(reading.append)),
        _undo(reading),
    ]
    return html.Div(children, className="stack editor")


def junit_choices(reading: Reading, outcome: ReadingResult) -> Component:
    """Build the controls that make runs of JUnit files."""
    choices = [select("runs", "Runs", RUN_GROUPS, reading.runs), _run_order(reading)]
    calendar = _date_choices(reading, outcome) if reading.clock == "calendar" else []
    is_set = _sets(reading, "period", "date_unit", "working_days", "zone")
    return html.Div(
        [_grid(choices), _fold("Calendar and time zone", calendar, is_set), _undo(reading)], className="stack"
    )


def _run_order(reading: Reading) -> Component:
    return select("run_order", "Order of the runs", RUN_ORDERS, reading.run_order)


def _undo(reading: Reading) -> Component | None:
    return (
        html.Div(html.Button("Undo all changes", className="link", **change(reset=True))) if reading.record() else None
    )


def _sets(reading: Reading, *choices: str) -> bool:
    return not reading.record().keys().isdisjoint(choices)


def _grid(controls: Sequence[Component]) -> Component:
    return html.Div(list(controls), className="choices")


def _fold(title: str, controls: Sequence[Component], is_open: bool) -> Component | None:
    return html.Details([html.Summary([icon("chevron"), title]), _grid(controls)], open=is_open) if controls else None


def _shown_columns(table: SourceTable, reading: Reading, outcome: ReadingResult, editing: Editing) -> list[int]:
    everywhere = range(len(table.headings))
    named = {name for name, role in outcome.roles.items() if role != "ignore"} | set(reading.keep)
    faulty = {at for at, _ in outcome.error.cells} if isinstance(outcome.error, BadCells) else set()
    asked_for = [at for at in everywhere if letter(at) in editing.asked_for]
    used = [at for at in everywhere if letter(at) in named or at in faulty]
    filled = [at for at, cells in enumerate(table.top(FIRST_ROWS)) if cells.count("") < len(cells)]
    others = filled[:_NARROW] if len(filled) <= _NARROW or not used else filled[:1]
    offered = [at for at in everywhere if table.name(at) in {each.text for each in outcome.passed_over}]
    return sorted(list(dict.fromkeys(asked_for + used + offered + others))[:_MOST_COLUMNS])


def _column_picker(table: SourceTable, shown: list[int]) -> list[Component]:
    others = [at for at, heading in enumerate(table.headings) if at not in shown and heading]
    data = [{"value": letter(at), "label": column_label(table, at)} for at in others]
    label, hint = "Show another column", f"Search {len(others):,} more"
    picker = dmc.Select(
        id={"show-column": len(shown)}, label=label, data=data, placeholder=hint, searchable=True, limit=60, size="xs"
    )
    return [picker] if others else []


def _filters(table: SourceTable, shown: list[int], reading: Reading, outcome: ReadingResult) -> list[Component]:
    """Build a filter for each column on show that holds a few values over and over."""
    filters: list[Component] = []
    for at in shown:
        kept = list(reading.keep.get(letter(at), []))
        if not kept and outcome.roles.get(letter(at), "ignore") not in ("ignore", "label", "type", "mode", "system"):
            continue
        tally = Counter(value[:200] for value in table.texts(at))
        if not kept and not 1 < len(tally) <= min(_MOST_FILTER_VALUES, len(table.rows) / 2):
            continue
        values = sorted({*kept, *(value for value, _ in tally.most_common(_MOST_FILTER_VALUES))})
        filters.append(
            dmc.MultiSelect(
                id={"choice": f"keep {letter(at)}"},
                label=table.headings[at][:30] or column_label(table, at),
                data=[{"value": value, "label": value or "(blank)"} for value in values],
                value=kept,
                placeholder="" if kept else "Keep all",
                searchable=True,
                size="xs",
            )
        )
    return filters


def _date_choices(reading: Reading, outcome: ReadingResult) -> list[Component]:
    zone = dmc.TextInput(
        id={"choice": "zone"},
        label="Time zone",
        value=reading.zone or "",
        placeholder="such as Europe/Berlin",
        debounce=True,
        size="xs",
    )
    days = {False: "Calendar days", True: "Monday to Friday"}
    periods = {name: title for name, title in PERIODS.items() if name != "exact" or not outcome.has_runs}
    choices = [
        select("period", "Use", periods, reading.period),
        select("date_unit", "Unit", {unit: unit.capitalize() for unit in UNIT_SECONDS}, reading.date_unit),
        select("working_days", "Days that count", days, bool(reading.working_days)),
        select("day_first", "01/02 means", {True: "1 February", False: "2 January"}, reading.day_first),
        zone,
    ]
    if "id" in outcome.roles.values():
        choices.append(select("repeated_ids", "Repeated ids", REPEATS, reading.repeated_ids))
    return choices


def file_choices(reading: Reading, outcome: ReadingResult) -> Component | None:
    """Build the controls for the file's format.

    These are offered even where no table was found, since one of them may be why.
    """
    first_row = dmc.NumberInput(
        id={"choice": "first_row"},
        label="First row of data",
        value=reading.first_row or "",
        placeholder=str(outcome.table.rows[0]) if outcome.table and len(outcome.table.rows) else "Automatic",
        min=1,
        allowDecimal=False,
        debounce=500,
        size="xs",
    )
    choices = [
        select("kind", "Kind of data", KINDS, reading.kind),
        select("layout", "The table runs", LAYOUTS, reading.layout),
        first_row,
        select("decimal", "Decimal mark", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}, reading.decimal),
    ]
    if not outcome.sheets:
        choices.append(select("separator", "Between cells", SEPARATORS, reading.separator))
        choices.append(select("encoding", "Text encoding", {name: name for name in _ENCODINGS}, reading.encoding))
    elif len(outcome.sheets) > 1 and outcome.sheet:
        together = [outcome.sheet] if outcome.sheet in outcome.sheets else outcome.sheet.split(AND_SHEET)
        label = "Sheets read together"
        choices.append(
            dmc.MultiSelect(id={"choice": "sheets"}, label=label, data=list(outcome.sheets), value=together, size="xs")
        )
    is_set = _sets(reading, "kind", "layout", "first_row", "decimal", "separator", "encoding")
    return _fold("How the file is laid out", choices, is_set or reading.sheet not in (None, *outcome.sheets))


def _appending() -> Component:
    label = "Type or paste rows, in the table's own columns"
    box = dmc.Textarea(id="appended", label=label, autosize=True, minRows=2, size="xs")
    return html.Div([box, html.Button("Add to the end", className="button", **action("append"))], className="appending")
