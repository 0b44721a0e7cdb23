"""The settings that plan further effort, and what is said of the plan."""

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.plan import PLANNED_EFFORT, effort_changes, median_effort
from srgm_core.common import words
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import usual_period
from srgm_core.output import Notice, Offer

from .rates import two_digits

# The latest effort is offered as the plan where it differs from the median by more than this factor.
_DIFFERENT, _LATEST_ROWS = 1.25, 3


def effort_text(effort: float, data: FailureData) -> str:
    """Word an effort, such as "40 hours a week"."""
    return f"{words.number(effort, 3)} {PLANNED_EFFORT.unit_for(data)}"


def plan_notices(analysis: Analysis) -> tuple[Notice, ...]:
    """What the forecast takes the effort to come to be."""
    data, changes = analysis.data, effort_changes(analysis)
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
