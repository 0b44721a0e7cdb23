"""Lays the assessment out as a result: the headline, the checklist, the reports in the way, and a chart."""

from srgm_core.analysis.analysis import Analysis
from srgm_core.output import Chart, Result, Table
from srgm_core.release.assessment import Assessment
from srgm_core.release.decision import too_little
from srgm_core.views.shared.phrases import TONES
from srgm_core.views.shared.systems import without_verdict

from .blocking import report_tables
from .charts import chance_charts, line_charts
from .checklist import checklist
from .facts import verdict_fact, verdict_facts
from .headline import headline
from .notices import verdict_notices
from .shipping import BUDGET, shipping_table


def verdict_result(analysis: Analysis, assessment: Assessment) -> Result:
    assert assessment.outcome
    if assessment.scope.veto:
        return without_verdict(analysis, (verdict_fact(analysis, assessment),))
    wanted, reports = assessment.requirements, report_tables(analysis, assessment)
    blocks: list[Chart | Table] = [checklist(analysis, assessment, reports.behind)] if wanted.criteria else []
    blocks += [*reports.blocking, *line_charts(analysis, assessment), *chance_charts(analysis, assessment)]
    if (wanted.goal or analysis.is_set(BUDGET)) and not too_little(analysis.data):
        blocks.append(shipping_table(analysis, assessment))
    return Result(
        *headline(analysis, assessment),
        TONES[assessment.outcome],
        verdict_notices(analysis, assessment),
        verdict_facts(analysis, assessment),
        (*blocks, *reports.in_full),
    )
