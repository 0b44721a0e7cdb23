"""How long reports stay open. One that is still open counts as having lasted at least its age."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..data import FailureData
from .ledger import Ledger, closings

# Bands of age double in width. These are their ends in test lengths, and how many of them the data can reach.
_AGES = np.append(0, 2.0 ** np.arange(-10, 21))
_SEEN_BANDS = 11
# Where a band has few closings, its hazard is this share of the last band's, with the weight of one closing.
_SLOWING = 0.6


@dataclass(frozen=True, eq=False)
class Survival:
    """The Kaplan-Meier estimate: the share of reports still open after each of `ages`."""

    ages: Array
    still_open: Array

    def time_to_fix(self, share: float) -> float:
        """The age by which this share is closed. Infinite where no report is old enough to tell."""
        reached = self.still_open <= 1 - share + 1e-9
        return float(self.ages[reached.argmax()]) if reached.any() else math.inf


def survival(data: FailureData) -> Survival | None:
    """None without closing dates."""
    if not data.reports or (closed := closings(data)) is None:
        return None
    lives = np.minimum(closed, data.end) - data.reports.found
    ages, fixed = np.unique(lives[closed <= data.end], return_counts=True)
    at_risk = len(lives) - np.searchsorted(np.sort(lives), ages)
    shares = np.cumprod(np.append(1.0, 1 - fixed / at_risk))
    return Survival(np.concatenate([[0.0], ages, [lives.max()]]), np.append(shares, shares[-1]))


@dataclass(frozen=True, eq=False)
class Hazard:
    """How fast reports are being closed lately: the hazard's integral up to each of `ages`.

    `evidence` is the number of closings behind it, each discounted by how long ago it came.
    """

    ages: Array
    cumulative: Array
    evidence: float

    @classmethod
    def by_age(cls, found: Array, closed: Array, end: float, memory: float) -> "Hazard":
        """What happened `memory` before the end counts 1/e as much as what happens at the end."""
        ages, done = end * _AGES, closed <= end
        entered = np.minimum(found[:, None] + ages[: _SEEN_BANDS + 1], np.minimum(closed, end)[:, None])
        exposures = memory * np.diff(np.exp((entered - end) / memory), axis=1).sum(axis=0)
        bands = np.clip(np.searchsorted(ages, (closed - found)[done]) - 1, 0, _SEEN_BANDS - 1)
        fixed = np.bincount(bands, np.exp((closed[done] - end) / memory), _SEEN_BANDS)
        unseen = (0, len(ages) - 1 - _SEEN_BANDS)
        expected, hazards = (fixed.sum() + 0.5) / max(exposures.sum(), ages[1]), []
        for count, exposure in zip(np.pad(fixed, unseen), np.pad(exposures, unseen), strict=True):
            hazards.append((count + 1) / (exposure + 1 / expected))
            expected = hazards[-1] * _SLOWING
        return cls(ages, np.append(0, np.cumsum(np.diff(ages) * hazards)), float(fixed.sum()))

    @classmethod
    def level(cls, book: Ledger, memory: float) -> "Hazard":
        """Counts don't say which reports were fixed, so every open one has the same chance."""
        end, lengths = book.times[-1], np.diff(book.times)
        trust = np.exp((book.times[1:] - end) / memory)
        fixed, exposure = trust @ np.diff(book.fixed), trust @ (lengths * (book.open[1:] + book.open[:-1]) / 2)
        return cls(end * _AGES, end * _AGES * (fixed + 0.5) / max(exposure, end * _AGES[1]), float(fixed))

    def between(self, start: Array | float, stop: Array) -> Array:
        """A report that is open at the age `start` is still open at `stop` with the chance exp(-this)."""
        return np.asarray(np.interp(stop, self.ages, self.cumulative) - np.interp(start, self.ages, self.cumulative))
