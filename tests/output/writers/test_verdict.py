"""A verdict with its checklist and the reports in the way, in every form and at every size."""

import csv
import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from pypdf import PdfReader

from srgm_core.output import Axis, Chart, Column, Fact, Notice, Result, Series, Table
from srgm_core.output.brief import brief_text
from srgm_core.output.markdown import brief_markdown
from srgm_core.output.report import Report, Section
from srgm_core.output.text import table_text
from srgm_core.output.writers import report_pdf, report_workbook, table_file

IDS = [f"APP-{number}" for number in range(401, 411)]
LINKS = [f"https://tracker.example.org/show?id={name}&view=(all)" for name in IDS[:-1]] + [""]
TITLE = "The editor loses the last change when the connection drops while a large file is being saved to the server"
FACTS = (
    Fact(key="outcome", label="Verdict", value="not-yet", text="Not yet"),
    Fact(key="until_met", label="Likely met on", value=1, text="30 Aug 2026", note="range: 13 Jul 2026 or later"),
    Fact(key="chance", label="Chance on the ship date", value=0.06, text="6%"),
    Fact(key="pace", label="Fixes needed", value=9, text="9"),
    Fact(key="end", label="As of", value=1, text="29 May 2026"),
)
CHART = Chart("open", "Open Blockers", Axis("Days"), Axis("Open"), (Series("Open", np.arange(3), np.arange(3)),))


def blocking(title=TITLE):
    columns = (
        Column(key="id", title="Report", values=IDS, links=LINKS),
        Column(key="title", title="Title", values=[title] * 10),
        Column(key="age", title="Age", values=range(10), unit="days"),
        Column(key="status", title="Status", values=["Patch Available"] * 10),
        Column(key="labels", title="Labels", values=["Blocker · Editor · 2.4"] * 10),
    )
    return Table("blocking", "Reports in the way", columns, "The first 10 of 30.", plain=True)


def verdict(criteria=3, notes=1, title=TITLE, text="A note that takes some room. " * 5):
    """The last criterion is the unmet one, and the last note is the warning."""
    columns = (
        Column(key="criterion", title="Criterion", values=[f"Rule {row}: {title[:60]}" for row in range(criteria)]),
        Column(key="state", title="State", values=["Met"] * (criteria - 1) + ["Not yet"]),
        Column(key="now", title="Now", values=["2.1 a week (90% sure: at most 3.1)"] * criteria),
        Column(key="even_chance", title="Likely met", values=["16 Jul 2026"] * criteria),
        Column(key="chance", title="Chance on the ship date", values=[0.5] * criteria, percent=True),
    )
    lead = (Table("checklist", "Criteria", columns, marked=(criteria - 1,), plain=True), blocking(title), CHART)
    notices = (*[Notice(text, "neutral")] * (notes - 1), Notice("The export may lack open reports."))
    result = Result("Not yet: about 13 more weeks.", text, "warning", notices, FACTS, lead)
    return Report(
        "Release 2.4",
        "433 reports",
        "1",
        (Section("decision", "Decision", "", result),),
        reading=("Column E holds the dates.", *[text] * (notes - 1)),
        assumptions=("Testing keeps its pace.", *["An assumption that takes up a line. " * 4] * 3),
        settings=(("Confidence", "90%"), *[("Days off", text)] * min(notes, 12)),
        lead=lead,
        reading_summary="433 reports; 30 open",
        is_short=True,
    )


NEVER_CUT = ("Not yet: about 13 more weeks.", "30 Aug 2026", "13 Jul 2026 or later", "6%", "lack open reports", *IDS)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(1, 50), st.integers(1, 30), st.integers(1, 200))
def test_the_brief_never_cuts_the_verdict_or_the_ids(criteria, notes, words):
    lines = brief_text(verdict(criteria, notes, text="word " * words)).splitlines()
    text = " ".join(" ".join(lines).split())
    assert len(lines) <= 25
    assert [each for each in (*NEVER_CUT, f"Rule {criteria - 1}:", "10 of 30") if each not in text] == []
    left_out = criteria - text.count("Rule ")
    assert (f"{left_out} more criteria" in text) == (left_out > 0)


def test_a_brief_with_room_gives_each_report_a_row():
    assert brief_text(verdict(criteria=1, text="Short.")).count("…") == 10


def test_a_usual_short_report_is_whole(pdf_pages):
    pages = pdf_pages(report_pdf(verdict()))
    text = " ".join(pages)
    assert len(pages) <= 2
    assert text.count(TITLE) == 10
    assert "leaves out" not in text
    assert all(each in text for each in ("Open Blockers", "Column E", "keeps its pace", "Confidence: 90%"))


@pytest.mark.parametrize(
    "report",
    [verdict(20, 15, TITLE * 3), verdict(50, 60, "W" * 2000, "W" * 5000)],
    ids=["crowded", "as wide as can be"],
)
def test_a_crowded_short_report_keeps_to_two_pages_and_says_what_it_left_out(report, pdf_pages):
    pages = pdf_pages(report_pdf(report))
    text, criteria = " ".join(pages), len(report.lead[0])
    assert len(pages) == 2
    assert [each for each in (*NEVER_CUT, f"Rule {criteria - 1}:", "Column E", "its pace") if each not in text] == []
    assert f"leaves out {criteria - text.count('Rule ')} rows of the checklist" in text
    assert "notes on the verdict" in text


def test_both_reports_open_with_the_same_verdict(pdf_pages):
    short, full = (pdf_pages(report_pdf(replace(verdict(), is_short=each)))[0] for each in (True, False))
    assert short.partition("APP-401")[:2] == full.partition("APP-401")[:2]


def test_the_pdf_links_each_report():
    pages = PdfReader(io.BytesIO(report_pdf(verdict()))).pages
    assert [note["/A"]["/URI"] for page in pages for note in page.get("/Annots", ())] == LINKS[:-1]


def test_markdown_links_each_report_and_nothing_in_its_title():
    tokens = MarkdownIt("commonmark").enable("table").parse(brief_markdown(verdict(title="[a](https://example.org) |")))
    links = [each.attrs["href"] for token in tokens for each in token.children or () if each.type == "link_open"]
    assert links == [link.replace("(all)", "%28all%29") for link in LINKS[:-1]]


def test_the_workbook_names_and_links_each_report(markup):
    book = openpyxl.load_workbook(io.BytesIO(report_workbook(verdict(title=markup))))
    for sheet in (book["Summary"], book["Reports in the way"]):
        cells = [cell for cell in sheet["A"] if cell.value in IDS]
        assert [cell.hyperlink.target if cell.hyperlink else "" for cell in cells] == LINKS
        assert "f" not in {cell.data_type for row in sheet for cell in row}
    assert book["Reports in the way"]["B2"].value == markup


def test_the_csv_has_the_links_last():
    heading, first, *_ = csv.reader(io.StringIO(table_file(blocking("=1+1"), "csv").decode("utf-8-sig")))
    assert (heading[:2], heading[-1]) == (["Report", "Title"], "Link")
    assert (first[:2], first[-1]) == (["APP-401", "'=1+1"], LINKS[0])


@pytest.mark.parametrize("plain", [True, False])
def test_a_long_title_stays_in_its_row_in_the_terminal(plain):
    lines = table_text(replace(blocking(), plain=plain)).splitlines()
    assert lines[4].split()[:4] == ["APP-401", "The", "editor", "loses"]
    assert lines[6].endswith("the server")
    assert not any("[1]" in line for line in lines)


def test_a_long_remark_goes_below_a_table_of_figures():
    columns = [Column(key=key, title=key, values=[1.5]) for key in "ab"] + [Column(key="c", title="c", values=[TITLE])]
    assert table_text(Table("t", "Fits", tuple(columns))).splitlines()[3].split() == ["1.5", "1.5", "[1]"]
