"""Whether a break fits better than a smooth growth curve with busy spells does."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.stats.overdispersion.index import poisson_regression, pooled_starts, smooth_terms
from srgm_core.stats.overdispersion.long_run import NoisePosterior, log_evidence, noise_likelihood

# Derived: what Akaike's criterion charges for a parameter, in twice the log-likelihood.
_PER_PARAMETER = 2.0
# Learned with benchmarks/alarms.py: by luck alone, the best break gains about as much as a χ² with two degrees of
# freedom. Spells multiply that by a + b σ, where σ is the spread of those that are left about the break. They have
# their full effect from so many failures on, and with fewer they drown in Poisson's own noise.
_LUCK, _LUCK_PER_SPREAD, _FULL_EFFECT = 1.5, 4.0, 200


@dataclass(frozen=True)
class SmoothComparison:
    """A break against the best smooth curve. `gain` is twice the log of their Bayes factor."""

    gain: float
    spell_spread: float
    failures: float

    @property
    def p_value(self) -> float:
        """The chance of so large a gain without a break."""
        luck = 1 + (_LUCK + _LUCK_PER_SPREAD * self.spell_spread - 1) * min(self.failures / _FULL_EFFECT, 1)
        return float(special.chdtrc(2, max(self.gain, 0) / luck))


def against_smooth_curves(
    ends: Array, counts: Array, at: float, two_slopes: Array, *, is_exact: bool
) -> SmoothComparison:
    """Compare a break at the end of a bin with a power law, and with each growth curve.

    The break is either the counts that `two_slopes` expect, or a jump in an exponential trend, as a new build makes.
    Each curve has its own bursts and spells. So a break wins only if it leaves less to explain, and not because it
    happens to follow one spell. A break that `is_exact` was placed among failure times, which gives it more luck than a
    choice among intervals does. It pays for one more parameter.
    """

    def fitted(*terms: Array) -> Array:
        return poisson_regression(ends, counts, np.column_stack(terms))

    def score(curve: Array) -> float:
        return 2 * log_evidence(noise_likelihood(ends, counts, curve, starts))

    one, time, log, square = smooth_terms(ends).T
    after = (ends > at).astype(float)
    # As log rates, these hold or come close to: Goel-Okumoto and the delayed S; the inflection S and Gompertz; and
    # Musa-Okumoto and the log-normal.
    curves = fitted(one, time, log), fitted(one, time, square), fitted(one, log, log**2)
    starts = pooled_starts(curves[0])
    growth = (score(curve) for curve in curves if _falls_at_the_end(ends, curve))
    # The power law has one parameter fewer than the others.
    smooth = max([score(fitted(one, log)) + _PER_PARAMETER, *growth])
    breaks = [(score(curve), curve, trend) for curve, trend in ((two_slopes, log), (fitted(one, time, after), time))]
    broken, curve, trend = max(breaks, key=lambda each: each[0])
    left = NoisePosterior.of(noise_likelihood(ends, counts, curve, starts, np.column_stack([one, trend, after])))
    return SmoothComparison(
        broken - smooth - _PER_PARAMETER * is_exact, math.sqrt(left.spell_variance), float(counts.sum())
    )


def _falls_at_the_end(ends: Array, expected: Array) -> bool:
    """Whether a curve shows growth in the end. One that turns up is no excuse for a turn for the worse."""
    rates = expected / np.diff(ends, prepend=0.0)
    return bool(len(rates) > 1 and rates[-1] <= rates[-2])
