"""Release criteria: limits on the reports that are open and on the rate of new ones, each among some of the reports."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..arrays import Mask
from ..data import FailureData, label_of, only
from ..fixing.prospect import Prospect, prospect
from ..forecasting.outlook import Outlook, outlook
from ..limits import MIN_FAILURES
from .decision import Goal, decide
from .standing import Standing, standing_in

Outcome = Literal["met", "not-yet", "cannot-tell"]
Part = Mapping[str, Sequence[str]]

_SEARCH_STEPS, _HALVINGS = 7, 4


@dataclass(frozen=True)
class Finding:
    """How one criterion stands. `now` is the reports open, or the failure rate.

    `chance` is that of its holding after the further time asked about. `wait` is the further time until the odds are
    even, which is infinite beyond `reach`, the furthest that can be foreseen. `reason` says why it can't be told.
    """

    outcome: Outcome
    now: int | Standing | None = None
    chance: float = math.nan
    wait: float = math.nan
    reach: float = math.nan
    reason: str = ""


def members(data: FailureData, part: Part) -> Mask:
    """The reports that have, under each label, one of its values."""
    inside = np.ones(data.n_failures, dtype=bool)
    for heading, values in part.items():
        inside &= label_of(data, heading).has(values)
    return inside


def futures_of(data: FailureData, inside: Mask) -> Outlook:
    """A part with too few failures for a forecast of its own takes its share of the whole's.

    The share is that of the whole test, or if it is higher, that since any of its failures but the last.
    """
    places = np.flatnonzero(inside).tolist()
    if len(places) >= MIN_FAILURES:
        return outlook(data if inside.all() else only(data, inside))
    since = [(len(places) - order - 1, data.n_failures - place - 1) for order, place in enumerate(places[:-1])]
    failures, among = max([(len(places), data.n_failures), *since], key=lambda pair: pair[0] / pair[1])
    return outlook(data) if inside.all() else outlook(data).part(failures, of=among)


def judge_rate(data: FailureData, inside: Mask, goal: Goal, confidence: float, further: float | None) -> Finding:
    """Of the failures that come, as the decision judges them. `goal` is an intensity."""
    if min(data.n_failures, len(data.times)) < MIN_FAILURES:
        return Finding("cannot-tell", reason=f"A failure rate needs at least {MIN_FAILURES} failures or intervals.")
    futures = futures_of(data, inside)

    def chance(after: float) -> float:
        return _never_certain(float(futures.weight @ goal.is_met(futures, after)))

    now, then = standing_in(futures, confidence), math.nan if further is None else chance(further)
    if inside.sum() < MIN_FAILURES:
        outcome: Outcome = "met" if chance(0.0) >= confidence else "not-yet"
        return Finding(outcome, now, then, _even_odds(chance, futures.reach), futures.reach)
    decision = decide(only(data, inside), intensity=goal.most, confidence=confidence)
    if decision.outcome == "cannot-tell":
        return Finding(decision.outcome, now, reason=decision.reason)
    return Finding(decision.outcome, now, then, decision.further, futures.reach)


def judge_open(future: Prospect, most: float, further: float | None, reach: float) -> Finding:
    """Whether it is met now is a matter of counting."""

    def chance(after: float) -> float:
        return _never_certain(float((future.open_after(after) <= most).mean()))

    now = len(future.ages)
    then = math.nan if further is None else chance(further)
    return Finding("met" if now <= most else "not-yet", now, then, _even_odds(chance, reach), reach)


def prospect_of(data: FailureData, inside: Mask, arrivals: Outlook, pace: float | None) -> Prospect:
    """A part with too few reports to show its own times to fix takes those of the whole."""
    if inside.all():
        return prospect(data, arrivals, pace)
    if inside.sum() >= MIN_FAILURES:
        return prospect(only(data, inside), arrivals, pace)
    ages = prospect(only(data, inside), arrivals).ages if inside.any() else np.empty(0)
    return replace(prospect(data, arrivals, pace), ages=ages)


def overall(findings: Sequence[Finding]) -> Outcome:
    """One criterion that fails is enough to say no, whatever can't be told of the others."""
    outcomes = {finding.outcome for finding in findings}
    return "not-yet" if "not-yet" in outcomes else "met" if outcomes == {"met"} else "cannot-tell"


def _never_certain(chance: float) -> float:
    """The futures are a few thousand samples of what could be."""
    return min(max(chance, 0.001), 0.999)


def _even_odds(chance: Callable[[float], float], reach: float) -> float:
    """The first further time at which the chance is a half. It may fall again later."""
    early = 0.0
    for late in (0.0, *(reach / 2**step for step in reversed(range(_SEARCH_STEPS)))):
        if chance(late) >= 0.5:
            break
        early = late
    else:
        return math.inf
    for _ in range(_HALVINGS if late else 0):
        middle = (early + late) / 2
        early, late = (early, middle) if chance(middle) >= 0.5 else (middle, late)
    return float(late)
