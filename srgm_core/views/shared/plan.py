"""What the views say of the planned effort, and of the pace of fixing."""

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import with_history
from srgm_core.analysis.plan import FIX_PACE, PLANNED_EFFORT, effort_changes, median_effort
from srgm_core.common import words
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import rate_period, usual_period
from srgm_core.output import Notice, Offer
from srgm_core.stats.backlog.flow import cumulative_flow, has_fixes, recent_rates

from .rates import two_digits, wait_text
from .tracker import near_term

# Chosen: the latest effort is offered as the plan where it differs from the median by more than this factor.
_DIFFERENT, _LATEST_ROWS = 1.25, 3
# Chosen: the recent pace of fixing is that of so many weeks, if they brought so many fixes.
_LATEST_PERIODS, _FEW_FIXES = 4, 4


def effort_text(effort: float, data: FailureData) -> str:
    """Word an effort, such as "40 hours a week"."""
    return f"{words.number(effort, 3)} {PLANNED_EFFORT.unit_for(data)}"


def recent_pace(analysis: Analysis) -> tuple[Notice, ...]:
    """Offer the pace of the last few weeks as the plan. Teams hurry as a release comes near."""
    data = with_history(analysis).data
    if analysis.is_set(FIX_PACE) or not has_fixes(data):
        return ()
    flow, (period, length) = cumulative_flow(data), usual_period(data)
    _, lately, span = recent_rates(data, flow, min(_LATEST_PERIODS * length, data.end / 4), length)
    _, usual, _ = recent_rates(data, flow, near_term(data), length)
    if lately * span / length < _FEW_FIXES:
        return ()
    pace, (shown, shown_length) = two_digits(lately), rate_period(analysis.data)
    recent, longer = (two_digits(each * shown_length / length) for each in (lately, usual))
    faster = f", against {words.number(longer)} over a longer time" if lately > _DIFFERENT * usual else ""
    text = f"The team closed {words.count(recent, 'report')} {shown} in the last {wait_text(span, data)}{faster}."
    text += " The forecast uses a longer history."
    text += " Teams often keep a faster pace before a release." if faster else ""
    return (Notice(text, "neutral", offer=Offer(f"Plan on {words.number(pace)} {period}", {FIX_PACE.name: pace})),)


def plan_notices(analysis: Analysis) -> tuple[Notice, ...]:
    """What the forecast takes the effort to come to be."""
    data, changes = analysis.data, effort_changes(analysis)
    if not (name := effort_clock(data).name):
        unused = Notice("The planned effort changes nothing, because the data has no logged effort.", view="failures")
        return (unused,) if changes or analysis.is_set(PLANNED_EFFORT) else ()
    first = effort_text(analysis[PLANNED_EFFORT] or median_effort(data), data)
    if changes:
        starts = "" if changes[0][0] <= 0 else f" Until the first change, it is {first}."
        last = effort_text(changes[-1][1], data)
        return (Notice(f"The effort follows your plan.{starts} After the last change, it stays at {last}.", "neutral"),)
    if analysis[PLANNED_EFFORT]:
        return (Notice(f"The effort follows your plan: {first}.", "neutral"),)
    text, late = f"Without a plan, the forecast assumes the median effort: {first}.", -_LATEST_ROWS
    latest = two_digits(data.effort[name][late:].sum() / data.gaps[late:].sum() * usual_period(data)[1])
    if latest == 0 or 1 / _DIFFERENT < latest / median_effort(data) < _DIFFERENT:
        return (Notice(text, "neutral"),)
    offer = Offer(f"Plan on {effort_text(latest, data)}", {PLANNED_EFFORT.name: latest})
    return (Notice(f"{text} The recent effort was {words.number(latest)}.", "neutral", offer=offer),)
