"""One set of simulated futures, on which every line of the checklist is judged as the gate would judge it then.

Reports arrive by the forecast of them all, and are dealt to cells: the sets of reports that the same lines count. So a
part can never hold more than the whole, and the chance that all lines are met is simply a share of the futures.

The ship date has no part in them, so that it can't move the likely date.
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
# Chosen: the swings of the team's pace are measured over this share of the reach, which makes at most 13 weeks.
_SWING_SHARE = 0.25
# Chosen, for the search for a pace: the steps of time that it simulates, and its bisections.
_PACE_STEPS, _BISECTIONS = 4, 10


@dataclass(frozen=True)
class Horizon:
    """The time to come: how much can be foreseen, and the testing planned.

    A `distant` time, beyond the reach, adds steps at the end. Each future is the same up to the reach without them.
    """

    reach: float
    plan: EffortPlan
    distant: float | None = None

    @property
    def times(self) -> Array:
        """The further times at which the steps begin and end."""
        judged = np.append(self.reach * _CHECKS, self.distant or [])
        places = np.arange(_STEPS * (len(judged) - 1) + 1) / _STEPS
        return np.asarray(np.interp(places, np.arange(len(judged)), judged))

    @property
    def checks(self) -> Ints:
        """The numbers of steps after which the futures are judged."""
        return np.arange(0, len(self.times), _STEPS)


@dataclass(frozen=True, eq=False)
class Arrivals:
    """New reports in each future. `counts` has the shape (cells, steps, futures), and `expected` their totals' means.

    `cells` has a row for each cell, which says of each part whether it holds that cell. `tested` is the testing done by
    each of the horizon's times.
    """

    tested: Array
    cells: Mask
    counts: Ints
    expected: Array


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
        """Simulate the reports to come, and deal them to the cells."""
        rng = np.random.default_rng(1)
        tested = np.array([self.horizon.plan.tested(time) for time in self.horizon.times.tolist()])
        expected, totals = predictive_sample(self.data).resampled(_FUTURES).draw_counts(tested, rng)
        cells, cell_of = self._cells()
        shares = rng.dirichlet(_concentration(cell_of, len(cells)), _FUTURES)
        return Arrivals(tested, cells, np.moveaxis(rng.multinomial(totals, shares), -1, 0), expected)

    @cached
    def estimates(self, place: int) -> LaterEstimates:
        """Estimate one part's failure rate again at each later time, in each future."""
        coming = self.arrivals()
        counts = coming.counts[coming.cells[:, place]].sum(axis=0)
        return later_estimates(part_of(self.data, self.parts[place]), coming.tested, counts, self.horizon.checks[1:])

    @cached
    def open_counts(self, places: tuple[int, ...], fix_pace: float | None) -> tuple[Array, Ints]:
        """Simulate some parts' open reports. Returns times, and counts of the shape (parts, times, futures).

        A planned pace can meet a limit at a nearly certain time between two checks, so it is followed step by step.
        """
        backlogs = self._backlogs(places)
        backlogs = backlogs.at(self.horizon.checks) if fix_pace is None else backlogs
        return backlogs.times, backlogs.open_counts(fix_pace)

    @cached
    def pace_to_meet(self, places: tuple[int, ...], limits: tuple[float, ...], time: float) -> float:
        """Find the least fixes per unit of time that give even odds of those parts being within their limits then."""
        backlogs = self._backlogs(places)
        next_row = int(np.searchsorted(backlogs.times, time))
        until = backlogs.at(np.unique([*np.linspace(0, next_row - 1, _PACE_STEPS, dtype=np.int64), next_row]))
        most = sum(len(queue.ages) for queue in until.model.queues) + np.median(until.arrivals.sum(axis=(0, 1)))
        low, high = 0.0, 2 * (float(most) + 1) / time
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            chances = np.less_equal(until.open_counts(middle).T, limits).all(axis=-1).mean(axis=0)
            low, high = (low, middle) if np.interp(time, until.times, chances) >= 0.5 else (middle, high)
        return high

    def _cells(self) -> tuple[Mask, Ints]:
        """The cells, and that of each report in `data`. A part without any report gets a cell too."""
        known = _memberships(self.history, self.parts)
        empty = [part for place, part in enumerate(self.parts) if not known[:, place].any()]
        unseen = [[_lies_within(part, other) for other in self.parts] for part in empty]
        cells, cell_of = _distinct(np.vstack([_memberships(self.data, self.parts), known, *unseen]))
        return cells, cell_of[: self.data.n_failures]

    @cached
    def _backlogs(self, places: tuple[int, ...]) -> Backlogs:
        """Model those parts' queues. Reports that none of them counts still take the team's time."""
        coming, known = self.arrivals(), _memberships(self.history, self.parts)[:, places]
        cells, queue_of = _distinct(coming.cells[:, places])
        queues = [(known == cell).all(axis=1) for cell in cells]
        model = backlog_model(self.history, queues, _SWING_SHARE * self.horizon.reach)
        counts = np.array([coming.counts[queue_of == queue].sum(axis=0) for queue in range(len(cells))])
        return Backlogs(model, cells, self.horizon.times, counts, coming.expected)


def part_of(data: FailureData, part: PartKey) -> FailureData:
    """The same test with only a part's failures, which may be none."""
    inside = members(data, dict(part))
    if inside.all():
        return data
    if inside.any():
        return only(data, inside)
    rows = slice(0) if data.kind == "times" else slice(None)
    return FailureData(data.kind, data.times[rows], 0 * data.counts[rows], data.end, data.unit, effort=data.effort)


def _concentration(cell_of: Ints, cells: int) -> Array:
    """The parameters of the Dirichlet posterior of the cells' shares, from each report's cell in order of time.

    The prior has the long-run shares, with half a report added to each cell. The evidence is the reports, each
    discounted by how many have come since.
    """
    size = len(cell_of)
    long_run = (np.bincount(cell_of, minlength=cells) + 0.5) / (size + 0.5 * cells)
    discount = np.exp(-np.arange(size)[::-1] / max(_RECENT_SHARE * size, 1))
    return np.asarray(_LONG_RUN_WEIGHT * long_run + np.bincount(cell_of, discount, cells))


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
