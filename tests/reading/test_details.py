"""What is kept besides the failures: closings, labels, fixes, effort and systems."""

from math import inf

import numpy as np
import pytest
from reading.writing import lines

import srgm_core as srgm

JIRA = lines(
    "Summary,Issue key,Priority,Resolution,Assignee,Component/s,Component/s,Fix Version/s,Affects Version/s,"
    "Custom field (Severity),Component lead,Created,Resolved",
    "Crash,A-3,Major,,someone,ui,,,2.0,S1,someone,2026-03-05 12:00,2026-03-05 18:00",
    "Hang,A-1,Minor,Fixed,someone,core,java client,2.1,2.0 1.9,S2,someone,2026-03-02 12:00,2026-03-04 00:00",
    "Leak,A-2,Major,Fixed,someone,,,2.1,,S2,someone,2026-03-03 12:00,2026-03-09 12:00",
    "Typo,A-4,Major,,someone,ui,,,2.0,S2,someone,2026-03-07 12:00,",
)


def values(data, name):
    label = data.reports.labels[name]
    return [label.sets[code] for code in label.codes]


def test_a_report_is_open_without_a_resolution_or_if_closed_after_a_given_end(read):
    assert read(JIRA).reports.closed.tolist() == [2, 7.5, inf, inf]
    data = read(JIRA, end_date="2026-03-08")
    assert data.reports.closed.tolist() == [2, inf, inf, inf]
    assert "closed after the end of testing (1)" in data.notes[1]


def test_a_status_overrules_a_date_of_closing(read):
    text = lines(
        "ID,State,Opened,Closed",
        "1,reopened,2026-03-02,2026-03-03",
        "2,closed,2026-03-03,2026-03-05",
        "3,closed,2026-03-04,",
        "4,closed,2026-03-09,2026-03-01",
    )
    reports = read(text, period="week").reports
    assert (reports.found * 7, reports.closed * 7) == (pytest.approx([1, 2, 3, 8]), pytest.approx([inf, 4, 3, 8]))


def test_closings_are_unknown_without_their_column(read):
    assert read("Status,Created\nOpen,2026-03-02\nClosed,2026-03-03").reports.closed is None
    assert read("Created,Resolved\n2026-03-02,\n2026-03-03,").reports.closed.tolist() == [inf, inf]


def test_closings_are_on_the_same_clock(read):
    text = "Created,Closed\n2026-03-06T13:00+01:00,2026-03-09T14:00+02:00\n2026-03-10T12:00Z,"
    assert read(text, working_days=True).reports.closed.tolist() == [1.5, inf]


def test_labels_have_subjects_and_hold_no_titles_or_people(read):
    data = read(JIRA)
    assert [(name, label.subject) for name, label in data.reports.labels.items()] == [
        ("Priority", "severity"),
        ("Resolution", "other"),
        ("Component/s", "component"),
        ("Affects Version/s", "version"),
        ("Severity", "severity"),
        ("Fix Version/s", "version"),
    ]
    assert values(data, "Component/s") == [("core", "java client"), (), ("ui",), ("ui",)]
    assert values(data, "Affects Version/s") == [("2.0", "1.9"), (), ("2.0",), ("2.0",)]


@pytest.mark.parametrize(
    ("cells", "first"), [(["a, b", "b"], ("a", "b")), (["a, b; c", "d"], ("a, b", "c")), (["a, b", "c"], ("a, b",))]
)
def test_several_values_in_a_cell(read, cells, first):
    assert values(read(f'Created,Labels\n2026-03-02,"{cells[0]}"\n2026-03-03,{cells[1]}'), "Labels")[0] == first


def test_any_column_can_be_made_a_label(read):
    data = read(JIRA, columns={"A": "label", "L": "date"})
    assert (list(data.reports.labels), data.reports.closed) == (["Summary", "Resolution"], None)


def test_an_export_that_says_when_it_was_made_ends_then(read):
    text = "ID,Created,Exported\n1,2026-03-02T12:00Z,2026-03-12T06:00Z\n5,2026-03-03T12:00Z,2026-03-12T06:00Z"
    assert (read(text).end, read(text, end_date="2026-03-04").end, read(text, period="day").end) == (10.25, 3, 11)


@pytest.mark.parametrize(
    "text",
    [
        "Week,Critical bugs,Minor bugs\n1,2,1\n2,0,3",
        "Week,Severity,Count\n1,Critical,2\n1,Minor,1\n2,Minor,3",
    ],
)
def test_counts_by_severity_can_be_split(read, text):
    parts = read(text).split("Severity")
    assert {name: part.counts.tolist() for name, part in parts.items()} == {"Minor": [1, 3], "Critical": [2, 0]}


@pytest.mark.parametrize(
    ("text", "before"),
    [
        ("Week,Found,Fixed\n1,5,1\n2,3,4\n3,4,2", 0),
        ("Week,Found,Open\n1,5,4\n2,3,3\n3,4,5", 0),
        ("Week,Found,Fixed,Open\n1,5,1,14\n2,3,4,13\n3,4,2,15", 10),
        ("Week,Cumulative found,Cumulative fixed\n3,12,7\n2,8,5\n1,5,1", 0),
    ],
)
def test_fixes(read, text, before):
    data = read(text)
    assert (data.counts.tolist(), data.fixes.counts.tolist(), data.fixes.open_before) == ([5, 3, 4], [1, 4, 2], before)


@pytest.mark.parametrize(
    ("text", "effort"),
    [
        ("T,FC,E,F\n1,5,2,7\n2,3,0.5,0\n3,4,1,2", {"E": [2, 0.5, 1], "F": [7, 0, 2]}),
        (
            "Week,Tests run,Bugs,Test hours\n1,9,5,40\n2,7,3,32\n3,8,4,36",
            {"Test hours": [40, 32, 36], "Tests run": [9, 7, 8]},
        ),
        ("Week,Cumulative CPU hours,Bugs\n1,40,5\n2,72,3\n3,108,4", {"Cumulative CPU hours": [40, 32, 36]}),
        ("Date,Hours,Bugs\n2026-03-02,4,3\n2026-03-02,3,2\n2026-03-04,6,4", {"Hours": [7, 0, 6]}),
        ("Week,Planned tests,Quux,Bugs\n1,9,1.5,5\n2,7,2.5,3\n3,8,1.5,4", {}),
    ],
)
def test_effort(read, text, effort):
    assert [(name, each.tolist()) for name, each in read(text).effort.items()] == list(effort.items())


@pytest.mark.parametrize("hours", ["0", "-2", "some"])
def test_faulty_effort_is_passed_over_unless_it_was_asked_for(read, hours):
    text = f"Week,Hours,Bugs\n1,40,5\n2,{hours},3\n3,36,4"
    assert not (data := read(text)).effort
    assert "is not used. Row 3" in data.notes[1]
    with pytest.raises(srgm.DataError, match="Row 3, column B"):
        read(text, columns={"A": "time", "B": "effort", "C": "count"})


@pytest.mark.parametrize(
    "text",
    [
        "System,Hours,Event\nA,10,failure\nA,30,end\nB,20,start\nB,25,failure\nB,40,failure\nB,50,end",
        "System,Start,End,Failure time\nA,0,30,10\nB,20,50,25\nB,20,50,40",
    ],
)
def test_systems_share_the_clock_of_their_total_running_time(read, text):
    data = read(text)
    assert (data.times.tolist(), data.end) == ([10, 25 + 5, 30 + 20], 60)
    assert (data.systems.names, data.systems.ages.tolist()) == (("A", "B"), [10, 25, 40])


def test_a_failure_after_its_systems_end(read):
    with pytest.raises(srgm.DataError, match=r"Row 3, .*after the end"):
        read("System,Hours,Event\nA,30,end\nA,35,failure\nB,25,failure\nB,50,end")


def test_systems_that_may_share_one_clock_are_asked_about(read):
    text = "System,Failure time\nA,5\nB,8\nA,21\nB,30"
    with pytest.raises(srgm.DataError, match="clock of its own") as raised:
        read(text)
    assert {read(text, **each).end for each in raised.value.readings} == {30, 51}


def test_clocks_add_up(read):
    data = read("a,b\n2,0\n5,4\n5,9", columns={"A": "clock", "B": "clock"})
    assert (data.times.tolist(), data.systems) == ([2, 9, 14], None)


def test_files_that_each_start_from_zero_are_laid_end_to_end(tmp_path):
    for name, text in {"r1": "1,5,10\n2,3,20\n3,4,10", "r2": "1,7,30\n2,1,5"}.items():
        (tmp_path / f"{name}.csv").write_text(f"Week,Bugs,CPU hours\n{text}")
    data = srgm.read(sorted(tmp_path.iterdir()))
    assert (data.times.tolist(), data.effort["CPU hours"].tolist()) == ([1, 2, 3, 4, 5], [10, 20, 10, 30, 5])
    assert (data.systems.ends.tolist(), data.reports.labels["File"].tally) == ([3, 2], {"r1": 12, "r2": 8})


def test_a_date_that_ends_its_week_puts_the_calendar_before_it(read):
    data = read("Week ending,Bugs\n2026-03-08,5\n2026-03-15,3\n2026-03-22,4")
    assert data.calendar.date(0) == np.datetime64("2026-03-02")


def test_a_separator_can_be_named(read):
    assert read("Week!Bugs\n1!5\n2!3", separator="!").counts.tolist() == [5, 3]


@pytest.mark.parametrize(
    ("choices", "number"),
    [({}, 0), ({"start_date": "2026-03-06"}, 1), ({"keep": {"J": ["S2"]}}, 1), ({"skip_rows": [3]}, 0)],
)
def test_open_reports_that_a_choice_leaves_out_are_counted(read, choices, number):
    assert read(JIRA, **choices).reports.open_left_out == number
