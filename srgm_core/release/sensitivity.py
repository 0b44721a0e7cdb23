"""What a verdict hangs on: a quiet spell at the end, or a single row."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from srgm_core.common.cache import cached
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.counts import forecast_from
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample, uncached_sample

from .decision import too_little
from .goal import Goal

# Chosen: the share of the test at which its end begins, and the failures that a spell without any must have missed.
_LATE, _MISSED = 0.85, 3


@dataclass(frozen=True)
class QuietSpell:
    """The last `length` of testing brought `found` failures, where the testing before it foretold `expected`."""

    length: float
    found: int
    expected: float


@cached
def quiet_spell(data: FailureData, goal: Goal, confidence: float) -> QuietSpell | None:
    """An unusually quiet end, before which the goal was not met."""
    data = by_effort(data)
    failed = data.times[data.counts > 0]
    for cut in (failed[-1], _LATE * data.end):
        if not failed[0] <= cut < data.end or too_little(past := data.until(cut)):
            continue
        length, found = data.end - past.end, data.n_failures - past.n_failures
        foretold = forecast_from(paths := uncached_sample(past), length, 0.9)
        is_quiet = found < foretold.low or (found == 0 and foretold.median >= _MISSED)
        if is_quiet and not _is_met(paths, goal, confidence):
            return QuietSpell(length, found, foretold.median)
    return None


@cached
def deciding_row(data: FailureData, goal: Goal, confidence: float) -> int | None:
    """The index of a failure or interval without which the verdict would be the opposite.

    Only the rows that weigh most are tried: the first, the last, and the highest and lowest of the late counts.
    """
    is_met = _is_met(predictive_sample(data), goal, confidence)
    for row in dict.fromkeys(_weighty_rows(data)):
        rest = without_row(data, row)
        if not too_little(rest) and _is_met(uncached_sample(rest), goal, confidence) != is_met:
            return row
    return None


def _weighty_rows(data: FailureData) -> Iterator[int]:
    yield len(data.times) - 1
    if data.kind == "counts":
        late = np.flatnonzero(data.times > data.end / 2)
        surplus = data.counts[late] - data.gaps[late] * data.counts[late].sum() / data.gaps[late].sum()
        yield from late[[surplus.argmax(), surplus.argmin()]].tolist()
    yield 0


def without_row(data: FailureData, row: int) -> FailureData:
    """Leave out a row. An interval takes its time with it, as does a failure that ends or starts a dated test."""
    counts, effort = np.delete(data.counts, row), {name: np.delete(each, row) for name, each in data.effort.items()}
    if data.kind == "counts":
        times = np.cumsum(np.delete(data.gaps, row))
        return FailureData("counts", times, counts, float(times[-1]), effort=effort)
    times = np.delete(data.times, row)
    end = float(times[-1]) if data.end == data.times[row] else data.end
    start = max(float(times[0] - data.times[0]), 0.0) if data.calendar and times[0] < end else 0.0
    return FailureData("times", times - start, counts, end - start)


def _is_met(paths: PredictiveSample, goal: Goal, confidence: float) -> bool:
    return goal.chance(paths, 0.0) >= confidence
