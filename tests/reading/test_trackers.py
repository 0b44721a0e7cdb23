import numpy as np
import pytest

from srgm_core import DataError

REPORTS = """Issue key,Resolved,Created,Severity,Resolution
A-3,2026-02-01,2026-01-13 18:00,Major,Fixed
A-1,2026-02-01,2026-01-02 12:00,Minor,Duplicate
A-2,,2026-01-05 06:00,Major,
"""


@pytest.mark.parametrize(
    "written",
    [
        "2026-01-30 17:20",
        "2026-01-30T17:20:00.000Z",
        "2026-01-30T17:20:00+0530",
        "2026-01-30 17:20:00 PST",
        "30/Jan/26 5:20 PM",
        "30-JAN-2026 17:20:00",
        "1/30/2026 5:20:00 PM",
        "30.01.2026 17:20",
        "Jan 30, 2026 at 5:20 pm",
        "Fri, 30 Jan 2026 17:20:00 GMT",
        "1769793600",
        "46052.722222",
    ],
)
def test_the_usual_spellings(read, written):
    data = read(f'Title,Created\nCrash,"{written}"')
    assert data.calendar.date(data.end) == np.datetime64("2026-01-30T17:20")


def test_reports_are_sorted_and_duplicates_pointed_out(read):
    data = read(REPORTS)
    assert (data.times.tolist(), data.unit) == ([0.5, 3.25, 11.75], "days")
    assert "1 row marked as Duplicate" in data.notes[1]


@pytest.mark.parametrize(
    ("choices", "times", "counts"),
    [
        ({"working_days": True}, [0.5, 1.25, 7.75], [1, 1, 1]),
        ({"date_unit": "hours", "start_date": "2026-01-05"}, [6, 210], [1, 1]),
        ({"period": "week", "end_date": "2026-01-22"}, [1, 2, 3], [2, 1, 0]),
        ({"period": "week"}, [1, 12 / 7], [2, 1]),
        ({"period": "month", "end_date": "2026-02-28"}, [31, 59], [3, 0]),
        ({"keep": {"D": ["Major"]}}, [0.25, 8.75], [1, 1]),
    ],
)
def test_the_choices(read, choices, times, counts):
    data = read(REPORTS, **choices)
    assert (data.times.tolist(), data.counts.tolist()) == (pytest.approx(times), counts)


def test_rows_that_are_left_out_are_named(read):
    assert "row 3" in read(REPORTS, keep={"D": ["Major"]}).notes[1]
    assert "row 2" in read(REPORTS, end_date="2026-01-10").notes[1]


def test_mixed_offsets_are_put_on_one_clock(read):
    text = "Created\n2026-03-28T12:00+01:00\n2026-03-29T12:00+02:00"
    assert read(text).times * 24 == pytest.approx([11, 34])
    assert read(text, zone="Asia/Tokyo").times * 24 == pytest.approx([20, 43])
    with pytest.raises(DataError, match="no time zone"):
        read(text, zone="../Mars")


def test_dates_without_a_time_become_counts(read):
    data = read("Opened\n2026-01-05\n2026-01-05\n2026-01-07")
    assert (data.kind, data.counts.tolist()) == ("counts", [2, 0, 1])


def test_weekly_counts_by_date(read):
    data = read("Date,Bugs found\n2026-01-05,4\n2026-01-12,1\n2026-01-19,2")
    assert (data.times.tolist(), data.counts.tolist(), data.unit) == ([1, 2, 3], [4, 1, 2], "weeks")


def test_a_json_export(read):
    text = '[{"number": 9, "createdAt": "2026-01-05T12:00:00Z"}, {"number": 7, "createdAt": "2026-01-04T06:00:00Z"}]'
    assert read(text).times.tolist() == [0.25, 1.5]
