"""The Crow-AMSAA model: Duane's line as a Poisson process, which gives it confidence bounds and a test of fit."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import traced
from srgm_core.data.checks import require_failure_data, require_failures, require_probability
from srgm_core.data.failures import FailureData
from srgm_core.stats.overdispersion.index import dispersion_in_time
from srgm_core.stats.overdispersion.rounding import as_counts, is_rounded

from .power_law import PowerLaw, final_intensity
from .power_law_tests import FitTest, chi_square, cramer_von_mises

# Chosen: how far a root is sought, as the log of a ratio.
_REACH = 80.0


@dataclass(frozen=True, repr=False)
class CrowAmsaa(PowerLaw):
    """The maximum-likelihood power law, from `crow_amsaa`. It has all that a `PowerLaw` has.

    Attributes
    ----------
    termination : {"time", "failure", "grouped"}
        Whether testing stopped at a set time or at a failure, or that the data is counts.

    Examples
    --------
    >>> model = srgm.crow_amsaa(srgm.read("sample_data/ntds.csv"))
    >>> model.termination, round(model.corrected.beta, 3)
    ('failure', 0.48)
    """

    termination: Literal["time", "failure", "grouped"]
    _data: FailureData = field(repr=False, compare=False)

    @property
    def corrected(self) -> PowerLaw | None:
        """The line with an unbiased `beta`. There is none for counts, or for too few failures."""
        n = self._data.n_failures
        kept = n - (1 if self.termination == "time" else 2)
        if self.termination == "grouped" or kept < 1:
            return None
        return traced(PowerLaw(self.beta * kept / n, self.intensity * kept / n, self.end), self._data)

    def mtbf_bounds(self, level: float = 0.9) -> tuple[float, float]:
        """Two-sided bounds on the demonstrated MTBF: Crow's exact ones, or approximate ones for counts or bursts.

        Parameters
        ----------
        level : float, default 0.9
            The chance that the range holds the true value, above 0 and below 1.

        Returns
        -------
        low, high : float
            In the data's unit.

        Examples
        --------
        >>> model = srgm.crow_amsaa(srgm.read("sample_data/ntds.csv"))
        >>> low, high = model.mtbf_bounds()
        >>> low < model.mtbf < high
        True
        """
        require_probability(level=level)
        return self._bound((1 + level) / 2, upper=False), self._bound((1 - level) / 2, upper=True)

    def mtbf_at_least(self, confidence: float = 0.9) -> float:
        """The one-sided lower bound on the MTBF, which is what shows that a requirement is met.

        Parameters
        ----------
        confidence : float, default 0.9
            The chance that the bound holds.

        Returns
        -------
        float
            In the data's unit.

        Examples
        --------
        >>> model = srgm.crow_amsaa(srgm.read("sample_data/ntds.csv"))
        >>> model.mtbf_at_least(0.95) == model.mtbf_bounds(0.9)[0]
        True
        """
        require_probability(confidence=confidence)
        return self._bound(confidence, upper=False)

    def fit_test(self) -> FitTest | None:
        """Test the fit: by Cramér-von Mises for times, and by chi-square for counts or whole days.

        Returns
        -------
        FitTest or None
            None where there is too little data.

        Examples
        --------
        >>> model = srgm.crow_amsaa(srgm.read("sample_data/ntds.csv"))
        >>> model.fit_test().name
        'Cramér-von Mises'
        """
        data, overdispersion = self._data, dispersion_in_time(self._data)
        if data.kind == "times" and not is_rounded(data):
            return cramer_von_mises(_log_shares(data)[: -1 if self.termination == "failure" else None], overdispersion)
        data = as_counts(data) if data.kind == "times" else data
        if _is_at_one_end(data):
            return None
        return chi_square(
            data.counts, data.n_failures * np.exp(_grouped_beta(data) * _log_shares(data)), overdispersion
        )

    def _bound(self, exceeded: float, upper: bool) -> float:
        """The value that the true MTBF exceeds with confidence `exceeded`."""
        n, overdispersion = self._data.n_failures, dispersion_in_time(self._data)
        if self.termination == "grouped" or overdispersion.bursty:
            information = _information(self._data, self.beta) if self.termination == "grouped" else 1.0
            spread = math.sqrt(1 / n + 1 / (n * information))
            return self.mtbf * math.exp(np.clip(-spread * overdispersion.quantile(exceeded), -_REACH, _REACH))
        if self.termination == "failure":
            return self.mtbf / _solve(lambda ratio: _product_cdf(n * n * ratio, n) - exceeded)
        # The count is discrete, so each bound counts the observed value into its own tail.
        beyond = n - 1 if upper else n
        if not beyond:
            return math.inf
        return self.mtbf / _solve(lambda ratio: _count_exceeds(beyond, n * n * ratio) - exceeded)


def crow_amsaa(data: FailureData) -> CrowAmsaa:
    """Fit the Crow-AMSAA model by maximum likelihood (MIL-HDBK-189): β = N / Σ ln(T / t) for failure times.

    Testing counts as time-terminated if it ran on after the last failure, and otherwise as failure-terminated.

    Parameters
    ----------
    data : FailureData
        The failures.

    Returns
    -------
    CrowAmsaa
        With the demonstrated `mtbf`, in the data's unit, and its bounds.

    Examples
    --------
    >>> model = srgm.crow_amsaa(srgm.read("sample_data/ntds.csv"))
    >>> round(model.beta, 3), round(model.mtbf, 1)
    (0.51, 48.9)
    """
    require_failure_data(data)
    require_failures(data, "The Crow-AMSAA model")
    n = data.n_failures
    if data.kind == "counts":
        beta = _grouped_beta(data)
        return traced(CrowAmsaa(beta, final_intensity(beta, n, data.end), data.end, "grouped", data), data)
    total = -float(_log_shares(data).sum())
    if total == 0:
        raise DataError("Every failure is at the very end of testing, so the Crow-AMSAA model can't be fitted.")
    intensity = final_intensity(n / total, n, data.end)
    model = CrowAmsaa(n / total, intensity, data.end, "time" if data.end > data.times[-1] else "failure", data)
    return traced(model, data)


def _log_shares(data: FailureData) -> Array:
    return np.log(data.times / data.end)


def _is_at_one_end(data: FailureData) -> bool:
    return data.n_failures in (data.counts[0], data.counts[-1])


def _grouped_beta(data: FailureData) -> float:
    if _is_at_one_end(data):
        raise DataError("Every failure is in the first or the last interval, so the Crow-AMSAA model can't be fitted.")
    return _solve(lambda beta: float(data.counts @ _scores(data, beta)))


def _scores(data: FailureData, beta: float) -> Array:
    """For each interval, the derivative of the log of its share of the failures with respect to log beta."""
    logs = beta * _log_shares(data)
    return np.asarray(logs + 1 / special.exprel(np.diff(logs, prepend=-np.inf)))


def _information(data: FailureData, beta: float) -> float:
    """Fisher's information on log beta in one failure."""
    shares = np.diff(np.exp(beta * _log_shares(data)), prepend=0.0)
    return float(shares @ _scores(data, beta) ** 2)


def _product_cdf(value: float, n: int) -> float:
    """P(Z S ≤ value) for gamma variables of shapes n - 1 and n: the law of n² times estimated over true MTBF."""
    shape = n - 1
    logs = np.linspace(-30, 10, 400) / math.sqrt(shape)
    density = np.exp(shape * (logs - np.expm1(logs)))
    return float(np.average(special.gammainc(n, value / (shape * np.exp(logs))), weights=density))


def _count_exceeds(count: int, theta: float) -> float:
    """P(N > count), where P(N = k) is proportional to theta^k / (k! (k - 1)!).

    That is the law of the number of failures given the sum of their log times, and theta is n² times estimated over
    true MTBF. The sum covers the terms that matter whenever the answer is not all but 0 or 1.
    """
    reach = 40 + round(20 * math.sqrt(count))
    k = np.arange(max(1, count - reach), count + reach)
    return float(special.softmax(k * math.log(theta) - special.gammaln(k + 1) - special.gammaln(k))[k > count].sum())


def _solve(function: Callable[[float], float]) -> float:
    """The positive root of a monotone function."""
    from scipy.optimize import brentq

    return math.exp(brentq(lambda log: function(math.exp(log)), -_REACH, _REACH))
