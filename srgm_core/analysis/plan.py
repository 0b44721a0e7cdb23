"""The settings that plan the work to come: the test effort, and the pace of fixing."""

from typing import Any

from srgm_core.common.arrays import Array
from srgm_core.common.errors import SettingError
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.effort.parsing import days_off
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import usual_period

from .analysis import DAYS_OFF, Analysis
from .settings import Moment, OptionalNumber, Rows, Setting


class _Effort(OptionalNumber):
    def unit_for(self, data: FailureData) -> str:
        return f"{effort_clock(data).name} {usual_period(data)[0]}".strip()


PLANNED_EFFORT = _Effort(
    "planned-effort",
    "Planned effort",
    "The main effort from now on: per week if the data counts days or weeks, and otherwise per unit of time.",
    default=None,
    above=0,
    empty="the median",
)
_FROM = Moment("from", "From", "When the effort changes.", default=None)
EFFORT_PLAN = Rows(
    "effort-plan",
    "Changes to the planned effort",
    "Each row sets the planned effort from its date or test time until the next row's.",
    default=(),
    item="change",
    fields=(_FROM, _Effort("effort", "Effort", "The planned effort from then on.", default=None, least=0)),
)
PLAN_SETTINGS: tuple[Setting[Any], ...] = (PLANNED_EFFORT, EFFORT_PLAN)


def plan_of(analysis: Analysis) -> EffortPlan:
    """The effort that is planned.

    Where the user gives none, the median effort goes on. Days off that are still to come count either way.
    """
    data = analysis.data
    if not effort_clock(data).name:
        return EffortPlan()
    usual = median_effort(data)
    efforts = {0.0: analysis[PLANNED_EFFORT] or usual} | {max(at, 0.0): each for at, each in effort_changes(analysis)}
    return EffortPlan(tuple(efforts), tuple(each / usual for each in efforts.values())).without(
        days_off_to_come(analysis)
    )


def days_off_to_come(analysis: Analysis) -> Array:
    return days_off(analysis[DAYS_OFF], analysis.loaded) - analysis.start - analysis.data.end


def median_effort(data: FailureData) -> float:
    """The median effort, for the period that the plan is stated for."""
    return effort_clock(data).pace * usual_period(data)[1]


def effort_changes(analysis: Analysis) -> list[tuple[float, float]]:
    """Each complete row's time from the end of testing, and its effort, in order."""
    rows = [row for row in analysis[EFFORT_PLAN] if None not in row.values()]
    try:
        times = [_FROM.time_in(analysis.loaded, row["from"]) - analysis.start - analysis.data.end for row in rows]
    except SettingError as error:
        raise SettingError(EFFORT_PLAN.name, f"“From”{str(error).removeprefix(_FROM.label)}") from None
    if len(set(times)) < len(times):
        raise EFFORT_PLAN.error("give two efforts for the same time. Keep one")
    return sorted(zip(times, (row["effort"] for row in rows), strict=True))


class _Pace(OptionalNumber):
    def unit_for(self, data: FailureData) -> str:
        return usual_period(data)[0]


FIX_PACE = _Pace(
    "fix-pace",
    "Planned fixes",
    "How many reports the team will close: per week if the data has days or dates, and otherwise per unit of time.",
    default=None,
    least=0,
    empty="the usual pace",
)


def fix_pace(analysis: Analysis) -> float | None:
    """The planned fixes per unit of time, if any are given."""
    pace = analysis[FIX_PACE]
    return None if pace is None else pace / usual_period(analysis.data)[1]
