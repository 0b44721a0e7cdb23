"""A flag for each choice of how a file is read."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from srgm_core.common.errors import OpenQuestion
from srgm_core.common.flag_values import as_flag, pairs_in, values_in
from srgm_core.reading.choices import CLOCKS, KINDS, LAYOUTS, PERIODS, REPEATS, RUN_GROUPS, RUN_ORDERS, UNIT_SECONDS


def _pairs(text: str, name: str = r"\w+") -> dict[str, Any]:
    pairs = pairs_in(text, name=name)
    if pairs is None:
        raise ArgumentTypeError("write it as NAME=VALUE, with commas between several, or as JSON")
    return pairs


def _filters(text: str) -> dict[str, list[str]]:
    return {column: values_in(each) for column, each in _pairs(text).items()}


def _by_heading(text: str) -> dict[str, list[str]]:
    return {heading.strip(): values_in(each) for heading, each in _pairs(text, "[^=,|]+").items()}


def _row_numbers(text: str) -> list[int]:
    try:
        return [int(number) for number in text.split(",")]
    except ValueError:
        raise ArgumentTypeError("write the rows' numbers with commas between them, as 3,7") from None


_READING: dict[str, dict[str, Any]] = {
    "sheet": {"help": "the workbook's sheet (default: the first with failure data)"},
    "kind": {"choices": KINDS, "help": "what the data holds"},
    "columns": {"type": _pairs, "metavar": "A=ROLE,...", "help": "the columns' roles, such as A=time,B=count"},
    "layout": {"choices": LAYOUTS, "help": "which way the table runs"},
    "first_row": {"type": int, "metavar": "N", "help": "the first row of data"},
    "decimal": {"metavar": "MARK", "help": "the decimal mark: . or ,"},
    "encoding": {"help": "the text's encoding, such as cp1250"},
    "separator": {"metavar": "MARK", "help": "what parts the cells of a text file: a character, tab or space"},
    "cells": {"type": _pairs, "metavar": "B7=VALUE,...", "help": "corrections to cells"},
    "skip_rows": {"type": _row_numbers, "metavar": "N,...", "help": "rows to leave out"},
    "keep": {"type": _filters, "metavar": "C=X|Y,...", "help": "keep only the rows with these values"},
    "leave_out": {"type": _by_heading, "metavar": "HEADING=X|Y,...", "help": "leave out the rows with these values"},
    "day_first": {"action": BooleanOptionalAction, "help": "whether 01/02/2026 is in February"},
    "start_date": {"metavar": "YYYY-MM-DD", "help": "the first day of testing"},
    "end_date": {"metavar": "YYYY-MM-DD", "help": "the last day of testing"},
    "zone": {"help": "the time zone to count days in, such as Europe/Berlin"},
    "date_unit": {"choices": UNIT_SECONDS, "help": "the unit of time for dated data"},
    "working_days": {"action": BooleanOptionalAction, "help": "stop the clock at weekends"},
    "period": {"choices": PERIODS, "help": "use exact times, or count per period"},
    "repeated_ids": {"choices": REPEATS, "help": "count the first row of an id or a test, or all"},
    "runs": {"choices": RUN_GROUPS, "help": "which JUnit files make one test run"},
    "run_order": {"choices": RUN_ORDERS, "help": "how test runs are put in order"},
    "clock": {"choices": CLOCKS, "help": "what the time of test runs is counted in (default: runs)"},
    "once_per_run": {"action": BooleanOptionalAction, "help": "count the tests that fail in one run as one failure"},
}
READING_FLAGS = {f"--{name.replace('_', '-')}": options for name, options in _READING.items()}


def add_reading_flags(parser: ArgumentParser) -> None:
    reading = parser.add_argument_group("Correct how the file is read")
    for flag, options in READING_FLAGS.items():
        reading.add_argument(flag, **options)


def reading_choices(arguments: Namespace) -> dict[str, Any]:
    return {name: value for name in _READING if (value := getattr(arguments, name)) is not None}


@contextmanager
def flags_in_questions() -> Iterator[None]:
    """Make a question about a file give the flags for each answer, where the library gives keywords."""
    try:
        yield
    except OpenQuestion as error:
        error.spelled = _as_flags
        raise


def _as_flags(choices: Mapping[str, Any]) -> str:
    return " ".join(as_flag(name.replace("_", "-"), value) for name, value in choices.items())
