"""Non-homogeneous Poisson processes: models that give the failures expected as a curve over time."""

from collections.abc import Callable
from typing import ClassVar

import numpy as np

from srgm_core.common.arrays import Array

from .base import Model
from .rows import StackedData

_END = np.ones(1)


class NHPP(Model):
    """m(t) = a G(t). A model declares `log_curve`, the log of G, and `log_slope`, the log of its derivative.

    The scale is m(1), whose best value is the number of failures. `values` turns a, the end of testing and the shape
    into the textbook's parameters.
    """

    log_curve: ClassVar[Callable[..., Array]]
    log_slope: ClassVar[Callable[..., Array]]
    values: ClassVar[Callable[..., tuple[Array, ...]]]

    def profile(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        if rows.grouped:
            log_curve = self.log_curve(rows.t, *theta)
            return rows.total(_log_differences(log_curve - log_curve[..., -1:])), rows.n[..., 0]
        at_end = rows.n * self.log_curve(_END, *theta)
        return rows.total(self.log_slope(rows.t, *theta)) - at_end[..., 0], rows.n[..., 0]

    def terms(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        at_end = self.log_curve(_END, *theta)
        rises = np.exp(_log_differences(self.log_curve(rows.t, *theta)) - at_end)
        return self.log_slope(rows.t, *theta) - at_end, np.nan_to_num(rises)

    def mean(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return np.where(t > 0, scale * np.exp(self.log_curve(t, *theta) - self.log_curve(_END, *theta)), 0.0)

    def intensity(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        log_rate = self.log_slope(np.maximum(t, 1e-100), *theta) - self.log_curve(_END, *theta)
        return scale * np.exp(np.where(np.isnan(log_rate), -np.inf, log_rate))

    def remaining(self, t: Array, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return np.full_like(scale, np.inf)

    def report(self, end: Array, scale: Array, n: Array, *theta: Array) -> tuple[Array, ...]:
        return self.values(scale * np.exp(-self.log_curve(_END, *theta)), end, *theta)


class FiniteNHPP(NHPP):
    """G is the distribution of the time at which a fault is found, so a is the number of faults.

    `log_curve` must stay accurate where G is close to 1: the faults that remain are read from it.
    """

    def remaining(self, t: Array, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        left: Array = scale * np.exp(-self.log_curve(_END, *theta)) * -np.expm1(self.log_curve(t, *theta))
        return np.maximum(left, 0.0) + 0.0


def _log_differences(logs: Array) -> Array:
    """log(G[i] - G[i - 1]) from log G, without subtracting nearly equal numbers."""
    rises = logs.copy()
    rises[..., 1:] += np.log(-np.expm1(logs[..., :-1] - logs[..., 1:]))
    return rises
