"""The verdict in the header, which leads to the Decision view from every tab."""

from dash import dcc, html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.common.errors import DataError, SettingError
from srgm_core.release.outcome import Reason
from srgm_core.release.wording import STATES
from srgm_core.views.registry import VIEWS
from srgm_core.views.shared.phrases import TONES

from .shared.routes import address


def chip(analysis: Analysis) -> Component | None:
    """There is none until something is required, or while a setting needs mending."""
    try:
        assessment = assessment_of(analysis)
        outcome = assessment.outcome
    except (DataError, SettingError):
        return None
    if not outcome or assessment.reason == Reason.INCOMPLETE_GOAL:
        return None
    label: list[Component | str] = [html.Span("Verdict"), STATES[outcome]]
    return dcc.Link(label, href=address(VIEWS["decision"]), className=f"tone-{TONES[outcome]}")
