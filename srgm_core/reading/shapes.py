"""A column's cells grouped by shape, so that the figures of each group are read at once."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Ints
from .spellings import LONGEST, Clock, Day, Place, Spelling, spelling_of
from .values import Cell, plain

DAY = 86_400.0
FIRST_YEAR, LAST_YEAR = 1900, 2500

_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_SERIAL = re.compile(r"(0{5,13}(?:\.0+)?)|/Date\((0{12,13})(?:[-+]0000)?\)/")
# Far more than a real column has. It bounds the work on a column that is made to have more.
_MOST_SHAPES = 3000


@dataclass(frozen=True)
class Alike:
    """The cells of one shape: where they stand in their column, and their characters' codes, a row for each."""

    spelling: Spelling
    places: Ints
    characters: Ints

    def figure(self, place: Place | None) -> Ints:
        start, end = place or (0, 0)
        digits = self.characters[:, start:end].astype(np.int64) - ord("0")
        return digits @ 10 ** np.arange(end - start)[::-1]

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

    def seconds(self, clock: Clock) -> Array:
        hour, minute, second = self.figure(clock.hour), self.figure(clock.minute), self.figure(clock.second)
        if clock.half is not None:
            hour = np.where(hour <= 12, hour % 12 + clock.half, hour)
        seconds = hour * 3600.0 + minute * 60 + second
        if clock.fraction:
            seconds += self.figure(clock.fraction) / 10 ** (clock.fraction[1] - clock.fraction[0])
        return np.where((seconds <= DAY) & (minute < 60) & (second <= 60), seconds, np.nan)

    def offsets(self, clock: Clock) -> Array | float:
        if clock.offset is None:
            return np.nan if clock.zone is None else clock.zone * 3600
        sign, hours, minutes = clock.offset
        return sign * (self.figure(hours) * 3600.0 + self.figure(minutes) * 60.0)


def shape_of(text: str) -> str:
    return text.encode(errors="replace").translate(_ZEROS).decode()


def grouped(cells: Sequence[Cell]) -> tuple[list[Alike], Array]:
    """The cells that are spelled as dates or times; and each cell's number where it may be a serial date, else NaN."""
    serials = np.full(len(cells), np.nan)
    texts = [cell if isinstance(cell, str) and len(cell) <= LONGEST and "\n" not in cell else "" for cell in cells]
    if figures := [at for at, cell in enumerate(cells) if not isinstance(cell, str)]:
        serials[figures] = [cells[at] for at in figures]
    if not (joined := "\n".join(texts)).isascii():
        texts = (joined := plain(joined)).split("\n")
    by_shape = defaultdict(list)
    for at, shape in enumerate(shape_of(joined).split("\n") if texts else ()):
        by_shape[shape].append(at)
    groups = []
    for shape, places in sorted(by_shape.items(), key=lambda pair: -len(pair[1]))[:_MOST_SHAPES]:
        if serial := _SERIAL.fullmatch(shape):
            start, end = serial.span(1 if serial[1] else 2)
            serials[places] = [float(texts[at][start:end]) for at in places]
        elif spelling := spelling_of(shape):
            encoded = "".join([texts[at] for at in places]).encode("utf-32-le", errors="replace")
            groups.append(Alike(spelling, np.array(places), np.frombuffer(encoded, "<i4").reshape(len(places), -1)))
    return groups, serials
