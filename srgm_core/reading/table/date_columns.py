"""What a column of dates shows about its rows: whether they have times of day, and whether each row has a date."""

import numpy as np

from srgm_core.data.calendar import DAY
from srgm_core.reading.cells.timestamps import day_order, timestamps

from .columns import SourceColumn


def has_clock_times(column: SourceColumn) -> bool:
    seconds = column.sampled_seconds
    return len(set((seconds[~np.isnan(seconds)] % DAY).tolist()) - {0.0}) > 0


def is_any_moment(column: SourceColumn) -> bool:
    """Whether the times come as failures do, and not as a schedule's would."""
    steps = np.round(np.abs(column.order.steps) / 3600)
    return has_clock_times(column) and len(steps) > 2 and bool(np.mean(steps == np.median(steps)) < 0.5)


def is_written_once(column: SourceColumn) -> bool:
    """Whether each day stands only on the first of its rows."""
    if not 0 < column.share_filled < 1 or column.cells[0] == "" or has_clock_times(column):
        return False
    written = [cell for cell in column.cells if cell != ""]
    steps = np.diff(timestamps(written, day_order(written)[0]).written)
    is_ordered = len(steps) > 0 and max((steps > 0).mean(), (steps < 0).mean()) >= 0.9
    return is_ordered and "" in column.cells and not column.heading.says("closed", "changed")
