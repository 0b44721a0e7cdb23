"""Open reports that a reading keeps out of sight. They stand in the way of "none is open"."""

from dataclasses import replace

import numpy as np

from srgm_core.data.failures import FailureData

from .attempt import attempt
from .building.built import Built
from .choices import Reading, column_index
from .findings import Findings
from .open_file import OpenFile


def with_open_left_out(built: Built, opened: OpenFile, reading: Reading, findings: Findings) -> FailureData:
    """Count them. Stories and the like are no reports of failures, and nor is any type that the user left out."""
    data, table = built.data, built.roles.table
    keep = {name: values for name, values in reading.keep.items() if column_index(name) in findings.type_columns}
    types = {table.headings[at].casefold() for at in findings.type_columns}
    leave_out = {name: values for name, values in reading.leave_out.items() if name.casefold() in types}
    widest = replace(reading, keep=findings.widened | keep, leave_out=leave_out, start_date=None, skip_rows=[])
    if widest == reading or data.reports is None or data.reports.is_open is None:
        return data
    widest = replace(widest, columns=built.roles.without(*built.roles["label"]).by_letter())
    whole = attempt(opened, widest).built or attempt(opened, replace(widest, skip_rows=reading.skip_rows)).built
    if not (whole and whole.data.reports):
        return data
    is_left_out = ~np.isin(np.asarray(whole.roles.table.rows)[whole.places], table.rows)
    return replace(data, reports=data.reports.leaving_out(whole.data.reports.select(is_left_out)))
