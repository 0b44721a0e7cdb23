"""Every view, in the order of the tabs. A tab opens on its first view."""

from typing import Any

from srgm_core.analysis.analysis import DATA_SETTINGS
from srgm_core.analysis.settings import Setting

from .data import backlog, breakdown, control, events_and_phases, failed_tests, failures, releases, trend
from .evaluate import diagnostics, ranking, track_record
from .models import activities, duane, fits, fleet, modes
from .query import (
    cost,
    decision,
    demonstration,
    few_failures,
    forecast,
    phases,
    projection,
    queries,
    uncertainty,
)
from .view import View

_MODULES = (
    *(failures, failed_tests, trend, control, backlog, breakdown, releases, events_and_phases),
    *(fits, duane, modes, activities, fleet),
    *(decision, forecast, queries, uncertainty, demonstration, cost, few_failures, projection, phases),
    *(ranking, diagnostics, track_record),
)

VIEWS: dict[str, View] = {view.name: view for view in (*(module.VIEW for module in _MODULES), decision.CRITERIA_VIEW)}
SETTINGS: dict[str, Setting[Any]] = {
    setting.name: setting
    for settings in (DATA_SETTINGS, *(view.settings + view.more for view in VIEWS.values()))
    for setting in settings
}


def entries(tab: str) -> list[View]:
    """The views that a tab offers to choose from."""
    return [view for view in VIEWS.values() if view.tab == tab and not (view.under or view.merged_into)]


def shown_with(view: View) -> list[View]:
    """A view, and those that stand below it."""
    return [view, *(other for other in VIEWS.values() if other.under == view.name)]
