"""Puts an analysis's data and settings to the assessment."""

from dataclasses import replace

from srgm_core.release.assessment import Assessment
from srgm_core.release.decision import too_little
from srgm_core.release.requirements import Criterion, Requirements
from srgm_core.release.scope import Scope
from srgm_core.release.standing import Standing, standing

from .analysis import FIRST, ONLY, SFRAT_COUNTS, SYSTEMS, Analysis
from .criteria import CRITERIA, NONE_YET, has_criteria
from .goal import CONFIDENCE, GOAL, GOAL_SETTINGS, TARGETS, users_goal
from .look_ahead import time_to_ship
from .plan import fix_pace, plan_of


def assessment_of(analysis: Analysis) -> Assessment:
    """Assess an analysis. The page, the command, the team's library and `srgm.assess` all come through here."""
    stated = users_goal(analysis)
    requirements = Requirements(
        criteria=tuple(Criterion(**row) for row in analysis[CRITERIA]),
        goal=stated.goal if stated else None,
        is_incomplete=not stated and _has_begun_a_goal(analysis),
        confidence=analysis[CONFIDENCE],
        to_ship=time_to_ship(analysis),
        plan=plan_of(analysis),
        fix_pace=fix_pace(analysis),
        none_yet=analysis[NONE_YET],
    )
    return Assessment(scope_of(analysis), requirements)


def _has_begun_a_goal(analysis: Analysis) -> bool:
    """Beside criteria, it takes the goal's own target: one that was left empty stands for no goal."""
    return any(map(analysis.is_set, [TARGETS[analysis[GOAL]]] if has_criteria(analysis) else GOAL_SETTINGS))


def scope_of(analysis: Analysis) -> Scope:
    history = with_history(analysis).unfiltered
    return Scope(
        analysis.ruled, analysis.unfiltered, history, analysis[ONLY], analysis[SYSTEMS], analysis[SFRAT_COUNTS]
    )


def with_history(analysis: Analysis) -> Analysis:
    """The analysis from the start of testing: a report from before a subset is no less open for that."""
    if not analysis.start and not analysis.is_set(FIRST) and not analysis.is_set(SFRAT_COUNTS):
        return analysis
    return replace(analysis, settings={**analysis.settings, FIRST.name: 1, SFRAT_COUNTS.name: None})


def standing_of(analysis: Analysis) -> Standing | None:
    """The failure rate now, as the decision gives it, unless there is too little data or it may be a fleet's."""
    is_unknown = too_little(analysis.data) or scope_of(analysis).veto
    return None if is_unknown else standing(analysis.data, analysis[CONFIDENCE])
