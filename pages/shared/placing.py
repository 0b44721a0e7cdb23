"""Which settings stand beside a view, and which of them are folded away."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Any

from srgm_core.analysis.analysis import (
    DAYS_OFF,
    EFFORT,
    END,
    FIRST,
    LAST,
    MAIN_EFFORT,
    ONLY,
    SFRAT_COUNTS,
    SYSTEMS,
    UNIT,
    Analysis,
)
from srgm_core.analysis.criteria import CRITERIA
from srgm_core.analysis.goal import GOAL, GOAL_SETTINGS, MISSION, RELIABILITY
from srgm_core.analysis.plan import FIX_PACE, PLAN_SETTINGS
from srgm_core.analysis.settings import Setting
from srgm_core.common.errors import SettingError
from srgm_core.data.not_begun import has_begun
from srgm_core.data.tracker import is_tracker
from srgm_core.views.plans import PLANS, plan_in
from srgm_core.views.registry import shown_with
from srgm_core.views.view import View

Settings = list[Setting[Any]]


@dataclass(frozen=True)
class Places:
    """Where each setting's control stands.

    From the top down. `views` has the view's own settings, then those of each view that stands below it.
    """

    filters: Settings
    views: dict[View, Settings]
    subset: Settings
    data: Settings
    effort: Settings
    more: Settings

    @property
    def all(self) -> Settings:
        of_views = [setting for settings in self.views.values() for setting in settings]
        return [*self.filters, *of_views, *self.subset, *self.data, *self.effort, *self.more]


def places(view: View, analysis: Analysis, unfolded: Container[str] = ()) -> Places:
    """Place the controls.

    The data's own settings are on the first tab, and the filter also beside the verdict, which is usually on one
    version. A setting has one place: the first that asks for it.
    """
    loaded, placed = analysis.loaded, set()

    def place(*settings: Setting[Any], when: bool = True) -> Settings:
        new = [setting for setting in dict.fromkeys(settings) if when and setting not in placed]
        placed.update(new)
        return new

    if not has_begun(loaded):
        return Places([], {view: _of_plan(view)}, [], [UNIT], [], [])
    is_first_tab = view.tab == "data"
    has_labels = bool(loaded.reports and loaded.reports.labels) or analysis.is_set(ONLY)
    has_systems = loaded.systems is not None or analysis.is_set(SYSTEMS)
    shown = [each for each in shown_with(view) if not is_folded(each, analysis) or f"view-{each.name}" in unfolded]
    own = {each: _of_use(_with_goal(each, analysis), analysis) for each in shown}
    rare = _rarely_required(view, analysis)
    return Places(
        filters=place(ONLY, when=(is_first_tab or CRITERIA in view.settings) and has_labels),
        views={each: place(*(setting for setting in own[each] if setting not in rare)) for each in shown},
        subset=place(FIRST, LAST, when=is_first_tab),
        data=place(SYSTEMS, when=has_systems) + place(UNIT, when=is_first_tab and not loaded.unit),
        effort=place(EFFORT, DAYS_OFF, MAIN_EFFORT, when=is_first_tab),
        more=place(*own[view], *(setting for each in shown for setting in each.more))
        + place(UNIT, END, when=is_first_tab)
        + place(SFRAT_COUNTS, when=loaded.kind == "counts"),
    )


def _of_plan(view: View) -> Settings:
    """The settings that have an effect before there is any data."""
    if not (kind := plan_in(view.name)):
        return []
    choices = [each for each in view.settings if each.name in PLANS[kind].starts_with]
    return [*choices, *PLANS[kind].settings]


def is_folded(view: View, analysis: Analysis) -> bool:
    """Whether a view that stands below another takes a click. The single models do, for a tracker's reports."""
    return bool(view.under) and is_tracker(analysis.loaded)


def _rarely_required(view: View, analysis: Analysis) -> Settings:
    """What is folded away beside the verdict: a tracker's release goes by criteria, and a log's by a goal."""
    if CRITERIA not in view.settings:
        return []
    if is_tracker(analysis.loaded):
        return [*GOAL_SETTINGS, MISSION]
    return [FIX_PACE] if analysis.loaded.reports and analysis.loaded.reports.labels else [CRITERIA, FIX_PACE]


def _with_goal(view: View, analysis: Analysis) -> Settings:
    """List a view's settings, with those of the goal first.

    A reliability and its mission belong to the models' queries, until the user makes them the goal.
    """
    try:
        is_goal = GOAL in view.settings and analysis[GOAL] == RELIABILITY.name
    except SettingError:
        is_goal = False
    return [GOAL, RELIABILITY, MISSION, *view.settings] if is_goal else list(view.settings)


def _of_use(settings: Settings, analysis: Analysis) -> Settings:
    """Keep the settings that can have an effect.

    Effort can be planned only where it is logged.
    """
    has_effort = bool(analysis.loaded.effort) or any(
        analysis.is_set(each) for each in (EFFORT, DAYS_OFF, *PLAN_SETTINGS)
    )
    offered = [setting for setting in settings if not setting.superseded or analysis.is_set(setting)]
    return [setting for setting in offered if has_effort or setting not in PLAN_SETTINGS]
