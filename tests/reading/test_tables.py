from pathlib import Path

import pytest

import srgm_core as srgm
from srgm_core.common.errors import OpenQuestion


@pytest.mark.parametrize(
    ("text", "times", "counts", "unit"),
    [
        ("T,FC,CFC\n1,6,6\n3,1,7\n4.5,0,7", [1, 3, 4.5], [6, 1, 0], ""),
        ("Week,Defects found,Defects fixed\n1,5,1\n2,3,4\n3,4,4", [1, 2, 3], [5, 3, 4], "weeks"),
        ("Week;Bugs\n3;4\n2;3\n1;5", [1, 2, 3], [5, 3, 4], "weeks"),
        ("Week,Bugs\n1,5\n2,3\n3,4\n,12", [1, 2, 3], [5, 3, 4], "weeks"),
        ("IF\n1\n2\n3\n4\n5\n6\n21", [1, 3, 6, 10, 15, 21], [1] * 6, ""),
        ("TBF,Failures\n5,1\n9,1\n2,1", [5, 14, 16], [1, 1, 1], ""),
        ("TBF,Failures\n5,1\n9,3\n2,1", [5, 14, 16], [1, 3, 1], ""),
        ("Failure Number,Failure Interval Length,Day of Failure\n1,3,1\n2,30,2\n3,7,9", [3, 33, 40], [1, 1, 1], ""),
        ("Test hours,Failures\n40,9\n38,4\n42,5\n40,2", [40, 78, 120, 160], [9, 4, 5, 2], "hours"),
        ("Start,End,Failures\n0,10,5\n10,25,3\n25,30,4", [10, 25, 30], [5, 3, 4], ""),
        ("Day,Failures\n0,5\n1,3\n2,4", [1, 2, 3], [5, 3, 4], "days"),
        ("Build,42\nT,FC\n1,2\n2,1\n3,1", [1, 2, 3], [2, 1, 1], ""),
        ("Hours\n1\t.9E+01\t56\t1\n1\t3.0\t56\t2\n2\t4.0\t40\t1\x1a", [56, 96], [12, 4], "hours"),
        ("Seconds\n1  .144E+03\t1\n2  .5E+01\t3\n3  0\t1\n", [144, 149, 149], [1, 1, 1], "seconds"),
        ("time,fault\n1,5\n1,2\n1,3", [1, 2, 3], [5, 2, 3], ""),
        ("time,fault,indicator\n3,0,1\n30,0,1\n2,0,1\n9,0,0", [3, 33, 35], [1, 1, 1], ""),
        (
            "Counts (time unit in weeks)\nColumn1: Time\nColumn2: Failures\n---\n1 4\n2 1\n3 2",
            [1, 2, 3],
            [4, 1, 2],
            "weeks",
        ),
        ("FN,IF,FT\n1,3000,3\n2,500,3.5\n3,1500,5", [3000, 3500, 5000], [1, 1, 1], ""),
        ('IF\n"1,234.5"\n20', [1234.5, 1254.5], [1, 1], ""),
    ],
)
def test_a_clean_table_needs_no_question(read, text, times, counts, unit):
    data = read(text)
    assert (data.times.tolist(), data.counts.tolist(), data.unit) == (times, counts, unit)


@pytest.mark.parametrize(
    ("text", "choice", "end"),
    [
        ("5\n3\n9\n4", {"kind": "gaps"}, 21),
        ("Week,Failures\n1,2\n2,5\n3,9", {"kind": "cumulative"}, 3),
        ("IF,FT\n1,1\n2,5\n3,6", {"kind": "times"}, 6),
        ("T,FC,CFC\n1,2,2\n2,2,5", {"kind": "counts"}, 2),
        ("IF;FN\n1,234;1\n20;2\n7;3", {"decimal": "."}, 1261),
        ("Date\n01/02/2026\n03/02/2026", {"day_first": True}, 3),
        ("T,Client bugs,Server bugs\n1,3,9\n2,1,4\n3,2,1", {"columns": {"A": "time", "B": "count", "C": "count"}}, 3),
        ("ID,Date\n1,2026-01-05\n1,2026-01-09\n2,2026-01-06\n2,", {"repeated_ids": "first"}, 2),
    ],
)
def test_a_doubt_names_the_choice_that_settles_it(read, text, choice, end):
    with pytest.raises(srgm.DataError, match=f"{next(iter(choice))}="):
        read(text)
    assert read(text, **choice).end == end


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("%PDF-1.7 stream", "not a table"),
        ("Dear all,\nthe build is late.", "no failure data"),
        ("Part,Width,Height\nA,3,4\nB,1,9\nC,2,2", "no failure data"),
        ("FN,IF\n1,3\n2,soon\n3,4", "Row 3, column B .*“soon” is not a number"),
        ("IF\nsoon\n3\n4", "Row 2, .*“soon”"),
        ("FN,IF\n1,3\n2,\n3,4", "Row 3, .*blank"),
        ("FN,IF\n1,3\n2,-4\n3,1", "Row 3, .*negative"),
        ("FN,FT\n1,3\n2,9\n3,7", "Row 4, .*backwards"),
        ("Time,Failures found\n1,\n2,", "no values in column B"),
        ("FN,IF\n1,0\n2,4", "Row 2, .*time zero"),
        ("T,FC\n1,2.5\n2,1", "Row 2, .*whole number"),
        ("T,FC\n1,1000000000\n2,1", "Row 2, .*250,000"),
        ("T,CFC\n1,4\n2,9\n3,8", "Row 4, .*falls"),
        ("FN,IF\n1,30\n2,1,234\n3,5", "Row 3, .*more figures"),
        ("Time,Mode,Fix worked\n1,A,yes\n2,B,maybe", "Row 3, .*neither yes nor no"),
    ],
)
def test_bad_input_names_its_cause_and_row(read, text, cause):
    with pytest.raises(srgm.DataError, match=cause):
        read(text)


def test_corrections_are_applied_and_said(read):
    data = read("FN,IF\n1,3\n2,x\n3,y\n4,1", cells={"B3": "5"}, skip_rows=[4], append="5\t10")
    assert data.gaps.tolist() == [3, 5, 1, 10]
    assert data.notes[1:] == ("You added row 6.", "You corrected B3.", "You left out row 4.")


def test_an_effort_column_can_be_the_time_axis(read):
    data = read("T,FC,E\n1,2,0.5\n2,3,0\n3,1,2", columns={"B": "count", "C": "length"})
    assert (data.times.tolist(), data.counts.tolist()) == ([0.5, 2.5], [5, 1])


@pytest.mark.parametrize(
    "path", sorted((Path(__file__).parents[2] / "sample_data").glob("*.csv")), ids=lambda path: path.stem
)
def test_every_sample_and_template_reads(path):
    assert srgm.read(path).n_failures >= 9


def test_intervals_without_their_counts_are_not_taken_for_failure_times(read):
    even = "T\n6\n12\n18\n24\n30"
    with pytest.raises(srgm.DataError, match="evenly spaced"):
        read(even)
    assert read(even, kind="times").n_failures == 5
    assert read(even.replace("18", "19")).n_failures == 5


@pytest.mark.parametrize("name", ["% Failed", "%Failed", "# % Failed", "% of defects", "% Fehler"])
def test_a_percentage_in_the_first_column_is_asked_about(read, name):
    with pytest.raises(OpenQuestion):
        read(f"{name},Week\n12,1\n9,2\n15,3\n7,4")


@pytest.mark.parametrize(
    "text",
    [
        "% Week,Failures\n1,12\n2,9\n3,15",
        "% failures week\n12 1\n9 2\n15 3",
        "% FC,T\n12,1\n9,2\n15,3",
        "% run 7\n% failures,week\n12,1\n9,2\n15,3",
        "# failures,week\n12,1\n9,2\n15,3",
    ],
)
def test_headings_may_be_written_as_a_comment(read, text):
    assert list(read(text).counts) == [12, 9, 15]
