"""Each part's failures over time: its trend, and its share of the failures that come now."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import stdtr

from srgm_core.common.arrays import Array, Mask
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData

_BINS = 24
# Chosen, as are all constants here. In test lengths: how long a failure takes to count 1/e as much.
_MEMORY = 0.12
# A part's own dispersion index is shrunk towards that of all the parts, which counts as this many bins.
_POOLED_BINS = 8
# Steps between neighbours overlap, and bursts have long tails, so each is worth this much of a degree of freedom.
_INDEPENDENT = 0.5
# A part's long-run share is worth this many of its recent failures.
_BORROWED = 0.5


@dataclass(frozen=True, eq=False)
class PartCounts:
    """Binned counts, with a row for each part. `whole` counts each failure once, and `edges` run from 0 to 1 by
    effort.
    """

    edges: Array
    counts: Array
    whole: Array

    @classmethod
    def of(cls, data: FailureData, members: list[Mask], since: float = 0.0) -> "PartCounts":
        """Bin the failures after the test time `since`. `members` says of each part which failures are in it."""
        clock = effort_clock(data)
        edges = bin_edges(clock.data, _BINS, float(clock.reading(since)))
        counts = [failures_between(clock.data, edges, each) for each in members]
        whole = failures_between(clock.data, edges, np.ones(data.n_failures, dtype=bool))
        return cls((edges - edges[0]) / (edges[-1] - edges[0]), np.array(counts), whole)

    @property
    def middles(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    @cached_property
    def dispersion(self) -> Array:
        """Each part's variance over its mean, at least 1, from neighbours' steps, which a trend hardly moves."""
        widths = np.diff(self.edges)
        pairs = self.counts[:, 1:] + self.counts[:, :-1]
        first = widths[:-1] / (widths[1:] + widths[:-1])
        squares = ((self.counts[:, :-1] - pairs * first) ** 2 / (np.maximum(pairs, 1) * first * (1 - first))).sum(1)
        steps = (pairs > 0).sum(axis=1)
        pooled = squares.sum() / max(steps.sum(), 1)
        return np.asarray(np.maximum((squares + _POOLED_BINS * pooled) / (steps + _POOLED_BINS), 1))

    def trends(self, risk: float) -> list[str]:
        """For each part "worse", "better" or "none". `risk` bounds the chance that any is wrongly called worse.

        A part's rate must rise over the latter half of the test, or over all of it without falling in that half.
        """
        overall, lately = self._slopes(0.0), self._slopes(0.5)
        freedom = _INDEPENDENT * (len(self.whole) - 1 + _POOLED_BINS)

        def shown(overall: Array, lately: Array) -> Mask:
            strongest = np.where(lately > 0, np.maximum(overall, lately), 0.0)
            return holm(np.asarray(2 * stdtr(freedom, -strongest), dtype=float), risk)

        worse, better = shown(overall, lately), shown(-overall, -lately)
        return [str(each) for each in np.select([worse, better], ["worse", "better"], "none")]

    def _slopes(self, start: float) -> Array:
        """Laplace's statistic for the bins after `start`, allowing for overdispersion."""
        late = self.middles > start
        widths, counts = np.diff(self.edges)[late], self.counts[:, late]
        if len(widths) < 2:
            return np.zeros(len(counts))
        offsets = self.middles[late] - np.average(self.middles[late], weights=widths)
        variance = np.maximum(counts.sum(axis=1), 1) * np.average(offsets**2, weights=widths) * self.dispersion
        return np.asarray(counts @ offsets / np.sqrt(variance))

    def shares(self) -> tuple[Array, Array]:
        """The beta distribution of each part's present share, as its two parameters.

        A part with few recent failures keeps near its long-run share, and so follows the whole's trend.
        """
        discount = np.exp((self.middles - 1) / _MEMORY)
        usual = (self.counts.sum(axis=1) + 0.5) / (self.whole.sum() + 1)
        inside = self.counts @ discount / self.dispersion
        outside = (self.whole - self.counts) @ discount / self.dispersion
        return inside + _BORROWED, outside + _BORROWED * (1 - usual) / usual


def bin_edges(data: FailureData, most: int, since: float = 0.0) -> Array:
    """Cut the test into bins of about equal length. An interval of counts is never split."""
    edges = np.linspace(since, data.end, most + 1)
    if data.kind == "times":
        return edges
    ends = np.append(0.0, data.times)
    snapped = ends[np.searchsorted(ends, edges * (1 - 1e-9))]
    return np.unique(np.append(snapped, min(snapped[0], ends[-2])))


def failures_between(data: FailureData, edges: Array, inside: Mask) -> Array:
    return np.diff(np.searchsorted(np.repeat(data.times, data.counts)[inside], edges, side="right")).astype(float)


def holm(p_values: Array, risk: float) -> Mask:
    """Which tests reject, such that the chance of any false rejection is at most `risk`. Holm (1979)."""
    order = np.argsort(p_values)
    rejected = np.zeros(len(order), dtype=bool)
    rejected[order] = np.logical_and.accumulate(p_values[order] <= risk / np.arange(len(order), 0, -1))
    return rejected
