"""Which system of a fleet fails more, or less, than the others explain."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array, Ints

from .fleet import Fleet


@dataclass(frozen=True, eq=False)
class SystemComparison:
    """Each system against the others.

    For each system: its failures, and those expected if it were like the other systems at the same ages.

    `p_values` are two-sided, and allow for there being so many systems to look at.
    """

    failures: Ints
    expected: Array
    p_values: Array


def compared(found: Fleet) -> SystemComparison:
    """Test each system against the others with a conditional binomial test, corrected by Bonferroni.

    If the systems are alike, a failure befalls any of those then watched with equal chance, whatever the trend.
    """
    systems = found.systems
    size = len(systems.names)
    failures = np.bincount(systems.codes, minlength=size)
    due = found.mean(systems.ends) - found.mean(systems.starts)
    ages = np.sort(systems.ages)
    seen = np.searchsorted(ages, systems.ends, side="right") - np.searchsorted(ages, systems.starts, side="right")
    # One binomial with the same mean varies at least as much as the true sum of unequal chances, so this errs high.
    share = np.clip(due / np.maximum(seen, 1), 0, 1)
    as_few, as_many = special.bdtr(failures, seen, share), special.bdtrc(failures - 1, seen, share)
    tests = 1 if size == 2 else size
    p_values = np.where(seen > 0, np.minimum(2 * tests * np.minimum(as_few, as_many), 1), 1.0)
    alone = share > 1 - 1e-9
    expected = np.where(alone, np.nan, (seen - failures) * share / np.where(alone, 1, 1 - share))
    return SystemComparison(failures, expected, p_values)
