"""Failure data: one type for failure times and for counts per interval."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import compress
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.common import words
from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.common.cache import fingerprint
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_FAILURES
from srgm_core.common.presentable import Plottable

from .calendar import DAY, Calendar
from .dates import DatedSpan
from .durations import Duration, in_units
from .reports import Fixes, Label, Reports, Systems
from .validation import ROUNDING, checked_effort, checked_end, checked_numbers, refuse_any

_NO_TEST = "The data needs at least one failure, or the time at which testing ended. Give that as `end`."
# Some of the reports: by label, the values that they may have.
Part = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True, eq=False)
class FailureData(Plottable):
    """A test's failures, of which there may be none.

    Get one from `read`, `from_times`, `from_gaps`, `from_counts` or `from_dates`. It never changes, and its methods
    return new data. Its `reports`, `fixes`, `systems` and `origin` are internal.

    `to_frame()` has a row for each failure or interval. An interval's `time` is its end, and its `date` is its start.
    `plot()` draws "cumulative", "gaps" or "intensity".

    Attributes
    ----------
    kind : {"times", "counts"}
        Whether each failure has its time, or the failures are counted per interval.
    times : numpy.ndarray
        The failure times, or the intervals' ends, from the start of testing.
    counts : numpy.ndarray
        The failures at each of `times`. For failure times, these are all ones.
    end : float
        When testing ended.
    unit : str
        The name of the unit of time, such as "days". It is empty if unknown.
    notes : tuple of str
        How the file was read.
    calendar : Calendar or None
        For data with dates, its `dates(times)` and `times(dates)` convert between test times and dates.
    marks : mapping
        A text for each failure, under the keys "mode", "type" and "fixed".
    effort : mapping
        Each interval's amount of each kind of testing, the main one first.
    doubts : tuple of str
        Questions about how the file was read that nobody has answered.

    Examples
    --------
    >>> data = srgm.read("sample_data/tracker-release.csv")
    >>> data
    FailureData(times, 433 failures, end=186.743 days)
    >>> data.to_frame()["Priority"].value_counts().head(2).to_dict()
    {'Major': 184, 'Minor': 118}
    """

    kind: Literal["times", "counts"]
    times: Array
    counts: Ints
    end: float
    unit: str = ""
    notes: tuple[str, ...] = ()
    calendar: Calendar | None = None
    marks: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    effort: Mapping[str, Array] = field(default_factory=dict)
    doubts: tuple[str, ...] = ()
    reports: Reports | None = None
    fixes: Fixes | None = None
    systems: Systems | None = None
    origin: str = ""

    def __post_init__(self) -> None:
        self.times.setflags(write=False)
        self.counts.setflags(write=False)

    @classmethod
    def from_times(cls, times: ArrayLike, end: float | None = None) -> FailureData:
        """Build data from the time of each failure.

        Parameters
        ----------
        times : array_like
            Times from the start of testing, in any unit. They are above 0 and never decrease.
        end : float, optional
            When testing ended, counted from its start. By default, at the last failure. Data without a failure needs
            it.

        Returns
        -------
        FailureData
            Of the kind "times".

        Examples
        --------
        >>> srgm.FailureData.from_times([3, 33, 146], end=200)
        FailureData(times, 3 failures, end=200)
        >>> srgm.FailureData.from_times([], end=500)
        FailureData(times, 0 failures, end=500)
        """
        values = checked_numbers(times, "Failure")
        refuse_any(values == 0, "Failure {} is at time zero. Start the clock before the first failure.")
        refuse_any(np.diff(values, prepend=0) < 0, "Time runs backwards at failure {}. Times must not decrease.")
        if not len(values) and end is None:
            raise DataError(_NO_TEST)
        last = float(values.max(initial=0.0))
        return cls(
            "times", values, np.ones(len(values), dtype=np.int64), last if end is None else checked_end(end, last)
        )

    @classmethod
    def from_gaps(cls, gaps: ArrayLike, end: float | None = None) -> FailureData:
        """Build data from the times between failures.

        Parameters
        ----------
        gaps : array_like
            The wait for each failure, in any unit. The first is from the start of testing.
        end : float, optional
            When testing ended, counted from its start. By default, at the last failure. Data without a failure needs
            it.

        Returns
        -------
        FailureData
            Of the kind "times".

        Examples
        --------
        >>> srgm.FailureData.from_gaps([3, 30, 113]).times.tolist()
        [3.0, 33.0, 146.0]
        """
        return cls.from_times(np.cumsum(checked_numbers(gaps, "Time between failures")), end)

    @classmethod
    def from_counts(
        cls, ends: ArrayLike, counts: ArrayLike, effort: Mapping[str, ArrayLike] | None = None
    ) -> FailureData:
        """Build data from the failures in each interval.

        Parameters
        ----------
        ends : array_like
            Each interval's end, in any unit. The first interval starts at zero, and each other at the end of the last.
        counts : array_like
            The failures in each interval. They may all be zero.
        effort : mapping of str to array_like, optional
            Each interval's amount of each kind of testing, such as hours. The first kind is the main one.

        Returns
        -------
        FailureData
            Of the kind "counts".

        Examples
        --------
        >>> srgm.FailureData.from_counts([1, 2, 3], [9, 4, 1], effort={"hours": [40, 40, 32]})
        FailureData(counts, 14 failures, end=3)
        """
        times, found = checked_numbers(ends, "Interval end"), checked_numbers(counts, "Count")
        if not len(times):
            raise DataError("There are no intervals. Give the end of at least one, and its count.")
        if len(times) != len(found):
            raise DataError(f"There are {len(times)} interval ends but {len(found)} counts. Give one of each.")
        refuse_any(
            np.diff(times, prepend=0) <= 0, "Interval {} does not end after it starts. Ends must increase from 0."
        )
        refuse_any(found != np.round(found), "Count {} is not a whole number.")
        if found.max() > MAX_FAILURES or found.sum() > MAX_FAILURES:
            raise DataError(f"The counts hold more than {MAX_FAILURES:,} failures, which is the limit.")
        return cls(
            "counts", times, found.astype(np.int64), float(times[-1]), effort=checked_effort(effort or {}, found)
        )

    @classmethod
    def from_dates(
        cls, dates: Iterable[object], end: date | str | None = None, *, start: date | str | None = None
    ) -> FailureData:
        """Build data from the dates on which failures were found. Its unit is days, and it has a calendar.

        Parameters
        ----------
        dates : iterable
            Dates, pandas or NumPy times, or texts such as "2026-01-31", in any order.
        end : date or str, optional
            When testing ended. A date without a time of day includes that day. By default, with the last failure.
        start : date or str, optional
            When testing began. By default, on the morning of the first failure. Data without a failure needs both
            `start` and `end`.

        Returns
        -------
        FailureData
            Failure times, or counts per day where no date has a time of day.

        Examples
        --------
        >>> srgm.FailureData.from_dates(["2026-03-02", "2026-03-04", "2026-03-02"], end="2026-03-05").counts.tolist()
        [2, 0, 1, 0]
        >>> srgm.FailureData.from_dates([], start="2026-03-01", end="2026-03-31")
        FailureData(counts, 0 failures, end=31 days)
        """
        span = DatedSpan.of(dates, start, end)
        if span.has_times:
            data = cls.from_times(span.days, span.length)
        else:
            counts = np.bincount(span.days.astype(np.int64), minlength=int(np.ceil(span.length)))
            data = cls.from_counts(np.arange(1, len(counts) + 1), counts)
        return replace(data, unit="days", calendar=Calendar(span.origin, DAY))

    @cached_property
    def n_failures(self) -> int:
        """The number of failures."""
        return int(self.counts.sum())

    @property
    def gaps(self) -> Array:
        """The times between failures, or for counts the intervals' lengths."""
        return np.diff(self.times, prepend=0.0)

    @property
    def cumulative(self) -> Ints:
        """The failures seen up to each of `times`."""
        return np.cumsum(self.counts)

    @cached_property
    def digest(self) -> str:
        """A key that is equal for data with equal content."""
        return fingerprint(self)

    def subset(self, first: int, last: int) -> FailureData:
        """Keep some of the failures or intervals. The clock restarts at the one before them.

        Parameters
        ----------
        first, last : int
            The first and the last to keep, counted from 1.

        Returns
        -------
        FailureData
            It ends with its last row, or with the test if that is the last row of all.

        Examples
        --------
        >>> srgm.FailureData.from_times([2, 5, 9, 14]).subset(2, 3).times.tolist()
        [3.0, 7.0]
        """
        size = len(self.times)
        if (first, last) == (1, size):
            return self
        if not size:
            raise DataError(f"A subset from {first} to {last} is impossible, as the data has no failure.")
        if not 1 <= first <= last <= size:
            raise DataError(f"A subset from {first} to {last} is impossible. Choose a range within 1 to {size}.")
        before = int(np.searchsorted(self.times, self.times[first - 1]))
        start = float(self.times[before - 1]) if before else 0.0
        notes = self.notes
        if before < first - 1:
            origin = f"failure {before}" if before else "the start of testing"
            notes += (f"Failure {first} ties with the one before it, so the subset's clock starts at {origin}.",)
        end = self.end if last == size else float(self.times[last - 1])
        part = self._rows(first - 1, last, end)
        calendar = self.calendar and self.calendar.restarted(start)
        reports = part.reports and part.reports.between(start, np.inf)
        return replace(part, times=part.times - start, end=end - start, notes=notes, calendar=calendar, reports=reports)

    def until(self, t: Duration) -> FailureData:
        """Keep what was known at an earlier time.

        Parameters
        ----------
        t : float or Timedelta
            The time from the start of testing, in the data's unit.

        Returns
        -------
        FailureData
            It ends at `t`, or for counts with the last whole interval.

        Examples
        --------
        >>> srgm.FailureData.from_times([2, 5, 9, 14]).until(7)
        FailureData(times, 2 failures, end=7)
        """
        t = in_units("t", t, self, since=0.0)
        if t >= self.end:
            return self
        known = int(np.searchsorted(self.times, t * (1 + ROUNDING), side="right")) if t > 0 else 0
        last = float(self.times[known - 1]) if known else 0.0
        end = last if self.kind == "counts" else max(float(t), last)
        if not end > 0:
            missing = "No interval had ended" if self.kind == "counts" else "Testing had not begun"
            raise DataError(f"{missing} by time {t:g}. Choose a later time.")
        return self._rows(0, known, end)

    def split(self, label: str) -> dict[str, FailureData]:
        """Split the failures by the values of a label.

        A report with several values is in each of their parts, and one without any is in none.

        Parameters
        ----------
        label : str
            The heading of a column of labels, such as "Priority".

        Returns
        -------
        dict of str to FailureData
            The largest part first. The parts start and end together.

        Examples
        --------
        >>> data = srgm.read("sample_data/tracker-release.csv")
        >>> data.split("Priority")["Critical"]
        FailureData(times, 75 failures, end=186.743 days)
        """
        values = label_of(self, label)
        return {value: only(self, values.has([value])) for value in values.tally}

    def spread(self) -> FailureData:
        """Turn counts into times: k failures in an interval are placed at (i - 0.5) / k of it.

        Returns
        -------
        FailureData
            Of the kind "times". Data that already has times is returned as it is.

        Examples
        --------
        >>> srgm.FailureData.from_counts([4, 6], [2, 1]).spread().times.tolist()
        [1.0, 3.0, 5.0]
        """
        if self.kind == "times":
            return self
        interval = np.repeat(np.arange(len(self.counts)), self.counts)
        from_last = self.cumulative[interval] - np.arange(self.n_failures) - 0.5
        times = self.times[interval] - self.gaps[interval] * from_last / self.counts[interval]
        ones = np.ones(len(times), dtype=np.int64)
        return replace(self, kind="times", times=times, counts=ones, effort={}, fixes=None)

    def ending_at(self, end: Duration) -> FailureData:
        """Let the test run on without another failure.

        No effort is known for the added time, so it counts as none. Reports that were closed later are open.

        Parameters
        ----------
        end : float or Timedelta
            The new end, from the start of testing and in the data's unit.

        Returns
        -------
        FailureData
            The same failures. Counts get one more, empty interval.

        Examples
        --------
        >>> srgm.FailureData.from_times([2, 5, 9, 14]).ending_at(20)
        FailureData(times, 4 failures, end=20)
        """
        end = checked_end(in_units("end", end, self, since=0.0), float(self.times.max(initial=0.0)))
        reports = self.reports and self.reports.between(0, end)
        if self.kind == "times" or end <= self.end * (1 + ROUNDING):
            return replace(self, end=end if self.kind == "times" else self.end, reports=reports)
        return replace(
            self,
            reports=reports,
            times=np.append(self.times, end),
            counts=np.append(self.counts, 0),
            end=end,
            effort={name: np.append(amounts, 0.0) for name, amounts in self.effort.items()},
            fixes=self.fixes and replace(self.fixes, counts=np.append(self.fixes.counts, 0)),
        )

    def _rows(self, start: int, stop: int, end: float) -> FailureData:
        rows, before = slice(start, stop), int(self.counts[:start].sum())
        failures = slice(before, before + int(self.counts[rows].sum()))
        fixes = self.fixes and Fixes(
            self.fixes.counts[rows], self.fixes.open_before + before - int(self.fixes.counts[:start].sum())
        )
        reports = self.reports and self.reports.select(failures)
        is_cut_short = stop < len(self.times) or end < self.end
        return replace(
            self,
            times=self.times[rows],
            counts=self.counts[rows],
            end=end,
            marks={key: values[rows] for key, values in self.marks.items()},
            effort={name: amounts[rows] for name, amounts in self.effort.items()},
            reports=reports.as_of(end) if reports and is_cut_short else reports,
            fixes=fixes,
            # A stretch of the total running time doesn't say which of its own ages each system went through.
            systems=self.systems if (start, end) == (0, self.end) else None,
        )

    def __repr__(self) -> str:
        return f"FailureData({self.kind}, {self.n_failures} failures, end={self.end:g} {self.unit}".rstrip() + ")"


def label_of(data: FailureData, name: str) -> Label:
    """The label under this heading. Its case matters only between headings that differ in nothing else."""
    labels = data.reports.labels if data.reports else {}
    if label := labels.get(name) or {each.casefold(): labels[each] for each in labels}.get(name.casefold()):
        return label
    known = f"Its labels are {words.listed(labels)}." if labels else "Give a column the role “label”."
    raise DataError(f"The data has no label “{name[:60]}”. {known}")


def members(data: FailureData, part: Part) -> Mask:
    """Which reports have, under each label, one of its values."""
    inside = np.ones(data.n_failures, dtype=bool)
    for heading, values in part.items():
        inside &= label_of(data, heading).has(values)
    return inside


def as_sfrat_reads(data: FailureData) -> FailureData:
    """Turn counts into times as SFRAT does: spread evenly, with testing ending at the last failure."""
    if data.kind == "times":
        return data
    spread = data.spread()
    return replace(spread, end=float(spread.times[-1])) if data.n_failures else spread


def only(data: FailureData, kept: Mask) -> FailureData:
    """The same test, counting only some of its failures. `kept` has an entry for each failure."""
    if not kept.any():
        raise DataError("No failure is left.")
    reports, systems = data.reports and data.reports.select(kept), data.systems and data.systems.select(kept)
    part = replace(data, reports=reports, systems=systems, fixes=None)
    if data.kind == "counts":
        intervals = np.repeat(np.arange(len(data.counts)), data.counts)
        return replace(part, counts=np.bincount(intervals[kept], minlength=len(data.counts)), marks={})
    marks = {key: tuple(compress(values, kept)) for key, values in data.marks.items()}
    return replace(part, times=data.times[kept], counts=data.counts[kept], marks=marks)
