"""The flags of `srgm analyze`: one for each choice of reading, and one for each setting of the dashboard."""

import json
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from srgm_core.analysis.analysis import DATA_SETTINGS
from srgm_core.analysis.criteria import CRITERIA
from srgm_core.analysis.criteria_file import read_criteria, read_text
from srgm_core.analysis.goal import GOAL, TARGETS
from srgm_core.analysis.settings import Choice, Choices, Flag, Lines, Moment, Numeric, Parts, Rows, Setting
from srgm_core.common.errors import DataError, SettingError
from srgm_core.common.flag_values import json_in
from srgm_core.views.query import decision

from .reading_flags import READING_FLAGS, add_reading_flags

# Chosen: as long as a name in the team's library may be.
_LONGEST_TITLE = 120
_VERDICT_SETTINGS = (*DATA_SETTINGS, *TARGETS.values(), *decision.VIEW.settings, *decision.VIEW.more)
_VERDICT_FLAGS = {
    *("--brief", "--short-report", "--report", "--save", "--title"),
    *(f"--{setting.name}" for setting in _VERDICT_SETTINGS),
    *READING_FLAGS,
}


def add_arguments(parser: ArgumentParser, typed: Sequence[str] = ()) -> None:
    """Add the flags. Where the words `typed` ask for a brief verdict alone, the other views are not even imported."""
    output = parser.add_argument_group("Print and write")
    form = output.add_mutually_exclusive_group()
    form.add_argument("--brief", action="store_true", help="print only the verdict and its reasons, in 25 lines")
    form.add_argument("--json", action="store_true", help="print JSON")
    form.add_argument(
        "--explain-reading", action="store_true", help="print the ways to read the file, with their evidence"
    )
    add = output.add_argument
    add("--details", action="store_true", help="also print the tables that have a row for each failure")
    add("--short-report", type=Path, metavar="FILE", help="write the verdict as a .pdf of one or two pages")
    add("--report", type=Path, metavar="FILE", help="write the full report as .pdf or .xlsx, or the verdict as .md")
    add("--save", type=Path, metavar="FILE", help="save the analysis as a .json file")
    add_title(output, default="the file's name")
    flags = {word.partition("=")[0] for word in typed if word.startswith("-")}
    if "--brief" in flags and flags <= _VERDICT_FLAGS:
        _add_file(parser)
        add_reading_flags(parser)
        _add_tasks(parser, {"The verdict": list(dict.fromkeys(_VERDICT_SETTINGS))})
    else:
        add_analysis_arguments(parser)


def add_title(group: Any, default: str) -> None:
    group.add_argument("--title", type=_title, metavar="TEXT", help=f"the title of the report (default: {default})")


def _title(text: str) -> str:
    title = " ".join(text.split())
    if not (0 < len(title) <= _LONGEST_TITLE and title.isprintable()):
        raise ArgumentTypeError(f"give 1 to {_LONGEST_TITLE} printable characters")
    return title


def add_analysis_arguments(parser: ArgumentParser) -> None:
    """The file, how to read it, and every setting, grouped by task."""
    from .tasks import further_tasks, main_tasks  # they import every view

    _add_file(parser)
    parser.add_argument("--help-all", action="help", help="list every flag")
    _add_tasks(parser, main_tasks())
    add_reading_flags(parser)
    _add_tasks(parser, further_tasks())


def _add_file(parser: ArgumentParser) -> None:
    about = "failure data, in one file or several; or a saved analysis"
    parser.add_argument("file", type=Path, nargs="+", metavar="FILE", help=about)


def _add_tasks(parser: ArgumentParser, tasks: Mapping[str, Sequence[Setting[Any]]]) -> None:
    for task, settings in tasks.items():
        group = parser.add_argument_group(task)
        for setting in settings:
            add_setting(group, setting)
        parser.set_defaults(offered=[*(parser.get_default("offered") or ()), *settings])


def add_setting(group: Any, setting: Setting[Any], time_unit: str = "the data's time unit") -> None:
    options: dict[str, Any] = {"metavar": "TEXT"}
    explanation = setting.help
    if isinstance(setting, Flag):
        options = {"action": BooleanOptionalAction}
    elif isinstance(setting, Choice | Choices):
        options = {"metavar": "NAME" if isinstance(setting, Choice) else "NAME,..."}
        explanation += f" From: {', '.join([*getattr(setting, 'presets', ()), *setting.options])}."
    elif isinstance(setting, Numeric):
        is_time = setting.unit == "{units}"
        options = {"type": float, "metavar": "SHARE" if setting.percent else "TIME" if is_time else "N"}
        if is_time:
            explanation += f" In {time_unit}."
        elif "{unit}" in setting.unit:
            explanation += f" Give it {setting.unit.format(unit='time unit')}."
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
        options = {"type": _json, "metavar": "JSON"}
        explanation += f" A list of objects with {', '.join(each.name for each in setting.fields)}."
    group.add_argument(
        f"--{setting.name}", dest=f"setting {setting.name}", help=explanation.replace("%", "%%"), **options
    )


def _text_or_file(text: str) -> str:
    try:
        return read_text(text[1:]) if text.startswith("@") else text
    except DataError as error:
        raise ArgumentTypeError(str(error)) from None


def _json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ArgumentTypeError(f"this is not valid JSON ({error})") from None


def _criteria(given: str) -> dict[str, Any]:
    """Read the criteria from JSON, or from a file, which may hold some other settings too."""
    try:
        rows = json_in(given, "[")
    except ValueError as error:
        raise CRITERIA.error(f"is not valid JSON ({error})") from None
    return read_criteria(given) if rows is None else {CRITERIA.name: rows}


def setting_flags(arguments: Namespace) -> dict[str, Any]:
    """The raw value of each setting whose flag is given, by name."""
    flags = {name.removeprefix("setting "): raw for name, raw in vars(arguments).items() if name.startswith("setting ")}
    return {name: raw for name, raw in flags.items() if raw is not None}


def given_settings(arguments: Namespace) -> dict[str, object]:
    """Collect the settings that the flags give.

    Each value is checked here, even one that no view would come to use. A target alone implies its goal.
    """
    raws = setting_flags(arguments)
    if CRITERIA.name in raws:
        raws = _criteria(raws.pop(CRITERIA.name)) | raws
    given = {}
    for setting in arguments.offered:
        if (raw := raws.get(setting.name)) is not None:
            value = _parsed(setting, raw)
            given[setting.name] = list(value) if isinstance(value, tuple) else value
    targets = [name for name in TARGETS if name in given]
    if GOAL.name not in given and len(targets) > 1:
        raise GOAL.error(f"is unclear, with --{targets[0]} and --{targets[1]} both given. Choose one with --goal")
    return {GOAL.name: targets[0], **given} if targets else given


def _parsed(setting: Setting[Any], raw: object) -> Any:
    try:
        return setting.parse(raw)
    except SettingError as error:
        if isinstance(setting, Numeric) and setting.percent and isinstance(raw, int | float) and raw > 1:
            raise SettingError(setting.name, f"{error} Write 90% as 0.9.") from None
        raise
