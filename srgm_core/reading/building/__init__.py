"""A table and its columns' roles as failure data, with a sentence that says how it was read."""

from dataclasses import replace

import numpy as np

from srgm_core.common.errors import DataError
from srgm_core.data.reports import Reports
from srgm_core.reading.checks.duplicates import without_copied_periods, without_copied_reports
from srgm_core.reading.checks.future_rows import without_future_rows
from srgm_core.reading.checks.numbers import doubt_decimal, refuse_overlong_rows
from srgm_core.reading.checks.outlying_numbers import without_codes
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Findings
from srgm_core.reading.roles import Roles

from .built import Built
from .closings import standings_of, with_standings
from .counts import counts
from .dated_reports import dated_reports
from .details import with_details
from .labels import with_labels, with_marks
from .releases import end_to_end, parts_of
from .systems import several_systems
from .times import failure_times


def build(roles: Roles, reading: Reading, findings: Findings) -> Built:
    refuse_overlong_rows(roles.table)
    doubt_decimal(roles, reading, findings)
    parts = parts_of(roles.columns)
    built = [_one_test(roles.select(rows), reading, findings) for rows in parts.values()]
    whole = end_to_end(roles, list(parts), built, findings) if parts else _one_test(roles, reading, findings)
    data = replace(whole.data, reports=_reports(whole, reading, findings))
    return replace(whole, data=with_marks(data, whole))


def _reports(built: Built, reading: Reading, findings: Findings) -> Reports | None:
    """What is known of each failure besides its time, if anything is."""
    data, roles = built.data, built.roles
    reports = data.reports or Reports(np.repeat(data.times, data.counts))
    is_undated_log = not roles.first("date", "count", "cumulative")
    if is_undated_log and (standings := standings_of(roles, None, None, findings)):
        reports = with_standings(reports, standings.select(built.places), data, reading, findings)
    reports = with_details(with_labels(reports, built), built, findings)
    known = (reports.is_open, reports.ids, reports.links)
    return reports if reports.labels or any(each is not None for each in known) else None


def _one_test(roles: Roles, reading: Reading, findings: Findings) -> Built:
    if roles.has_counts:
        roles = without_copied_periods(without_future_rows(roles, findings), reading, findings)
        return counts(without_codes(roles, reading, findings), reading, findings)
    if roles["date"]:
        return dated_reports(without_copied_reports(roles, reading, findings), reading, findings)
    if not roles.first("gap", "time", "clock", "indicator"):
        raise DataError(
            "No column holds the failures. Give one the role of failure time, time between failures, count or date."
        )
    roles = without_future_rows(roles, findings)
    has_systems = roles["system"] and roles.first("time", "gap") and len(set(roles["system"][0].texts)) > 1
    return several_systems(roles, reading, findings) if has_systems else failure_times(roles, reading, findings)
