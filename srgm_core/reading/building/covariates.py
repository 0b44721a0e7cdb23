"""What a sheet of counts may have beside the failures: the effort that found them, and how many were fixed.

These never keep the failures from being read, unless the user has asked for them.
"""

from collections.abc import Mapping

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Mask
from srgm_core.data.reports import Fixes
from srgm_core.reading.checks.numbers import checked_numbers
from srgm_core.reading.choices import letter
from srgm_core.reading.findings import BadCells, Findings
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn

from .timeline import Timeline

# Chosen: a column with a larger figure counts something else.
_MOST_REPORTS = 1e9


def effort_of(roles: Roles, rows: Mask, timeline: Timeline, counts: Array, findings: Findings) -> Mapping[str, Array]:
    """Each interval's effort by heading. The main one comes first: a time, if there is one."""
    columns = sorted(roles["effort"], key=lambda each: not (each.heading.unit or each.heading.says("time")))
    effort: dict[str, Array] = {}
    for column in columns:
        try:
            name = column.heading.text if column.heading.text not in ("", *effort) else f"Column {letter(column.index)}"
            effort[name] = timeline.totals(_per_row(column, roles)[rows])
        except BadCells as error:
            _pass_over(error, f"The effort in {column.name}", roles, findings)
    if not effort:
        return {}
    idle = np.zeros(len(rows), dtype=bool)
    idle[rows] = ((np.sum(list(effort.values()), axis=0) == 0) & (counts > 0))[timeline.slots]
    try:
        roles.table.refuse(columns[0].index, idle, "failures were found with an effort of {}")
    except BadCells as error:
        _pass_over(error, "The effort", roles, findings)
        return {}
    findings.notes.append(f"The effort of each interval is taken from {words.listed(f'“{name}”' for name in effort)}.")
    for amounts in effort.values():
        amounts.setflags(write=False)
    return effort


def fixes_of(roles: Roles, rows: Mask, timeline: Timeline, found: Array, findings: Findings) -> Fixes | None:
    """Read the fixes in each interval: from the column of those closed, or else from how the number open moves."""
    closed, still = roles.first("closed"), _backlog(roles, rows, found)
    if still:
        findings.consulted.add(still.index)
    left = still.values[rows] if still else np.zeros(0)
    if closed and closed.holds == "numbers":
        try:
            fixed = np.sum([_per_row(each, roles)[rows] for each in roles["closed"]], axis=0)
        except BadCells as error:
            _pass_over(error, f"The number fixed in {closed.name}", roles, findings)
            return None
    elif still:
        fixed = found - np.diff(left, prepend=max(0, left[0] - found[0]))
    else:
        return None
    if (fixed < 0).any() or (fixed % 1).any() or fixed.max() > _MOST_REPORTS:
        return None
    before = max(0.0, -np.cumsum(found - fixed).min(), left[0] - found[0] + fixed[0] if still else 0)
    balance = before + (found - fixed).sum()
    if still and still.is_whole and left.max() <= _MOST_REPORTS and left[-1] != balance:
        findings.notes.append(
            f"The reports found and fixed leave {balance:,.0f} open, but {still.name} ends at {left[-1]:,.0f}. "
            "The larger number is used."
        )
        if left[-1] > balance:
            fixed, before = _net_fixes(before + np.cumsum(found) - left, before)
    return Fixes(timeline.totals(fixed).astype(np.int64), int(before))


def _net_fixes(totals: Array, before: float) -> tuple[Array, float]:
    """The fixes in each row, and the reports open before the first, from a total of fixes that reopenings make fall.

    A fix that is undone later never counts.
    """
    lasting = np.minimum.accumulate(totals[::-1])[::-1]
    start = min(lasting[0], 0)
    return np.diff(lasting, prepend=start), before - start


def _backlog(roles: Roles, rows: Mask, found: Array) -> SourceColumn | None:
    """The column that counts the open reports. "Open test cases" and "Active licences" count something else."""
    headed = [each for each in roles.headed("open") if each.holds == "numbers" and each.subject == "open"]
    plain = [each for each in headed if not each.heading.is_strange and not each.heading.says("effort", "person")]
    named = [each for each in headed if each.heading.says("failure")]
    best = min(named + plain, key=lambda each: (each.heading.says("level"), each not in plain), default=None)
    if best is None or best.index in roles.by_index or np.isnan(best.values).any():
        return None
    # Beside the fixes, "Total open" may be all that were ever opened.
    return None if roles["closed"] and np.array_equal(best.values[rows], np.cumsum(found)) else best


def _per_row(column: SourceColumn, roles: Roles) -> Array:
    """Read a column as each row's own amount.

    A column that rises is a running total if it says so, or if the failures beside it are one.
    """
    values = checked_numbers(column, blank_is_zero=column.subject == "closed" or bool(column.unfilled.mean() < 0.5))
    is_said = column.heading.says("cumulative")
    if is_said or (column.order.rises and (column.heading.says("total") or not roles["count"])):
        roles.table.refuse(column.index, np.diff(values, prepend=0) < 0, "the running total falls to {}")
        return np.diff(values, prepend=0)
    return values


def _pass_over(error: BadCells, what: str, roles: Roles, findings: Findings) -> None:
    if roles.are_chosen:
        raise error
    findings.notes.append(f"{what} is not used. {error}")
