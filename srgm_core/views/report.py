"""Gathers the views in use into one report, for the terminal, JSON, a PDF or a workbook."""

from collections.abc import Collection
from typing import Any

import numpy as np

from .. import words
from ..analysis import DATA_SETTINGS, Analysis
from ..errors import DataError
from ..output import Result
from ..output.report import Report, Section
from ..settings import Setting
from ..version import VERSION
from .answering import answer
from .registry import is_relevant
from .selection import in_use
from .view import View

_ASSUMPTIONS = (
    "Testing goes on as it has: the same kinds of test on much the same software, with faults fixed when found.",
    "Test time stands for use. Where the field loads the software differently, its failure rate will differ too.",
    "Every failure is logged once, and all count alike, whatever their severity.",
    "Only faults that these tests can reach are counted. No model sees code that was never run.",
    "The further an answer lies beyond the end of testing, the more it rests on the models and the less on the data.",
)


def report(analysis: Analysis, also: Collection[str] = ()) -> Report:
    """The decision comes first, then the standard views in the order of the tabs, then the further ones."""
    views = sorted(in_use(analysis, also), key=lambda view: (view.name != "decision", not view.standard))
    settings = dict.fromkeys([*DATA_SETTINGS, *(each for view in views for each in view.settings + view.more)])
    return Report(
        name=analysis.name,
        description=" · ".join(analysis.summary()),
        version=VERSION,
        sections=tuple(Section(view.name, view.title, view.about, _result(view, analysis)) for view in views),
        date=words.date(np.datetime64("today")),
        reading=analysis.data.notes,
        assumptions=_ASSUMPTIONS,
        settings=tuple((each.label, _stated(each, analysis)) for each in settings if _is_worth_stating(each, analysis)),
    )


def _result(view: View, analysis: Analysis) -> Result:
    try:
        return answer(view, analysis)
    except DataError as error:
        return Result("This view can't use this data.", str(error), "warning")


def _is_worth_stating(setting: Setting[Any], analysis: Analysis) -> bool:
    if setting in DATA_SETTINGS:
        return analysis.is_set(setting)
    return not setting.cosmetic and is_relevant(setting, analysis) and analysis[setting] not in (None, (), {})


def _stated(setting: Setting[Any], analysis: Analysis) -> str:
    value = setting.describe(analysis[setting])
    one = value == "1" and setting.unit == "{units}"
    return f"{value} {words.singular(analysis.data.unit) if one else setting.unit_for(analysis.data)}".strip()
