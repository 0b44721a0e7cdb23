"""A view's result, with what every view shows alike."""

from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.output import Chart, Result

from .shared.common import time_axis
from .shared.events import Event, marked_so_far
from .shared.systems import qualified
from .view import View


def answer(view: View, analysis: Analysis) -> Result:
    result = view.build(analysis)
    if events := marked_so_far(analysis):
        blocks = (_marked(each, events, analysis) if isinstance(each, Chart) else each for each in result.blocks)
        result = replace(result, blocks=tuple(blocks))
    # These views say for themselves what several systems mean.
    if (view.merged_into or view.name) in ("fleet", "decision"):
        return result
    return qualified(result, analysis, predicts=view.tab in ("models", "query"))


def _marked(chart: Chart, events: list[Event], analysis: Analysis) -> Chart:
    """Mark the events on a chart over test time. A small one has no room for their names."""
    axis = time_axis(analysis.data)
    if (chart.x.title, chart.x.calendar) != (axis.title, axis.calendar) or not chart.series:
        return chart
    drawn = np.concatenate([np.asarray(series.x, dtype=float) for series in chart.series])
    first = chart.x.range[0] if chart.x.range else np.nanmin(drawn, initial=np.inf)
    if first <= analysis.data.times[0] and not chart.x.log:
        first = 0.0
    rules = (event.rule for event in events if event.time >= first)
    return replace(chart, rules=(*chart.rules, *(replace(rule, label="") if chart.small else rule for rule in rules)))
