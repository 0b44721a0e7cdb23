import csv
import io
import math
import re
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from srgm_core.output import Column, Table
from srgm_core.output.writers import TABLE_FORMATS, file_name, pdf, table_file, workbook

TABLE = Table(
    "waits",
    "Waits",
    (
        Column(key="model", title="Model", values=["Weibull", "Geometric", None]),
        Column(
            key="wait",
            title="Wait",
            values=np.array([0.1 + 0.2, np.inf, np.nan]),
            unit="hours",
            help="Until the next.",
            infinite="never",
            best=(0,),
        ),
        Column(key="share", title="Share", values=[0.25, -1.0, 0], percent=True),
        Column(key="date", title="Date", values=np.array(["2026-02-03", "1850-01-01", "NaT"], dtype="datetime64[s]")),
    ),
    "One row for each model.",
    marked=(1,),
)


def one_column(values, title="Value"):
    return Table("t", "Table", (Column(key="value", title=title, values=values),))


def csv_rows(table):
    return list(csv.reader(io.StringIO(table_file(table, "csv").decode("utf-8-sig"))))


def book(table, source=""):
    return openpyxl.load_workbook(io.BytesIO(table_file(table, "xlsx", source)))


def test_csv():
    assert csv_rows(TABLE) == [
        ["Model", "Wait (hours)", "Share", "Date"],
        ["Weibull", "0.30000000000000004", "0.25", "2026-02-03"],
        ["Geometric", "never", "-1", "1850-01-01"],
        ["", "", "0", ""],
    ]


def test_xlsx():
    values, about = book(TABLE, "SYS1")
    assert list(values.values) == [
        ("Model", "Wait (hours)", "Share", "Date"),
        ("Weibull", 0.1 + 0.2, 0.25, datetime(2026, 2, 3)),
        ("Geometric", "never", -1, "1850-01-01"),
        (None, None, 0, None),
    ]
    assert (values["B2"].font.b, values["C2"].font.b, values["C2"].number_format) == (True, False, "0.00%")
    assert {"SYS1", "One row for each model.", "Until the next."} <= {cell for row in about.values for cell in row}


def test_pdf(pdf_pages):
    (page,) = pdf_pages(table_file(TABLE, "pdf", "SYS1"))
    for text in ("Waits", "SYS1", "One row for each model.", "hours", "Weibull 0.3 25% 2026-02-03", "Geometric never"):
        assert text in page


@settings(max_examples=8)
@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=30, max_size=60))
def test_every_digit_survives(values):
    table = one_column(np.array(values))
    assert [float(text) for (text,) in csv_rows(table)[1:]] == values
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(table_file(table, "xlsx"))).get_sheet_by_index(0)
    assert [value for (value,) in sheet.to_python()[1:]] == values


def test_text_stays_text(markup, pdf_pages):
    table = Table("t", markup, (Column(key="value", title=markup, values=[markup]),))
    assert [(cell.value, cell.data_type) for (cell,) in book(table).worksheets[0].rows] == [(markup, "s")] * 2
    assert csv_rows(table) == [["'=1+1" if markup == "=1+1" else markup]] * 2
    assert pdf_pages(table_file(table, "pdf"))[0].count(markup) == 3


@pytest.mark.parametrize("text", ["=A1", "+1", "-1+2", "@SUM(A1)", "\t=1", "\r=1", " =1"])
def test_csv_disarms_a_formula(text):
    assert csv_rows(one_column([text]))[1][0].startswith("'")


def test_text_that_looks_like_an_error_or_a_number_stays_text():
    assert [cell.data_type for (cell,) in book(one_column(["#N/A", "007"])).worksheets[0].rows] == ["s"] * 3


@given(st.text(st.characters(), max_size=40), st.sampled_from(list(TABLE_FORMATS)))
def test_any_text_can_be_written(text, format):
    file = table_file(
        Table("t", text, (Column(key="value", title=text, values=[text], unit=text),), text), format, text
    )
    assert file.startswith({"csv": b"\xef\xbb\xbf", "xlsx": b"PK", "pdf": b"%PDF"}[format])
    if format == "xlsx":
        assert len(openpyxl.load_workbook(io.BytesIO(file)).worksheets) == 2


def test_a_table_without_rows_keeps_its_heading(pdf_pages):
    empty = one_column([])
    assert csv_rows(empty) == [["Value"]]
    assert list(book(empty).worksheets[0].values) == [("Value",)]
    assert "Value" in pdf_pages(table_file(empty, "pdf"))[0]


def test_a_long_table_is_whole_in_csv_and_says_what_a_pdf_leaves_out(pdf_pages, monkeypatch):
    monkeypatch.setattr(pdf, "_TABLE_ROWS", 100)
    table = one_column(np.arange(1, 25_001))
    assert csv_rows(table)[1:] == [[str(row)] for row in range(1, 25_001)]
    text = " ".join(pdf_pages(table_file(table, "pdf")))
    assert "24,900 of 25,000 rows are left out" in text
    assert "24,999 25,000" in text


def test_a_workbook_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_CELLS", 4)
    (_, note), *rows = book(one_column(np.arange(10))).worksheets[0].values
    assert "first and last 2 of 10 rows" in note
    assert [value for value, _ in rows] == [0, 1, 8, 9]


def test_a_wide_table_is_set_in_parts_that_each_name_the_rows(pdf_pages):
    models = [Column(key=f"m{number}", title=f"Model{number}x", values=[math.pi * 1e6]) for number in range(26)]
    text = " ".join(
        pdf_pages(table_file(Table("t", "Wide", (Column(key="row", title="Row", values=["first"]), *models)), "pdf"))
    )
    assert all(model.title in text for model in models)
    assert text.count("3,141,593") == 26
    assert text.count("first") > 1


@pytest.mark.parametrize(
    ("parts", "name"),
    [
        (("model_data.xlsx · SYS1", "report"), "model_data-xlsx-SYS1-report.csv"),
        (("../../notes", '<img onerror="x">\r\n'), "notes-img-onerror-x.csv"),
        (("故障", "Prüfung"), "故障-Prüfung.csv"),
        (("=", ""), "srgm.csv"),
        (("NUL",), "NUL-data.csv"),
        (("x" * 999, "report"), "x" * 60 + "-report.csv"),
    ],
)
def test_file_names(parts, name):
    assert file_name(*parts, extension="csv") == name


@given(st.lists(st.text(st.characters()), max_size=6))
def test_any_file_name_is_safe(parts):
    name = file_name(*parts, extension="png")
    assert name.isprintable()
    assert len(name.encode()) < 255
    assert re.fullmatch(r'[^-\s.\\/:*?"<>|][^\s.\\/:*?"<>|]*\.png', name)
