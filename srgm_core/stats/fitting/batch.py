"""One model fitted to many data sets, with every query answered for all of them at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData
from srgm_core.stats.models import PRESETS, Model
from srgm_core.stats.models.base import Since
from srgm_core.stats.models.rows import StackedData
from srgm_core.stats.models.stepped import SteppedRate

from .curves import Curves
from .objective import Method
from .prediction import Prediction
from .search import search
from .waits import LONGEST, Course, first_wait

# Chosen, as are all constants here. A total beyond this many times the failures seen is an artefact of a curve that has
# barely begun to bend.
MOST_FAULTS_PER_FAILURE = 1000

# A span this much shorter than the time before it is lost in the rounding of a difference of means.
_SHORT_SPAN = 1e-5
_INSTANT = 3e-8


@dataclass(frozen=True)
class Fits:
    """A batch of fitted curves that answers each query for all of them.

    Queries are asked at the time `now`, with `seen` failures, each of shape (sets, 1). Answers have a row a set.

    `quiet` is the time since the last failure, and `interval` the mean length of a row. A failure-rate model predicts
    from there, unless it is `smooth`: SFRAT's two answer through their mean value functions, as in SFRAT.
    """

    groups: tuple[Curves, ...]
    now: Array
    seen: Array
    quiet: Array
    interval: Array
    smooth: bool

    def __len__(self) -> int:
        return len(self.now)

    @classmethod
    def of(cls, model: Model, groups: Sequence[Curves], rows: StackedData) -> "Fits":
        """Curves that are each queried where their own data stands, or where the one data set does."""
        last = (rows.t * (rows.count > 0)).max(axis=-1, keepdims=True)
        quiet = 0 * last if rows.grouped else (1 - last) * rows.end
        ones = np.ones((sum(len(each.sets) for each in groups), 1))
        now, seen, quiet, interval = (
            ones * each[:, 0] for each in (rows.end, rows.n, quiet, rows.end / rows.intervals)
        )
        return cls(tuple(groups), now, seen, quiet, interval, model.name in PRESETS["sfrat"])

    def at_count(self, failures: float) -> "Fits":
        """The same curves, each queried at the time by which it expects so many failures."""
        times = self._first_wait(self.mean, np.full_like(self.now, failures))
        return replace(self, now=np.minimum(times, 1e3 * self.now))

    def mean(self, t: ArrayLike) -> Array:
        times = np.atleast_2d(np.asarray(t, dtype=float))
        if not self._simulated:
            return self._curve(times)
        means, waits = self._curve(np.minimum(times, self.now)), np.maximum(times - self.now, 0)
        if (later := waits.any(axis=0)).any():
            means[:, later] += self._coming()(waits[:, later])
        return means

    def intensity(self, t: ArrayLike) -> Array:
        times = np.atleast_2d(np.asarray(t, dtype=float))
        slopes = self._slope(times)
        if self._simulated and (later := (times > self.now).any(axis=0)).any():
            coming, waits = self._coming(), np.maximum(times[:, later] - self.now, 0)
            step = _INSTANT * (self.now + waits)
            rises = np.maximum(coming(waits + step) - coming(waits), 0)
            slopes[:, later] = np.where(waits > 0, rises / step, slopes[:, later])
        return slopes

    @property
    def remaining(self) -> Array:
        return self._remaining()[:, 0]

    @property
    def mttf(self) -> Array:
        return self._mttf()[:, 0]

    def expected_failures(self, duration: float) -> Array:
        if self._simulated:
            return self._coming()(np.full_like(self.now, duration))[:, 0]
        return self._failures_within(np.zeros_like(self.now), duration)[:, 0]

    def reliability(self, mission: float) -> Array:
        return np.exp(-self._hazard(mission)(np.zeros_like(self.now))[:, 0])

    def time_to_expect(self, failures: ArrayLike) -> Array:
        """The further time in which so many failures are expected; infinite where the model holds no more."""
        wanted = np.zeros_like(self.now) + np.asarray(failures, dtype=float)
        return self._first_wait(self._coming(), wanted * (1 + 1e-12))

    def time_to_reliability(self, target: float, mission: float) -> Array:
        return self._time_until(self._hazard(mission), -math.log(target))

    def time_to_goal(self, most: float, span: float | None) -> Array:
        """The further testing until the failure rate is at most `most`; with an infinite `span`, the faults left; and
        with a finite one, minus the log of the reliability over it.
        """
        if span is not None and span < math.inf:
            return self._time_until(self._hazard(span), most)
        coming = self._coming()

        def level(waits: Array) -> Array:
            later = replace(self, now=self.now + waits, seen=self.seen + coming(waits), quiet=self.quiet * (waits == 0))
            with np.errstate(divide="ignore"):
                return 1 / later._mttf() if span is None else later._remaining()

        return self._time_until(level, most)

    def next_hazard(self, waits: ArrayLike) -> Array:
        """Minus the log of the chance of no failure within each wait. It is exact, for SFRAT's two models too."""
        exact = replace(self, smooth=False)
        return exact._ahead(Prediction.next_hazard, self._rise)(
            np.zeros_like(self.now) + np.asarray(waits, dtype=float)
        )

    def next_wait(self, shares: ArrayLike) -> Array:
        """The waits within which the next failure comes with these chances."""
        return first_wait(self.next_hazard, -np.log1p(np.zeros_like(self.now) - np.asarray(shares)), self.now)

    def rates(self, rows: StackedData) -> tuple[Array, Array]:
        """For one data set, which may run past those fitted: the log failure rate at each row, and its integral."""
        log_rate, exposure = np.empty((2, len(self), rows.t.shape[-1]))
        for each in self.groups:
            stretch = rows.end / each.end
            seen_by = replace(rows, t=rows.t * stretch, width=rows.width * stretch, found=rows.found * rows.n / each.n)
            with np.errstate(all="ignore"):
                logs, amounts = each.model.terms(
                    replace(seen_by, n=each.n, intervals=rows.intervals / stretch), *each.theta
                )
                log_rate[each.sets] = (logs + np.log(each.scale / each.end))[:, 0]
                exposure[each.sets] = (amounts * each.scale)[:, 0]
        return np.where(np.isnan(log_rate), -np.inf, log_rate), exposure

    @property
    def _simulated(self) -> list[Curves]:
        return [] if self.smooth else [each for each in self.groups if isinstance(each.model, SteppedRate)]

    def _curve(self, times: Array) -> Array:
        return self._gather(lambda each, at: each.model.mean(at, *each.arguments), times)

    def _slope(self, times: Array) -> Array:
        return self._gather(lambda each, at: each.model.intensity(at, *each.arguments) / each.end, times)

    def _rise(self, waits: Array) -> Array:
        return self._curve(self.now + waits) - self._curve(self.now)

    def _coming(self) -> Course:
        return self._ahead(Prediction.failures, self._rise)

    def _hazard(self, mission: float) -> Course:
        return self._ahead(
            lambda each, waits: each.hazard(waits, mission / each.curves.end),
            lambda waits: self._failures_within(waits, mission),
        )

    def _remaining(self) -> Array:
        left = self._gather(lambda each, at: each.model.remaining(at, self._seen(each), *each.arguments), self.now)
        return np.where(left <= MOST_FAULTS_PER_FAILURE * self.seen, left, np.inf)

    def _mttf(self) -> Array:
        waits = self._gather(
            lambda each, _: each.model.mttf(self._since(each), self._seen(each), *each.arguments) * each.end, self.now
        )
        return np.where(waits > LONGEST * self.now, np.inf, waits)

    def _failures_within(self, waits: Array, duration: float) -> Array:
        start = self.now + waits
        with np.errstate(invalid="ignore", over="ignore"):
            ends, size = self._curve(np.concatenate([start, start + duration], axis=1)), start.shape[1]
            failures = np.maximum(ends[:, size:] - ends[:, :size], 0.0)
            if (short := duration < _SHORT_SPAN * start).any():
                return np.where(short, duration * self._slope(start + duration / 2), failures)
        return np.where(np.isnan(failures), np.inf, failures)

    def _time_until(self, level: Course, most: float) -> Array:
        is_met = level(np.zeros_like(self.now)) <= most
        if is_met.all():
            return np.zeros(len(is_met))
        waits = self._first_wait(lambda waits: -level(waits), np.full_like(self.now, -most))
        return np.where(is_met, 0.0, waits)[:, 0]

    def _first_wait(self, value: Course, wanted: Array) -> Array:
        return first_wait(value, wanted, self.now, is_dear=bool(self._simulated))

    def _ahead(self, ask: Callable[[Prediction, Array], Array], otherwise: Course) -> Course:
        """An answer for any waits from now. The paths are drawn once, and last as long as it does."""
        aheads = [Prediction(each, self._seen(each), self._since(each)) for each in self._simulated]

        def answer(waits: Array) -> Array:
            answers = np.empty(waits.shape) if len(aheads) == len(self.groups) else otherwise(waits)
            with np.errstate(all="ignore"):
                for each in aheads:
                    answers[each.curves.sets] = ask(each, waits[each.curves.sets, None] / each.curves.end)[:, 0]
            return answers

        return answer

    def _seen(self, each: Curves) -> Array:
        return self.seen[each.sets, None]

    def _since(self, each: Curves) -> Since:
        return Since(*(times[each.sets, None] / each.end for times in (self.now, self.quiet, self.interval)))

    def _gather(self, ask: Callable[[Curves, Array], Array], times: Array) -> Array:
        answers = np.empty((len(self), times.shape[1]))
        with np.errstate(all="ignore"):
            for each in self.groups:
                own = times[each.sets] if len(times) > 1 else times
                answers[each.sets] = ask(each, own[:, None] / each.end)[:, 0]
        return answers


def fit_many(model: Model, sets: Sequence[FailureData], method: Method = "mle") -> Fits:
    """Fit one model to many data sets at once.

    `sets` must all be of one kind, which the model takes.
    """
    rows = StackedData.of(sets)
    with np.errstate(all="ignore"):
        groups, _ = search(model, rows, method)
    return Fits.of(model, groups, rows)
