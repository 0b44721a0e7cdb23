"""Judges one line of the checklist as it stands now: a limit on the reports that are open, or on the failure rate."""

import math
from dataclasses import dataclass, field

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.data.failures import FailureData, label_of, members
from srgm_core.data.reports import Reports
from srgm_core.stats.backlog.flow import open_count

from .decision import GoalJudgement, judge_goal
from .futures import PartKey, part_of
from .goal import Goal
from .outcome import Outcome, Reason
from .requirements import Criterion
from .spelling import Absent
from .standing import Standing, standing


@dataclass(frozen=True, eq=False)
class Odds:
    """The chance of "met" after each `further` time. Times beyond `reach` are there only for a distant ship date.

    Dates and chances are both read from the line through these points, so they agree.
    """

    further: Array
    chances: Array
    reach: float

    def at(self, time: float | None) -> float:
        """The chance after so much time, rounded down to 1% and never certain: no backtest could bear out more."""
        if not time:
            return math.nan
        return float(np.clip(np.floor(100 * np.interp(time, self.further, self.chances) + 1e-9) / 100, 0.01, 0.99))

    def until(self, chance: float) -> float:
        """The first further time with this chance, or infinity if there is none within reach. It may fall again."""
        reached = np.flatnonzero((self.chances >= chance) & (self.further <= self.reach))
        if not len(reached):
            return math.inf
        around = slice(max(reached[0] - 1, 0), reached[0] + 1)
        return float(np.interp(chance, self.chances[around], self.further[around]))


@dataclass(frozen=True, eq=False)
class Finding:
    """How one line of the checklist stands: a `criterion`, or without one the goal.

    `part` selects the reports that it counts, and `now` is those open, or their failure rate. `absent` holds the
    criterion's values that no report has.

    A limit on open reports has them in `reports`, their places in the scope's history in `rows`, and by label the
    number of those `unlabelled`, which could belong under it. `undecided` has the unknown type of each open report that
    would belong under it, but was left out. A limit on a rate has its `data`, `goal` and `judgement`.

    `odds`, `chance` on the ship date and `until_met` are filled in from the futures, where there are any.
    """

    outcome: Outcome
    reason: Reason
    criterion: Criterion | None = None
    part: PartKey = ()
    now: int | Standing | None = None
    absent: tuple[Absent, ...] = ()
    reports: Reports | None = None
    rows: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    unlabelled: dict[str, int] = field(default_factory=dict)
    undecided: tuple[str, ...] = ()
    data: FailureData | None = None
    goal: Goal | None = None
    judgement: GoalJudgement | None = None
    odds: Odds | None = None
    chance: float = math.nan
    until_met: float = math.nan

    @property
    def limit(self) -> float:
        """The most reports that may be open."""
        return (self.criterion and self.criterion.most) or 0.0

    @property
    def ids(self) -> tuple[str, ...]:
        """The ids of the open reports that count, the oldest first."""
        return tuple(self.reports.ids) if self.reports and self.reports.ids is not None else ()


def judge_rate(window: FailureData, part: PartKey, goal: Goal, confidence: float) -> Finding:
    """Judge a limit on a part's failure rate, as a goal on that part alone."""
    data = part_of(window, part)
    found = judge_goal(data, goal, confidence)
    now = None if found.reason == Reason.TOO_FEW_INTERVALS else standing(data, confidence)
    return Finding(found.outcome, found.reason, now=now, data=data, goal=goal, judgement=found)


def judge_open(history: FailureData, part: PartKey, most: float) -> Finding:
    """Judge a limit on a part's open reports by counting them. An unknown status or type can only withhold "met"."""
    if not history.reports or (is_open := history.reports.is_open) is None:
        count = None if part else open_count(history)
        if count is None:
            return Finding(Outcome.CANNOT_TELL, Reason.NO_CLOSINGS)
        return Finding(Outcome.MET if count <= most else Outcome.NOT_YET, Reason.COUNT, now=count)
    rows = np.flatnonzero(is_open & members(history, dict(part)))
    reports, unlabelled = history.reports.select(rows), _unlabelled(history, is_open, part)
    undecided = tuple(reports.undecided.types_in(part)) if reports.undecided else ()
    if len(rows) - reports.is_unsure.sum() > most:
        outcome, reason = Outcome.NOT_YET, Reason.COUNT
    elif len(rows) > most:
        outcome, reason = Outcome.CANNOT_TELL, Reason.UNKNOWN_STATUS
    elif len(rows) + len(undecided) > most:
        outcome, reason = Outcome.CANNOT_TELL, Reason.UNKNOWN_TYPE
    else:
        outcome, reason = Outcome.MET, Reason.COUNT
    return Finding(
        outcome, reason, now=len(rows), reports=reports, rows=rows, unlabelled=unlabelled, undecided=undecided
    )


def _unlabelled(data: FailureData, is_open: Mask, part: PartKey) -> dict[str, int]:
    """Count the open reports that lack a label, and that the part would hold if they had it."""
    lacking = {name: ~label_of(data, name).has(label_of(data, name).tally) for name, _ in part}
    could_count = np.all(
        [is_open, *(lacking[name] | label_of(data, name).has(values) for name, values in part)], axis=0
    )
    counts = {name: int((could_count & lacks).sum()) for name, lacks in lacking.items()}
    return {name: count for name, count in counts.items() if count}
