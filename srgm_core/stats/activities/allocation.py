"""What the next interval would find, by an activity model. The yield rises with β·x alone, so no search is needed."""

import math
from collections.abc import Mapping

from .fitting import ActivityFit, next_rate

# Derived: exp of more overflows.
_LARGEST_LOG = 700


def next_failures(fit: ActivityFit, amounts: Mapping[str, float]) -> float:
    """The failures expected in one more interval with these amounts: R (1 - (1 - h)^g), where R faults remain."""
    factor = math.exp(min(sum(fit.effects[name] * amount for name, amount in amounts.items()), _LARGEST_LOG))
    return fit.remaining * -math.expm1(-next_rate(fit) * factor)


def amount_to_find(fit: ActivityFit, activity: str, faults: float) -> float:
    """How much of one activity the next interval needs to find so many faults; infinite where no amount does."""
    if faults <= next_failures(fit, {}):
        return 0.0
    if faults >= fit.remaining or fit.effects[activity] <= 0 or not next_rate(fit):
        return math.inf
    return math.log(-math.log1p(-faults / fit.remaining) / next_rate(fit)) / fit.effects[activity]
