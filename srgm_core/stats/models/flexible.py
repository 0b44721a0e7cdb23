"""Poisson models with a fixed stock of faults, whose failure rate starts as a power of time and may rise or fall."""

import numpy as np
from scipy.special import gammainc, gammaincc, gammaln, log_ndtr

from srgm_core.common.arrays import Array

from .base import log1mexp
from .concave import TOTAL, StableMixed
from .nhpp import FiniteNHPP
from .shape import EXPONENT, Shape, positive, signed, vanishing
from .unbounded import PowerLawProcess

FAMILY = "Flexible shapes"
_STEEPNESS = vanishing(0.7, 1.8, 4, 12, 100, 1e4, high=1e100)


class Weibull(StableMixed):
    """m(t) = a (1 - exp(-b t^c)). Goel (1985)."""

    name, title, family = "weibull", "Weibull", FAMILY
    assumes = "Faults become steadily easier, or harder, to find as testing goes on."
    parameters = TOTAL | {"b": "detection scale", "c": "shape: above 1, failures first speed up"}
    shape = (_STEEPNESS, EXPONENT)
    limits = (PowerLawProcess,)
    nests = {"goel-okumoto": "inside", "power-law": "boundary"}

    def values(self, a: Array, end: Array, b: Array, c: Array) -> tuple[Array, ...]:
        return a, b * end**-c, c


class Gamma(FiniteNHPP):
    """m(t) = a P(c, b t), with P the regularised incomplete gamma function."""

    name, title, family = "gamma", "Gamma", FAMILY
    assumes = "Finding a fault takes several steps; it holds Goel-Okumoto and delayed S-shaped."
    parameters = TOTAL | {"b": "rate of each step", "c": "shape: the number of steps"}
    shape = (vanishing(1.2, 3, 8, low=1e-6), positive(0.7, 1.4, 3, high=1e4))
    limits = (PowerLawProcess,)
    nests = {"goel-okumoto": "inside", "delayed-s": "inside", "power-law": "boundary"}

    def log_curve(self, t: Array, b: Array, c: Array) -> Array:
        logs: Array = np.log(gammainc(c, b * t))
        if (late := logs > -1e-4).any():
            c, x = np.broadcast_arrays(c, b * t)
            logs[late] = np.log1p(-gammaincc(c[late], x[late]))
        return logs

    def log_slope(self, t: Array, b: Array, c: Array) -> Array:
        return c * np.log(b) - gammaln(c) + (c - 1) * np.log(t) - b * t

    def values(self, a: Array, end: Array, b: Array, c: Array) -> tuple[Array, ...]:
        return a, b / end, c


class Lognormal(FiniteNHPP):
    """m(t) = a Φ((ln t - μ) / σ). The search moves in q = 1 / σ² and s = μ / σ²: q = 0 is the power law."""

    name, title, family = "lognormal", "Lognormal", FAMILY
    assumes = "The times at which faults are found spread over orders of magnitude."
    parameters = TOTAL | {"mu": "mean of the log of the detection time", "sigma": "its standard deviation"}
    shape = (vanishing(0.08, 0.25, 0.7, 2, 10, low=1e-5, high=1e6), signed(-12, -3, -1, -0.3, 0.2, 0.6, 1.1, 2.5))
    limits = (PowerLawProcess,)
    nests = {"power-law": "boundary"}

    def log_curve(self, t: Array, q: Array, s: Array) -> Array:
        return log_ndtr((np.log(t) - s / q) * np.sqrt(q))

    def log_slope(self, t: Array, q: Array, s: Array) -> Array:
        log_t = np.log(t)
        return (np.log(q / (2 * np.pi)) - q * (log_t - s / q) ** 2) / 2 - log_t

    def values(self, a: Array, end: Array, q: Array, s: Array) -> tuple[Array, ...]:
        return a, s / q + np.log(end), q**-0.5


class LogLogistic(FiniteNHPP):
    """m(t) = a (λ t)^κ / (1 + (λ t)^κ). Gokhale and Trivedi (1999). The search moves in b = λ^κ."""

    name, title, family = "log-logistic", "Log-logistic", FAMILY
    assumes = "Faults may first become easier to find, but the last ones are very hard."
    parameters = TOTAL | {"lambda": "one over the time by which half are found", "kappa": "shape"}
    shape = (_STEEPNESS, EXPONENT)
    limits = (PowerLawProcess,)
    nests = {"power-law": "boundary"}

    def log_curve(self, t: Array, b: Array, c: Array) -> Array:
        return -np.log1p(np.exp(-c * np.log(t)) / b)

    def log_slope(self, t: Array, b: Array, c: Array) -> Array:
        log_t = np.log(t)
        return np.asarray(np.log(b * c) + (c - 1) * log_t - 2 * np.log1p(b * np.exp(c * log_t)))

    def values(self, a: Array, end: Array, b: Array, c: Array) -> tuple[Array, ...]:
        return a, b ** (1 / c) / end, c


class InverseWeibull(FiniteNHPP):
    """m(t) = a exp(-(β t)^-α). Gaver and Jacobs (2014). The search moves in s = α β^-α: α = 0 is the power law."""

    name, title, family = "inverse-weibull", "Inverse Weibull", FAMILY
    assumes = "Few faults show at first, and a long tail of hard ones remains."
    parameters = TOTAL | {"alpha": "shape", "beta": "one over the time scale"}
    shape = (
        vanishing(0.1, 0.25, 0.5, 1, 2.5, low=1e-5, high=300),
        positive(0.003, 0.04, 0.15, 0.35, 0.7, 1.3, 3, low=1e-100),
    )
    limits = (PowerLawProcess,)
    nests = {"power-law": "boundary"}

    def log_curve(self, t: Array, alpha: Array, s: Array) -> Array:
        return -s / alpha * np.exp(-alpha * np.log(t))

    def log_slope(self, t: Array, alpha: Array, s: Array) -> Array:
        return np.log(s) - (alpha + 1) * np.log(t) + self.log_curve(t, alpha, s)

    def values(self, a: Array, end: Array, alpha: Array, s: Array) -> tuple[Array, ...]:
        return a, alpha, (alpha / s) ** (1 / alpha) / end


class Bathtub(FiniteNHPP):
    """m(t) = a (1 - exp(-b t^c exp(φ t))) with c below 1. The search moves in h = b exp(φ)."""

    name, title, family = "bathtub", "Bathtub", FAMILY
    assumes = "Faults are easy to find at first, then harder, then easier again as testers learn."
    parameters = TOTAL | {"b": "detection scale", "c": "shape of the early fall", "phi": "rate of the late rise"}
    shape = (
        vanishing(0.7, 2, 4.5, 12, high=1e30),
        Shape((0.3, 0.6, 1), 1e-3, 1, logarithmic=True),
        vanishing(0.5, 1.5, 4, high=500),
    )
    limits = (StableMixed,)
    nests = {"stable-mixed": "boundary"}
    starts = 4

    def log_curve(self, t: Array, h: Array, c: Array, phi: Array) -> Array:
        return log1mexp(h * np.exp(c * np.log(t) + phi * (t - 1)))

    def log_slope(self, t: Array, h: Array, c: Array, phi: Array) -> Array:
        log_hazard = np.log(h) + c * np.log(t) + phi * (t - 1)
        return log_hazard + np.log(c / t + phi) - np.exp(log_hazard)

    def values(self, a: Array, end: Array, h: Array, c: Array, phi: Array) -> tuple[Array, ...]:
        return a, h * np.exp(-phi) * end**-c, c, phi / end
