"""An analysis: a data set with the user's settings. Every view is a function of one."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeVar

import numpy as np

from srgm_core.common import words
from srgm_core.common.errors import DataError, SettingError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.closing import closed_if
from srgm_core.data.effort.parsing import days_off, effort_log
from srgm_core.data.effort.schedule import Schedule, check_days_off, check_log, scheduled, when
from srgm_core.data.failures import FailureData, as_sfrat_reads, members, only
from srgm_core.data.not_begun import has_begun
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.stats.compare.releases import start_of_versions

from .settings import Choice, Flag, Lines, OptionalNumber, OptionalWhole, Parts, Setting, Text

T = TypeVar("T")

UNIT = Text(
    "unit",
    "Time unit",
    "The name of the unit that the data's times are in. It labels every answer and converts nothing.",
    default=lambda data: data.unit,
    suggestions=("seconds", "minutes", "hours", "days", "weeks", "months", "CPU seconds", "CPU hours", "test runs"),
)
END = OptionalNumber(
    "end",
    "End of testing",
    "When testing stopped, counted from its start, if it ran on without a failure after the last row.",
    default=None,
    above=0,
    unit="{units}",
)
FIRST = OptionalWhole("first", "Subset start", "The first failure or interval to analyse.", default=None, least=1)
LAST = OptionalWhole("last", "Subset end", "The last failure or interval to analyse.", default=None, least=1)
SFRAT_COUNTS = Flag(
    "sfrat-counts",
    "Treat counts as SFRAT does",
    "Spreads each interval's failures evenly over it and ends testing at the last one, to reproduce SFRAT's figures.",
    default=False,
)
ONLY = Parts(
    "only", "Only", "Counts only the reports with these labels. A version's clock starts with that version.", default={}
)
CLOSED_IF = Parts(
    "closed-if",
    "Closed only if",
    "Counts a report as closed only if it has one of these values, such as Status=Closed. Every other report is open.",
    default={},
    empty="as the file says",
)
EFFORT = Lines(
    "effort",
    "Effort in each period",
    "A line for each period, with its first day and its hours or test cases; beside counts, the amounts alone will do.",
    default="",
    example="Week, Hours\n2026-03-02, 40\n2026-03-09, 32",
)
DAYS_OFF = Lines(
    "days-off",
    "Days off",
    "Days on which nobody tested, so that their quiet earns no credit; without dates, give their numbers.",
    default="",
    example="2026-04-03\n2026-07-20 to 2026-07-31",
)
MAIN_EFFORT = Text(
    "main-effort",
    "Go by",
    "The kind of effort that the trend, forecast and decision go by; the first, unless you choose.",
    default="",
    empty="the first",
    choices=lambda data: list(data.effort),
)
SYSTEMS = Choice(
    "systems",
    "The systems are",
    "Prototypes share their fixes, so they count as one long test; in a fleet, each system ages on its own.",
    default="unknown",
    options={"unknown": "Not said yet", "prototypes": "Prototypes that share fixes", "fleet": "A fleet"},
)
DATA_SETTINGS: tuple[Setting[Any], ...] = (
    *(ONLY, CLOSED_IF, UNIT, END, FIRST, LAST, SFRAT_COUNTS),
    *(EFFORT, DAYS_OFF, MAIN_EFFORT, SYSTEMS),
)


@contextmanager
def blaming(setting: Setting[Any]) -> Iterator[None]:
    """What is wrong with the data is then shown beside the setting that made it so."""
    try:
        yield
    except DataError as error:
        raise SettingError(setting.name, str(error)) from None


@dataclass(frozen=True)
class Analysis:
    """A data set with the user's settings.

    `loaded` is the data as it was read. `settings` holds raw values by name: only those that the user set.
    """

    loaded: FailureData
    settings: Mapping[str, object] = field(default_factory=dict)
    name: str = "Failure data"

    def __getitem__(self, setting: Setting[T]) -> T:
        """The setting's checked value, or its default."""
        if self.is_set(setting):
            return setting.parse(self.settings[setting.name])
        if (revised := setting.revised_in(self.settings)) is not None:
            return revised
        return setting.default_for(self.loaded) if setting in DATA_SETTINGS else setting.default_in(self)

    def is_set(self, setting: Setting[T]) -> bool:
        return self.settings.get(setting.name) not in (None, "", {})

    @cached_property
    def subset(self) -> tuple[int, int] | None:
        """The first and last row in use, unless that is all of them. A version's clock starts with that version."""
        size = len(self.loaded.times)
        chosen = (self[FIRST] or self._first_of_version, self[LAST] or size)
        return None if chosen in ((1, size), (0, 0)) else chosen

    @property
    def _first_of_version(self) -> int:
        """The row at which testing of the filter's versions began, or 1 without such a filter."""
        with blaming(ONLY):
            start = start_of_versions(self.loaded, self[ONLY])
        side: Literal["left", "right"] = "left" if self.loaded.kind == "times" else "right"
        return min(int(np.searchsorted(self.loaded.times, start, side)) + 1, self[LAST] or len(self.loaded.times))

    @property
    def start(self) -> float:
        """The time of the whole test at which the subset's clock reads zero."""
        if not self.subset:
            return 0.0
        times = self.loaded.times
        first = min(self.subset[0], len(times))
        before = int(np.searchsorted(times, times[first - 1]))
        return float(times[before - 1]) if before else 0.0

    @cached_property
    def ruled(self) -> FailureData:
        """All the data, with its unit and the team's rule for which reports are closed."""
        with blaming(CLOSED_IF):
            return closed_if(replace(self.loaded, unit=self[UNIT]), self[CLOSED_IF])

    @cached_property
    def unfiltered(self) -> FailureData:
        """The data with its unit, end of testing, subset and effort, but with the reports of every label."""
        data = self._led_by_main_effort(self._scheduled(self._narrowed(self.ruled), self.ruled))
        if self._ends_without_effort(data):
            note = "No effort is given for the time that the later end of testing adds, so it earns nothing."
            return replace(data, notes=(*data.notes, note))
        return data

    @cached_property
    def data(self) -> FailureData:
        """The data that the views work on: with its unit, end of testing, subset, filter and treatment of counts."""
        data = self._filtered(self.unfiltered)
        if self.loaded.kind == "counts" and self[SFRAT_COUNTS]:
            note = "Counts are treated as SFRAT does: spread evenly, with testing ending at the last failure."
            note += " The effort is left out." if data.effort else ""
            return replace(as_sfrat_reads(data), notes=(*data.notes, note))
        return data

    @property
    def _has_own_subset(self) -> bool:
        return (self[FIRST] or 1) > 1 or self.is_set(LAST)

    @property
    def _strays(self) -> int:
        """The filter's reports from before its version's clock starts. They count as open, but towards no rate."""
        return int(members(self.loaded, self[ONLY]).sum()) - self.data.n_failures

    def _filtered(self, data: FailureData) -> FailureData:
        if not (wanted := self[ONLY]):
            return data
        with blaming(ONLY):
            kept = members(data, wanted)
        if not kept.any():
            raise SettingError(ONLY.name, f"No report has {ONLY.describe(wanted)}. Widen the filter.")
        return only(data, kept)

    def _narrowed(self, whole: FailureData) -> FailureData:
        with blaming(END):
            data = whole if (end := self[END]) is None else whole.ending_at(end)
        if not self.subset:
            return data
        first, last = self.subset
        with blaming(FIRST):
            # A later end of testing adds an interval to counts, which belongs with the last one.
            data = data.subset(first, len(data.times) if last == len(whole.times) else last)
        if data.n_failures < MIN_FAILURES and self._has_own_subset:
            held = words.count(data.n_failures, "failure")
            raise SettingError(FIRST.name, f"The subset holds {held}. It needs at least {MIN_FAILURES}.")
        return data

    def _scheduled(self, data: FailureData, whole: FailureData) -> FailureData:
        if not (self[EFFORT] or self[DAYS_OFF]):
            return data
        with blaming(EFFORT):
            if log := effort_log(self[EFFORT], whole) if self[EFFORT] else None:
                check_log(log, whole)
        with blaming(DAYS_OFF):
            schedule = Schedule(log, days_off(self[DAYS_OFF], whole))
            check_days_off(schedule, whole)
            return scheduled(data, schedule, self.start)

    def _ends_without_effort(self, data: FailureData) -> bool:
        is_extended = self.start + data.end > self.loaded.end and self.is_set(END)
        return is_extended and bool(data.effort) and not any(amounts[-1] for amounts in data.effort.values())

    def _led_by_main_effort(self, data: FailureData) -> FailureData:
        if not (main := self[MAIN_EFFORT]):
            return data
        if main not in data.effort:
            known = words.listed(data.effort, "or") or "none"
            raise SettingError(MAIN_EFFORT.name, f"The data has no effort called “{main}”. It has {known}.")
        return replace(data, effort={main: data.effort[main], **data.effort})

    def summary(self) -> list[str]:
        """What is being analysed, in a few words each: the failures, the test time and any subset."""
        data = self.data
        if not has_begun(data):
            return ["No data yet", "(a plan)"]
        parts = [words.count(data.n_failures, row_noun(data)), words.duration(data.end, data.unit)]
        if self.subset and not self._has_own_subset:
            parts[0] += f" (and {self._strays:,} earlier)" if self._strays else ""
            parts.append(f"from {when(self.loaded, self.start)}")
        elif self.subset:
            rows = row_nouns(data) if self.loaded.kind == "times" else "intervals"
            parts.append(f"subset: {rows} {self.subset[0]:,} to {self.subset[1]:,} of {len(self.loaded.times):,}")
        parts += [ONLY.describe({label: values}) for label, values in self[ONLY].items()]
        if (data.kind, self.loaded.kind) == ("times", "counts"):
            parts.append("counts as in SFRAT")
        if data.effort:
            parts.append(f"effort: {next(iter(data.effort))}")
        return parts
