"""The idealised growth curve of MIL-HDBK-189, and whether a programme keeps to it."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.presentable import Plottable
from srgm_core.data.checks import require_positive
from srgm_core.data.durations import all_in_units
from srgm_core.data.failures import FailureData
from srgm_core.stats.overdispersion.index import in_time
from srgm_core.stats.overdispersion.long_run import total_inflation


@dataclass(frozen=True, repr=False)
class GrowthPlan(Plottable):
    """The planned course of a growth programme.

    `to_frame()` has one row. `plot()` draws the planned MTBF, with a target for each phase.

    Attributes
    ----------
    initial_mtbf : float
        The mean MTBF of the first phase, M_I.
    first_phase : float
        The length of that phase, t₁.
    growth_rate : float
        Duane's α.

    Examples
    --------
    >>> srgm.plan_growth(50, 1000, 0.23).to_frame()
       initial_mtbf  first_phase  growth_rate
    0            50         1000         0.23
    """

    initial_mtbf: float
    first_phase: float
    growth_rate: float

    def mtbf(self, t: ArrayLike) -> Array:
        """The planned MTBF: M_I up to t₁, and M_I (t / t₁)^α / (1 - α) after it.

        Parameters
        ----------
        t : float or array_like
            The test time, from the start of the programme.

        Returns
        -------
        float or numpy.ndarray
            The instantaneous MTBF at each time.

        Examples
        --------
        >>> srgm.plan_growth(50, 100, 0.5).mtbf([100, 400]).tolist()
        [50.0, 200.0]
        """
        phases = self._in_first_phases(t)
        grown = np.where(phases > 1, phases**self.growth_rate / (1 - self.growth_rate), 1.0)
        return self.initial_mtbf * grown

    def failures(self, t: ArrayLike) -> Array:
        """The failures that the plan expects: t / M_I up to t₁, and (t₁ / M_I) (t / t₁)^(1 - α) after it.

        Parameters
        ----------
        t : float or array_like
            The test time, from the start of the programme.

        Returns
        -------
        float or numpy.ndarray
            The expected failures up to each time.

        Examples
        --------
        >>> srgm.plan_growth(50, 100, 0.5).failures([100, 400]).tolist()
        [2.0, 4.0]
        """
        phases = self._in_first_phases(t)
        expected: Array = self.first_phase / self.initial_mtbf * np.minimum(phases, phases ** (1 - self.growth_rate))
        return expected

    def time_to(self, mtbf: float) -> float:
        """The test time at which the plan reaches an MTBF.

        Parameters
        ----------
        mtbf : float
            The goal.

        Returns
        -------
        float
            The time from the start of the programme. It is 0 for a goal that the initial MTBF meets, t₁ for one that
            the first phase's fixes meet, and infinite where it is too large for a float.

        Examples
        --------
        >>> srgm.plan_growth(50, 100, 0.5).time_to(200)
        400.0
        """
        require_positive(mtbf=mtbf)
        if mtbf <= self.initial_mtbf:
            return 0.0
        growth = max(mtbf * (1 - self.growth_rate) / self.initial_mtbf, 1.0)
        with np.errstate(over="ignore"):
            return float(self.first_phase * np.float64(growth) ** (1 / self.growth_rate))

    def _in_first_phases(self, t: ArrayLike) -> Array:
        times = all_in_units("t", t, None)
        if not (times >= 0).all():
            raise ValueError(f"t must be at least 0, not {times.min()}.")
        return times / self.first_phase


def plan_growth(initial_mtbf: float, first_phase: float, growth_rate: float) -> GrowthPlan:
    """Plan a growth programme by the idealised curve of MIL-HDBK-189.

    The MTBF stays at its initial value during the first phase. Then the fixes make it grow along Duane's line.

    Parameters
    ----------
    initial_mtbf : float
        The mean MTBF that you expect in the first phase, in any unit of time.
    first_phase : float
        The length of the first phase, in the same unit.
    growth_rate : float
        Duane's α, above 0 and below 1. Take it from an earlier programme, with `duane`.

    Returns
    -------
    GrowthPlan
        With `mtbf(t)`, `failures(t)` and `time_to(mtbf)`.

    Raises
    ------
    ValueError
        If an argument is out of range.

    Examples
    --------
    >>> plan = srgm.plan_growth(50, first_phase=1000, growth_rate=0.23)
    >>> print(f"{plan.mtbf(10_000):.1f}, {plan.failures(10_000):.0f}, {plan.time_to(100):.0f}")
    110.3, 118, 6536
    """
    require_positive(initial_mtbf=initial_mtbf, first_phase=first_phase)
    if not 0 < growth_rate < 1:
        raise ValueError(
            f"growth_rate must be above 0 and below 1, not {growth_rate}. At 0 the MTBF never grows, and at 1 no "
            "failure ever comes after the first phase."
        )
    return GrowthPlan(initial_mtbf, first_phase, growth_rate)


def phase_targets(plan: GrowthPlan, ends: Array) -> tuple[Array, Array]:
    """Each phase's expected failures, and its target MTBF, which is its length over those."""
    failures = np.diff(plan.failures(ends), prepend=0.0)
    with np.errstate(divide="ignore"):
        return failures, np.diff(ends, prepend=0.0) / failures


def growth_rate_for(plan: GrowthPlan, mtbf: float, time: float) -> float:
    """The growth rate with which the plan reaches an MTBF above its initial one at a time after its first phase.

    α solves α L - ln(1 - α) = ln(M / M_I), with L = ln(t / t₁). By Wright's ω, 1 - α = ω(L + ln(L M_I / M)) / L.
    """
    span = math.log(time / plan.first_phase)
    return 1 - float(special.wrightomega(span + math.log(span * plan.initial_mtbf / mtbf)).real) / span


@dataclass(frozen=True)
class PlannedCount:
    """The failures from the test time `since` to the end of testing, and those that the plan `expected` there."""

    since: float
    failures: int
    expected: float

    def chance_of_as_many(self, size: float) -> float:
        """Poisson's chance of at least so many failures, where `size` failures count as one event."""
        return float(special.gammainc(self.failures / size, self.expected / size)) if self.failures else 1.0

    def chance_of_as_few(self, size: float) -> float:
        return float(special.gammaincc(self.failures / size + 1, self.expected / size))


@dataclass(frozen=True)
class Tracking:
    """A programme against its plan. `evidence` is the count that decided the outcome."""

    outcome: Literal["ahead", "on-track", "behind"]
    evidence: PlannedCount


def track(plan: GrowthPlan, data: FailureData, confidence: float) -> Tracking:
    """Test the failures against the plan's: those of the whole test, and those of its later half.

    The second finds growth that has stalled after a good start. A programme is behind if either count is too high, and
    ahead if both are too low. Each test has half the risk, and allows for bursts and busy spells.
    """
    middle = data.end / 2
    if data.kind == "counts":
        middle = float(data.times[data.times <= middle].max(initial=0.0))
    whole, later = (
        PlannedCount(since, int(data.counts[data.times > since].sum()), float(np.ptp(plan.failures([since, data.end]))))
        for since in (0.0, middle)
    )
    risk = (1 - confidence) / 2
    size = total_inflation(in_time(data), 1 - risk)
    for count in (whole, later):
        if count.chance_of_as_many(size) <= risk:
            return Tracking("behind", count)
    is_ahead = max(whole.chance_of_as_few(size), later.chance_of_as_few(size)) <= risk
    return Tracking("ahead" if is_ahead else "on-track", whole)
