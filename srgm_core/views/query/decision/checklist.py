"""The release criteria as a table."""

import math
from collections.abc import Mapping

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import GOAL, MTTF
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.output import Column, Table
from srgm_core.release.assessment import Assessment
from srgm_core.release.criteria import Finding
from srgm_core.release.outcome import Outcome
from srgm_core.release.standing import Standing
from srgm_core.release.wording import STATES, chance_text
from srgm_core.views.shared.rates import two_digits

from .lines import Check, check_of, moment, to_whole_day


def checklist(analysis: Analysis, assessment: Assessment, behind: Mapping[Finding, str]) -> Table:
    """Tabulate the lines. `behind` names the table that lists each line's open reports."""
    data, findings, wanted = analysis.data, assessment.findings, assessment.requirements
    checks = [check_of(analysis, each) for each in findings]
    columns = [
        Column(key="criterion", title="Criterion", values=[each.text for each in checks]),
        Column(key="state", title="State", values=[STATES[each.outcome] for each in findings]),
        Column(
            key="now",
            title="Now",
            values=[_now_text(analysis, each) for each in checks],
            opens=[behind.get(each, "") for each in findings],
        ),
    ]
    if any(waits := [_wait_text(each, data) for each in findings]):
        explanation = "When this criterion alone is first as likely as not to be met."
        columns.append(Column(key="even_chance", title="Likely met", values=waits, help=explanation))
    if not all(map(math.isnan, chances := [each.chance for each in findings])):
        title = "Chance on the ship date"
        columns.append(Column(key="chance", title=title, values=chances, percent=True, spelled=chance_text))
    caption = f"A rate is met when it is within its limit with {words.percent(wanted.confidence)} confidence."
    marked = tuple(row for row, each in enumerate(findings) if each.outcome != Outcome.MET)
    has_rate = any(each.goal for each in findings)
    return Table("checklist", "Release criteria", tuple(columns), caption if has_rate else "", marked, plain=True)


def _now_text(analysis: Analysis, check: Check) -> str | None:
    now = check.finding.now
    if not isinstance(now, Standing):
        return None if now is None else f"{now:,} open"
    sure = f"{words.percent(now.confidence)} sure"
    if not check.finding.criterion and analysis[GOAL] == MTTF.name and now.intensity:
        mttf, least = two_digits(1 / now.intensity), two_digits(1 / now.shown, math.floor)
        return f"{words.duration(mttf, analysis.data.unit)} ({sure}: at least {words.number(least)})"
    rate, shown = two_digits(now.intensity * check.length), two_digits(now.shown * check.length, math.ceil)
    return f"{words.number(rate)} {check.period} ({sure}: at most {words.number(shown)})"


def _wait_text(finding: Finding, data: FailureData) -> str | None:
    if finding.outcome != Outcome.NOT_YET or math.isnan(finding.until_met):
        return None
    return moment(data, to_whole_day(data, finding.until_met)) if finding.until_met < math.inf else "Not in sight"
