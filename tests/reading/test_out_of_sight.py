"""Synthetic sheets whose open reports are easy to miss: in another sheet, behind a filter, or under a blank cell."""

import json

import pytest
from reading.figures import DAYS, FOUND, MONDAYS, TIMES
from reading.writing import lines, numbered, outcome, workbook

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved
from srgm_core.analysis.trimming import trimmed

HEADINGS = ["ID", "Found", "Title", "Severity", "Status"]
STANDINGS = [["Blocker", "Closed"], *[["Minor", "Closed"]] * 5, ["Minor", "Open"], ["Blocker", "Open"]]
ROWS = [[f"B-{n}", f"2026-03-{day:02}", "It fails", *STANDINGS[n]] for n, day in enumerate(DAYS)]


def gate(data, blocker="Blocker"):
    return srgm.assess(data, [{"most": 0, "measure": "open", "only": {"Severity": blocker}}]).outcome


def book(**sheets):
    return workbook(*((name, [HEADINGS, *rows]) for name, rows in sheets.items()))


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Closed": ROWS[:6], "Open": ROWS[6:]}, (8, True, "not-yet")),
        ({"Open": ROWS[6:], "Closed": ROWS[:6]}, (8, True, "not-yet")),
        ({"API": ROWS[::2], "Blank": [], "UI": ROWS[1::2]}, (8, True, "not-yet")),
        ({"All": ROWS, "Open": ROWS[6:]}, (8, False, "not-yet")),
        ({"R2": ROWS[4:], "R1": ROWS[:4]}, (4, False, "not-yet")),
    ],
)
def test_a_list_that_goes_on_in_other_sheets_is_asked_about(read, sheets, expected):
    data, asked = outcome(read, book(**sheets))
    assert (data.n_failures, asked, gate(data)) == expected


def test_a_sheet_that_cannot_be_joined_withholds_met_until_one_is_chosen(read):
    content = book(API=ROWS[:6], UI=[*ROWS[6:], ["B-9", "last week", "It fails", "Blocker", "Open"]])
    assert (gate(read(content)), gate(read(content, sheet="API"))) == ("cannot-tell", "met")


@pytest.mark.parametrize(("hidden", "expected"), [(9, "cannot-tell"), (3, "not-yet")])
def test_a_sheets_filter_passes_no_gate(read, hidden, expected):
    def hide(made):
        made.active.auto_filter.ref = "A1:E9"
        made.active.row_dimensions[hidden].hidden = True

    content = workbook(("Bugs", [HEADINGS, *ROWS]), change=hide)
    data = read(content)
    assert (data.n_failures, gate(data), bool(data.doubts)) == (7, expected, expected == "cannot-tell")
    assert read(content, keep={"D": ["Blocker"]}).doubts == ()


def test_a_severity_that_is_written_once_holds_for_its_group(read):
    severities = ["1", "", "", "2", "", "", "", ""]
    rows = ([key, day, title, severities[n], status] for n, (key, day, title, _, status) in enumerate(ROWS[::-1]))
    content = lines(*map(",".join, [HEADINGS, *rows]))
    data = read(content)
    assert (data.reports.labels["Severity"].tally, gate(data, "1")) == ({"1": 3, "2": 5}, "not-yet")
    assert gate(read((cut := trimmed(content.encode(), {})).content, **cut.reading), "1") == "not-yet"


@pytest.mark.parametrize(
    ("heading", "still", "expected"),
    [
        ("Open", [0, 0, 1, 1, 1, 1, 1, 4], 4),
        ("Open", [0] * 8, 0),
        ("Total open", [14, 25, 37, 45, 50, 56, 59, 60], 0),
    ],
)
def test_a_sheets_own_open_count_is_not_undercut(read, heading, still, expected):
    data = read(lines(f"Week,New,Fixed,{heading}", numbered("{n},{0},{0},{1}", FOUND, still)))
    assert srgm.assess(data, [{"most": 0, "measure": "open"}]).criteria[0].value == expected
    assert data.fixes.counts.min() >= 0


def test_an_export_of_exactly_a_thousand_reports_gets_a_remark(read):
    rows = [f"A-{n},2026-03-{n % 28 + 1:02}" for n in range(1000)]
    for size in (999, 1000):
        assert ("cut an export off" in " ".join(read(lines("Key,Created", *rows[:size])).notes)) == (size == 1000)


def test_a_hardware_log_goes_by_its_test_hours_and_not_by_serial_numbers(read):
    rows = numbered("{n},{0},SN1,{1}", MONDAYS, TIMES)
    assert read(lines("Failure #,Date,Unit,Cumulative test hours", rows)).times.tolist() == TIMES
    rows = numbered("FR-{n},2026-03-{0:02},SN1,It fails", DAYS)
    assert read(lines("FR No.,Failure date,Serial No.,Description", rows)).n_failures == 8


@pytest.mark.parametrize(
    "wrapping", ["```json\n@\n```", "Here it is:\n\n```\n@\n```\nThanks", "// a\n// b\n@", "/* a\nb */ @", "# a\n@"]
)
def test_json_is_read_in_a_fence_or_under_a_comment(read, wrapping):
    records = [dict(zip(HEADINGS, row, strict=True)) for row in ROWS]
    assert read(wrapping.replace("@", json.dumps(records, indent=1))).n_failures == 8


def test_a_saved_analysis_is_refused_as_what_it_is(read):
    with pytest.raises(srgm.DataError, match="This is a saved analysis"):
        read(Saved(Analysis(srgm.FailureData.from_times(TIMES))).file())
