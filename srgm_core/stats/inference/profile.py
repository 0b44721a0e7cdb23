"""Profile-likelihood confidence regions: the parameters whose log-likelihood is within χ²/2 of the maximum.

With overdispersion, that allowance grows as in quasi-likelihood. The lowest and highest value of any answer over the
region are the ends of its interval. So the region is filled with points once, and then serves every answer and every
band.
"""

from dataclasses import replace

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.curves import Curves
from srgm_core.stats.fitting.objective import Objective
from srgm_core.stats.fitting.result import dispersion_of, fitted_data, model_of
from srgm_core.stats.fitting.search import curves_at, search_box
from srgm_core.stats.fitting.simulation import own_optimum
from srgm_core.stats.models.rows import StackedData

# Chosen, as are all constants here.
_ROUNDS = 9
_PROPOSALS = {0: 1, 1: 50, 2: 150}
_MOST_PROPOSALS = 300
_ONLY = np.zeros(1, dtype=np.int64)


def confidence_region(fit: Fit, level: float, rng: np.random.Generator) -> Curves:
    allowance = dispersion_of(fit).quantile((1 + level) / 2) ** 2 / 2
    objective = Objective(model_of(fit), "mle", StackedData.of([fitted_data(fit)]).condensed)
    with np.errstate(all="ignore"):
        best, (top,), _ = search_box(objective, own_optimum(fit).point[0])
        points = _fill(objective, best.point[0], top - allowance, rng)
        curves, values = curves_at(objective, np.tile(points, (2, 1)))
    # What a shape leaves of the allowance goes to the scale: once downward, once upward.
    spare = np.clip(values - (top - allowance), 0, allowance) / fit.data.n_failures
    stretch = _stretch(spare, np.repeat([-1.0, 1.0], len(points)))
    return replace(curves, scale=curves.scale * stretch[:, None, None])


def _fill(objective: Objective, best: Array, floor: float, rng: np.random.Generator) -> Array:
    """Points spread over the region. New ones are drawn along the gaps between those found, which follows a ridge."""
    box, inside = objective.box, best[None]
    size = _PROPOSALS.get(len(best), _MOST_PROPOSALS)
    nearby = best + rng.standard_normal((size, len(best))) * 10 ** rng.uniform(-3.5, 0, (size, 1))
    proposals = np.vstack([nearby, box.grid[:: len(box.grid) // size + 1]])
    for _ in range(_ROUNDS if len(best) else 0):
        proposals = np.clip(proposals, box.low, box.high)
        inside = np.vstack([inside, proposals[objective(_ONLY, proposals[None])[0] >= floor]])
        base, first, second = inside[rng.integers(len(inside) // 2, len(inside), (3, size))]
        outward = rng.uniform(0, 0.8, (size, 1)) ** 2 * (base - best)
        proposals = base + outward + rng.uniform(0, 0.9, (size, 1)) * (first - second)
    return inside


def _stretch(loss: Array, side: Array) -> Array:
    """The factor r on the scale that costs `loss` per failure: r - 1 - ln r = loss."""
    logs = side * np.sqrt(2 * loss + 1e-18)
    for _ in range(12):
        logs -= (np.expm1(logs) - logs - loss - 5e-19) / np.expm1(logs)
    return np.exp(logs)
