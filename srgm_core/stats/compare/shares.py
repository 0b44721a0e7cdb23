"""Each part's failures over time: its trend, and its share of the failures that come now."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.stats.overdispersion.long_run import NoisePosterior, about_smooth_curve, alike_posteriors
from srgm_core.stats.trend import LEAST_FOR_A_TREND

_BINS = 24
# Chosen, as are all constants here. In test lengths: how long a failure takes to count 1/e as much.
_MEMORY = 0.12
# A part's own dispersion index is shrunk towards that of all the parts, which counts as this many bins.
_POOLED_BINS = 8
# A part's long-run share is worth this many of its recent failures.
_BORROWED = 0.5


@dataclass(frozen=True, eq=False)
class PartCounts:
    """Binned counts, with a row for each part. `whole` has each failure once, and `edges` run from 0 to 1."""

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
        noises = alike_posteriors([about_smooth_curve(self.edges[1:], counts) for counts in self.counts])
        overall, lately = self._rise_p_values(noises, 0.0), self._rise_p_values(noises, 0.5)

        def shown(overall: Array, lately: Array) -> Mask:
            return holm(np.where(lately < 0.5, 2 * np.minimum(overall, lately), 1.0), risk)

        worse, better = shown(overall, lately), shown(1 - overall, 1 - lately)
        return [str(each) for each in np.select([worse, better], ["worse", "better"], "none")]

    def _rise_p_values(self, noises: list[NoisePosterior], start: float) -> Array:
        """Each part's one-sided p-value for a rise after `start`: Laplace's test, with its long-run variance."""
        late, p_values = self.middles > start, np.full(len(noises), 0.5)
        if late.sum() < 2:
            return p_values
        shares = late * np.diff(self.edges) / np.diff(self.edges)[late].sum()
        offsets = late * (self.middles - shares @ self.middles)
        for row, (counts, noise) in enumerate(zip(self.counts, noises, strict=True)):
            if counts.sum() >= LEAST_FOR_A_TREND:
                steady = shares * max(counts[late].sum(), 1)
                statistic = counts @ offsets / np.sqrt(steady @ offsets**2)
                p_values[row] = noise.long_run_variance(self.edges[1:], steady, offsets).tail(statistic)
        return p_values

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
