"""The figures of each part of the reports. docs/methods/breakdown.md says how a part borrows from the whole."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData, only
from srgm_core.data.periods import up_to_a_year
from srgm_core.stats.backlog.flow import closings
from srgm_core.stats.forecast.counts import Forecast, mixed_quantiles
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample, uncached_sample, weighted_quantiles

from .shares import PartCounts

# Chosen: only so many parts get a forecast of their own, which takes time: those getting worse, then the largest.
_MOST_OWN = 20


@dataclass(frozen=True)
class PartSummary:
    """One part's figures.

    `rate` is the failures per unit of time now: the median, then a range. `open` is None without closing dates.
    """

    failures: int
    open: int | None
    trend: str | None
    rate: tuple[float, ...]
    forecast: Forecast


@dataclass(frozen=True)
class _PartPaths:
    """Each path's weight, its rate now, and the failures that it expects."""

    weight: Array
    rate: Array
    expected: Array
    dispersion: float

    @classmethod
    def of(cls, paths: PredictiveSample, duration: float) -> "_PartPaths":
        return cls(paths.weight, paths.intensity(0.0), paths.failures(duration), paths.dispersion)

    def times(self, share: Array) -> "_PartPaths":
        return _PartPaths(self.weight, self.rate * share, self.expected * share, self.dispersion)

    def or_else(self, other: "_PartPaths") -> "_PartPaths":
        """Mix two samples with equal weight."""
        return _PartPaths(
            np.append(self.weight, other.weight) / 2,
            np.append(self.rate, other.rate),
            np.append(self.expected, other.expected),
            (self.dispersion + other.dispersion) / 2,
        )


def parts(data: FailureData, members: list[Mask], horizon: float, level: float, plan: EffortPlan) -> list[PartSummary]:
    """Summarise the whole, with each report once, and then each part. `members` says which failures are in each."""
    closed, tested, points = closings(data), plan.tested(horizon), (0.5, (1 - level) / 2, (1 + level) / 2)

    def part(inside: Mask, paths: _PartPaths, trend: str | None) -> PartSummary:
        counts = mixed_quantiles(paths.expected, paths.weight, paths.dispersion, points)
        return PartSummary(
            int(inside.sum()),
            None if closed is None else int(np.isinf(closed[inside]).sum()),
            trend,
            tuple(weighted_quantiles(paths.rate, paths.weight, points).tolist()),
            Forecast(horizon, level, *counts.tolist()),
        )

    # In a tracker that has run for years, nearly every part was once new, which says nothing of it now.
    trends = PartCounts.of(data, members, since=data.end - up_to_a_year(data)).trends(1 - level)
    whole = _PartPaths.of(predictive_sample(data), tested)
    rng, with_own = np.random.default_rng(0), _with_own(members, trends)
    found = [part(np.ones(data.n_failures, dtype=bool), whole, None)]
    for place, share in enumerate(zip(*PartCounts.of(data, members).shares(), strict=True)):
        paths = whole.times(rng.beta(share[0], share[1], len(whole.weight)))
        if place in with_own:
            # Any curve comes in by the share of the whole. Fitting them to each part would double the time.
            own_paths = uncached_sample(only(data, members[place]), with_curves=False)
            paths = paths.or_else(_PartPaths.of(own_paths, tested))
        found.append(part(members[place], paths, trends[place]))
    return found


def _with_own(members: list[Mask], trends: list[str]) -> list[int]:
    sizes = [int(inside.sum()) for inside in members]
    enough = [place for place, size in enumerate(sizes) if size >= MIN_FAILURES]
    return sorted(enough, key=lambda place: (trends[place] != "worse", -sizes[place]))[:_MOST_OWN]
