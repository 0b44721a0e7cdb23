"""When each report was closed. A date in that column doesn't always mean that it was."""

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.data.failures import FailureData
from srgm_core.reading.cells.shapes import DAY
from srgm_core.reading.findings import Findings
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.vocabulary import meanings, plain

from .calendars import Dates, clock_times


def closing_times(
    roles: Roles, dates: Dates, places: Ints, data: FailureData, found: Array, findings: Findings
) -> Array | None:
    """For the rows at `places`, on the data's clock. Infinite for a report that was open at the end of testing."""
    column = roles.first("closed")
    if column is None or data.calendar is None:
        return None
    seconds = dates.seconds(column)
    is_dated = ~np.isnan(seconds)
    is_open, is_closed = _by_status(roles, is_dated, findings)
    if (unread := ~is_dated & ~column.unfilled & ~is_open & ~is_closed).any():
        findings.notes.append(f"No date can be read in {column.name} of {column.table.places(unread)}: taken as open.")
    if undated := int((is_closed & ~is_dated)[places].sum()):
        findings.notes.append(f"Closed reports with no date of closing ({undated:,}) count as closed when found.")
    if is_dated.any() and not (seconds[is_dated] % DAY).any():
        seconds = seconds + DAY
    closed = np.where(is_dated[places], clock_times(data.calendar, np.nan_to_num(seconds[places])), np.inf)
    closed = np.where(
        is_open[places], np.inf, np.where((is_closed & ~is_dated)[places], found, np.maximum(closed, found))
    )
    late = np.isfinite(closed) & (closed > data.end)
    if late.any():
        findings.notes.append(
            f"Reports that were closed after the end of testing ({int(late.sum()):,}) count as open. "
            "If testing went on, give its last day."
        )
    return np.where(late, np.inf, closed)


def _by_status(roles: Roles, is_dated: Mask, findings: Findings) -> tuple[Mask, Mask]:
    """The rows that are said to be open, and those said to be closed. A report without a resolution is open."""
    is_open = is_closed = np.zeros(len(is_dated), dtype=bool)
    statuses = [each for each in roles.headed("status") if each.holds == "text" and len(each.heading.words.split()) < 3]
    for status in sorted(statuses, key=lambda each: len(each.heading.words))[:1]:
        findings.consulted.add(status.index)
        is_open, is_closed = _meaning(status, "open"), _meaning(status, "closed")
    for resolution in [each for each in roles.headed("resolution") if each.holds == "text"][:1]:
        findings.consulted.add(resolution.index)
        none = {value for value in set(resolution.texts) if not plain(value) or "unresolved" in meanings(value)}
        is_unresolved = resolution.has_any_of(none)
        return is_unresolved & ~(is_closed & is_dated), ~is_unresolved & ~is_open
    return is_open, is_closed


def _meaning(column: SourceColumn, meaning: str) -> Mask:
    values = {value for value in set(column.texts) if meaning in meanings(value)}
    return column.has_any_of(values)


def note_duplicates(roles: Roles, findings: Findings) -> None:
    for column in roles.headed("resolution", "status", "labels"):
        values = {value for value in set(column.texts) if "dupli" in value.lower()} if column.holds == "text" else ()
        if values:
            marked = words.count(sum(map(values.__contains__, column.texts)), "report")
            findings.notes.append(
                f"{marked} marked as duplicates in {column.name} are counted too. A filter can leave them out."
            )
