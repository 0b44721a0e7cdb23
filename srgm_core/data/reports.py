"""What a tracker or a sheet knows about each failure besides its time: when it was closed, its labels, its system."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask, Texts

from .run_history import RunHistory

Subject = Literal["severity", "component", "version", "other"]

_WEB_ADDRESS = re.compile(r"https?://[^\s\x00-\x1f\x7f<>\"]{1,500}", re.IGNORECASE)


def value_key(value: str) -> str:
    """What a label's value is matched by. Letter case, full-width letters and a closing "." or "!" make no new one."""
    folded = unicodedata.normalize("NFKC", value).casefold()
    return folded.rstrip(".!。") or folded


@dataclass(frozen=True, eq=False)
class Label:
    """One way to sort reports. Report i has the values `sets[codes[i]]`: several, one or none."""

    subject: Subject
    sets: tuple[tuple[str, ...], ...]
    codes: Ints

    @classmethod
    def of(cls, subject: Subject, values: Iterable[tuple[str, ...]]) -> Label:
        """From each report's values."""
        sets = list(values)
        return cls.coded(subject, sets, np.arange(len(sets)))

    @classmethod
    def coded(cls, subject: Subject, sets: Sequence[tuple[str, ...]], codes: Ints) -> Label:
        """From sets that may repeat. Values with the same `value_key` are one, in its commonest spelling."""
        spellings = {value_key(value): value for value in reversed(cls(subject, tuple(sets), codes).tally)}
        alike = [tuple(dict.fromkeys(spellings.get(value_key(value), value) for value in each)) for each in sets]
        numbers = {each: number for number, each in enumerate(dict.fromkeys(alike))}
        return cls(subject, tuple(numbers), np.array([numbers[each] for each in alike], dtype=np.int64)[codes])

    @cached_property
    def tally(self) -> dict[str, int]:
        """The reports with each value that any has, the commonest first."""
        found: dict[str, int] = {}
        for values, count in zip(self.sets, np.bincount(self.codes, minlength=len(self.sets)).tolist(), strict=True):
            for value in dict.fromkeys(values if count else ()):
                found[value] = found.get(value, 0) + count
        return dict(sorted(found.items(), key=lambda entry: -entry[1]))

    def has(self, values: Collection[str]) -> Mask:
        """Which reports have any of these values, in any of their spellings."""
        wanted = set(map(value_key, values))
        return np.array([not wanted.isdisjoint(map(value_key, each)) for each in self.sets], dtype=bool)[self.codes]

    def has_only(self, values: Collection[str]) -> Mask:
        """Which reports have some of these values, and no other."""
        wanted = set(map(value_key, values))
        return self.has(values) & ~self.has([value for value in self.tally if value_key(value) not in wanted])

    def select(self, which: Mask | Ints | slice) -> Label:
        """Keep some of the reports.

        Values that only the other reports have are forgotten.
        """
        used, codes = np.unique(self.codes[which], return_inverse=True)
        return Label(self.subject, tuple(self.sets[code] for code in used.tolist()), codes)


@dataclass(frozen=True, eq=False)
class Undecided:
    """Open reports that the reader left out unasked, as their type is unknown. They may be failures all the same."""

    types: Texts
    labels: Mapping[str, Label]

    def types_in(self, part: Iterable[tuple[str, Collection[str]]]) -> Texts:
        """The type of each report that has, under each heading, one of its values. A missing label rules none out."""
        labels = {name.casefold(): label for name, label in self.labels.items()}
        inside = np.ones(len(self.types), dtype=bool)
        for heading, values in part:
            if label := labels.get(heading.casefold()):
                inside &= label.has(values)
        return self.types[inside]


@dataclass(frozen=True, eq=False)
class Reports:
    """What is known of each failure's report, in order of time, also where the data holds counts.

    Times are on the data's clock. `found` is the interval's end where nothing more exact is known. `closed` is never
    before `found`, may lie after the data's end, and is infinite for an open report. It is None where the file has no
    closing dates, and then `open_by_status` may still say which reports are open. `labels` goes by heading.
    `open_left_out` counts the file's reports that are still open, but that its reading left out.
    `statuses_left_out` counts all those left out by their status, so that a rule for closing can judge them too.
    Those that are `undecided` withhold "met" wherever they would count.

    `ids` are the tracker's own, such as APP-412. `titles`, `links` and `statuses` are empty for a report without one.
    `unsure` marks reports whose status is unknown, or whose columns disagree.

    `overruled` is NaN except for an open report that has a closing date. There it is the time at which the report
    closes if its status is ruled to be closed, or infinite if that is after the end of testing.

    `runs` is there if the failures are those of automated tests. It covers the whole file, whatever is selected.
    """

    found: Array
    closed: Array | None = None
    labels: Mapping[str, Label] = field(default_factory=dict)
    open_left_out: int = 0
    ids: Texts | None = None
    titles: Texts | None = None
    links: Texts | None = None
    statuses: Texts | None = None
    open_by_status: Mask | None = None
    unsure: Mask | None = None
    overruled: Array | None = None
    runs: RunHistory | None = None
    statuses_left_out: Mapping[str, int] = field(default_factory=dict)
    undecided: Undecided | None = None

    @property
    def is_open(self) -> Mask | None:
        """Which reports are open now, where the file says."""
        return self.open_by_status if self.closed is None else np.isinf(self.closed)

    @property
    def is_unsure(self) -> Mask:
        """Which reports count as open only because nothing shows that they are closed."""
        if self.unsure is None or self.is_open is None:
            return np.zeros(len(self.found), dtype=bool)
        return self.unsure & self.is_open

    def select(self, which: Mask | Ints | slice) -> Reports:
        kept: dict[str, Any] = {name: each[which] for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, **kept, labels={name: label.select(which) for name, label in self.labels.items()})

    def leaving_out(self, others: Reports) -> Reports:
        """Record that the file has these other reports too, which its reading left out."""
        if (is_open := others.is_open) is None:
            return self
        statuses = Counter([""] * len(is_open) if others.statuses is None else others.statuses.tolist())
        return replace(self, open_left_out=int(is_open.sum()), statuses_left_out=dict(statuses))

    def between(self, start: float, end: float) -> Reports:
        """The reports without any closing after `end`, on a clock that reads zero at `start`."""
        if self.closed is None:
            return replace(self, found=self.found - start)
        overruled = np.full(len(self.found), np.nan) if self.overruled is None else self.overruled
        is_later = np.where(np.isinf(self.closed), overruled, self.closed) > end
        return replace(
            self,
            found=self.found - start,
            closed=np.where(is_later, np.inf, self.closed - start),
            overruled=if_any_time(np.where(is_later, np.inf, overruled - start)),
            unsure=None if self.unsure is None else if_any(self.unsure & ~is_later),
        )

    def as_of(self, time: float) -> Reports:
        """The reports as they were known at an earlier time. A status without a date says nothing about that."""
        if self.closed is None:
            return replace(self, open_by_status=None, unsure=None, statuses=None)
        return self.between(0, time)

    def closed_only(self, is_closed: Mask) -> Reports:
        """Rule that these reports are closed, and all others open. Without a date, a report closes when it is found."""
        if self.closed is None:
            return replace(self, open_by_status=~is_closed, unsure=None)
        dated = np.where(np.isinf(self.closed), np.nan if self.overruled is None else self.overruled, self.closed)
        closed = np.where(is_closed, np.where(np.isnan(dated), self.found, dated), np.inf)
        overruled = if_any_time(np.where(np.isinf(closed), dated, np.nan))
        return replace(self, closed=closed, overruled=overruled, unsure=None)


def web_address(text: str) -> str:
    """The text if it is one http or https address, and otherwise nothing. Only these may become links."""
    return text if _WEB_ADDRESS.fullmatch(text) else ""


def if_any(marks: Mask) -> Mask | None:
    return marks if marks.any() else None


def if_any_time(times: Array) -> Array | None:
    return None if np.isnan(times).all() else times


@dataclass(frozen=True, eq=False)
class Fixes:
    """Fixes that are only counted: the reports closed in each interval, and those open before the first."""

    counts: Ints
    open_before: int = 0


@dataclass(frozen=True, eq=False)
class Systems:
    """Several systems under test. System k is watched from the age `starts[k]` to `ends[k]`, and may never fail.

    Failure i of the data befell system `codes[i]` at the age `ages[i]`. The data's own clock is the systems' total
    running time.
    """

    names: tuple[str, ...]
    starts: Array
    ends: Array
    codes: Ints
    ages: Array

    def select(self, which: Mask | slice) -> Systems:
        return replace(self, codes=self.codes[which], ages=self.ages[which])
