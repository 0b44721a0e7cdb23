"""Newton's method for one problem in one or two coordinates, in plain floats.

That is most fits, and on arrays so small nearly all the time goes to calling NumPy. Each step costs one call of the
objective. At the first sign of trouble `newton_batch` takes over, from the best point so far.
"""

import math

import numpy as np

from srgm_core.common.arrays import Array

from .newton import (
    DIFFERENCE_STEP,
    LEAST_CURVATURE,
    LONGEST_STEP,
    TOLERANCE,
    ObjectiveFunction,
    Optimum,
    newton_batch,
    stencil,
)

# Chosen, as are all constants here.
MOST_COORDINATES = 2

_ONLY = np.zeros(1, dtype=np.int64)
_MOST_STEPS = 14
_BACKTRACKING = 0.35
# After a step that is both this short and this slight, the next would gain about the square of it.
_SHORT_STEP, _LOOSE_TOLERANCE = 2e-3, 1e-4


def newton_scalar(objective: ObjectiveFunction, start: Array, value: Array, low: Array, high: Array) -> Optimum:
    """Maximise one objective. The arguments and the result are those of `newton_batch`."""
    size = len(low)
    offsets, edges = stencil(size)[0][None], list(zip(low.tolist(), high.tolist(), strict=True))
    best, top, step = start[0].tolist(), value.item(), [0.0] * size
    for _ in range(_MOST_STEPS if math.isfinite(top) else 0):
        here = _within([x + move for x, move in zip(best, step, strict=True)], edges)
        centre = _within(here, edges, DIFFERENCE_STEP)
        values = objective(_ONLY, offsets + centre)[0].tolist()
        reached, slopes, information = _quadratic(values, [x - middle for x, middle in zip(here, centre, strict=True)])
        if not math.isfinite(sum(values)) or (any(step) and reached < top):
            step = [_BACKTRACKING * move for move in step]
            continue
        best, top = here, reached
        held = [x <= edge[0] if slope < 0 else x >= edge[1] for x, slope, edge in zip(here, slopes, edges, strict=True)]
        step, gain, curvature = _step(slopes, information, held)
        if gain < TOLERANCE or (gain < _LOOSE_TOLERANCE and max(map(abs, step)) < _SHORT_STEP):
            if curvature <= LEAST_CURVATURE:
                break
            best = _within([x + move for x, move in zip(best, step, strict=True)], edges)
            on_edge = any(x in edge for x, edge in zip(best, edges, strict=True))
            return Optimum(np.array([best]), np.array([top + gain]), np.array([on_edge]))
    point = np.array([best])
    return newton_batch(objective, point, objective(_ONLY, point[:, None])[:, 0], low, high)


def _within(point: list[float], edges: list[tuple[float, float]], margin: float = 0.0) -> list[float]:
    return [min(max(x, low + margin), high - margin) for x, (low, high) in zip(point, edges, strict=True)]


def _quadratic(values: list[float], shift: list[float]) -> tuple[float, list[float], tuple[float, float, float]]:
    """The value and the slopes at `shift` from the stencil's centre, and minus the Hessian as xx, xy and yy."""
    middle, half = values[0], len(values) // 2
    pairs = list(zip(values[1 : half + 1], values[half + 1 :], strict=True))
    slopes = [(ahead - behind) / (2 * DIFFERENCE_STEP) for ahead, behind in pairs]
    bends = [(2 * middle - ahead - behind) / DIFFERENCE_STEP**2 for ahead, behind in pairs]
    if len(shift) == 1:
        (dx,), (along,), (xx,) = shift, slopes, bends
        return middle + dx * (along - xx * dx / 2), [along - xx * dx], (xx, 0.0, 1.0)
    (dx, dy), (xx, yy, diagonal) = shift, bends
    xy = (diagonal - xx - yy) / 2
    along, across = slopes[0] - xx * dx - xy * dy, slopes[1] - xy * dx - yy * dy
    return middle + (dx * (slopes[0] + along) + dy * (slopes[1] + across)) / 2, [along, across], (xx, xy, yy)


def _step(
    slopes: list[float], information: tuple[float, float, float], held: list[bool]
) -> tuple[list[float], float, float]:
    """An uphill step, the gain that it promises, and the weakest curvature. A coordinate that is `held` stays."""
    along, across = 0.0 if held[0] else slopes[0], 0.0 if held[-1] else slopes[-1]
    if len(slopes) == 1:
        move = _along(along, curvature := 1.0 if held[0] else information[0])
        return [move], along * move / 2, curvature
    xx, xy, yy = (
        1.0 if held[0] else information[0],
        0.0 if any(held) else information[1],
        1.0 if held[-1] else information[2],
    )
    angle, mean, spread = math.atan2(2 * xy, xx - yy) / 2, (xx + yy) / 2, math.hypot((xx - yy) / 2, xy)
    cos, sin = (math.cos(angle), math.sin(angle)) if xy else (1.0, 0.0)
    curvatures = (mean + spread, mean - spread) if xy else (xx, yy)
    first, second = _along(cos * along + sin * across, curvatures[0]), _along(cos * across - sin * along, curvatures[1])
    step = [cos * first - sin * second, sin * first + cos * second]
    return step, (along * step[0] + across * step[1]) / 2, min(curvatures)


def _along(slope: float, curvature: float) -> float:
    return slope / max(abs(curvature), abs(slope) / LONGEST_STEP + 1e-300)
