"""Cells as numbers, whatever the decimal mark and the thousands mark."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from srgm_core.common.arrays import Array

Cell = str | float

_SPACES = "[ '’]"
_LONGEST = 400


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:(?:{thousands}\d\d)*{thousands}\d{{3}}|(?:{thousands}\d{{3}})+|(?:{_SPACES}\d{{3}})+)"
    return re.compile(rf"[-+−]?(?:(?:\d+|{grouped})(?:{decimal}\d*)?|{decimal}\d+)(?:[eE][-+]?\d+)?")


_NUMBER = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.(?=\d{3})")}
_DROPPED = {".": re.compile(f",|{_SPACES}"), ",": re.compile(rf"\.|{_SPACES}")}


_ERROR = re.compile(r"#[^\W\d][\w/]{1,14}[!?]|#¡\w+(/0)?!|#¿\w+\?|#(N/[AD]|NV|N/B|Н/Д|GETTING_DATA|#{2,})|Err:\d{3}")
_OTHER_FORMS = re.compile("(?![0-9])\\d|[！-～\u00a0\u2007\u2009\u202f\u3000\u200b-\u200f\u202a-\u202e\u2010-\u2011]")


def plain(text: str) -> str:
    """Normalise a cell's text.

    With ASCII for other scripts' digits, full-width forms and special spaces, and without marks of direction.
    """
    return text if text.isascii() else _OTHER_FORMS.sub(lambda match: _plain_form(match[0]), text)


@cache
def _plain_form(character: str) -> str:
    if character.isdecimal():
        return str(int(character))
    return {"Cf": "", "Pd": "-"}.get(unicodedata.category(character), unicodedata.normalize("NFKC", character))


def each_distinct(cells: Sequence[Cell], parse: Callable[[Cell], float]) -> Array:
    """`parse` of each cell, called once for all cells that are equal."""
    parsed = {cell: parse(cell) for cell in set(cells)}
    return np.fromiter(map(parsed.__getitem__, cells), float, len(cells))


def is_error(cell: Cell) -> bool:
    """Whether it is what a spreadsheet shows for a formula that failed, such as #DIV/0!."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    return len(cell) <= _LONGEST and bool(_NUMBER["."].fullmatch(cell := plain(cell)) or _NUMBER[","].fullmatch(cell))


def number(cell: Cell, decimal: str) -> float:
    """Parse a cell as a number, or give NaN."""
    if not isinstance(cell, str) or cell.isdecimal():
        return float(cell)
    if len(cell) > _LONGEST or not _NUMBER[decimal].fullmatch(cell := plain(cell)):
        return math.nan
    return float(_DROPPED[decimal].sub("", cell).replace(",", ".").replace("−", "-"))


def numbers(cells: Sequence[Cell], decimal: str) -> Array:
    """Parse cells as numbers, with NaN for any that is not a finite one."""
    values = each_distinct(cells, lambda cell: number(cell, decimal))
    return np.where(np.isfinite(values), values, np.nan)


def decimal_votes(cells: Iterable[Cell]) -> tuple[dict[str, int], str]:
    """How many cells make sense with only one decimal mark, by mark; and a cell such as 1,234 that does with both."""
    votes, either = {".": 0, ",": 0}, ""
    for written, times in Counter(cells).items():
        if isinstance(written, str) and len(written) <= _LONGEST and ("." in (cell := plain(written)) or "," in cell):
            marks = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell)]
            if len(marks) == 1:
                votes[marks[0]] += times
            elif marks:
                either = either or cell
    return votes, either


def text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"
