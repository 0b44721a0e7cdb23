"""A view's result, with what every view shows alike."""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.look_ahead import time_to_ship
from srgm_core.common.errors import SettingError
from srgm_core.data.not_begun import has_begun
from srgm_core.data.tracker import row_noun
from srgm_core.output import Chart, Notice, Offer, Result

from .shared.common import time_axis
from .shared.events import Event, marked_so_far
from .shared.open_chart import ship_line
from .shared.systems import qualified
from .view import View


def answer(view: View, analysis: Analysis) -> Result:
    if not has_begun(analysis.loaded):
        return _before_testing(view, analysis)
    if view.needs and not analysis.data.n_failures and not view.suits(analysis):
        return _without_failures(view, analysis)
    result, events, to_ship = view.build(analysis), marked_so_far(analysis), _time_to_ship(analysis)
    blocks = (_marked(each, analysis, events, to_ship) if isinstance(each, Chart) else each for each in result.blocks)
    result = replace(result, blocks=tuple(blocks))
    # These views say for themselves what several systems mean.
    if (view.merged_into or view.name) in ("fleet", "decision"):
        return result
    return qualified(result, analysis, predicts=view.tab in ("models", "query"))


def _before_testing(view: View, analysis: Analysis) -> Result:
    from .plans import PLANS, plan_in  # they import views that a verdict has no need of

    if kind := plan_in(view.name):
        return PLANS[kind].build(analysis.settings)
    offers = tuple(Offer(plan.title, {}, plan.view) for plan in PLANS.values())
    return Result("This view needs test data.", "Open a file, or go on with a plan.", offers=offers, asks=True)


def _without_failures(view: View, analysis: Analysis) -> Result:
    """Say in a line what a view needs, and lead to the view that can answer."""
    shown = Notice("The Decision view says what the testing so far has shown.", "neutral", "decision")
    return Result(
        f"This view needs {view.needs[0].lower()}{view.needs[1:]}.",
        f"The data has no {row_noun(analysis.data)} so far.",
        notices=() if view.under else (shown,),
    )


def _time_to_ship(analysis: Analysis) -> float | None:
    """The time to the ship date. A date that needs mending must not blank the views that only mark it."""
    try:
        return time_to_ship(analysis)
    except SettingError:
        return None


def _marked(chart: Chart, analysis: Analysis, events: list[Event], to_ship: float | None) -> Chart:
    """Mark the events and the ship date on a chart over test time. A small one has no room for their names."""
    axis = time_axis(analysis.data)
    if (chart.x.title, chart.x.calendar) != (axis.title, axis.calendar) or not chart.series or not (events or to_ship):
        return chart
    drawn = np.concatenate([np.asarray(series.x, dtype=float) for series in chart.series])
    first, last = chart.x.range or (np.nanmin(drawn, initial=np.inf), np.nanmax(drawn, initial=0.0))
    if first <= analysis.data.times.min(initial=np.inf) and not chart.x.log:
        first = 0.0
    rules = [event.rule for event in events if event.time >= first]
    labels = {rule.label for rule in chart.rules}
    rules += [each for each in ship_line(analysis.data, to_ship, last - analysis.data.end) if each.label not in labels]
    return replace(chart, rules=(*chart.rules, *(replace(rule, label="") if chart.small else rule for rule in rules)))
