"""An analysis: a data set with the user's settings. Every view is a function of one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from . import words
from .data import FailureData, label_of, only
from .errors import DataError, SettingError
from .limits import MIN_FAILURES
from .settings import Flag, OptionalNumber, OptionalWhole, Parts, Setting, Text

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
ONLY = Parts("only", "Only", "Counts only the reports with these labels. The test keeps its start and end.", default={})
DATA_SETTINGS: tuple[Setting[Any], ...] = (ONLY, UNIT, END, FIRST, LAST, SFRAT_COUNTS)


@dataclass(frozen=True)
class Analysis:
    """`loaded` is the data as it was read. `settings` holds raw values by name: only those that the user set."""

    loaded: FailureData
    settings: Mapping[str, object] = field(default_factory=dict)
    name: str = "Failure data"

    def __getitem__(self, setting: Setting[T]) -> T:
        """The setting's checked value, or its default."""
        if self.is_set(setting):
            return setting.parse(self.settings[setting.name])
        return setting.default_for(self.loaded if setting in DATA_SETTINGS else self.data)

    def is_set(self, setting: Setting[T]) -> bool:
        return self.settings.get(setting.name) not in (None, "", {})

    @cached_property
    def subset(self) -> tuple[int, int] | None:
        """The first and last row in use, unless that is all of them."""
        size = len(self.loaded.times)
        chosen = (self[FIRST] or 1, self[LAST] or size)
        return None if chosen == (1, size) else chosen

    @cached_property
    def unfiltered(self) -> FailureData:
        """The data with its unit, end of testing and subset, but with the reports of every label."""
        return self._narrowed(replace(self.loaded, unit=self[UNIT]))

    @cached_property
    def data(self) -> FailureData:
        """The data that the views work on: with its unit, end of testing, subset, filter and treatment of counts."""
        data = self._filtered(self.unfiltered)
        if data.kind == "counts" and self[SFRAT_COUNTS]:
            spread = data.spread()
            note = "Counts are treated as SFRAT does: spread evenly, with testing ending at the last failure."
            return replace(spread, end=float(spread.times[-1]), notes=(*data.notes, note))
        return data

    def _filtered(self, data: FailureData) -> FailureData:
        if not (wanted := self[ONLY]):
            return data
        try:
            kept = np.all([label_of(data, name).has(values) for name, values in wanted.items()], axis=0)
        except DataError as error:
            raise SettingError(ONLY.name, str(error)) from None
        if not kept.any():
            raise SettingError(ONLY.name, f"No report has {ONLY.describe(wanted)}. Widen the filter.")
        return only(data, kept)

    def _narrowed(self, whole: FailureData) -> FailureData:
        try:
            data = whole if (end := self[END]) is None else whole.ending_at(end)
        except DataError as error:
            raise SettingError(END.name, str(error)) from None
        if not self.subset:
            return data
        first, last = self.subset
        try:
            # A later end of testing adds an interval to counts, which belongs with the last one.
            data = data.subset(first, len(data.times) if last == len(whole.times) else last)
        except DataError as error:
            raise SettingError(FIRST.name, str(error)) from None
        if data.n_failures < MIN_FAILURES:
            held = words.count(data.n_failures, "failure")
            raise SettingError(FIRST.name, f"The subset holds {held}. It needs at least {MIN_FAILURES}.")
        return data

    def summary(self) -> list[str]:
        """What is being analysed, in a few words each: the failures, the test time and any subset."""
        data = self.data
        parts = [words.count(data.n_failures, "failure"), words.duration(data.end, data.unit)]
        if self.subset:
            rows = "failures" if self.loaded.kind == "times" else "intervals"
            parts.append(f"subset: {rows} {self.subset[0]:,} to {self.subset[1]:,} of {len(self.loaded.times):,}")
        parts += [ONLY.describe({label: values}) for label, values in self[ONLY].items()]
        if data.kind != self.loaded.kind:
            parts.append("counts as in SFRAT")
        return parts
