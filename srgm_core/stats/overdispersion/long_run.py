"""The long-run variance: what bursts and busy spells together do to a statistic that adds up many bins.

The counts y of the bins are a Cox process about a smooth mean μ (Zeger, 1988, Biometrika 75):

    Cov(yᵢ, yⱼ) = φ μᵢ [i = j] + σ² μᵢ μⱼ Rᵢⱼ(τ)

φ is the dispersion index of the bursts. The spells multiply the rate by a factor with the variance σ² and the
autocorrelation exp(-lag / τ), which R averages over the bins. One test says little about these three, and an estimate
that is plugged in raises too many alarms. So they get a posterior on a grid, from the restricted likelihood (REML) of
the residuals, and a statistic's null distribution is the mixture of normals over that grid.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import length_of

from .index import binned, poisson_regression, pooled_starts, smooth_terms

# Chosen, as are all constants here. benchmarks/alarms.py measures the levels and the power that they give.
# The grid's axes are τ, σ² and φ. τ is a share of the span of the bins.
_SPELL_LENGTHS = np.geomspace(1 / 32, 1 / 2, 5)
_SPELL_VARIANCES = np.append(0.0, np.geomspace(0.004, 2, 10))
_BURSTS = np.geomspace(1, 1000, 18)
# The prior. Failures come singly and without spells with this chance. Otherwise spells and bursts have these chances.
_POISSON_PRIOR, _SPELLS_PRIOR, _BURSTS_PRIOR = 0.4, 0.7, 0.5
# σ² is log-normal about its usual value, and the weight of φ falls as a power.
_USUAL_VARIANCE, _VARIANCE_SPREAD, _BURST_POWER = 0.25, 1.3, 0.5
# Where the clock is the calendar's, τ is at most this. A slower change is a trend, and no spell.
_LONGEST_SPELL_WEEKS = 13
_MOST_BINS = 40
# The smooth mean has the terms 1 and t, and from this many bins on also ln t.
_BINS_FOR_A_BEND = 20
# Fewer bins than that say little about τ. A spell that lasts about one bin is then much like a burst, which φ covers.
# So it keeps only a little of its weight.
_BINS_PER_SPELL, _SHORT_SPELL_WEIGHT = 1.2, 0.05
_LEAST_DEGREES = 2
# Where several series are alike, the prior counts as this many of them.
_PRIOR_SERIES = 1.0
_EM_STEPS = 20


def _prior() -> Array:
    variances = np.exp(-0.5 * (np.log(_SPELL_VARIANCES[1:] / _USUAL_VARIANCE) / _VARIANCE_SPREAD) ** 2)
    bursts = _BURSTS[1:] ** -_BURST_POWER
    both = np.outer(
        np.append(1 - _SPELLS_PRIOR, _SPELLS_PRIOR * variances / variances.sum()),
        np.append(1 - _BURSTS_PRIOR, _BURSTS_PRIOR * bursts / bursts.sum()),
    )
    both[0, 0] = 0.0
    both *= (1 - _POISSON_PRIOR) / both.sum()
    both[0, 0] = _POISSON_PRIOR
    return np.tile(both / len(_SPELL_LENGTHS), (len(_SPELL_LENGTHS), 1, 1))


_PRIOR = _prior()


@dataclass(frozen=True, eq=False)
class LongRunVariance:
    """A statistic's variance over what Poisson's law gives it: possible `ratios`, with their posterior `weights`."""

    ratios: Array
    weights: Array

    @property
    def is_poisson(self) -> bool:
        return bool(self.ratios.max() == 1)

    def tail(self, statistic: float) -> float:
        """The chance of exceeding this value, for a statistic that would be standard normal under Poisson's law."""
        return float(self.weights @ special.ndtr(-statistic / np.sqrt(self.ratios)))

    def quantile(self, probability: float) -> float:
        """What takes the place of the normal quantile for such a statistic."""
        normal = float(special.ndtri(probability))
        if normal == 0 or self.is_poisson:
            return normal
        # By bisection, as importing SciPy's root finders takes as long as the rest of a verdict.
        low, high = 0.5, 2 * math.sqrt(self.ratios.max())
        while high - low > 1e-12 * high:
            middle = (low + high) / 2
            is_too_low = self.tail(middle * abs(normal)) > min(probability, 1 - probability)
            low, high = (middle, high) if is_too_low else (low, middle)
        return normal * high

    def inflation(self, probability: float) -> float:
        """The one ratio that gives the same quantile, for a probability above a half."""
        return float(self.quantile(probability) / special.ndtri(probability)) ** 2


POISSON = LongRunVariance(np.ones(1), np.ones(1))


@dataclass(frozen=True, eq=False)
class NoisePosterior:
    """The posterior weight of each point of the grid of bursts and spells."""

    weights: Array

    @classmethod
    def of(cls, log_likelihood: Array, prior: Array = _PRIOR) -> "NoisePosterior":
        weights = prior * np.exp(log_likelihood - log_likelihood.max())
        return cls(weights / weights.sum())

    def or_poisson(self) -> "NoisePosterior":
        """Take Poisson's law for certain where its Bayes factor is at least 1, so that textbook figures stand."""
        if self.weights[:, 0, 0].sum() < _POISSON_PRIOR * (1 - 1e-9):
            return self
        certain = np.zeros(_PRIOR.shape)
        certain[0, 0, 0] = 1.0
        return NoisePosterior(certain)

    @property
    def spell_variance(self) -> float:
        """The posterior mean of σ²."""
        return float(self.weights.sum(axis=(0, 2)) @ _SPELL_VARIANCES)

    def long_run_variance(self, ends: Array, expected: Array, contrast: Array | float = 1.0) -> LongRunVariance:
        """The variance of Σ cᵢ yᵢ over its Poisson variance: φ + σ² (cμ)ᵀ R (cμ) / Σ cᵢ² μᵢ.

        `expected` is μ under the null hypothesis, and `contrast` is c. The bins span what the posterior's bins did.
        """
        weighted = contrast * expected
        poisson_variance = float(np.sum(contrast * weighted))
        if not poisson_variance:
            return POISSON
        from_spells = _correlations(ends) @ weighted @ weighted / poisson_variance
        ratios = _BURSTS + np.multiply.outer(from_spells, _SPELL_VARIANCES)[..., None]
        possible = self.weights > 0
        return LongRunVariance(ratios[possible], self.weights[possible])


@cached
def noise_posterior(data: FailureData) -> NoisePosterior:
    """Estimate a test's bursts and spells about a smooth curve, so that a trend doesn't count as either."""
    likelihood = about_smooth_curve(*binned(data, _MOST_BINS))
    return NoisePosterior.of(without_long_spells(likelihood, longest_spell(data) / data.end)).or_poisson()


def longest_spell(data: FailureData) -> float:
    """The largest τ on the data's clock. Only the calendar sets a limit."""
    return _LONGEST_SPELL_WEEKS * (length_of("week", data) or math.inf)


def without_long_spells(log_likelihood: Array, longest: float) -> Array:
    """Rule out each τ above this share of the span, but never the shortest."""
    return np.where((max(longest, _SPELL_LENGTHS[0]) >= _SPELL_LENGTHS)[:, None, None], log_likelihood, -np.inf)


def total_inflation(data: FailureData, probability: float) -> float:
    """How many failures count as one event, in a bound with this probability on a test's total."""
    if not data.n_failures:
        return 1.0
    variance = noise_posterior(data).long_run_variance(np.ones(1), np.array([float(data.n_failures)]))
    return variance.inflation(probability)


def alike_posteriors(log_likelihoods: Sequence[Array]) -> list[NoisePosterior]:
    """The posteriors of several series, such as a product's components, by empirical Bayes.

    Their common prior is learned from all of them by the EM algorithm. So spells that are too weak to show in any one
    series are still allowed for.
    """
    likelihoods = np.array([np.exp(each - each.max()).ravel() for each in log_likelihoods])
    prior = _PRIOR.ravel()
    for _ in range(_EM_STEPS):
        shares = prior * ((1 / (likelihoods @ prior)) @ likelihoods)
        prior = (shares + _PRIOR_SERIES * _PRIOR.ravel()) / (len(likelihoods) + _PRIOR_SERIES)
    return [NoisePosterior.of(each, prior.reshape(_PRIOR.shape)) for each in log_likelihoods]


def log_evidence(log_likelihood: Array) -> float:
    """The log of the likelihood's mean over the prior, by which two curves for the mean can be compared."""
    return float(special.logsumexp(log_likelihood, b=_PRIOR))


def about_smooth_curve(ends: Array, counts: Array) -> Array:
    """The grid's log-likelihood, from the residuals about a Poisson regression on 1, t and perhaps ln t."""
    if not counts.any():
        return np.zeros(_PRIOR.shape)
    terms = smooth_terms(ends)[:, : 3 if len(ends) >= _BINS_FOR_A_BEND else 2]
    expected = poisson_regression(ends, counts, terms)
    is_short = (_BINS_PER_SPELL / len(ends) > _SPELL_LENGTHS) & (len(ends) < _BINS_FOR_A_BEND)
    likelihood = noise_likelihood(ends, counts, expected, pooled_starts(expected), terms)
    return np.asarray(likelihood + math.log(_SHORT_SPELL_WEIGHT) * is_short[:, None, None])


def noise_likelihood(
    ends: Array, counts: Array, expected: Array, starts: Sequence[int], terms: Array | None = None
) -> Array:
    """The grid's log-likelihood, from the deviance residuals about a fitted curve, which are taken to be normal.

    Bins are pooled from each of `starts` on. The columns of `terms` are the derivatives of ln μ by the curve's
    parameters. With them, the likelihood is the restricted one: it leaves out what the fit has absorbed.
    """
    terms = np.empty((len(ends), 0)) if terms is None else terms
    if len(starts) - terms.shape[1] < _LEAST_DEGREES:
        return np.zeros(_PRIOR.shape)
    seen, due, slopes = (np.add.reduceat(each, starts) for each in (counts, expected, terms * expected[:, None]))
    due, ends = np.maximum(due, 1e-100), np.append(ends[np.array(starts[1:]) - 1], ends[-1])
    residuals = np.sign(seen - due) * np.sqrt(2 * np.maximum(special.kl_div(seen, due), 0))
    orthogonal = np.linalg.qr(slopes / np.sqrt(due)[:, None], mode="complete").Q[:, terms.shape[1] :]
    scaled = orthogonal * np.sqrt(due)[:, None]
    # In the eigenvectors of the spells' covariance, every point of the grid has independent residuals.
    values, vectors = np.linalg.eigh(scaled.T @ _correlations(ends) @ scaled)
    squares = (residuals @ orthogonal @ vectors) ** 2
    variances = _BURSTS[:, None] + _SPELL_VARIANCES[:, None, None] * np.maximum(values, 0)[:, None, None, :]
    return np.asarray(-0.5 * (np.log(variances) + squares[:, None, None, :] / variances).sum(axis=-1))


def _correlations(ends: Array) -> Array:
    """R for each τ: the mean of exp(-|s - t| / τ) over s in one bin and t in another."""
    ends = ends / ends[-1] / _SPELL_LENGTHS[:, None]
    widths = np.maximum(np.diff(ends, prepend=0.0), 1e-6)
    to_edge, starts = special.exprel(-widths), ends - widths
    between = np.maximum(starts[:, :, None] - ends[:, None, :], starts[:, None, :] - ends[:, :, None])
    correlations = to_edge[:, :, None] * to_edge[:, None, :] * np.exp(-np.maximum(between, 0))
    bins = np.arange(ends.shape[1])
    correlations[:, bins, bins] = 2 * (1 - to_edge) / widths
    return np.asarray(correlations)
