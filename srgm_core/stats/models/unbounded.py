"""Poisson models in which failures never run out, and the curves that other models tend to."""

import numpy as np

from srgm_core.common.arrays import Array

from .base import log1mexp
from .nhpp import NHPP
from .shape import EXPONENT, RATE, Shape, vanishing

FAMILY = "Failures never run out"


class ConstantRate(NHPP):
    """m(t) = λ t."""

    name, title, family = "constant-rate", "Constant rate", FAMILY
    assumes = "Reliability does not change: the baseline that a growth model must beat."
    parameters = {"lambda": "failure rate"}

    def log_curve(self, t: Array) -> Array:
        return np.log(t)

    def log_slope(self, t: Array) -> Array:
        return np.zeros_like(t)

    def values(self, a: Array, end: Array) -> tuple[Array, ...]:
        return (a / end,)


class PowerLawProcess(NHPP):
    """m(t) = λ t^β. Duane (1964), Crow (1974)."""

    name, title, family = "power-law", "Power law", FAMILY
    assumes = "The failure rate changes as a power of test time (Crow-AMSAA); it may fall or rise."
    parameters = {"lambda": "scale", "beta": "shape: below 1 means growth"}
    shape = (EXPONENT,)
    nests = {"constant-rate": "inside"}

    def log_curve(self, t: Array, beta: Array) -> Array:
        return beta * np.log(t)

    def log_slope(self, t: Array, beta: Array) -> Array:
        return np.log(beta) + (beta - 1) * np.log(t)

    def values(self, a: Array, end: Array, beta: Array) -> tuple[Array, ...]:
        return a * end**-beta, beta


class MusaOkumoto(NHPP):
    """m(t) = ln(1 + λ0 θ t) / θ. Musa and Okumoto (1984)."""

    name, title, family = "musa-okumoto", "Musa-Okumoto", FAMILY
    assumes = "Each fix lowers the failure rate by the same factor, so early fixes help most."
    parameters = {"lambda0": "failure rate at the start", "theta": "decay of the rate per failure"}
    shape = (RATE,)
    limits = (ConstantRate,)
    nests = {"constant-rate": "boundary"}

    def log_curve(self, t: Array, b: Array) -> Array:
        return np.log(np.log1p(b * t))

    def log_slope(self, t: Array, b: Array) -> Array:
        return np.log(b) - np.log1p(b * t)

    def values(self, a: Array, end: Array, b: Array) -> tuple[Array, ...]:
        return a * b / end, 1 / a


class FallingPowerLaw(PowerLawProcess):
    """The power law with β at most 1."""

    shape = (Shape((0.25, 0.5, 0.75, 1), 1e-3, 1, logarithmic=True, closed="high"),)


class LinearRise(NHPP):
    """m(t) = λ t²."""

    name, title = "linear-rise", "Steadily rising rate"
    assumes = "The failure rate rises in proportion to test time."
    parameters = {"lambda": "failures expected in the first unit of time"}

    def log_curve(self, t: Array) -> Array:
        return 2 * np.log(t)

    def log_slope(self, t: Array) -> Array:
        return np.log(2 * t)

    def values(self, a: Array, end: Array) -> tuple[Array, ...]:
        return (a / end**2,)


class ExponentialRise(NHPP):
    """m(t) = λ0 (exp(b t) - 1) / b."""

    name, title = "exponential-rise", "Exponentially rising rate"
    assumes = "The failure rate keeps rising by the same factor."
    parameters = {"lambda0": "failure rate at the start", "b": "growth of the rate"}
    shape = (vanishing(0.5, 1.5, 4, 12, 50, high=1e4),)
    limits = (ConstantRate,)

    def log_curve(self, t: Array, b: Array) -> Array:
        return b * t + log1mexp(b * t)

    def log_slope(self, t: Array, b: Array) -> Array:
        return np.log(b) + b * t

    def values(self, a: Array, end: Array, b: Array) -> tuple[Array, ...]:
        return a * b / end, b / end
