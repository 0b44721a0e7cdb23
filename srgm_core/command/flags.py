"""The flags of `srgm analyze`: one for each choice of reading, and one for each setting of the dashboard."""

import json
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any

from srgm_core.analysis.analysis import DATA_SETTINGS
from srgm_core.analysis.criteria import CRITERIA
from srgm_core.analysis.criteria_file import read_criteria, read_text
from srgm_core.analysis.goal import GOAL, TARGETS
from srgm_core.analysis.settings import Choice, Choices, Flag, Lines, Moment, Numeric, Parts, Rows, Setting
from srgm_core.common.errors import DataError
from srgm_core.common.flag_values import json_in
from srgm_core.views.registry import SETTINGS, VIEWS
from srgm_core.views.selection import FURTHER_VIEWS

from .reading_flags import add_reading_flags


def add_arguments(parser: ArgumentParser) -> None:
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--brief", action="store_true", help="print only the verdict, its reasons and any warnings")
    form.add_argument("--json", action="store_true", help="print JSON")
    form.add_argument(
        "--explain-reading", action="store_true", help="print the ways to read the file, with their evidence"
    )
    parser.add_argument("--details", action="store_true", help="also print the tables that have a row for each failure")
    parser.add_argument(
        "--report",
        type=Path,
        metavar="FILE",
        help="write a report: a .pdf, an .xlsx with every table, or the verdict as .md",
    )
    parser.add_argument("--save", type=Path, metavar="FILE", help="save the analysis as a .json file")
    add_analysis_arguments(parser)


def add_analysis_arguments(parser: ArgumentParser) -> None:
    """The file, how to read it, and every setting."""
    parser.add_argument(
        "file", type=Path, nargs="+", metavar="FILE", help="failure data, in one file or several; or a saved analysis"
    )
    _add_setting(parser, FURTHER_VIEWS)
    add_reading_flags(parser)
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
    elif isinstance(setting, Parts):
        options = {"metavar": "LABEL=X|Y,..."}
    elif isinstance(setting, Lines):
        options = {"type": _text_or_file, "metavar": "TEXT|@FILE"}
    elif isinstance(setting, Moment):
        options = {"metavar": "WHEN"}
    elif setting is CRITERIA:
        options = {"metavar": "FILE.toml"}
        explanation += " A TOML file, or a JSON list."
    elif isinstance(setting, Rows):
        options = {"type": json.loads, "metavar": "JSON"}
        explanation += f" A list of objects with {', '.join(each.name for each in setting.fields)}."
    group.add_argument(
        f"--{setting.name}", dest=f"setting {setting.name}", help=explanation.replace("%", "%%"), **options
    )


def _text_or_file(text: str) -> str:
    try:
        return read_text(text[1:]) if text.startswith("@") else text
    except DataError as error:
        raise ArgumentTypeError(str(error)) from None


def _criteria(given: str) -> dict[str, Any]:
    """Read the criteria from JSON, or from a file, which may hold some other settings too."""
    try:
        rows = json_in(given, "[")
    except ValueError as error:
        raise CRITERIA.error(f"is not valid JSON ({error})") from None
    return read_criteria(given) if rows is None else {CRITERIA.name: rows}


def given_settings(arguments: Namespace) -> dict[str, object]:
    """Collect the settings that the flags give.

    Each value is checked here, even one that no view would come to use. A target alone implies its goal.
    """
    flags = {name.removeprefix("setting "): raw for name, raw in vars(arguments).items() if name.startswith("setting ")}
    raws = {name: raw for name, raw in flags.items() if raw is not None}
    if CRITERIA.name in raws:
        raws = _criteria(raws.pop(CRITERIA.name)) | raws
    given = {}
    for setting in (*SETTINGS.values(), FURTHER_VIEWS):
        if (raw := raws.get(setting.name)) is not None:
            value = setting.parse(raw)
            given[setting.name] = list(value) if isinstance(value, tuple) else value
    targets = [name for name in TARGETS if name in given]
    if GOAL.name not in given and len(targets) > 1:
        raise GOAL.error(f"is unclear, with --{targets[0]} and --{targets[1]} both given. Choose one with --goal")
    return {GOAL.name: targets[0], **given} if targets else given
