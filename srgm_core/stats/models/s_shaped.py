"""Poisson models with a fixed stock of faults, in which failures speed up before they slow down."""

import numpy as np
from scipy.special import log_ndtr

from srgm_core.common.arrays import Array

from .base import log1mexp
from .concave import TOTAL, GoelOkumoto
from .nhpp import FiniteNHPP
from .shape import Shape, signed, vanishing
from .unbounded import ConstantRate, ExponentialRise, LinearRise

FAMILY = "Failures speed up, then slow"
_TRUNCATED_LIMITS = (GoelOkumoto, ExponentialRise)
_PEAK = TOTAL | {"mu": "time of the highest failure rate", "sigma": "width of the peak"}


class DelayedS(FiniteNHPP):
    """m(t) = a (1 - (1 + b t) exp(-b t)). Yamada, Ohba and Osaki (1983)."""

    name, title, family = "delayed-s", "Delayed S-shaped", FAMILY
    assumes = "A failure is counted only after a delay, while its fault is isolated."
    parameters = TOTAL | {"b": "rate of detection and of isolation"}
    shape = (vanishing(0.7, 1.6, 2.8, 4.5, 7, 12, 40, 300, 1e4, low=1e-5),)
    limits = (LinearRise,)

    def log_curve(self, t: Array, b: Array) -> Array:
        x = b * t
        return log1mexp(np.where(x < 1e-4, x * x * (1 / 2 - x / 3 + x * x / 4), x - np.log1p(x)))

    def log_slope(self, t: Array, b: Array) -> Array:
        return 2 * np.log(b) + np.log(t) - b * t

    def values(self, a: Array, end: Array, b: Array) -> tuple[Array, ...]:
        return a, b / end


class InflectionS(FiniteNHPP):
    """m(t) = a (1 - exp(-b t)) / (1 + ψ exp(-b t)). Ohba (1984)."""

    name, title, family = "inflection-s", "Inflection S-shaped", FAMILY
    assumes = "Some faults hide others, so each fix uncovers more."
    parameters = TOTAL | {"b": "detection rate per fault", "psi": "hidden faults for each that can be found at first"}
    shape = (
        vanishing(0.6, 1.5, 2.8, 4.5, 8, 16, 100, low=1e-6),
        Shape((0, 1, 4, 15, 100, 1e4), 0, 1e100, closed="low"),
    )
    limits = (ConstantRate, ExponentialRise)
    nests = {"goel-okumoto": "boundary"}

    def log_curve(self, t: Array, b: Array, psi: Array) -> Array:
        return -np.log1p((1 + psi) / np.expm1(b * t))

    def log_slope(self, t: Array, b: Array, psi: Array) -> Array:
        return np.asarray(np.log(b * (1 + psi)) - b * t - 2 * np.log1p(psi * np.exp(-b * t)))

    def values(self, a: Array, end: Array, b: Array, psi: Array) -> tuple[Array, ...]:
        return a, b / end, psi


class TruncatedNormal(FiniteNHPP):
    """The failure rate is a normal density, cut off at time 0. The search moves in q = 1 / σ² and s = μ / σ²."""

    name, title, family = "truncated-normal", "Truncated normal", FAMILY
    assumes = "The failure rate follows a bell curve."
    parameters = _PEAK
    shape = (vanishing(1, 4, 12, 50, 500, low=1e-4), signed(-30, -6, -2, -0.5, 1, 3, 8, 25))
    limits = _TRUNCATED_LIMITS
    nests = {"goel-okumoto": "boundary"}

    def log_curve(self, t: Array, q: Array, s: Array) -> Array:
        start, now = -s / np.sqrt(q), (t - s / q) * np.sqrt(q)
        after_start, before_now = log_ndtr(-start), log_ndtr(now)
        from_below = before_now + log1mexp(before_now - log_ndtr(start)) - after_start
        return np.where(now < 0, from_below, log1mexp(after_start - log_ndtr(-now)))

    def log_slope(self, t: Array, q: Array, s: Array) -> Array:
        return (np.log(q / (2 * np.pi)) - q * (t - s / q) ** 2) / 2 - log_ndtr(s / np.sqrt(q))

    def values(self, a: Array, end: Array, q: Array, s: Array) -> tuple[Array, ...]:
        return a, end * s / q, end / np.sqrt(q)


class Gompertz(FiniteNHPP):
    """The curve exp(-exp(-(t - μ) / σ)), cut off at time 0. The search moves in b = 1 / σ and r = b exp(μ / σ)."""

    name, title, family = "gompertz", "Gompertz", FAMILY
    assumes = "The failure rate rises quickly and tails off slowly."
    parameters = _PEAK
    shape = (vanishing(0.6, 1.5, 3, 5, 10, 60, low=1e-5), vanishing(1, 3, 8, 25, 150, 1e4, high=1e100))
    limits = _TRUNCATED_LIMITS
    nests = {"goel-okumoto": "boundary"}
    starts = 3

    def log_curve(self, t: Array, b: Array, r: Array) -> Array:
        # The share of the faults that remain is expm1(-k exp(-b t)) / expm1(-k).
        k = r / b
        left = np.expm1(-k * np.exp(-b * t)) / np.expm1(-k)
        early = log1mexp(-k * np.expm1(-b * t)) - k * np.exp(-b * t) - log1mexp(k)
        return np.where(left < 0.5, np.log1p(-left), early)

    def log_slope(self, t: Array, b: Array, r: Array) -> Array:
        return np.log(r) - log1mexp(r / b) - b * t - r / b * np.exp(-b * t)

    def values(self, a: Array, end: Array, b: Array, r: Array) -> tuple[Array, ...]:
        return a, end * np.log(r / b) / b, end / b


class TruncatedMinimum(FiniteNHPP):
    """The curve 1 - exp(-exp((t - μ) / σ)), cut off at time 0.

    The search moves in b = 1 / σ and in h, the hazard that a fault has run up by the end of testing.
    """

    name, title, family = "truncated-minimum", "Truncated minimum extreme value", FAMILY
    assumes = "The failure rate rises slowly and falls off quickly."
    parameters = _PEAK
    shape = (vanishing(0.6, 1.5, 3, 6, 15, high=700), vanishing(0.5, 1.2, 2.5, 5, 12, 100, high=1e100))
    limits = _TRUNCATED_LIMITS
    nests = {"goel-okumoto": "boundary"}
    starts = 3

    def log_curve(self, t: Array, b: Array, h: Array) -> Array:
        return log1mexp(h * np.expm1(b * t) / np.expm1(b))

    def log_slope(self, t: Array, b: Array, h: Array) -> Array:
        k = h / np.expm1(b)
        return np.log(k * b) + b * t - k * np.expm1(b * t)

    def values(self, a: Array, end: Array, b: Array, h: Array) -> tuple[Array, ...]:
        return a, end * np.log(np.expm1(b) / h) / b, end / b
