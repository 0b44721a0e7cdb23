"""How a column's values run down the table: up, down, evenly or in no order."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array

# Chosen: steps are regular where this share of them is the same.
_REGULAR_SHARE = 0.75


@dataclass(frozen=True, eq=False)
class Ordering:
    """The `steps` from each value to the next, and what they show."""

    steps: Array

    @property
    def direction(self) -> int:
        """1, or -1 where most steps go down, as they do with the newest row first."""
        return -1 if (self.steps < 0).sum() > (self.steps > 0).sum() else 1

    @property
    def rises(self) -> bool:
        return bool((self.steps >= 0).all() and self.steps.any())

    @property
    def falls(self) -> bool:
        return bool((self.steps <= 0).all() and self.steps.any())

    @property
    def is_regular(self) -> bool:
        """Whether most steps are the same, and none is nothing."""
        steps = self.steps
        return len(steps) > 3 and bool(steps.all() and np.mean(steps == np.median(steps)) > _REGULAR_SHARE)

    @property
    def slips(self) -> int:
        """How many steps run against the main direction."""
        return int(min((self.steps < 0).sum(), (self.steps > 0).sum()))

    @property
    def disorder(self) -> float:
        """The share of the steps that run against the main direction."""
        return self.slips / max(len(self.steps), 1)
