"""Numbers, units and lists as a person reads them."""

import math
from collections.abc import Iterable

import numpy as np

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def number(value: float, digits: int = 4) -> str:
    """About `digits` significant digits, but every digit before the point: 4,845 and 88,682 and 3.42×10⁻⁵."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{float(mantissa):g}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def rounded(value: float, digits: int) -> float:
    """Round to so many significant digits."""
    return float(f"{value:.{digits}g}")


def percent(share: float, digits: int = 4) -> str:
    """A share as a percentage, which is never rounded to a certainty."""
    if math.isnan(share):
        return "–"
    if 0 < share < 1e-4:
        return "under 0.01%"
    if 0.9999 < share < 1:
        return "over 99.99%"
    text = number(100 * share, digits)
    return (number(100 * share) if text == "100" else text) + "%"


def plural(unit: str) -> str:
    """The time unit's name, with a stand-in where the data has none."""
    return unit or "time units"


def singular(unit: str) -> str:
    name = plural(unit)
    return name[:-1] if len(name) > 3 and name.endswith("s") else name


def duration(value: float, unit: str) -> str:
    """A time with its unit: "4,116 CPU seconds"."""
    text = number(value)
    return f"{text} {singular(unit) if text == '1' else plural(unit)}"


def count(value: float, noun: str) -> str:
    """A number with its noun: "1 failure", "6.881 faults"."""
    text = number(value)
    return f"{text} {noun}{'' if text == '1' else 's'}"


def date(moment: np.datetime64) -> str:
    """A day in a form that no country misreads: "3 Feb 2027"."""
    if np.isnat(moment):
        return "–"
    year, month, day = np.datetime_as_string(moment, unit="D").rsplit("-", 2)
    return f"{int(day)} {MONTHS[int(month) - 1]} {year}"


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    """Items as they stand in a sentence: "a, b and c"."""
    names = list(items)
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)
