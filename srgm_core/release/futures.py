"""One set of simulated futures, on which every line of the checklist is judged as the gate would judge it then.

Reports arrive by the forecast of them all, and are dealt to cells: the sets of reports that the same lines count. So a
part can never hold more than the whole, and the chance that all lines are met is simply a share of the futures.
"""

from dataclasses import dataclass, replace

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.common.cache import cached
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData, members, only
from srgm_core.stats.backlog.model import BacklogModel, backlog_model
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.stats.forecast.preposterior import LaterEstimates, later_estimates

# A `Part` in a form that can be a key.
PartKey = tuple[tuple[str, tuple[str, ...]], ...]

# Chosen: the futures; the times at which they are judged, as shares of the reach; and the steps between two such times.
_FUTURES, _CHECKS, _STEPS = 256, np.linspace(0, 1, 17) ** 1.6, 3
# Chosen: a cell's share goes by this latest share of the reports, and its long-run share is worth so many more.
_RECENT_SHARE, _LONG_RUN_WEIGHT = 0.25, 10
_PACE_STEPS, _BISECTIONS = 4, 10


@dataclass(frozen=True)
class Horizon:
    """The time to come: how much can be foreseen, how much is left until the ship date, and the testing planned."""

    reach: float
    to_ship: float | None
    plan: EffortPlan

    @property
    def times(self) -> Array:
        """The further times at which futures are judged. The ship date is one of them."""
        times = self.reach * _CHECKS
        if not self.to_ship:
            return times
        nearest = 1 + int(np.abs(times[1:-1] - self.to_ship).argmin())
        return np.union1d(np.delete(times, nearest) if self.to_ship < self.reach else times, [self.to_ship])


@dataclass(frozen=True, eq=False)
class Arrivals:
    """New reports in each future. `counts` has the shape (cells, steps, futures), and `expected` their totals' means.

    `cells` has a row for each cell, which says of each part whether it holds that cell.
    """

    times: Array
    tested: Array
    cells: Mask
    counts: Ints
    expected: Array

    @property
    def checks(self) -> Ints:
        """The numbers of steps after which the futures are judged."""
        return np.arange(0, len(self.times), _STEPS)


@dataclass(frozen=True, eq=False)
class Backlogs:
    """The queues behind the limits on open reports. `cells` says which queues each part holds."""

    model: BacklogModel
    cells: Mask
    times: Array
    arrivals: Ints
    expected: Array

    def open_counts(self, fix_pace: float | None) -> Ints:
        """Simulate each part's open reports. The shape is (parts, times, futures)."""
        queues = self.model.simulate(self.times, self.arrivals, self.expected, fix_pace)
        return np.asarray(np.tensordot(self.cells.T.astype(np.int64), queues, 1))

    def at(self, rows: Ints) -> "Backlogs":
        """Keep only some of the times, the first among them, and join the steps between."""
        arrivals = np.add.reduceat(self.arrivals[:, : rows[-1]], rows[:-1], axis=1)
        expected = np.add.reduceat(self.expected[: rows[-1]], rows[:-1])
        return replace(self, times=self.times[rows], arrivals=arrivals, expected=expected)


@dataclass(frozen=True, eq=False)
class Futures:
    """The futures of some `parts` of the reports. Rates go by `data`, and open reports by the longer `history`."""

    data: FailureData
    history: FailureData
    parts: tuple[PartKey, ...]
    horizon: Horizon

    @property
    def digest(self) -> tuple[object, ...]:
        return self.data.digest, self.history.digest, self.parts, self.horizon

    @cached
    def arrivals(self) -> Arrivals:
        """Simulate the reports to come. Each cell's share is drawn from a Dirichlet posterior on the recent reports."""
        checks, rng, parts, size = self.horizon.times, np.random.default_rng(1), self.parts, self.data.n_failures
        times = np.interp(np.arange(_STEPS * (len(checks) - 1) + 1) / _STEPS, np.arange(len(checks)), checks)
        tested = np.array([self.horizon.plan.tested(time) for time in times.tolist()])
        expected, totals = predictive_sample(self.data).resampled(_FUTURES).draw_counts(tested, rng)
        recent, known = _memberships(self.data, parts), _memberships(self.history, parts)
        empty = [part for place, part in enumerate(parts) if not known[:, place].any()]
        unseen = [[_lies_within(part, other) for other in parts] for part in empty]
        cells, cell_of = _distinct(np.vstack([recent, known, *unseen]))
        discount = np.exp(-np.arange(size)[::-1] / max(_RECENT_SHARE * size, 1))
        lately, in_all = (np.bincount(cell_of[:size], weights, len(cells)) for weights in (discount, None))
        shares = rng.dirichlet(lately + _LONG_RUN_WEIGHT * (in_all + 0.5) / (size + 0.5 * len(cells)), _FUTURES)
        return Arrivals(times, tested, cells, np.moveaxis(rng.multinomial(totals, shares), -1, 0), expected)

    @cached
    def estimates(self, place: int) -> LaterEstimates:
        """Estimate one part's failure rate again at each later time, in each future."""
        coming = self.arrivals()
        counts = coming.counts[coming.cells[:, place]].sum(axis=0)
        return later_estimates(part_of(self.data, self.parts[place]), coming.tested, counts, coming.checks[1:])

    @cached
    def open_counts(self, places: tuple[int, ...], fix_pace: float | None) -> Ints:
        """Simulate the open reports of some of the parts. The shape is (parts, times, futures)."""
        return self._backlogs(places).open_counts(fix_pace)

    @cached
    def pace_to_meet(self, places: tuple[int, ...], limits: tuple[float, ...], time: float) -> float:
        """Find the least fixes per unit of time that give even odds of those parts being within their limits then."""
        backlogs = self._backlogs(places)
        last = int(np.searchsorted(backlogs.times, time))
        until = backlogs.at(np.unique(np.round(np.linspace(0, last, _PACE_STEPS + 1)).astype(np.int64)))
        most = sum(len(queue.ages) for queue in until.model.queues) + np.median(until.arrivals.sum(axis=(0, 1)))
        low, high = 0.0, 2 * (float(most) + 1) / time
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            holds = np.less_equal(until.open_counts(middle)[:, -1].T, limits).all(axis=1).mean() >= 0.5
            low, high = (low, middle) if holds else (middle, high)
        return high

    @cached
    def _backlogs(self, places: tuple[int, ...]) -> Backlogs:
        """Model those parts' queues. Reports that none of them counts still take the team's time."""
        coming, known = self.arrivals(), _memberships(self.history, self.parts)[:, places]
        cells, queue_of = _distinct(coming.cells[:, places])
        queues = [(known == cell).all(axis=1) for cell in cells]
        model = backlog_model(self.history, queues, self.horizon.to_ship or self.horizon.reach)
        counts = np.array([coming.counts[queue_of == queue].sum(axis=0) for queue in range(len(cells))])
        return Backlogs(model, cells, coming.times, counts, coming.expected).at(coming.checks)


def part_of(data: FailureData, part: PartKey) -> FailureData:
    """The same test with only a part's failures, which may be none."""
    inside = members(data, dict(part))
    if inside.all():
        return data
    if inside.any():
        return only(data, inside)
    rows = slice(0) if data.kind == "times" else slice(None)
    return FailureData(data.kind, data.times[rows], 0 * data.counts[rows], data.end, data.unit, effort=data.effort)


def _memberships(data: FailureData, parts: tuple[PartKey, ...]) -> Mask:
    return np.column_stack([members(data, dict(part)) for part in parts])


def _lies_within(part: PartKey, other: PartKey) -> bool:
    """Whether every report of one part must be in the other."""
    own = {name.casefold(): set(values) for name, values in part}
    return all(name.casefold() in own and own[name.casefold()] <= set(values) for name, values in other)


def _distinct(rows: Mask) -> tuple[Mask, Ints]:
    """The distinct rows, and the place of each row among them."""
    _, firsts, places = np.unique(rows @ (1 << np.arange(rows.shape[1])), return_index=True, return_inverse=True)
    return rows[firsts], places
