"""The one answer to "can we ship?", for whatever shows it outside its own view."""

from dataclasses import dataclass

from ..analysis import Analysis
from ..output import Result, Table
from .answering import answer
from .registry import VIEWS
from .view import View


@dataclass(frozen=True)
class Verdict:
    """`outcome` is "met", "not-yet" or "cannot-tell", or None while the user has set no goal."""

    view: View
    result: Result
    outcome: str | None
    checklists: tuple[Table, ...] = ()


def verdict(analysis: Analysis) -> Verdict:
    view = VIEWS["decision"]
    result = answer(view, analysis)
    return Verdict(view, result, None if result.stand_in else str(result.fact("outcome").value))
