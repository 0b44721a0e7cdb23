"""When the checklist will be met: each line's chance at later times, and the chance that all hold together."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.cache import cached
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import up_to_a_year
from srgm_core.stats.backlog.flow import has_fixes
from srgm_core.stats.backlog.forecast import Backlog, summarised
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
        reach = min(reach, up_to_a_year(data)) if self._open else reach
        return Horizon(reach, wanted.plan, wanted.to_ship if (wanted.to_ship or 0) > reach else None)

    @cached_property
    def odds(self) -> Odds | None:
        """The chance that every line is met at once. None where any can't be forecast."""
        if not self.lines or len(self._foreseen) < len(self.lines):
            return None
        return self._odds(np.min(list(self._met.values()), axis=0))

    def with_odds(self, line: Finding) -> Finding:
        """Fill in a line's own odds, chance and date, if it can be forecast."""
        if line not in self._foreseen:
            return line
        odds = self._odds(self._met[line])
        return replace(line, odds=odds, chance=odds.at(self.requirements.to_ship), until_met=odds.until(0.5))

    def backlogs(self, part: PartKey) -> list[Backlog]:
        """The forecast of a part's open reports, up to the horizon."""
        return summarised(*self._open_counts(part), self.requirements.confidence)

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

    @cached_property
    def _futures(self) -> Futures:
        return Futures(*self._population, tuple(line.part for line in self._foreseen), self.horizon)

    @cached_property
    def _met(self) -> dict[Finding, Array]:
        """Whether each line reads "met", with a row for each of the horizon's times and a column for each future.

        Between the times at which a line is judged, this passes evenly from 0 to 1 or back.
        """
        judged = {line: self._shown(line) if line.goal else self._within_limit(line) for line in self._foreseen}
        return {line: _interpolated(self.horizon.times, *each) for line, each in judged.items()}

    def _shown(self, line: Finding) -> tuple[Array, Array]:
        """The times at which a limit on a rate is judged, and whether each future shows it then.

        With few failures that is a sawtooth, which would move dates. So within the reach, neighbours are averaged.
        """
        assert line.goal
        assert line.data
        confidence, times = self.requirements.confidence, self.horizon.times[self.horizon.checks]
        rate = line.goal.equivalent_rate(predictive_sample(line.data), confidence)
        later = self._futures.estimates(self._foreseen.index(line)).confidence_in(rate) >= confidence
        met = np.vstack([np.full(later.shape[1], float(line.outcome == Outcome.MET)), later])
        is_near = times <= self.horizon.reach
        return times, np.vstack([_smoothed(met[is_near]), met[~is_near]])

    def _within_limit(self, line: Finding) -> tuple[Array, Array]:
        """The times at which a limit on open reports is judged, and whether each future is within it then."""
        times, counts = self._open_counts(line.part)
        return times, (counts <= line.limit).astype(float)

    def _open_counts(self, part: PartKey) -> tuple[Array, Ints]:
        times, counts = self._futures.open_counts(self._open_places, self.requirements.fix_pace)
        return times, counts[[line.part for line in self._open].index(part)]

    def _odds(self, met: Array) -> Odds:
        return Odds(self.horizon.times, met.mean(axis=1), self.horizon.reach)


def _smoothed(rows: Array) -> Array:
    """Average each row but the first and the last with its two neighbours, which together weigh as much."""
    return np.vstack([rows[0], (rows[:-2] + 2 * rows[1:-1] + rows[2:]) / 4, rows[-1]])


def _interpolated(wanted: Array, times: Array, rows: Array) -> Array:
    """Interpolate linearly between rows, of which there is one for each of `times`."""
    places = np.interp(wanted, times, np.arange(len(times)))
    before, after = rows[np.floor(places).astype(np.int64)], rows[np.ceil(places).astype(np.int64)]
    return np.asarray(before + places[:, None] % 1 * (after - before))


@cached
def would_show(data: FailureData, confidence: float, tested: float) -> float:
    """The tightest goal for the failure rate that is as likely as not to be met after this much further testing."""
    edges = np.linspace(0, tested, _STEPS + 1)
    _, counts = predictive_sample(data).resampled(_FUTURES).draw_counts(edges, np.random.default_rng(1))
    return float(np.median(later_estimates(data, edges, counts, np.array([_STEPS])).shown(0, confidence)))
