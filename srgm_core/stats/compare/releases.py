"""Releases, each on a clock that starts with its own testing."""

import re
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData, label_of
from srgm_core.data.label_order import version_number
from srgm_core.stats.backlog.flow import closings

# Chosen: up to this many early reports, and this share of all, may be strays from before a release's testing began.
_MOST_STRAYS, _STRAY_SHARE = 4, 0.1
# Chosen: a stray is followed by a silence longer than it takes for this many more reports to come.
_RUN = 10
_BINS = 12
_NUMBERED = re.compile(r"\d+\.\d|^v?\d+$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Release:
    """One release's reports.

    It began at the test time `start`, and has been watched up to its `age`. `found` and `closed` are ages.
    """

    name: str
    start: float
    age: float
    found: Array
    closed: Array | None

    def found_by(self, age: float) -> int:
        return int((self.found <= age * (1 + 1e-12)).sum())

    def open_at(self, age: float) -> int | None:
        return None if self.closed is None else self.found_by(age) - int((self.closed <= age * (1 + 1e-12)).sum())


def releases(data: FailureData, heading: str) -> list[Release]:
    """Split the data into its releases, the earliest first: by number where they have one, or else by their starts."""
    label = label_of(data, heading)
    found = sorted((_release(data, heading, name) for name in label.tally), key=lambda release: release.start)
    if any(_NUMBERED.search(name) for name in label.tally):
        numbered = {name: version_number(name) for name in label.tally if _NUMBERED.search(name)}
        return sorted(found, key=lambda release: numbered.get(release.name, ()))
    return found


def _release(data: FailureData, heading: str, name: str) -> Release:
    assert data.reports
    inside, closed, systems = label_of(data, heading).has([name]), closings(data), data.systems
    found = data.reports.found[inside]
    if systems and name in systems.names:
        own = systems.names.index(name)
        start, age = (
            float(found[0] - systems.ages[inside][0] + systems.starts[own]),
            systems.ends[own] - systems.starts[own],
        )
    else:
        start = _start(found)
        if data.kind == "counts":
            start = float(np.append(0, data.times)[np.searchsorted(data.times, start)])
        age = data.end - start
    ages = None if closed is None else np.maximum(closed[inside] - start, 0)
    return Release(name, start, float(age), np.maximum(found - start, 0), ages)


def _start(found: Array) -> float:
    for first in range(min(_MOST_STRAYS, int(_STRAY_SHARE * len(found)), len(found) - _RUN - 1), 0, -1):
        if found[first] - found[first - 1] > found[first + _RUN] - found[first]:
            return float(found[first])
    return float(found[0])


def difference_p_value(one: Release, other: Release, age: float) -> float:
    """Test whether two releases had equally many failures up to an age: a quasi-Poisson t test, two-sided."""
    edges = np.linspace(0, age, _BINS + 1)[1:]
    counts = np.diff([[release.found_by(edge) for edge in edges] for release in (one, other)], prepend=0)
    counts = counts[:, counts.any(axis=0)]
    pairs = counts[:, 1:] + counts[:, :-1]
    steps = int((pairs > 0).sum())
    dispersion = max((np.diff(counts) ** 2 / np.maximum(pairs, 1)).sum() / max(steps, 1), 1)
    gap = abs(counts[0].sum() - counts[1].sum()) / np.sqrt(dispersion * max(counts.sum(), 1))
    return float(2 * stdtr(max(steps, _BINS), -gap))
