"""Which views a report or the command covers."""

from collections.abc import Collection

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choices

from .registry import VIEWS
from .view import View

_FURTHER = {name: view.title for name, view in VIEWS.items() if not view.standard}
_SHARED = {setting for view in VIEWS.values() if view.standard for setting in view.settings + view.more}

FURTHER_VIEWS = Choices(
    "views",
    "Also include",
    "Further views to add to the report. A view whose settings you have changed is always included.",
    default=(),
    options=_FURTHER,
    presets={"all": tuple(_FURTHER)},
)


def in_use(analysis: Analysis, also: Collection[str] = ()) -> list[View]:
    """The standard views, those asked for, and those with a setting of their own that the user has set."""
    return [view for view in _wanted(analysis, also) if not view.merged_into]


def merged_in_use(analysis: Analysis) -> list[View]:
    """The views that are in use and have been merged into others, which only the JSON still has."""
    return [view for view in _wanted(analysis, ()) if view.merged_into]


def _wanted(analysis: Analysis, also: Collection[str]) -> list[View]:
    asked = {*analysis[FURTHER_VIEWS], *also}
    return [
        view
        for view in VIEWS.values()
        if view.standard
        or view.name in asked
        or (view.reported and view.suits(analysis))
        or any(analysis.is_set(setting) for setting in view.settings + view.more if setting not in _SHARED)
    ]
