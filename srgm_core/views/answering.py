"""A view's result, with what every view shows alike."""

from ..analysis import Analysis
from ..output import Result
from .view import View


def answer(view: View, analysis: Analysis) -> Result:
    return view.build(analysis)
