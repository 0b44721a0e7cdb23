"""From JUnit files, or from a table of runs, to failure data."""

from dataclasses import replace

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Ints
from srgm_core.common.errors import DataError
from srgm_core.reading.building.built import Built
from srgm_core.reading.building.calendars import are_within_testing
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Findings, row_list
from srgm_core.reading.formats import Rows
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn, codes_of
from srgm_core.reading.table.table import SourceTable

from .counting import counted
from .grouping import grouped
from .ordering import in_order
from .results import PASSED, JUnitFiles, RunLog
from .tables import log_of

# For each test or each run, and for all that failed in a run.
_COUNTED = {
    (False, False): "each test's first failure",
    (True, False): "every failure",
    (False, True): "the runs in which a test first failed",
    (True, True): "the runs that failed",
}
_FIRST_ROW = 2


def holds_runs(roles: Roles) -> bool:
    return roles.first("run", "test", "failed") is not None


def junit_runs(files: JUnitFiles, reading: Reading, findings: Findings) -> tuple[RunLog, Roles]:
    """The files' runs in order, and a table that shows them. A row that the user leaves out takes its run along."""
    findings.notes += files.notes
    log = in_order(grouped(files, reading, findings), reading, findings)
    rows = range(_FIRST_ROW, _FIRST_ROW + len(log.names))
    if skipped := set(reading.skip_rows).intersection(rows):
        findings.notes.append(f"You left out {row_list(sorted(skipped))} of the table of runs.")
    if not (kept := [row for row in rows if row not in skipped]):
        raise DataError("Every run is left out. Leave out fewer.")
    grid = _grid(log)
    table = SourceTable(grid, "columns", list(map(str, grid[0])), kept, [])
    columns = [SourceColumn(table, at, ".") for at in range(len(table.headings))]
    return log.select(np.array(kept) - _FIRST_ROW), Roles(columns, {0: "run"})


def _grid(log: RunLog) -> Rows:
    failed = np.bincount(log.results.batch[log.results.outcome > PASSED], minlength=len(log.names))
    columns = (
        log.names,
        log.started_texts("m").tolist(),
        [words.number(hours, 3) if hours else "" for hours in log.hours.tolist()],
        log.sizes.astype(float).tolist(),
        failed.astype(float).tolist(),
    )
    return [["Run", "Started", "Hours", "Tests that ran", "Failed"], *map(list, zip(*columns, strict=True))]


def built_from_junit(log: RunLog, roles: Roles, reading: Reading, findings: Findings) -> Built:
    return _built(log, np.arange(len(log.names)), roles, [], reading, findings)


def built_from_table(roles: Roles, reading: Reading, findings: Findings) -> Built:
    if not roles.first("test", "failed"):
        raise DataError("Test runs need a column that names the test, or one that lists the failed tests. Give one.")
    log = log_of(roles, reading, findings)
    if log.lists_passes and (idle := int((log.sizes == 0).sum())):
        if idle == len(log.names):
            raise DataError("No test in this table was run. Give the results of a run.")
        findings.notes.append(f"Passed over, as no test was run: {words.count(idle, 'run')}.")
        log = log.select(np.flatnonzero(log.sizes))
    log = in_order(log, reading, findings, are_rows=True)
    names, runs = codes_of((roles["run"] or roles["date"])[0].texts)
    first_rows = dict(zip(names, np.unique(runs, return_index=True)[1].tolist(), strict=True))
    rows = np.array([first_rows.get(name, 0) for name in log.names])
    sources = [
        roles.columns[at] for at, role in roles.by_index.items() if role in ("run", "test", "indicator", "failed")
    ]
    return _built(log, rows, roles, sources, reading, findings)


def _built(
    log: RunLog, rows: Ints, roles: Roles, sources: list[SourceColumn], reading: Reading, findings: Findings
) -> Built:
    """Count the runs within the dates of testing. Run k starts in the table's row at `rows[k]`."""
    if reading.start_date or reading.end_date:
        if np.isnan(log.started).any():
            raise DataError("Not every run has a date, so the dates of testing can't be set. Clear them.")
        if not (inside := are_within_testing(log.started, reading)).any():
            raise DataError("No run is dated between the start and the end of testing. Choose other dates.")
        if outside := int((~inside).sum()):
            findings.notes.append(f"Left out as outside the dates of testing: {words.count(outside, 'run')}.")
        log, rows = log.select(np.flatnonzero(inside)), rows[inside]
    data, runs = counted(log, reading, findings)
    what = _COUNTED[reading.repeated_ids == "all", bool(reading.once_per_run)]
    origin = f"{words.count(len(log.names), 'test run')}, counting {what}"
    return Built(replace(data, origin=origin), origin + "," * bool(sources), sources, roles, rows[runs])
