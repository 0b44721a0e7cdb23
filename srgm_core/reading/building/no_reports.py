"""An export that holds no report. With the first and last day of testing, it is a test without a failure."""

from dataclasses import replace
from itertools import islice

import numpy as np

from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports
from srgm_core.reading.cells.kinds import has_content, is_value
from srgm_core.reading.cells.values import text
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Findings
from srgm_core.reading.formats import Grid, Rows
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.table import SourceTable

from .built import Built
from .calendars import midnight, per_period, period_for
from .labels import label_name, label_subject

_NO_ROWS = np.zeros(0, dtype=np.int64)
# An empty list of records names no field, so these stand in.
_USUAL_HEADINGS: Rows = [["Created", "Closed"]]


def bare_headings(grid: Grid) -> Roles | None:
    """The roles of an export that is only a row of headings, with one for the date of each report."""
    rows = _USUAL_HEADINGS if grid.is_empty_list else grid.rows
    filled = list(islice(filter(has_content, rows), 2))
    if len(filled) != 1 or any(map(is_value, filled[0])):
        return None
    table = SourceTable(rows, "columns", list(map(text, filled[0])), [], [])
    columns = [SourceColumn(table, at, ".") for at in range(len(table.headings))]
    unassigned = Roles(columns, {})
    dates = [each for each in unassigned.headed("found") + unassigned.headed("date") if not each.heading.says("person")]
    if not dates:
        return None
    labels = unassigned.headed("severity", "component", "version", "labels", "status", "resolution", "custom")
    roles = {each.index: "closed" for each in unassigned.headed("closed")[:1]}
    roles |= {each.index: "label" for each in labels}
    return Roles(columns, roles | {dates[0].index: "date"})


def no_reports(roles: Roles) -> Reports:
    """No report, but the labels and closings that these columns would give."""
    labels = {label_name(each): Label(label_subject(each), (), _NO_ROWS) for each in roles["label"]}
    return Reports(np.zeros(0), np.zeros(0) if roles["closed"] or roles.headed("status") else None, labels)


def quiet_days(roles: Roles, reports: Reports, reading: Reading, findings: Findings) -> Built:
    """Count no failure in each period between the dates of testing, which must both be given."""
    assert reading.start_date
    assert reading.end_date
    span = midnight(reading.start_date), midnight(reading.end_date)
    timeline = per_period(np.zeros(0), period_for(span, reading, findings), reading, span, cut=True)
    data = FailureData.from_counts(timeline.ends, np.zeros(len(timeline.ends)))
    data = replace(data, unit=timeline.unit, calendar=timeline.calendar, reports=reports, origin="No report")
    return Built(data, "dated reports", roles["date"][:1], roles, _NO_ROWS)
