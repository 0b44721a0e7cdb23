"""The likelihood of a mixing distribution, given that only modes which activated are in the log.

A mode with n activations, exposed until its removal or the end of testing, contributes E[mu^n exp(-mu exposure)]
divided by the chance of being seen. That chance is 1 - exp(-hazard), and the likelihood is profiled along the hazard:
a peak at a hazard of nought means that the log can't bound the modes that were never seen.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array, Ints
from srgm_core.stats.quadrature import log_gauss_rule

from .log import ModeHistories
from .mixing import Mixing

# Chosen, as are all constants here.
_LEAST_HAZARD, _MOST_HAZARD = 1e-4, 500.0
_GRID_STEP = 0.35
_ZOOMS, _ZOOM_POINTS = 3, 15
# Modes with more than a few activations are rare, and each further count would add as much work.
_FEW, _NODES, _FEWER_NODES = 6, 16, 4
_GOLDEN = (math.sqrt(5) - 1) / 2
_NARROWINGS = 28
_SHORTEST_EXPOSURE = 1e-100
# Where the log would hold under this share of all modes, their number is taken to be unbounded.
LEAST_SEEN = 0.01

_FINE_GRID = 20_000


@dataclass(frozen=True, eq=False)
class ModeSample:
    """Weighted modes that stand for all those seen. Exposures are shares of the test."""

    activations: Ints
    exposures: Array
    weights: Array

    @classmethod
    def of(cls, modes: ModeHistories, end: float) -> "ModeSample":
        exposures = np.where(modes.removed, np.maximum(modes.last / end, _SHORTEST_EXPOSURE), 1.0)
        parts = []
        for count in np.unique(modes.activations):
            distinct, repeats = np.unique(exposures[modes.activations == count], return_counts=True)
            nodes, weights = log_gauss_rule(distinct, repeats.astype(float), _NODES if count <= _FEW else _FEWER_NODES)
            parts.append((np.full(len(nodes), count), nodes, weights))
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


@dataclass(frozen=True, eq=False)
class Profile:
    """The best log-likelihood at each of `log_hazards`, and the peak of them all. The test's length is 1."""

    log_hazards: Array
    logliks: Array
    hazard: float
    rate: float
    shape: float
    loglik: float


def profile(sample: ModeSample, mixing: Mixing) -> Profile:
    """Profile the likelihood along the hazard.

    A coarse grid of hazards, finer grids around its best point, and a parabola through the best three.
    """
    crude_rate = float(sample.weights @ sample.activations) / float(sample.weights @ sample.exposures)
    most = _MOST_HAZARD if mixing.span else max(_MOST_HAZARD, 4 * crude_rate)
    grid = np.arange(math.log(_LEAST_HAZARD), math.log(most), _GRID_STEP)
    logliks = _best_shapes(sample, mixing, grid)[1]
    for _ in range(_ZOOMS):
        near = _around_best(logliks)
        finer = np.linspace(grid[near][0], grid[near][-1], _ZOOM_POINTS)
        grid = np.concatenate([grid[: near.start], finer, grid[near.stop :]])
        logliks = np.concatenate([logliks[: near.start], _best_shapes(sample, mixing, finer)[1], logliks[near.stop :]])
    near = _around_best(logliks)
    (low, middle, high), (left, top, right) = grid[near], logliks[near]
    bend = 2 * top - left - right
    shift = (high - low) / 4 * (right - left) / bend if bend > 0 else grid[logliks.argmax()] - middle
    peak = np.clip([middle + shift], low, high)
    coordinate, loglik = _best_shapes(sample, mixing, peak)
    rate, shape = mixing.parameters(np.exp(peak), coordinate)
    return Profile(grid, logliks, math.exp(peak[0]), float(rate[0]), float(shape[0]), float(loglik[0]))


def _around_best(values: Array) -> slice:
    middle = int(np.clip(values.argmax(), 1, len(values) - 2))
    return slice(middle - 1, middle + 2)


def _best_shapes(sample: ModeSample, mixing: Mixing, log_hazards: Array) -> tuple[Array, Array]:
    """The best shape's coordinate and log-likelihood at every hazard at once, by golden-section search."""
    hazards = np.exp(log_hazards)
    if not mixing.span:
        return hazards, _loglik(sample, mixing, hazards, hazards)
    near, far = (np.full_like(hazards, edge) for edge in mixing.span)
    best = far + _GOLDEN * (near - far)
    value = _loglik(sample, mixing, hazards, best)
    for _ in range(_NARROWINGS):
        tried = near + _GOLDEN * (far - near)
        reached = _loglik(sample, mixing, hazards, tried)
        better = reached > value
        near, far = np.where(better, best, tried), np.where(better, far, near)
        best, value = np.where(better, tried, best), np.maximum(reached, value)
    return best, value


def _loglik(sample: ModeSample, mixing: Mixing, hazards: Array, coordinates: Array) -> Array:
    rate, shape = mixing.parameters(hazards[:, None], coordinates[:, None])
    moments = sample.activations * np.log(rate) + mixing.log_moment(sample.activations, rate * sample.exposures, shape)
    return np.asarray((moments - np.log(-np.expm1(-hazards[:, None]))) @ sample.weights)


def expected_unseen(seen: int, hazard: float) -> float:
    """Equation 22 of the paper: each mode stays silent with chance exp(-hazard)."""
    return seen * math.exp(-hazard) / -math.expm1(-hazard)


def unseen_range(profiles: Sequence[Profile], seen: int, level: float) -> tuple[float, float]:
    """The numbers of unseen modes that a likelihood-ratio test can't reject.

    A number is charged for the hazard that it needs, and for its distance from what that hazard leads one to expect.
    """
    from scipy.optimize import brentq

    allowed = float(special.chdtri(1, 1 - level)) / 2
    hazards, logliks = np.concatenate([_interpolated(each) for each in profiles], axis=1)
    losses = logliks.max() - logliks
    hazards, losses = hazards[losses <= allowed], losses[losses <= allowed]

    def excess(unseen: float) -> float:
        total = seen + unseen
        surprise = special.rel_entr(seen, total * -np.expm1(-hazards))
        surprise += special.rel_entr(unseen, total * np.exp(-hazards))
        return min(float(np.min(losses + surprise)) - allowed, allowed)

    best, most = expected_unseen(seen, hazards[losses.argmin()]), seen / LEAST_SEEN
    low = 0.0 if excess(0) <= 0 else min(brentq(excess, 0, best), most)
    high = math.inf if best >= most or excess(most) <= 0 else brentq(excess, best, most)
    return float(np.round(low)), float(np.round(high))


def _interpolated(profile: Profile) -> Array:
    from scipy.interpolate import CubicSpline

    grid = np.linspace(profile.log_hazards[0], profile.log_hazards[-1], _FINE_GRID)
    logliks = CubicSpline(profile.log_hazards, profile.logliks)(grid)
    return np.array([np.exp(grid), np.minimum(logliks, profile.loglik)])
