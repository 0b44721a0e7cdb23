"""Plans a test before there is any data: an analysis of a test that has not begun."""

from dash import Dash, Input, html
from dash.development.base_component import Component

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved
from srgm_core.analysis.saving.entries import entry
from srgm_core.analysis.settings import REVISED
from srgm_core.data.not_begun import not_begun
from srgm_core.views.plans import PLANS
from srgm_core.views.registry import VIEWS

from .shared import state
from .shared.routes import address
from .shared.widgets import action


def offer() -> Component:
    """The start page's ways to a plan."""
    buttons = [
        html.Button(plan.title, className="button", title=plan.about, **action("send", store="plan-request", kind=kind))
        for kind, plan in PLANS.items()
    ]
    return html.Div([html.Span("No data yet? Plan a test:"), *buttons], className="templates")


def register(app: Dash) -> None:
    app.callback(Input("plan-request", "data"), prevent_initial_call=True)(_open)


def _open(request: object) -> None:
    if plan := PLANS.get(entry(request, "kind", str)):
        analysis = Analysis(not_begun(), {REVISED: True, **plan.starts_with}, plan.title)
        state.open_saved(Saved(analysis, None), path=address(VIEWS[plan.view]))
