"""Rows that a sheet has ready for periods to come. Taken as quiet time, they would look like growth."""

import time

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.data.calendar import DAY
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Findings
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import DASHES, SourceColumn

from .corrections import as_written, is_vouched_for, without_rows


def without_future_rows(roles: Roles, findings: Findings) -> Roles:
    """Leave out rows at the newest end that are prepared, and not yet filled in."""
    measures = next((roles[role] for role in ("count", "cumulative", "gap", "time") if roles[role]), [])
    unfilled = [_not_entered(each, roles) for each in measures]
    if not measures or not len(filled := np.flatnonzero(~np.all(unfilled, axis=0))):
        return roles
    clock = roles.first("date", "time", "interval")
    is_newest_first = clock is not None and clock not in measures and clock.order.direction < 0
    places = np.arange(len(roles.table.rows))
    future = places < filled[0] if is_newest_first else places > filled[-1]
    # Where a dash stands for no failure in other rows, it does so in the last ones too.
    if (dashes := measures[0].has_any_of(DASHES))[~future].any():
        future &= ~dashes
    if future.any():
        findings.notes.append(f"Nothing is entered yet in {roles.table.places(future)}, so the data ends before.")
    return roles.select(~future)


def _not_entered(column: SourceColumn, roles: Roles) -> Mask:
    """Find the cells that nobody has filled in.

    A formula for a running total may show 0 until there is something to add.
    """
    counted = np.flatnonzero(column.values > 0)
    if column not in roles["cumulative"] or len(counted) < 3 or column.values[counted[0]] >= column.values[counted[-1]]:
        return column.unfilled
    blank = column.unfilled.copy()
    blank[counted[-1] :] |= column.values[counted[-1] :] == 0
    return blank


def up_to_today(roles: Roles, starts: Array, found: Array, reading: Reading, findings: Findings) -> Mask:
    """Which rows to go on with. They are in order of time, and `starts` is in seconds since 1970."""
    # A day's grace covers every time zone.
    future = starts > time.time() + DAY
    column, at = (roles["count"] or roles["cumulative"])[0], int(future.argmax())
    if not future.any() or found[future].any() or not found.any() or is_vouched_for(column, at, reading):
        return np.ones_like(future)
    after_the_last = np.arange(len(found)) > np.flatnonzero(found)[-1]
    findings.ask(
        f"No failure stands in {roles.table.places(future)}, but that time is still to come. Where does testing end?",
        without_rows(roles.table, future, reading),
        without_rows(roles.table, after_the_last, reading),
        as_written(column, at, reading),
    )
    return ~future
