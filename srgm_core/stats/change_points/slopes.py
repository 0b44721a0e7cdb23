"""A power law whose slope changes once: m(t) = λ₁ t^β₁ up to the break and λ₂ t^β₂ after it, joined there.

On the scale ln(T / t), a slope is a constant hazard. So it is a number of failures over their exposure on that scale.
"""

import math

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData

_STEEPEST = 1e6


def likelihood_ratio(before: Array, exposed_before: Array, failures: Array | float, exposed: Array) -> Array:
    """Twice the log-likelihood that two slopes gain over one, given the part before the break and the whole."""

    def best(found: Array | float, exposure: Array) -> Array:
        return np.asarray(found * np.log(found / np.maximum(exposure, 1e-200) + 1e-200))

    after = np.maximum(failures - before, 0)
    return 2 * (best(before, exposed_before) + best(after, exposed - exposed_before) - best(failures, exposed))


def slopes(data: FailureData, at: float) -> tuple[float, float]:
    """The maximum-likelihood β before and after a break. For counts, the break is the end of an interval."""
    known = int(np.searchsorted(data.times, at, side="right"))
    if data.kind == "counts":
        ends, counts = data.times, data.counts.astype(float)
        return grouped_slope(ends[:known], counts[:known]), grouped_slope(ends[known - 1 :], _lumped(counts, known))
    after = known * math.log(data.end / at) + float(np.log(data.end / data.times[known:]).sum())
    return known / float(np.log(at / data.times[:known]).sum()), (data.n_failures - known) / after


def grouped_slope(ends: Array, counts: Array) -> float:
    """One power law's β from counts: 0 where all are in the first interval, and huge where all are in the last."""
    from scipy.optimize import brentq

    steps = np.diff(np.log(ends))
    earlier = np.cumsum(counts)[:-1] @ steps

    def score(log_slope: float) -> float:
        slope = math.exp(log_slope)
        return float(counts[1:] @ (1 / special.exprel(np.minimum(slope * steps, 700))) - slope * earlier)

    reach = math.log(_STEEPEST)
    if score(-reach) <= 0:
        return 0.0
    return _STEEPEST if score(reach) >= 0 else math.exp(brentq(score, -reach, reach))


def log_share(times: Array, at: float, end: float, betas: tuple[float, float]) -> Array:
    """The log of the share of the failures that is expected by each time."""
    return betas[1] * np.log(np.maximum(times, at) / end) + betas[0] * np.log(np.minimum(times, at) / at)


def _lumped(counts: Array, known: int) -> Array:
    return np.append(counts[:known].sum(), counts[known:])
