"""Labels such as 2026-W05, Jan-26, Sprint 7 and 0-50, as stretches of time."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.data.calendar import DAY
from srgm_core.reading.headings import heading
from srgm_core.reading.vocabulary import plain

from .shapes import FIRST_YEAR, LAST_YEAR
from .timestamps import day_order, is_date, month_number, months, timestamps

_MOST_PERIODS = 5000
# A few labels that can't be read are bad cells, and more mean that the column holds something else.
_LEAST_SHARE = 0.75
_FIGURE = r"(\d+(?:[.,]\d+)?)"
_RANGE = re.compile(rf"(\D*?){_FIGURE} ?[^\W\d]* ?(?:[-–—~〜]|\.\.+|, | to | bis | à | a ) ?{_FIGURE}(\D*)")
_BOUND = re.compile(r"(?:≤|<=?|up to|bis) ?(\d+(?:\.\d+)?)(\D*)", re.IGNORECASE)
_UNTIL = re.compile(r" [-–—] |[–—~〜]| to | bis | au ")
_YEAR = re.compile(r"(19|20)\d\d")
_WEEK_MARKS, _QUARTER_MARKS = ("w", "週", "周"), ("q", "t", "fy")
_PER_YEAR = {"weeks": 52, "months": 12, "quarters": 4}


@dataclass(frozen=True)
class Periods:
    """Each row's start and end, from the earliest start; NaN for no period. `origin` is that start's date, if known.

    They are `named` where the labels themselves say that they are periods.
    """

    starts: Array
    ends: Array
    unit: str = ""
    named: bool = True
    origin: datetime | None = None


def labelled_periods(labels: Sequence[str], unit: str) -> Periods | None:
    """Read labels such as "Sprint 7" or "Jan 2026" as periods.

    `unit` is the heading's.
    """
    if not 1 < len(labels) <= _MOST_PERIODS or max(map(len, labels)) > 60:
        return None
    readers: tuple[Callable[[Sequence[str], str], Periods | None], ...]
    readers = (_spans_of_dates, _within_years, _months, _days_without_year, _ranges, _upper_bounds, _numbered)
    found = (reader(labels, unit) for reader in readers)
    return next((each for each in found if each and np.isfinite(each.ends).mean() >= _LEAST_SHARE), None)


def calendar_numbers(values: Array, unit: str) -> Periods | None:
    """Numbers of weeks or months that start again at New Year, or have the year in front: 202605, or 2605."""
    if len(values) < 3 or np.isnan(values).any() or (values % 1).any():
        return None
    if unit in ("weeks", "months") and _has_short_years(values, unit):
        values = values + 2000_00
    if values.min() > 1900_00 and values.max() < 2200_00:
        labels = [f"{value // 100:.0f}-{value % 100:02.0f}" for value in values]
        return labelled_periods(labels, "weeks" if (values % 100).max() > 12 else unit)
    counted = _across_years(values, unit)
    return None if counted is values else _units(counted, unit)


def _has_short_years(values: Array, unit: str) -> bool:
    years, within = np.divmod(values, 100)
    return bool(10 <= years.min() < years.max() < 70 and 1 <= within.min() <= within.max() <= _PER_YEAR[unit] + 1)


def dotted_numbers(labels: Sequence[str], unit: str, are_rounds: bool) -> Periods | None:
    """Two numbers that only look like a decimal: 2026.05 for a week or month, 5.2026, or 25.10 for a sprint."""
    if not all(re.fullmatch(r"\d+\.\d+", label) for label in labels):
        return None
    if are_rounds:
        return labelled_periods([f"Sprint {label}" for label in labels], "")
    pairs = [label.split(".") for label in labels]
    if unit not in ("weeks", "months"):
        return None
    if all(_YEAR.fullmatch(first) for first, _ in pairs):
        # A spreadsheet drops the zero of 2026.10.
        width = 2 if any(second.startswith("0") for _, second in pairs) else 1
        return labelled_periods([f"{year}-{int(number.ljust(width, '0')):02}" for year, number in pairs], unit)
    is_year_last = all(_YEAR.fullmatch(second) for _, second in pairs)
    return labelled_periods([f"{year}-{int(number):02}" for number, year in pairs], unit) if is_year_last else None


def counted_to_a_day(values: Array, unit: str) -> Periods | None:
    """Weeks or days as they stand to a day such as the release's: -3, -2, -1."""
    return None if np.isnan(values).any() or (values % 1).any() else _units(values, unit)


def from_starts(values: Array, unit: str) -> Periods | None:
    """Make periods from their starts.

    Each lasts until the next one starts, and the last as long as the one before it.
    """
    if len(values) < 3 or not ((steps := np.diff(values)) > 0).all():
        return None
    return Periods(values - values[0], np.append(values[1:], values[-1] + steps[-1]) - values[0], unit)


def shuffled_rounds(values: Array) -> Periods | None:
    """Builds or the like, once each, in a table that is sorted by something else. Only their order counts."""
    steps = np.diff(values)
    if np.isnan(values).any() or len(np.unique(values)) < len(values) or min((steps < 0).sum(), (steps > 0).sum()) < 2:
        return None
    return _units(values.argsort().argsort().astype(float), "")


def _units(numbers: Array, unit: str, named: bool = True, origin: datetime | None = None) -> Periods | None:
    if np.isnan(numbers).all() or np.nanmax(numbers) - np.nanmin(numbers) > _MOST_PERIODS:
        return None
    starts = numbers - np.nanmin(numbers)
    return Periods(starts, starts + 1, unit, named, origin)


def _across_years(numbers: Array, unit: str) -> Array:
    """Count periods on past New Year, whichever way the rows run. The very same array where they don't cross it."""
    known = numbers[~np.isnan(numbers)]
    year = _PER_YEAR.get(unit, 52 if known.max(initial=0) in (52, 53) else 0)
    if len(known) < 2 or not year or known.min() < 1 or known.max() > year + (year == 52):
        return numbers
    for direction in (1, -1):
        ordered = known[::direction]
        steps = np.diff(ordered)
        turns = steps < 0
        steps[turns] += np.maximum(year, ordered[:-1][turns])
        if turns.any() and steps[turns].max() <= max(1, year / 4) and np.median(steps) <= 2:
            counted = numbers.copy()
            counted[~np.isnan(numbers)] = np.append(0, np.cumsum(steps))[::direction]
            return counted
    return numbers


def _figures(label: str) -> list[int]:
    return [int(figure) for figure in re.findall(r"\d{1,9}", label)]


def _word(labels: Sequence[str]) -> str:
    """What most labels say besides their figures."""
    return Counter(plain(re.sub(r"\d+", " ", label)) for label in labels).most_common(1)[0][0]


def _unit_of(word: str, unit: str) -> str:
    if any(mark in word.split() for mark in _WEEK_MARKS):
        return "weeks"
    return heading(word).unit or unit or ("quarters" if set(word.split()) & set(_QUARTER_MARKS) - {"t"} else "")


def _within_years(labels: Sequence[str], unit: str) -> Periods | None:
    """A year with the number of a week or a quarter, in either order."""
    unit = _unit_of(_word(labels), unit)
    pairs = np.array([each if len(each := _figures(label)) == 2 else [np.nan] * 2 for label in labels], dtype=float)
    known = pairs[~np.isnan(pairs[:, 0])]
    if unit not in ("weeks", "quarters") or not len(known) or all(map(_month_in, labels[:3])):
        return None
    side = int(np.argmax(known.max(axis=0) > 1900) if known.max() > 1900 else np.argmin(np.ptp(known, axis=0)))
    years, numbers = pairs[:, side], pairs[:, 1 - side]
    if np.ptp(known[:, side]) > len(known) / 4 + 1 or known[:, 1 - side].max() > _PER_YEAR[unit] + 1:
        return None
    years = np.where(years < 100, years + 2000, years)
    if unit == "quarters":
        return _units(4 * years + numbers, unit)
    if not FIRST_YEAR < np.nanmin(years) <= np.nanmax(years) < LAST_YEAR:
        return None
    firsts = [np.nan if np.isnan(year) else date.fromisocalendar(int(year), 1, 1).toordinal() for year in years]
    mondays = np.array(firsts) + 7 * (numbers - 1)
    return _units((mondays - 1) / 7, unit, origin=datetime.fromordinal(int(np.nanmin(mondays))))


def _month_in(label: str) -> int | None:
    return next(filter(None, map(month_number, re.findall(r"[^\W\d_]{3,}|\d+[月월]", label))), None)


def _months(labels: Sequence[str], unit: str) -> Periods | None:
    numbers = months(labels)
    if np.isnan(numbers).all():
        numbers = _across_years(np.array([month_number(label) or np.nan for label in labels]), "months")
    steps = np.diff(np.unique(numbers[~np.isnan(numbers)]))
    # "Jan 13" and "Jan 20" are a week apart, not seven years.
    return _units(numbers, "months") if len(steps) and np.median(steps) <= 3 and steps.max() < 12 * 3 else None


def _spans_of_dates(labels: Sequence[str], unit: str) -> Periods | None:
    firsts = [_UNTIL.split(label)[0].strip() for label in labels]
    if not is_date(firsts[0]):
        return None
    days = timestamps(firsts, day_order(firsts)[0]).written // DAY
    return _by_days(days, datetime(1970, 1, 1) + timedelta(days=float(np.nanmin(days, initial=1e5))))


def _days_without_year(labels: Sequence[str], unit: str) -> Periods | None:
    """Read days such as "6 Jan" or "Jan 6 - Jan 12". The year is taken to be a common one, unless a 29 February
    shows.
    """
    dates = [(_month_in(label), _figures(label)[:1]) for label in labels]
    year = 2024 if (2, [29]) in dates else 2025
    days = np.array([date(year, month, 1).toordinal() + day[0] if month and day else np.nan for month, day in dates])
    if np.isnan(days).any() or max(day[0] for _, day in dates) > 31:
        return None
    steps = (np.diff(days) + 182) % (365 + (year == 2024)) - 182
    days = np.append(0, np.cumsum(steps))
    # A leap day that no label shows makes one week look a day short.
    return _by_days(np.round(days / 7) * 7 if abs(np.median(steps)) == 7 else days, None)


def _by_days(days: Array, origin: datetime | None) -> Periods | None:
    if not len(steps := np.diff(np.unique(days[~np.isnan(days)]))):
        return None
    starts, length = days - np.nanmin(days), 1 if steps.min() == 1 else float(np.median(steps))
    edges = np.append(np.unique(starts[~np.isnan(starts)]), np.inf)
    following = edges[np.minimum(np.searchsorted(edges, starts, side="right"), len(edges) - 1)]
    ends = np.where(following - starts < 1.5 * length, following, starts + length)
    size, unit = (7, "weeks") if not (steps % 7).any() else (1, "days")
    return Periods(starts / size, ends / size, unit, origin=origin)


def _ranges(labels: Sequence[str], unit: str) -> Periods | None:
    found = [_RANGE.fullmatch(label) for label in labels]
    bounds = np.array([[float(m[at].replace(",", ".")) if m else np.nan for at in (2, 3)] for m in found])
    known = np.unique(bounds[~np.isnan(bounds[:, 0])], axis=0)
    breaks = known[1:, 0] - known[:-1, 1]
    if len(known) < 2 or (known[:, 1] < known[:, 0]).any() or (breaks < 0).any() or np.median(breaks) > 1:
        return None
    # In 1-10, 11-20 both ends belong to the range.
    is_inclusive = bool((breaks > 0).all())
    starts, ends = bounds[:, 0] - known[0, 0], bounds[:, 1] - known[0, 0] + (1 if is_inclusive else 0)
    return Periods(starts, ends, _unit_of(_word(labels), "") or heading(f"in {_word(labels)}").unit or unit)


def _upper_bounds(labels: Sequence[str], unit: str) -> Periods | None:
    found = [match for label in labels if (match := _BOUND.fullmatch(label))]
    ends = np.array([float(match[1]) for match in found])
    if len(found) < len(labels) or not (np.diff(ends, prepend=0) > 0).all():
        return None
    return Periods(np.append(0, ends[:-1]), ends, heading(f"in {found[0][2]}").unit or unit)


def _numbered(labels: Sequence[str], unit: str) -> Periods | None:
    """Read labels such as "Sprint 7" or "W3". Where the numbers leap, as those of builds do, only their order
    counts.
    """
    prefixes = [plain(re.split(r"\d", label)[0]) for label in labels]
    prefix = Counter(prefixes).most_common(1)[0][0]
    figures = [_figures(label) if each == prefix else [] for label, each in zip(labels, prefixes, strict=True)]
    word, known = prefix or _word(labels), [each for each in figures if each]
    unit = _unit_of(word, unit)
    named = bool(unit) or heading(word).says("interval", "round")
    if len({each[0] for each in known}) < len({tuple(each) for each in known}) or not word:
        if known not in (sorted(known), sorted(known, reverse=True)):
            return None
        order = {key: at for at, key in enumerate(sorted({tuple(each) for each in known}))}
        return _units(np.array([order.get(tuple(each), np.nan) for each in figures]), unit, named)
    numbers = _across_years(np.array([each[0] if each else np.nan for each in figures]), unit)
    distinct = np.unique(numbers[~np.isnan(numbers)])
    if len(distinct) > 1 and not unit and (np.diff(distinct) == 1).mean() < 0.5:
        numbers = np.where(np.isnan(numbers), np.nan, np.searchsorted(distinct, numbers))
    return _units(numbers, unit, named) if len(distinct) > 1 else None
