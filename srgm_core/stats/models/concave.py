"""Poisson models with a fixed stock of faults, in which the failure rate falls from the start."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from srgm_core.common.arrays import Array

from .base import Limits, log1mexp
from .nhpp import FiniteNHPP
from .shape import RATE, Shape, signed, vanishing
from .unbounded import ConstantRate, FallingPowerLaw, MusaOkumoto

FAMILY = "Failures slow from the start"
TOTAL = {"a": "faults in all"}
MAX_CLASSES = 4


class GoelOkumoto(FiniteNHPP):
    """m(t) = a (1 - exp(-b t)). Goel and Okumoto (1979)."""

    name, title, family = "goel-okumoto", "Goel-Okumoto", FAMILY
    assumes = "Every fault is equally easy to find."
    parameters = TOTAL | {"b": "detection rate per fault"}
    shape = (RATE,)
    limits = (ConstantRate,)
    nests = {"constant-rate": "boundary"}

    def log_curve(self, t: Array, b: Array) -> Array:
        return log1mexp(b * t)

    def log_slope(self, t: Array, b: Array) -> Array:
        return np.log(b) - b * t

    def values(self, a: Array, end: Array, b: Array) -> tuple[Array, ...]:
        return a, b / end


class Pareto(FiniteNHPP):
    """m(t) = a (1 - (1 + ξ t / α)^-α). Gaver and Jacobs (2014).

    The search moves in b = ξ (α + 1) / α and s = 1 / (α + 1): s = 0 is Goel-Okumoto, and s = 1 Musa-Okumoto.
    """

    name, title, family = "pareto", "Pareto", FAMILY
    assumes = "Faults differ in how easy they are to find, by a gamma distribution."
    parameters = TOTAL | {"alpha": "evenness of the faults' rates", "xi": "mean detection rate per fault"}
    shape = (RATE, Shape((1e-7, 0.3, 0.65, 1 - 1e-7), 1e-7, 1 - 1e-7))
    limits = (GoelOkumoto, MusaOkumoto)
    nests = {"goel-okumoto": "boundary", "musa-okumoto": "boundary"}

    def log_curve(self, t: Array, b: Array, s: Array) -> Array:
        return log1mexp((1 / s - 1) * np.log1p(s * b * t))

    def log_slope(self, t: Array, b: Array, s: Array) -> Array:
        return np.log((1 - s) * b) - np.log1p(s * b * t) / s

    def values(self, a: Array, end: Array, b: Array, s: Array) -> tuple[Array, ...]:
        return a, 1 / s - 1, (1 - s) * b / end


class StableMixed(FiniteNHPP):
    """m(t) = a (1 - exp(-(t / β)^α)) with α below 1. Gaver and Jacobs (2014)."""

    name, title, family = "stable-mixed", "Stable-mixed", FAMILY
    assumes = "A few faults are very easy to find: Weibull with a shape below 1."
    parameters = TOTAL | {"alpha": "evenness of the faults' rates", "beta": "time scale"}
    shape = (RATE, Shape((0.25, 0.5, 0.75, 1), 1e-3, 1, logarithmic=True))
    limits: ClassVar[Limits] = (GoelOkumoto, FallingPowerLaw)
    nests = {"goel-okumoto": "boundary"}

    def log_curve(self, t: Array, b: Array, c: Array) -> Array:
        return log1mexp(b * t**c)

    def log_slope(self, t: Array, b: Array, c: Array) -> Array:
        log_t = np.log(t)
        return np.log(b * c) + (c - 1) * log_t - b * np.exp(c * log_t)

    def values(self, a: Array, end: Array, b: Array, c: Array) -> tuple[Array, ...]:
        return a, c, end * b ** (-1 / c)


@dataclass(frozen=True)
class Hyperexponential(FiniteNHPP):
    """m(t) = a Σ p_i (1 - exp(-b_i t)). Ohba (1984).

    The shape is the slowest rate, each next rate's excess over the last, and each further class's log odds among the
    failures seen. Unlike p, those odds stay finite as the slowest class becomes a constant background.
    """

    classes: int = 2

    name, title, family = "hyperexponential", "Hyperexponential", FAMILY
    assumes = "Faults fall into a few classes, some easy to find and some hard."
    parameters = TOTAL | {
        f"{letter}{index}": f"{meaning} of class {index}"
        for index in range(1, MAX_CLASSES + 1)
        for letter, meaning in (("p", "share"), ("b", "detection rate"))
    }
    limits = (GoelOkumoto,)
    starts = 6

    def __post_init__(self) -> None:
        if self.classes not in range(2, MAX_CLASSES + 1):
            raise ValueError(f"classes must be a whole number from 2 to {MAX_CLASSES}, not {self.classes}.")

    @property
    def shapes(self) -> tuple[Shape, ...]:
        few = self.classes == 2
        excess = vanishing(3, 8, 25, 100, 600, 1e4) if few else Shape((4, 40, 600), 1e-7, 1e9)
        odds = signed(-4, -2, 0, 2, most=25) if few else signed(-3, 0, most=25)
        return vanishing(0.7, 2, 5), *(excess,) * (self.classes - 1), *(odds,) * (self.classes - 1)

    def log_curve(self, t: Array, *theta: Array) -> Array:
        shares, rates = self._classes(theta)
        found, left = (shares * -np.expm1(-rates * t)).sum(axis=0), (shares * np.exp(-rates * t)).sum(axis=0)
        return np.asarray(np.where(found < 0.5, np.log(found), np.log1p(-left)))

    def log_slope(self, t: Array, *theta: Array) -> Array:
        shares, rates = self._classes(theta)
        log_slope: Array = np.log((shares * rates * np.exp((rates[0] - rates) * t)).sum(axis=0)) - rates[0] * t
        return log_slope

    def values(self, a: Array, end: Array, *theta: Array) -> tuple[Array, ...]:
        return a, *(value for share, rate in zip(*self._classes(theta), strict=True) for value in (share, rate / end))

    def _classes(self, theta: tuple[Array, ...]) -> tuple[Array, Array]:
        rates = np.cumsum(theta[: self.classes], axis=0)
        faults = np.exp([np.zeros_like(theta[0]), *theta[self.classes :]]) / -np.expm1(-rates)
        return faults / faults.sum(axis=0), rates
