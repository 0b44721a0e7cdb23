"""Several systems as one series, whose clock is the sum of their running times."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError

from .failures import FailureData
from .reports import Systems


def pooled(names: Sequence[str], starts: ArrayLike, ends: ArrayLike, codes: ArrayLike, ages: ArrayLike) -> FailureData:
    """Pool several systems into one series on their total running time.

    Failure i befell system `codes[i]` at `ages[i]`. The result holds them in the order of a stable sort by age.

    When one system fails, the others are taken to have run to the same age, within their own starts and ends.
    """
    first, last, age = (np.array(each, dtype=float) for each in (starts, ends, ages))
    system = np.array(codes, dtype=np.int64)
    for name, start, end in zip(names, first, last, strict=True):
        if not 0 <= start <= end < np.inf:
            raise DataError(f"System “{name}” can't be watched from {start:g} to {end:g}.")
    if (outside := (age <= first[system]) | (age > last[system])).any():
        row = int(outside.argmax())
        k = system[row]
        raise DataError(
            f"Failure {row + 1} is at {age[row]:g}, but system “{names[k]}” was watched from {first[k]:g} to "
            f"{last[k]:g}. A failure must come after its system's start, and not after its end."
        )
    order = np.argsort(age, kind="stable")
    systems = Systems(tuple(names), first, last, system[order], age[order])
    times = running_time(systems, np.append(systems.ages, last.max()))
    return replace(FailureData.from_times(times[:-1], times[-1]), systems=systems)


def running_time(systems: Systems, ages: Array) -> Array:
    """The time that all the systems together were watched, up to each age."""
    edges = np.unique(np.concatenate([systems.starts, systems.ends]))
    totals = np.cumsum(np.diff(edges) * at_risk_count(systems, edges[1:]))
    return np.asarray(np.interp(ages, edges, np.append(0.0, totals)))


def at_risk_count(systems: Systems, ages: Array) -> Array:
    """How many systems are watched at each age: with those that end there, and without those that start there."""
    started, ended = (np.searchsorted(np.sort(edges), ages) for edges in (systems.starts, systems.ends))
    return (started - ended).astype(float)
