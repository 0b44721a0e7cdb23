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
    """A growth model fitted to a data set.

    With the status "limit", `params` and every answer are those of the limit. With "failed", answers are NaN.

    `likelihood` says what the likelihood is of, and so which fits an information criterion can compare: "times",
    "counts", or "spread" for counts that were first turned into times.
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
        return self._declared, self.method, self.data.digest

    @property
    def title(self) -> str:
        return self._declared.title

    @property
    def aic(self) -> float:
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
        """The failures expected by each time, counted from the start of testing."""
        t = all_in_units("t", t, self.data, since=0.0)
        return self._curves.mean(np.ravel(t)).reshape(np.shape(t)) if self._curves else np.full(np.shape(t), np.nan)

    def intensity(self, t: Durations) -> Array:
        """The failure rate at each time."""
        t = all_in_units("t", t, self.data, since=0.0)
        return self._curves.intensity(np.ravel(t)).reshape(np.shape(t)) if self._curves else self.mean(t)

    def expected_failures(self, duration: Duration) -> float:
        """The failures expected in so much further time."""
        duration = _checked_duration("duration", duration, self.data, since=self.data.end)
        return float(self._curves.expected_failures(duration)[0]) if self._curves else math.nan

    def reliability(self, mission: Duration) -> float:
        """The chance of no failure in a mission that starts at the end of testing."""
        mission = _checked_duration("mission", mission, self.data)
        return float(self._curves.reliability(mission)[0]) if self._curves else math.nan

    def times_to_failures(self, k: int) -> Array:
        """The waits from the end of testing to each of the next k failures; infinite where the model holds no more."""
        if not isinstance(k, Integral) or k < 1:
            raise ValueError(f"k must be a whole number of at least 1, not {k}.")
        return self._curves.time_to_expect(np.arange(1, k + 1))[0] if self._curves else np.full(k, np.nan)

    def time_to_reliability(self, target: float, mission: Duration) -> float:
        """The further testing until a mission succeeds with the chance `target`: 0 if already, infinite if never."""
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
