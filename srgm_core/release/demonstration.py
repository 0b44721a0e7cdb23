"""Musa's reliability demonstration chart: Wald's sequential test of a failure rate against its objective."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData


@dataclass(frozen=True)
class SequentialTest:
    """Times are in multiples of the objective's MTTF.

    Software that just meets the objective is rejected with the chance `supplier_risk`, and software that fails
    `ratio` times as often is accepted with the chance `consumer_risk`. Where failures come in bursts, so that counts
    vary `dispersion` times as much as their mean, a verdict takes that many times the evidence.
    """

    ratio: float
    supplier_risk: float
    consumer_risk: float
    dispersion: float = 1.0

    def accept_after(self, failures: Array) -> Array:
        return self._line(failures, self.consumer_risk / (1 - self.supplier_risk))

    def reject_before(self, failures: Array) -> Array:
        return self._line(failures, (1 - self.consumer_risk) / self.supplier_risk)

    def _line(self, failures: Array, odds: float) -> Array:
        return (failures * math.log(self.ratio) - self.dispersion * math.log(odds)) / (self.ratio - 1)


@dataclass(frozen=True)
class Demonstration:
    """The test ends at the first line crossed: at `time`, with `failures`. While it continues, they are the latest."""

    verdict: Literal["accept", "continue", "reject"]
    time: float
    failures: int


def demonstrate(data: FailureData, mttf: float, test: SequentialTest) -> Demonstration:
    """Failure times can cross the accept line between failures. Counts are judged at the ends of their intervals."""
    times, found = np.append(data.times, data.end), np.append(data.cumulative, data.n_failures)
    held = np.append(0, data.cumulative) if data.kind == "times" else found
    accept_at = test.accept_after(held.astype(float)) * mttf
    accepted, rejected = times >= accept_at, times <= test.reject_before(found.astype(float)) * mttf
    if not (accepted | rejected).any():
        return Demonstration("continue", data.end, data.n_failures)
    row = int((accepted | rejected).argmax())
    if accepted[row]:
        return Demonstration("accept", float(accept_at[row] if data.kind == "times" else times[row]), int(held[row]))
    return Demonstration("reject", float(times[row]), int(found[row]))
