"""How one column of numbers follows from another."""

import numpy as np

from .columns import SourceColumn


def accumulates(total: SourceColumn, part: SourceColumn) -> bool:
    """Whether one column is the other's running total, down the rows or up, and from whatever start."""
    both = ~np.isnan(total.values + part.values)
    totals, parts = total.values[both], part.values[both]
    if total is part or len(totals) < 2 or not parts[1:].any():
        return False
    slack = 1e-4 * np.abs(totals).max() * (not (total.is_whole and part.is_whole))
    rises = np.diff(totals)
    # So few rows may match by chance, unless they start from nothing.
    if len(totals) < 4 and not np.isclose(totals.max(), parts.sum(), rtol=1e-4):
        return False
    return any(bool((np.abs(off) <= slack).all()) for off in (rises - parts[1:], rises + parts[:-1]))


def is_multiple_of(column: SourceColumn, other: SourceColumn) -> bool:
    """Whether the two say the same in different units."""
    with np.errstate(all="ignore"):
        ratio = column.values[-1] / other.values[-1]
        scaled, slack = other.values * ratio, 1e-4 * abs(column.values[-1])
        return bool(ratio > 0 and np.allclose(column.values, scaled, rtol=1e-3, atol=slack))


def restarts_with(clock: SourceColumn, other: SourceColumn) -> bool:
    """Whether a clock rises while the other's value stays the same, and starts again where that changes."""
    if clock.holds != "numbers" or other is clock or len(clock.order.steps) != len(clock.cells) - 1:
        return False
    changes = np.diff(other.codes) != 0
    return bool(0 < changes.sum() < len(changes) / 2 and ((clock.order.steps > 0) != changes).all())
