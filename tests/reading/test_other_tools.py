"""Synthetic files in the manner of other trackers, tools and trades."""

import json

import pytest
from reading.figures import DAYS, FIXED, FOUND, GAPS, MONDAYS, NOONS, PER_DAY, SMALL, TIMES, TOTALS
from reading.writing import ASKS, check, dated, lines, numbered, weekly

FILES = {
    "polarion": (
        dated(
            "ID;Type;Title;Severity;Status;Created;Resolved On;Initial Estimate",
            "WI-{n};{1};T {n};Major;Open;@;;1d",
            ["Defect", "Defect", "System Requirement", "Defect"] * 2,
        ),
        [0.5, 0.5, 3.5, 7.5, 11.5, 25.5],
        25.5,
        ASKS,
    ),
    "asana": (
        dated(
            "Task ID,Created At,Completed At,Last Modified,Name,Section/Column,Tags",
            "12000000{n}4,2026-03-{0:02},,2026-04-01,N {n},Bugs,ui",
        ),
        PER_DAY,
        26,
    ),
    "shortcut": (
        dated(
            "id,name,type,created_at,started_at,completed_at,estimate,is_completed",
            "{n}9,N,{1},2026/03/{0:02} 12:00:00,,,{2},false",
            ["bug", "chore", "bug", "feature"] * 2,
            SMALL,
        ),
        4,
        16.5,
    ),
    "zendesk": (
        dated(
            "Id,Subject,Requested,Solved,Ticket type,Replies",
            "{n}9,S,@,2026-03-30 10:00,{1},{2}",
            ["Incident", "Question", "Problem", "Incident"] * 2,
            SMALL,
        ),
        6,
        25.5,
    ),
    "clearquest": (dated("id,Headline,State,Submit_Date,Severity", "DB0000{n}1,H,Submitted,@,2-Major"), NOONS, 25.5),
    "sonar": (
        json.dumps(
            {
                "issues": [
                    {
                        "key": f"AX{n}",
                        "type": t,
                        "severity": "MAJOR",
                        "line": 40 * n,
                        "effort": "5min",
                        "creationDate": f"2026-03-{d:02}T12:00:00+0000",
                    }
                    for n, (d, t) in enumerate(zip(DAYS, ["BUG", "CODE_SMELL"] * 4, strict=True))
                ]
            }
        ),
        [0.5, 1.5, 7.5, 16.5],
        16.5,
        ASKS,
    ),
    "swedish weeks": (weekly("Vecka;Nya fel;Rättade fel", "v.{1};{0};{2}", range(10, 18), FIXED), FOUND, 8),
    "turkish": (weekly("Hafta;Bulunan hata;Kapanan hata", "{n};{0};{1}", FIXED), FOUND, 8),
    "russian": (weekly("Неделя;Найдено ошибок;Исправлено;Тестов выполнено", "{n};{0};{1};4{n}", FIXED), FOUND, 8),
    "flight hours": (
        lines("Flight,Flight hours,Cumulative flight hours,Anomalies", numbered("{n},{0},{1},{2}", GAPS, TIMES, SMALL)),
        SMALL,
        155,
    ),
    "fuzzer": (
        lines(
            "unix_time,execs_done,unique_crashes",
            numbered("{0},{n}00000,{1}", range(1772400000, 1772400000 + 8 * 3600, 3600), TOTALS),
        ),
        FOUND,
        8,
        ASKS,
    ),
    "escapes": (
        weekly("Sprint,Stories done,Velocity,Bugs raised,Bugs escaped", "{n},{1},3{n},{0},{2}", FIXED, SMALL),
        FOUND,
        8,
    ),
    "fiscal": (weekly("Period,Incidents", "FY26 P{n},{0}"), FOUND, 8),
    "work weeks": (
        weekly("WW,Sightings submitted,Sightings closed", "WW{1}'26,{0},{2}", range(10, 18), FIXED),
        FOUND,
        8,
    ),
    "r output": (lines('"","time","fault"', numbered('"{n}",1,{0}', FOUND)), FOUND, 8),
    "pandas index": (lines(",created,bugs", numbered("{0},{1},{2}", range(8), MONDAYS, FOUND)), FOUND, 8),
    "sql": (
        lines(" week       | count ", "------------+-------", numbered(" {0} |    {1}", MONDAYS, FOUND), "(8 rows)"),
        FOUND,
        8,
    ),
    "test rig cycles": (
        lines("Failure #,Cycles,Station,Root cause", numbered("{n},{0}000,3,Wear", TIMES)),
        [3000, 8000, 19000, 27000, 44000, 70000, 101000, 155000],
        155000,
        ASKS,
    ),
    "hour meter": (weekly("Date,Hour meter,Failures", "2026-03-1{n},{1},{0}", [1000 + t for t in TIMES]), FOUND, 8),
    "git log": (lines(numbered("a1b2c{n}f,2026-03-{0:02} 12:00:00 +0100,Fix crash {n}", DAYS)), NOONS, 25.5),
    "hours that mostly rise": (weekly("Test hours,Failures", "{1},{0}", GAPS), FOUND, 155, ASKS),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file(read, name):
    check(read, *FILES[name])
