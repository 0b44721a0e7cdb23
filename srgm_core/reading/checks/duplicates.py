"""Rows that were entered or pasted twice, where no id shows it."""

import numpy as np

from srgm_core.common.arrays import Ints, Mask
from srgm_core.reading.choices import REPEATS, Reading
from srgm_core.reading.findings import Findings, ReadingOption
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.non_data_rows import MOST_KEPT_BY_HAND

from .corrections import without_rows

# Reports may be alike by chance, but hardly so many in the same order.
_LEAST_BLOCK = 5


def without_copied_periods(roles: Roles, reading: Reading, findings: Findings) -> Roles:
    """Leave out rows that copy another period's.

    Only where, but for the copies, each period has one row. A count of 1 on every row makes a list of failures.
    """
    clock = roles.first("date", "time", "interval")
    if clock is None or not roles["count"] or not (copies := _originals(roles, clock, reading) >= 0).any():
        return roles
    found = np.nansum([each.values for each in roles["count"]], axis=0)
    periods = clock.codes[~copies]
    is_tally = len(set(periods)) == len(periods) > 3 and np.median(found) > 1
    return _asked(roles, copies, reading, findings) if is_tally and found[copies].any() else roles


def without_copied_reports(roles: Roles, reading: Reading, findings: Findings) -> Roles:
    if roles["id"]:
        return roles
    originals = _originals(roles, roles["date"][0], reading)
    follows = (np.diff(originals) == 1) & (originals[:-1] >= 0)
    edges = np.flatnonzero(np.diff(follows, prepend=False, append=False)).reshape(-1, 2)
    copies = np.zeros(len(originals), dtype=bool)
    for start, stop in edges[np.diff(edges).ravel() + 1 >= _LEAST_BLOCK]:
        copies[start : stop + 1] = True
    return _asked(roles, copies, reading, findings) if copies.any() else roles


def _originals(roles: Roles, clock: SourceColumn, reading: Reading) -> Ints:
    """For each row, the place of the first that is just like it; -1 if it is that one."""
    table, first = roles.table, dict[tuple[str, ...], int]()
    if reading.repeated_ids == "all" or len(table.rows) > MOST_KEPT_BY_HAND or len(set(clock.texts)) == len(table.rows):
        return np.full(len(table.rows), -1)
    rows = zip(*(each.texts for each in roles.columns if each.index != table.file_column), strict=True)
    places = np.array([first.setdefault(row, at) for at, row in enumerate(rows)])
    return np.where(places == np.arange(len(places)), -1, places)


def _asked(roles: Roles, copies: Mask, reading: Reading, findings: Findings) -> Roles:
    findings.ask(
        f"All that stands in {roles.table.places(copies)} stands further up too. Was it entered twice?",
        without_rows(roles.table, copies, reading),
        ReadingOption(REPEATS["all"], {"repeated_ids": "all"}),
    )
    return roles.select(~copies)
