"""The likelihood of the covariate models, and its maximisation. Nagaraju, Jayasinghe and Fiondella (2020)."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.stats.fitting.newton import Optimum, newton_batch

from .hazards import DiscreteHazard

# Chosen, as are all constants here. An effect's coordinate is the log of the factor that its activity's typical amount
# puts on the hazard.
_WIDEST_EFFECT = 40.0
_GRID = np.array([-12.0, -9, -7, -5.5, -4, -3, -2, -1, 0, 1, 3])
_STARTS = 3
# With more intervals than this, further starts found no higher peak in trials, and took most of the time.
_LONG = 100
_BOUND_STEPS = 12
_BOUND_PRECISION = 1e-3
_MOST_STRETCH = 3.0


@dataclass(frozen=True, eq=False)
class CovariateLikelihood:
    """The profile likelihood of several models with one hazard and equally many activities.

    With g = exp(β·x), a fault is first found in interval i with the chance pᵢ = (1 - (1 - hᵢ)^gᵢ) Π_{k<i} (1 - hₖ)^gₖ.
    The counts are Poisson with the means ω pᵢ, and ω is profiled out. `amounts` has the shape (models, activities,
    intervals), and is scaled to be about 1.
    """

    hazard: DiscreteHazard
    counts: Array
    amounts: Array

    @cached_property
    def box(self) -> Array:
        """The lowest and the highest point. A point holds the hazard's coordinates, then the effects."""
        return np.array([*self.hazard.box, *[(-_WIDEST_EFFECT, _WIDEST_EFFECT)] * self.amounts.shape[1]]).T

    def rates(self, models: Ints, points: Array) -> Array:
        """Each interval's -ln(1 - h) exp(β·x)."""
        shapes = len(self.hazard.box)
        numbers = np.arange(1.0, len(self.counts) + 1)
        base = self.hazard.rate(numbers, *(points[..., index, None] for index in range(shapes)))
        return base * np.exp(points[..., shapes:] @ self.amounts[models]) if self.amounts.size else base

    def __call__(self, models: Ints, points: Array) -> Array:
        """The log-likelihood of how the failures are shared among the intervals."""
        rates = self.rates(models, points)
        found, total = self.counts > 0, self.counts.sum()
        caught = np.log(-np.expm1(-rates[..., found])) @ self.counts[found]
        escaped = rates @ (total - np.cumsum(self.counts))
        values = caught - escaped - total * np.log(-np.expm1(-rates.sum(axis=-1)))
        return np.where(np.isfinite(values), values, -np.inf)

    def optima(self) -> Optimum:
        """Maximise each model's likelihood by Newton's method, from the best shapes of a grid."""
        size, shapes = len(self.amounts), len(self.hazard.box)
        grid = np.clip(list(product(_GRID, repeat=shapes)), *self.box[:, :shapes])
        plain = CovariateLikelihood(self.hazard, self.counts, self.amounts[:1, :0])
        values = plain(np.zeros(1, dtype=np.int64), grid[None])[0]
        one_will_do = shapes == 1 or len(self.counts) > _LONG
        chosen = np.array([values.argmax()]) if one_will_do else _starts(values.reshape(len(_GRID), -1))
        starts = np.pad(grid[chosen], ((0, 0), (0, self.amounts.shape[1])))
        owner = np.arange(size).repeat(len(chosen))
        optimum = newton_batch(
            lambda problems, points: self(owner[problems], points),
            np.tile(starts, (size, 1)),
            np.tile(values[chosen], size),
            *self.box,
        )
        best = np.arange(size) * len(chosen) + optimum.value.reshape(size, -1).argmax(axis=1)
        return Optimum(*(each[best] for each in optimum))

    def effect_bounds(self, point: Array, quantile: float) -> Array:
        """For one model, each effect's profile-likelihood interval, as rows of low and high.

        The root of twice the fall in likelihood is nearly straight in an effect, so secants find where it is
        `quantile`.
        """
        effects, shapes = self.amounts.shape[1], len(self.hazard.box)
        held, side = shapes + np.arange(effects).repeat(2), np.tile([-1.0, 1.0], effects)
        free = np.array([np.delete(np.arange(len(point)), each) for each in held])
        problems, only = np.arange(len(held)), np.zeros(len(held), dtype=np.int64)
        top = self(only[:1], point[None, None])[0, 0]

        def profile(among: Ints, points: Array) -> Array:
            whole = np.broadcast_to(at[among, None, None], (*points.shape[:2], len(point))).copy()
            np.put_along_axis(whole, free[among, None], points, axis=2)
            return self(only[among], whole)

        others, reach = point[free], np.full(len(held), 1 / np.sqrt(self.counts.sum()))
        last_reach, last_root = np.zeros(len(held)), np.zeros(len(held))
        for _ in range(_BOUND_STEPS):
            at = point[held] + side * reach
            optimum = newton_batch(profile, others, profile(problems, others[:, None])[:, 0], *self.box[:, :-1])
            others, root = optimum.point, np.sqrt(2 * np.clip(top - optimum.value, 0, 1e6))
            if (settled := np.abs(root / quantile - 1) < _BOUND_PRECISION).all():
                break
            slope = np.fmax((root - last_root) / (reach - last_reach), 1e-9)
            further = np.clip(reach + (quantile - root) / slope, reach / _MOST_STRETCH, reach * _MOST_STRETCH)
            last_reach, last_root = reach, root
            reach = np.where(settled, reach, np.minimum(further, _WIDEST_EFFECT))
        return np.asarray(point[held] + side * np.where(reach < _WIDEST_EFFECT, reach, np.inf)).reshape(-1, 2)


def _starts(values: Array) -> Ints:
    """The grid's best point in each of a few stretches of its second coordinate."""
    numbers = np.arange(values.size).reshape(values.shape)
    stretches = [part.ravel() for part in np.array_split(numbers, _STARTS, axis=1)]
    return np.array([part[values.ravel()[part].argmax()] for part in stretches])
