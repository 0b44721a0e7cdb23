"""What a judgement can come to, and the codes that say why."""

from collections.abc import Iterable
from enum import StrEnum


class Outcome(StrEnum):
    """The answer to "can we ship?". Each equals its text."""

    MET = "met"
    NOT_YET = "not-yet"
    CANNOT_TELL = "cannot-tell"

    def __repr__(self) -> str:
        return repr(self.value)


class Reason(StrEnum):
    """What an outcome rests on. All but the first four make it "cannot-tell"."""

    COUNT = "count"
    FORECAST = "forecast"
    NO_GROWTH = "no-growth"
    EXACT_BOUND = "exact-bound"
    # The data.
    TOO_FEW_FAILURES = "too-few-failures"
    TOO_FEW_INTERVALS = "too-few-intervals"
    ERRATIC = "erratic"
    OPEN_QUESTION = "open-question"
    UNKNOWN_STATUS = "unknown-status"
    UNKNOWN_TYPE = "unknown-type"
    SYSTEMS_UNKNOWN = "systems-unknown"
    FLEET = "fleet"
    # The criterion.
    NO_LIMIT = "no-limit"
    NO_CLOSINGS = "no-closings"
    NO_CALENDAR = "no-calendar"
    ZERO_RATE = "zero-rate"
    UNKNOWN_LABEL = "unknown-label"
    UNKNOWN_VALUE = "unknown-value"
    INCOMPLETE_GOAL = "incomplete-goal"


def overall(outcomes: Iterable[Outcome]) -> Outcome:
    """Combine outcomes. One that fails is enough to say no, whatever can't be told of the others."""
    found = set(outcomes)
    if Outcome.NOT_YET in found:
        return Outcome.NOT_YET
    return Outcome.MET if found == {Outcome.MET} else Outcome.CANNOT_TELL
