"""The one answer to "can we ship?", for whatever shows it outside its own view."""

from dataclasses import dataclass

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.output import Result, Table
from srgm_core.release.outcome import Outcome, Reason

from .answering import answer
from .query import decision
from .view import View


@dataclass(frozen=True)
class WordedVerdict:
    """The assessment's outcome, which is None while it awaits a goal or criteria, with the result that words it.

    `checklists` are the criteria, and the reports in the way.
    """

    view: View
    result: Result
    outcome: Outcome | None
    checklists: tuple[Table, ...] = ()


def verdict(analysis: Analysis) -> WordedVerdict:
    view = decision.VIEW
    result, assessment = answer(view, analysis), assessment_of(analysis)
    outcome = None if assessment.reason == Reason.INCOMPLETE_GOAL else assessment.outcome
    return WordedVerdict(view, result, outcome, tuple(table for table in result.tables if table.plain))
