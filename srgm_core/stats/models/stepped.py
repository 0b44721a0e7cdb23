"""Failure-rate models: the rate changes at each fix, not with time."""

from collections.abc import Callable
from typing import ClassVar

import numpy as np

from srgm_core.common.arrays import Array

from .base import Model, Needs, Since
from .rows import StackedData
from .shape import Shape

FAMILY = "The rate steps down at each fix"

# The log of the first failure rate over the present one. At its high edge no fault is left.
DROP = Shape((1e-7, 0.3, 0.8, 1.5, 2.5, 4, 6, 9), 1e-7, 40, closed="high")


class SteppedRate(Model):
    """The failure rate is the scale times `factor(x)`, once the share x of the n failures has been fixed.

    Its curve over the data is a smooth mean value function: `found(work)` solves dx/d(work) = factor(x), where
    work is scale × t / n. `faults` is the number of faults as a multiple of n, and `values` turns the first failure
    rate, n and the shape into the textbook's parameters.
    """

    family = FAMILY
    needs: ClassVar[Needs] = "times"
    # The power of time in the scale's unit: 2 where the rate itself rises with time.
    time_power: ClassVar[int] = 1
    factor: ClassVar[Callable[..., Array]]
    found: ClassVar[Callable[..., Array]]
    values: ClassVar[Callable[..., tuple[Array, ...]]]

    def faults(self, *theta: Array) -> Array:
        return np.full_like(theta[0], np.inf)

    def profile(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        log_rate, exposure = self.terms(rows, *theta)
        total, n = np.vecdot(exposure, rows.repeat), rows.n[..., 0]
        return rows.total(np.log(exposure) if rows.grouped else log_rate) - n * np.log(total), n / total

    def terms(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        factor = self.rate(rows.found, *theta)
        return np.log(factor), factor * rows.width

    def wait(self, exposure: Array, x: Array, n: Array, *theta: Array) -> Array:
        """The time in which the rate after the share x of the failures, at a scale of 1, adds up to `exposure`."""
        return exposure / self.rate(x, *theta)

    def exposure(self, since: Since, length: Array, x: Array, n: Array, *theta: Array) -> Array:
        """The integral of the rate, at a scale of 1, over so much further time without a failure."""
        return self.rate(x, *theta) * length

    def run(self, size: Array, draw: Array, x: Array, scale: Array, n: Array, *theta: Array) -> Array:
        """The time that `size` failures take around the share x, with its spread set by one unit exponential `draw`."""
        mean, spread = self._sum_of_waits(size, x, scale, n, *theta)
        return spread * self.wait(draw / scale, x, n, *theta) + np.where(size > 1, (size - spread) * mean, 0.0)

    def steady_hazard(self, length: Array, pace: Array, x: Array, n: Array, *theta: Array) -> Array:
        """Minus the log of the chance of so long without a failure, from any moment of a run with `pace` failures."""
        return length * pace

    def _sum_of_waits(self, size: Array, x: Array, scale: Array, n: Array, *theta: Array) -> tuple[Array, Array]:
        """What each wait of a run adds to its centre, and how many times as far as one wait the run strays."""
        return self.mttf(Since(*np.zeros((3, 1))), x * n, scale, n, *theta), np.sqrt(size)

    def rate(self, x: Array, *theta: Array) -> Array:
        """`factor`, and zero once the faults have run out."""
        return np.where(x < self.faults(*theta), self.factor(x, *theta), 0.0)

    def mean(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return n * self.found(scale * t / n, *theta)

    def intensity(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return scale * self.rate(self.mean(t, scale, n, *theta) / n, *theta)

    def remaining(self, t: Array, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return np.maximum(n * self.faults(*theta) - seen, 0.0)

    def mttf(self, since: Since, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return self.wait(1 / scale, seen / n, n, *theta)

    def report(self, end: Array, scale: Array, n: Array, *theta: Array) -> tuple[Array, ...]:
        return self.values(scale / end**self.time_power, n, *theta)


def share_found(drop: Array) -> Array:
    """The share of the faults that has been found, if they are all alike and the rate has dropped so far."""
    return -np.expm1(-drop)
