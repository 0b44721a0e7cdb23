"""The one place that decides whether a release can ship. Everything else only words its result."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.common.errors import DataError
from srgm_core.data.periods import up_to_a_year
from srgm_core.stats.backlog.flow import closings, has_fixes
from srgm_core.stats.forecast.predictive import predictive_sample

from .criteria import Finding, Horizon, goal_finding, judge_open, judge_rate
from .decision import GoalJudgement, judge_goal
from .outcome import Outcome, Reason, overall
from .requirements import Criterion, Requirements
from .scope import Scope
from .spelling import absent, as_spelt


@dataclass(frozen=True, eq=False)
class Assessment:
    """The verdict on a release, as values and reason codes. Each part is worked out when it is first asked for."""

    scope: Scope
    requirements: Requirements

    @cached_property
    def outcome(self) -> Outcome | None:
        """The verdict, or None where nothing is required. A goal that is incomplete never passes."""
        outcomes = [each.outcome for each in self._criteria] + ([self.goal.outcome] if self.goal else [])
        if outcomes:
            return overall(outcomes)
        return Outcome.CANNOT_TELL if self.requirements.is_incomplete else None

    @property
    def reason(self) -> Reason | None:
        """What the outcome rests on."""
        if self.requirements.criteria:
            return self.unmet[0].reason if self.unmet else self.findings[0].reason
        if self.goal:
            return self.goal.reason
        return Reason.INCOMPLETE_GOAL if self.requirements.is_incomplete else None

    @cached_property
    def goal_at_median_effort(self) -> GoalJudgement | None:
        if not (goal := self.requirements.goal):
            return None
        if self.scope.veto:
            return GoalJudgement(Outcome.CANNOT_TELL, self.scope.veto)
        found = judge_goal(self.scope.data, goal, self.requirements.confidence)
        return GoalJudgement(Outcome.CANNOT_TELL, Reason.OPEN_QUESTION) if self._is_in_doubt(found.outcome) else found

    @property
    def goal(self) -> GoalJudgement | None:
        """The judgement of the goal, if there is one, with the waits that the planned effort takes."""
        return self.goal_at_median_effort and self.goal_at_median_effort.under(self.requirements.plan)

    @property
    def goal_chance(self) -> float:
        """The goal's chance on the ship date. NaN without one, or where that lies beyond the forecast's reach."""
        wanted, paths = self.requirements, predictive_sample(self.scope.data)
        if not (wanted.goal and wanted.to_ship) or (tested := wanted.plan.tested(wanted.to_ship)) > paths.reach:
            return math.nan
        return wanted.goal.chance(paths, tested)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """The checklist: the criteria in order, then the goal if there is one."""
        wanted, judgement = self.requirements, self.goal_at_median_effort
        if not (wanted.goal and judgement):
            return self._criteria
        return *self._criteria, goal_finding(self.scope.data, wanted.goal, judgement, wanted.confidence, self._horizon)

    @property
    def unmet(self) -> list[Finding]:
        """The findings that keep the verdict from being "met", the one that holds the release back first."""
        if self.outcome == Outcome.MET:
            return []
        return sorted((each for each in self.findings if each.outcome == self.outcome), key=_hopefulness)

    @property
    def chance_bounds(self) -> tuple[float, float]:
        """Fréchet's bounds on the chance that all hold on the ship date. NaN where any one's chance is unknown."""
        chances = [each.chance for each in self.findings]
        if not chances or any(map(math.isnan, chances)):
            return math.nan, math.nan
        return 1 - sum(1 - each for each in chances), min(chances)

    @property
    def chance(self) -> float:
        return self.chance_bounds[1]

    @property
    def until_met(self) -> float:
        """The further time after which the verdict is as likely as not to be "met"."""
        return float(np.max([each.until_met for each in self.findings])) if self.findings else math.nan

    @cached_property
    def _horizon(self) -> Horizon:
        """How far to look: the backlog's forecast has been backtested up to a year ahead."""
        return Horizon(up_to_a_year(self.scope.data), self.requirements.to_ship, self.requirements.plan)

    @cached_property
    def _criteria(self) -> tuple[Finding, ...]:
        return tuple(replace(self._finding(each), criterion=each) for each in self.requirements.criteria)

    def _finding(self, criterion: Criterion) -> Finding:
        scope, wanted = self.scope, self.requirements
        if reason := scope.veto or self._obstacle(criterion):
            return Finding(Outcome.CANNOT_TELL, reason)
        try:
            part = as_spelt(scope.loaded, criterion.only)
        except DataError:
            return Finding(Outcome.CANNOT_TELL, Reason.UNKNOWN_LABEL)
        missing = tuple(absent(scope.loaded, part, wanted.none_yet))
        if not all(each.known for each in missing):
            return Finding(Outcome.CANNOT_TELL, Reason.UNKNOWN_VALUE, absent=missing)
        data, key, most = scope.window_across(part), tuple(part.items()), criterion.most or 0.0
        if criterion.is_rate:
            found = judge_rate(data, key, most / (criterion.period_in(data) or 1), wanted.confidence, self._horizon)
        else:
            pace = None if part else wanted.fix_pace
            found = judge_open(scope.history_across(part), data, key, most, pace, self._horizon)
        if self._is_in_doubt(found.outcome):
            found = Finding(Outcome.CANNOT_TELL, Reason.OPEN_QUESTION, found.now, ids=found.ids)
        return replace(found, absent=missing)

    def _obstacle(self, criterion: Criterion) -> Reason | None:
        """What keeps a criterion from being judged on this data."""
        if criterion.most is None:
            return Reason.NO_LIMIT
        if not criterion.is_rate:
            data = self.scope.loaded
            is_known = closings(data) is not None if criterion.only else has_fixes(data)
            return None if is_known else Reason.NO_CLOSINGS
        if criterion.period_in(self.scope.window) is None:
            return Reason.NO_CALENDAR
        return None if criterion.most else Reason.ZERO_RATE

    def _is_in_doubt(self, outcome: Outcome) -> bool:
        """Whether an outcome must be withheld: nothing is met while a question about the file is open."""
        return outcome == Outcome.MET and bool(self.scope.loaded.doubts)


def _hopefulness(finding: Finding) -> tuple[float, float, int]:
    """Rank a finding by its chance on the ship date, then over all the time foreseen, then by the fewest open."""
    odds, still_open = finding.odds, finding.now if isinstance(finding.now, int) else 0
    if not odds:
        return 0, 0, -still_open
    return float(np.nan_to_num(odds.at_ship)), float(np.trapezoid(odds.chances, odds.further)), -still_open
