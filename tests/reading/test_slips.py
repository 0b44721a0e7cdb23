"""Synthetic sheets with a slip that leaves every cell readable: a far number, a copied row, a period still to come."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest
from reading.figures import DAYS, FOUND, MONDAYS, NOONS, PER_DAY, TOTALS
from reading.writing import ASKS, check, dated, lines, numbered, weekly

from srgm_core import DataError

WAITS = [3, 5, 11, 8, 17, 6, 21, 14, 26, 31, 18, 40]
TIMES = np.cumsum(WAITS).tolist()
WEEKS = weekly("Week,Bugs", "{n},{0}")
REPORTS = dated("Created,Summary", "@,bug {n}")
AROUND_TODAY = [date.today() + timedelta(weeks=week) for week in range(-7, 4)]
UNIX = [int(datetime(2026, 3, day, 12, tzinfo=UTC).timestamp()) for day in DAYS]


def answers(read, content):
    with pytest.raises(DataError) as caught:
        read(content)
    return [((data := read(content, **each)).n_failures, data.end) for each in caught.value.readings]


QUESTIONS = {
    "digits that changed places": (lines(WEEKS, "90,2"), [(60, 8), (62, 9), (62, 90)]),
    "a digit too many": (lines("FT", *map(str, TIMES), "2300"), [(12, 200), (13, 2300)]),
    "a code for a wait": (lines("TBF", "99999", *map(str, WAITS)), [(12, 200), (13, 100_199)]),
    "a code for a count": (lines(WEEKS, "9,999"), [(60, 8), (1059, 9)]),
    "a meter": (lines("Failure,Hour meter", numbered("{n},{0}", np.add(TIMES, 9000))), [(12, 9200)]),
    "day numbers": (lines("Failure time", *(f"{46000.5 + each}" for each in TIMES)), [(12, 46200.5), (12, 197.5)]),
    "a week entered twice": (lines(WEEKS, "8,1"), [(60, 8), (61, 8)]),
    "pages that overlap": (
        lines(weekly("Date,Bugs", "{1},{0}", MONDAYS), f"{MONDAYS[6]},3", f"{MONDAYS[7]},1"),
        [(60, 8), (64, 8)],
    ),
    "reports pasted twice": (lines(REPORTS, *REPORTS.splitlines()[3:]), [(8, 25.5), (14, 25.5)]),
    "dates to come": (
        lines("Week of,Bugs", numbered("{0},{1}", AROUND_TODAY, [*FOUND[:7], 0, 0, 0, 0])),
        [(59, 8), (59, 7), (59, 11)],
    ),
    "weeks to come": (
        lines(
            "Week,Total bugs", numbered("{0:%G-W%V},{1}", AROUND_TODAY[:7] + AROUND_TODAY[9:], TOTALS[:7] + [59] * 2)
        ),
        [(59, 7), (59, 11)],
    ),
}


@pytest.mark.parametrize(("content", "expected"), QUESTIONS.values(), ids=QUESTIONS)
def test_a_slip_is_asked_about_and_can_be_confirmed(read, content, expected):
    assert answers(read, content) == expected


READ = {
    "a long quiet last row": (lines(WEEKS, "30,0"), 60, 30),
    "a long quiet end": (lines("Time,Event", numbered("{0},failure", TIMES), "2300,end"), 12, 2300),
    "inspections by the decade": (weekly("T,FC", "{1},{0}", [10**power for power in range(8)]), FOUND, 1e7),
    "a burst": (lines(WEEKS, "9,850"), 910, 9),
    "two testers with the same count": (weekly("Date,Bugs", "{1},{0}\n{1},3", MONDAYS), 84, 8),
    "a one for each failure": (lines("Date,Failures", numbered("2026-03-{0:02},1", DAYS)), PER_DAY, 26),
    "two reports that are alike": (lines(REPORTS, REPORTS.splitlines()[-1]), 9, 25.5),
    "totals of 0 to come": (lines(weekly("Week,Cumulative bugs", "{n},{1}", TOTALS), "9,0", "10,0"), FOUND, 8),
    "totals of 0 long ago": (
        lines("Cumulative bugs", *map(str, TOTALS[::-1]), "0"),
        [0, 14, 11, 12, 8, 5, 6, 3, 1],
        9,
        ASKS,
    ),
    "a rate beside the count": (weekly("Week,Defects/hour,Defects", "{n},0.{0},{0}"), FOUND, 8),
    "a forecast below": (weekly("Week,Bugs,Note", "{n},{0},{1}", [""] * 6 + ["projected"] * 2), 56, 6),
    "a forecast above, newest first": (
        lines("Week,Bugs,Note", numbered("{0},{1},{2}", range(8, 0, -1), FOUND[::-1], ["projected"] * 2 + [""] * 6)),
        56,
        6,
    ),
    "a first week that was planned": (weekly("Week,Bugs,Note", "{n},{0},{1}", ["planned"] + [""] * 7), FOUND, 8),
    "plan and actual in turn": (weekly("Week,Series,Bugs", "{n},Plan,9\n{n},Actual,{0}"), FOUND, 8),
    "a planned stop between": (weekly("Week,Bugs,Note", "{n},{0},{1}", ["", "planned", "", "x"] * 2), FOUND, 8),
    "starts alone": (weekly("Interval start (h),Failures", "{1},{0}", range(0, 400, 50)), FOUND, 400),
    "upper bounds": (weekly("Hours,Failures", "≤{1},{0}", range(50, 450, 50)), FOUND, 400),
    "Unix times": (lines("Failure,Failure time", numbered("{n},{0}", UNIX)), NOONS, 25.5),
    "Unix times in milliseconds": (lines("Time", numbered("{0}000", UNIX)), NOONS, 25.5),
}


@pytest.mark.parametrize("case", READ.values(), ids=READ)
def test_what_is_plain_is_read(read, case):
    check(read, *case)


def test_any_other_far_wait_is_read_with_a_remark(read):
    data = read(lines("IF", *map(str, WAITS), "3000"))
    assert data.end == 3200
    assert "In row 14, “3000” makes the wait for one failure 15 times as long" in data.notes[1]


def test_a_confirmed_cell_is_not_called_a_correction(read):
    assert read(lines(WEEKS, "90,2"), cells={"A10": "90"}).notes[1:] == ("You confirmed A10.",)
