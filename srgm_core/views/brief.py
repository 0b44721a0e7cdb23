"""Gathers the short report on the verdict. It imports no other view, so that the command starts quickly."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from srgm_core.analysis.analysis import CLOSED_IF, DATA_SETTINGS, END, SYSTEMS, Analysis
from srgm_core.analysis.criteria import CRITERIA
from srgm_core.analysis.goal import users_goal
from srgm_core.analysis.settings import Setting
from srgm_core.common import words
from srgm_core.data.closing import reading_summary, rule_note
from srgm_core.output import Notice, Result
from srgm_core.output.report import Report, Section
from srgm_core.version import VERSION

from .query.decision.shipping import USE_FACTOR
from .shared.caveats import assumption
from .verdict import WordedVerdict, verdict
from .view import View, is_relevant

_ASSUMPTIONS = (
    "Testing stands for use: the same kinds of load on much the same software. No model sees code that was never run.",
    "Every failure is logged once, and those counted weigh alike.",
    "The further an answer lies beyond the end of testing, the less it rests on the data.",
)


def brief(analysis: Analysis) -> Report:
    """Gather the short report: the verdict with its tables and first chart, the reading, and the assumptions."""
    found, data = verdict(analysis), analysis.data
    # The line is about the whole file, so no subset or filter applies to it.
    whole = {name: analysis.settings.get(name) for name in (CLOSED_IF.name, END.name)}
    summary = reading_summary(replace(analysis, settings=whole).unfiltered)
    ruled = f". {rule_note(analysis.loaded, analysis[CLOSED_IF])}" if analysis[CLOSED_IF] else ""
    sections = (section_of(found.view, found.result),)
    return Report(
        reading_summary=summary + ruled,
        name=analysis.name,
        description=" · ".join([*analysis.summary(), *_goal_in_words(analysis, found)]),
        version=VERSION,
        sections=sections,
        date=today(),
        reading=(*filter(None, [summary]), *data.notes),
        assumptions=(*_pace_assumed(analysis, found.result), *_ASSUMPTIONS),
        settings=stated_settings(analysis, [found.view], sections),
        outcome=found.outcome,
        doubts=tuple(Notice(f"The file may be misread. {doubt}", "bad") for doubt in data.doubts),
        lead=(*found.checklists, *found.result.charts[:1]),
        kind="Release decision",
        is_short=True,
    )


def _goal_in_words(analysis: Analysis, found: WordedVerdict) -> list[str]:
    """Repeat the goal, unless a checklist has it."""
    goal = users_goal(analysis) if found.outcome and not found.checklists else None
    return [f"goal: {goal.text}"] if goal else []


def today() -> str:
    return words.date(np.datetime64("today"))


def stated_settings(
    analysis: Analysis, views: Sequence[View], sections: Sequence[Section]
) -> tuple[tuple[str, str], ...]:
    """State the settings that the sections of these views rest on."""
    settings = {each.name: each for each in chain(DATA_SETTINGS, *(view.settings + view.more for view in views))}
    assumed = {name for each in sections if each.result.stand_in for name in each.result.stand_in.assumed}
    used = [each for each in settings.values() if each.name not in assumed and is_relevant(each, analysis, settings)]
    return tuple((each.label, _stated(each, analysis)) for each in used if _is_worth_stating(each, analysis))


def _pace_assumed(analysis: Analysis, result: Result) -> list[str]:
    """State the assumption on the pace of testing, unless the verdict has said it already. Nobody tests a fleet."""
    pace = assumption(analysis)
    return [] if pace in result.notices or analysis[SYSTEMS] == "fleet" else [pace.text]


def section_of(view: View, result: Result) -> Section:
    return Section(view.name, view.title, view.about, result)


def _is_worth_stating(setting: Setting[Any], analysis: Analysis) -> bool:
    if setting in DATA_SETTINGS or setting.superseded or setting is USE_FACTOR:
        return analysis.is_set(setting)
    if setting is CRITERIA:  # the checklist states them in words
        return False
    return not setting.cosmetic and analysis[setting] not in (None, "", (), {})


def _stated(setting: Setting[Any], analysis: Analysis) -> str:
    value = setting.describe(analysis[setting])
    one = value == "1" and setting.unit == "{units}"
    return f"{value} {words.singular(analysis.data.unit) if one else setting.unit_for(analysis.data)}".strip()
