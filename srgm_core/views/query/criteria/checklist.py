"""The release criteria as a table and a chart."""

import math

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE, time_to_ship
from srgm_core.analysis.plan import FIX_PACE
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Chart, Column, ReferenceLine, Series, Table
from srgm_core.output.style import nth_style
from srgm_core.release.criteria import Finding
from srgm_core.release.standing import Standing
from srgm_core.release.wording import STATES, chance_text
from srgm_core.views.shared.common import time_axis
from srgm_core.views.shared.rates import two_digits

from .wording import Check


def checklist(analysis: Analysis, found: list[Check]) -> Table:
    data, to_ship, confidence = analysis.data, time_to_ship(analysis), analysis[CONFIDENCE]
    columns = [
        Column(key="criterion", title="Criterion", values=[each.text for each in found]),
        Column(key="state", title="State", values=[STATES[each.finding.outcome] for each in found]),
        Column(key="now", title="Now", values=[now_text(each, confidence) for each in found]),
    ]
    if any(waits := [_wait_text(each.finding, data) for each in found]):
        explanation = "When the criterion is first as likely to hold as not."
        columns.append(Column(key="even_chance", title="Even chance by", values=waits, help=explanation))
    if to_ship:
        chances, title = [each.finding.chance for each in found], f"Chance on {moment(data, to_ship)}"
        columns.append(Column(key="chance", title=title, values=chances, percent=True, spelled=chance_text))
    caption = (
        f"Open reports are counted. A rate is met once it is {words.percent(confidence)} sure to be within its limit."
    )
    if analysis.is_set(FIX_PACE):
        caption += " The planned fixes apply to limits on all reports; a part goes by its own times to fix."
    marked = tuple(row for row, each in enumerate(found) if each.finding.outcome != "met")
    return Table("checklist", "Release criteria", tuple(columns), caption, marked)


def chance_charts(analysis: Analysis, found: list[Check]) -> list[Chart]:
    """One chart, unless no criterion can be judged."""
    data, to_ship = analysis.data, time_to_ship(analysis)
    series = tuple(
        Series(each.text, data.end + odds.further, 100 * odds.chances, nth_style(place))
        for place, each in enumerate(found)
        if (odds := each.finding.odds)
    )
    rules = (ReferenceLine("x", data.end + to_ship, "Ship"),) if to_ship else ()
    caption = "If testing and fixing go on. New reports can undo what is met now."
    caption += " Criteria that can't be told are left out." if len(series) < len(found) else ""
    y = Axis("Chance (%)", range=(-2, 102))
    chart = Chart("chances", "Chance that each criterion holds", time_axis(data), y, series, (), rules, caption)
    return [chart] if series else []


def now_text(check: Check, confidence: float) -> str | None:
    now = check.finding.now
    if not isinstance(now, Standing):
        return None if now is None else f"{now:,} open"
    rate, shown = two_digits(now.intensity * check.length), two_digits(now.shown * check.length, math.ceil)
    return f"{words.number(rate)} {check.period} ({words.percent(confidence)} sure: at most {words.number(shown)})"


def moment(data: FailureData, further: float) -> str:
    """After so much further time: a day, or else a test time."""
    if not data.calendar:
        return f"test time {words.number(data.end + further, 3 if further else 4)}"
    # The last day of testing ends at the next midnight, which is still that day to a reader.
    return words.date(data.calendar.date(data.end + (further or -1 / data.calendar.unit_seconds)))


def _wait_text(finding: Finding, data: FailureData) -> str | None:
    if finding.outcome != "not-yet":
        return None
    if finding.wait < math.inf:
        return moment(data, finding.wait) if finding.wait else "Now"
    return "No date without growth" if finding.odds and finding.odds.even < math.inf else "Not in sight"
