"""Synthetic sheets and exports, as teams keep them. Each is read right, or asked about with the right answer first."""

import json
from datetime import UTC, date, datetime, timedelta

import pytest
from reading.figures import DAYS, FIXED, FOUND, GAPS, MONDAYS, NOONS, PER_DAY, SMALL, TIMES, TOTALS
from reading.writing import ASKS, check, dated, lines, numbered, weekly, workbook

# Each holds the arguments of `check`.
SHEETS = {
    "redmine": (
        lines(
            "#;Projekt;Tracker;Status;Priorität;Thema;Autor;Aktualisiert;Beginn;"
            "Abgabedatum;% erledigt;Angelegt;Geschlossen am",
            numbered(
                "4{n}1;Shop;{1};Neu;Hoch;Absturz {n};Tester;28.03.2026 09:00;"
                "01.03.2026;30.04.2026;0;{0:02}.03.2026 12:00;",
                DAYS,
                ["Fehler", "Feature", "Fehler", "Fehler", "Unterstützung", "Fehler", "Fehler", "Fehler"],
            ),
        ),
        6,
        25.5,
    ),
    "mantis": (
        lines(
            "Id,Project,Reporter,Assigned To,Priority,Severity,Reproducibility,"
            "Category,Date Submitted,OS,Updated,Summary,Status",
            numbered(
                "000{n}3,App,a,b,normal,{1},always,UI,2026-03-{0:02},,2026-04-0{n},Text {n},new",
                DAYS,
                ["minor"] * 7 + ["feature"],
            ),
        ),
        7,
        17,
    ),
    "servicenow": (
        lines(
            "number,opened_at,short_description,priority,state,reassignment_count,"
            "sys_updated_on,resolved_at,business_duration",
            numbered(
                "INC00100{n},2026-03-{0:02} 06:00:00,Down {n},2 - High,Closed,{1},"
                "2026-04-01 00:00:00,2026-03-29 10:00:00,7200",
                DAYS,
                FIXED,
            ),
        ),
        8,
        25.25,
    ),
    "sentry": (
        json.dumps(
            [
                {
                    "id": str(900 + n),
                    "title": f"TypeError {n}",
                    "count": str(40 * n + 3),
                    "userCount": n,
                    "level": "error",
                }
                | {"firstSeen": f"2026-03-{day:02}T12:00:00Z", "lastSeen": "2026-03-30T12:00:00Z"}
                for n, day in enumerate(DAYS)
            ]
        ),
        NOONS,
        25.5,
    ),
    "testrail": (
        lines(
            "Test ID,Title,Run,Status,Elapsed,Tested By,Tested On,Defects",
            numbered(
                "T10{n},Login {n},Nightly,{1},2m,A tester,3/{0}/2026 12:00 PM,{2}",
                DAYS,
                ["Passed", "Failed", "Blocked", "Failed", "Passed", "Retest", "Failed", "Passed"],
                ["", "BUG-1", "", "BUG-2", "", "", "BUG-3", ""],
            ),
        ),
        3,
        25.5,
    ),
    "daily status": (
        lines(
            "Date,Planned,Executed,Passed,Failed,Blocked,New defects,Pass rate",
            numbered("2026-03-1{n},50,4{n},3{n},9,1,{0},80%", FOUND),
        ),
        FOUND,
        8,
    ),
    "long form": (
        lines("Week,Severity,Count", numbered("{n},High,{0}\n{n},Low,{1}", FOUND, FIXED)),
        117,
        8,
    ),
    "week ending": (
        lines(
            "Project Orion - system test",
            "Prepared by QA",
            "",
            "W/E,Raised,Fixed,Outstanding,Comments",
            numbered("{0},{1},{2},{n},", MONDAYS, FOUND, FIXED),
        ),
        FOUND,
        8,
    ),
    "odometer": (lines("Failure,Odometer (km),Part,Cost", numbered("{n},{0}00,Pump,{1}5.50", TIMES, FIXED)), 8, 15500),
    "soak runs": (
        lines(
            "Run,Duration (h),Outcome",
            numbered("{n},{0},{1}", GAPS, ["crash", "crash", "ok", "crash", "ok", "crash", "ok", "ok"]),
        ),
        4,
        155,
    ),
    "shift log": (
        lines("Date,Start,End,Tester,Bugs", numbered("2026-03-1{n},22:00,02:30,T,{0}", FOUND)),
        FOUND,
        36,
    ),
    "quarters": (
        lines(
            "Quarter,Field failures,Units shipped",
            numbered(
                "{0},{1},{n}500",
                ["Q3 2024", "Q4 2024", "Q1 2025", "Q2 2025", "Q3 2025", "Q4 2025", "Q1 2026", "Q2 2026"],
                FOUND,
            ),
        ),
        FOUND,
        8,
    ),
    "month names": (
        lines(
            "Mois;Anomalies détectées;Anomalies corrigées",
            numbered("{0};{1};{2}", ["sept.", "oct.", "nov.", "déc.", "janv.", "févr.", "mars", "avr."], FOUND, FIXED),
        ),
        FOUND,
        8,
    ),
    "markdown": (
        lines("| Build | New bugs | Regressions |", "|---|---|---|", numbered("| 1.0.{n} | {0} | 0 |", FOUND)),
        FOUND,
        8,
    ),
    "summary beside": (
        lines(
            "Week,Defects,,Total defects,60",
            "1,14,,Mean per week,7.5",
            "2,11,,Target,5",
            "3,12",
            "4,8",
            "5,5",
            "6,6",
            "7,3",
            "8,1",
        ),
        FOUND,
        8,
    ),
    "second table below": (
        lines("Week,Defects found", numbered("{n},{0}", FOUND), "", "Severity,Count", "High,20", "Low,40"),
        FOUND,
        8,
    ),
    "cumulative burn-up": (
        lines(
            "Date,Total created,Total resolved", numbered("{0},{1},{2}", MONDAYS, TIMES, [0, 2, 9, 20, 30, 61, 90, 140])
        ),
        155,
        8,
    ),
    "chinese": (
        lines(
            "Bug编号,所属模块,Bug标题,严重程度,优先级,由谁创建,创建日期,解决日期,最后修改日期",
            numbered("{n}7,登录,标题{n},3,2,测试,2026-03-{0:02} 12:00:00,0000-00-00,2026-04-01 10:00:00", DAYS),
        ),
        NOONS,
        25.5,
    ),
    "sorted by size": (
        lines("Week,Bugs", "1,14", "3,12", "2,11", "4,8", "6,6", "5,5", "7,3", "8,1"),
        FOUND,
        8,
    ),
    "crash log": (
        lines(
            "timestamp,host,pid,signal,uptime_s",
            numbered("2026-03-{0:02}T12:00:0{n}Z,node{n},4{1}1,11,{1}00", DAYS, GAPS),
        ),
        8,
        25.5,
    ),
    "gitlab csv": (
        dated(
            "Title,Description,Issue ID,URL,State,Author,Author Username,Confidential,Locked,Due Date,"
            "Created At (UTC),Updated At (UTC),Closed At (UTC),Milestone,Weight,Labels,Time Estimate,Time Spent",
            "T {n},D,{n},https://git.example/p/-/issues/{n},Open,A,a,No,No,,@:00,2026-04-01 10:00:00,,v1,{1},bug,"
            "0,{1}00",
            SMALL,
        ),
        NOONS,
        25.5,
    ),
    "youtrack": (
        dated(
            "Issue Id,Project,Tags,Summary,Reporter,Created,Updated,Resolved,Priority,Type,State,Votes",
            "P-{n},P,,S {n},r,@,2026-04-01 10:00,,Normal,{1},Open,0",
            ["Bug", "Exception", "Cosmetics", "Performance Problem", "Task", "Feature", "Bug", "Usability Problem"],
        ),
        6,
        25.5,
    ),
    "trac": (
        dated(
            "id,summary,type,status,priority,time,changetime",
            "{n}1,S,{1},new,major,@,2026-04-01 10:00",
            ["defect", "enhancement"] * 4,
        ),
        4,
        16.5,
    ),
    "junit history": (
        dated(
            "timestamp,suite,tests,failures,errors,skipped,time",
            "2026-03-1{n}T02:00:00,nightly,500,{1},0,3,81.5",
            FOUND,
        ),
        FOUND,
        8,
    ),
    "ci builds": (
        dated(
            "number,result,timestamp,duration",
            "{n},{1},@,{2}000",
            ["SUCCESS", "FAILURE", "ABORTED", "SUCCESS", "UNSTABLE", "FAILURE", "SUCCESS", "SUCCESS"],
            GAPS,
        ),
        [0.5, 11.5],
        25.5,
        ASKS,
    ),
    "actions": (
        json.dumps(
            [
                {
                    "databaseId": 100 + n,
                    "conclusion": c,
                    "status": "completed",
                    "createdAt": f"2026-03-{d:02}T12:00:00Z",
                }
                for n, (d, c) in enumerate(zip(DAYS, ["success", "failure"] * 4, strict=True))
            ]
        ),
        4,
        25.5,
    ),
    "weibull++": (
        lines("Number in State,State F or S,State End Time", numbered("1,F,{0}", TIMES), "1,S,200"),
        TIMES,
        200,
    ),
    "grouped rga": (
        lines("Failures in Interval,Time at End of Interval", numbered("{0},{1}", FOUND, TIMES)),
        FOUND,
        155,
    ),
    "tandem original": (
        weekly(
            "Test Week,Execution Hrs,No. of Defects",
            "{n},{1},{2}",
            [519, 968, 1430, 1893, 2490, 3058, 3625, 4422],
            TOTALS,
        ),
        FOUND,
        8,
        ASKS,
    ),
    "hourly": (weekly("Time,Errors", "2026-03-02 0{n}:00,{0}"), FOUND, 8),
    "weekday col": (
        weekly("Day,Date,Defects", "{1},2026-03-0{n},{0}", ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]),
        FOUND,
        8,
    ),
    "day labels": (weekly("Test day,Problems", "Day {n},{0}"), FOUND, 8),
    "ordinals": (
        weekly("Week,Bugs", "{1} week,{0}", ["1st", "2nd", "3rd", "4th", "5th", "6th", "7th", "8th"]),
        FOUND,
        8,
    ),
    "japanese weeks": (weekly("週,テスト工数,検出バグ数,累積バグ数", "第{n}週,4{n},{0},{1}", TOTALS), FOUND, 8),
    "date ranges": (
        weekly("Period;Defects", "{1} - {2};{0}", MONDAYS, [date.fromisoformat(m) + timedelta(6) for m in MONDAYS]),
        FOUND,
        8,
    ),
    "yearless": (weekly("Week of,Defects", "{1},{0}", [f"{date.fromisoformat(m):%b %d}" for m in MONDAYS]), FOUND, 8),
    "week start end": (
        weekly(
            "Week start,Week end,New,Closed",
            "{1},{2},{0},{3}",
            MONDAYS,
            [date.fromisoformat(m) + timedelta(4) for m in MONDAYS],
            FIXED,
        ),
        FOUND,
        8,
    ),
    "dashes": (lines("Week,Bugs", "1,5", "2,-", "3,2", "4,-", "5,1"), 8, 5),
    "blank weeks": (lines("Week,Bugs", "1,5", "2,", "3,2", "4,", "5,1"), [5, 0, 2, 0, 1], 5, ASKS),
    "two tables side by side": (
        workbook(
            (
                "S",
                [
                    ["Key", "Created", None, "Severity", "Count"],
                    *(
                        [f"A-{n}", datetime(2026, 3, d, 12), None, *([["High", 3], ["Low", 5]][n] if n < 2 else [])]
                        for n, d in enumerate(DAYS)
                    ),
                ],
            )
        ),
        NOONS,
        25.5,
    ),
    "margin": (
        workbook(
            (
                "S",
                [
                    [],
                    [None, "Defect trend"],
                    [],
                    [None, "Week", "Found", "Fixed"],
                    *([None, n + 1, a, b] for n, (a, b) in enumerate(zip(FOUND, FIXED, strict=True))),
                    [None, "Total", 60, 57],
                ],
            )
        ),
        FOUND,
        8,
    ),
    "sections": (
        lines(
            "ID,Date,Summary",
            "Phase 1,,",
            numbered("B-{n},2026-03-{0:02},x y", DAYS[:4]),
            "Phase 2,,",
            numbered("B-1{n},2026-03-{0:02},x y", DAYS[4:]),
        ),
        PER_DAY,
        26,
    ),
    "hardening": (
        weekly("Sprint,Bugs", "{1},{0}", [f"Sprint {n}" for n in range(1, 8)] + ["Hardening"]),
        FOUND,
        8,
        ASKS,
    ),
    "days and tbf": (
        lines(
            "Failure,Date,Days since previous failure",
            numbered("{n},2026-03-{0:02},{1}", [2, 4, 5, 9, 13, 18, 27, 30], ["", 2, 1, 4, 4, 5, 9, 3]),
        ),
        [2, 3, 7, 11, 16, 25, 28],
        28,
        ASKS,
    ),
    "snapshot totals": (
        lines(
            "Date,Open,Closed,Total",
            numbered("{0},{1},{2},{3}", MONDAYS, [12, 14, 16, 13, 9, 9, 5, 3], [2, 11, 21, 32, 41, 47, 54, 57], TOTALS),
        ),
        FOUND,
        8,
    ),
    "status snapshot": (
        lines(
            "Date,New,In progress,Done",
            numbered(
                "{0},{1},{2},{3}",
                MONDAYS,
                [10, 9, 9, 6, 4, 4, 2, 1],
                [2, 5, 7, 7, 5, 5, 3, 2],
                [2, 11, 21, 32, 41, 47, 54, 57],
            ),
        ),
        FOUND,
        8,
        ASKS,
    ),
    "per tester": (
        lines("Date,Tester,Hours,Bugs", numbered("2026-03-1{n},A,4,{0}\n2026-03-1{n},B,3,{1}", FOUND, SMALL)),
        78,
        8,
    ),
    "occurrences": (dated("ID,First seen,Title,Occurrences", "E-{n},@,T {n},{1}", GAPS), NOONS, 25.5),
    "interval hours": (weekly("From (h),To (h),Failures", "{1},{2},{0}", [0, *TIMES[:-1]], TIMES), FOUND, 155),
    "week zero": (lines("Week,Cumulative defects", "0,0", numbered("{n},{0}", TOTALS)), FOUND, 8),
    "time zero row": (lines("Failure number,Failure time", "0,0", numbered("{n},{0}", TIMES)), TIMES, 155),
    "ms epoch": (
        json.dumps(
            {
                "issues": [
                    {
                        "id": f"2-{n}",
                        "created": int(datetime(2026, 3, d, 12, tzinfo=UTC).timestamp() * 1000),
                        "resolved": None,
                    }
                    for n, d in enumerate(DAYS)
                ]
            }
        ),
        NOONS,
        25.5,
    ),
    "two week cols": (weekly("Week,Calendar week,Bugs", "{n},{1},{0}", [50, 51, 52, 1, 2, 3, 4, 5]), FOUND, 8),
    "outage": (dated("Incident,Start,End,Customers affected", "{n},@,2026-03-{0:02} 14:00,{1}00", GAPS), NOONS, 25.5),
    "qty": (dated("Date,Part,Qty failed", "2026-03-{0:02},Pump,{1}", SMALL), 18, 26),
    "mm:ss": (lines("Failure,Time (mm:ss)", numbered("{n},{0}:00", [3, 8, 19, 27, 44, 50, 55, 60])), 8, 1),
    "two releases": (
        lines("Release,Week,Bugs", numbered("R1,{n},{0}", FOUND), numbered("R2,{n},{0}", FIXED)),
        FIXED,
        8,
        ASKS,
    ),
}


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet(read, name):
    check(read, *SHEETS[name])
