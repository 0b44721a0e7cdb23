"""Releases, each on a clock that starts with its own testing."""

import math
import re
from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData, Part, label_of, members
from srgm_core.data.label_order import version_number
from srgm_core.stats.backlog.flow import closings
from srgm_core.stats.overdispersion.index import poisson_regression, smooth_terms
from srgm_core.stats.overdispersion.long_run import NoisePosterior, about_smooth_curve, without_long_spells

# Chosen, as are all constants here. At most this share of a release's reports are strays from before its testing.
_STRAY_SHARE = 0.15
# Strays come at least this many times more slowly than the busiest half of the reports.
_STRAY_SLOWNESS = 6.0
_LEAST_WITH_A_STRAY = 4
_PATCH_PLACE = 3
_MOST_BINS, _FAILURES_PER_BIN = 24, 3
_NUMBERED = re.compile(r"\d+\.\d|^v?\d+$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Release:
    """One release's reports.

    It began at the test time `start`, and has been watched up to its `age`. `found` and `closed` are ages.
    `step` is the usual length of an interval of counts, and 0 for failure times.
    """

    name: str
    start: float
    age: float
    found: Array
    closed: Array | None
    step: float = 0.0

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


def start_of_versions(data: FailureData, part: Part) -> float:
    """When testing began of the first version that a part names and that has reports. It is 0 if it names none."""
    versions = {name: values for name, values in part.items() if label_of(data, name).subject == "version"}
    if not versions or not data.reports or data.systems or not (inside := members(data, versions)).any():
        return 0.0
    starts = []
    for name, values in versions.items():
        found = (data.reports.found[inside & label_of(data, name).has([value])] for value in values)
        starts += [_start_in(data, each) for each in found if len(each)]
    return min(starts)


def is_patch(release: Release, every: list[Release]) -> bool:
    """Whether a release's number marks it as a patch of another in the list, as 2.3.1 is of 2.3.0 or of 2.3."""
    number = version_number(release.name)
    bases = (number[:-1], (*number[:-1], 0))
    return len(number) >= _PATCH_PLACE and number[-1] > 0 and any(version_number(each.name) in bases for each in every)


def series_of(release: Release) -> str:
    """The words before a release's number, such as "client" in client-1.2. They tell products apart."""
    found = _NUMBERED.search(release.name)
    return re.sub(r"[\W\d_]+|v(?=\d*$)", "", release.name[: found.start()].casefold()) if found else ""


def _release(data: FailureData, heading: str, name: str) -> Release:
    assert data.reports
    inside, closed, systems = label_of(data, heading).has([name]), closings(data), data.systems
    found = data.reports.found[inside]
    if systems and name in systems.names:
        own = systems.names.index(name)
        start = float(found[0] - systems.ages[inside][0] + systems.starts[own])
        age = systems.ends[own] - systems.starts[own]
    else:
        start = _start_in(data, found)
        age = data.end - start
    ages = None if closed is None else np.maximum(closed[inside] - start, 0)
    return Release(name, start, float(age), np.maximum(found - start, 0), ages, _step(data))


def _step(data: FailureData) -> float:
    return float(np.median(data.gaps)) if data.kind == "counts" else 0.0


def _start_in(data: FailureData, found: Array) -> float:
    """When testing began of the release whose reports were `found` then. With counts, that is an interval's start."""
    start = _start(found, _step(data))
    return float(np.append(0, data.times)[np.searchsorted(data.times, start)]) if data.kind == "counts" else start


def _start(found: Array, step: float) -> float:
    """Find the first report that is no stray, such as an old report that was given this version later.

    This is Page's CUSUM: the strays are the first k reports, where k maximises the time that they take, less a slow
    gap for each. So several strays go together, however they are spaced.
    """
    if len(found) < _LEAST_WITH_A_STRAY:
        return float(found[0])
    half = len(found) // 2
    busiest_half = max(float((found[half:] - found[:-half]).min()), step)
    slow_gap = max(_STRAY_SLOWNESS * busiest_half / half, 2 * step)
    early = found[: max(int(_STRAY_SHARE * len(found)), 1) + 1]
    return float(early[np.argmax(early - slow_gap * np.arange(len(early)))])


def difference_p_value(one: Release, other: Release, age: float, longest_spell: float = math.inf) -> float:
    """Test whether two releases had equally many failures up to an age, two-sided.

    The statistic is (n₁ - n₂) / √(n₁ + n₂), widened by the long-run variance of a total. The two releases share one
    posterior of the bursts and spells, each about a smooth curve of its own.
    """
    ours, theirs = one.found_by(age), other.found_by(age)
    if ours == theirs:
        return 1.0
    ends = _bin_ends(age, one.step, max(ours, theirs))
    counts = np.diff([[release.found_by(end) for end in ends] for release in (one, other)], prepend=0).astype(float)
    likelihood = about_smooth_curve(ends, counts[0]) + about_smooth_curve(ends, counts[1])
    noise = NoisePosterior.of(without_long_spells(likelihood, longest_spell / float(ends[-1])))
    smooth = poisson_regression(ends, counts.mean(axis=0), smooth_terms(ends)[:, :2])
    return 2 * noise.long_run_variance(ends, smooth).tail(abs(ours - theirs) / math.sqrt(ours + theirs))


def _bin_ends(age: float, step: float, failures: int) -> Array:
    """The ends of bins of about equal length up to an age. None cuts an interval of counts."""
    if not age:
        return np.ones(1)
    size = max(1, min(_MOST_BINS, failures // _FAILURES_PER_BIN))
    inner = age * np.arange(1, size) / size
    inner = np.unique(np.round(inner / step)) * step if step else inner
    return np.append(inner[(inner > 0) & (inner < age - step / 2)], age)
