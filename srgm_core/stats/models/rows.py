"""Data sets as the models see them: stacked into arrays, on a clock that reads 1 at the end of testing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import gammaln

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.data.failures import FailureData

# Chosen, to bound the time taken.
_CONDENSED_ROWS = 700


@dataclass(frozen=True)
class StackedData:
    """Several data sets, stacked for a batch of fits.

    Arrays of shape (sets, 1, rows): the middle axis is for the optimiser's candidates.

    A row is the wait for a failure, or an interval. Failure times get a last row for the failure-free time at the end.
    `found` is the failures before the row, as a share of `n`. `repeat` is how many rows it stands for: 0 for the
    padding of a shorter set, more than 1 in a condensed one. `n`, `end` and `intervals` hold one value a set.
    """

    grouped: bool
    t: Array
    width: Array
    count: Array
    found: Array
    repeat: Array
    n: Array
    end: Array
    intervals: Array

    @classmethod
    def of(cls, sets: Sequence[FailureData]) -> "StackedData":
        grouped = sets[0].kind == "counts"
        size = max(len(data.times) for data in sets) + (not grouped)
        t, (count, repeat) = np.ones((len(sets), 1, size)), np.zeros((2, len(sets), 1, size))
        for index, data in enumerate(sets):
            used = len(data.times)
            t[index, 0, :used], count[index, 0, :used] = data.times / data.end, data.counts
            repeat[index, 0, : used + (not grouped)] = 1
        width = t.copy()
        width[..., 1:] -= t[..., :-1]
        so_far = count.cumsum(axis=-1)
        n, end = so_far[..., -1:], np.array([[[data.end]] for data in sets])
        return cls(grouped, t, width, count, (so_far - count) / n, repeat, n, end, repeat.sum(axis=-1, keepdims=True))

    def __len__(self) -> int:
        return len(self.t)

    def __getitem__(self, sets: Ints) -> "StackedData":
        """Some of the sets. One set stands for any number of itself, because it broadcasts."""
        if len(self) == 1:
            return self
        arrays = (self.t, self.width, self.count, self.found, self.repeat, self.n, self.end, self.intervals)
        return StackedData(self.grouped, *(array[sets] for array in arrays))

    def total(self, values: Array) -> Array:
        """The sum over failures of a value per row. Rows without a failure are ignored, whatever they hold."""
        summed: Array = np.vecdot(np.where(self._occupied, values, 0.0), self.count)
        return summed

    @cached_property
    def _occupied(self) -> Mask:
        return self.count > 0

    @cached_property
    def constant(self) -> Array:
        """The terms of the log-likelihood that no parameter touches, for each set."""
        n = self.n[:, 0, 0]
        own = gammaln(self.count + 1).sum(axis=(1, 2)) if self.grouped else n * np.log(self.end[:, 0, 0])
        constant: Array = n * np.log(n) - n - own
        return constant

    @cached_property
    def condensed(self) -> "StackedData":
        """One large set with neighbouring rows merged, more of them in the middle, where one matters least."""
        size = self.t.shape[-1]
        if len(self) > 1 or size <= 2 * _CONDENSED_ROWS:
            return self
        from_edge = np.geomspace(1, size / 2, _CONDENSED_ROWS // 4)
        evenly = np.linspace(0, size - 1, _CONDENSED_ROWS // 2)
        firsts = np.unique(np.concatenate([from_edge, evenly, size - from_edge]).astype(int))

        def summed(values: Array) -> Array:
            return np.add.reduceat(values, firsts, axis=-1)

        merged = summed(self.repeat)
        rows = replace(self, count=summed(self.count), found=summed(self.found) / merged)
        if self.grouped:
            ends = self.t[..., np.append(firsts[1:], size) - 1]
            return replace(rows, t=ends, width=summed(self.width), repeat=np.ones_like(merged))
        return replace(rows, t=summed(self.t) / merged, width=summed(self.width) / merged, repeat=merged)
