"""What a tracker or a sheet knows about each failure besides its time: when it was closed, its labels, its system."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask, Texts

Subject = Literal["severity", "component", "version", "other"]


@dataclass(frozen=True, eq=False)
class Label:
    """One way to sort reports. Report i has the values `sets[codes[i]]`: several, one or none."""

    subject: Subject
    sets: tuple[tuple[str, ...], ...]
    codes: Ints

    @classmethod
    def of(cls, subject: Subject, values: Iterable[tuple[str, ...]]) -> Label:
        """From each report's values."""
        numbers: dict[tuple[str, ...], int] = {}
        codes = [numbers.setdefault(each, len(numbers)) for each in values]
        return cls(subject, tuple(numbers), np.array(codes, dtype=np.int64))

    @cached_property
    def tally(self) -> dict[str, int]:
        """The reports with each value that any has, the commonest first."""
        found: dict[str, int] = {}
        for values, count in zip(self.sets, np.bincount(self.codes, minlength=len(self.sets)).tolist(), strict=True):
            for value in dict.fromkeys(values if count else ()):
                found[value] = found.get(value, 0) + count
        return dict(sorted(found.items(), key=lambda entry: -entry[1]))

    def has(self, values: Collection[str]) -> Mask:
        """Which reports have any of these values."""
        wanted = set(values)
        return np.array([not wanted.isdisjoint(each) for each in self.sets], dtype=bool)[self.codes]

    def select(self, which: Mask | Ints | slice) -> Label:
        """Keep some of the reports.

        Values that only the other reports have are forgotten.
        """
        used, codes = np.unique(self.codes[which], return_inverse=True)
        return Label(self.subject, tuple(self.sets[code] for code in used.tolist()), codes)


@dataclass(frozen=True, eq=False)
class Reports:
    """What is known of each failure's report, in order of time, also where the data holds counts.

    Times are on the data's clock. `found` is the interval's end where nothing more exact is known. `closed` is never
    before `found`, is infinite for an open report, and is None where the file has no closing dates. `labels` goes by
    heading. `open_left_out` counts the file's reports that are still open, but that its reading left out. `ids` are the
    tracker's own, such as APP-412.
    """

    found: Array
    closed: Array | None = None
    labels: Mapping[str, Label] = field(default_factory=dict)
    open_left_out: int = 0
    ids: Texts | None = None

    @property
    def is_open(self) -> Mask | None:
        """Which reports are open now, where the file says."""
        return None if self.closed is None else np.isinf(self.closed)

    @property
    def is_unsure(self) -> Mask:
        """Which reports count as open only because nothing shows that they are closed."""
        return np.zeros(len(self.found), dtype=bool)

    def select(self, which: Mask | slice) -> Reports:
        closed = None if self.closed is None else self.closed[which]
        labels = {name: label.select(which) for name, label in self.labels.items()}
        ids = None if self.ids is None else self.ids[which]
        return replace(self, found=self.found[which], closed=closed, labels=labels, ids=ids)

    def between(self, start: float, end: float) -> Reports:
        """The reports as they were known at `end`, on a clock that reads zero at `start`."""
        closed = None if self.closed is None else np.where(self.closed <= end, self.closed - start, np.inf)
        return replace(self, found=self.found - start, closed=closed)


@dataclass(frozen=True, eq=False)
class Fixes:
    """Fixes that are only counted: the reports closed in each interval, and those open before the first."""

    counts: Ints
    open_before: int = 0


@dataclass(frozen=True, eq=False)
class Systems:
    """Several systems under test. System k is watched from the age `starts[k]` to `ends[k]`, and may never fail.

    Failure i of the data befell system `codes[i]` at the age `ages[i]`. The data's own clock is the systems' total
    running time.
    """

    names: tuple[str, ...]
    starts: Array
    ends: Array
    codes: Ints
    ages: Array

    def select(self, which: Mask | slice) -> Systems:
        return replace(self, codes=self.codes[which], ages=self.ages[which])
