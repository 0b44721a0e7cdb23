"""One model fitted to many data sets, with every query answered for all of them at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..data import FailureData
from ..models import Model
from ..models.rows import Rows
from .criteria import Method
from .fitted import Curves
from .search import search

# A total beyond this many times the failures seen is an artefact of a curve that has barely begun to bend.
MOST_FAULTS_PER_FAILURE = 1000

# Waits are sought between these multiples of the test's length. A longer one counts as never.
_SHORTEST, _LONGEST = 1e-14, 1e14
# Each step tries this many waits, so many times: one fit to every digit, and a batch, which feeds intervals, to four.
_SINGLE_SEARCH, _BATCH_SEARCH = (63, 8), (1, 18)


@dataclass(frozen=True)
class Fits:
    """Queries are asked at the time `now`, with `seen` failures, each of shape (sets, 1). Answers have a row a set."""

    groups: tuple[Curves, ...]
    now: Array
    seen: Array

    def __len__(self) -> int:
        return len(self.now)

    @classmethod
    def asked_of(cls, curves: Curves, data: FailureData) -> "Fits":
        """Curves that are all queried where `data` stands, as a fit's resamples are."""
        ones = np.ones((len(curves.sets), 1))
        return cls((replace(curves, sets=np.arange(len(ones))),), ones * data.end, ones * data.n_failures)

    def at_count(self, failures: float) -> "Fits":
        """The same curves, each queried at the time by which it expects so many failures."""
        times = self._first_wait(self.mean, np.full_like(self.now, failures))
        return replace(self, now=np.minimum(times, 1e3 * self.now))

    def mean(self, t: ArrayLike) -> Array:
        return self._gather(lambda each, at: each.model.mean(at, *each.arguments), t)

    def intensity(self, t: ArrayLike) -> Array:
        return self._gather(lambda each, at: each.model.intensity(at, *each.arguments) / each.end, t)

    @property
    def remaining(self) -> Array:
        left = self._gather(lambda each, at: each.model.remaining(at, self._seen(each), *each.arguments), self.now)
        return np.where(left <= MOST_FAULTS_PER_FAILURE * self.seen, left, np.inf)[:, 0]

    @property
    def mttf(self) -> Array:
        waits = self._gather(
            lambda each, at: each.model.mttf(at, self._seen(each), *each.arguments) * each.end, self.now
        )
        return waits[:, 0]

    def expected_failures(self, duration: float) -> Array:
        return self._failures_within(np.zeros_like(self.now), duration)[:, 0]

    def reliability(self, mission: float) -> Array:
        return np.exp(-self.expected_failures(mission))

    def time_to_expect(self, failures: ArrayLike) -> Array:
        """The further time in which so many failures are expected; infinite where the model holds fewer."""
        wanted = self.mean(self.now) + np.asarray(failures, dtype=float)
        return self._first_wait(lambda waits: self.mean(self.now + waits), wanted)

    def time_to_reliability(self, target: float, mission: float) -> Array:
        wanted = np.full_like(self.now, np.log(target))
        waits = self._first_wait(lambda waits: -self._failures_within(waits, mission), wanted)
        return np.where(self.reliability(mission) >= target, 0.0, waits[:, 0])

    def rates(self, rows: Rows) -> tuple[Array, Array]:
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

    def _failures_within(self, waits: Array, duration: float) -> Array:
        """Over a span that is short beside the time before it, a difference of means would be rounding error."""
        start = self.now + waits
        with np.errstate(invalid="ignore", over="ignore"):
            failures = np.maximum(self.mean(start + duration) - self.mean(start), 0.0)
            if (short := duration < 1e-5 * start).any():
                return np.where(short, duration * self.intensity(start + duration / 2), failures)
        return np.where(np.isnan(failures), np.inf, failures)

    def _first_wait(self, value: Callable[[Array], Array], wanted: Array) -> Array:
        """The wait after which `value` first reaches each of `wanted`, sought on a logarithmic scale."""
        tries, steps = _SINGLE_SEARCH if len(self) == 1 else _BATCH_SEARCH
        low, span = np.broadcast_to(_SHORTEST * self.now, wanted.shape), _LONGEST / _SHORTEST
        ever = value(low * span) >= wanted
        for _ in range(steps):
            span **= 1 / (tries + 1)
            waits = low[..., None] * span ** np.arange(1, tries + 1)
            met = value(waits.reshape(len(self), -1)).reshape(waits.shape) >= wanted[..., None]
            low = low * span ** np.where(met.any(axis=-1), met.argmax(axis=-1), tries)
        return np.where(ever, low * np.sqrt(span), np.inf)

    def _seen(self, each: Curves) -> Array:
        return self.seen[each.sets, None]

    def _gather(self, ask: Callable[[Curves, Array], Array], t: ArrayLike) -> Array:
        times = np.atleast_2d(np.asarray(t, dtype=float))
        answers = np.empty((len(self), times.shape[1]))
        with np.errstate(all="ignore"):
            for each in self.groups:
                own = times[each.sets] if len(times) > 1 else times
                answers[each.sets] = ask(each, own[:, None] / each.end)[:, 0]
        return answers


def fit_many(model: Model, sets: Sequence[FailureData], method: Method = "mle") -> Fits:
    """`sets` must all be of one kind, which the model takes."""
    rows = Rows.of(sets)
    with np.errstate(all="ignore"):
        groups, _ = search(model, rows, method)
    return Fits(tuple(groups), rows.end[:, 0], rows.n[:, 0])
