"""Finds each data set's best parameters, or the limit that they run off to."""

from dataclasses import replace

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.stats.models import Model
from srgm_core.stats.models.rows import Rows

from .curves import Curves
from .newton import Peak, climb, slide_to_edges
from .newton_scalar import MOST_COORDINATES, sprint
from .objective import Criterion, Method

# A finite optimum must beat a limit by more than this, in log-likelihood, to count as one.
_BETTER = 1e-5


def search(model: Model, rows: Rows, method: Method = "mle") -> tuple[list[Curves], Array]:
    """The fitted curves, in one group for the model and one for each limit reached; and each set's criterion."""
    curves, value, doubtful = search_box(Criterion(model, method, rows))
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


def search_box(criterion: Criterion, near: Array | None = None) -> tuple[Curves, Array, Mask]:
    """The model's own best curves, on an edge where it tends to a limit; their criterion; and which may be limits.

    `near` is a point to start from instead of the grid.
    """
    point, doubtful = np.zeros((len(criterion.rows), 0)), np.zeros(len(criterion.rows), dtype=bool)
    if criterion.box.shapes:
        peak = _peak(criterion, near)
        point, doubtful = peak.point, peak.doubtful | (criterion.model.starts > 1)
        if peak.doubtful.any():
            point = slide_to_edges(criterion, peak, criterion.box.low, criterion.box.high)
    return *curves_at(criterion, point), doubtful


def curves_at(criterion: Criterion, point: Array) -> tuple[Curves, Array]:
    """The curves with these shapes and their best scales: one for each set, or any number for a single set."""
    model, rows, size = criterion.model, criterion.rows, len(point)
    ones = np.ones((size, 1, 1))
    value, scale = (ones[..., 0] * each for each in criterion.evaluate(rows, point[:, None]))
    theta = tuple(each[:, None] for each in criterion.theta(point)[: len(model.shapes)])
    n, end = ones * rows.n, ones * rows.end
    curves = Curves(model, np.arange(size), point, theta, scale[:, None], n, end, _on_open_edge(criterion, point))
    return curves, np.where(value < np.inf, value, -np.inf)[:, 0]


def _peak(criterion: Criterion, near: Array | None) -> Peak:
    """A large data set is searched in condensed form, and only the last steps are taken on the whole."""
    rows, box = criterion.rows, criterion.box
    sets = np.arange(len(rows))
    rough = replace(criterion, rows=rows.condensed) if rows.condensed is not rows else criterion
    grid = box.grid if near is None else near[None]
    values = rough(sets, grid[None] if len(rows) == 1 else np.broadcast_to(grid, (len(rows), *grid.shape)))
    starts = min(criterion.model.starts, len(grid))
    chosen = values.argmax(axis=1)[:, None] if starts == 1 else _far_apart(grid, values, starts)
    owner = sets.repeat(starts)

    def for_starts(problems: Ints, points: Array) -> Array:
        return rough(owner[problems], points)

    ascend = sprint if len(owner) == 1 and len(box.low) <= MOST_COORDINATES else climb
    peak = ascend(
        rough if starts == 1 else for_starts, grid[chosen.ravel()], values[owner, chosen.ravel()], box.low, box.high
    )
    if starts > 1:
        best = sets * starts + peak.value.reshape(-1, starts).argmax(axis=1)
        peak = Peak(*(each[best] for each in peak))
    if rough is criterion:
        return peak
    return ascend(criterion, peak.point, criterion(sets, peak.point[:, None])[:, 0], box.low, box.high)


def _far_apart(grid: Array, values: Array, starts: int) -> Ints:
    """Each set's best points of the grid, passing over those close to one already taken."""
    values, chosen = values.copy(), []
    ranks = np.array([np.unique(column, return_inverse=True)[1] for column in grid.T]).T
    for _ in range(starts):
        chosen.append(values.argmax(axis=1))
        values[np.abs(ranks - ranks[chosen[-1], None]).sum(axis=-1) <= grid.shape[1]] = -np.inf
    return np.array(chosen).T


def _on_open_edge(criterion: Criterion, point: Array) -> Mask:
    box = criterion.box
    return np.asarray(((point <= box.open_low) | (point >= box.open_high)).any(axis=1))
