"""A shape parameter: its range, where to look first, and the coordinate that the optimiser moves in."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array


@dataclass(frozen=True)
class Shape:
    """A shape parameter's range and starting values.

    Values are for a test that ends at time 1. `grid` holds the values that the search starts from.

    A parameter that may vanish moves in asinh, which is linear near zero and logarithmic far from it. The limit at zero
    is then an edge that a Newton step reaches at once, not a plain that it crawls across. `closed` names the edge, if
    any, that belongs to the model.
    """

    grid: tuple[float, ...]
    low: float
    high: float
    logarithmic: bool = False
    closed: Literal["low", "high"] | None = None

    def coordinate(self, value: Array) -> Array:
        return np.log(value) if self.logarithmic else np.arcsinh(value)

    def value(self, coordinate: Array) -> Array:
        return np.exp(coordinate) if self.logarithmic else np.sinh(coordinate)


def vanishing(*grid: float, low: float = 1e-7, high: float = 1e9) -> Shape:
    """A positive parameter that tends to zero where the model tends to a limit."""
    return Shape((low, *grid), low, high)


def positive(*grid: float, low: float = 1e-3, high: float = 1e3) -> Shape:
    return Shape(grid, low, high, logarithmic=True)


def signed(*grid: float, most: float = 1e7) -> Shape:
    return Shape(grid, -most, most)


RATE = vanishing(0.5, 1.2, 2.2, 3.5, 6, 12, 40, 300, 1e4)
EXPONENT = positive(0.25, 0.5, 0.75, 1, 1.4, 2, 3.2, 7)
