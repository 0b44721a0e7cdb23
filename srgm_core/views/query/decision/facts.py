"""The figures under the verdict."""

import math

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import stated_goal
from srgm_core.analysis.plan import PLANNED_EFFORT, days_off_to_come, median_effort
from srgm_core.common import words
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import usual_period
from srgm_core.output import Fact
from srgm_core.release.assessment import Assessment
from srgm_core.release.outcome import Outcome
from srgm_core.release.standing import Standing
from srgm_core.release.wording import STATES, chance_text
from srgm_core.views.shared.rates import two_digits, wait_text

from .lines import moment, to_whole_day
from .standing import rate_fact, shown_fact

# Chosen: the chances of "met" at the two ends of the date's range.
_EARLY, _LATE = 0.25, 0.75


def verdict_facts(analysis: Analysis, assessment: Assessment) -> tuple[Fact, ...]:
    data, rate = analysis.data, assessment.findings[-1].now
    facts = [verdict_fact(analysis, assessment), *_date(assessment, data), *_chance(assessment, data)]
    if assessment.outcome == Outcome.NOT_YET:
        facts += [*_pace(assessment, data), *effort_facts(analysis, assessment)]
    if assessment.requirements.criteria:
        note, help = "where the data ends", "Nothing after this is known. Newer reports and fixes need a newer export."
        return (*facts, Fact(key="end", label="As of", value=data.end, text=moment(data, 0), note=note, help=help))
    if isinstance(rate, Standing):
        facts.append((shown_fact if assessment.rests_on_bound else rate_fact)(analysis, rate))
    return tuple(facts)


def verdict_fact(analysis: Analysis, assessment: Assessment) -> Fact:
    assert assessment.outcome
    met = [each.outcome == Outcome.MET for each in assessment.findings]
    is_checklist = bool(assessment.requirements.criteria)
    return Fact(
        key="outcome",
        label="Verdict",
        value=assessment.outcome,
        text=STATES[assessment.outcome],
        note=f"{sum(met)} of {len(met)} met" if is_checklist else f"goal: {stated_goal(analysis).text}",
        help="Whether everything that you require holds where the data ends.",
    )


def _date(assessment: Assessment, data: FailureData) -> list[Fact]:
    odds, wait = assessment.outlook.odds, assessment.until_met
    if assessment.outcome != Outcome.NOT_YET or not odds or assessment.rests_on_bound:
        return []

    def shown(further: float) -> str:
        return moment(data, to_whole_day(data, further)) if data.calendar else wait_text(further, data)

    early, late = odds.until(_EARLY), odds.until(_LATE)
    if wait < math.inf:
        ends = ((_EARLY, early), (_LATE, late))
        said = (
            f"{words.percent(chance)} {'by' if data.calendar else 'after'} {shown(time)}"
            for chance, time in ends
            if time < math.inf
        )
        note = f"chance {', '.join(said)}"
    else:
        note = f"within {wait_text(odds.reach, data)}"
    help = "When the verdict is first as likely as not to be “Met”. It may well be sooner or later, as the chances say."
    label, text = (
        "Likely met on" if data.calendar else "Likely met after",
        shown(wait) if wait < math.inf else "No date",
    )
    return [Fact(key="until_met", label=label, value=wait, text=text, note=note, help=help)]


def _chance(assessment: Assessment, data: FailureData) -> list[Fact]:
    to_ship, chance = assessment.requirements.to_ship, assessment.chance
    if not to_ship or math.isnan(chance):
        return []
    return [
        Fact(
            key="chance_at_ship_date",
            label="Chance on the ship date",
            value=chance,
            text=chance_text(chance),
            note=f"{moment(data, to_ship)}, in {wait_text(to_ship, data)}",
            help="The chance that the verdict is “Met” on that day, if testing and fixing go on.",
        )
    ]


def _pace(assessment: Assessment, data: FailureData) -> list[Fact]:
    """The pace of fixing that meets the limits on open reports by the ship date, where the present one doesn't."""
    is_late = any(isinstance(each.now, int) and each.chance < 0.5 for each in assessment.findings)
    if not is_late or math.isnan(pace := assessment.outlook.needed_pace):
        return []
    period, length = usual_period(data)
    needed = two_digits(pace * length, math.ceil)
    return [
        Fact(
            key="pace_needed",
            label="Fixes needed",
            value=needed,
            text=words.number(needed),
            note=f"{period}, for even odds on the ship date",
            help="With this many reports closed, the limits on open reports are as likely as not to hold on that day.",
        )
    ]


def effort_facts(analysis: Analysis, assessment: Assessment) -> list[Fact]:
    """The steady effort after which a goal is as likely as not to be met on the ship date."""
    data, wanted = analysis.data, assessment.requirements
    if wanted.criteria or not (wanted.to_ship and effort_clock(data).name):
        return []
    working = EffortPlan().without(days_off_to_come(analysis)).tested(wanted.to_ship)
    share = assessment.at_median_effort.until_met / working if working else math.inf
    needed = two_digits(median_effort(data) * share, math.ceil)
    return [
        Fact(
            key="effort_needed",
            label="Effort needed by the ship date",
            value=needed,
            text=words.number(needed) if needed < math.inf else "Out of reach",
            note=f"{PLANNED_EFFORT.unit_for(data)}, for even odds" if needed < math.inf else "of the forecast",
            help="With this steady effort from now on, the verdict is as likely as not to be “Met” on that day.",
        )
    ]
