"""When the checklist will be met: each line's chance at later times, and the chance that all hold together."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.common.arrays import Ints, Mask
from srgm_core.common.cache import cached
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import up_to_a_year
from srgm_core.stats.backlog.flow import has_fixes
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.stats.forecast.preposterior import later_estimates

from .criteria import Finding, Odds
from .futures import Futures, Horizon, PartKey
from .outcome import Outcome
from .requirements import Requirements
from .scope import Scope

# Chosen, for `would_show`: the futures, and the steps of time in each.
_FUTURES, _STEPS = 256, 25


@dataclass(frozen=True, eq=False)
class Outlook:
    """The checklist's `lines` on one set of futures."""

    scope: Scope
    requirements: Requirements
    lines: tuple[Finding, ...]

    @cached_property
    def horizon(self) -> Horizon:
        """How far to look: as far as the test has run, and for open reports, whose backtests end there, a year."""
        data, wanted = self._population[0], self.requirements
        reach = wanted.plan.time(predictive_sample(data).reach)
        # A plan that stops testing for good reaches as far as its last change.
        reach = reach if reach < math.inf else max(wanted.plan.starts[-1], data.end / 4)
        return Horizon(min(reach, up_to_a_year(data)) if self._open else reach, wanted.to_ship, wanted.plan)

    @cached_property
    def odds(self) -> Odds | None:
        """The chance that every line is met at once. None where any can't be forecast."""
        if not self.lines or len(self._foreseen) < len(self.lines):
            return None
        return self._odds(np.all(list(self._met.values()), axis=0))

    def with_odds(self, line: Finding) -> Finding:
        if line not in self._foreseen:
            return line
        odds = self._odds(self._met[line])
        return replace(line, odds=odds, chance=odds.at(self.requirements.to_ship), until_met=odds.until(0.5))

    def open_counts(self, part: PartKey) -> Ints:
        """A part's open reports, with a row for each of the horizon's times and a column for each future."""
        counts = self._futures.open_counts(self._open_places, self.requirements.fix_pace)
        return np.asarray(counts[[line.part for line in self._open].index(part)])

    @property
    def needed_pace(self) -> float:
        """The fixes per unit of time that give even odds of meeting every limit on open reports by the ship date."""
        paced = replace(self, requirements=replace(self.requirements, fix_pace=0.0))
        if not (paced._open and self.requirements.to_ship):
            return math.nan
        return paced._futures.pace_to_meet(
            paced._open_places, tuple(line.limit for line in paced._open), self.requirements.to_ship
        )

    @cached_property
    def _population(self) -> tuple[FailureData, FailureData]:
        """The reports that the futures go by: those of the filter, but for the labels that any criterion overrides."""
        labels = [name for line in self.lines if line.criterion for name in line.criterion.only]
        return self.scope.window_across(labels), self.scope.history_across(labels)

    @cached_property
    def _foreseen(self) -> list[Finding]:
        """The lines that can be forecast. Open reports need closing dates, or a planned pace."""
        has_pace = self.requirements.fix_pace is not None or has_fixes(self._population[1])
        return [line for line in self.lines if line.outcome != Outcome.CANNOT_TELL and (line.goal or has_pace)]

    @property
    def _open(self) -> list[Finding]:
        return [line for line in self._foreseen if not line.goal]

    @property
    def _open_places(self) -> tuple[int, ...]:
        return tuple(map(self._foreseen.index, self._open))

    @property
    def _futures(self) -> Futures:
        return Futures(*self._population, tuple(line.part for line in self._foreseen), self.horizon)

    @cached_property
    def _met(self) -> dict[Finding, Mask]:
        """Whether each line reads "met", with a row for each time and a column for each future."""
        met, confidence = {}, self.requirements.confidence
        for place, line in enumerate(self._foreseen):
            if line.goal and line.data:
                rate = line.goal.equivalent_rate(predictive_sample(line.data), confidence)
                later = self._futures.estimates(place).confidence_in(rate) >= confidence
                met[line] = np.vstack([np.full(later.shape[1], line.outcome == Outcome.MET), later])
            else:
                met[line] = self.open_counts(line.part) <= line.limit
        return met

    def _odds(self, met: Mask) -> Odds:
        return Odds(self.horizon.times, met.mean(axis=1), self.horizon.reach)


@cached
def would_show(data: FailureData, confidence: float, tested: float) -> float:
    """The tightest goal for the failure rate that is as likely as not to be met after this much further testing."""
    edges = np.linspace(0, tested, _STEPS + 1)
    _, counts = predictive_sample(data).resampled(_FUTURES).draw_counts(edges, np.random.default_rng(1))
    return float(np.median(later_estimates(data, edges, counts, np.array([_STEPS])).shown(0, confidence)))
