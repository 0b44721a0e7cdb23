"""Release criteria in a TOML file, which holds the same settings as a saved analysis. See docs/releases.md."""

import tomllib
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from datetime import date
from os import PathLike
from typing import Any

from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.reading import content_of

_KEYS = ("criteria", "ship-date", "confidence", "only", "none-yet", "closed-if", "fix-pace")
_NEEDED = ("most", "measure")


def read_criteria(path: str | PathLike[str]) -> dict[str, object]:
    return settings_of(read_text(path))


def settings_of(text: str) -> dict[str, object]:
    """Raw settings by name, which their own declarations go on to check. Nothing in the file is passed over."""
    try:
        given: dict[str, Any] = tomllib.loads(text.removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise DataError(f"The criteria file is not valid TOML: {error}.") from None
    return settings_from(given)


def settings_from(given: dict[str, Any]) -> dict[str, object]:
    """Check a criteria file's tables, and return them as raw settings."""
    if unknown := [key for key in given if key not in _KEYS]:
        raise DataError(f"The criteria file has no setting “{unknown[0][:40]}”. It may hold {words.listed(_KEYS)}.")
    rows = given.get("criteria")
    if not rows or not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise DataError("The criteria file holds no criterion. Start each with the line [[criteria]].")
    settings = _with_lists(given) | {"criteria": [_criterion(row, place) for place, row in enumerate(rows, 1)]}
    if isinstance(day := settings.get("ship-date"), date):
        settings["ship-date"] = f"{day:%Y-%m-%d}"
    return settings


def _criterion(row: dict[str, Any], place: int) -> dict[str, Any]:
    if misplaced := [key for key in row if key in _KEYS and key != "only"]:
        raise DataError(
            f"Move {misplaced[0]} above the first [[criteria]]: TOML takes it for part of criterion {place}."
        )
    if missing := [key for key in _NEEDED if row.get(key, "") == ""]:
        raise DataError(f'Criterion {place} has no “{missing[0]}”. It needs both, as in most = 0 and measure = "open".')
    return _with_lists(row)


def _with_lists(table: dict[str, Any]) -> dict[str, Any]:
    """Put each label's values in a list, as a single one may stand without brackets."""
    parts = {key: table[key] for key in ("only", "none-yet", "closed-if") if isinstance(table.get(key), dict)}
    return table | {key: {name: _values(name, values) for name, values in part.items()} for key, part in parts.items()}


def _values(name: str, given: object) -> list[str]:
    values = list(given) if isinstance(given, list | tuple) else [given]
    if not values or not all(isinstance(value, str) for value in values):
        raise DataError(f'In the criteria file, {name[:40]} needs one or more values in quotes, such as "2.10".')
    return [str(value) for value in values]


def read_text(path: str | PathLike[str]) -> str:
    """Read a text file: UTF-8, or the UTF-16 that PowerShell writes."""
    content = content_of(path)
    try:
        return content.decode("utf-16" if content.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError:
        raise DataError(f"{path} is not UTF-8 text. Save it as that.") from None
