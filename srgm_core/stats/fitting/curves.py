"""One model's fitted curves for some of a batch's data sets."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.stats.models import Model


@dataclass(frozen=True)
class Curves:
    """Fitted curves of one model.

    `sets` are their places in the batch, and `point` their shapes in the optimiser's coordinates.

    The other arrays have the shape (sets, 1, 1). `end` is the time that the model's clock reads as 1. `on_edge` marks
    parameters that have run off as far as the search allows.
    """

    model: Model
    sets: Ints
    point: Array
    theta: tuple[Array, ...]
    scale: Array
    n: Array
    end: Array
    on_edge: Mask

    @property
    def arguments(self) -> tuple[Array, ...]:
        """What the model's methods take after their times."""
        return self.scale, self.n, *self.theta

    def only(self, kept: Mask) -> "Curves":
        if kept.all():
            return self
        arrays: dict[str, Any] = {
            name: value[kept] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, theta=tuple(each[kept] for each in self.theta), **arrays)
