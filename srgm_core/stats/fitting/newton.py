"""The optimiser: Newton's method within a box, with finite differences, for many problems at once."""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask

# Which problems, and candidates of shape (problems, candidates, coordinates), to their values. Invalid is -inf.
ObjectiveFunction = Callable[[Ints, Array], Array]

# Chosen, as are all constants here.
DIFFERENCE_STEP = 3e-4
TOLERANCE = 1e-7
LEAST_CURVATURE = 1e-3
LONGEST_STEP = 2.0
_MAX_ITERATIONS = 80
_STEP_LENGTHS = np.array([1.0, 0.4, 0.1, 0.01, 2.5])


class Optimum(NamedTuple):
    """The best point of each problem.

    `doubtful` marks a point on an edge, a plain or a ridge, where the true optimum may lie beyond the box.
    """

    point: Array
    value: Array
    doubtful: Mask


def newton_batch(objective: ObjectiveFunction, start: Array, value: Array, low: Array, high: Array) -> Optimum:
    """Maximise from `start`, whose value is `value`, until each problem's next step would gain next to nothing.

    It is a projected Newton method with a line search. The Hessian's eigenvalues are taken by their size, so that each
    step goes uphill (Nocedal and Wright, 2006, section 3.4).
    """
    point, value = start.copy(), value.copy()
    doubtful = np.ones(len(point), dtype=bool)
    active = np.flatnonzero(np.isfinite(value))
    for _ in range(_MAX_ITERATIONS):
        if not len(active):
            break
        here = point[active]
        step, gain, curvature = _newton_step(objective, active, here, low, high)
        # So close to a true peak the quadratic model is exact enough to take its last step unchecked.
        arrived = (gain < TOLERANCE) & (curvature > LEAST_CURVATURE)
        if arrived.any():
            done = active[arrived]
            point[done] = np.minimum(np.maximum(here[arrived] + step[arrived], low), high)
            doubtful[done] = False
            active, here, step = active[~arrived], here[~arrived], step[~arrived]
            if not len(active):
                break
        trials = np.minimum(np.maximum(here[:, None] + _STEP_LENGTHS[:, None] * step[:, None], low), high)
        values = objective(active, trials)
        best = np.arange(len(active)), values.argmax(axis=1)
        improved = values[best] > value[active] + TOLERANCE / 100
        active = active[improved]
        point[active], value[active] = trials[best][improved], values[best][improved]
    return Optimum(point, value, doubtful | ((point <= low) | (point >= high)).any(axis=1))


def slide_to_edges(objective: ObjectiveFunction, optimum: Optimum, low: Array, high: Array) -> Array:
    """Move each coordinate of a doubtful optimum to an edge where that loses nothing, and return the points."""
    point, problems = optimum.point.copy(), np.flatnonzero(optimum.doubtful)
    for index in range(len(low)):
        trials = point[problems, None].repeat(2, axis=1)
        trials[:, :, index] = low[index], high[index]
        as_good = objective(problems, trials) >= optimum.value[problems, None] - TOLERANCE
        point[problems, index] = np.where(
            as_good[:, 0], low[index], np.where(as_good[:, 1], high[index], point[problems, index])
        )
    return point


def _newton_step(
    objective: ObjectiveFunction, problems: Ints, here: Array, low: Array, high: Array
) -> tuple[Array, Array, Array]:
    """An uphill step, the gain that it promises, and the weakest curvature."""
    size = here.shape[1]
    offsets, to_gradient, to_information = stencil(size)
    centre = np.minimum(np.maximum(here, low + DIFFERENCE_STEP), high - DIFFERENCE_STEP)
    values = objective(problems, centre[:, None] + offsets)
    values = values - values[:, :1]
    values[~np.isfinite(values)] = -1e3
    information = (values @ to_information).reshape(-1, size, size)
    gradient = values @ to_gradient - np.matvec(information, here - centre)

    held = np.where(gradient < 0, here <= low + DIFFERENCE_STEP / 100, here >= high - DIFFERENCE_STEP / 100)
    if any_held := held.any():
        information = np.where(held[:, None] | held[:, :, None], np.eye(size), information)
        to_edge = np.where(held, np.sign(gradient) * DIFFERENCE_STEP, 0.0)
        gradient = np.where(held, 0.0, gradient)
    if size == 1:
        curvatures = information[:, 0]
        step = gradient / np.maximum(np.abs(curvatures), np.abs(gradient) / LONGEST_STEP + 1e-300)
    else:
        curvatures, axes = np.linalg.eigh(information)
        slopes = np.vecmat(gradient, axes)
        step = np.matvec(axes, slopes / np.maximum(np.abs(curvatures), np.abs(slopes) / LONGEST_STEP + 1e-300))
    return step + to_edge if any_held else step, np.vecdot(gradient, step) / 2, curvatures[:, 0]


@cache
def stencil(size: int) -> tuple[Array, Array, Array]:
    """Points around a centre, and the maps from their values to the gradient and to minus the Hessian."""
    unit = np.eye(size)
    pairs = list(combinations(range(size), 2))
    directions = np.array([*unit, *(unit[i] + unit[j] for i, j in pairs)])
    second = np.zeros((len(directions), size, size))
    second[range(size), range(size), range(size)] = 1
    for row, (i, j) in enumerate(pairs, size):
        second[[row, i, j], i, j] = second[[row, i, j], j, i] = 0.5, -0.5, -0.5
    first = np.eye(len(directions), size) / (2 * DIFFERENCE_STEP)
    information = -second.reshape(len(directions), -1) / DIFFERENCE_STEP**2
    return (
        np.vstack([np.zeros(size), directions, -directions]) * DIFFERENCE_STEP,
        np.vstack([np.zeros(size), first, -first]),
        np.vstack([np.zeros(size * size), information, information]),
    )
