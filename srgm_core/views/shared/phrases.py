"""Wording that the views share."""

import math

import numpy as np

from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Tone
from srgm_core.release.outcome import Outcome

TONES: dict[Outcome, Tone] = {Outcome.MET: "good", Outcome.NOT_YET: "warning", Outcome.CANNOT_TELL: "neutral"}
_WHOLE_FROM = 10


def on_date(data: FailureData, time: float) -> str:
    """The date of a test time in brackets, or nothing where it has none."""
    if not data.calendar or np.isnat(moment := data.calendar.dates([time])[0]):
        return ""
    return f" ({words.date(moment)})"


def after(data: FailureData, wait: float) -> str:
    """A wait from the end of testing: "12 more days (3 Feb 2027)"."""
    return words.duration(wait, data.unit).replace(" ", " more ", 1) + on_date(data, data.end + wait)


def p_text(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {words.number(p_value, 2)}"


def span(low: float, high: float) -> str:
    if high == math.inf:
        return f"{words.number(low)} or more"
    return words.number(low) if low == high else f"{words.number(low)} to {words.number(high)}"


def about(expected: float, noun: str) -> str:
    """An expected number, with no more digits than it deserves: "6.3 faults"."""
    return words.count(rough(expected), noun)


def rough(expected: float) -> float:
    if expected >= _WHOLE_FROM:
        return round(expected, 0)
    return round(expected, 1) if expected >= 1 else words.rounded(expected, 2)
