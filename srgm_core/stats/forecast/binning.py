"""A test's failures in bins, which is all that the forecast knows of it. Time is in test lengths."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData

# Chosen: the bins shorten from 4% of the test to under 1%, as the latest failures say most about the present.
_EDGES = 1 - np.linspace(1, 0, 33) ** 1.4
# Chosen, in test lengths.
_DISPERSION_MEMORY, _FULL_SPAN = 0.35, 0.1
# Chosen: the quiet before the first failure counts for as long as so many more take, or this share of the test.
_OPENING_FAILURES, _LEAST_OPENING = 3, 0.01
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class BinnedCounts:
    """Counts in bins, with a row for each test so that many can be filtered at once. Each test ends at time 1.

    An interval of counts is never split, so a test with few of them starts with bins of no length. `dispersion` is the
    recent dispersion index, variance over mean, and is at least 1. `length` is the test's, in the data's unit.
    """

    edges: Array
    counts: Array
    failures: Array
    dispersion: Array
    length: Array

    @classmethod
    def of(cls, tests: Sequence[FailureData]) -> "BinnedCounts":
        edges, counts, length = map(np.array, zip(*(_bins(by_effort(data)) for data in tests), strict=True))
        return cls(edges, counts, counts.sum(axis=1), _dispersion_index(edges, counts), length)


def _dispersion_index(edges: Array, counts: Array) -> Array:
    """Estimate the overdispersion from each bin's binomial Pearson residual against its two neighbours.

    A trend hardly moves those residuals. Old, short and nearly empty bins count for less, and the prior is one Poisson
    bin.
    """
    lengths = np.diff(edges)
    found, spans = (each[:, :-2] + each[:, 1:-1] + each[:, 2:] for each in (counts, lengths))
    usable = (lengths[:, :-2] > 0) & (found > 0)
    share = np.where(usable, lengths[:, 1:-1] / np.maximum(spans, _ROUNDING), 0.5)
    squares = (counts[:, 1:-1] - found * share) ** 2 / np.maximum(found * share * (1 - share), _ROUNDING)
    recent = np.exp((edges[:, 2:-1] - 1) / _DISPERSION_MEMORY)
    weights = usable * recent * found / (found + 2) * np.minimum(spans / _FULL_SPAN, 1)
    return np.asarray(np.maximum(((weights * squares).sum(axis=1) + 1) / (weights.sum(axis=1) + 1), 1))


def _bins(data: FailureData) -> tuple[Array, Array, float]:
    start = _start(data)
    edges, times = _EDGES, (data.times - start) / (data.end - start)
    if data.kind == "counts":
        ends = np.append(0, times[times > 0])
        edges = np.unique(np.append(ends[np.searchsorted(ends, edges[:-1] - _ROUNDING)], 1))
        edges = np.pad(edges, (len(_EDGES) - len(edges), 0))
    found = np.append(0, data.cumulative)[np.searchsorted(times, edges[1:] * (1 + _ROUNDING))]
    return edges, np.diff(found, prepend=0).astype(float), data.end - start


def _start(data: FailureData) -> float:
    """Find when testing got going. A long quiet before the first failure says nothing of the rate now."""
    if data.kind == "counts":
        return float(np.append(0.0, data.times)[np.argmax(data.counts > 0)])
    first, later = data.times[0], data.times[min(_OPENING_FAILURES, len(data.times) - 1)]
    return float(max(first - max(later - first, _LEAST_OPENING * (data.end - first)), 0.0)) if later > first else 0.0
