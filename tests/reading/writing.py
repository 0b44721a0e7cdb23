"""Synthetic figures, and ways to write them as files."""

import io
from datetime import date, timedelta

import openpyxl
import pytest

from srgm_core import DataError

ASKS = True


def lines(*rows):
    return "\n".join(rows)


def numbered(template, *columns):
    """A row for each set of values. In the template, {n} is the row's number."""
    return "\n".join(template.format(*values, n=n) for n, values in enumerate(zip(*columns, strict=True), 1))


FOUND = [14, 11, 12, 8, 5, 6, 3, 1]
FIXED = [2, 9, 10, 11, 9, 6, 7, 3]
TOTALS = [14, 25, 37, 45, 50, 56, 59, 60]
SMALL = [2, 1, 3, 3, 1, 4, 2, 2]
NOON = "2026-03-{0:02} 12:00"
TIMES = [3, 8, 19, 27, 44, 70, 101, 155]
GAPS = [3, 5, 11, 8, 17, 26, 31, 54]
DAYS = [2, 2, 3, 5, 9, 13, 18, 27]
# Those days as failure times at noon, and as counts per day.
NOONS = [day - 1.5 for day in DAYS]
PER_DAY = [DAYS.count(day) for day in range(2, 28)]
MONDAYS = [str(date(2026, 1, 5) + timedelta(weeks=week)) for week in range(8)]


def dated(headings, template, *columns):
    """Eight reports, with 25.5 days from the first morning to the last."""
    return lines(headings, numbered(template.replace("@", NOON), DAYS, *columns))


def weekly(headings, template, *columns):
    return lines(headings, numbered(template, FOUND, *columns))


def workbook(*sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def outcome(read, content):
    """The data, and whether it took an answer."""
    try:
        return read(content), False
    except DataError as error:
        if not error.readings:
            raise
        return read(content, **error.readings[0]), True


def check(read, content, failures, end, asks=False):
    """`failures` is each interval's count, each failure's time, or only their number. `asks` must be so."""
    data, asked = outcome(read, content)
    rows = (data.counts if data.kind == "counts" else data.times).tolist()
    assert (rows if isinstance(failures, list) else data.n_failures) == pytest.approx(failures, abs=1e-3)
    assert (data.end, asked) == (pytest.approx(end, abs=1e-3), asks)
