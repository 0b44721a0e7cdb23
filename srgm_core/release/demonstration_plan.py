"""The plan of a demonstration test of fixed length, and how far a test has come against it."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.presentable import Plottable
from srgm_core.data.checks import require_positive, require_probability
from srgm_core.data.durations import all_in_units
from srgm_core.data.failures import FailureData

# Chosen: no plan allows more failures than this.
MOST_FAILURES = 10_000
# Chosen: times and chances that differ by less than this share are the same, rounded in two ways.
_ROUNDING = 1e-12


class ImpossiblePlan(ValueError):
    """No test can meet what was asked. The message says why."""


@dataclass(frozen=True, repr=False)
class DemonstrationPlan(Plottable):
    """A test of a build that doesn't change. It passes if it has at most `failures` within `duration`.

    `to_frame()` has one row. `plot()` draws the chance of passing at each true MTBF.

    Attributes
    ----------
    mtbf, confidence : float
        What a pass shows: an MTBF of at least `mtbf`, with this confidence.
    duration : float
        The length of the test, in the unit of `mtbf`. With `runs`, it is a whole number of runs.
    failures : int
        The most failures that the test allows.
    runs : bool
        Whether the test is made of runs that each pass or fail.

    Examples
    --------
    >>> plan = srgm.plan_demonstration(500, failures=2)
    >>> round(plan.duration), plan.failures
    (2661, 2)
    """

    mtbf: float
    confidence: float
    duration: float
    failures: int
    runs: bool = False

    def chance(self, mtbf: ArrayLike) -> Array:
        """The chance of passing at each true MTBF: the test's operating characteristic.

        Parameters
        ----------
        mtbf : float or array_like
            The true MTBF. With `runs`, it is one over the chance that a run fails.

        Returns
        -------
        float or numpy.ndarray
            The Poisson, or with `runs` the binomial, chance of at most `failures`.

        Examples
        --------
        >>> srgm.plan_demonstration(500).chance([500, 5000]).round(3).tolist()
        [0.1, 0.794]
        """
        true = all_in_units("mtbf", mtbf, None)
        if not (true > 0).all():
            raise ValueError(f"mtbf must be above 0, not {true.min()}.")
        return _chance_of_passing(self.failures, self.duration, true, self.runs)


def plan_demonstration(
    mtbf: float,
    confidence: float = 0.9,
    failures: int = 0,
    design_mtbf: float | None = None,
    producer_risk: float = 0.2,
    *,
    runs: bool = False,
) -> DemonstrationPlan:
    """Plan the shortest test that shows an MTBF, for a build that doesn't change.

    A test that allows c failures lasts T = M χ²(C; 2c + 2) / 2. Software whose MTBF is just M then passes with the
    chance 1 - C, which is the consumer's risk. For runs, T is the fewest whose binomial chance is at most that.

    Parameters
    ----------
    mtbf : float
        The MTBF to show, M, in any unit of time.
    confidence : float, default 0.9
        How sure a pass must make you, C.
    failures : int, default 0
        The failures to allow. With `design_mtbf`, the plan allows at least so many.
    design_mtbf : float, optional
        The MTBF that you believe the software has. The plan then allows the fewest failures with which such software
        is likely to pass.
    producer_risk : float, default 0.2
        The highest chance that software with the design MTBF fails the test.
    runs : bool, default False
        Plan runs that each pass or fail. An MTBF is then in runs: 200 means that a run fails with the chance 1/200.

    Returns
    -------
    DemonstrationPlan
        With `duration`, `failures` and `chance(mtbf)`.

    Raises
    ------
    ValueError
        If an argument is out of range, or no test can keep both risks.

    Examples
    --------
    >>> round(srgm.plan_demonstration(500, confidence=0.8).duration, 1)
    804.7
    >>> plan = srgm.plan_demonstration(180, confidence=0.8, design_mtbf=300)
    >>> plan.failures, round(plan.duration)
    (11, 2660)
    >>> srgm.plan_demonstration(1 / 0.005, runs=True).duration
    460.0
    """
    require_positive(mtbf=mtbf)
    require_probability(confidence=confidence, producer_risk=producer_risk)
    if not (0 <= failures <= MOST_FAILURES and failures == int(failures)):
        raise ValueError(f"failures must be a whole number from 0 to {MOST_FAILURES:,}, not {failures}.")
    if runs and mtbf <= 1:
        raise ImpossiblePlan("An MTBF of one run or less lets every run fail, so there is nothing to show.")
    allowed = int(failures)
    if design_mtbf is not None:
        require_positive(design_mtbf=design_mtbf)
        allowed = _fewest_failures(mtbf, confidence, allowed, design_mtbf, producer_risk, runs)
    duration = float(_durations(mtbf, confidence, np.array([float(allowed)]), runs)[0])
    return DemonstrationPlan(mtbf, confidence, duration, allowed, runs)


def _fewest_failures(mtbf: float, confidence: float, least: int, design: float, risk: float, runs: bool) -> int:
    """The least c that keeps the producer's risk. Whole runs make that risk uneven in c, so every c is tried."""
    if design <= mtbf:
        raise ImpossiblePlan(
            "The design must be better than what the test is to show. Otherwise no test can pass the one and fail the "
            "other."
        )
    while least <= MOST_FAILURES:
        tried = np.arange(least, min(2 * least, MOST_FAILURES) + 1, dtype=float)
        keeps_risk = _chance_of_passing(tried, _durations(mtbf, confidence, tried, runs), design, runs) >= 1 - risk
        if keeps_risk.any():
            return int(tried[keeps_risk][0])
        least += len(tried)
    raise ImpossiblePlan(
        f"The design is too close to what the test is to show. The test would need over {MOST_FAILURES:,} failures to "
        "tell them apart. Allow higher risks, or show less."
    )


def _durations(mtbf: float, confidence: float, failures: Array, runs: bool) -> Array:
    """The length of the test for each number of failures allowed. Runs are found by bisection."""
    in_time = np.asarray(mtbf * special.gammaincinv(failures + 1, confidence), dtype=float)
    if not runs:
        return in_time
    # A run that fails with the chance p is a Poisson process, watched until it fails or for a time of -ln(1 - p) ≥ p.
    # So c + 1 failures take at most c + 1 more runs than they take units of time.
    too_few, enough = failures, np.ceil(in_time) + failures + 1
    for _ in range(math.ceil(math.log2(enough.max()))):
        middle = np.ceil((too_few + enough) / 2)
        shows = _chance_of_passing(failures, middle, mtbf, runs) <= (1 - confidence) * (1 + _ROUNDING)
        too_few, enough = np.where(shows, too_few, middle), np.where(shows, middle, enough)
    return np.asarray(enough)


def _chance_of_passing(failures: Array | int, duration: Array | float, mtbf: Array | float, runs: bool) -> Array:
    found = (
        special.betaincc(failures + 1, duration - failures, np.minimum(1 / mtbf, 1))
        if runs
        else special.gammaincc(failures + 1, duration / mtbf)
    )
    chance: Array = np.asarray(found, dtype=float)[()]
    return chance


@dataclass(frozen=True)
class DemonstrationProgress:
    """How far a test has come: the time `tested` and the `failures`, both within the plan's duration.

    The outcome is "unclear" where the test ends inside an interval of counts, and that interval's failures decide it.
    """

    outcome: Literal["passed", "failed", "running", "unclear"]
    tested: float
    failures: int


def progress(plan: DemonstrationPlan, data: FailureData) -> DemonstrationProgress:
    """Judge the data as the planned test, which starts with the data's clock. A run fails at most once."""
    times, counts = data.times, data.counts
    if plan.runs and data.kind == "times":
        times = np.unique(np.ceil(times))
        counts = np.ones(len(times), dtype=np.int64)
    elif plan.runs:
        counts = np.minimum(counts, np.ceil(data.gaps).astype(np.int64))
    earliest = times if data.kind == "times" else times - data.gaps
    is_within = times <= plan.duration * (1 + _ROUNDING)
    surely = int(counts[is_within].sum())
    perhaps = int(counts[is_within | (earliest < plan.duration * (1 - _ROUNDING))].sum())
    tested = min(data.end, plan.duration)
    if surely > plan.failures:
        return DemonstrationProgress("failed", tested, surely)
    if data.end < plan.duration * (1 - _ROUNDING):
        return DemonstrationProgress("running", tested, surely)
    return DemonstrationProgress("passed" if perhaps <= plan.failures else "unclear", tested, perhaps)
