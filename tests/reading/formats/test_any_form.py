"""A table reads back the same in any form, and other bytes give data or a DataError."""

import io
import zipfile
from contextlib import suppress

import numpy as np
import pytest
import workbooks
from hypothesis import given, settings
from hypothesis import strategies as st
from workbooks import xls

from srgm_core import DataError, FailureData

gap_lists = st.lists(st.integers(1, 400_000).map(lambda hundredths: hundredths / 100), min_size=5, max_size=25)


def workbook(*sheets):
    return workbooks.xlsx(dict(sheets))


def ods(rows):
    def cell(value):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        return f'<table:table-cell office:value-type="{kind}"><text:p>{value}</text:p></table:table-cell>'

    return workbooks.ods("".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows))


@settings(max_examples=200)
@given(
    gap_lists,
    st.sampled_from(
        [(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("|", "."), ("    ", "."), ("    ", ",")]
    ),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["IF", "tbf", "Time between failures (h)"]),
    st.sets(st.sampled_from(["title", "swapped", "total", "newest first", "thousands", "empty row", "transposed"])),
)
def test_text_in_any_form(read, gaps, marks, encoding, newline, heading, quirks):
    separator, decimal = marks
    grouping = "," if "thousands" in quirks and separator != "," else ""
    cells = [f"{gap:{grouping}.2f}".translate(str.maketrans(",.", ".,") if decimal == "," else {}) for gap in gaps]
    rows = [[str(number), cell] for number, cell in enumerate(cells, 1)][:: -1 if "newest first" in quirks else 1]
    rows = [["FN", heading], *rows, *[["Total", cells[0]]] * ("total" in quirks and "transposed" not in quirks)]
    rows = [row[::-1] for row in rows] if "swapped" in quirks else rows
    rows = list(zip(*rows, strict=True)) if "transposed" in quirks else rows
    lines = [separator.join(row) for row in rows]
    lines[2:2] = [""] * ("empty row" in quirks)
    text = newline.join(["Résumé of the system test", ""] * ("title" in quirks) + lines)
    assert read(text.encode(encoding)).gaps == pytest.approx(gaps)


@given(gap_lists, st.sampled_from([ods, xls, lambda rows: workbook(("Read me", [["Nothing here"]]), ("Log", rows))]))
def test_workbooks(read, gaps, written):
    rows = [["Note", "Failure time (min)"], *(["seen", time] for time in np.cumsum(gaps).tolist())]
    data = read(written(rows))
    assert (data.gaps.tolist(), data.unit) == (pytest.approx(gaps), "minutes")


@given(gap_lists, st.integers(5, 9))
def test_a_wrapped_list(read, gaps, width):
    gaps = [7.5, *gaps]
    text = "\n".join(" ".join(map(str, gaps[at : at + width])) for at in range(0, len(gaps), width))
    assert read(text, kind="gaps").gaps == pytest.approx(gaps)


@settings(max_examples=300)
@given(st.binary(max_size=200) | st.text('0123456789,;.\t\n -/:"eTIFC', max_size=120).map(str.encode))
def test_arbitrary_bytes(read, content):
    with suppress(DataError):
        assert isinstance(read(content), FailureData)


HEADINGS = [
    "FN",
    "IF",
    "FT",
    "T",
    "FC",
    "CFC",
    "Date",
    "ID",
    "time",
    "fault",
    "indicator",
    "Bugs",
    "Mode",
    "IT",
    "x",
    "",
]
CELLS = ["0", "1", "2", "3", "7.5", "-1", "1e300", "", "x", "2026-01-05", "01/02/2026 10:00", "Total", "45000"]


@settings(max_examples=600)
@given(
    st.lists(st.sampled_from(HEADINGS), min_size=1, max_size=4),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=4), max_size=5),
    st.sampled_from([None, "times", "gaps", "counts", "cumulative", "dates"]),
)
def test_arbitrary_tables(read, headings, rows, kind):
    with suppress(DataError):
        assert isinstance(read("\n".join(map(",".join, [headings, *rows])), kind=kind), FailureData)


def test_the_other_limits(read):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("content.xml", bytes(201 * 1024**2))
    for content, limit in [
        (file.getvalue(), "200 MB"),
        (bytes(21 * 1024**2), "20 MB"),
        ("IF\n" + "1\n" * 250_001, "250,000 rows"),
    ]:
        with pytest.raises(DataError, match=limit):
            read(content)


def test_sheets(read):
    content = workbook(("One", [["IF"], [1], [2]]), ("Two", [["IF"], [1], ["soon"], [2]]))
    assert "sheet “One”" in read(content).notes[1]
    with pytest.raises(DataError, match="Sheet “Two”: Row 3, column A"):
        read(content, sheet="Two")
    with pytest.raises(DataError, match="The sheets are: One, Two"):
        read(content, sheet="Three")
