"""The objective function: the profile log-likelihood, or least squares on the cumulative failures."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.stats.models import Model
from srgm_core.stats.models.nhpp import NHPP
from srgm_core.stats.models.rows import StackedData
from srgm_core.stats.models.shape import Shape, positive

Method = Literal["mle", "least-squares"]

# Chosen: larger batches are worked through in parts, which keeps them in the processor's cache and memory level.
_CELLS_AT_ONCE = 40_000
_SCALE_FACTOR = positive(0.7, 1, 1.4)


class Box(NamedTuple):
    """Where to search, in the optimiser's coordinates. The open edges are infinite where the model holds its edge."""

    shapes: tuple[Shape, ...]
    grid: Array
    low: Array
    high: Array
    open_low: Array
    open_high: Array


@dataclass(frozen=True)
class Objective:
    """The function that a fit maximises.

    A point holds the model's shape. Least squares on a failure-rate model adds a stretch of its scale.
    """

    model: Model
    method: Method
    rows: StackedData

    @cached_property
    def box(self) -> Box:
        return _box(self.model, self.method == "least-squares" and not isinstance(self.model, NHPP))

    def __call__(self, sets: Ints, points: Array) -> Array:
        problems, candidates, _ = points.shape
        size = self.rows.t.shape[-1]
        if problems * candidates * size <= _CELLS_AT_ONCE or problems * candidates == 1:
            values = self.evaluate(self.rows[sets], points)[0]
            return np.where(values < np.inf, values, -np.inf)
        if problems > 1:
            part = max(1, _CELLS_AT_ONCE // (candidates * size))
            return np.vstack([self(sets[at : at + part], points[at : at + part]) for at in range(0, problems, part)])
        part = max(1, _CELLS_AT_ONCE // size)
        return np.hstack([self(sets, points[:, at : at + part]) for at in range(0, candidates, part)])

    def theta(self, points: Array) -> list[Array]:
        return [shape.value(points[..., index, None]) for index, shape in enumerate(self.box.shapes)]

    def evaluate(self, rows: StackedData, points: Array) -> tuple[Array, Array]:
        """Return the objective's value, and the scale that goes with it."""
        if self.method == "mle":
            return self.model.profile(rows, *self.theta(points))
        theta = self.theta(points)
        seen = rows.count.cumsum(axis=-1) - (not rows.grouped) * (rows.repeat - 1) / 2
        weight = rows.repeat if rows.grouped else rows.count
        if isinstance(self.model, NHPP):
            curve = self.model.mean(rows.t, np.ones(1), rows.n, *theta)
            scale = (np.vecdot(curve * weight, seen) / np.vecdot(curve * weight, curve))[..., None]
            curve = scale * curve
        else:
            stretch = theta.pop()
            scale = stretch * self.model.profile(rows, *theta)[1][..., None]
            curve = self.model.mean(rows.t, scale, rows.n, *theta)
        # On a log scale the sum of squares is as steep as a likelihood, so the same tolerances serve.
        squares = np.vecdot((curve - seen) ** 2, weight) + 1e-9
        return -weight.sum(axis=-1) / 2 * np.log(squares), scale[..., 0]


@lru_cache(maxsize=256)
def _box(model: Model, stretched: bool) -> Box:
    shapes = (*model.shapes, _SCALE_FACTOR) if stretched else model.shapes
    grid = np.array(list(product(*(shape.coordinate(np.array(shape.grid)) for shape in shapes))))
    low, high = np.array([shape.coordinate(np.array([shape.low, shape.high])) for shape in shapes]).reshape(-1, 2).T
    closed = np.array([shape.closed or "" for shape in shapes], dtype=str)
    return Box(
        shapes, grid, low, high, np.where(closed == "low", -np.inf, low), np.where(closed == "high", np.inf, high)
    )
