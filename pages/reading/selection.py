"""What the first tab's sidebar offers for the file: a newer export, the sheet, how runs count, and the dates."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from srgm_core.reading.choices import CLOCKS, Reading
from srgm_core.reading.findings import NoReports
from srgm_core.reading.formats import AND_SHEET
from srgm_core.reading.outcome import ReadingResult

from ..shared.date_box import date_box
from ..shared.widgets import action, icon, term


def source_choices(reading: Reading, outcome: ReadingResult, can_update: bool) -> list[Component | None]:
    about = "Keeps the reading, the filters and the goal, and says what has changed."
    newer = html.Button(
        [icon("upload"), "Update with a newer export"], className="button", title=about, **action("update")
    )
    return [
        newer if can_update else None,
        sheet_choice(outcome),
        *_run_choices(reading, outcome),
        dates_choice(reading, outcome),
    ]


def _run_choices(reading: Reading, outcome: ReadingResult) -> list[Component]:
    """Build the controls for how test runs are counted."""
    if not outcome.has_runs:
        return []
    failures = {"first": "Each test's first failure", "all": "Every failure"}
    together = {"false": "Count each", "true": "Count once"}
    choices = (
        ("clock", "Clock", CLOCKS, reading.clock or "runs"),
        ("repeated_ids", "Count", failures, reading.repeated_ids or "first"),
        ("once_per_run", "Tests that fail in one run", together, "true" if reading.once_per_run else "false"),
    )
    return [
        dmc.Select(
            id={"choice": choice},
            label=label,
            data=[{"value": key, "label": title} for key, title in options.items()],
            value=value,
            allowDeselect=False,
        )
        for choice, label, options, value in choices
    ]


def sheet_choice(outcome: ReadingResult) -> Component | None:
    if len(outcome.sheets) < 2:
        return None
    names = list(dict.fromkeys([*outcome.sheets, *filter(None, [outcome.sheet])]))
    data = [
        {"value": name, "label": name if name in outcome.sheets else name.replace(AND_SHEET, " + ")} for name in names
    ]
    return dmc.Select(id={"choice": "sheet"}, label="Sheet", data=data, value=outcome.sheet, allowDeselect=False)


def dates_choice(reading: Reading, outcome: ReadingResult) -> Component | None:
    calendar = outcome.data.calendar if outcome.data else None
    is_dated = calendar and (outcome.has_runs or "date" in outcome.roles.values())
    if not (reading.start_date or reading.end_date or is_dated or isinstance(outcome.error, NoReports)):
        return None
    first = last = None
    if calendar and outcome.data:
        first, last = (
            str(day) for day in calendar.dates([0, outcome.data.end - 1 / calendar.unit_seconds]).astype("M8[D]")
        )
    fields = [
        date_box(value or "", id={"choice": choice}, label=label, placeholder=usual, debounce=True)
        for choice, label, value, usual in (
            ("start_date", "First day", reading.start_date, first),
            ("end_date", "Last day", reading.end_date, last),
        )
    ]
    about = "Reports outside these days are left out, and quiet days within them count as testing."
    pair = html.Div(fields, className="pair")
    return dmc.InputWrapper(pair, label=term("Dates of testing", about), labelElement="div", className="testing-dates")
