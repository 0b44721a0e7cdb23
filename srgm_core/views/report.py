"""Gathers the views in use into one report, for the terminal, JSON, a PDF or a workbook."""

from collections.abc import Collection
from dataclasses import replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.common.errors import DataError
from srgm_core.output import Result
from srgm_core.output.report import Report, Section
from srgm_core.version import VERSION

from .answering import answer
from .brief import brief, section_of, stated_settings, today
from .plans import PLANS
from .registry import VIEWS
from .selection import in_use
from .shared.without_data import Settings
from .view import View


def report(analysis: Analysis, also: Collection[str] = ()) -> Report:
    """Gather the full report: the verdict, then the usual views for such data in the order of the tabs, then others."""
    opening = brief(analysis)
    (first,) = opening.sections
    others = sorted((view for view in in_use(analysis, also) if view.name != first.name), key=_rank)
    sections = (first, *(section_of(view, _result(view, analysis)) for view in others))
    settings = stated_settings(analysis, [VIEWS[first.name], *others], sections)
    return replace(opening, sections=sections, settings=settings, kind=Report.kind, is_short=False)


def plan_report(kind: str, settings: Settings) -> Report:
    """Gather the report on a "demonstration" or "growth" plan, from raw settings and no data.

    Raises `SettingError` for an impossible plan. For an incomplete one, the section's result `asks`.
    """
    plan = PLANS[kind]
    result = plan.build(settings)
    return Report(
        name=plan.title,
        description=plan.about,
        version=VERSION,
        sections=(Section(kind, plan.title, plan.about, result),),
        date=today(),
        assumptions=plan.assumptions,
        settings=plan.stated(settings),
        lead=result.blocks,
        kind="Test plan",
        is_short=True,
    )


def _rank(view: View) -> tuple[bool, bool]:
    return view.name != "decision", not (view.standard or view.reported)


def _result(view: View, analysis: Analysis) -> Result:
    try:
        return answer(view, analysis)
    except DataError as error:
        return Result("This view can't use this data.", str(error), "warning")
