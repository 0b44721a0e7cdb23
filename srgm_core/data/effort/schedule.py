"""Lays typed effort and days off over the data, so that each interval carries its effort."""

import math
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Ints
from srgm_core.common.errors import DataError
from srgm_core.data.calendar import DAY
from srgm_core.data.failures import FailureData

from .parsing import EffortLog

# Failure times with days off alone are counted in about this many periods, unless days or weeks serve.
_PERIODS = 100
_MOST_DAILY = 120
_SAME, _SLIVER = 1e-9, 1e-12


@dataclass(frozen=True, eq=False)
class Schedule:
    """When testing was done, on the whole test's clock. `off` has a row for each stretch of days off."""

    log: EffortLog | None
    off: Array

    def working(self, times: Array) -> Array:
        """The time up to each of these that was not off."""
        if not len(self.off):
            return times
        edges = np.unique(np.concatenate([self.off.ravel(), times]))
        started, ended = (np.searchsorted(np.sort(each), edges[1:]) for each in self.off.T)
        totals = np.append(0.0, np.cumsum(np.diff(edges) * (started == ended)))
        return np.asarray(np.interp(times, edges, totals))

    def amounts(self, edges: Array, unit: str) -> dict[str, Array]:
        """The effort between each two edges. A period's effort is spread evenly over its working time."""
        if not self.log:
            return {f"{words.plural(unit)} of testing": _steps(self.working(edges))}
        if np.array_equal(edges, self.log.edges):
            return self.log.amounts
        own, wanted = np.split(self.working(np.append(self.log.edges, edges)), [len(self.log.edges)])
        return {
            name: _steps(np.interp(wanted, own, np.append(0.0, np.cumsum(each * (np.diff(own) > 0)))))
            for name, each in self.log.amounts.items()
        }


def when(data: FailureData, time: float) -> str:
    """A date where the data has them, or else a test time with its unit."""
    return words.date(data.calendar.date(time)) if data.calendar else words.duration(time, data.unit)


def check_log(log: EffortLog, data: FailureData) -> None:
    """Raise a `DataError` unless the log covers the test, and has effort wherever a failure was found."""
    if log.edges[0] > _SAME * data.end:
        raise DataError(
            f"Line {log.lines[0]} starts at {when(data, log.edges[0])}, but testing began at {when(data, 0)}. "
            "Add the periods before it."
        )
    if log.edges[-1] < data.end * (1 - _SAME):
        raise DataError(
            f"Line {log.lines[-1]} ends at {when(data, log.edges[-1])}, but testing ran until "
            f"{when(data, data.end)}. Add the periods after it."
        )
    edges = np.append(0.0, data.times) if data.kind == "counts" else log.edges
    idle = sum(Schedule(log, np.empty((0, 2))).amounts(edges, "").values()) == 0
    if (wrong := np.logical_and(idle, _counted(data, edges) > 0)).any():
        end = edges[wrong.argmax() + 1]
        line = log.lines[int(np.searchsorted(log.edges, end * (1 - _SAME))) - 1]
        raise DataError(f"Line {line} gives no effort, but failures were found then. Give the effort that found them.")


def check_days_off(schedule: Schedule, data: FailureData) -> None:
    """Raise a `DataError` if the whole test is off, or an interval that holds failures or effort is."""
    if not np.diff(schedule.working(np.array([0.0, data.end]))).any():
        raise DataError("The whole test would be off.")
    if log := schedule.log:
        wrong = np.logical_and(_steps(schedule.working(log.edges)) == 0, sum(log.amounts.values()) > 0)
        if (wrong := wrong & (np.diff(log.edges) > 0)).any():
            raise DataError(f"Line {log.lines[wrong.argmax()]} of the effort falls wholly on days off, but is not 0.")
    wrong = (_steps(schedule.working(np.append(0.0, data.times))) == 0) & (data.counts > 0)
    if data.kind == "counts" and wrong.any():
        row = int(wrong.argmax())
        raise DataError(
            f"Interval {row + 1}, from {when(data, data.times[row] - data.gaps[row])}, would be off, but it has "
            f"{words.count(data.counts[row], 'failure')}. Leave it out of the days off."
        )


def scheduled(data: FailureData, schedule: Schedule, start: float) -> FailureData:
    """The data with its effort. Its clock reads zero at `start` of the schedule's. Failure times become counts."""
    if (log := schedule.log) and any(each[log.edges[:-1] >= start + data.end].any() for each in log.amounts.values()):
        note = "Effort after the end of the data is left out. If it found no failure, set a later end of testing."
        data = replace(data, notes=(*data.notes, note))
    if data.kind == "times":
        return _grouped(data, schedule, start)
    if data.effort and not schedule.log:
        return replace(data, notes=(*data.notes, "The days off change nothing, as the file gives the effort."))
    typed = schedule.amounts(start + np.append(0.0, data.times), data.unit)
    return replace(data, effort=typed | {name: each for name, each in data.effort.items() if name not in typed})


def _grouped(data: FailureData, schedule: Schedule, start: float) -> FailureData:
    periods = schedule.log.edges if schedule.log else _periods(data, start)
    inner = np.unique(np.append(periods, schedule.off)) - start
    inner = inner[(inner > 0) & (inner < (1 - _SAME) * data.end)]
    edges = np.concatenate([[0.0], inner[np.diff(inner, prepend=0) > _SAME * data.end], [data.end]])
    effort, counts = schedule.amounts(start + edges, data.unit), _counted(data, edges)
    notes = [f"To go by effort, the failures are counted in {words.count(len(counts), 'period')}."]
    worked = np.flatnonzero(sum(effort.values()))
    if not len(worked):
        raise DataError("These failures all fall on days off.")
    homes = worked[np.minimum(np.searchsorted(worked, np.arange(len(counts))), len(worked) - 1)]
    if (moved := counts * (homes != np.arange(len(counts)))).any():
        first = int(counts[: (moved > 0).argmax()].sum())
        notes.append(
            f"Failures on days off ({moved.sum():,}, from failure {first + 1:,} at {when(data, data.times[first])}) "
            "count with the next day of testing."
        )
    counts = np.bincount(homes, counts, len(counts)).astype(np.int64)
    return replace(
        data, kind="counts", times=edges[1:], counts=counts, effort=effort, marks={}, notes=(*data.notes, *notes)
    )


def _steps(totals: Array) -> Array:
    """Difference running totals.

    Edges that differ only by rounding must leave no sliver of effort in a period that had none.
    """
    steps = np.diff(totals)
    return np.where(steps > _SLIVER * totals[-1], steps, 0.0)


def _periods(data: FailureData, start: float) -> Array:
    step = 10.0 ** math.floor(math.log10(data.end / _PERIODS) + 0.5)
    if data.calendar:
        day = DAY / data.calendar.unit_seconds
        week = day * (5 if data.calendar.working_days else 7)
        step = day if data.end <= _MOST_DAILY * day else week
    return np.arange(math.floor(start / step), math.ceil((start + data.end) / step) + 1).astype(float) * step


def _counted(data: FailureData, edges: Array) -> Ints:
    """Count the failures between edges.

    A report stamped at midnight belongs to the day that starts then.
    """
    is_stamp = data.calendar is not None and data.kind == "times" and not data.calendar.working_days
    periods = np.searchsorted(edges, data.times, side="right" if is_stamp else "left") - 1
    return np.bincount(np.clip(periods, 0, len(edges) - 2), data.counts, len(edges) - 1).astype(np.int64)
