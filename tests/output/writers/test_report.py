import io
import re
from dataclasses import replace

import numpy as np
import openpyxl

from srgm_core.output import Axis, Chart, Column, Fact, Notice, Result, Series, Table
from srgm_core.output.report import Report, Section
from srgm_core.output.writers import report_pdf, report_workbook, workbook


def table(title, rows=2, detail=False):
    return Table("t", title, (Column(key="value", title="Value", values=np.arange(rows)),), detail=detail)


def section(title, answer, *blocks):
    return Section(title.lower(), title, f"About {title}.", Result(answer, blocks=blocks))


FAN = Chart("fan", "Failures to come", Axis("Hours"), Axis("Failures"), (Series("Median", np.arange(3), np.arange(3)),))
DECISION = Result(
    "Not yet: test for 40 hours more.",
    "The goal is an MTTF of 9 hours.",
    "warning",
    (Notice("Few failures."),),
    (Fact(key="further", label="Further testing", value=40, text="40 hours", note="20 to 90"),),
    (FAN, table("Budgets")),
)
REPORT = Report(
    "SYS1",
    "136 failures",
    "1.2.3",
    (
        Section("decision", "Decision", "Can we ship?", DECISION),
        section("Data", "There are 136 failures.", table("Every failure", 136, detail=True)),
        section("Trend", "Reliability is growing.", FAN, table("Laplace", 100)),
    ),
    reading=("Column IF holds the gaps.",),
    assumptions=("Testing goes on as it has.",),
    settings=(("Confidence", "90%"),),
    date="3 Feb 2027",
    doubts=(Notice("Is 01/02 in January?"),),
    lead=(FAN,),
)


def book(report):
    return openpyxl.load_workbook(io.BytesIO(report_workbook(report)))


def with_tables(*tables):
    return replace(REPORT, sections=(section("Decision", "Yes.", *tables),))


def test_page_one_holds_the_verdict_and_no_other_answer(pdf_pages):
    first = pdf_pages(report_pdf(REPORT))[0]
    for text in ("SYS1", "3 Feb 2027", "Not yet", "20 to 90", "Few failures.", "Median", "Testing goes on", "Is 01/02"):
        assert text in first
    assert "Budgets" not in first
    assert "Reliability is growing." not in first


def test_page_two_gives_each_sections_page(pdf_pages):
    pages = pdf_pages(report_pdf(REPORT))
    number = int(re.search(r"Reliability is growing\. p\. (\d+)", pages[1])[1])
    assert "About Trend." in pages[number - 1]


def test_the_rest_follows_in_order_without_detail_tables(pdf_pages):
    text = " ".join(pdf_pages(report_pdf(REPORT))[1:])
    parts = ["Budgets", "About Data.", "Column IF", "About Trend.", "of 100 rows", "Confidence 90%"]
    assert sorted(parts, key=text.index) == parts
    assert "Made with SRGM Dashboard 1.2.3" in text
    assert "Every failure" not in text


def test_small_charts_stand_side_by_side(pdf_pages):
    charts = [replace(FAN, title=f"Part {number}.", small=True) for number in range(9)]
    pages = pdf_pages(report_pdf(with_tables(*charts)))
    assert all(chart.title in pages[1] for chart in charts)


def test_a_report_repeats():
    assert report_pdf(REPORT) == report_pdf(REPORT)


def test_a_report_needs_only_an_answer(pdf_pages):
    assert "Yes." in pdf_pages(report_pdf(Report("", "", "1", (section("Decision", "Yes."),))))[0]


def test_text_stays_text(markup, pdf_pages):
    result = Result(
        markup,
        markup,
        notices=(Notice(markup),),
        facts=(Fact(key="key", label=markup, value=1, text=markup, note=markup),),
    )
    report = Report(markup, markup, "1", (Section("s", markup, markup, result),), settings=((markup, markup),))
    assert pdf_pages(report_pdf(report))[0].count(markup) == 9
    cells = [cell for row in book(report)["Summary"] for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}


def test_the_workbook_has_a_summary_that_links_to_every_table():
    sheets = book(REPORT)
    assert sheets.sheetnames == ["Summary", "Budgets", "Every failure", "Laplace"]
    assert sheets["Every failure"].max_row == 137
    summary = sheets["Summary"]
    assert {("Further testing", "40 hours (20 to 90)"), ("Confidence", "90%")} <= set(summary.values)
    links = {cell.value: cell.hyperlink.location for cell in summary["A"] if cell.hyperlink}
    assert links == {name: f"'{name}'!A1" for name in sheets.sheetnames[1:]}


def test_sheet_names_are_valid_and_unique():
    titles = ["summary", "History", "a/b: [c]?", "'quoted'", "", "???", "x" * 40, "X" * 40]
    names = book(with_tables(*map(table, titles))).sheetnames
    assert names[1:7] == ["summary 2", "History 2", "a b c", "’quoted’", "Table", "Table 2"]
    assert len({name.lower() for name in names}) == len(titles) + 1
    assert max(map(len, names)) == 31


def test_only_the_largest_tables_are_cut(monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_CELLS", 100)
    sheets = book(with_tables(table("a", 500), table("b", 20), table("c", 90)))
    assert [sheets[name].max_row - 1 for name in "abc"] == [40, 20, 40]
