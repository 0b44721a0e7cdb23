"""A column's cells grouped by shape, so that the figures of each group are read at once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.typing import NDArray

from srgm_core.common.arrays import Array, Ints
from srgm_core.data.calendar import DAY

from .spellings import LONGEST, DateSpelling, Day, Place, TimeOfDay, spelling_of
from .values import Cell, plain

FIRST_YEAR, LAST_YEAR = 1900, 2500

_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_SERIAL = re.compile(r"(0{5,13}(?:\.0+)?)|/Date\((0{12,13})(?:[-+]0000)?\)/")
# Far more than a real column has. It bounds the work on a column that is made to have more.
_MOST_SHAPES = 3000


@dataclass(frozen=True)
class Alike:
    """The cells of one shape: their `places` in the column, and where each `starts` in the column's `characters`."""

    spelling: DateSpelling
    places: Ints
    starts: Ints
    characters: NDArray[np.uint8]

    def figure(self, place: Place | None) -> Ints:
        value = np.zeros(len(self.starts), np.int64)
        for at in range(*place) if place else ():
            value = 10 * value + self.characters[self.starts + at] - ord("0")
        return value

    def days(self, year: Place, month: Place | int, day: Place) -> Array:
        """Days since 1970, and NaN where there is no such date."""
        years, days = self.figure(year), self.figure(day)
        if year[1] - year[0] < len("2026"):
            years += np.where(years < 70, 2000, 1900)
        months = np.full(len(years), month) if isinstance(month, int) else self.figure(month)
        starts = ((years - 1970) * 12 + months - 1).astype("datetime64[M]")
        first, following = (each.astype("datetime64[D]").astype(np.int64) for each in (starts, starts + 1))
        has_month = (years >= FIRST_YEAR) & (years <= LAST_YEAR) & (months >= 1) & (months <= 12)
        return np.where(has_month & (days >= 1) & (days <= following - first), first + days - 1, np.nan)

    def both_orders(self, day: Day) -> tuple[Array, Array]:
        """The days with the day first, and with the month first."""
        assert not isinstance(day.month, str)
        return self.days(day.year, day.month, day.day), self.days(day.year, day.day, day.month)

    def seconds(self, clock: TimeOfDay) -> Array:
        hour, minute, second = self.figure(clock.hour), self.figure(clock.minute), self.figure(clock.second)
        if clock.half is not None:
            hour = np.where(hour <= 12, hour % 12 + clock.half, hour)
        seconds = hour * 3600.0 + minute * 60 + second
        if clock.fraction:
            seconds += self.figure(clock.fraction) / 10 ** (clock.fraction[1] - clock.fraction[0])
        return np.where((seconds <= DAY) & (minute < 60) & (second <= 60), seconds, np.nan)

    def offsets(self, clock: TimeOfDay) -> Array | float:
        if clock.offset is None:
            return np.nan if clock.zone is None else clock.zone * 3600
        sign, hours, minutes = clock.offset
        return sign * (self.figure(hours) * 3600.0 + self.figure(minutes) * 60.0)


def shape_of(text: str) -> str:
    return text.encode(errors="replace").translate(_ZEROS).decode()


def grouped(cells: Sequence[Cell]) -> tuple[list[Alike], Array]:
    """The cells that are spelled as dates or times; and each cell's number where it may be a serial date, else NaN."""
    serials = np.full(len(cells), np.nan)
    if not len(cells):
        return [], serials
    try:
        lines = "\n".join(cast(Sequence[str], cells))
    except TypeError:
        serials = np.array([np.nan if isinstance(cell, str) else cell for cell in cells])
        lines = ""
    if not lines or lines.count("\n") != len(cells) - 1 or len(lines) > LONGEST * len(cells):
        lines = "\n".join(cell[: LONGEST + 1].replace("\n", " ") if isinstance(cell, str) else "" for cell in cells)
    shapes = shape_of(lines := plain(lines)).split("\n")
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(shapes))}
    which = np.fromiter(map(numbers.__getitem__, shapes), np.int64, len(shapes))
    lengths = np.array([len(shape) + 1 for shape in numbers])[which]
    starts = np.cumsum(lengths) - lengths
    # Only the figures are read from here, and a question mark takes each other script's letter's place.
    characters = np.frombuffer(lines.encode("ascii", errors="replace"), np.uint8)
    sizes = np.bincount(which)
    order, ends, distinct = np.argsort(which, kind="stable"), np.cumsum(sizes), list(numbers)
    groups = []
    for number in np.argsort(-sizes, kind="stable")[:_MOST_SHAPES]:
        shape, places = distinct[number], order[ends[number] - sizes[number] : ends[number]]
        if serial := _SERIAL.fullmatch(shape):
            start, end = serial.span(1 if serial[1] else 2)
            serials[places] = [float(lines[at + start : at + end]) for at in starts[places].tolist()]
        elif len(shape) <= LONGEST and (spelling := spelling_of(shape)):
            groups.append(Alike(spelling, places, starts[places], characters))
    return groups, serials
