"""The Modified IBM model: the engineers say how many faults to expect, and the failures say how fast they are found.

From “Prediction Intervals for Reliability Growth Models with Small Sample Sizes”.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.presentable import Plottable, provenance_of, traced
from srgm_core.data.checks import (
    require_failure_data,
    require_failures,
    require_positive,
    require_probability,
    require_times,
)
from srgm_core.data.durations import Duration, in_units
from srgm_core.data.failures import FailureData
from srgm_core.stats.quadrature import log_gauss_rule

# Chosen, as are all constants here.
MAX_EXPECTED_FAULTS = 1_000_000

_NODES = 16
_NEGLIGIBLE = 1e-18
_AT_ONCE = 20_000
# The mean is an integral over the log of the wait, relative to the median.
_LOG_WAITS, _LOG_STEP = np.linspace(-24, 24, 121, retstep=True)


@dataclass(frozen=True, eq=False)
class Ratio:
    """The law of the wait for the next fault divided by the sum of the `found` detection times, if one is left.

    It mixes over the numbers of faults `left`. `quiet` is the part of the ratio that has passed without a failure.
    """

    found: int
    quiet: float
    left: Array
    weights: Array

    def survival(self, ratios: Array | float) -> Array:
        return np.asarray(np.exp(_log_survival(ratios, self._rates, self.found)) @ self.weights)

    def quantile(self, p: float) -> float:
        from scipy.optimize import brentq

        def excess(log: float) -> float:
            """The cdf less p, from whichever tail keeps its digits."""
            logs = _log_survival(math.exp(log), self._rates, self.found)
            return float((1 - p - np.exp(logs) if p > 0.5 else -np.expm1(logs) - p) @ self.weights)

        # Were all the rates equal, the quantile would be this over the rate.
        scaled = math.expm1(-math.log1p(-p) / self.found)
        return math.exp(
            brentq(excess, math.log(scaled / self._rates.max() / 2), math.log(2 * scaled / self._rates.min()))
        )

    @cached_property
    def median(self) -> float:
        return self.quantile(0.5)

    @cached_property
    def mean(self) -> float:
        if self.found == 1:
            return math.inf
        ratios = self.median * np.exp(_LOG_WAITS)
        return float(_LOG_STEP * ratios @ self.survival(ratios))

    @cached_property
    def _rates(self) -> Array:
        rates = _rates(self.left, self.found)
        return rates / (1 + self.quiet * rates)


@dataclass(frozen=True, repr=False)
class NextFault(Plottable):
    """The prediction of the next fault, from `next_fault`.

    Waits are in the data's unit, from the end of testing, and hold if at least one fault is left. `to_frame()` has one
    row. `plot()` draws how the method predicted the earlier failures.

    Attributes
    ----------
    rate : float
        The detection rate of each fault, per unit of time.
    remaining : float
        The faults expected to be left.
    p_all_found : float
        The chance that none is left.

    Examples
    --------
    >>> fault = srgm.next_fault(srgm.read("sample_data/electronics-9.csv"), expected_faults=12)
    >>> round(fault.remaining, 1), round(fault.p_all_found, 2)
    (3.9, 0.1)
    """

    rate: float
    remaining: float
    p_all_found: float
    _total_time: float = field(repr=False)
    _ratio: Ratio = field(repr=False)

    @property
    def median(self) -> float:
        """The median wait."""
        return self._total_time * self._ratio.median

    @property
    def mean(self) -> float:
        """The mean wait, which is infinite after only one failure."""
        return self._total_time * self._ratio.mean

    def quantile(self, p: float) -> float:
        """The wait within which the next fault appears with chance `p`.

        Parameters
        ----------
        p : float
            A probability, above 0 and below 1.

        Returns
        -------
        float
            In the data's unit.

        Examples
        --------
        >>> fault = srgm.next_fault(srgm.read("sample_data/electronics-9.csv"), expected_faults=12)
        >>> round(fault.quantile(0.9))
        5673
        """
        require_probability(p=p)
        return self._total_time * self._ratio.quantile(p)

    def cdf(self, wait: Duration) -> float:
        """The chance that the next fault appears within `wait`.

        Parameters
        ----------
        wait : float or Timedelta
            The further testing, in the data's unit.

        Returns
        -------
        float
            A probability.

        Examples
        --------
        >>> fault = srgm.next_fault(srgm.read("sample_data/electronics-9.csv"), expected_faults=12)
        >>> round(fault.cdf(fault.median), 3)
        0.5
        """
        data = provenance_of(self).data
        wait = in_units("wait", wait, data, since=data.end if data else None)
        return max(0.0, 1 - float(self._ratio.survival(wait / self._total_time))) if wait > 0 else 0.0


def next_fault(data: FailureData, expected_faults: float) -> NextFault:
    """Predict the next fault from a few failures and a prior, by the Modified IBM model.

    Parameters
    ----------
    data : FailureData
        At least one failure time.
    expected_faults : float
        The mean of a Poisson prior for the faults present when testing began. For a list of concerns, it is the sum of
        their probabilities.

    Returns
    -------
    NextFault
        The law of the wait.

    Examples
    --------
    >>> fault = srgm.next_fault(srgm.read("sample_data/electronics-9.csv"), expected_faults=12)
    >>> round(fault.median)
    1351
    """
    require_failure_data(data)
    require_failures(data, "The method for few failures")
    require_times(data, "The method for few failures")
    require_positive(expected_faults=expected_faults)
    if expected_faults > MAX_EXPECTED_FAULTS:
        raise ValueError(f"expected_faults must be at most {MAX_EXPECTED_FAULTS:,}, not {expected_faults}.")
    found, total = data.n_failures, float(data.times.sum())
    exposure = _exposure(found, total / data.end, expected_faults)
    p_all_found, ratio = _faults_left(found, expected_faults, (data.end - float(data.times[-1])) / total)
    fault = NextFault(exposure / data.end, expected_faults * math.exp(-exposure), p_all_found, total, ratio)
    return traced(fault, data, {"expected-faults": expected_faults})


def _exposure(found: int, total: float, expected: float) -> float:
    """The most likely rate times the length of the test. `total` is the sum of the times, in that unit."""
    from scipy.optimize import brentq

    def score(log: float) -> float:
        x = math.exp(log)
        return found - x * (total + expected * math.exp(-x))

    # The score turns twice or never, so each stretch between these edges holds at most one root.
    edges = [found / (total + expected) / 2, 2 * found / total]
    if total / expected < math.exp(-2):
        edges += [1 - special.lambertw(-math.e * total / expected, branch).real for branch in (0, -1)]
    stretches = pairwise(np.log(sorted(edges)))
    peaks = [math.exp(brentq(score, low, high)) for low, high in stretches if score(low) > 0 >= score(high)]
    return max(peaks, key=lambda x: found * math.log(x) - total * x + expected * math.exp(-x))


def _faults_left(found: int, expected: float, quiet: float) -> tuple[float, Ratio]:
    """The chance that no fault is left, and the law of the ratio otherwise.

    The paper stops at a failure. Testing that ran on quietly favours fewer faults, by Bayes's rule.
    """
    left = np.arange(max(expected - found, 0) + 10 * math.sqrt(expected) + 30)
    logs = left * math.log(expected) - special.gammaln(found + left + 1)
    if quiet:
        parts = np.array_split(left, len(left) // _AT_ONCE + 1)
        logs += np.concatenate([_log_survival(quiet, _rates(part, found), found) for part in parts])
    weights = special.softmax(logs[1:])
    kept = weights > _NEGLIGIBLE
    return float(special.softmax(logs)[0]), Ratio(found, quiet, *log_gauss_rule(left[1:][kept], weights[kept], _NODES))


def _rates(left: Array, found: int) -> Array:
    """The rates of the exponential terms of the ratio's law.

    Given the faults left, P(ratio > r) is the product of 1 / (1 + r rate) over k = 1..found, with these rates.

    Unlike the paper's alternating sum, that product keeps its precision for any number of failures.
    """
    k = _terms(found)[0]
    return left[:, None] * k / (left[:, None] + k)


def _log_survival(ratios: Array | float, rates: Array, found: int) -> Array:
    return np.asarray(-np.log1p(np.multiply.outer(ratios, rates)) @ _terms(found)[1])


@lru_cache(maxsize=1024)
def _terms(found: int) -> tuple[Array, Array]:
    return log_gauss_rule(np.arange(1.0, found + 1), np.ones(found), _NODES)
