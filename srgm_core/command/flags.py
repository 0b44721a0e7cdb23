"""The flags of `srgm analyze`: one for each choice of reading, and one for each setting of the dashboard."""

import json
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any

from ..analysis import DATA_SETTINGS
from ..reading.choices import KINDS, LAYOUTS, PERIODS, REPEATS, UNIT_SECONDS
from ..settings import Choice, Choices, Flag, Numeric, Rows, Setting
from ..views.parts.goal import GOAL, TARGETS
from ..views.registry import SETTINGS, VIEWS
from ..views.selection import FURTHER_VIEWS


def _pairs(text: str) -> dict[str, str]:
    if not all("=" in pair for pair in text.split(",")):
        raise ArgumentTypeError("write it as NAME=VALUE, with commas between several")
    return dict(pair.split("=", 1) for pair in text.split(","))


def _filters(text: str) -> dict[str, list[str]]:
    return {column: values.split("|") for column, values in _pairs(text).items()}


def _row_numbers(text: str) -> list[int]:
    return [int(number) for number in text.split(",")]


_READING: dict[str, dict[str, Any]] = {
    "sheet": {"help": "the workbook's sheet (default: the first with failure data)"},
    "kind": {"choices": KINDS, "help": "what the data holds"},
    "columns": {"type": _pairs, "metavar": "A=ROLE,...", "help": "the columns' roles, such as A=time,B=count"},
    "layout": {"choices": LAYOUTS, "help": "which way the table runs"},
    "first_row": {"type": int, "metavar": "N", "help": "the first row of data"},
    "decimal": {"metavar": "MARK", "help": "the decimal mark: . or ,"},
    "encoding": {"help": "the text's encoding, such as cp1250"},
    "cells": {"type": _pairs, "metavar": "B7=VALUE,...", "help": "corrections to cells"},
    "skip_rows": {"type": _row_numbers, "metavar": "N,...", "help": "rows to leave out"},
    "keep": {"type": _filters, "metavar": "C=X|Y,...", "help": "keep only the rows with these values"},
    "day_first": {"action": BooleanOptionalAction, "help": "whether 01/02/2026 is in February"},
    "start_date": {"metavar": "YYYY-MM-DD", "help": "the first day of testing"},
    "end_date": {"metavar": "YYYY-MM-DD", "help": "the last day of testing"},
    "zone": {"help": "the time zone to count days in, such as Europe/Berlin"},
    "date_unit": {"choices": UNIT_SECONDS, "help": "the unit of time for dated data"},
    "working_days": {"action": BooleanOptionalAction, "help": "stop the clock at weekends"},
    "period": {"choices": PERIODS, "help": "use exact times, or count per period"},
    "repeated_ids": {"choices": REPEATS, "help": "count an id's first row, or all"},
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="failure data, or a saved analysis")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--details", action="store_true", help="also print the tables that have a row for each failure")
    parser.add_argument(
        "--report", type=Path, metavar="FILE", help="write a report: a .pdf, or an .xlsx with every table"
    )
    parser.add_argument("--save", type=Path, metavar="FILE", help="save the analysis as a .json file")
    _add_setting(parser, FURTHER_VIEWS)
    reading = parser.add_argument_group("reading the file")
    for name, options in _READING.items():
        reading.add_argument(f"--{name.replace('_', '-')}", **options)
    added: set[str] = set()
    groups = [
        ("the data", DATA_SETTINGS),
        *((f"view {view.name}", view.settings + view.more) for view in VIEWS.values()),
    ]
    for title, settings in groups:
        group = parser.add_argument_group(title)
        for setting in settings:
            if setting.name not in added:
                added.add(setting.name)
                _add_setting(group, setting)


def _add_setting(group: Any, setting: Setting[Any]) -> None:
    options: dict[str, Any] = {"metavar": "TEXT"}
    explanation = setting.help
    if isinstance(setting, Flag):
        options = {"action": BooleanOptionalAction}
    elif isinstance(setting, Choice | Choices):
        options = {"metavar": "NAME" if isinstance(setting, Choice) else "NAME,..."}
        explanation += f" From: {', '.join([*getattr(setting, 'presets', ()), *setting.options])}."
    elif isinstance(setting, Numeric):
        options = {"type": float, "metavar": "SHARE" if setting.percent else "N"}
    elif isinstance(setting, Rows):
        options = {"type": json.loads, "metavar": "JSON"}
        explanation += f" A list of objects with {', '.join(each.name for each in setting.fields)}."
    group.add_argument(
        f"--{setting.name}", dest=f"setting {setting.name}", help=explanation.replace("%", "%%"), **options
    )


def reading_choices(arguments: Namespace) -> dict[str, Any]:
    return {name: value for name in _READING if (value := getattr(arguments, name)) is not None}


def given_settings(arguments: Namespace) -> dict[str, object]:
    """Each value is checked here, even one that no view would come to use. A target alone implies its goal."""
    given = {}
    for setting in (*SETTINGS.values(), FURTHER_VIEWS):
        if (raw := getattr(arguments, f"setting {setting.name}")) is not None:
            value = setting.parse(raw)
            given[setting.name] = list(value) if isinstance(value, tuple) else value
    targets = [name for name in TARGETS if name in given]
    if GOAL.name not in given and len(targets) > 1:
        raise GOAL.error(f"is unclear, with --{targets[0]} and --{targets[1]} both given. Choose one with --goal")
    return {GOAL.name: targets[0], **given} if targets else given
