"""Failure times that were recorded too coarsely, such as in whole days, for a test that takes them as exact."""

import math
from dataclasses import replace

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData

# Chosen: a tie moves a test of fit by its size over the root of the failures. Up to this, that is next to nothing.
_HARMLESS_TIE = 0.1
_SAME, _DIGITS = 1e-9, 11
_MOST_INTERVALS = 200


def is_rounded(data: FailureData) -> bool:
    if data.kind != "times":
        return False
    largest_tie = int(np.unique(data.times, return_counts=True)[1].max())
    return largest_tie - 1 > _HARMLESS_TIE * math.sqrt(data.n_failures)


def as_counts(data: FailureData) -> FailureData:
    """The failures in each day, or whatever step the times were rounded to. Very many days are merged."""
    edges = np.unique(np.round(np.concatenate(_days(data)) / data.end, _DIGITS)) * data.end
    edges = edges[(edges > 0) & (edges < data.end * (1 - _SAME))]
    ends = np.append(edges[:: len(edges) // _MOST_INTERVALS + 1], data.end)
    found = np.searchsorted(np.mean(_days(data), axis=0), ends)
    return FailureData.from_counts(ends, np.diff(found, prepend=0))


def unrounded(data: FailureData) -> FailureData:
    """Jitter each failure to a seeded random moment of its day."""
    starts, ends = _days(data)
    return replace(data, times=np.sort(ends - (ends - starts) * np.random.default_rng(0).random(len(ends))))


def _days(data: FailureData) -> tuple[Array, Array]:
    """The start and the end of each failure's day. A time may stand for the end of its day, or for its middle."""
    distinct = np.unique(data.times)
    step = float(np.diff(distinct).min()) if len(distinct) > 1 else float(distinct[0])
    step = max(step, data.end * _SAME)
    ends = data.times + max(math.ceil(distinct[0] / step - _SAME) * step - distinct[0], 0)
    return np.maximum(ends - step, 0), np.minimum(ends, data.end)
