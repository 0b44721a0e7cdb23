"""Dates that lie far from all the others. One mistyped year adds so much quiet time that it decides the verdict."""

import re
import time
from dataclasses import replace

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.data.calendar import DAY
from srgm_core.reading.cells.timestamps import days
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Doubt, Findings, ReadingOption
from srgm_core.reading.table.columns import SourceColumn

from .corrections import with_cells, without_rows

_YEAR = 365.25
# Chosen: 1990, in seconds. An earlier stamp comes from a clock that was not set.
_FIRST_TRACKER = 20 * _YEAR * DAY
_LEAST_ROWS, _MOST_STRAYS = 5, 3
# Chosen, in days. A shorter pause is a holiday, and after a longer one the test is hardly the same.
_LEAST_GAP, _LONG_GAP = 21, 180
# Chosen: a gap is far if it is so many times the longest pause among the other dates, and this share of their span.
_GAP_RATIO, _LEAST_SHARE_OF_SPAN = 4, 1 / 3


def without_strays(
    column: SourceColumn, seconds: Array, reading: Reading, findings: Findings, ids: SourceColumn | None = None
) -> Mask:
    """Which rows to go on with. `seconds` is in the table's order. Giving the dates of testing settles the doubt."""
    kept = np.ones(len(seconds), dtype=bool)
    order = np.argsort(seconds, kind="stable")
    for choice, side in (("end_date", order), ("start_date", order[::-1])):
        if getattr(reading, choice) is None and len(strays := _strays(seconds / DAY, side[kept[side]])):
            others = kept & ~np.isin(np.arange(len(kept)), strays)
            doubt = _doubt(column, seconds, strays, others, choice, reading)
            is_mendable = len(doubt.options) > 2
            if ids and not is_mendable and _are_stamped_in_order(ids, seconds, strays, others):
                findings.doubts.append(replace(doubt, options=doubt.options[::-1]))
                continue
            kept = others
            findings.doubts.append(doubt)
            findings.notes.append(f"Left out as far from the other dates: {column.table.places(strays)}.")
    return kept


def _are_stamped_in_order(ids: SourceColumn, seconds: Array, strays: Ints, others: Mask) -> bool:
    """Whether far dates are likely right: they have times of day, as a tracker gives, and their ids lie as far out."""
    found = [re.search(r"(\d{1,12})\D*$", cell[:100]) for cell in ids.texts]
    numbers = np.array([float(match[1]) if match else np.nan for match in found])
    if not (seconds[strays] % DAY).all() or seconds[strays].min() < _FIRST_TRACKER or np.isnan(numbers).any():
        return False
    if seconds[strays[0]] < seconds[others].min():
        return bool(numbers[strays].max() < numbers[others].min())
    return bool(numbers[strays].min() > numbers[others].max() and seconds[strays].max() < time.time() + DAY)


def _strays(day: Array, order: Ints) -> Ints:
    """The last few in this order, if a gap sets them apart."""
    gaps = np.abs(np.diff(day[order]))
    for size in range(min(_MOST_STRAYS, len(order) // _LEAST_ROWS), 0, -1):
        gap, others = gaps[-size], gaps[:-size]
        # A stray at the other end must not hide this one.
        others = others[1:] if others[0] > _LONG_GAP else others
        span = others.sum()
        dwarfs_other_gaps = gap > _GAP_RATIO * others.max() and gap > _LEAST_SHARE_OF_SPAN * span
        outlasts_the_test = gap > max(span, _LONG_GAP)
        is_misplaced = gap > others.max() and all(_fits_another_year(day, row) for row in order[-size:])
        if gap >= _LEAST_GAP and others.any() and (dwarfs_other_gaps or outlasts_the_test or is_misplaced):
            return order[-size:]
    return order[:0]


def _fits_another_year(day: Array, row: int) -> bool:
    """Whether, in another year, it would lie between the rows above and below it."""
    if not 0 < row < len(day) - 1:
        return False
    low, high = sorted((day[row - 1], day[row + 1]))
    years = round((day[row] - low) / _YEAR)
    return years != 0 and high - low < _LONG_GAP / 2 and bool(low - 2 <= day[row] - years * _YEAR <= high + 2)


def _doubt(column: SourceColumn, seconds: Array, strays: Ints, kept: Mask, choice: str, reading: Reading) -> Doubt:
    table, rest = column.table, seconds[kept]
    first, last = (words.date(each) for each in days(np.array([rest.min(), rest.max()])))
    question = (
        f"In {table.places(strays)}, “{column.texts[strays[0]][:40]}” lies far from the other dates, which run from "
        f"{first} to {last}. Is it right?"
    )
    options = [without_rows(table, strays, reading)]
    if all(mended := [_in_the_year_of(rest, seconds[at], column.texts[at]) for at in strays.tolist()]):
        options.append(with_cells(f"With “{mended[0]}”", column, strays, mended, reading))
    options.append(ReadingOption("As written", {choice: str(days(seconds[strays])[-1])}))
    return Doubt(question, tuple(options), needs_answer=True)


def _in_the_year_of(others: Array, second: float, written: str) -> str:
    """The cell with the year that puts it among the others, or "" if none does."""
    years = round((second - float(np.median(others))) / DAY / _YEAR)
    margin = _LEAST_GAP * DAY
    if not years or not others.min() - margin <= second - years * _YEAR * DAY <= others.max() + margin:
        return ""
    year = int(str(days(np.array([second]))[0])[:4])
    for old, new in ((str(year), str(year - years)), (f"{year % 100:02}", f"{(year - years) % 100:02}")):
        if len(re.findall(pattern := rf"(?<![\d:]){old}(?![\d:])", written)) == 1:
            return re.sub(pattern, new, written)
    return ""
