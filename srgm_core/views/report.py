"""Gathers the views in use into one report, for the terminal, JSON, a PDF or a workbook."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from srgm_core.analysis.analysis import CLOSED_IF, DATA_SETTINGS, END, SYSTEMS, Analysis
from srgm_core.analysis.criteria import CRITERIA
from srgm_core.analysis.goal import users_goal
from srgm_core.analysis.settings import Setting
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.closing import reading_summary, rule_note
from srgm_core.output import Notice, Result
from srgm_core.output.report import Report, Section
from srgm_core.version import VERSION

from .answering import answer
from .plans import PLANS
from .query.decision.shipping import USE_FACTOR
from .registry import VIEWS, is_relevant
from .selection import in_use
from .shared.caveats import assumption
from .shared.without_data import Settings
from .verdict import WordedVerdict, verdict
from .view import View

_ASSUMPTIONS = (
    "Testing stands for use: the same kinds of load on much the same software. No model sees code that was never run.",
    "Every failure is logged once, and those counted weigh alike.",
    "The further an answer lies beyond the end of testing, the less it rests on the data.",
)


def report(analysis: Analysis, also: Collection[str] = ()) -> Report:
    """Gather the full report: the verdict, then the usual views for such data in the order of the tabs, then others."""
    opening = brief(analysis)
    (first,) = opening.sections
    others = sorted((view for view in in_use(analysis, also) if view.name != first.name), key=_rank)
    sections = (first, *(_section(view, _result(view, analysis)) for view in others))
    return replace(opening, sections=sections, settings=_settings(analysis, sections), kind=Report.kind, is_short=False)


def brief(analysis: Analysis) -> Report:
    """Gather the short report: the verdict with its tables and first chart, the reading, and the assumptions."""
    found, data = verdict(analysis), analysis.data
    # The line is about the whole file, so no subset or filter applies to it.
    whole = {name: analysis.settings.get(name) for name in (CLOSED_IF.name, END.name)}
    summary = reading_summary(replace(analysis, settings=whole).unfiltered)
    ruled = f". {rule_note(analysis.loaded, analysis[CLOSED_IF])}" if analysis[CLOSED_IF] else ""
    sections = (_section(found.view, found.result),)
    return Report(
        reading_summary=summary + ruled,
        name=analysis.name,
        description=" · ".join([*analysis.summary(), *_goal_in_words(analysis, found)]),
        version=VERSION,
        sections=sections,
        date=_today(),
        reading=(*filter(None, [summary]), *data.notes),
        assumptions=(*_pace_assumed(analysis, found.result), *_ASSUMPTIONS),
        settings=_settings(analysis, sections),
        outcome=found.outcome,
        doubts=tuple(Notice(f"A question about the file is unanswered. {doubt}", "bad") for doubt in data.doubts),
        lead=(*found.checklists, *found.result.charts[:1]),
        kind="Release decision",
        is_short=True,
    )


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
        date=_today(),
        assumptions=plan.assumptions,
        settings=plan.stated(settings),
        lead=result.blocks,
        kind="Test plan",
        is_short=True,
    )


def _goal_in_words(analysis: Analysis, found: WordedVerdict) -> list[str]:
    """Repeat the goal, unless a checklist has it."""
    goal = users_goal(analysis) if found.outcome and not found.checklists else None
    return [f"goal: {goal.text}"] if goal else []


def _today() -> str:
    return words.date(np.datetime64("today"))


def _settings(analysis: Analysis, sections: Sequence[Section]) -> tuple[tuple[str, str], ...]:
    """State the settings that these sections rest on."""
    views = [VIEWS[section.name] for section in sections]
    settings = dict.fromkeys([*DATA_SETTINGS, *(each for view in views for each in view.settings + view.more)])
    assumed = {name for each in sections if each.result.stand_in for name in each.result.stand_in.assumed}
    stated = [each for each in settings if each.name not in assumed and _is_worth_stating(each, analysis)]
    return tuple((each.label, _stated(each, analysis)) for each in stated)


def _rank(view: View) -> tuple[bool, bool]:
    return view.name != "decision", not (view.standard or view.reported)


def _pace_assumed(analysis: Analysis, result: Result) -> list[str]:
    """State the assumption on the pace of testing, unless the verdict has said it already. Nobody tests a fleet."""
    pace = assumption(analysis)
    return [] if pace in result.notices or analysis[SYSTEMS] == "fleet" else [pace.text]


def _section(view: View, result: Result) -> Section:
    return Section(view.name, view.title, view.about, result)


def _result(view: View, analysis: Analysis) -> Result:
    try:
        return answer(view, analysis)
    except DataError as error:
        return Result("This view can't use this data.", str(error), "warning")


def _is_worth_stating(setting: Setting[Any], analysis: Analysis) -> bool:
    if setting in DATA_SETTINGS or setting.superseded or setting is USE_FACTOR:
        return analysis.is_set(setting)
    if setting is CRITERIA:  # the checklist states them in words
        return False
    return not setting.cosmetic and is_relevant(setting, analysis) and analysis[setting] not in (None, "", (), {})


def _stated(setting: Setting[Any], analysis: Analysis) -> str:
    value = setting.describe(analysis[setting])
    one = value == "1" and setting.unit == "{units}"
    return f"{value} {words.singular(analysis.data.unit) if one else setting.unit_for(analysis.data)}".strip()
