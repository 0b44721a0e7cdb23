"""Jelinski-Moranda and the models that change how much each fix lowers the failure rate."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import exprel

from srgm_core.common.arrays import Array

from .base import Limits
from .shape import vanishing
from .stepped import DROP, SteppedRate, share_found
from .unbounded import ConstantRate

FAULTS = {"N0": "faults at the start"}


class JelinskiMoranda(SteppedRate):
    """λ(i) = φ (N0 - i + 1). Jelinski and Moranda (1972)."""

    name, title = "jelinski-moranda", "Jelinski-Moranda"
    assumes = "Every fault adds the same to the failure rate, and every fix is perfect."
    parameters = FAULTS | {"phi": "failure rate per fault"}
    shape = (DROP,)
    limits: ClassVar[Limits] = (ConstantRate,)
    nests = {"constant-rate": "boundary"}

    def faults(self, *theta: Array) -> Array:
        return 1 / share_found(theta[0])

    def factor(self, x: Array, drop: Array) -> Array:
        return 1 - x * share_found(drop)

    def found(self, work: Array, drop: Array) -> Array:
        return -np.expm1(-work * share_found(drop)) / share_found(drop)

    def values(self, rate: Array, n: Array, drop: Array) -> tuple[Array, ...]:
        total = n * self.faults(drop)
        return total, rate / total


class Geometric(SteppedRate):
    """λ(i) = D φ^(i - 1). Moranda (1975). Its mean value function is SFRAT's, which starts from the rate D / φ."""

    name, title = "geometric", "Geometric"
    assumes = "Each fix lowers the failure rate by the same factor, and faults never run out."
    parameters = {"D": "failure rate at the start", "phi": "factor by which each fix multiplies the rate"}
    shape = (vanishing(0.3, 0.8, 1.5, 2.5, 4, 7, 15, high=200),)
    limits = (ConstantRate,)
    nests = {"constant-rate": "boundary"}

    def factor(self, x: Array, drop: Array) -> Array:
        return np.exp(-drop * x)

    def found(self, work: Array, drop: Array) -> Array:
        return np.log1p(drop * work) / drop

    def mean(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return super().mean(t, scale * np.exp(theta[0] / n), n, *theta)

    def intensity(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return super().intensity(t, scale, n, *theta) * np.exp(theta[0] / n)

    def values(self, rate: Array, n: Array, drop: Array) -> tuple[Array, ...]:
        return rate, np.exp(-drop / n)


@dataclass(frozen=True)
class ImperfectDebugging(JelinskiMoranda):
    """λ(i) = φ (N0 - p (i - 1)). Goel and Okumoto (1978). The data can't tell p from N0 and φ, so p is an option."""

    p: float = 0.9

    name, title = "imperfect-debugging", "Imperfect debugging"
    assumes = "As Jelinski-Moranda, but only a share of the fixes work; you give that share."
    parameters = JelinskiMoranda.parameters | {"N0": "faults at the start; one whose fix fails can fail again"}

    def __post_init__(self) -> None:
        if not 0 < self.p <= 1:
            raise ValueError(f"p, the chance that a fix works, must be above 0 and at most 1, not {self.p}.")

    def remaining(self, t: Array, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return self.p * super().remaining(t, seen, scale, n, *theta)

    def values(self, rate: Array, n: Array, drop: Array) -> tuple[Array, ...]:
        total, phi = super().values(rate, n, drop)
        return total * self.p, phi / self.p


class PowerType(SteppedRate):
    """λ(i) = φ (N0 - i + 1)^α. The search moves in k = 1 / α: k = 0 is the geometric model."""

    name, title = "power-type", "Power-type"
    assumes = "The failure rate is a power of the faults left: big faults tend to go first."
    parameters = FAULTS | {"phi": "failure rate with one fault left", "alpha": "the power"}
    shape = (DROP, vanishing(0.2, 0.5, 1, 2, 5, 15, 40, high=100))
    limits = (Geometric,)
    nests = {"jelinski-moranda": "inside", "geometric": "boundary"}
    starts = 8

    def faults(self, *theta: Array) -> Array:
        return 1 / share_found(theta[0] * theta[1])

    def factor(self, x: Array, drop: Array, k: Array) -> Array:
        return np.exp(np.log1p(-x * share_found(drop * k)) / k)

    def found(self, work: Array, drop: Array, k: Array) -> Array:
        share, bend = share_found(drop * k), np.where(k == 1, 1e-12, 1 / k - 1)
        return -np.expm1(-np.log1p(np.maximum(bend * share * work, -1)) / bend) / share

    def values(self, rate: Array, n: Array, drop: Array, k: Array) -> tuple[Array, ...]:
        total = n * self.faults(drop, k)
        return total, rate * total ** (-1 / k), 1 / k


class ExponentialType(SteppedRate):
    """λ(i) = φ (exp(β (N0 - i + 1)) - 1). The search moves in b = β n: b = 0 is Jelinski-Moranda."""

    name, title = "exponential-type", "Exponential-type"
    assumes = "Early fixes lower the failure rate most, yet the faults do run out."
    parameters = FAULTS | {"phi": "scale of the failure rate", "beta": "how much more an earlier fix helps"}
    shape = (DROP, vanishing(0.5, 1.2, 2.2, 3.5, 6, high=200))
    limits = (JelinskiMoranda, Geometric)
    nests = {"jelinski-moranda": "boundary", "geometric": "boundary"}
    starts = 4

    def faults(self, *theta: Array) -> Array:
        return 1 / share_found(theta[0])

    def factor(self, x: Array, drop: Array, b: Array) -> Array:
        total = self.faults(drop)
        return np.exp(-b * x) * np.expm1(-b * (total - x)) / np.expm1(-b * total)

    def found(self, work: Array, drop: Array, b: Array) -> Array:
        return np.log1p(b * work * exprel(-b * work / np.expm1(b * self.faults(drop)))) / b

    def values(self, rate: Array, n: Array, drop: Array, b: Array) -> tuple[Array, ...]:
        return n * self.faults(drop), rate / np.expm1(b * self.faults(drop)), b / n


class FaultExposure(SteppedRate):
    """λ(j) = (k_i + (k_f - k_i) j / N0) (N0 - j). The search moves in g = (k_f / k_i) (n / N0)."""

    name, title = "fault-exposure", "Fault exposure coefficient"
    assumes = "The rate per fault changes steadily from the first fault to the last."
    parameters = FAULTS | {"ki": "failure rate per fault at first", "kf": "failure rate per fault at last"}
    shape = (DROP, vanishing(0.3, 0.8, 2, 6, 30, high=1e6))
    limits = (ConstantRate,)
    nests = {"jelinski-moranda": "inside"}
    starts = 3

    def faults(self, *theta: Array) -> Array:
        return 1 / share_found(theta[0])

    def factor(self, x: Array, drop: Array, g: Array) -> Array:
        left = 1 - x * share_found(drop)
        return (left + g * x) * left

    def found(self, work: Array, drop: Array, g: Array) -> Array:
        return 1 / (share_found(drop) + g / np.expm1(g * work))

    def values(self, rate: Array, n: Array, drop: Array, g: Array) -> tuple[Array, ...]:
        total = n * self.faults(drop)
        return total, rate / total, rate * g / n
