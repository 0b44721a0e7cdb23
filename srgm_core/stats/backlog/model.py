"""The backlog as a queue: reports arrive as forecast, and close by a hazard of their age.

See docs/methods/backlog.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import ndtri

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData

from .flow import cumulative_flow, has_fixes
from .pace import pace_sd
from .survival import ClosingHazard, known_until

# Learned by benchmarks/backlog.py. The hazard's memory is this share of the test, but reaches back over so many fixes,
# and the pace's swings are measured over a few memories. The pace goes with the arrivals' surprise to this power.
_MEMORY, _LEAST_FIXES, _MEMORIES, _COUPLING = 0.15, 60, 4, 0.3
# Chosen: the groups that a queue's open reports are moved in, and the points that a step's arrivals are spread over.
_AGE_GROUPS, _POINTS_A_STEP = 8, 8
# Chosen, for sharing out a planned pace: the bisections, and the widest log of a multiple of the hazards.
_BISECTIONS, _WIDEST_LOG_PACE = 14, 20.0


@dataclass(frozen=True, eq=False)
class Queue:
    """Some of the reports: the `ages` of those open now, and how fast such reports close."""

    ages: Array
    hazard: ClosingHazard

    def groups(self, times: Array) -> tuple[Ints, Array]:
        """The sizes of the groups open now, and every group's cumulative hazard over each step, a row for each.

        The open reports come first, in groups by age. Then there is a group for each step's arrivals.
        """
        old = [each for each in np.array_split(np.sort(self.ages), _AGE_GROUPS) if len(each)]
        lasting = [np.exp(-self.hazard.between(ages[:, None], ages[:, None] + times)).mean(axis=0) for ages in old]
        arrivals = times[:-1, None] + np.outer(np.diff(times), (np.arange(_POINTS_A_STEP) + 0.5) / _POINTS_A_STEP)
        new = np.exp(-self.hazard.between(0.0, np.maximum(times - arrivals[..., None], 0))).mean(axis=1)
        hazards = -np.diff(np.log(np.maximum(np.vstack([*lasting, new]), 1e-300)))
        return np.array([len(each) for each in old], dtype=np.int64), np.maximum(hazards, 1e-12)


@dataclass(frozen=True, eq=False)
class BacklogModel:
    """Queues that one team works on. `pace_sd` is the standard deviation of the log of its pace to come."""

    queues: Sequence[Queue]
    pace_sd: float

    def simulate(self, times: Array, arrivals: Ints, expected: Array, fix_pace: float | None = None) -> Ints:
        """Simulate the reports open at each of `times`, which start at 0. The shape is (queues, times, futures).

        `arrivals` has the shape (queues, steps, futures), and `expected` holds the means of their totals. With a
        `fix_pace`, the team closes just so many in a unit of time, if it has them, sharing them out by their hazards.
        """
        rng, futures = np.random.default_rng(0), arrivals.shape[-1]
        sizes, hazards, first_rows = self._groups(times)
        counts, cohorts = np.repeat(sizes[:, None], futures, axis=1), np.append(first_rows[1:], len(sizes))
        so_far = expected.cumsum(axis=0) + 1
        surprise = so_far / np.median(so_far, axis=1, keepdims=True)
        own_pace = np.exp(self.pace_sd * ndtri((rng.permutation(futures) + 0.5) / futures))
        history = [np.add.reduceat(counts, first_rows)]
        for step, (start, stop) in enumerate(pairwise(times.tolist())):
            counts[cohorts - (len(times) - 1 - step)] = arrivals[:, step]
            busy = np.flatnonzero(counts.any(axis=1))
            if fix_pace is None:
                pace = own_pace * surprise[step] ** _COUPLING
                counts[busy] = rng.binomial(counts[busy], np.exp(-np.outer(hazards[busy, step], pace)))
            else:
                capacity = np.round(fix_pace * stop) - np.round(fix_pace * start)
                counts[busy] -= _share_out(capacity, counts[busy], hazards[busy, step], rng)
            history.append(np.add.reduceat(counts, first_rows))
        return np.stack(history, axis=1)

    def _groups(self, times: Array) -> tuple[Ints, Array, Ints]:
        """Stack the queues' groups: their sizes now, their hazards, and each queue's first row."""
        groups = [queue.groups(times) for queue in self.queues]
        sizes = np.concatenate([np.pad(sizes, (0, len(times) - 1)) for sizes, _ in groups])
        first_rows = np.cumsum([0, *(len(hazards) for _, hazards in groups[:-1])])
        return sizes, np.vstack([hazards for _, hazards in groups]), first_rows


def backlog_model(data: FailureData, parts: Sequence[Mask], horizon: float) -> BacklogModel:
    """Fit a queue to each part of the reports. One with too few to show its own times to fix takes the whole's.

    The pace's spread is measured over `horizon`. Where the data only says which reports are open, all close alike, and
    only a planned pace can say how fast.
    """
    reports, end = data.reports, known_until(data)
    if not has_fixes(data) and reports and (is_open := reports.is_open) is not None:
        alike = ClosingHazard(np.array([0, 1e6 * end]), np.array([0, 1e6]), 0.0)
        return BacklogModel([Queue(end - reports.found[is_open & inside], alike) for inside in parts], 0.0)
    flow = cumulative_flow(data)
    earlier = flow.times[np.searchsorted(flow.fixed, flow.fixed[-1] - _LEAST_FIXES)]
    memory = max(_MEMORY * end, end - float(earlier))
    if reports and reports.closed is not None:
        whole, queues = ClosingHazard.by_age(reports.found, reports.closed, end, memory), []
        ages = end - reports.found[np.isinf(reports.closed)]
        for inside in parts:
            found, closed = reports.found[inside], reports.closed[inside]
            has_own = MIN_FAILURES <= len(found) < len(inside)
            hazard = ClosingHazard.by_age(found, closed, end, memory) if has_own else whole
            queues.append(Queue(end - found[np.isinf(closed)], hazard))
    else:
        whole, ages = ClosingHazard.from_counts(flow, memory), np.full(flow.open[-1], end)
        queues = [Queue(ages, whole)]
    return BacklogModel(queues, pace_sd(flow, ages, whole, min(data.end, _MEMORIES * memory), horizon))


def _share_out(capacity: float, counts: Ints, hazards: Array, rng: np.random.Generator) -> Ints:
    """Share a number of fixes among groups of reports, as a multiple of their hazards would. None can be saved up."""
    wanted = np.minimum(capacity, counts.sum(axis=0))
    log_pace, step = np.zeros(counts.shape[1]), _WIDEST_LOG_PACE
    for _ in range(_BISECTIONS):
        step /= 2
        closing = counts * -np.expm1(-np.outer(hazards, np.exp(log_pace)))
        log_pace += np.where(closing.sum(axis=0) < wanted, step, -step)
    # Systematic rounding keeps each group's mean, and the total.
    totals = closing.cumsum(axis=0) * wanted / np.maximum(closing.sum(axis=0), 1e-300)
    whole = np.diff(np.floor(totals + rng.uniform(1e-6, 1 - 1e-6, counts.shape[1])), axis=0, prepend=0)
    return np.where(wanted == counts.sum(axis=0), counts, np.minimum(whole, counts)).astype(np.int64)
