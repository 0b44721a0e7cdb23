"""A model fitted to a data set, and the questions that it answers."""

import math
from dataclasses import dataclass, field
from numbers import Integral
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.common.presentable import Plottable
from srgm_core.data.durations import Duration, Durations, all_in_units, in_units
from srgm_core.data.failures import FailureData
from srgm_core.stats.models import Model
from srgm_core.stats.models.stepped import SteppedRate
from srgm_core.stats.overdispersion.index import Dispersion, dispersion_in_time

from .batch import Fits
from .objective import Method


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Plottable):
    """A growth model fitted to a data set, from `fit`. Times are in the data's unit.

    `to_frame()` has a row for each parameter and main figure. `plot()` draws "cumulative", "gaps", "intensity" or
    "reliability".

    Attributes
    ----------
    model : str
        The model's name.
    status : {"ok", "limit", "failed"}
        With "limit", no finite parameters fit best, and `params` and every answer are those of the limit. With
        "failed", the model can't use the data, and answers are NaN.
    reason : str
        The status in a sentence.
    params : dict of str to float
        The estimates.
    loglik : float
        The log-likelihood.
    n_params : int
        The number of parameters.
    likelihood : {"times", "counts", "spread"}
        What the likelihood is of, and so which fits an information criterion can compare. "spread" is for counts that
        were first turned into times.
    method : {"mle", "least-squares"}
        How it was fitted.
    notes : tuple of str
        Remarks on the fit.
    data : FailureData
        The data.

    Examples
    --------
    >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto")
    >>> fit.status, round(fit.remaining, 2), round(fit.mttf)
    ('ok', 0.83, 275)
    """

    model: str
    status: Literal["ok", "limit", "failed"]
    reason: str
    params: dict[str, float]
    loglik: float
    n_params: int
    likelihood: Literal["times", "counts", "spread"]
    method: Method
    notes: tuple[str, ...]
    data: FailureData = field(repr=False)
    _declared: Model = field(repr=False)
    _curves: Fits | None = field(repr=False)

    @property
    def digest(self) -> tuple[object, ...]:
        """A key that is equal for fits of one model to equal data."""
        return self._declared, self.method, self.data.digest

    @property
    def title(self) -> str:
        """The model's name in words."""
        return self._declared.title

    @property
    def aic(self) -> float:
        """Akaike's information criterion. Lower is better."""
        return 2 * self.n_params - 2 * self.loglik

    @property
    def mttf(self) -> float:
        """The mean time to failure at the end of testing."""
        return float(self._curves.mttf[0]) if self._curves else math.nan

    @property
    def remaining(self) -> float:
        """The faults not yet found; infinite where the data sets no bound on them."""
        return float(self._curves.remaining[0]) if self._curves else math.nan

    def mean(self, t: Durations) -> Array:
        """The failures expected by each time.

        Parameters
        ----------
        t : float, Timedelta or array_like
            Times from the start of testing, in the data's unit.

        Returns
        -------
        numpy.ndarray
            In the shape of `t`.

        Examples
        --------
        >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto")
        >>> fit.mean([100, 849]).round(1).tolist()
        [12.4, 34.0]
        """
        t = all_in_units("t", t, self.data, since=0.0)
        return self._curves.mean(np.ravel(t)).reshape(np.shape(t)) if self._curves else np.full(np.shape(t), np.nan)

    def intensity(self, t: Durations) -> Array:
        """The failure rate at each time.

        Parameters
        ----------
        t : float, Timedelta or array_like
            Times from the start of testing, in the data's unit.

        Returns
        -------
        numpy.ndarray
            Failures per unit of time, in the shape of `t`.

        Examples
        --------
        >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto")
        >>> fit.intensity([100, 849]).round(3).tolist()
        [0.099, 0.004]
        """
        t = all_in_units("t", t, self.data, since=0.0)
        return self._curves.intensity(np.ravel(t)).reshape(np.shape(t)) if self._curves else self.mean(t)

    def expected_failures(self, duration: Duration) -> float:
        """The failures expected in so much further time.

        Parameters
        ----------
        duration : float or Timedelta
            The further testing, in the data's unit.

        Returns
        -------
        float
            The mean count.

        Examples
        --------
        >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto")
        >>> round(fit.expected_failures(200), 2)
        0.48
        """
        duration = _checked_duration("duration", duration, self.data, since=self.data.end)
        return float(self._curves.expected_failures(duration)[0]) if self._curves else math.nan

    def reliability(self, mission: Duration) -> float:
        """The chance of no failure in a mission that starts at the end of testing.

        Parameters
        ----------
        mission : float or Timedelta
            The length of the mission, in the data's unit.

        Returns
        -------
        float
            A probability.

        Examples
        --------
        >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto")
        >>> round(fit.reliability(30), 2)
        0.9
        """
        mission = _checked_duration("mission", mission, self.data)
        return float(self._curves.reliability(mission)[0]) if self._curves else math.nan

    def times_to_failures(self, k: int) -> Array:
        """The waits from the end of testing to each of the next failures.

        Parameters
        ----------
        k : int
            How many failures.

        Returns
        -------
        numpy.ndarray
            In the data's unit. A wait is infinite where the model holds no more failures.

        Examples
        --------
        >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "weibull")
        >>> fit.times_to_failures(2).round(-1).tolist()
        [450.0, inf]
        """
        if not isinstance(k, Integral) or k < 1:
            raise ValueError(f"k must be a whole number of at least 1, not {k}.")
        return self._curves.time_to_expect(np.arange(1, k + 1))[0] if self._curves else np.full(k, np.nan)

    def time_to_reliability(self, target: float, mission: Duration) -> float:
        """The further testing until a mission succeeds with the chance `target`.

        Parameters
        ----------
        target : float
            The reliability to reach, above 0 and below 1.
        mission : float or Timedelta
            The length of the mission, in the data's unit.

        Returns
        -------
        float
            In the data's unit: 0 if it already does, and infinite if it never will.

        Examples
        --------
        >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto")
        >>> round(fit.time_to_reliability(0.95, 30))
        157
        """
        if not 0 < target < 1:
            raise ValueError(f"target must be above 0 and below 1, not {target}.")
        mission = _checked_duration("mission", mission, self.data)
        return float(self._curves.time_to_reliability(target, mission)[0]) if self._curves else math.nan


def model_of(fit: Fit) -> Model:
    """The model that was asked for, with its options."""
    return fit._declared


def curves_of(fit: Fit) -> Fits:
    """A fit that has not failed, as a batch of one."""
    assert fit._curves is not None
    return fit._curves


def fitted_data(fit: Fit) -> FailureData:
    """The data in the form that the model took it."""
    return fit.data.spread() if fit.likelihood == "spread" else fit.data


def dispersion_of(fit: Fit) -> Dispersion:
    return dispersion_in_time(fit.data)


def purification(fit: Fit) -> float:
    """The share of a failure-rate model's first rate that the fixes have removed: 1 - φⁿ in the geometric model."""
    (curves,) = curves_of(fit).groups
    if not isinstance(curves.model, SteppedRate):
        return math.nan
    with np.errstate(all="ignore"):
        first, last = curves.model.rate(np.array([0.0, 1.0]), *curves.theta).ravel()
    return float(1 - last / first)


def _checked_duration(name: str, value: Duration, data: FailureData, since: float | None = None) -> float:
    if not 0 <= (length := in_units(name, value, data, since)) < math.inf:
        raise ValueError(f"{name} must be a finite time of at least 0, not {value}.")
    return length
