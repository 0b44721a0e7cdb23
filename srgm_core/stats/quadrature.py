"""Long sums of smooth functions, made short."""

import numpy as np

from srgm_core.common.arrays import Array


def gauss_rule(points: Array, weights: Array, size: int) -> tuple[Array, Array]:
    """Build a Gauss rule: at most `size` nodes and weights with the same weighted sum as `points` for smooth
    functions.

    The rule is exact for polynomials of degree below 2 `size`. It comes from Lanczos's recurrence, by Golub and
    Welsch's (1969) method.
    """
    if len(points) <= size:
        return points, weights
    total, centre = weights.sum(), np.average(points, weights=weights)
    x = points - centre
    diagonal, beside = np.zeros(size), np.zeros(size)
    before, basis = np.zeros_like(x), np.sqrt(weights / total)
    for step in range(size):
        rest = x * basis - beside[step - 1] * before
        diagonal[step] = rest @ basis
        rest -= diagonal[step] * basis
        beside[step] = np.sqrt(rest @ rest)
        before, basis = basis, rest / (beside[step] or 1.0)
    nodes, vectors = np.linalg.eigh(np.diag(diagonal) + np.diag(beside[:-1], -1))
    return np.clip(nodes + centre, points.min(), points.max()), total * vectors[0] ** 2


def log_gauss_rule(points: Array, weights: Array, size: int) -> tuple[Array, Array]:
    """Build a Gauss rule for positive points, and functions that are smooth in their logarithm."""
    nodes, weights = gauss_rule(np.log(points), weights, size)
    return np.exp(nodes), weights
