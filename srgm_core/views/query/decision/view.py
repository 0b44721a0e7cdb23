"""The Decision view's settings, and its choice between a verdict and the question of what to require."""

from dataclasses import replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.analysis.criteria import CRITERIA, NONE_YET
from srgm_core.analysis.goal import CONFIDENCE, GOAL, TARGETS
from srgm_core.analysis.look_ahead import SHIP_DATE
from srgm_core.analysis.plan import FIX_PACE, PLAN_SETTINGS
from srgm_core.output import Result
from srgm_core.views.shared.reports import LINK_PATTERN
from srgm_core.views.shared.systems import without_verdict
from srgm_core.views.view import View

from .released import goal_figures
from .shipping import BUDGET, USE_FACTOR
from .standing import without_requirements
from .verdict import verdict_result


def build(analysis: Analysis) -> Result:
    assessment = assessment_of(analysis)
    if assessment.requirements.criteria or assessment.requirements.goal:
        result = verdict_result(analysis, assessment)
    else:
        result = without_verdict(analysis, ()) if assessment.scope.veto else without_requirements(analysis)
    return replace(result, stand_in=goal_figures(analysis))


VIEW = View(
    "decision",
    "query",
    "Decision",
    "Whether the release can ship, and if not, when, and what is in the way.",
    build,
    settings=(SHIP_DATE, CRITERIA, GOAL, *(each for each in TARGETS.values() if each.when), *PLAN_SETTINGS, FIX_PACE),
    more=(CONFIDENCE, LINK_PATTERN, BUDGET, USE_FACTOR, NONE_YET),
    standard=True,
)
