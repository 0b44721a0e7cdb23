"""Finds each data set's best parameters, or the limit that they run off to."""

from dataclasses import replace

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.stats.models import Model
from srgm_core.stats.models.rows import StackedData

from .curves import Curves
from .newton import Optimum, newton_batch, slide_to_edges
from .newton_scalar import MOST_COORDINATES, newton_scalar
from .objective import Method, Objective

# Chosen: a finite optimum must beat a limit by more than this, in log-likelihood, to count as one.
_BETTER = 1e-5


def search(model: Model, rows: StackedData, method: Method = "mle") -> tuple[list[Curves], Array]:
    """Fit each set. Returns the curves, grouped by the model or limit that they reach, and each set's objective."""
    curves, value, doubtful = search_box(Objective(model, method, rows))
    groups = [curves]
    if (unsure := np.flatnonzero(doubtful | ~np.isfinite(value))).size:
        for limit in reversed(model.limits):
            found, reached = search(limit(), rows[unsure], method)
            as_good = reached >= value[unsure] - _BETTER
            if not as_good.any():
                continue
            value[unsure[as_good]] = np.maximum(value[unsure], reached)[as_good]
            stays = np.ones(len(rows), dtype=bool)
            stays[unsure[as_good]] = False
            groups = [group.only(stays[group.sets]) for group in groups if stays[group.sets].any()]
            groups += [replace(group, sets=unsure[group.sets]).only(as_good[group.sets]) for group in found]
    return [group for group in groups if len(group.sets)], value


def search_box(objective: Objective, near: Array | None = None) -> tuple[Curves, Array, Mask]:
    """Fit the model itself, up to the edge of the search.

    Returns the curves, their objective, and which may be limits. `near` is a point to start from instead of the grid.
    """
    point, doubtful = np.zeros((len(objective.rows), 0)), np.zeros(len(objective.rows), dtype=bool)
    if objective.box.shapes:
        optimum = _optimum(objective, near)
        point, doubtful = optimum.point, optimum.doubtful | (objective.model.starts > 1)
        if optimum.doubtful.any():
            point = slide_to_edges(objective, optimum, objective.box.low, objective.box.high)
    return *curves_at(objective, point), doubtful


def curves_at(objective: Objective, point: Array) -> tuple[Curves, Array]:
    """The curves with these shapes and their best scales: one for each set, or any number for a single set."""
    model, rows, size = objective.model, objective.rows, len(point)
    ones = np.ones((size, 1, 1))
    value, scale = (ones[..., 0] * each for each in objective.evaluate(rows, point[:, None]))
    theta = tuple(each[:, None] for each in objective.theta(point)[: len(model.shapes)])
    n, end = ones * rows.n, ones * rows.end
    curves = Curves(model, np.arange(size), point, theta, scale[:, None], n, end, _on_open_edge(objective, point))
    return curves, np.where(value < np.inf, value, -np.inf)[:, 0]


def _optimum(objective: Objective, near: Array | None) -> Optimum:
    """Maximise from the best points of the grid.

    A large data set is searched in condensed form, and only the last steps are taken on the whole.
    """
    rows, box = objective.rows, objective.box
    sets = np.arange(len(rows))
    rough = replace(objective, rows=rows.condensed) if rows.condensed is not rows else objective
    grid = box.grid if near is None else near[None]
    values = rough(sets, grid[None] if len(rows) == 1 else np.broadcast_to(grid, (len(rows), *grid.shape)))
    starts = min(objective.model.starts, len(grid))
    chosen = values.argmax(axis=1)[:, None] if starts == 1 else _far_apart(grid, values, starts)
    owner = sets.repeat(starts)

    def for_starts(problems: Ints, points: Array) -> Array:
        return rough(owner[problems], points)

    maximise = newton_scalar if len(owner) == 1 and len(box.low) <= MOST_COORDINATES else newton_batch
    optimum = maximise(
        rough if starts == 1 else for_starts, grid[chosen.ravel()], values[owner, chosen.ravel()], box.low, box.high
    )
    if starts > 1:
        best = sets * starts + optimum.value.reshape(-1, starts).argmax(axis=1)
        optimum = Optimum(*(each[best] for each in optimum))
    if rough is objective:
        return optimum
    return maximise(objective, optimum.point, objective(sets, optimum.point[:, None])[:, 0], box.low, box.high)


def _far_apart(grid: Array, values: Array, starts: int) -> Ints:
    """Each set's best points of the grid, passing over those close to one already taken."""
    values, chosen = values.copy(), []
    ranks = np.array([np.unique(column, return_inverse=True)[1] for column in grid.T]).T
    for _ in range(starts):
        chosen.append(values.argmax(axis=1))
        values[np.abs(ranks - ranks[chosen[-1], None]).sum(axis=-1) <= grid.shape[1]] = -np.inf
    return np.array(chosen).T


def _on_open_edge(objective: Objective, point: Array) -> Mask:
    box = objective.box
    return np.asarray(((point <= box.open_low) | (point >= box.open_high)).any(axis=1))
