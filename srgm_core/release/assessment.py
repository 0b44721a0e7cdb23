"""The one place that decides whether a release can ship. Everything else only words its result."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.common.arrays import Ints
from srgm_core.common.errors import DataError
from srgm_core.data.effort.plan import EffortPlan

from .criteria import Finding, judge_open, judge_rate
from .decision import GoalJudgement, Waits, waits_for
from .goal import Goal
from .outcome import Outcome, Reason, overall
from .outlook import Outlook
from .requirements import Criterion, Requirements
from .scope import Scope
from .spelling import absent, as_spelt


@dataclass(frozen=True, eq=False)
class Assessment:
    """The verdict on a release, as values and reason codes. Each part is worked out when it is first asked for."""

    scope: Scope
    requirements: Requirements

    @property
    def outcome(self) -> Outcome | None:
        """The verdict, or None where nothing is required."""
        return overall(each.outcome for each in self.lines) if self.lines else None

    @property
    def reason(self) -> Reason | None:
        """What the outcome rests on: the reason of the first line that has it."""
        return next((each.reason for each in self.lines if each.outcome == self.outcome), None)

    @cached_property
    def lines(self) -> tuple[Finding, ...]:
        """The checklist as it stands: the criteria in order, then the goal if there is one.

        Nothing is met while a question that could change the failures is open.
        """
        scope, wanted = self.scope, self.requirements
        lines = [replace(self._criterion(each), criterion=each) for each in wanted.criteria]
        if wanted.is_incomplete:
            lines.append(Finding(Outcome.CANNOT_TELL, Reason.INCOMPLETE_GOAL))
        elif wanted.goal and scope.veto:
            lines.append(Finding(Outcome.CANNOT_TELL, scope.veto))
        elif wanted.goal:
            found = judge_rate(scope.data, (), wanted.goal, wanted.confidence)
            lines.append(replace(found, part=scope.part_key({})))
        return tuple(map(_withheld, lines) if scope.loaded.doubts else lines)

    @property
    def goal(self) -> GoalJudgement:
        """The judgement of the goal, of which there must be one."""
        assert self.requirements.goal
        last = self.lines[-1]
        return last.judgement or GoalJudgement(last.outcome, last.reason)

    @property
    def waits(self) -> Waits:
        """When the hidden rate should reach the goal. All are NaN unless there is a goal that can be judged."""
        if not (goal := self.requirements.goal) or self.goal.outcome == Outcome.CANNOT_TELL:
            return Waits()
        return waits_for(self.scope.data, goal, self.requirements.confidence)

    @cached_property
    def outlook(self) -> Outlook:
        """What the futures say of the checklist."""
        return Outlook(self.scope, self.requirements, self.lines)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """The `lines`, each with its chances."""
        return tuple(map(self.outlook.with_odds, self.lines))

    @property
    def unmet(self) -> list[Finding]:
        """The findings that keep the verdict from being "met", the one that holds the release back first."""
        if self.outcome == Outcome.MET:
            return []
        return [each for each in self.weakest_first if each.outcome == self.outcome]

    @property
    def weakest_first(self) -> list[Finding]:
        """All findings: those with the verdict's outcome, and then the others, each from the least hopeful on."""
        return sorted(self.findings, key=lambda each: (each.outcome != self.outcome, *_hopefulness(each)))

    @cached_property
    def blocking(self) -> Ints:
        """The places, in the scope's history, of the open reports under limits that are not met.

        Those under the strictest limit come first, as each of them must go. Within a limit the oldest do.
        """
        over = [each for each in self.lines if len(each.rows) > each.limit]
        over.sort(key=lambda each: (each.limit, len(each.rows)))
        return np.array(list(dict.fromkeys(row for each in over for row in each.rows.tolist())), dtype=np.int64)

    @property
    def at_median_effort(self) -> "Assessment":
        """The same assessment with no plan and no ship date, so that its waits are amounts of testing."""
        return Assessment(self.scope, replace(self.requirements, plan=EffortPlan(), to_ship=None))

    @property
    def chance(self) -> float:
        """The chance that the verdict is "met" on the ship date. NaN without one, or if a line can't be forecast."""
        return self.outlook.odds.at(self.requirements.to_ship) if self.outlook.odds else math.nan

    @property
    def until_met(self) -> float:
        """The further time after which the verdict is as likely as not to be "met".

        A line that stands alone on the exact bound has no forecast, so it is the time without a failure that meets it.
        """
        if self.outcome == Outcome.MET:
            return 0.0
        if self.rests_on_bound and (judgement := self.lines[0].judgement):
            return self.requirements.plan.time(judgement.failure_free)
        return self.outlook.odds.until(0.5) if self.outlook.odds else math.nan

    @property
    def rests_on_bound(self) -> bool:
        """Whether the only line is a rate with too few failures for a forecast."""
        return [each.reason for each in self.lines] == [Reason.EXACT_BOUND]

    def _criterion(self, criterion: Criterion) -> Finding:
        scope, wanted = self.scope, self.requirements
        if reason := scope.veto or self._obstacle(criterion):
            return Finding(Outcome.CANNOT_TELL, reason)
        try:
            part = as_spelt(scope.loaded, criterion.only)
        except DataError:
            return Finding(Outcome.CANNOT_TELL, Reason.UNKNOWN_LABEL)
        key = scope.part_key(part)
        missing = tuple(absent(scope.loaded, dict(key), wanted.none_yet))
        if not all(each.known for each in missing):
            return Finding(Outcome.CANNOT_TELL, Reason.UNKNOWN_VALUE, absent=missing)
        most = criterion.most or 0.0
        if criterion.is_rate:
            goal = Goal(most / (criterion.period_in(scope.window) or 1))
            found = judge_rate(scope.window_across(part), tuple(part.items()), goal, wanted.confidence)
        else:
            found = judge_open(scope.history, key, most)
        return replace(found, part=key, absent=missing)

    def _obstacle(self, criterion: Criterion) -> Reason | None:
        """What keeps a criterion from being judged, whatever the reports are."""
        if criterion.most is None:
            return Reason.NO_LIMIT
        if not criterion.is_rate:
            is_known = self.scope.loaded.reports and self.scope.loaded.reports.is_open is not None
            return Reason.NO_CLOSINGS if criterion.only and not is_known else None
        if criterion.period_in(self.scope.window) is None:
            return Reason.NO_CALENDAR
        return None if criterion.most else Reason.ZERO_RATE


def _withheld(finding: Finding) -> Finding:
    if finding.outcome != Outcome.MET:
        return finding
    return replace(finding, outcome=Outcome.CANNOT_TELL, reason=Reason.OPEN_QUESTION, judgement=None)


def _hopefulness(finding: Finding) -> tuple[float, float]:
    """Rank a finding by its chance on the ship date, and then by how soon it is likely to be met.

    Among lines that are all out of sight, the user's order decides.
    """
    return float(np.nan_to_num(finding.chance)), -float(np.nan_to_num(finding.until_met, nan=math.inf, posinf=math.inf))
