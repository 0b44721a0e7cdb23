import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from srgm_core import DataError
from srgm_core.reading.formats import open_book


def rows(text, **choices):
    return open_book(text if isinstance(text, bytes) else text.encode(), **choices).grid().rows


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("1;2,5\n2;3,5\n3;4", ["3", "4"]),
        ("Time, s;Count\n1,5;3\n2,5;4", ["2,5", "4"]),
        ("Days,Faults\n1 to 5,9\n6 to 10,7\n21 to 40,2", ["21 to 40", "2"]),
        ("Hours,Failures\n0 - 200,9\n200 - 5000,7", ["200 - 5000", "7"]),
        ("Week,Bugs\nW 1,9\nW 2,7", ["W 2", "7"]),
        ("Project X, second build\n1  12,5\n2  13,5\n3  4,5", ["3", "4,5"]),
        ("Build\t42\nMonth\tNotes\tBugs\nJan 2024\t\t12\nFeb 2024\t\t22", ["Feb 2024", "", "22"]),
        ("1 2,5\n2 3,5", ["2", "3,5"]),
        ("IF\n1,5\n2,5", ["2,5"]),
        ("T,FC\n1,5\n2,5", ["2", "5"]),
        ("Created\nMar 3, 2026\nMar 14, 2026", ["Mar 14, 2026"]),
        ("TBF\n2h 5m\n3h 10m", ["3h 10m"]),
        ("TBF\n1,5 h\n3,25 h", ["3,25 h"]),
        ('"Date"\n"2026-03-01"\n"2026-03-02"', ["2026-03-02"]),
        (
            "Key,Created,Links\nA,2026-03-01,101;102;103;104;105;106\nB,2026-03-02,7;8;9;10;11;12",
            ["B", "2026-03-02", "7;8;9;10;11;12"],
        ),
        ("Key,Created,Rank,Note\nA,2026-03-01,0|i0f:,x\nB,2026-03-02,0|i1f:", ["B", "2026-03-02", "0|i1f:"]),
        (
            "Key\tTitle\tCreated\nA\tSlow, then; dead\t2026-03-01\nB\tRed, 3; no\t2026-03-02",
            ["B", "Red, 3; no", "2026-03-02"],
        ),
        ("Key,Log,Created\nA,at\t1\t2,2026-03-01\nB,at\t3\t4,2026-03-02", ["B", "at\t3\t4", "2026-03-02"]),
        ("Key;Title;Hours\nA;One, two, three;1,5\nB;Four, five, six;2,5", ["B", "Four, five, six", "2,5"]),
        ("| Week | Bugs |\n|---|---|\n| 1 | 5 |", ["", "1", "5", ""]),
        ("Week   Bugs found\n1      5\n2      3", ["2", "3"]),
        ("sep=^\nT^FC\n1^5", ["1", "5"]),
    ],
)
def test_the_dialect_is_the_one_that_gives_a_consistent_table(text, last):
    assert rows(text)[-1] == last


def test_a_chosen_separator_is_obeyed():
    assert rows("1;2,5", separator=",") == [["1;2", "5"]]
    assert rows("1~2", separator="~") == rows("1\t2", separator="tab") == [["1", "2"]]


def test_a_quoted_log_longer_than_the_sample_does_not_choose_the_separator():
    log = "12,34,56|78\n" * 100_000
    assert rows(f'Key;Created;Log\nA;2026-03-01;"{log}"\nB;2026-03-02;none')[-1] == ["B", "2026-03-02", "none"]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(st.text('ab 12,;|\t"\n', max_size=20).map(lambda text: f"x{text}y"), min_size=2, max_size=8),
    st.sampled_from(",;\t|"),
    st.permutations(range(3)),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_any_titles_come_back_in_any_dialect(titles, separator, order, quoting):
    table = [
        ["Key", "Title", "Created"],
        *([f"K-{at}", title, f"2026-03-{at + 10}"] for at, title in enumerate(titles)),
    ]
    table = [[row[at] for at in order] for row in table]
    csv.writer(buffer := io.StringIO(), delimiter=separator, quoting=quoting).writerows(table)
    assert rows(buffer.getvalue()) == table


def test_stray_control_characters_are_passed_over_and_said():
    grid = open_book(b"Key,Title,Hours\nA,red \x1b[31mtext,3\nB,nul\x00\x08,1\x002").grid()
    assert grid.rows[1:] == [["A", "red  [31mtext", "3"], ["B", "nul", "1 2"]]
    assert grid.notes == ("Passed over: 4 control characters, from line 2 on.",)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1251"])
def test_encodings(encoding):
    text = "Неделя;Найдено ошибок;Заметка\n" + "1;5;исправлено в следующей сборке\n" * 5
    assert rows(text.encode(encoding))[0][1] == "Найдено ошибок"


@pytest.mark.parametrize(
    ("content", "choices", "cause"),
    [
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 4, {}, "not a table"),
        (b" \n", {}, "empty"),
        (b"1,2", {"encoding": "punycode"}, "encoding"),
        (b"1,2", {"encoding": "zlib"}, "encoding"),
        (b"1\n" * 250_200, {}, "250,000 rows"),
        (b"T,FC\n1," + b"," * 10_000_001, {}, "10,000,000 cells"),
    ],
    ids=["picture", "blank", "slow codec", "no text codec", "rows", "cells"],
)
def test_what_is_refused(content, choices, cause):
    with pytest.raises(DataError, match=cause):
        rows(content, **choices)
