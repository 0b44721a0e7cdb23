"""The reports that will be open: those of today that last, and those to come. See docs/methods/tracker.md."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from scipy.special import ndtri

from srgm_core.common.arrays import Array, Ints
from srgm_core.data.checks import require_not_negative, require_probability
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample

from .flow import closings, cumulative_flow
from .survival import ClosingHazard

# Chosen, as are all sizes here.
_DRAWS = 4000
_PACES = ndtri((np.arange(40) + 0.5) / 40)
# How far a team's pace may answer to its backlog.
_RESPONSES = np.geomspace(2 / 3, 3 / 2, 7)
_AGE_GROUPS = 12
_STEPS, _POINTS_A_STEP = 12, 16
_MOST_ARRIVALS = 1e12


@dataclass(frozen=True)
class BacklogParameters:
    """The backlog model's parameters, which benchmarks/backlog.py learned from real trackers.

    The hazard's `memory` is in test lengths, but reaches back over at least `least_fixes`.

    `pace_sd` is the standard deviation of the log of the team's pace to come. Teams speed up when their backlog grows
    and ease off when it falls, so that only the share `drift` of the change that the hazard foretells comes about.
    """

    memory: float = 0.15
    least_fixes: int = 60
    pace_sd: float = 0.4
    drift: float = 0.75


TUNED = BacklogParameters()


@dataclass(frozen=True)
class Backlog:
    """The reports open `now`, and after `duration`: their median, and a range that holds with the chance `level`."""

    duration: float
    level: float
    now: int
    median: float
    low: float
    high: float


@dataclass(frozen=True)
class WorkPlan:
    """The work to come: the testing that is planned, and if it is given, the `pace` in fixes per unit of time."""

    plan: EffortPlan = field(default_factory=EffortPlan)
    pace: float | None = None


@dataclass(frozen=True, eq=False)
class BacklogModel:
    """An infinite-server queue: reports arrive as forecast, and close by the hazard. `ages` are of those open now."""

    ages: Array
    hazard: ClosingHazard
    arrivals: PredictiveSample
    work: WorkPlan
    parameters: BacklogParameters = TUNED

    def backlog(self, duration: float, level: float) -> Backlog:
        shares = (0.5, (1 - level) / 2, (1 + level) / 2)
        quantiles = np.quantile(self.open_after(duration), shares, method="inverted_cdf").astype(float)
        return Backlog(duration, level, len(self.ages), *quantiles.tolist())

    def open_after(self, duration: float) -> Ints:
        """Simulate the reports open after `duration`. The same data always gives the same equally likely counts."""
        rng = np.random.default_rng(0)
        expected = self._expected_arrivals(duration)
        if self.work.pace is not None:
            return self._worked_off(self._observed(expected, rng), self.work.pace * duration)
        hazards = np.sort(self.hazard.between(self.ages, self.ages + duration))
        spread = np.sqrt(self.parameters.pace_sd**2 + 1 / (self.hazard.evidence + 1))
        paces = self._likely_pace(np.median(expected, axis=1), hazards, duration) * np.exp(spread * _PACES)
        drawn = rng.integers(len(paces), size=_DRAWS)
        counts = self._observed((expected * self._surviving_shares(paces, duration)[drawn].T).sum(axis=0), rng)
        for group in filter(len, np.array_split(hazards, _AGE_GROUPS)):
            counts += rng.binomial(len(group), np.exp(-np.outer(paces, group)).mean(axis=1)[drawn])
        return counts

    def _surviving_shares(self, paces: Array, duration: float) -> Array:
        """For each multiple of the hazard and each step: the share of that step's arrivals that is open at the end."""
        ages = (np.arange(_STEPS * _POINTS_A_STEP)[::-1] + 0.5) * duration / (_STEPS * _POINTS_A_STEP)
        shares = np.exp(-np.outer(paces, self.hazard.between(0.0, ages)))
        return np.asarray(shares.reshape(len(paces), _STEPS, -1).mean(axis=2))

    def _likely_pace(self, arrivals: Array, hazards: Array, duration: float) -> float:
        """The multiple of the hazard at which the backlog changes by `drift` times what it would without one."""
        means = self._surviving_shares(_RESPONSES, duration) @ arrivals + np.exp(-np.outer(_RESPONSES, hazards)).sum(
            axis=1
        )
        change = np.interp(1.0, _RESPONSES, means) - len(self.ages)
        return float(np.interp(len(self.ages) + self.parameters.drift * change, means[::-1], _RESPONSES[::-1]))

    def _expected_arrivals(self, duration: float) -> Array:
        """A row for each step of the time to come, and a column for each draw of the forecast's futures."""
        weights = np.cumsum(self.arrivals.weight)
        paths = np.searchsorted(weights, (np.arange(_DRAWS) + 0.5) / _DRAWS * weights[-1])
        steps = pairwise(map(self.work.plan.tested, np.linspace(0, duration, _STEPS + 1).tolist()))
        expected = np.array([self.arrivals.failures(stop - start, start)[paths] for start, stop in steps])
        return np.asarray(np.clip(expected, 0, _MOST_ARRIVALS))

    def _observed(self, means: Array, rng: np.random.Generator) -> Ints:
        """Draw negative binomial counts with the forecast's dispersion."""
        excess = max(self.arrivals.dispersion - 1, 1e-4)
        return np.asarray(rng.poisson(rng.gamma(means / excess, excess)))

    def _worked_off(self, arrived: Ints, fixes: float) -> Ints:
        """Run Lindley's recursion, as a team can't save up the fixes that it had no reports for."""
        counts = np.full(_DRAWS, len(self.ages))
        capacity = np.diff(np.round(np.linspace(0, min(fixes, _STEPS * _MOST_ARRIVALS), _STEPS + 1))).astype(np.int64)
        for new, fixed in zip(arrived, capacity, strict=True):
            counts = np.maximum(counts + new - fixed, 0)
        return counts


def backlog_model(
    data: FailureData, arrivals: PredictiveSample, work: WorkPlan, parameters: BacklogParameters = TUNED
) -> BacklogModel:
    flow = cumulative_flow(data)
    earlier = flow.times[np.searchsorted(flow.fixed, flow.fixed[-1] - parameters.least_fixes)]
    memory = max(parameters.memory * data.end, data.end - float(earlier))
    if data.reports and (closed := closings(data)) is not None:
        found = data.reports.found
        ages, hazard = data.end - found[closed > data.end], ClosingHazard.by_age(found, closed, data.end, memory)
    else:
        hazard = ClosingHazard.from_counts(flow, memory)
        ages = np.full(flow.open[-1], data.end)
    return BacklogModel(ages, hazard, arrivals, work, parameters)


def backlog(data: FailureData, duration: float, level: float = 0.9, pace: float | None = None) -> Backlog:
    """The reports open after `duration`. Fixing goes on as it has lately, or at `pace` fixes per unit of time."""
    require_not_negative(duration=duration, pace=pace or 0.0)
    require_probability(level=level)
    return backlog_model(data, predictive_sample(data), WorkPlan(pace=pace)).backlog(duration, level)
