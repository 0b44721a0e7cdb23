"""Synthetic tables whose rows are not plainly periods or failures: logs, countdowns, split dates and summaries."""

import json
from datetime import date, timedelta

import pytest
from reading.figures import DAYS, FIXED, FOUND, MONDAYS, NOONS, PER_DAY, TIMES, TOTALS
from reading.writing import ASKS, check, dated, lines, numbered, outcome, weekly, workbook

from srgm_core import DataError

EIGHT_DAYS = [date(2026, 2, 25) + timedelta(day) for day in range(8)]
LONG_FORM = "{n},found,{0}\n{n},fixed,{1}\n{n},hours,40"
LOG_LINES = "2026-03-{0:02} 12:00:00,000 - ERROR - a, b failed\n2026-03-{0:02} 12:00:01,500 - INFO - up again"
DOTTED_WEEKS = [[round(2025 + week / 100, 2), found] for week, found in enumerate(FOUND, 5)]
TWO_YEARS = [2024] * 4 + [2025] * 4
TABLES = {
    "year, month and day": (weekly("Year,Month,Day,Failures", "{1:%Y,%m,%d},{0}", EIGHT_DAYS), FOUND, 8),
    "a month's name and the day": (weekly("Month,Day,Failures", "{1:%B,%d},{0}", EIGHT_DAYS), FOUND, 8),
    "reports by day, month and year": (
        lines("ID,Tag,Monat,Jahr,Titel", numbered("B-{n},{0},3,26,x", DAYS)),
        PER_DAY,
        26,
    ),
    "test days beside their month": (
        weekly("Month,Day,Failures", "{2},{1},{0}", range(10, 90, 10), "11122233"),
        FOUND,
        80,
    ),
    "a log's levels": (dated("timestamp,level", "@,ERROR\n2026-03-{0:02} 11:00,INFO"), NOONS, 25.5),
    "a log's lines": (numbered(LOG_LINES, DAYS), NOONS, 25.5),
    "a scale with Info": (dated("Key,Created,Severity", "A-{n},@,{1}", ["Critical", "Info"] * 4), NOONS, 25.5),
    "a row for each measure": (weekly("week,metric,value", LONG_FORM, FIXED), FOUND, 8, ASKS),
    "reports that are new or fixed": (dated("Created,Status,Votes", "@,{1},3", ["New", "Fixed"] * 4), NOONS, 25.5),
    "a unit on each row": (lines("Failure,Time between failures,Unit", "1,90,min", "2,2,h", "3,1.5,days"), 3, 39.5),
    "tests run so far": (lines("Test cases run,Cumulative faults", numbered("{0},{1}", TIMES, TOTALS)), FOUND, 155),
    "down and up": (dated("Timestamp,Event", "@,Down\n2026-03-{0:02} 12:05,Up"), NOONS, 25.5),
    "opened and closed": (dated("Date,Bug,Action", "@,10{n},opened\n2026-03-{0:02} 12:05,10{n},closed"), NOONS, 25.5),
    "kinds of event that all are failures": (dated("Timestamp,Event", "@,{1}", ["Crash", "Hang"] * 4), NOONS, 25.5),
    "firing and resolved": (dated("Timestamp,State", "@,firing\n2026-03-{0:02} 12:05,resolved"), NOONS, 25.5, ASKS),
    "exit codes": (dated("time,exit_code", "@,139\n2026-03-{0:02} 11:00,0"), NOONS, 25.5),
    "responses": (dated("time,status_code", "@,503\n2026-03-{0:02} 11:00,204"), NOONS, 25.5),
    "a flag for bugs": (dated("Key,Created,Is bug", "A-{n},@,yes\nB-{n},2026-03-{0:02} 11:00,no"), NOONS, 25.5),
    "year and quarter": (weekly("Year,Quarter,Bugs", "{1},{2},{0}", TWO_YEARS, "12341234"), FOUND, 8),
    "weeks after their year": (weekly("Week,Faults", "2025.{1:02},{0}", range(5, 13)), FOUND, 8),
    "weeks after their year, in a workbook": (workbook(("A", [["Week", "Faults"], *DOTTED_WEEKS])), FOUND, 8),
    "months before their year": (
        weekly("Month,Faults", "{1}.{2},{0}", [9, 10, 11, 12, 1, 2, 3, 4], TWO_YEARS),
        FOUND,
        8,
    ),
    "weeks after a short year": (weekly("Week,Crashes", "{1},{0}", [*range(2449, 2453), *range(2501, 2505)]), FOUND, 8),
    "sprints in two parts": (weekly("Sprint,Defects", "25.{1},{0}", range(5, 13)), FOUND, 8),
    "AM or PM apart": (lines("Date,Time,AM/PM,Title", numbered("2026-03-{0:02},06:00,PM,x", DAYS)), 8, 25.75),
    "failed tests of a total": (weekly("Week,Failed,Total", "{n},{0},20{n}"), FOUND, 8),
    "a report's action": (dated("Key,Created,Action", "A-{n},@,{1}", ["Fixed", "Open"] * 4), NOONS, 25.5),
    "a crash's exit code": (dated("Crash ID,Time,Exit code", "10{n},@,{1}", [0, 139] * 4), NOONS, 25.5),
    "a report's level": (dated("Created,Summary,Level", "@,x,{1}", ["Info", "Error"] * 4), NOONS, 25.5),
    "wiki markup": (weekly("||Sprint||New defects||", "|Sprint {n}|{0}|"), FOUND, 8),
    "counts under their dates": (json.dumps(dict(zip(map(str, EIGHT_DAYS), FOUND, strict=True))), FOUND, 8),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table(read, name):
    check(read, *TABLES[name])


@pytest.mark.parametrize(
    "content",
    [
        weekly("Weeks to release,Defects", "{1},{0}", range(8, 0, -1)),
        lines("Days to go,Bugs", numbered("{n},{0}", FOUND[::-1])),
        weekly("Weeks ago,Bugs", "{1},{0}", range(7, -1, -1)),
        lines("Sprints remaining,Bugs", numbered("{n},{0}", FOUND[::-1])),
        lines("Build,Defects", *(f"{100 + 3 * at},{FOUND[at]}" for at in (3, 0, 6, 1, 7, 2, 5, 4))),
        weekly("Week,Defects", "{1},{0}", range(-8, 0)),
        weekly("T minus (days),Defects", "{1},{0}", range(-7, 1)),
    ],
)
def test_periods_are_put_in_order_of_time(read, content):
    assert read(content).counts.tolist() == FOUND


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (weekly("Tester ID,Defects found", "10{n},{0}"), "doesn't seem to name periods"),
        (weekly("Team,Defects found", "{n},{0}"), "doesn't seem to name periods"),
        (weekly("Week,Cumulative % of defects", "{n},{1}", [23, 42, 62, 75, 83, 93, 98, 100]), "holds no count"),
        (lines("Bug,Days before release", numbered("{n},{0}", TIMES[::-1])), "count down"),
        (weekly("Wochen bis SOP,Fehler", "{1},{0}", range(8, 0, -1)), "or do they count down"),
        (weekly("Days to fix,Defects", "{n},{0}"), "doesn't seem to name periods"),
        (weekly("Hour of day,Crashes", "{n},{0}"), "doesn't seem to name periods"),
        (weekly("Date,Known bugs", "{1},{0}", MONDAYS), "only how many were open"),
        (weekly("Week,Users affected by bugs", "{n},{0}"), "What does column B"),
        (dated("Commit,Date,Author", "ab{n}f,@,someone"), "seem to be commits"),
        (lines("Key,Summary,Age (days)", numbered("A-{n},x,{0}", TIMES[::-1])), "count down"),
        (weekly("Week,Issues", "{n},{0} bugs"), "“14 bugs” is not a plain number"),
        (weekly("PI,Sprint,Bugs", "{1},{2},{0}", "11112222", "12341234"), "One after another: 60 failures"),
    ],
)
def test_what_is_no_history_of_failures_is_asked_about(read, content, doubt):
    with pytest.raises(DataError, match=doubt):
        read(content)


def test_a_day_that_no_month_has_is_named(read):
    with pytest.raises(DataError, match=r"Row 9, column C \(Day\): “30” is not a date"):
        outcome(read, weekly("Year,Month,Day,Failures", "2026,2,{1},{0}", [*range(21, 28), 30]))
