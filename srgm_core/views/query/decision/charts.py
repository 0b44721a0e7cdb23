"""The verdict's charts: the line that holds the release back, and the chance of "met" over time."""

import math
from dataclasses import replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.output import Axis, Chart, ReferenceLine, Series
from srgm_core.output.style import ACCENT, GOOD
from srgm_core.release.assessment import Assessment
from srgm_core.release.criteria import Finding
from srgm_core.release.decision import too_little
from srgm_core.release.futures import part_of
from srgm_core.release.outcome import Outcome
from srgm_core.stats.backlog.flow import has_fixes
from srgm_core.views.shared.common import time_axis
from srgm_core.views.shared.open_chart import open_chart

from .lines import check_of
from .rate_chart import rate_chart
from .shipping import deadlines


def line_charts(analysis: Analysis, assessment: Assessment) -> list[Chart]:
    """Chart the line that holds the release back, or where all are met, the one likeliest to slip."""
    for finding in assessment.weakest_first:
        if chart := _chart(analysis, assessment, finding):
            return [replace(chart, title=check_of(analysis, finding).text) if finding.criterion else chart]
    return []


def chance_charts(analysis: Analysis, assessment: Assessment) -> list[Chart]:
    """Chart the chance of "met" on each later day, where there is a date to weigh against others."""
    data, odds = analysis.data, assessment.outlook.odds
    if not (odds and 0 < assessment.until_met < math.inf) or assessment.rests_on_bound:
        return []
    return [
        Chart(
            "chance",
            "Chance that the verdict is “Met”",
            time_axis(data),
            Axis("Chance (%)", range=(0, 102)),
            (Series("Chance", data.end + odds.further, 100 * odds.chances, ACCENT, legend=False),),
            rules=(ReferenceLine("y", 50, "Even odds", GOOD),),
            caption="As it looks today. Less is known further ahead, so the chance can level off or fall.",
        )
    ]


def _chart(analysis: Analysis, assessment: Assessment, finding: Finding) -> Chart | None:
    further = _span(analysis, assessment)
    if finding.goal and finding.data:
        return None if too_little(finding.data) else rate_chart(analysis, finding.data, further, finding.goal.rate)
    if not (finding.criterion and finding.odds and has_fixes(assessment.scope.history)):
        return None
    data = part_of(assessment.scope.history, finding.part)
    if not data.n_failures:
        return None
    forecasts = assessment.outlook.backlogs(finding.part)
    shown = forecasts[: sum(each.duration < further for each in forecasts) + 1]
    return open_chart(analysis, data, shown, ReferenceLine("y", finding.limit, "Limit", GOOD))


def _span(analysis: Analysis, assessment: Assessment) -> float:
    """How far ahead to draw: past the date and the deadlines, or without either as far as can be foreseen."""
    reach, wait = assessment.outlook.horizon.reach, assessment.until_met
    asked = [1.2 * time for time in deadlines(analysis).values()]
    if assessment.outcome == Outcome.NOT_YET and not (asked or wait < math.inf):
        return reach
    return min(max(reach / 4, *asked, 1.5 * wait if wait < math.inf else 0), reach)
