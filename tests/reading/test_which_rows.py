"""Which rows, columns and sheets count, and what is pointed out about the others. All the files are synthetic."""

import io

import pandas as pd
import pytest
from reading import writing
from reading.test_open_reports import export
from reading.writing import outcome

import srgm_core as srgm
from srgm_core.analysis.trimming import trimmed
from srgm_core.reading.choices import Reading
from srgm_core.reading.outcome import interpret


def result(content, **choices):
    return interpret(content.encode(), Reading.from_record(choices))


def workbook(merged=(), **sheets):
    def merge(book):
        for cells in merged:
            book.worksheets[-1].merge_cells(cells)

    return writing.workbook(*sheets.items(), change=merge)


# The heading, the groups of rows, the failures in the first reading, and whether that is asked about.
TYPES = {
    "a vague type": ("Work Item Type", (5, "Bug"), (3, "Issue"), (2, "Task"), 5, True),
    "incidents": ("Type", (5, "Defect"), (3, "Incident"), 5, True),
    "kinds of bug": ("Issue Type", (5, "Bug"), (3, "Production Bug"), (2, "Story"), 8, False),
    "an unknown heading": ("Laji", (5, "Virhe"), (3, "Toive"), 5, True),
    "an unknown heading and known words": ("Laji", (5, "Bug"), (3, "Task"), 5, False),
    "a tracker's unknown types": ("Issue Type", (6, "Klaida"), (4, "Užduotis"), 6, True),
    "kinds of defect": ("Issue Type,Defect owner", (6, "Layout,a"), (4, "Speed,b"), 10, False),
    "a scope that is no type": ("Labels", (4, "area/error"), (3, "area/ui"), 7, False),
    "a category": ("Category", (6, "Bug"), (4, "Suggestion"), 6, True),
    "a category in a list of bugs": ("Category,Bug owner", (6, "Bug,a"), (4, "Suggestion,b"), 6, True),
    "a rare category": ("Category", (1, "Error"), (5, "Layout"), (4, "Speed"), 10, False),
    "scoped labels": ("Labels", (4, '"type::bug,ui"'), (3, "type::maintenance"), (1, "ui"), 5, False),
    "other scopes": ("Labels", (4, "kind/bug"), (3, "kind/cleanup; area/ui"), (2, "kind/regression"), 6, False),
}


@pytest.mark.parametrize("case", TYPES.values(), ids=TYPES)
def test_types_beside_bug(read, case):
    *table, failures, asks = case
    data, asked = outcome(read, export(*table))
    assert (data.n_failures, asked) == (failures, asks)


def test_leaving_a_type_out_answers_the_question_about_it(read):
    assert read(export("Type", (5, "Bug"), (3, "Issue")), leave_out={"Type": ["Issue"]}).n_failures == 5


def test_open_work_of_another_type_is_not_in_the_way(read):
    data, _ = outcome(read, export("Type,Status", (5, "Bug,Closed"), (3, "Issue,Open")))
    assert data.reports.open_left_out == 0
    assert (
        read(export("Area,Status", (5, "a,Closed"), (3, "b,Open")), leave_out={"Area": ["B"]}).reports.open_left_out
        == 3
    )


@pytest.mark.parametrize(
    ("table", "said", "left"),
    [
        (("Resolution", (6, "Fixed"), (2, "Duplicate"), (1, "Cannot Reproduce")), "3 rows marked as Duplicate or", 6),
        (("Status", (6, "Open"), (2, "Closed - Not a bug")), "2 rows marked as Closed - Not a bug", 6),
        (("state_reason", (6, "completed"), (3, "not_planned")), "3 rows marked as not_planned", 6),
        (("Labels", (6, "bug"), (2, "bug; wontfix")), "2 rows marked as bug; wontfix", 6),
        (("Labels", (6, "bug"), (2, "docs"), (1, "")), "3 rows without the label for a bug", 6),
        (("Issue Type", (6, "Bug"), (2, "Crash")), "2 rows marked as Crash", 6),
    ],
)
def test_doubtful_reports_count_until_they_are_left_out(read, table, said, left):
    found = result(content := export(*table))
    (offer,) = found.doubtful
    assert said in offer.text
    assert any(said in note for note in found.data.notes)
    assert (found.data.n_failures, read(content, **offer.choices).n_failures) == (sum(n for n, _ in table[1:]), left)


def test_unknown_types_are_named_and_each_can_be_left_out(read):
    found = result(content := export("Type", (6, "Layout"), (4, "Speed")))
    assert "every type in column D (Type), which are Layout and Speed" in found.data.notes[-1]
    assert [read(content, **each.switch).n_failures for each in found.groups] == [4, 6]


def test_an_import_is_pointed_out(read):
    imported = [f"OLD-{n},Old,2026-03-04 16:00:{2 * n:02},Open" for n in range(15)]
    content = "\n".join([export("Status", (8, "Closed")), *imported])
    (offer,) = result(content).doubtful
    assert offer.text.startswith("15 reports made all at once on 4 Mar 2026")
    data = read(content, **offer.choices)
    assert (data.n_failures, data.reports.open_left_out) == (8, 15)
    assert not result(export("Status", (40, "Closed"))).doubtful


def test_the_groups_hold_every_row_once_and_each_can_be_switched(read):
    rows = (5, "Bug,Done,Fixed"), (2, "Bug,Done,Duplicate"), (3, "Bug,Backlog,"), (4, "Story,Done,"), (1, "Epic,Done,")
    groups = result(content := export("Issue Type,Status,Resolution", *rows)).groups
    assert [(each.status, each.marker, each.rows, each.is_failure) for each in groups] == [
        ("Backlog", "", 3, True),
        ("Done", "", 5, True),
        ("Done", "Resolution: Duplicate", 2, True),
        ("", "Issue Type: Story", 4, False),
        ("", "Issue Type: Epic", 1, False),
    ]
    assert [read(content, **each.switch).n_failures for each in groups] == [7, 3, 8, 14, 11]


def test_a_file_is_cut_down_without_the_rows_that_were_left_out(read):
    content = export("Status,Resolution", (4, "Done,Fixed"), (2, "Done,Duplicate"), (1, "Open,")).encode()
    cut = trimmed(content, {"leave_out": {"Resolution": ["Duplicate"]}})
    assert b"APP-5" not in cut.content
    assert read(cut.content, **cut.reading).n_failures == 5


def test_leaving_out_needs_its_column_and_some_row(read):
    content = export("Status", (3, "Done"))
    for choice, message in (({"State": ["Done"]}, "no column “State”"), ({"status": ["done"]}, "Every row")):
        with pytest.raises(srgm.DataError, match=message):
            read(content, leave_out=choice)


@pytest.mark.parametrize(
    ("content", "unused", "failures"),
    [
        ("Week,Reported,Confirmed\n1,9,4\n2,7,5\n3,8,2\n4,3,1", "column C (Confirmed)", 12),
        ("Month,Support tickets,NCRs\n2026-01,19,4\n2026-02,7,5\n2026-03,18,2\n2026-04,3,0", "column C (NCRs)", 11),
        (export("Updated", (4, "@")), "column D (Updated)", 4),
    ],
)
def test_a_column_that_is_passed_over_is_named_and_can_be_used_instead(read, content, unused, failures):
    found = result(content)
    assert found.data.notes[-1] == f"Not used: {unused}."
    data = read(content, **found.passed_over[0].choices)
    assert data.n_failures == failures
    assert unused in data.notes[0]


@pytest.mark.parametrize("usage", ["Sessions", "Daily active users", "DAU", "App launches", "Aktive Nutzer"])
def test_use_beside_crashes_is_the_effort(read, usage):
    rows = (f"2026-03-{day + 10},{50_000 - 4000 * day},{25 - 2 * day + day % 3}" for day in range(10))
    data = read("\n".join([f"Date,{usage},Crashes", *rows]))
    assert (data.effort[usage].sum(), data.fixes) == (320_000, None)


def test_only_open_reports_are_the_backlog(read):
    data = read("Week,Open test cases,Bugs found,Open bugs\n1,90,5,4\n2,70,3,6\n3,40,4,5\n4,10,1,2")
    assert data.fixes.open_before + data.n_failures - data.fixes.counts.sum() == 2


@pytest.mark.parametrize(
    "heading", ["Time of day", "Hora de registro", "Heure de création", "Time (24h)", "Custom field (Time)"]
)
def test_a_time_of_day_beside_a_date(read, heading):
    data = read(f"ID,Date,{heading}\nA-1,2026-03-02,06:00\nA-2,2026-03-02,18:00\nA-3,2026-03-04,12:00")
    assert data.times.tolist() == [0.25, 0.75, 2.5]


@pytest.mark.parametrize(
    ("heading", "cells", "tally"),
    [
        ("Priority", ["P0; P1", "P1", "p1"], {"P1": 3, "P0": 1}),
        ("Severity", ['"High, Low"', "Low", "N/A"], {"Low": 2, "High": 1, "N/A": 1}),
        ("Severity", ["Blocker/Critical", "Low"], {"Blocker/Critical": 1, "Low": 1}),
        ("Platform", ["iOS; Android", "iOS"], {"iOS": 2, "Android": 1}),
        ("Labels", ["react@18.2", "ui", "ui"], {"ui": 2, "react@18.2": 1}),
        ("Version", ['"2,3"', '"2,4"', "2"], {"2,3": 1, "2,4": 1, "2": 1}),
        ("Version", ['"1.2,1.3"', "1.3"], {"1.3": 2, "1.2": 1}),
        ("Area Path", ["Shop\\Cart", "Shop\\Pay", "Shop\\Pay"], {"Shop\\Pay": 2, "Shop\\Cart": 1}),
        ("Iteration Path", ["Shop\\Sprint 1", "Shop\\Sprint 2"], {"Shop\\Sprint 1": 1, "Shop\\Sprint 2": 1}),
    ],
)
def test_a_labels_values(read, heading, cells, tally):
    assert read(export(heading, *((1, cell) for cell in cells))).reports.labels[heading].tally == tally


DAYS = [f"2026-03-{day}" for day in (13, 16, 17, 20, 24, 25)]
LOG = [
    ["No", "Description", "Priority", "Date"],
    *([n, f"It breaks {n}", "High", day] for n, day in enumerate(DAYS, 1)),
]


def test_a_cover_sheet_gives_way_to_the_log(read):
    cover = [["Date", "Author", "Description"], *([day, "QA", f"Draft {n}"] for n, day in enumerate(DAYS[:3]))]
    assert read(workbook(History=cover, Sheet2=LOG)).origin == "Sheet Sheet2: 6 reports"
    issues = [
        ["Issue", "Issue date", "Status"],
        *([name, day, "Draft"] for name, day in zip("ABC", DAYS, strict=False)),
    ]
    assert read(workbook(Cover=issues, Sheet2=LOG)).origin == "Sheet Sheet2: 6 reports"
    assert read(workbook(Sheet1=LOG, History=cover)).origin == "Sheet Sheet1: 6 reports"


def test_further_rows_of_a_report_and_titles_of_sections_are_no_reports(read):
    rows = [["Bug ID", "Title", "Steps", "Found on"], [None, "Checkout"]]
    for number, day in enumerate(DAYS, 101):
        rows += [[number, f"It breaks {number}", "Open it", day], [None, None, "Press pay"]]
    rows += [[107], [108]]
    merged = [f"{column}{row}:{column}{row + 1}" for row in range(3, 14, 2) for column in "ABD"]
    for spans in ([], merged):
        assert read(workbook(["B2:D2", *spans], Log=rows)).n_failures == 6
    serials = [[46_000 + int(cell[-2:]) if cell in DAYS else cell for cell in row] for row in rows]
    assert read(workbook(["B2:D2", *merged], Log=serials)).n_failures == 6


def test_a_report_without_a_date_is_still_refused(read):
    with pytest.raises(srgm.DataError, match="Row 8"):
        read(workbook(Log=[*LOG, [7, "It breaks 7", "High"], [8, "It breaks 8", "Low", DAYS[-1]]]))


def test_a_list_without_dates_is_refused_for_that(read):
    rows = (f"B-{n},It breaks {n},High,{hours}" for n, hours in enumerate([3, 1, 8, 2, 5, 1]))
    with pytest.raises(srgm.DataError, match="no column holds the date") as error:
        read("\n".join(["Bug,Title,Severity,Hours spent", *rows]))
    assert not error.value.readings


def test_an_old_report_that_a_tracker_stamped_is_kept_in_the_first_answer(read):
    content = export("Status", (12, "Open")) + "\nAPP-0,Old,2025-06-11 10:12,Open"
    assert outcome(read, content)[0].n_failures == 13
    assert outcome(read, content.replace("APP-0,", "APP-99,"))[0].n_failures == 12


def test_xml_that_was_copied_from_a_browser(read):
    items = "".join(f"-<bug>\n<title>Q & A</title>\n<created>{day}</created>\n</bug>\n" for day in DAYS)
    assert (
        read(f"Mit dieser XML-Datei sind keine Style-Informationen verknüpft.\n\n-<bugs>\n{items}</bugs>").n_failures
        == 6
    )


def test_a_page_for_each_report_is_refused_with_what_to_export(read):
    forms = (
        f"<table><tr><td>Erstellt:</td><td>{day}</td></tr><tr><td>Typ:</td><td>Bug</td></tr></table>" for day in DAYS
    )
    with pytest.raises(srgm.DataError, match="as CSV"):
        read(f"<html>{''.join(forms)}</html>")


def test_a_frame_an_open_file_and_a_folder(tmp_path):
    frame = pd.DataFrame({"Failures": [5, 3, 4, 1]}, index=pd.date_range("2026-03-02", periods=4, freq="7D"))
    for source in (frame, frame["Failures"], frame.reset_index(names="Week"), io.StringIO(frame.to_csv())):
        data = srgm.read(source)
        assert (data.counts.tolist(), data.unit) == ([5, 3, 4, 1], "weeks")
    assert srgm.read(pd.DataFrame({"IF": [1.234, 2.345]})).end == pytest.approx(3.579)
    assert srgm.read(io.BytesIO(workbook(Log=LOG))).n_failures == 6
    with pytest.raises(srgm.DataError, match="0 files"):
        srgm.read(tmp_path)
    for name, text in {"r10.csv": "IF\n7\n1", "r9.csv": "IF\n2\n3", ".hidden": "x"}.items():
        (tmp_path / name).write_text(text)
    assert srgm.read(tmp_path).times.tolist() == [2, 5, 12, 13]
    with pytest.raises(srgm.DataError, match="“dict” is not a type that can be read"):
        srgm.read({"IF": [1]})
