"""Failure-rate models in which the rate also changes between fixes."""

from typing import ClassVar

import numpy as np
from scipy.special import erfcx, exprel, log_ndtr

from srgm_core.common.arrays import Array

from .base import Limits, Since
from .failure_rate import FAULTS, JelinskiMoranda
from .rows import StackedData
from .shape import Shape, vanishing
from .stepped import SteppedRate, share_found
from .unbounded import ConstantRate, LinearRise

_LENGTHENING = vanishing(0.5, 2, 6, 20, 100, 1e3, high=1e8)


class _RisingHazard(JelinskiMoranda):
    """The rate per fault is φ times a time, so φ is per time squared."""

    parameters = FAULTS | {"phi": "rise of the failure rate per fault"}
    limits: ClassVar[Limits] = ()
    nests = {}
    can_condense = False
    time_power = 2


class SchickWolverton(_RisingHazard):
    """λ(i) = φ (N0 - i + 1) x, with x the time since the last failure. Schick and Wolverton (1978).

    The mean value function steps through the mean waits, sqrt(π / (2 φ (N0 - i + 1))).
    """

    name, title = "schick-wolverton", "Schick-Wolverton"
    assumes = "After each fix the failure rate starts from zero and rises until the next failure."

    def terms(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        # A wait of zero has no likelihood here. It stands for one too short to record: half of the shortest seen.
        recorded = rows.width > 1e-14
        shortest = np.where(recorded, rows.width, np.inf).min(axis=-1, keepdims=True)
        waits = np.where(recorded | (rows.count == 0), rows.width, shortest / 2)
        rise = self.rate(rows.found, *theta)
        return np.log(rise * waits), rise * waits**2 / 2

    def wait(self, exposure: Array, x: Array, n: Array, *theta: Array) -> Array:
        return np.sqrt(2 * exposure / self.rate(x, *theta))

    def exposure(self, since: Since, length: Array, x: Array, n: Array, *theta: Array) -> Array:
        return self.rate(x, *theta) * length * (since.failure + length / 2)

    def steady_hazard(self, length: Array, pace: Array, x: Array, n: Array, *theta: Array) -> Array:
        return np.asarray(-np.log(2) - log_ndtr(-length * pace * np.sqrt(np.pi / 2)))

    def mean(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        total = n * self.faults(*theta)
        progress = np.minimum(t * np.sqrt(scale / (2 * np.pi)) / total, 1)
        return np.asarray(total * progress * (2 - progress))

    def intensity(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        first = np.sqrt(2 * scale / np.pi)
        return first * np.maximum(1 - t * first / (2 * n * self.faults(*theta)), 0)

    def mttf(self, since: Since, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        usual = self.wait(1 / scale, seen / n, n, *theta)
        return np.asarray(usual * np.sqrt(np.pi) / 2 * erfcx(since.failure / usual))


class ModifiedSchickWolverton(JelinskiMoranda):
    """λ(i) = φ (N0 - n(i - 1)) x, with x the time since the interval began and n(i - 1) the failures before it.

    The scale is φ N0 times half the mean interval, which queries take as the length of every further one.
    """

    name, title = "modified-schick-wolverton", "Modified Schick-Wolverton"
    assumes = "For counts: faults are fixed between intervals, and the rate rises within each."
    parameters = FAULTS | {"phi": "failure rate per fault, halfway through an interval of mean length"}
    needs = "counts"
    limits = ()
    nests = {}
    can_condense = False

    def terms(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        rate = self.rate(rows.found, *theta) * rows.width * rows.intervals
        return np.log(2 * rate), rate * rows.width

    def exposure(self, since: Since, length: Array, x: Array, n: Array, *theta: Array) -> Array:
        return np.asarray(self.rate(x, *theta) * length * np.minimum(length / since.interval, 1))


class Lipow(_RisingHazard):
    """λ(i) = φ (N0 - n(i - 1)) (x / 2 + T(i - 1)) over an interval of length x that starts at T(i - 1)."""

    name, title = "lipow", "Lipow"
    assumes = "For counts: faults are fixed between intervals, and each is found ever more readily."
    needs = "counts"
    limits = (LinearRise,)

    def terms(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        rate = self.rate(rows.found, *theta) * (rows.t - rows.width / 2)
        return np.log(rate), rate * rows.width

    def exposure(self, since: Since, length: Array, x: Array, n: Array, *theta: Array) -> Array:
        return self.rate(x, *theta) * length * (since.start + length / 2)

    def mean(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return super().mean(t * t / 2, scale, n, *theta)

    def intensity(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return scale * t * np.exp(-scale * t * t / 2 * share_found(theta[0]) / n)

    def mttf(self, since: Since, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return 1 / (scale * since.start * self.rate(seen / n, *theta))


class LengtheningWaits(SteppedRate):
    """The i-th wait is exponential with mean m0 + m1 (i - 1)."""

    name, title = "lengthening-waits", "Steadily lengthening waits"
    assumes = "Each fix adds the same to the mean time between failures."
    parameters = {"m0": "mean time to the first failure", "m1": "what each fix adds to it"}
    shape: ClassVar[tuple[Shape, ...]] = (_LENGTHENING,)
    limits: ClassVar[Limits] = (ConstantRate,)

    def factor(self, x: Array, g: Array, *_: Array) -> Array:
        return 1 / (1 + g * x)

    def found(self, work: Array, g: Array, *_: Array) -> Array:
        return np.asarray(2 * work / (1 + np.sqrt(1 + 2 * g * work)))

    def values(self, rate: Array, n: Array, g: Array, *_: Array) -> tuple[Array, ...]:
        return 1 / rate, g / (n * rate)


class LittlewoodVerrall(LengtheningWaits):
    """The i-th rate is gamma distributed: shape α, rate ψ = β0 + β1 (i - 1). Littlewood and Verrall (1973).

    The search moves in g = n β1 / β0 and in v, the mean wait over the mean ψ. At v = 0 each rate is certain.
    """

    name, title = "littlewood-verrall", "Littlewood-Verrall"
    assumes = "A fix probably lowers the failure rate, but by an uncertain amount, and may raise it."
    parameters = {"alpha": "certainty of each rate", "beta0": "scale of the first wait", "beta1": "what each fix adds"}
    shape = (_LENGTHENING, vanishing(0.05, 0.2, 0.6, 2, high=300))
    limits = (LengtheningWaits,)
    can_condense = False
    starts = 2

    def terms(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        factor, spread = self.factor(rows.found, *theta), self._spread(rows.n, *theta)
        surprise = np.log1p(spread * factor * rows.width)
        return np.log(factor) - surprise, surprise / spread

    def wait(self, exposure: Array, x: Array, n: Array, *theta: Array) -> Array:
        spread = self._spread(n, *theta)
        return np.expm1(spread * exposure) / (spread * self.factor(x, *theta))

    def exposure(self, since: Since, length: Array, x: Array, n: Array, *theta: Array) -> Array:
        spread = self._spread(n, *theta)
        return np.log1p(length / (since.failure + 1 / (spread * self.factor(x, *theta)))) / spread

    def steady_hazard(self, length: Array, pace: Array, x: Array, n: Array, *theta: Array) -> Array:
        psi = 1 / (self._spread(n, *theta) * self.factor(x, *theta))
        return pace * psi * np.log1p(length / psi)

    def mean(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return super().mean(t, self._pace(scale, n, *theta), n, *theta)

    def intensity(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return self._pace(scale, n, *theta) * self.factor(self.mean(t, scale, n, *theta) / n, *theta)

    def mttf(self, since: Since, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        spread = self._spread(n, *theta)
        return (1 / self.factor(seen / n, *theta) + spread * since.failure) / np.maximum(scale - spread, 0)

    def report(self, end: Array, scale: Array, n: Array, *theta: Array) -> tuple[Array, ...]:
        first = end / self._spread(n, *theta)
        return scale * first / end, first, first * theta[0] / n

    def _sum_of_waits(self, size: Array, x: Array, scale: Array, n: Array, *theta: Array) -> tuple[Array, Array]:
        """Below α = 2 a sum strays by the power 1 / α of its size, about a centre that holds even without a mean."""
        spread = self._spread(n, *theta)
        return 1 / ((scale - spread) * self.factor(x, *theta)), size ** np.maximum(spread / scale, 0.5)

    def _pace(self, scale: Array, n: Array, *theta: Array) -> Array:
        """One over the first mean wait. Waits count up to the length of the test, which keeps it finite for any α."""
        spread = self._spread(n, *theta)
        longest = np.log1p(spread * self.factor(np.array(0.5), *theta))
        return np.asarray(spread / (longest * exprel((1 - scale / spread) * longest)))

    def _spread(self, n: Array, g: Array, v: Array) -> Array:
        """1 / β0."""
        return v * n * (1 + g / 2)
