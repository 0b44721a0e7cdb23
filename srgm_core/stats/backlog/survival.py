"""Survival analysis of the reports. One that is still open is right-censored at its age."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData

from .flow import CumulativeFlow

# Chosen: bands of age double in width. These are their ends in test lengths, and how many of them the data can reach.
_AGES = np.append(0, 2.0 ** np.arange(-10, 21))
_SEEN_BANDS = 11
# Chosen: where a band has few closings, its hazard is this share of the last band's, with the weight of one closing.
_SLOWING = 0.6
_EM_ROUNDS, _MOST_AT_ONCE = 60, 0.95


@dataclass(frozen=True, eq=False)
class Survival:
    """The Kaplan-Meier estimate: the share of reports still open after each of `ages`."""

    ages: Array
    still_open: Array

    def time_to_fix(self, share: float) -> float:
        """The age by which this share is closed. Infinite where no report is old enough to tell."""
        reached = self.still_open <= 1 - share + 1e-9
        return float(self.ages[reached.argmax()]) if reached.any() else math.inf


def known_until(data: FailureData) -> float:
    """The time up to which the reports' states are known: the end of testing, or a later closing."""
    closed = data.reports.closed if data.reports else None
    return data.end if closed is None else float(closed[np.isfinite(closed)].max(initial=data.end))


def kaplan_meier(data: FailureData) -> Survival | None:
    """Estimate the share of reports still open at each age (Kaplan and Meier, 1958). None without closing dates."""
    if not data.reports or (closed := data.reports.closed) is None:
        return None
    lives = np.minimum(closed, known_until(data)) - data.reports.found
    ages, fixed = np.unique(lives[np.isfinite(closed)], return_counts=True)
    at_risk = len(lives) - np.searchsorted(np.sort(lives), ages)
    shares = np.cumprod(np.append(1.0, 1 - fixed / at_risk))
    return Survival(np.concatenate([[0.0], ages, [lives.max()]]), np.append(shares, shares[-1]))


@dataclass(frozen=True, eq=False)
class ClosingHazard:
    """How fast reports are being closed lately: the hazard's integral up to each of `ages`.

    `evidence` is the number of closings behind it, each discounted by how long ago it came.
    """

    ages: Array
    cumulative: Array
    evidence: float

    @classmethod
    def by_age(cls, found: Array, closed: Array, end: float, memory: float) -> "ClosingHazard":
        """Fit a piecewise-constant hazard to the reports' ages: closings over exposure in each band of age.

        What happened `memory` before the end counts 1/e as much as what happens at the end. Each band is
        shrunk towards the one before it, but never below its own lower bound: young reports may seldom close at all.
        """
        ages, done = end * _AGES, closed <= end
        entered = np.minimum(found[:, None] + ages[: _SEEN_BANDS + 1], np.minimum(closed, end)[:, None])
        exposures = memory * np.diff(np.exp((entered - end) / memory), axis=1).sum(axis=0)
        bands = np.clip(np.searchsorted(ages, (closed - found)[done]) - 1, 0, _SEEN_BANDS - 1)
        fixed = np.bincount(bands, np.exp((closed[done] - end) / memory), _SEEN_BANDS)
        unseen = (0, len(ages) - 1 - _SEEN_BANDS)
        expected, hazards = (fixed.sum() + 0.5) / max(exposures.sum(), ages[1]), []
        for count, exposure in zip(np.pad(fixed, unseen), np.pad(exposures, unseen), strict=True):
            at_least = (count - 2 * np.sqrt(count)) / exposure if exposure else 0.0
            hazards.append(max((count + 1) / (exposure + 1 / expected), at_least))
            expected = hazards[-1] * _SLOWING
        return cls(ages, np.append(0, np.cumsum(np.diff(ages) * hazards)), float(fixed.sum()))

    @classmethod
    def from_counts(cls, flow: CumulativeFlow, memory: float) -> "ClosingHazard":
        """Fit a hazard to counts, which don't say which reports were fixed.

        Some share is fixed at once, and the rest at one steady rate. Both come from a Poisson regression of each
        interval's fixes on its new reports and its backlog, fitted by EM.
        """
        ages, fixed = flow.times[-1] * _AGES, np.diff(flow.fixed)
        discount = np.exp((flow.times[1:] - flow.times[-1]) / memory)
        sources = np.array([np.diff(flow.found), np.diff(flow.times) * flow.open[:-1]])
        exposures = sources @ discount + (1, ages[1])
        rates = 1 / exposures
        for _ in range(_EM_ROUNDS):
            credited = rates * (sources @ (discount * fixed / np.maximum(rates @ sources, 1e-12)))
            rates = (credited + 0.25) / exposures
        at_once = -math.log1p(-min(rates[0], _MOST_AT_ONCE))
        return cls(ages, np.where(ages > 0, at_once, 0) + ages * rates[1], float(discount @ fixed))

    def between(self, start: Array | float, stop: Array) -> Array:
        """The cumulative hazard between two ages. A report survives them with the chance exp(-this)."""
        return np.asarray(np.interp(stop, self.ages, self.cumulative) - np.interp(start, self.ages, self.cumulative))
