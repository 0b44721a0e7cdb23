import gzip
import json

import pytest
from workbooks import xlsx, zipped

from srgm_core import DataError
from srgm_core.reading.formats import bundle, open_book


def joined(**files):
    return open_book(bundle([(f"{name}.csv", text.encode()) for name, text in files.items()])).grid()


def test_columns_are_matched_by_heading_and_a_report_in_two_files_is_kept_as_the_later_has_it():
    grid = joined(
        a="Export of bugs\nKey,Created,Labels,Status\nA-1,2026-03-01,ui,Open\nA-2,2026-03-02,db,Open",
        b="status;Labels;Labels;Key;Created\nDone;db;slow;A-2;2026-03-02\nOpen;;;A-3;2026-03-05",
    )
    assert grid.rows == [
        ["Key", "Created", "Labels", "Status", "Labels", "File"],
        ["A-1", "2026-03-01", "ui", "Open", "", "a"],
        ["A-2", "2026-03-02", "db", "Done", "slow", "b"],
        ["A-3", "2026-03-05", "", "Open", "", "b"],
    ]
    assert grid.file_column == 5
    assert "Repeats of the same report (1)" in grid.notes[0]


def test_one_id_for_different_failures_loses_none():
    assert len(joined(a="ID,Created\n1,2026-03-01", b="ID,Created\n1,2026-04-01").rows) == 3
    assert len(joined(a="ID,Hours\n1,5\n2,7", b="ID,Hours\n1,5\n2,9").rows) == 5
    assert len(joined(a="ID,Created\n1,2026-03-01\n1,2026-03-01", b="ID,Created\n2,2026-04-01").rows) == 4


def test_two_logs_that_number_alike_lose_no_row_to_a_chance_date():
    log = "ID,Created\n1,2026-03-01\n2,2026-03-0{}\n3,2026-03-0{}".format
    assert len(joined(a=log(2, 3), b=log(4, 5)).rows) == 7


def test_without_ids_only_a_whole_row_with_its_time_of_day_is_a_repeat():
    assert len(joined(a="Title,Created\nx,2026-03-01 09:30", b="Title,Created\nx,2026-03-01 09:30").rows) == 2
    assert len(joined(a="Title,Created\nx,2026-03-01", b="Title,Created\nx,2026-03-01").rows) == 3


def test_pages_of_json_are_short_only_if_they_are_together():
    def page(number):
        issues = [{"key": f"A-{number}", "created": f"2026-03-0{number}"}]
        return f"{number}.json", json.dumps({"total": 3, "issues": issues}).encode()

    assert "2 of the 3 records" in open_book(bundle([page(1), page(2)])).shortfall
    assert not open_book(bundle([page(1), page(2), page(3)])).shortfall


def test_sheets_are_joined_as_files_are():
    book = open_book(xlsx({"R1": [["Week", "Bugs"], [1, 5]], "R2": [["Bugs", "Week"], [3, 1]]}))
    assert book.grid("R1/R2").rows == [["Week", "Bugs", "Sheet"], [1, 5, "R1"], [1, 3, "R2"]]


def test_a_zipped_file_reads_as_itself():
    content = zipped({"logs/": "", "logs/a.csv": "T,FC\n1,5", "__MACOSX/logs/._a.csv": "\0"})
    assert open_book(content).grid().rows == [["T", "FC"], ["1", "5"]]
    assert open_book(gzip.compress(b"T,FC\n1,5")).grid().rows == [["T", "FC"], ["1", "5"]]
    with pytest.raises(DataError, match="larger than 20 MB"):
        open_book(gzip.compress(bytes(21 * 1024**2), 1))


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"a.csv": "Week,Bugs\n1,5", "b.csv": "Key,Created\nA,2026-03-01"}, "b and a have different headings"),
        ({"a.csv": "Week,Bugs\n1,5", "b.csv": "2,3"}, "b has no headings"),
        ({"a.csv": "Week,Bugs\n1,5", "b.csv": ""}, "b.csv: The file is empty"),
        ({"a.zip": zipped({"a.csv": "1"})}, "archive within an archive"),
        ({"a.csv": b"1" * (20 * 1024**2 + 1)}, "larger than 20 MB"),
        ({f"{number}.csv": "1" for number in range(101)}, "100 files"),
    ],
)
def test_what_is_refused(files, cause):
    with pytest.raises(DataError, match=cause):
        open_book(zipped(files))
