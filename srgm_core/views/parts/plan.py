"""The settings that plan further effort, and what is said of the plan."""

from typing import Any

from ... import words
from ...analysis import DAYS_OFF, Analysis
from ...arrays import Array
from ...data import FailureData
from ...effort.clock import effort_clock
from ...effort.typed import days_off
from ...errors import SettingError
from ...forecasting.plan import Plan
from ...output import Notice, Offer
from ...settings import Moment, OptionalNumber, Rows, Setting
from .rates import two_digits
from .reports import usual_period

# The latest effort is offered as the plan where it differs from the median by more than this factor.
_DIFFERENT, _LATEST_ROWS = 1.25, 3


class _Effort(OptionalNumber):
    def unit_for(self, data: FailureData) -> str:
        return f"{effort_clock(data).name} {usual_period(data)[0]}".strip()


PLANNED_EFFORT = _Effort(
    "planned-effort",
    "Planned effort",
    "The main effort from now on: a week where the data counts days or weeks, and otherwise per unit of time.",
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


def plan_of(analysis: Analysis) -> Plan:
    """Where the user gives none, the median effort goes on. Days off that are still to come count either way."""
    data = analysis.data
    if not effort_clock(data).name:
        return Plan()
    usual = median_effort(data)
    efforts = {0.0: analysis[PLANNED_EFFORT] or usual} | {max(at, 0.0): each for at, each in _changes(analysis)}
    return Plan(tuple(efforts), tuple(each / usual for each in efforts.values())).without(days_off_to_come(analysis))


def days_off_to_come(analysis: Analysis) -> Array:
    return days_off(analysis[DAYS_OFF], analysis.loaded) - analysis.start - analysis.data.end


def median_effort(data: FailureData) -> float:
    """For the period that the plan is stated for."""
    return effort_clock(data).pace * usual_period(data)[1]


def effort_text(effort: float, data: FailureData) -> str:
    """Such as "40 hours a week"."""
    return f"{words.number(effort, 3)} {PLANNED_EFFORT.unit_for(data)}"


def plan_notices(analysis: Analysis) -> tuple[Notice, ...]:
    """What the forecast takes the effort to come to be."""
    data, changes = analysis.data, _changes(analysis)
    if not (name := effort_clock(data).name):
        unused = Notice("The planned effort changes nothing, as no effort is logged so far.", view="failures")
        return (unused,) if changes or analysis.is_set(PLANNED_EFFORT) else ()
    first = effort_text(analysis[PLANNED_EFFORT] or median_effort(data), data)
    if changes:
        starts = "" if changes[0][0] <= 0 else f" Until its first change, it is {first}."
        last = effort_text(changes[-1][1], data)
        return (Notice(f"The effort follows your plan.{starts} After its last, it stays at {last}.", "neutral"),)
    if analysis[PLANNED_EFFORT]:
        return (Notice(f"The effort follows your plan: {first}.", "neutral"),)
    text, late = f"No plan is given, so testing is assumed to go on at its median effort: {first}.", -_LATEST_ROWS
    latest = two_digits(data.effort[name][late:].sum() / data.gaps[late:].sum() * usual_period(data)[1])
    if latest == 0 or 1 / _DIFFERENT < latest / median_effort(data) < _DIFFERENT:
        return (Notice(text, "neutral"),)
    offer = Offer(f"Plan on {effort_text(latest, data)}", {PLANNED_EFFORT.name: latest})
    return (Notice(f"{text} Of late it was {words.number(latest)}.", "neutral", offer=offer),)


def _changes(analysis: Analysis) -> list[tuple[float, float]]:
    """Each complete row's time from the end of testing, and its effort, in order."""
    rows = [row for row in analysis[EFFORT_PLAN] if None not in row.values()]
    try:
        times = [_FROM.time_in(analysis.loaded, row["from"]) - analysis.start - analysis.data.end for row in rows]
    except SettingError as error:
        raise SettingError(EFFORT_PLAN.name, f"“From”{str(error).removeprefix(_FROM.label)}") from None
    if len(set(times)) < len(times):
        raise EFFORT_PLAN.error("give two efforts for the same time. Keep one")
    return sorted(zip(times, (row["effort"] for row in rows), strict=True))
