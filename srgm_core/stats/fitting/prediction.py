"""What a failure-rate model predicts from where the test stands: its faults left, and its time since a failure.

The next failure has a closed form. Later ones come from seeded paths, in which the first and the last few dozen
failures are drawn one by one, and those between in runs.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from srgm_core.common.arrays import Array
from srgm_core.stats.models.base import Since
from srgm_core.stats.models.failure_rate import JelinskiMoranda
from srgm_core.stats.models.stepped import SteppedRate

from .curves import Curves

# Chosen, as are all constants here. The paths of each curve, and the share of the failures before it that a run holds.
# An interval has many curves.
_ONE_CURVE, _MANY_CURVES = (512, 0.04), (12, 0.25)
# Beyond so many times the failures seen, runs grow fast, up to more failures than any wait that is sought can bring.
_NEAR, _FAR_RUNS, _MOST_FAILURES = 50, 3, 1e20
_LOG_TIME_RANGE = 45


class _Paths(NamedTuple):
    """Simulated failures, in runs.

    For each curve, path and run: its start, its length in time and in failures, and what came before it.

    `accrued` is the integral of the failure rate, whose mean is that of the failures, with less noise.
    """

    start: Array
    length: Array
    size: Array
    fixed: Array
    accrued: Array


@dataclass(frozen=True)
class Prediction:
    """A failure-rate model's predictions from the end of testing.

    Times are on the model's clock, and count from now. Waits and answers have the shape (curves, 1, waits).
    """

    curves: Curves
    seen: Array
    since: Since

    def next_hazard(self, waits: Array) -> Array:
        """Minus the log of the chance of no failure so long: the book's equation 3.4, for any model."""
        return self._exposure(self.since, waits, np.zeros(1))

    def failures(self, waits: Array) -> Array:
        """The failures expected within each wait."""
        times = self._drawn_time(waits)
        run = self._run_at(times)
        into = times - run.start
        since = self.since._replace(failure=self.since.failure * (run.fixed == 0))
        single = self._exposure(since, into, run.fixed, self._drawn_from)
        accrued = run.accrued + np.where(run.size > 1, run.size * into / run.length, single)
        return np.asarray(accrued.mean(axis=1, keepdims=True))

    def hazard(self, waits: Array, mission: float | Array) -> Array:
        """Minus the log of the chance that a mission which starts after each wait has no failure."""
        if not waits.any():
            return self.next_hazard(mission + waits)
        times = self._drawn_time(waits)
        run = self._run_at(times)
        age = times - run.start + self.since.failure * (run.fixed == 0)
        since = self.since._replace(failure=age, start=self.since.start + waits)
        hazards = self._exposure(since, np.asarray(mission), run.fixed)
        if self._drawn_from is self._model:
            each, pace = self.curves, run.size / run.length
            steady = self._model.steady_hazard(
                np.asarray(mission), pace, (self.seen + run.fixed) / each.n, each.n, *each.theta
            )
            hazards = np.where(run.size > 1, steady, hazards)
        least = hazards.min(axis=1, keepdims=True)
        return np.asarray(least - np.log1p(np.expm1(least - hazards).mean(axis=1, keepdims=True)))

    @property
    def _model(self) -> SteppedRate:
        assert isinstance(self.curves.model, SteppedRate)
        return self.curves.model

    @property
    def _drawn_from(self) -> SteppedRate:
        return JelinskiMoranda() if self._model.needs == "counts" else self._model

    def _drawn_time(self, waits: Array) -> Array:
        """The time that Jelinski-Moranda takes to find as many faults as a model for counts does in each wait.

        A model for counts fixes faults only between intervals, and Jelinski-Moranda at once.
        """
        if self._drawn_from is self._model:
            return waits
        each = self.curves
        per_fault = each.scale / (each.n * self._model.faults(*each.theta))
        intervals = np.maximum(waits / self.since.interval, 1)
        share = per_fault * self._model.exposure(self.since, waits, np.zeros(1), each.n, *each.theta) / intervals
        return np.asarray(-intervals * np.log1p(-np.minimum(share, 1 - 1e-12)) / per_fault)

    def _exposure(self, since: Since, length: Array, fixed: Array, model: SteppedRate | None = None) -> Array:
        each = self.curves
        amount = (model or self._model).exposure(since, length, (self.seen + fixed) / each.n, each.n, *each.theta)
        return each.scale * amount

    def _run_at(self, times: Array) -> _Paths:
        """The run that each path is in at each time."""
        found = np.searchsorted(self._keys, _sortable(times, self._paths.start.shape), side="right") - 1
        return _Paths(*(values.ravel()[found] for values in self._paths))

    @cached_property
    def _keys(self) -> Array:
        return _sortable(self._paths.start, self._paths.start.shape).ravel()

    @cached_property
    def _paths(self) -> _Paths:
        each, model = self.curves, self._drawn_from
        left = np.ceil(np.maximum(each.n * model.faults(*each.theta) - self.seen, 0) - 1e-9)
        paths, growth = _ONE_CURVE if len(left) == 1 else _MANY_CURVES
        fixed = _run_edges(left, growth, _NEAR * float(each.n.max()))
        size = np.diff(fixed, append=fixed[..., -1:] + 1)
        draws = _draws(paths, size.shape[-1])
        middle = (self.seen + fixed + (size - 1) / 2) / each.n
        length = np.where(size > 0, model.run(size, draws, middle, *each.arguments), 0.0)
        passed = self._exposure(self.since._replace(failure=np.zeros(1)), self.since.failure, np.zeros(1), model)
        first = model.wait((passed + draws[:, :1]) / each.scale, self.seen / each.n, each.n, *each.theta)
        length[..., :1] = np.where(size[..., :1] > 0, first - self.since.failure, 0.0)
        length[np.isnan(length)] = np.inf
        amounts = np.broadcast_to(np.where(size == 1, draws, size), length.shape)
        size, fixed = (np.broadcast_to(values, length.shape).copy() for values in (size, fixed))
        return _Paths(_before(length), length, size, fixed, _before(amounts))


def _run_edges(left: Array, growth: float, near: float) -> Array:
    """The failures before each run. Runs are shortest at the start, and where the faults run out."""
    finite = left < _MOST_FAILURES
    half = np.where(finite, np.ceil(left / 2), _MOST_FAILURES)
    edges = [0.0]
    while len(edges) < 2 or edges[-1] < half.max():
        edges.append(edges[-1] + max(1, math.floor(edges[-1] * (growth if edges[-1] < near else _FAR_RUNS))))
    rising = np.minimum(edges, half)
    if not finite.any():
        return rising
    return np.concatenate([rising, np.where(finite, np.maximum(left - edges[-2::-1], half), half)], axis=-1)


def _draws(paths: int, runs: int) -> Array:
    """Draw stratified unit exponentials: the mean of each of `paths` equally likely slices, shuffled for each run."""
    return np.random.default_rng(0).permuted(np.tile(_slice_means(paths), (runs, 1)), axis=1).T


@cache
def _slice_means(slices: int) -> Array:
    beyond = np.linspace(0, 1, slices + 1)
    return np.asarray(np.diff(beyond - xlogy(beyond, beyond)) * slices)


def _before(amounts: Array) -> Array:
    sums = np.zeros(amounts.shape)
    np.cumsum(amounts[..., :-1], axis=-1, out=sums[..., 1:])
    return sums


def _sortable(times: Array, shape: tuple[int, ...]) -> Array:
    """Each path's times squeezed between its number and the next, so that one search serves all the paths."""
    logs = np.clip(np.log(times), -_LOG_TIME_RANGE, _LOG_TIME_RANGE)
    numbers = np.arange(shape[0] * shape[1]).reshape(*shape[:2], 1)
    return np.asarray(numbers + 0.5 + logs / (2 * _LOG_TIME_RANGE + 1))
