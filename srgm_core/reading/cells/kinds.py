"""What can be told about a cell, or a line of them, without a heading."""

import re
from collections.abc import Sequence
from typing import TypeVar, cast

from .durations import is_duration
from .timestamps import is_date, month_number
from .values import Cell, is_number, text

AnyCell = TypeVar("AnyCell", bound=Cell)

_RULE = re.compile(r"[-=_*+:| ]{3,}|```\w*")


def is_value(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell) or is_duration(cell)


def has_content(row: Sequence[Cell]) -> bool:
    if row and (not isinstance(first := row[0], str) or first[:1].isalnum()):
        return True
    return any(cell != "" and not (isinstance(cell, str) and _RULE.fullmatch(cell)) for cell in row)


def shape(cell: Cell) -> str:
    """A cell's shape, which is alike within one column: for "Sprint 3" and "Sprint 12", or for any two dates."""
    if cell == "" or is_number(cell):
        return "" if cell == "" else "number"
    if is_date(cell):
        return "date"
    if month_number(text(cell).strip("0123456789 -/'")):
        return "month"
    return "number" if is_duration(cell) else "label " + re.sub(r"\d.*", "", text(cell)) if _has_digit(cell) else "text"


def _has_digit(cell: Cell) -> bool:
    return any(map(str.isdecimal, text(cell)))


def as_texts(cells: list[Cell]) -> list[str]:
    return list(map(text, cells)) if float in set(map(type, cells)) else cast(list[str], cells)


def filled_down(cells: Sequence[AnyCell]) -> list[AnyCell]:
    """Fill each blank with the last cell before it that isn't one."""
    filled = list(cells)
    for at in range(1, len(filled)):
        if filled[at] == "":
            filled[at] = filled[at - 1]
    return filled
