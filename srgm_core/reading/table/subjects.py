"""What a column's numbers are about: what its heading says, unless the values show otherwise."""

import re
from typing import TYPE_CHECKING

import numpy as np

from srgm_core.reading.headings import Subject

if TYPE_CHECKING:
    from .columns import SourceColumn

# Chosen: ids that are no mere numbering start above this, and have at most this share of their steps out of order.
_LEAST_ID, _MOST_DISORDER = 50, 0.25


def subject_of(column: "SourceColumn") -> Subject:
    heading, said = column.heading, column.heading.subject
    if said in ("unknown", "amount", "total", "cumulative") and column.has_durations:
        return "time"
    if said == "effort" and heading.says("usage") and column.is_numbering:
        return "round"
    if said == "time" and heading.unit == "years" and np.nanmin(column.values, initial=np.inf) > 1900:
        return "round"
    if said == "amount" and heading.says("one_failure") and _could_be_ids(column):
        return "id"
    if said == "amount" and re.search(r"/|\bper ", heading.text) and np.mean(column.values % 1 > 0) > 0.5:
        return "aside"
    if said == "amount" and heading.describes_a_failure:
        return "unknown" if (column.values == 0).any() else "aside"
    if said == "unknown" and _could_be_ids(column) and _is_far_from_zero(column) and column.dates_beside:
        return "unknown" if column.dates_beside[0].order.is_regular else "id"
    return "aside" if said == "unknown" and heading.says("person", "title") else said


def _could_be_ids(column: "SourceColumn") -> bool:
    known = column.values[~np.isnan(column.values)]
    if len(known) < 4 or len(np.unique(known)) < len(known) or not column.is_whole:
        return False
    rises_with_time = column.order.disorder <= _MOST_DISORDER and _is_in_step_with_time(column)
    return bool(rises_with_time or known.min() > np.ptp(known))


def _is_far_from_zero(column: "SourceColumn") -> bool:
    starts_high = np.nanmin(column.values) > max(_LEAST_ID, np.nanmax(column.values) / 2)
    return bool(starts_high and column.order.disorder <= _MOST_DISORDER)


def _is_in_step_with_time(column: "SourceColumn") -> bool:
    """Whether the values rise as time passes, as ids do. Counts that fall all the way are no ids."""
    steadiest = min((each.order for each in column.dates_beside), key=lambda order: order.disorder, default=None)
    # Beside one date for each day or week, what rises is rather a running total.
    if steadiest and steadiest.is_regular and not column.is_numbering and np.nanmin(column.values) < _LEAST_ID:
        return False
    numbers_the_rows = column.is_numbering and column.index == 0
    return column.order.direction == (steadiest.direction if steadiest else 1) or numbers_the_rows
