"""Cells as lengths of time, in hours. A day is 24 hours, and a week 7 days."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from srgm_core.common.arrays import Array

from .languages import HOURS, folded, languages
from .values import Cell, each_distinct, number, plain

_LONGEST = 60
_CLOCK = re.compile(r"(?:(?P<days>\d+)[.:](?=\d\d:\d\d:))?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?(?:h|hrs?))?$")
_AMOUNT = re.compile(r"(\d[\d.,]*+|[.,]\d++) ?([^\W\d_]*+)\.?,? *(?:(?:and|und|et|y|e) +)?")
_FIGURE = r"(\d+(?:[.,]\d+)?)"
_ISO = re.compile(rf"P(?=.*\d)(?:{_FIGURE}W)?(?:{_FIGURE}D)?(?:T(?:{_FIGURE}H)?(?:{_FIGURE}M)?(?:{_FIGURE}S)?)?")
_ISO_UNITS = ("week", "day", "hour", "minute", "second")

# A figure as written, and its unit: a word, or the hours in it.
Part = tuple[str, str | float]


def durations(cells: Sequence[Cell], decimal: str = ".") -> Array:
    """Hours, for cells such as 26:30:00, 2h 15m, 12,5 Std. and PT2H15M. NaN for the others, and for bare numbers."""
    parts = {cell: _parts(cell) for cell in set(cells)}
    units = _units(unit for each in parts.values() for _, unit in each if isinstance(unit, str))

    def hours(cell: Cell) -> float:
        amounts = [
            _figure(figure, decimal) * units.get(unit, math.nan)
            if isinstance(unit, str)
            else float(figure.replace(",", ".")) * unit
            for figure, unit in parts[cell]
        ]
        return total if amounts and math.isfinite(total := sum(amounts)) else math.nan

    return each_distinct(cells, hours)


def is_duration(cell: Cell) -> bool:
    parts = _parts(cell)
    return bool(parts) and all(_is_unit(unit) for _, unit in parts if isinstance(unit, str))


def _parts(cell: Cell) -> list[Part]:
    if not isinstance(cell, str) or not 1 < len(cell) <= _LONGEST:
        return []
    if iso := _ISO.fullmatch(cell := plain(cell)):
        return [(figure, HOURS[unit]) for figure, unit in zip(iso.groups(), _ISO_UNITS, strict=True) if figure]
    parts: list[Part] = []
    at = 0
    while at < len(cell):
        if clock := _CLOCK.match(cell, at):
            units = zip(clock.groups(), _ISO_UNITS[1:], strict=True)
            return parts + [(figure, HOURS[unit]) for figure, unit in units if figure]
        if not (amount := _AMOUNT.match(cell, at)):
            return []
        if amount[2]:
            parts.append((amount[1], folded(amount[2])))
        elif parts and parts[-1][1] == "h" and re.fullmatch(r"[0-5]\d", cell[at:]):
            parts.append((amount[1], HOURS["minute"]))
        else:
            return []
        at = amount.end()
    return parts


def _figure(written: str, decimal: str) -> float:
    """Parse the number in a duration.

    No cell without a unit may have shown the decimal mark, so the other is tried too.
    """
    value = number(written, decimal)
    return number(written, "," if decimal == "." else ".") if math.isnan(value) else value


@lru_cache(maxsize=1000)
def _is_unit(word: str) -> bool:
    return any(word in language.units for language in languages())


def _units(words: Iterable[str]) -> Mapping[str, float]:
    """Look up units of time.

    English where it fits. Otherwise the languages that fit best must agree: "t" is a day or an hour, by country.
    """
    wanted, english = set(words), next(languages()).units
    if wanted <= english.keys():
        return english
    known = [{**english, **language.units} for language in languages()]
    most = max(len(wanted & units.keys()) for units in known)
    fitting = [units for units in known if len(wanted & units.keys()) == most]
    meanings = {word: {units[word] for units in fitting if word in units} for word in wanted}
    agreed = {word: min(hours) for word, hours in meanings.items() if len(hours) == 1}
    return {**english, **agreed}
