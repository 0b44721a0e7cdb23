"""What must stand beside the verdict."""

import math

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.look_ahead import time_to_ship
from srgm_core.analysis.plan import plan_of
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Notice
from srgm_core.release.assessment import Assessment
from srgm_core.release.decision import too_little
from srgm_core.release.outcome import Outcome
from srgm_core.views.shared.caveats import assumption, beyond_backtests, rough_estimates
from srgm_core.views.shared.effort import effort_notices
from srgm_core.views.shared.events import change_notices
from srgm_core.views.shared.plan import plan_notices, recent_pace
from srgm_core.views.shared.tracker import unseen_open

from .lines import check_notices, check_of
from .shipping import deadlines


def verdict_notices(analysis: Analysis, assessment: Assessment) -> tuple[Notice, ...]:
    checks = [check_of(analysis, each) for each in assessment.findings]
    is_sole_goal = not assessment.requirements.criteria
    notices = [notice for each in checks for notice in check_notices(analysis, each, is_sole_goal)]
    met = [each for each in checks if each.finding.outcome == Outcome.MET]
    counts = [each.finding for each in checks if isinstance(each.finding.now, int)]
    if any(each.outcome == Outcome.MET for each in counts):
        notices += unseen_open(analysis.ruled)
    if slipping := [f"“{each.text}”" for each in met if each.finding.chance < 0.5]:
        notices.append(Notice(f"Met now, but probably not on the ship date: {words.listed(slipping)}."))
    elif _falls_again(assessment):
        notices.append(Notice("The chance falls again after the likely date. On the ship date, it is under a half."))
    if any(each.outcome == Outcome.NOT_YET for each in counts):
        notices += recent_pace(analysis)
    if assessment.outcome == Outcome.MET:
        notices.append(assumption(analysis))
    if is_sole_goal and too_little(analysis.data):
        notices += [*few_failures(analysis.data), *_on_time_to_come(analysis)]
    elif assessment.requirements.goal:
        is_hopeful = assessment.until_met < math.inf
        notices += context(analysis, is_hopeful)
    else:
        notices += _on_time_to_come(analysis)
    return tuple({notice.text: notice for notice in notices}.values())


def _falls_again(assessment: Assessment) -> bool:
    """Whether the ship date is after the likely date, and yet less likely than not."""
    is_after = 0 < assessment.until_met < (assessment.requirements.to_ship or 0)
    return is_after and assessment.chance < 0.5 and not assessment.rests_on_bound


def few_failures(data: FailureData) -> tuple[Notice, ...]:
    """Point to the method that works from one failure up."""
    text = "Your engineers' expectations can stand in for data."
    return (Notice(text, "neutral", "few-failures"),) if data.n_failures else ()


def context(analysis: Analysis, is_hopeful: bool) -> tuple[Notice, ...]:
    """Qualify the failure rate. A change for the worse always matters, and one for the better without a date."""
    changes = [each for each in change_notices(analysis) if each.tone == "warning" or not is_hopeful]
    return *changes, *effort_notices(analysis), *rough_estimates(analysis.data), *_on_time_to_come(analysis)


def _on_time_to_come(analysis: Analysis) -> list[Notice]:
    furthest = plan_of(analysis).tested(max(deadlines(analysis).values(), default=0.0))
    notices = [*plan_notices(analysis), *beyond_backtests(analysis.data, furthest)]
    if time_to_ship(analysis) == 0:
        notices.append(
            Notice("The ship date is not after the end of the data, so no chance is given for it.", "neutral")
        )
    return notices
