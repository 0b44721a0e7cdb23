"""Reports found, fixed and open over time, from closing dates or from counts per period."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData


@dataclass(frozen=True, eq=False)
class CumulativeFlow:
    """The cumulative flow diagram: running totals of reports found and fixed at each of `times`.

    The times run from zero to the end of testing, and `found` starts at the reports that were open before.
    """

    times: Array
    found: Ints
    fixed: Ints

    @property
    def open(self) -> Ints:
        return self.found - self.fixed

    @property
    def mean_time_to_fix(self) -> float:
        """The mean time that a report stays open, by Little's law: the area under the backlog over the fixes."""
        return float(np.trapezoid(self.open, self.times) / self.fixed[-1]) if self.fixed[-1] else np.inf

    def row_at(self, time: float) -> int:
        return max(int(np.searchsorted(self.times, time * (1 + 1e-12), side="right")) - 1, 0)

    def open_at(self, time: float) -> int:
        return int(self.open[self.row_at(time)])


def closings(data: FailureData) -> Array | None:
    """When each report was closed, if the data says. One that closed after the last was found counts at the end."""
    if not data.reports or (closed := data.reports.closed) is None:
        return None
    return np.where(np.isinf(closed), closed, np.minimum(closed, data.end))


def has_fixes(data: FailureData) -> bool:
    return closings(data) is not None or data.fixes is not None


def cumulative_flow(data: FailureData) -> CumulativeFlow:
    if data.reports and (closed := closings(data)) is not None:
        times = np.unique(np.concatenate([[0.0, data.end], data.reports.found, closed[closed <= data.end]]))
        return CumulativeFlow(
            times, *(np.searchsorted(np.sort(each), times, "right") for each in (data.reports.found, closed))
        )
    if data.fixes is None:
        raise DataError(
            "The data doesn't say when reports were closed. Give the role “closed” to a column of closing dates, "
            "or of the fixes in each period."
        )
    found = data.fixes.open_before + np.append(0, data.cumulative)
    flow = CumulativeFlow(np.append(0.0, data.times), found, np.append(0, np.cumsum(data.fixes.counts)))
    if (row := int(np.argmax(flow.open < 0))) > 0:
        raise DataError(
            f"By interval {row}, {flow.fixed[row]:,} reports are fixed but only {flow.found[row]:,} found. "
            "Add those that were open before testing began to the first interval."
        )
    return flow


def recent_rates(data: FailureData, flow: CumulativeFlow, span: float, period: float) -> tuple[float, float, float]:
    """The reports found and fixed in a `period`, over about the last `span`, and the span that was used."""
    row = flow.row_at(data.end - span)
    used = float(data.end - flow.times[row]) if data.kind == "counts" else span
    found, fixed = (float(totals[-1] - totals[row]) * period / used for totals in (flow.found, flow.fixed))
    return found, fixed, used


def open_count(data: FailureData) -> int | None:
    """The reports open now, if the data says."""
    if data.reports and (is_open := data.reports.is_open) is not None:
        return int(is_open.sum())
    return int(cumulative_flow(data).open[-1]) if data.fixes else None
