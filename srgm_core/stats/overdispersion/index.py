"""The dispersion index: how much more than Poisson the counts vary. A burst of reports is one event."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.data.effort.clock import by_effort
from srgm_core.data.failures import FailureData

# Chosen, as are all constants here.
_MOST_BINS = 40
_FAILURES_PER_BIN = 3
_BINS_PER_TERM = 3
_MOST_TERMS = 4
_LEAST_EXPECTED = 1.0
_LEAST_DEGREES = 2
_SIGNIFICANCE = 0.05
# Lack of fit changes slowly, and bursts don't. So the index is held to this multiple of its high-frequency part.
_MOST_OVER_NEIGHBOURS = 2.0
_ITERATIONS = 30
_SAME = 1e-9


@dataclass(frozen=True)
class Dispersion:
    """The counts' variance over their mean, and that estimate's degrees of freedom. It is 1 unless shown to be more."""

    ratio: float = 1.0
    degrees: float = math.inf

    @property
    def bursty(self) -> bool:
        return self.ratio > 1

    def quantile(self, probability: float) -> float:
        """What takes the place of the normal quantile, for a statistic that was scaled without regard to bursts."""
        standard = special.stdtrit(self.degrees, probability) if self.bursty else special.ndtri(probability)
        return math.sqrt(self.ratio) * float(standard)

    def tail(self, statistic: float) -> float:
        """The chance that such a statistic exceeds this value."""
        scaled = -statistic / math.sqrt(self.ratio)
        return float(special.stdtr(self.degrees, scaled) if self.bursty else special.ndtr(scaled))


@cached
def dispersion(data: FailureData) -> Dispersion:
    """Estimate the dispersion index about a smooth curve, so that a trend doesn't count. It goes by effort, if any."""
    if not data.n_failures:
        return Dispersion()
    ends, counts = binned(by_effort(data), _MOST_BINS)
    terms = min(_MOST_TERMS, max(2, len(ends) // _BINS_PER_TERM))
    return pearson_dispersion(counts, poisson_regression(ends, counts, smooth_terms(ends)[:, :terms]), terms)


def pearson_dispersion(counts: Array, expected: Array, parameters: int) -> Dispersion:
    """Estimate the dispersion as Pearson's χ² over its degrees of freedom. Nearly empty bins are pooled."""
    starts = pooled_starts(expected)
    degrees = len(starts) - parameters
    if degrees < _LEAST_DEGREES:
        return Dispersion()
    seen, due = (np.add.reduceat(each, starts) for each in (counts, expected))
    residuals = (seen - due) / np.sqrt(due)
    between_neighbours = float(np.mean(np.diff(residuals) ** 2)) / 2
    ratio = min(float(residuals @ residuals) / degrees, _MOST_OVER_NEIGHBOURS * between_neighbours)
    return Dispersion(ratio, degrees) if special.chdtrc(degrees, ratio * degrees) < _SIGNIFICANCE else Dispersion()


def pooled_starts(expected: Array) -> list[int]:
    """The first bin of each run of bins that together expect a failure or more. What is left joins the last run."""
    starts, held = [0], 0.0
    for index, each in enumerate(expected.tolist(), 1):
        held += each
        if held >= _LEAST_EXPECTED:
            starts, held = [*starts, index], 0.0
    return starts[:-1]


def binned(data: FailureData, most: int) -> tuple[Array, Array]:
    """The ends and counts of at most so many bins of much the same length. No interval or whole day is cut."""
    size = max(1, min(most, data.n_failures // _FAILURES_PER_BIN))
    inner = data.end * np.arange(1, size) / size
    if data.kind == "counts":
        rows = np.unique(np.append(np.searchsorted(data.times - data.gaps / 2, inner), len(data.times)))
        rows = np.arange(len(data.times)) if len(data.times) <= size else rows[rows > 0] - 1
        return data.times[rows], np.diff(data.cumulative[rows], prepend=0).astype(float)
    step = max(float(np.diff(np.unique(data.times)).min(initial=data.end)), _SAME * data.end)
    inner = np.unique(np.round(inner / step + _SAME)) * step
    ends = np.append(inner[(inner > 0) & (inner < data.end * (1 - _SAME))], data.end)
    # Times often lie on an edge, and must fall to the same side in any unit of time.
    return ends, np.diff(np.searchsorted(data.times, ends * (1 + _SAME), side="right"), prepend=0).astype(float)


def smooth_terms(ends: Array) -> Array:
    """Each bin's 1, t, ln t and t², as columns, in a test that ends at time 1."""
    ends = ends / ends[-1]
    widths = np.diff(ends, prepend=0.0)
    middles = ends - widths / 2
    mean_logs = np.diff(special.xlogy(ends, ends), prepend=0.0) / widths
    return np.column_stack([np.ones(len(ends)), middles, mean_logs, middles**2])


def poisson_regression(ends: Array, counts: Array, terms: Array) -> Array:
    """The counts expected by a Poisson regression of the log rate on the columns of `terms`."""
    widths = np.diff(ends / ends[-1], prepend=0.0)
    expected = (counts + widths * counts.sum()) / 2
    for _ in range(_ITERATIONS):
        weights = np.sqrt(expected)
        target = np.log(expected / widths) + (counts - expected) / expected
        slopes = np.linalg.lstsq(terms * weights[:, None], target * weights)[0]
        before, expected = expected, np.exp(np.clip(terms @ slopes + np.log(widths), -30, math.log(counts.sum())))
        if np.abs(expected - before).max() < 1e-6:
            break
    return np.asarray(expected)


def in_time(data: FailureData) -> FailureData:
    """Drop the effort. To a model that goes by time alone, uneven effort is one more cause of overdispersion."""
    return replace(data, effort={}) if data.effort else data


def dispersion_in_time(data: FailureData) -> Dispersion:
    return dispersion(in_time(data))


def variance_inflation(estimate: Dispersion, share: float) -> float:
    """The factor on a variance that gives this quantile: the dispersion, and more for being only an estimate."""
    return (estimate.quantile(share) / Dispersion().quantile(share)) ** 2


def dispersion_draws(estimate: Dispersion, size: int) -> Array:
    """Draw the true dispersion index, which its estimate leaves in doubt, from its scaled inverse χ² law. Seeded."""
    if not estimate.bursty:
        return np.ones(size)
    return estimate.ratio * estimate.degrees / np.random.default_rng(1).chisquare(estimate.degrees, size)
