"""Ways to write synthetic figures as files, and to check how they are read."""

import io

import openpyxl
import pytest
from reading.figures import DAYS, FOUND, NOON

from srgm_core import DataError

ASKS = True


def lines(*rows):
    return "\n".join(rows)


def numbered(template, *columns):
    """A row for each set of values. In the template, {n} is the row's number."""
    return "\n".join(template.format(*values, n=n) for n, values in enumerate(zip(*columns, strict=True), 1))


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
