"""How activation rates differ between the modes of one type.

A mixing distribution is used through its Laplace transform L(s) = E[exp(-mu s)], the chance that a mode has not
activated after an exposure s. Times here are in units of 1 / rate.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array, Ints

Values = Array | float


class Mixing(ABC):
    """A distribution of the modes' activation rates.

    A fit searches the `hazard` -log L of the whole test, and a coordinate within `span` for the shape.
    """

    title: str
    span: tuple[float, float] | None = None
    most_activations = np.inf

    @abstractmethod
    def hazard(self, start: Values, length: Values, shape: Values) -> Array:
        """-log L(start + length) + log L(start), without the cancellation."""

    @abstractmethod
    def log_moment(self, activations: Ints, exposure: Array, shape: Array) -> Array:
        """log E[mu^activations exp(-mu exposure)]. Each row of `exposure` has its own shape, in a column."""

    @abstractmethod
    def parameters(self, hazard: Array, coordinate: Array) -> tuple[Array, Array]:
        """The rate and the shape at which a test of length 1 has that hazard."""

    @abstractmethod
    def draw(self, random: np.random.Generator, size: int, shape: float) -> Array:
        """The activation rates of `size` modes."""


class ExponentialMixing(Mixing):
    """Every mode has the same rate: L(s) = exp(-s)."""

    title = "Exponential"

    def hazard(self, start: Values, length: Values, shape: Values) -> Array:
        return np.asarray(length + np.zeros_like(start))

    def log_moment(self, activations: Ints, exposure: Array, shape: Array) -> Array:
        return -exposure

    def parameters(self, hazard: Array, coordinate: Array) -> tuple[Array, Array]:
        return hazard, np.ones_like(hazard)

    def draw(self, random: np.random.Generator, size: int, shape: float) -> Array:
        return np.ones(size)


class GammaMixing(Mixing):
    """L(s) = (1 + s / shape)^-shape. The rate is the modes' mean, and a large shape makes them alike."""

    title = "Gamma"
    span = (-12.0, 4.0)

    def hazard(self, start: Values, length: Values, shape: Values) -> Array:
        return np.asarray(shape * np.log1p(length / (shape + start)))

    def log_moment(self, activations: Ints, exposure: Array, shape: Array) -> Array:
        rising = special.gammaln(activations) - special.betaln(shape, activations)
        return np.asarray(rising - activations * np.log(shape + exposure) - self.hazard(0.0, exposure, shape))

    def parameters(self, hazard: Array, coordinate: Array) -> tuple[Array, Array]:
        shape = hazard / np.exp(coordinate)
        return shape * np.expm1(np.exp(coordinate)), shape

    def draw(self, random: np.random.Generator, size: int, shape: float) -> Array:
        return random.gamma(shape, 1 / shape, size)


class StableMixing(Mixing):
    """The positive stable law: L(s) = exp(-s^shape), with a shape of at most 1. A few modes are very active."""

    title = "Positive stable"
    span = (-3.0, 12.0)
    # Beyond this, the coefficients of the moments overflow.
    most_activations = 100

    def hazard(self, start: Values, length: Values, shape: Values) -> Array:
        with np.errstate(all="ignore"):
            growth = np.where(start, np.log1p(np.divide(length, start)), np.inf)
        return np.asarray(-np.power(start + length, shape) * np.expm1(-shape * growth))

    def log_moment(self, activations: Ints, exposure: Array, shape: Array) -> Array:
        """The n-th moment is L(s) / s^n times a polynomial in s^shape, whose coefficients are all positive."""
        most = int(activations.max())
        powers = np.arange(1, most + 1)
        coefficients = np.zeros((most + 1, len(shape), most + 1))
        coefficients[0, :, 0] = 1
        for n, known in enumerate(coefficients[:-1]):
            coefficients[n + 1, :, 1:] = shape * known[:, :-1] + (n - shape * powers) * known[:, 1:]
        x, polynomial = exposure**shape, np.zeros_like(exposure)
        for power in powers[::-1]:
            polynomial = polynomial * x + coefficients[activations, :, power].T
        return np.asarray(np.log(polynomial) + (shape - activations) * np.log(exposure) - x)

    def parameters(self, hazard: Array, coordinate: Array) -> tuple[Array, Array]:
        shape = special.expit(coordinate)
        return hazard ** (1 / shape), shape

    def draw(self, random: np.random.Generator, size: int, shape: float) -> Array:
        """Kanter's representation."""
        angle, wait = random.uniform(0, np.pi, size), random.standard_exponential(size)
        tail = (np.sin((1 - shape) * angle) / wait) ** (1 / shape - 1)
        return np.asarray(np.sin(shape * angle) / np.sin(angle) ** (1 / shape) * tail)


MIXINGS: dict[str, Mixing] = {"exponential": ExponentialMixing(), "gamma": GammaMixing(), "stable": StableMixing()}


def require_mixing(name: str) -> None:
    if name not in MIXINGS:
        raise ValueError(f"mixing must be 'exponential', 'gamma' or 'stable', not {name!r}.")
