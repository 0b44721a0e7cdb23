"""Fits the law of the r-th smallest of n Weibull variables to the failure times, for many orders r at once.

With z = delta (log t - log eta), the log-likelihood is concave in z's slope and intercept, so Newton's method finds
its one maximum.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array, Ints
from srgm_core.stats.quadrature import gauss_rule

# Chosen, as are all constants here.
_NODES = 48
_MAX_STEPS = 200
_TOLERANCE = 1e-13
# Keeps exp(z) finite while a step that is too long is being tried.
_LARGEST_Z = 200


@dataclass(frozen=True)
class OrderFits:
    """One Weibull shape `delta`, log of the scale eta, and log-likelihood for each of `orders`."""

    orders: Ints
    delta: Array
    log_eta: Array
    loglik: Array


def fit_orders(times: Array, orders: Ints) -> OrderFits:
    n, logs = len(times), np.log(times)
    centre, spread = logs.mean(), logs.std()
    distinct, repeats = np.unique((logs - centre) / spread, return_counts=True)
    likelihood = _OrderLikelihood(*gauss_rule(distinct, repeats / n, _NODES), orders[:, None], n)
    line = _maximise(likelihood)
    constant = -special.betaln(orders, n - orders + 1) - np.log(spread) - centre
    slope, intercept = line.T
    return OrderFits(orders, slope / spread, centre - intercept * spread / slope, n * (likelihood(line) + constant))


def order_cdf(times: Array, order: int, delta: float, log_eta: float) -> Array:
    """The chance that at least `order` of the n variables lie below each time: an incomplete beta function."""
    below = -np.expm1(-np.exp(delta * (np.log(times) - log_eta)))
    return np.asarray(special.betainc(order, len(times) - order + 1, below))


@dataclass(frozen=True)
class _OrderLikelihood:
    """The log-likelihood per failure, less a constant. A line is a slope and an intercept in standardised log time."""

    nodes: Array
    weights: Array
    orders: Ints
    n: int

    def __call__(self, line: Array) -> Array:
        z = self._z(line)
        hazard = np.exp(z)
        below = (self.orders - 1) * np.log(special.exprel(-hazard))
        terms = self.orders * z + below - (self.n - self.orders + 1) * hazard
        return np.asarray(np.log(line[:, 0]) + terms @ self.weights)

    def start(self) -> Array:
        """The line that matches the mean and the variance of an exponential order statistic."""
        later = self.n - self.orders[:, 0] + 1
        mean = special.digamma(self.n + 1) - special.digamma(later)
        deviation = np.sqrt(special.polygamma(1, later) - special.polygamma(1, self.n + 1))
        return np.column_stack([deviation / mean / max(1.0, self.nodes.max() / 3), np.log(mean)])

    def newton(self, line: Array) -> tuple[Array, Array]:
        """Newton's step from each line, and twice the gain that it promises."""
        hazard = np.exp(self._z(line))
        odds, above = 1 / special.exprel(hazard), (self.n - self.orders + 1) * hazard
        first = 1 + (self.orders - 1) * odds - above
        second = above - (self.orders - 1) * odds * (1 - odds - hazard)
        design = np.column_stack([self.nodes, np.ones_like(self.nodes)])
        gradient = (first * self.weights) @ design
        curvature = np.tensordot(second * self.weights, design[:, :, None] * design[:, None, :], 1)
        gradient[:, 0] += 1 / line[:, 0]
        curvature[:, 0, 0] += 1 / line[:, 0] ** 2
        step = np.linalg.solve(curvature, gradient[..., None])[..., 0].astype(float)
        return step, np.sum(step * gradient, axis=1)

    def _z(self, line: Array) -> Array:
        return np.minimum(line[:, :1] * self.nodes + line[:, 1:], _LARGEST_Z)


def _maximise(likelihood: _OrderLikelihood) -> Array:
    """Maximise by damped Newton steps.

    Each order halves its step after a loss, and takes the whole step again after a gain.
    """
    line = likelihood.start()
    value, length = likelihood(line), np.ones(len(line))
    for _ in range(_MAX_STEPS):
        step, gain = likelihood.newton(line)
        tried = line + length[:, None] * step
        tried[:, 0] = np.maximum(tried[:, 0], line[:, 0] / 10)
        if (length * gain < _TOLERANCE * likelihood.n).all():
            return tried
        reached = likelihood(tried)
        better = reached > value
        line[better], value[better] = tried[better], reached[better]
        length = np.where(better, 1.0, length / 2)
    return line
