"""The reports that are in the way, and all the open reports behind each count."""

from dataclasses import dataclass, field

from srgm_core.analysis.analysis import Analysis
from srgm_core.common import words
from srgm_core.common.arrays import Ints
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Table
from srgm_core.release.assessment import Assessment
from srgm_core.release.criteria import Finding
from srgm_core.views.shared.reports import LINK_PATTERN, report_columns

from .lines import check_of

MOST_NAMED = 10


@dataclass(frozen=True)
class ReportTables:
    """The table of the first reports that block, if any do, and tables that list each count's reports `in_full`.

    `behind` names, for each line, the table that has all of its reports.
    """

    blocking: tuple[Table, ...] = ()
    in_full: tuple[Table, ...] = ()
    behind: dict[Finding, str] = field(default_factory=dict)


def report_tables(analysis: Analysis, assessment: Assessment) -> ReportTables:
    history, rows = assessment.scope.history, assessment.blocking
    if not history.reports:
        return ReportTables()
    behind, in_full = {}, []
    for place, each in enumerate(assessment.findings, 1):
        if not (each.reports and each.now):
            continue
        if each in assessment.unmet and each.now == len(rows) <= MOST_NAMED:
            behind[each] = "blocking"
            continue
        title = f"Open under “{check_of(analysis, each).text}”"
        in_full.append(Table(f"open-{place}", title, report_columns(analysis, history, each.reports), detail=True))
        behind[each] = in_full[-1].name
    return ReportTables((_blocking(analysis, assessment, rows),) if len(rows) else (), tuple(in_full), behind)


def _blocking(analysis: Analysis, assessment: Assessment, rows: Ints) -> Table:
    history = assessment.scope.history
    assert history.reports
    named = history.reports.select(rows[:MOST_NAMED])
    columns = report_columns(analysis, history, named)
    caption = ""
    if len(rows) > MOST_NAMED:
        caption = f"The first {MOST_NAMED} of {words.number(len(rows))}: those under the strictest limit, oldest first."
    needs_pattern = row_noun(history) == "report" and named.ids is not None and not columns[0].links
    hint = f"To link them to your tracker, give “{LINK_PATTERN.label}” under More settings." if needs_pattern else ""
    return Table("blocking", f"{row_nouns(history).capitalize()} in the way", columns, caption, hint=hint, plain=True)
