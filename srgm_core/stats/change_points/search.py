"""The search for the likeliest change point, and for failure times its Monte Carlo p-value against one power law."""

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array, Mask

from .slopes import grouped_slope, likelihood_ratio

# Chosen, as are all constants here. On each side of a break.
LEAST_FAILURES = 3
_LEAST_INTERVALS = 2
_SIMULATIONS = 2000
# Simulating in parts keeps the arrays in the processor's cache.
_ROUNDS = 40
# Once so many simulated changes are as clear as the data's, more would only refine a chance that is large.
_ENOUGH_AS_CLEAR = 200


def break_in_times(times: Array, end: float) -> float | None:
    """Find the likeliest break. It lies at or just before a failure, as the likelihood has no peak between two."""
    distinct, counts = np.unique(times, return_counts=True)
    if len(distinct) < 2 * LEAST_FAILURES:
        return None
    gains = _time_gains(np.log(distinct / end), counts.astype(float))
    is_before, place = np.unravel_index(gains.argmax(), gains.shape)
    last = place + LEAST_FAILURES - 1
    return float(np.nextafter(distinct[last + 1], 0) if is_before else distinct[last])


def p_value_in_times(times: Array, end: float) -> float:
    """Return the larger of two p-values: among failures drawn from a power law, and among permutations of the gaps.

    The first is exact for failures that come singly. The second keeps ties and batches as they are.
    """
    distinct, counts = np.unique(times, return_counts=True)
    slope = len(times) / np.log(end / times).sum()
    clock, sizes = (distinct / end) ** slope, counts.astype(float)
    gaps, rest = np.maximum(np.diff(clock, prepend=0.0), 1e-200), 1 - clock[-1]
    rng, shape = np.random.default_rng(0), (_SIMULATIONS // _ROUNDS, len(gaps))
    own, found = _best_gain(gaps, sizes, rest), np.empty((2, 0))
    for _ in range(_ROUNDS):
        quiet = rng.standard_exponential((shape[0], 1)) if rest else 0.0
        drawn = _best_gain(rng.standard_gamma(sizes, shape), sizes, quiet)
        orders = rng.random(shape).argsort(axis=1)
        found = np.hstack([found, [drawn, _best_gain(gaps[orders], sizes[orders], rest)]])
        if (found >= own).sum(axis=1).max() >= _ENOUGH_AS_CLEAR:
            break
    return max(_rank(np.append(own, each)) for each in found)


def break_in_counts(ends: Array, counts: Array) -> float | None:
    if not _may_break(counts).any():
        return None
    gains = _count_gains(ends, counts, grouped_slope(ends, counts))
    return float(ends[1:][np.where(_may_break(counts), gains, -np.inf).argmax()])


def _rank(statistics: Array) -> float:
    """The share of the statistics that reach the first, which is the data's own."""
    return float(np.mean(statistics >= statistics[0] * (1 - 1e-9)))


def _best_gain(gaps: Array, sizes: Array, rest: Array | float) -> Array:
    """The largest likelihood ratio of any break.

    `sizes` are the failures that end each gap, and `rest` is the failure-free time after the last.
    """
    times = np.cumsum(gaps, axis=-1)
    return np.asarray(_time_gains(np.log(times / (times[..., -1:] + rest)), sizes).max(axis=(0, -1)))


def _time_gains(logs: Array, counts: Array) -> Array:
    """The likelihood ratios of a break at each failure with enough on both sides, and just before the next."""
    found, total = np.cumsum(counts, axis=-1), np.cumsum(counts * logs, axis=-1)
    last, following = slice(LEAST_FAILURES - 1, -LEAST_FAILURES), slice(LEAST_FAILURES, 1 - LEAST_FAILURES)
    before = found[..., last]
    exposed_before = before * np.stack([logs[..., last], logs[..., following]]) - total[..., last]
    return likelihood_ratio(before, exposed_before, found[..., -1:], -total[..., -1:])


def _count_gains(ends: Array, counts: Array, slope: float) -> Array:
    """The likelihood ratios of a break at the end of each interval but the first.

    Within its interval a failure is placed where `slope` expects it, which spares a search for each break.
    """
    steps = np.diff(np.log(ends))
    scaled = np.clip(slope * steps, 1e-6, 700)
    within = (1 - 1 / special.exprel(scaled)) / scaled
    exposed = np.cumsum(steps * (np.cumsum(counts, axis=-1)[..., :-1] + within * counts[..., 1:]), axis=-1)
    found = np.cumsum(counts[..., 1:], axis=-1)
    return likelihood_ratio(found, exposed, found[..., -1:], exposed[..., -1:])


def _may_break(counts: Array) -> Mask:
    """Whether a break at the end of each interval but the first leaves enough on both sides."""
    found = np.cumsum(counts, axis=-1)
    has_room = np.arange(2, counts.shape[-1] + 1) <= counts.shape[-1] - _LEAST_INTERVALS
    return np.asarray(has_room & (np.minimum(found, found[..., -1:] - found)[..., 1:] >= LEAST_FAILURES))
