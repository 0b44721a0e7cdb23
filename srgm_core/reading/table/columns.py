"""What can be told about a column from its heading and its values."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, filterfalse
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array, Mask
from srgm_core.reading.cells.durations import durations, is_duration
from srgm_core.reading.cells.kinds import as_texts
from srgm_core.reading.cells.periods import (
    Periods,
    calendar_numbers,
    counted_to_a_day,
    dotted_numbers,
    from_starts,
    labelled_periods,
    shuffled_rounds,
)
from srgm_core.reading.cells.timestamps import (
    Timestamps,
    day_order,
    is_date,
    is_time_of_day,
    months,
    times_of_day,
    timestamps,
)
from srgm_core.reading.cells.values import Cell, decimal_votes, is_number, numbers, text
from srgm_core.reading.choices import Reading
from srgm_core.reading.headings import Heading, Subject, heading

from .table import SourceTable

# Spreadsheets' day numbers, dates such as 20260131 and Unix times are all above this, and counts of failures below.
_LEAST_SERIAL = 20_000
# Those of the years 2000 to 2064.
DAY_NUMBERS = 36_500, 60_000
_UNIX_TIMES = 1e9, 2.2e9
_LEAST_ID = 50
_NEIGHBOURS = 40
DASHES = frozenset({"-", "–", "—"})
_UNFILLED = DASHES | {"", "?", "tbd", "TBD", "#N/A"}


@dataclass(frozen=True, eq=False)
class SourceColumn:
    table: SourceTable
    index: int
    decimal: str

    @cached_property
    def heading(self) -> Heading:
        return heading(self.table.headings[self.index])

    @property
    def name(self) -> str:
        return self.table.name(self.index)

    @cached_property
    def cells(self) -> list[Cell]:
        return self.table.cells(self.index)

    @cached_property
    def texts(self) -> list[str]:
        return as_texts(self.cells)

    @cached_property
    def sample(self) -> list[Cell]:
        return self.table.sample(self.index)

    @cached_property
    def filled(self) -> list[Cell]:
        """The sample's cells that hold something."""
        return list(filterfalse(_UNFILLED.__contains__, self.sample))

    @cached_property
    def unfilled(self) -> Mask:
        return self.has_any_of(_UNFILLED)

    def has_any_of(self, values: Collection[str]) -> Mask:
        return np.frombuffer(bytearray(map(values.__contains__, self.texts)), bool)

    @property
    def share_filled(self) -> float:
        return len(self.filled) / len(self.sample)

    @property
    def is_distinct(self) -> bool:
        return len(set(self.filled)) >= 0.9 * len(self.sample)

    @cached_property
    def holds(self) -> Literal["numbers", "dates", "text", "nothing"]:
        """By most of its cells. Durations are numbers."""
        few = self.filled[:: max(1, len(self.filled) // 40)]
        if not few:
            return "nothing"
        if 2 * sum(map(is_number, few)) >= len(few):
            return "dates" if self._is_serial(few) else "numbers"
        if 2 * sum(map(is_date, few)) >= len(few):
            return "text" if np.isfinite(months(few)).all() else "dates"
        return "numbers" if 2 * sum(is_number(cell) or is_duration(cell) for cell in few) >= len(few) else "text"

    def _is_serial(self, cells: list[Cell]) -> bool:
        said, values = self.heading, numbers(cells, self.decimal)
        least, most = np.nanmin(values, initial=np.inf), np.nanmax(values, initial=0)
        if said.unit in ("days", "weeks", "months") or said.says("interval"):
            return bool(said.subject in ("time", "start") and DAY_NUMBERS[0] < least <= most < DAY_NUMBERS[1])
        if said.subject in ("time", "failure time") and not said.unit and most - least < least / 5:
            scale = 1000 if least > _UNIX_TIMES[1] else 1
            if _UNIX_TIMES[0] < least / scale < _UNIX_TIMES[1]:
                return True
        is_dated = said.says("date") or (said.says("found", "closed", "changed") and not said.says("id", "failure"))
        is_time = said.says("between") or (said.unit and not said.says("date"))
        if not is_dated or is_time or said.says("person") or (said.says("effort") and not said.says("date")):
            return False
        return bool(least > _LEAST_SERIAL and np.isfinite(timestamps(cells, day_first=False).written).mean() > 0.5)

    @cached_property
    def has_durations(self) -> bool:
        timed = (times for cell, times in Counter(self.filled).items() if not is_number(cell) and is_duration(cell))
        return 2 * sum(timed) >= max(len(self.filled), 1)

    @cached_property
    def has_times_of_day(self) -> bool:
        if not any(map(is_time_of_day, self.filled[:3])):
            return False
        return bool(np.isfinite(times_of_day(self.filled)).mean() >= 0.9)

    @cached_property
    def values(self) -> Array:
        """NaN where a cell is not a number. Durations are in hours."""
        plain = numbers(self.cells, self.decimal)
        if not self.has_durations and not (self.heading.unit == "hours" and np.isnan(plain).any()):
            return plain
        hours = durations(self.cells, self.decimal) / (60 if re.search(r"(?<!h )\bmm? ss\b", self.heading.words) else 1)
        return np.where(np.isnan(hours) & ((self.heading.unit == "hours") | (plain == 0)), plain, hours)

    @property
    def unit(self) -> str:
        return "hours" if self.has_durations else self.table.unit(self.index)

    @cached_property
    def periods(self) -> Periods | None:
        if self.holds == "text":
            return labelled_periods(self.texts, self.heading.unit)
        is_clock = self.holds == "numbers" and self.heading.subject in ("time", "start", "round", "unknown")
        return self._numbered_periods() if is_clock else None

    def _numbered_periods(self) -> Periods | None:
        said, values = self.heading, self.values
        if said.subject == "start":
            return from_starts(values, said.unit)
        if dotted := dotted_numbers(self.texts, said.unit, said.says("sprint")):
            return dotted
        if said.subject == "round":
            return shuffled_rounds(values)
        if said.counts_down:
            return counted_to_a_day(values if np.median(values) < 0 else -values, said.unit)
        if (said.is_unit or said.says("interval")) and (values[:2] < 0).all():
            return counted_to_a_day(values, said.unit)
        return calendar_numbers(values, said.unit)

    @cached_property
    def subject(self) -> Subject:
        """What its numbers are: as the heading says, unless the values show otherwise."""
        said = self.heading.subject
        if said in ("unknown", "amount", "total", "cumulative") and self.has_durations:
            return "time"
        if said == "time" and self.heading.unit == "years" and np.nanmin(self.values, initial=np.inf) > 1900:
            return "round"
        if said == "amount" and self.heading.says("one_failure") and self._could_be_ids:
            return "id"
        if said == "amount" and re.search(r"/|\bper ", self.heading.text) and np.mean(self.values % 1 > 0) > 0.5:
            return "aside"
        if said == "amount" and self.heading.describes_a_failure:
            return "unknown" if (self.values == 0).any() else "aside"
        if said == "unknown" and self._could_be_ids and self._is_far_from_zero and self._dates:
            return "unknown" if self._dates[0].is_regular else "id"
        return "aside" if said == "unknown" and self.heading.says("person", "title") else said

    @cached_property
    def _dates(self) -> list["SourceColumn"]:
        """The first few columns of dates in its table."""
        others = (
            SourceColumn(self.table, at, self.decimal) for at in range(min(len(self.table.headings), _NEIGHBOURS))
        )
        return [each for each in others if each.holds == "dates"]

    @property
    def _is_far_from_zero(self) -> bool:
        return bool(np.nanmin(self.values) > max(_LEAST_ID, np.nanmax(self.values) / 2) and self.disorder <= 0.25)

    @property
    def _is_in_step_with_time(self) -> bool:
        """Ids rise as time passes. Counts that fall all the way are no ids, unless the dates fall too."""
        steadiest = min(self._dates, key=lambda each: each.disorder, default=None)
        # Beside one date for each day or week, what rises is rather a running total.
        if steadiest and steadiest.is_regular and not self.is_numbering and np.nanmin(self.values) < _LEAST_ID:
            return False
        return self.direction == (steadiest.direction if steadiest else 1) or (self.is_numbering and self.index == 0)

    @property
    def _could_be_ids(self) -> bool:
        known = self.values[~np.isnan(self.values)]
        if len(known) < 4 or len(np.unique(known)) < len(known) or not self.is_whole:
            return False
        return bool((self.disorder <= 0.25 and self._is_in_step_with_time) or known.min() > np.ptp(known))

    @cached_property
    def sampled_seconds(self) -> Array:
        """The sample as dates: good enough to compare columns by."""
        return timestamps(self.sample, day_order(self.sample)[0]).written

    def timestamps(self, day_first: bool) -> Timestamps:
        return self._day_first if day_first else self._month_first

    @cached_property
    def _day_first(self) -> Timestamps:
        return timestamps(self.cells, day_first=True)

    @cached_property
    def _month_first(self) -> Timestamps:
        return timestamps(self.cells, day_first=False)

    @cached_property
    def steps(self) -> Array:
        """From each number or period to the next; for dates, those of the sample."""
        values = self.sampled_seconds if self.holds == "dates" else self.periods.ends if self.periods else self.values
        return np.diff(values[~np.isnan(values)])

    @property
    def direction(self) -> int:
        """-1 where most steps go down, as they do with the newest row first."""
        return -1 if (self.steps < 0).sum() > (self.steps > 0).sum() else 1

    @property
    def rises(self) -> bool:
        return bool((self.steps >= 0).all() and self.steps.any())

    @property
    def falls(self) -> bool:
        return bool((self.steps <= 0).all() and self.steps.any())

    @property
    def is_regular(self) -> bool:
        """Whether most steps are the same, and none is nothing."""
        return len(self.steps) > 3 and bool(self.steps.all() and np.mean(self.steps == np.median(self.steps)) > 0.75)

    @property
    def slips(self) -> int:
        """How many steps run against the column's main direction."""
        return int(min((self.steps < 0).sum(), (self.steps > 0).sum()))

    @property
    def disorder(self) -> float:
        return self.slips / max(len(self.steps), 1)

    @cached_property
    def is_whole(self) -> bool:
        return not self.has_durations and not np.nan_to_num(self.values % 1).any()

    @cached_property
    def is_numbering(self) -> bool:
        """1, 2, 3 and so on, in either direction. A few rows may be missing."""
        if not self.is_whole or len(self.steps) < 2:
            return False
        if self.heading.subject in ("count", "amount", "total") and np.nanmin(self.values) != 1:
            return False
        return bool(np.mean(self.steps == self.direction) > 0.85)

    @property
    def is_shuffled_numbering(self) -> bool:
        """Weeks 1 to n, once each, in a table that is sorted by something else."""
        is_period = self.heading.unit in ("days", "weeks", "months") or self.heading.says("interval")
        return is_period and bool((np.diff(np.sort(self.values)) == 1).all())

    def restarts_with(self, other: "SourceColumn") -> bool:
        """Whether it rises while the other's value stays the same, and starts again where that changes."""
        if self.holds != "numbers" or other is self or len(self.steps) != len(self.cells) - 1:
            return False
        changes = np.array(other.texts[1:]) != np.array(other.texts[:-1])
        return bool(0 < changes.sum() < len(changes) / 2 and ((self.steps > 0) != changes).all())

    def accumulates(self, other: "SourceColumn") -> bool:
        """Whether it is the other's running total, down the rows or up, and from whatever start."""
        both = ~np.isnan(self.values + other.values)
        totals, parts = self.values[both], other.values[both]
        if self is other or len(totals) < 2 or not parts[1:].any():
            return False
        slack = 1e-4 * np.abs(totals).max() * (not (self.is_whole and other.is_whole))
        rises = np.diff(totals)
        # So few rows may match by chance, unless they start from nothing.
        if len(totals) < 4 and not np.isclose(totals.max(), parts.sum(), rtol=1e-4):
            return False
        return any(bool((np.abs(off) <= slack).all()) for off in (rises - parts[1:], rises + parts[:-1]))

    def is_multiple_of(self, other: "SourceColumn") -> bool:
        with np.errstate(all="ignore"):
            ratio = self.values[-1] / other.values[-1]
            scaled, slack = other.values * ratio, 1e-4 * abs(self.values[-1])
            return bool(ratio > 0 and np.allclose(self.values, scaled, rtol=1e-3, atol=slack))

    def distinct_texts(self) -> set[str]:
        """Those of the sample."""
        return set(map(text, set(self.filled)))


def on_rows(columns: Sequence[SourceColumn], table: SourceTable) -> list[SourceColumn]:
    """The same columns, of a table with other rows."""
    return [SourceColumn(table, each.index, each.decimal) for each in columns]


def columns_of(table: SourceTable, reading: Reading) -> list[SourceColumn]:
    """Versions such as 3.1 don't say what the decimal mark is, so labels have no vote."""
    voters = [at for at, name in enumerate(table.headings) if not heading(name).says("version", "title")]
    top = table.top(2000 if len(table.headings) < 20 else 50)
    votes, _ = decimal_votes(chain.from_iterable(top[at] for at in voters))
    decimal = reading.decimal or ("," if votes[","] > votes["."] else ".")
    return [SourceColumn(table, at, decimal) for at in range(len(table.headings))]
