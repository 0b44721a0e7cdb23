"""What a test's history says of each curve, with a longer or a shorter memory."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from ..arrays import Array
from ..data import FailureData
from .rates import DECAY, IS_POWER, integral

_STRETCHES = 24
# Before this share of the test, too little is known to judge a prediction by.
_FIRST_JUDGED = 0.25


@dataclass(frozen=True)
class Account:
    """One way of reading the history. Given a curve, the present rate is gamma with `shape` and that curve's `scale`.

    `record` is the log chance that this reading gave to each stretch's failures, knowing only the earlier ones.
    """

    weight: Array
    shape: float
    scale: Array
    record: float


@dataclass(frozen=True)
class History:
    """A test that ends at time 1, in stretches. `exposure` has a row for each curve and a column for each stretch."""

    edges: Array
    counts: Array
    exposure: Array

    @classmethod
    def of(cls, data: FailureData) -> "History":
        """The stretches are of about equal length, but an interval of counts is never split."""
        edges, times = np.linspace(0, 1, _STRETCHES + 1), data.times / data.end
        if data.kind == "counts":
            edges = np.unique(np.append(times[np.searchsorted(times, edges[1:] - 1e-9)], 0))
        found = np.append(0, data.cumulative)[np.searchsorted(times, edges[1:] + 1e-10)]
        exposure = np.diff(integral(edges - 1, DECAY[:, None], IS_POWER[:, None]), axis=1)
        return cls(edges, np.diff(found, prepend=0).astype(float), exposure)

    def memory(self, usual: float) -> float:
        """After a long quiet spell, the memory reaches back to where the last few failures are."""
        recent = np.searchsorted(self.counts.cumsum(), self.counts.sum() - 4)
        return max(usual, (1 - float(self.edges[recent + 1])) / 2)

    def burst_ratio(self, memory: float) -> float:
        """How much more than Poisson the counts vary, at least 1.

        It comes from the steps between neighbouring residuals, which a slow misfit of the curve hardly touches.
        """
        trusts = self._trust(np.ones(1), memory)
        (seen,), (exposed,), (loglik,) = self._evidence(trusts)
        best, trust = loglik.argmax(), trusts[0, 1:]
        expected = self.exposure[best] * seen / exposed[best]
        residuals = (self.counts - expected) / np.sqrt(np.maximum(expected, 0.5))
        return max(1.0, float(trust @ np.diff(residuals) ** 2 / 2 / max(trust.sum(), 1e-9)))

    def account(self, memory: float, prior: Array, dispersion: float) -> Account:
        judged = self.edges[:-1] >= _FIRST_JUDGED - 1e-9
        seen, exposed, loglik = self._evidence(self._trust(np.append(self.edges[:-1][judged], 1), memory))
        log_weight = loglik / dispersion + np.log(prior)
        log_weight -= np.logaddexp.reduce(log_weight, axis=1, keepdims=True)
        shape = seen / dispersion + 0.5
        # Each next count is negative binomial. The term that is the same for every account is left out.
        came, before = self.counts[judged, None] / dispersion, shape[:-1, None]
        ahead = self.exposure.T[judged] / exposed[:-1]
        foreseen = gammaln(before + came) - gammaln(before) + came * np.log(ahead) - (before + came) * np.log1p(ahead)
        record = np.logaddexp.reduce(log_weight[:-1] + foreseen, axis=1).sum()
        return Account(np.exp(log_weight[-1]), float(shape[-1]), dispersion / exposed[-1], float(record))

    def _trust(self, moments: Array, memory: float) -> Array:
        """How much each stretch counts at each moment: less with age, and not at all before it has come."""
        age = moments[:, None] - (self.edges[1:] + self.edges[:-1]) / 2
        return np.where(age > 0, np.exp(-np.abs(age) / memory), 0.0)

    def _evidence(self, trust: Array) -> tuple[Array, Array, Array]:
        """For each row of trust: the failures seen, and each curve's exposure and log-likelihood."""
        seen, exposed = trust @ self.counts, trust @ self.exposure.T
        return seen, exposed, (trust * self.counts) @ np.log(self.exposure).T - seen[:, None] * np.log(exposed)
