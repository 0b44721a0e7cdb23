"""`srgm.assess` and `srgm.decide`: the assessment for a program."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from os import PathLike
from typing import Any

import numpy as np

from srgm_core.common.presentable import Plottable, Presentable, traced
from srgm_core.data.checks import require_failure_data
from srgm_core.data.durations import Duration, in_units
from srgm_core.data.failures import FailureData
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
    """The verdict on one goal, from `decide`.

    Times are in the data's unit, from the end of testing. With effort, they are at the median effort. A time is
    infinite beyond one test length, and all but `until_met` also on data without growth. Every figure is NaN where the
    outcome is "cannot-tell".

    `to_frame()` has one row. `plot()` draws the "rate", or the "chance" of "met" on each later day.

    Attributes
    ----------
    outcome : {"met", "not-yet", "cannot-tell"}
        Whether the goal is met with the confidence asked for.
    reason : str
        Why, in a sentence or two.
    chance : float
        The chance that the goal is met now.
    further : float
        The testing after which the odds are even that the rate is within the goal.
    low, high : float
        The range of that time.
    needed : float
        The testing after which the rate is within the goal with the confidence asked for.
    until_met : float
        The testing after which the outcome is as likely as not to be "met". With too few failures for a forecast, it is
        the testing without a failure that meets the goal.

    Examples
    --------
    >>> decision = srgm.decide(srgm.FailureData.from_times([], end=500), mttf=300)
    >>> decision.outcome, round(decision.until_met)
    ('not-yet', 191)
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

    Attributes
    ----------
    outcome : {"met", "not-yet", "cannot-tell"}
        Whether it holds now.
    reason : str
        A code for what that rests on, such as "count" or "unknown-value".
    value : float
        The reports open, or the rate in the criterion's own period. For a goal, it is the failures per unit of time.
        NaN where it is unknown.
    chance : float
        The chance that it holds on the ship date. NaN without one.
    ids : tuple of str
        The open reports that count.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> verdict = srgm.assess(data, "sample_data/tracker-release.toml")
    >>> verdict.criteria[2].value, verdict.criteria[2].ids[:2]
    (30, ('SYN-1253', 'SYN-1291'))
    """

    outcome: Outcome
    reason: str
    value: float
    chance: float
    ids: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Verdict(Plottable):
    """The verdict on a release, from `assess`.

    It prints in the dashboard's words, with its warnings. `to_frame()` has a row for each criterion, with its wording.
    `plot()` draws the criterion that holds the release back, or the "chance" of "met" on each later day.

    Attributes
    ----------
    outcome : {"met", "not-yet", "cannot-tell"}
        It is "met" only if every criterion is.
    reason : str
        The code of the first criterion that has this outcome.
    chance : float
        The chance of "met" on the ship date. NaN without one.
    until_met : float
        The further time, in the data's unit, after which "met" is as likely as not.
    criteria : tuple of CriterionVerdict
        One for each criterion in order, then one for the goal.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> verdict = srgm.assess(data, "sample_data/tracker-release.toml")
    >>> verdict.to_frame()["criterion"].tolist()
    ['No open Blocker', 'At most 2 new Critical a week', 'At most 20 open reports']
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

    An argument wins over the same setting in the file of criteria.

    Parameters
    ----------
    data : FailureData
        The failures.
    criteria : path or list of dict, optional
        A TOML file of criteria, or its list of tables. docs/releases.md describes them.
    ship_date : date, str, Timedelta or float, optional
        When you hope to ship: a date, a text such as "in 6 weeks", a Timedelta from the end of the data, or a test time
        in the data's unit.
    confidence : float, optional
        How sure it must be that a rate is within its limit. It is 0.9 unless the file says otherwise.
    fix_pace : float, optional
        The planned fixes: a week where the data has days or dates, or else per unit of time. By default, fixing goes on
        as lately.
    **goal
        A goal, and `systems`, as for `decide`.

    Returns
    -------
    Verdict
        The outcome, and how each criterion stands.

    Raises
    ------
    ValueError
        If there is neither a criterion nor a goal, or one is impossible.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> no_blockers = {"most": 0, "measure": "open", "only": {"Priority": "Blocker"}}
    >>> srgm.assess(data, [no_blockers]).outcome
    'met'
    >>> srgm.assess(data, [no_blockers], mttf=pd.Timedelta(days=7), ship_date="2026-06-30").outcome
    'not-yet'
    """
    require_failure_data(data)
    if isinstance(criteria, str | PathLike):
        settings = read_criteria(criteria)
    else:
        settings = settings_from({"criteria": rows}) if (rows := _rows_of(criteria)) else {}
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
    analysis = Analysis(data, settings | {name: value for name, value in given.items() if value is not None})
    found = assessment_of(analysis)
    assert found.outcome
    lines = tuple(_line(each, analysis.data) for each in found.findings)
    return traced(
        Verdict(found.outcome, str(found.reason), found.chance, found.until_met, lines), data, analysis.settings
    )


def _rows_of(criteria: Sequence[Mapping[str, Any]] | None) -> list[dict[str, Any]]:
    try:
        return [] if criteria is None else [dict(row) for row in criteria]
    except (TypeError, ValueError):
        example = '[{"measure": "open", "most": 0}]'
        raise TypeError(f"criteria must be a path or a list of dicts, such as {example}.") from None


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
    """Judge one goal: a `reliability` for a `mission`, an `mttf`, an `intensity`, or the faults `remaining`.

    With too few failures for a forecast, or none, the verdict comes from the exact bound on a constant rate.

    Parameters
    ----------
    data : FailureData
        The failures.
    reliability : float, optional
        The least chance of a mission without a failure.
    mission : float or Timedelta, optional
        The length of that mission, in the data's unit.
    mttf : float or Timedelta, optional
        The least mean time to failure, in the data's unit.
    intensity : float, optional
        The most failures per unit of time.
    remaining : float, optional
        The most faults that may be left unfound.
    confidence : float, default 0.9
        How sure "met" must be, from 0.5 to below 1.
    systems : {"prototypes", "fleet"}, optional
        A log of several systems gets a verdict only as "prototypes", which share their fixes.

    Returns
    -------
    Decision
        The outcome, and the further testing that the goal needs.

    Examples
    --------
    >>> data = srgm.FailureData.from_times([120, 700], end=3000)
    >>> srgm.decide(data, mttf=300).outcome, srgm.decide(data, mttf=3000).outcome
    ('met', 'not-yet')
    """
    require_failure_data(data)
    check_confidence(confidence)
    given = {"reliability": reliability, "mission": mission, "mttf": mttf, "intensity": intensity}
    stated = _in_units(given | {"remaining": remaining}, data)
    goal = Goal.of(**stated)
    scope = scope_of(Analysis(data, {SYSTEMS.name: systems}))
    assessment = Assessment(scope, Requirements(goal=goal, confidence=confidence))
    found = assessment.goal
    figures = (found.chance, *assessment.waits, assessment.until_met)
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
