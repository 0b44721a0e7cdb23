"""Open reports that the user's choices keep out of sight. They stand in the way of "none is open"."""

from dataclasses import replace

import numpy as np

from srgm_core.data.failures import FailureData

from .attempt import attempt
from .building.built import Built
from .choices import Reading
from .open_file import OpenFile


def with_open_left_out(built: Built, opened: OpenFile, reading: Reading) -> FailureData:
    data = built.data
    is_narrowed = reading.keep or reading.start_date or reading.skip_rows
    if not (is_narrowed and data.calendar and data.reports) or data.reports.closed is None:
        return data
    roles = built.roles.without(*built.roles["label"]).by_letter()
    widest = replace(reading, keep={}, start_date=None, skip_rows=[], columns=roles)
    whole = attempt(opened, widest).built or attempt(opened, replace(widest, skip_rows=reading.skip_rows)).built
    if not (whole and whole.data.calendar and whole.data.reports) or whole.data.reports.closed is None:
        return data
    end = whole.data.calendar.times(data.calendar.dates([data.end]))[0]
    is_open = (whole.data.reports.found <= end) & (whole.data.reports.closed > end)
    is_left_out = ~np.isin(np.asarray(whole.roles.table.rows)[whole.places], built.roles.table.rows)
    return replace(data, reports=replace(data.reports, open_left_out=int((is_open & is_left_out).sum())))
