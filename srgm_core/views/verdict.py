"""The one answer to "can we ship?", for whatever shows it outside its own view."""

from dataclasses import dataclass

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.criteria import has_criteria
from srgm_core.output import Result, Table

from .answering import answer
from .registry import VIEWS
from .view import View


@dataclass(frozen=True)
class Verdict:
    """`outcome` is "met", "not-yet" or "cannot-tell", or None while the user has set no goal or criterion."""

    view: View
    result: Result
    outcome: str | None
    checklists: tuple[Table, ...] = ()


def verdict(analysis: Analysis) -> Verdict:
    """The release criteria give it where there are any, with the goal as one of them. Otherwise the goal does."""
    view = VIEWS["criteria" if has_criteria(analysis) else "decision"]
    result = answer(view, analysis)
    outcome = None if result.stand_in else str(result.fact("outcome").value)
    return Verdict(view, result, outcome, tuple(table for table in result.tables if table.name == "checklist"))
