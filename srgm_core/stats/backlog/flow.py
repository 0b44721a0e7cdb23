"""Reports found, fixed and open over time, from closing dates or from counts per period."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData


@dataclass(frozen=True, eq=False)
class Ledger:
    """Running totals at each of `times`, from zero to the end of testing. `found` starts at those open before."""

    times: Array
    found: Ints
    fixed: Ints

    @property
    def open(self) -> Ints:
        return self.found - self.fixed

    def row_at(self, time: float) -> int:
        return max(int(np.searchsorted(self.times, time * (1 + 1e-12), side="right")) - 1, 0)

    def open_at(self, time: float) -> int:
        return int(self.open[self.row_at(time)])


def closings(data: FailureData) -> Array | None:
    """When each report was closed, if the data says."""
    return data.reports.closed if data.reports else None


def has_fixes(data: FailureData) -> bool:
    return closings(data) is not None or data.fixes is not None


def ledger(data: FailureData) -> Ledger:
    if data.reports and (closed := closings(data)) is not None:
        times = np.unique(np.concatenate([[0.0, data.end], data.reports.found, closed[closed <= data.end]]))
        return Ledger(times, *(np.searchsorted(np.sort(each), times, "right") for each in (data.reports.found, closed)))
    if data.fixes is None:
        raise DataError(
            "The data doesn't say when reports were closed. Give the role “closed” to a column of closing dates, "
            "or of the fixes in each period."
        )
    found = data.fixes.open_before + np.append(0, data.cumulative)
    book = Ledger(np.append(0.0, data.times), found, np.append(0, np.cumsum(data.fixes.counts)))
    if (row := int(np.argmax(book.open < 0))) > 0:
        raise DataError(
            f"By interval {row}, {book.fixed[row]:,} reports are fixed but only {book.found[row]:,} found. "
            "Add those that were open before testing began to the first interval."
        )
    return book
