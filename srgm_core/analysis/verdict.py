"""`srgm.assess` and `srgm.decide`: the assessment for a program."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from os import PathLike
from typing import Any

import numpy as np

from srgm_core.common.presentable import Plottable, Presentable, traced
from srgm_core.data.durations import Duration, in_units
from srgm_core.data.failures import FailureData, with_a_row
from srgm_core.release.assessment import Assessment
from srgm_core.release.criteria import Finding
from srgm_core.release.goal import Goal
from srgm_core.release.outcome import Outcome
from srgm_core.release.requirements import Requirements
from srgm_core.release.standing import Standing, check_confidence
from srgm_core.release.wording import judgement_text

from .analysis import SYSTEMS, Analysis
from .assessing import assessment_of, scope_of
from .criteria_file import read_criteria, settings_from
from .goal import CONFIDENCE, GOAL
from .look_ahead import SHIP_DATE
from .plan import FIX_PACE

_TARGETS = ("reliability", "mttf", "intensity", "remaining")


@dataclass(frozen=True, repr=False)
class Decision(Plottable):
    """The verdict on a goal.

    `chance` is that of the goal being met now. After `further` testing the odds are even that the rate is within the
    goal, `low` to `high` is the range of that time, and after `needed` it is within it with the confidence asked for.
    After `until_met` the outcome is as likely as not to be "met".

    With too few failures for a forecast, `until_met` is the further testing without a failure that meets the goal.

    A time is infinite beyond one test length, and the first four also on data without growth. With effort, it is a
    time at the median effort. All are NaN where the outcome is "cannot-tell".
    """

    outcome: Outcome
    reason: str
    chance: float = math.nan
    further: float = math.nan
    low: float = math.nan
    high: float = math.nan
    needed: float = math.nan
    until_met: float = math.nan


@dataclass(frozen=True)
class CriterionVerdict(Presentable):
    """How one criterion stands.

    `value` is the reports open, or the rate in the criterion's own period; NaN where it is unknown. `chance` is that
    on the ship date. `ids` names the open reports that count, and `reason` is a code such as "unknown-value".
    """

    outcome: Outcome
    reason: str
    value: float
    chance: float
    ids: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Verdict(Plottable):
    """The verdict on a release.

    `chance` is that of "met" on the ship date, and NaN without one. After `until_met` more time, "met" is as likely as
    not. `criteria` has a line for each criterion in order, then one for the goal. `reason` is a code.
    """

    outcome: Outcome
    reason: str
    chance: float
    until_met: float
    criteria: tuple[CriterionVerdict, ...]


def assess(
    data: FailureData,
    criteria: str | PathLike[str] | Sequence[Mapping[str, Any]] | None = None,
    *,
    ship_date: date | np.datetime64 | str | Duration | None = None,
    confidence: float | None = None,
    fix_pace: float | None = None,
    **goal: Any,
) -> Verdict:
    """Judge a release by its criteria and its goal, exactly as the page and the command do.

    `criteria` is a TOML file's path, or its list of tables, and `goal` takes the keywords of `decide`. An argument wins
    over the file's setting, and the confidence is 0.9 where neither gives one. `fix_pace` is the planned fixes: a week
    where the data has days or dates, or else per unit of time.
    """
    if isinstance(criteria, str | PathLike):
        settings = read_criteria(criteria)
    else:
        settings = settings_from({"criteria": [dict(row) for row in criteria]}) if criteria else {}
    if unknown := set(goal) - {*_TARGETS, "mission", SYSTEMS.name}:
        raise TypeError(f"assess() got an unexpected keyword argument {unknown.pop()!r}")
    goal = _in_units(goal, data)
    targets = {name: goal[name] for name in _TARGETS if goal.get(name) is not None}
    if targets:
        Goal.of(goal.get("mission"), **targets)
        settings[GOAL.name] = next(iter(targets))
    elif not settings:
        raise ValueError("Give criteria, or a goal: reliability (with a mission), mttf, intensity or remaining.")
    given = {**goal, SHIP_DATE.name: _moment(ship_date, data), CONFIDENCE.name: confidence, FIX_PACE.name: fix_pace}
    analysis = Analysis(
        with_a_row(data), settings | {name: value for name, value in given.items() if value is not None}
    )
    found = assessment_of(analysis)
    assert found.outcome
    lines = tuple(_line(each, analysis.data) for each in found.findings)
    return traced(
        Verdict(found.outcome, str(found.reason), found.chance, found.until_met, lines), data, analysis.settings
    )


def decide(
    data: FailureData,
    *,
    reliability: float | None = None,
    mission: Duration | None = None,
    mttf: Duration | None = None,
    intensity: float | None = None,
    remaining: float | None = None,
    confidence: float = 0.9,
    systems: str | None = None,
) -> Decision:
    """Judge one goal: `reliability` for a `mission`, a least `mttf`, or a most `intensity` or faults `remaining`.

    A log of several systems gets a verdict only with `systems="prototypes"`, which says that they share their fixes.
    """
    check_confidence(confidence)
    given = {"reliability": reliability, "mission": mission, "mttf": mttf, "intensity": intensity}
    stated = _in_units(given | {"remaining": remaining}, data)
    goal = Goal.of(**stated)
    scope = scope_of(Analysis(with_a_row(data), {SYSTEMS.name: systems}))
    assessment = Assessment(scope, Requirements(goal=goal, confidence=confidence))
    found = assessment.goal
    assert found
    figures = (found.chance, found.further, found.low, found.high, found.needed, assessment.until_met)
    kind = next(name for name in _TARGETS if name in stated)
    settings = {**stated, GOAL.name: kind, CONFIDENCE.name: confidence, SYSTEMS.name: systems}
    return traced(Decision(found.outcome, judgement_text(found, data, confidence), *figures), data, settings)


def _in_units(goal: Mapping[str, Any], data: FailureData) -> dict[str, Any]:
    """The goal's keywords that are given, with its durations in the data's unit."""
    given = {name: value for name, value in goal.items() if value is not None}
    return given | {name: in_units(name, given[name], data) for name in ("mission", "mttf") if name in given}


def _moment(ship_date: date | np.datetime64 | str | Duration | None, data: FailureData) -> str | float | None:
    """The ship date as its setting takes it: a day, or a test time."""
    if isinstance(ship_date, timedelta | np.timedelta64):
        return data.end + in_units("ship_date", ship_date, data, since=data.end)
    return str(ship_date)[:10] if isinstance(ship_date, date | np.datetime64) else ship_date


def _line(finding: Finding, data: FailureData) -> CriterionVerdict:
    now, period = finding.now, finding.criterion and finding.criterion.period_in(data)
    value = now.intensity * (period or 1) if isinstance(now, Standing) else math.nan if now is None else now
    return CriterionVerdict(finding.outcome, str(finding.reason), value, finding.chance, finding.ids)
