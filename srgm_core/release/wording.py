"""The sentences for reason codes, which the library's results and the views share."""

import math

from srgm_core.common import words
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.exact import exact_bound

from .decision import GoalJudgement
from .outcome import Outcome, Reason

STATES = {Outcome.MET: "Met", Outcome.NOT_YET: "Not yet", Outcome.CANNOT_TELL: "Can't tell"}
_OF_THE_DATA = {
    Reason.TOO_FEW_FAILURES: f"There are too few failures: a forecast needs at least {MIN_FAILURES}.",
    Reason.TOO_FEW_INTERVALS: f"There are too few intervals: a forecast needs at least {MIN_FAILURES}.",
    Reason.ERRATIC: "The failures come too erratically to say what their rate is now.",
    Reason.UNKNOWN_STATUS: "It is met only if reports of unknown status are closed. Say which statuses are closed.",
    Reason.SYSTEMS_UNKNOWN: 'The log has several systems. If they share their fixes, give systems="prototypes".',
    Reason.FLEET: "A fleet's failure rate changes with each system's age, and not with fixes.",
}


def reason_text(reason: Reason, data: FailureData) -> str:
    """Say why the data gives no verdict."""
    if reason == Reason.OPEN_QUESTION:
        return f"It would be met, but the file may be misread. {data.doubts[0]}"
    return _OF_THE_DATA[reason]


def judgement_text(found: GoalJudgement, data: FailureData, confidence: float) -> str:
    """Say what a goal's outcome rests on."""
    if found.outcome == Outcome.CANNOT_TELL:
        return reason_text(found.reason, data)
    text = f"The chance that the goal is met now is {chance_text(found.chance)}"
    text += f", against the {words.percent(confidence)} asked for."
    if found.reason == Reason.EXACT_BOUND:
        return f"{text} {bound_text(data)}"
    return f"{text} The data shows no growth." if found.reason == Reason.NO_GROWTH else text


def bound_text(data: FailureData) -> str:
    """Say that a verdict comes from the exact bound."""
    bound = exact_bound(data)
    failures = words.count(bound.failures, "failure") if bound.failures else "no failure"
    span = words.duration(words.rounded(bound.exposure, 3), data.unit)
    counted = f"the last {span}, where the failures bunch" if bound.bunched else span
    return f"There are too few failures for a forecast, so this is the exact bound for {failures} in {counted}."


def chance_text(chance: float) -> str:
    """Word a chance. No backtest could bear out one nearer to certainty than 1% or 99%."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{math.floor(100 * chance + 1e-9)}%"
