"""Effort and days off, as a user types them or pastes them from a spreadsheet."""

import re
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError
from srgm_core.common.limits import LARGEST
from srgm_core.data.failures import FailureData

Days = NDArray[np.datetime64]

_DATE_FORMS = ("%Y-%m-%d", "%Y/%m/%d", "%d %b %Y", "%d %B %Y", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y")
_DATE = re.compile(r"\d+([-/.])\d+\1\d+|\d+ [^\W\d]+ \d+")
_LAST_DAYS = re.compile(r"\b(end|ends|ending|ended|until|to)\b", re.IGNORECASE)
_DAY = np.timedelta64(1, "D")
_MOST_ACTIVITIES = 12
_SAME = 1e-9


@dataclass(frozen=True, eq=False)
class EffortLog:
    """The effort in each period.

    Period i runs from `edges[i]` to `edges[i + 1]` on the data's clock, and stands on the text's line `lines[i]`.
    """

    edges: Array
    amounts: dict[str, Array]
    lines: tuple[int, ...]


def effort_log(text: str, data: FailureData) -> EffortLog:
    """Parse a typed log of effort.

    A line for each period: its date or its end, if need be, and then its amounts. A first line may name them.
    """
    rows = {number: _cells(line) for number, line in enumerate(text.splitlines(), 1) if line.strip()}
    first = next(iter(rows.values()))
    headings = [] if any(map(_is_value, first)) else rows.pop(next(iter(rows)))
    if not rows:
        raise DataError("There is only a heading. Add a line for each period.")
    width = len(next(iter(rows.values())))
    for number, cells in rows.items():
        if len(cells) != width:
            raise DataError(f"Line {number} has {words.count(len(cells), 'value')}, but the first has {width}.")
    lines, columns = tuple(rows), [dict(zip(rows, column, strict=True)) for column in zip(*rows.values(), strict=True)]
    if _DATE.fullmatch(columns[0][lines[0]]):
        by_last_day = bool(_LAST_DAYS.search(" ".join(headings[: 1 - width])))
        edges = _dated_edges(columns.pop(0), data, by_last_day)
    elif width > 1 and (data.kind == "times" or (np.diff(_numbers(columns[0])) > 0).all()):
        edges = _numbered_edges(columns.pop(0), data)
    else:
        edges = _own_edges(len(lines), data)
    return EffortLog(edges, dict(zip(_names(headings, len(columns)), map(_numbers, columns), strict=True)), lines)


def days_off(text: str, data: FailureData) -> Array:
    """Parse typed days off into the start and end of each stretch. An entry is a day or "day to day", or a unit of
    time by number.
    """
    stretches = []
    for number, entry in enumerate((each.strip() for each in re.split(r"[\n,;]", text) if each.strip()), 1):
        ends = re.split(r"\s+(?:to|-)\s+|\s*–\s*", entry)
        try:
            if len(ends) > 2:
                raise DataError("It must be one day, or two with “to” between them.")
            first, last = (_stretch(each, data) for each in (ends[0], ends[-1]))
            if last[0] < first[0]:
                raise DataError("It ends before it starts.")
        except DataError as error:
            raise DataError(f"Entry {number}, “{entry[:40]}”: {error}") from None
        stretches.append((first[0], last[1]))
    return np.array(stretches).reshape(-1, 2)


def _stretch(cell: str, data: FailureData) -> Array:
    if re.fullmatch(r"[1-9]\d{0,14}", cell) and not data.calendar:
        return np.array([int(cell) - 1.0, int(cell)])
    readings = _readings([cell])
    if len(readings) == 1:
        return _times(np.append(readings[0], readings[0] + _DAY), data)
    wanted = "a date such as 2026-01-31" if data.calendar else f"the number of a {words.singular(data.unit)}, from 1"
    raise DataError(f"Give {wanted}.")


def _cells(line: str) -> list[str]:
    for separator in "\t;,":
        if separator in line:
            return [cell.strip() for cell in line.strip().split(separator)]
    date = _DATE.match(line := line.strip())
    cells = [date[0], *line[date.end() :].split()] if date else line.split()
    return cells if any(map(_is_value, cells)) else [line]


def _is_value(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell) or re.fullmatch(r"[-+]?[\d.,]+(e[-+]?\d+)?", cell, re.IGNORECASE))


def _names(headings: list[str], size: int) -> list[str]:
    if not 0 < size <= _MOST_ACTIVITIES:
        raise DataError(f"Each line needs an amount of effort, and can hold up to {_MOST_ACTIVITIES}.")
    if size == 1 and not headings:
        return ["effort"]
    names = [name[:60] for name in headings[-size:]]
    if len(set(names) - {""}) < size:
        raise DataError(
            f"Each line has {size} amounts. Name each in a first line, such as “Week, Hours, Test cases”, and write "
            "decimals with a point."
        )
    return names


def _numbers(column: dict[int, str]) -> Array:
    values = []
    for line, cell in column.items():
        try:
            # 1,200 is twelve hundred in one country and 1.2 in the next.
            value = float(cell if re.search(r",\d{3}$", cell) else cell.replace(",", "."))
        except ValueError:
            raise DataError(f"Line {line}: “{cell[:20]}” is not a plain number, such as 1200 or 37.5.") from None
        if value < 0:
            raise DataError(f"Line {line}: {cell[:20]} is negative.")
        if not (value == 0 or 1 / LARGEST <= value <= LARGEST):
            raise DataError(f"Line {line}: {cell[:20]} is too large or too small to compute with.")
        values.append(value)
    return np.array(values)


def _own_edges(size: int, data: FailureData) -> Array:
    if data.kind == "times":
        start = "its first day, as in “2026-03-02, 40”" if data.calendar else "the time of its end, as in “100, 40”"
        raise DataError(f"Start each period's line with {start}.")
    if size != len(data.times):
        has = words.count(len(data.times), "interval")
        raise DataError(f"The data has {has}, but effort is given for {size:,}. Give one amount for each, on a line.")
    return np.append(0.0, data.times)


def _numbered_edges(column: dict[int, str], data: FailureData) -> Array:
    ends = _numbers(column)
    if data.kind == "counts" and np.array_equal(ends, np.arange(1, len(data.times) + 1)):
        return np.append(0.0, data.times)
    _require_rising(np.diff(ends, prepend=0) > 0, column)
    if data.kind == "counts":
        nearest = data.times[np.minimum(np.searchsorted(data.times, ends * (1 - _SAME)), len(data.times) - 1)]
        if (astray := (ends < data.end) & (np.abs(nearest / ends - 1) > _SAME)).any():
            line = list(column)[int(astray.argmax())]
            raise DataError(f"Line {line} starts with {column[line]}, but no interval ends then.")
    return np.append(0.0, ends)


def _dated_edges(column: dict[int, str], data: FailureData, by_last_day: bool) -> Array:
    """Turn dates into the periods' edges.

    A date is its period's first day, unless the heading says otherwise or the data has a row for each.
    """
    days = _days(column)
    if data.kind == "counts" and len(days) == len(data.times):
        own, noons = np.append(0.0, data.times), _times(days + np.timedelta64(12, "h"), data)
        if ((own[:-1] <= noons) & (noons <= own[1:])).all():
            return own
    if len(days) < 2:
        raise DataError("Give at least two dates, so that the length of a period is known.")
    if by_last_day:
        return _times(np.append(_beyond(days[1] + _DAY, days[0] + _DAY), days + _DAY), data)
    return _times(np.append(days, _beyond(days[-2], days[-1])), data)


def _beyond(first: np.datetime64, second: np.datetime64) -> np.datetime64:
    """One step further: a step of whole months where both days start a month."""
    months = np.array([first, second], dtype="datetime64[M]")
    days = np.array([first, second])
    steps = months if (months == days).all() else days
    return np.datetime64(steps[1] + (steps[1] - steps[0]), "D")


def _days(column: dict[int, str]) -> Days:
    readings = _readings(list(column.values()))
    if not readings:
        line = next((line for line, cell in column.items() if not _readings([cell])), max(column))
        raise DataError(f"Line {line}: write “{column[line][:20]}” as a date such as 2026-01-31.")
    rising = [days for days in readings if (days[1:] > days[:-1]).all()]
    if len(rising) > 1:
        raise DataError("The dates could give the day or the month first. Write them as 2026-01-31.")
    days = (rising or readings)[0]
    _require_rising(np.append(True, days[1:] > days[:-1]), column)
    return days


def _readings(cells: list[str]) -> list[Days]:
    """The different ways in which every one of the cells is a date."""
    found = {}
    for form in _DATE_FORMS:
        try:
            days = np.array([datetime.strptime(cell, form) for cell in cells], dtype="datetime64[D]")
        except ValueError:
            continue
        found[days.tobytes()] = days
    return list(found.values())


def _require_rising(rises: NDArray[np.bool_], column: dict[int, str]) -> None:
    if not rises.all():
        line = list(column)[int(rises.argmin())]
        raise DataError(f"Line {line}: {column[line]} does not come after the period before. Put the lines in order.")


def _times(moments: Days, data: FailureData) -> Array:
    if not data.calendar:
        raise DataError("This data has no dates. Give test times in their place.")
    return data.calendar.times(moments)
