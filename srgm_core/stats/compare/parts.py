"""The figures of each part of the reports. docs/methods/tracker.md explains how a part borrows from the whole."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.plan import Plan
from srgm_core.data.failures import FailureData, only
from srgm_core.data.periods import up_to_a_year
from srgm_core.stats.backlog.flow import closings
from srgm_core.stats.forecast.counts import Forecast, mixed_quantiles
from srgm_core.stats.forecast.predictive import Outlook, outlook, passing_outlook, weighted_quantiles

from .shares import Stretches

# A forecast of its own takes time, so only so many parts get one: those that are getting worse, then the largest.
_MOST_OWN = 20


@dataclass(frozen=True)
class Part:
    """`rate` is the failures per unit of time now: the median, then a range. `open` is None without closing dates."""

    failures: int
    open: int | None
    trend: str | None
    rate: tuple[float, ...]
    forecast: Forecast


@dataclass(frozen=True)
class _Futures:
    """Each future's weight, its rate now, and the failures that it expects."""

    weight: Array
    rate: Array
    expected: Array
    dispersion: float

    @classmethod
    def of(cls, futures: Outlook, duration: float) -> "_Futures":
        return cls(futures.weight, futures.intensity(0.0), futures.failures(duration), futures.dispersion)

    def times(self, share: Array) -> "_Futures":
        return _Futures(self.weight, self.rate * share, self.expected * share, self.dispersion)

    def or_else(self, other: "_Futures") -> "_Futures":
        """Either set is as likely as the other."""
        return _Futures(
            np.append(self.weight, other.weight) / 2,
            np.append(self.rate, other.rate),
            np.append(self.expected, other.expected),
            (self.dispersion + other.dispersion) / 2,
        )


def parts(data: FailureData, members: list[Mask], horizon: float, level: float, plan: Plan) -> list[Part]:
    """First the whole, with each report once, then each part. `members` says which failures are in each."""
    closed, tested, points = closings(data), plan.tested(horizon), (0.5, (1 - level) / 2, (1 + level) / 2)

    def part(inside: Mask, futures: _Futures, trend: str | None) -> Part:
        counts = mixed_quantiles(futures.expected, futures.weight, futures.dispersion, points)
        return Part(
            int(inside.sum()),
            None if closed is None else int(np.isinf(closed[inside]).sum()),
            trend,
            tuple(weighted_quantiles(futures.rate, futures.weight, points).tolist()),
            Forecast(horizon, level, *counts.tolist()),
        )

    # In a tracker that has run for years, nearly every part was once new, which says nothing of it now.
    trends = Stretches.of(data, members, since=data.end - up_to_a_year(data)).trends(1 - level)
    whole, rng, with_own = _Futures.of(outlook(data), tested), np.random.default_rng(0), _with_own(members, trends)
    found = [part(np.ones(data.n_failures, dtype=bool), whole, None)]
    for place, share in enumerate(zip(*Stretches.of(data, members).shares(), strict=True)):
        futures = whole.times(rng.beta(share[0], share[1], len(whole.weight)))
        if place in with_own:
            futures = futures.or_else(_Futures.of(passing_outlook(only(data, members[place])), tested))
        found.append(part(members[place], futures, trends[place]))
    return found


def _with_own(members: list[Mask], trends: list[str]) -> list[int]:
    sizes = [int(inside.sum()) for inside in members]
    enough = [place for place, size in enumerate(sizes) if size >= MIN_FAILURES]
    return sorted(enough, key=lambda place: (trends[place] != "worse", -sizes[place]))[:_MOST_OWN]
