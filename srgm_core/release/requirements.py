"""What must hold before a release ships, and the work that is planned until then."""

from dataclasses import dataclass, field

from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData, Part
from srgm_core.data.periods import length_of

from .goal import Goal

RATE_PERIODS = {"new-per-week": "week", "new-per-day": "day", "new-per-month": "month"}


@dataclass(frozen=True)
class Criterion:
    """A limit on the reports that are open, or on the rate of new ones, among those with the labels `only`.

    `measure` is "open", "new-per-unit" or one of `RATE_PERIODS`. `most` is None while the user has not given it.
    """

    most: float | None
    measure: str = "open"
    only: Part = field(default_factory=dict)

    @property
    def is_rate(self) -> bool:
        return self.measure != "open"

    def period_in(self, data: FailureData) -> float | None:
        """The length of the period that a rate is stated for. None where the data has no such period."""
        return length_of(RATE_PERIODS[self.measure], data) if self.measure in RATE_PERIODS else 1.0


@dataclass(frozen=True)
class Requirements:
    """The criteria and the goal, with how sure the verdict must be.

    `to_ship` is the time from the end of testing to the ship date, and `fix_pace` the planned fixes per unit of time.
    `none_yet` holds values that no report has, and that the user vouches for. A goal that the user began to state and
    did not finish `is_incomplete`.
    """

    criteria: tuple[Criterion, ...] = ()
    goal: Goal | None = None
    is_incomplete: bool = False
    confidence: float = 0.9
    to_ship: float | None = None
    plan: EffortPlan = field(default_factory=EffortPlan)
    fix_pace: float | None = None
    none_yet: Part = field(default_factory=dict)
