"""Duane's postulate: on log-log axes, the cumulative failure rate falls along a straight line. He and Liu."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Plottable, provenance_of, traced
from srgm_core.data.checks import require_failure_data, require_failures, require_not_negative, require_positive
from srgm_core.data.durations import Duration, Durations, all_in_units, in_units
from srgm_core.data.failures import FailureData

# Derived: exp of more overflows.
_LARGEST_LOG = 700


@dataclass(frozen=True, repr=False)
class PowerLaw(Plottable):
    """Failures that accumulate as `scale` t^`beta`, from `duane`.

    `to_frame()` has one row. `plot()` draws the Duane chart.

    Attributes
    ----------
    beta : float
        The slope on log-log axes. Below 1, reliability grows.
    intensity : float
        The instantaneous failures per unit of time when testing ends.
    end : float
        When testing ends, in the data's unit.

    Examples
    --------
    >>> line = srgm.duane(srgm.read("sample_data/ntds.csv"))
    >>> round(line.beta, 3), round(line.scale, 3)
    (0.73, 0.412)
    """

    beta: float
    intensity: float
    end: float

    @property
    def alpha(self) -> float:
        """The growth rate: positive while reliability grows."""
        return 1 - self.beta

    @property
    def scale(self) -> float:
        """The failures expected in the first unit of time."""
        return _exp(math.log(self.intensity / self.beta) + self.alpha * math.log(self.end))

    @property
    def mtbf(self) -> float:
        """The demonstrated MTBF: the instantaneous one when testing ends."""
        return 1 / self.intensity

    def intensity_at(self, times: Durations) -> Array:
        """The instantaneous failure rate at each test time. The cumulative rate is this divided by `beta`.

        Parameters
        ----------
        times : float, Timedelta or array_like
            Times from the start of testing, in the data's unit.

        Returns
        -------
        numpy.ndarray
            Failures per unit of time.

        Examples
        --------
        >>> line = srgm.duane(srgm.read("sample_data/ntds.csv"))
        >>> line.intensity_at([100, 1000]).round(3).tolist()
        [0.087, 0.047]
        """
        times = all_in_units("times", times, provenance_of(self).data, since=0.0)
        logs = math.log(self.intensity) - self.alpha * (np.log(times) - math.log(self.end))
        return np.asarray(np.exp(np.clip(logs, -_LARGEST_LOG, _LARGEST_LOG)))

    def time_to_mtbf(self, target: Duration) -> float:
        """The further testing until the instantaneous MTBF reaches a target.

        Parameters
        ----------
        target : float or Timedelta
            The MTBF, in the data's unit.

        Returns
        -------
        float
            In the data's unit: 0 if it is met, and infinite if it never is.

        Examples
        --------
        >>> line = srgm.duane(srgm.read("sample_data/ntds.csv"))
        >>> round(line.time_to_mtbf(30))
        2608
        """
        target = in_units("target", target, provenance_of(self).data)
        require_positive(target=target)
        if target <= self.mtbf:
            return 0.0
        return self.end * (_exp(math.log(target / self.mtbf) / self.alpha) - 1) if self.alpha > 0 else math.inf

    def reliability(self, mission: Duration) -> float:
        """The chance of a mission without a failure, if the software stays as it is.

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
        >>> line = srgm.duane(srgm.read("sample_data/ntds.csv"))
        >>> round(line.reliability(10), 2)
        0.61
        """
        mission = in_units("mission", mission, provenance_of(self).data)
        require_not_negative(mission=mission)
        return math.exp(-self.intensity * mission)

    def availability(self, mttr: Duration) -> float:
        """The share of the time that the system is up.

        Parameters
        ----------
        mttr : float or Timedelta
            The mean time to repair, in the data's unit.

        Returns
        -------
        float
            MTBF / (MTBF + MTTR).

        Examples
        --------
        >>> line = srgm.duane(srgm.read("sample_data/ntds.csv"))
        >>> round(line.availability(0.5), 3)
        0.976
        """
        mttr = in_units("mttr", mttr, provenance_of(self).data)
        require_not_negative(mttr=mttr)
        return self.mtbf / (self.mtbf + mttr)


def duane(data: FailureData) -> PowerLaw:
    """Fit Duane's line: by least squares, the log of the cumulative failures against the log of time.

    Each failure is a point, or for counts each interval from the first failure on.

    Parameters
    ----------
    data : FailureData
        Failures at two or more times.

    Returns
    -------
    PowerLaw
        With the growth rate `alpha` and the demonstrated `mtbf`.

    Examples
    --------
    >>> line = srgm.duane(srgm.read("sample_data/ntds.csv"))
    >>> round(line.alpha, 3), round(line.mtbf, 1)
    (0.27, 20.5)
    """
    require_failure_data(data)
    require_failures(data, "A Duane line")
    started = data.cumulative > 0
    x, y = np.log(data.times[started]) - math.log(data.end), np.log(data.cumulative[started])
    if x[0] == x[-1] or y[0] == y[-1]:
        where = "at one time" if data.kind == "times" else "in one interval"
        raise DataError(f"Every failure is {where}, so no Duane line can be drawn. It needs at least two.")
    beta = float((x - x.mean()) @ (y - y.mean()) / np.sum((x - x.mean()) ** 2))
    return traced(PowerLaw(beta, final_intensity(beta, _exp(y.mean() - beta * x.mean()), data.end), data.end), data)


def final_intensity(beta: float, failures: float, end: float) -> float:
    """The instantaneous rate at `end` of the power law that has reached `failures` by then."""
    intensity = beta * failures / end
    if not _exp(-_LARGEST_LOG) < intensity < _exp(_LARGEST_LOG):
        raise DataError("The failures lie too close together in time for a power law to describe them.")
    return intensity


def _exp(log: float) -> float:
    return math.exp(log) if log <= _LARGEST_LOG else math.inf
