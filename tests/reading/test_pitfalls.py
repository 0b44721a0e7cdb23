"""Tables that invite a misreading, each in several wordings and languages."""

import json
from datetime import date, timedelta

import pytest
from reading.figures import DAYS, FIXED, FOUND, GAPS, MONDAYS, NOON, NOONS, PER_DAY, SMALL, TIMES
from reading.writing import ASKS, check, dated, lines, numbered, weekly, workbook

OPEN = [12, 14, 16, 13, 9, 9, 5, 3]
RISING = [8, 12, 15, 22, 26, 30, 33, 38]
KEYS = [31, 35, 34, 48, 52, 60, 77, 91]


def hide(*rows):
    def change(book):
        book.worksheets[0].auto_filter.ref = "A1:C9"
        for row in rows:
            book.worksheets[0].row_dimensions[row].hidden = True

    return change


def merge(*ranges):
    return lambda book: [book.worksheets[0].merge_cells(each) for each in ranges]


PITFALLS = {
    "numeric attribute": (dated("Ref,Logged,Defect weight,Bug origin", "{1},@,{2},{2}", KEYS, SMALL), NOONS, 25.5),
    "numeric attribute, no id": (dated("Fehlerdatum,Fehlerklasse,Phase", "@,{1},Test", SMALL), NOONS, 25.5),
    "unknown id": (dated("PRN,Date,Fault location", "{1},@,{2}", KEYS, SMALL), NOONS, 25.5),
    "ids under Issue": (dated("Issue,Date,Status", "{1},@,Open", KEYS), NOONS, 25.5),
    "ids under Defects": (dated("Defects,Date raised,Title", "{1},2026-03-{0:02},Text {n}", KEYS), PER_DAY, 26),
    "ids newest first": (lines("Ticket,Reported", numbered("{1},2026-03-{0:02}", DAYS[::-1], KEYS[::-1])), PER_DAY, 26),
    "backlog first": (weekly("Sprint,Bugs outstanding,Incoming,Resolved", "{n},{1},{0},{2}", OPEN, FIXED), FOUND, 8),
    "backlog in German": (weekly("KW;Offene Fehler;Neu;Behoben", "{n};{1};{0};{2}", OPEN, FIXED), FOUND, 8),
    "backlog in Finnish": (weekly("Viikko,Avoimet,Uudet,Korjatut", "{n},{1},{0},{2}", OPEN, FIXED), FOUND, 8),
    "backlog of known bugs": (weekly("Week,Known bugs,Added,Closed", "{n},{1},{0},{2}", OPEN, FIXED), FOUND, 8),
    "opened and closed": (weekly("Month,Closed,Opened", "2025-0{n},{1},{0}", FIXED), FOUND, 8),
    "in and out": (weekly("Week starting,In,Out", "{2},{0},{1}", FIXED, MONDAYS), FOUND, 8),
    "exit code": (lines("Time of failure,Fault source", numbered("{0},{1}", TIMES, SMALL)), TIMES, 155),
    "error number": (lines("Hours,Error number", numbered("{0},{1}", TIMES, [500, 404] * 4)), TIMES, 155),
    "failure mode number": (lines("TBF (h),Failure mode", numbered("{0},{1}", GAPS, SMALL)), TIMES, 155),
    "bare error": (lines("Failure time,Error", numbered("{0},{1}", TIMES, [500, 404] * 4)), TIMES, 155),
    "modules": (
        weekly("Day,Kernel,Shell,Docs", "2026-03-1{n},{0},{1},{2}", FIXED, SMALL),
        [18, 21, 25, 22, 15, 16, 12, 6],
        8,
        ASKS,
    ),
    "modules with a sum": (
        weekly(
            "Datum;Kern;Netz;Summe",
            "1{n}.03.2026;{0};{1};{2}",
            FIXED,
            [a + b for a, b in zip(FOUND, FIXED, strict=True)],
        ),
        117,
        8,
    ),
    "releases": (
        weekly("Date,1.0,1.1,2.0", "2026-03-1{n},{0},{1},{2}", FIXED, SMALL),
        [18, 21, 25, 22, 15, 16, 12, 6],
        8,
        ASKS,
    ),
    "severities, no total": (weekly("Semana;Crítico;Alto;Medio;Bajo", "{n};{2};{1};{0};0", FIXED, SMALL), 135, 8),
    "priorities": (weekly("Sprint,P1,P2,P3", "S{n},{2},{1},{0}", FIXED, SMALL), 135, 8),
    "severities with blanks": (lines("Week,Sev 1,Sev 2,Sev 3", "1,2,5,4", "2,,3,2", "3,1,,2", "4,,,1"), 20, 4),
    "severities beside fixes": (weekly("Week,High,Low,Fixed", "{n},{2},{0},{1}", FIXED, SMALL), 78, 8),
    "Italian": (dated("Chiave,Aggiornato,Creato", "A-{n},2026-04-0{n} 10:00,@"), NOONS, 25.5),
    "Russian": (dated("Ключ проблемы,Обновлено,Создано", "A-{n},2026-04-0{n} 10:00,@"), NOONS, 25.5),
    "Japanese": (dated("課題キー,更新日,作成日", "A-{n},2026-04-0{n} 10:00,@"), NOONS, 25.5),
    "Vietnamese": (dated("Mã,Đã cập nhật,Đã tạo", "A-{n},2026-04-0{n} 10:00,@"), NOONS, 25.5),
    "time apart": (lines("Nr;Uhrzeit;Datum;Text", numbered("{n};12:00;{0:02}.03.2026;x", DAYS)), NOONS, 25.5),
    "time found": (lines("ID,Date found,Time found", numbered("{n},2026-03-{0:02},12:00 PM", DAYS)), NOONS, 25.5),
    "hour apart": (lines("Fecha,Hora,Descripción", numbered("2026-03-{0:02},12:00:00,x", DAYS)), NOONS, 25.5),
    "date once": (
        lines("Day,Defect", "2026-03-02,a b", ",c d", "2026-03-04,e f", ",g h", ",i j", "2026-03-09,k l"),
        6,
        8,
    ),
    "date once, one blank": (
        lines("Date,ID", "2026-03-02,B-1", ",B-2", "2026-03-04,B-3", "2026-03-05,B-4", "2026-03-09,B-5"),
        [2, 0, 1, 1, 0, 0, 0, 1],
        8,
        ASKS,
    ),
    "discovery date": (dated("No,Fix date,Discovery date,Target date", "{n},2026-04-0{n},@,2026-05-01"), NOONS, 25.5),
    "total time": (dated("Key,Created,Total time", "A-{n},@,{1}", GAPS), NOONS, 25.5),
    "time to fail": (dated("Bug ID,Opened,Time to fail", "{1},@,{2}", KEYS, GAPS), NOONS, 25.5),
    "time between, keyed": (dated("Key,Created,Time between updates", "A-{n},@,{1}", GAPS), NOONS, 25.5),
    "suspension": (lines("Hours,State", numbered("{0},F", TIMES), "200,S"), TIMES, 200),
    "censored flag": (lines("Time,Censored", numbered("{0},0", TIMES), "200,1"), TIMES, 200),
    "censored word": (lines("t,type", numbered("{0},failure", TIMES), "200,censored"), TIMES, 200),
    "end in a note": (
        lines("No,Failure time (h),Note", numbered("{n},{0},", TIMES), ",200,End of test (no failure)"),
        TIMES,
        200,
    ),
    "end for a number": (lines("Failure,Time", numbered("{n},{0}", TIMES), "End,200"), TIMES, 200),
    "failed flag": (lines("Operating hours,Failed", numbered("{0},1", TIMES), "200,0"), TIMES, 200),
    "status flag": (lines("cum_time,status", numbered("{0},1", TIMES), "200,0"), TIMES, 200),
    "flag with gaps": (lines("time,event", numbered("{0},1", GAPS[::-1][1:] + GAPS[-1:]), "45,0"), 8, 200),
    "mean under": (lines("No.,TBF", numbered("{n},{0}", GAPS), "Average:,19.4"), TIMES, 155),
    "figures under": (
        lines("Nr;Zeit zwischen Ausfällen", numbered("{n};{0}", GAPS), "Anzahl;8", "Mittelwert;19,4", "Stdabw;16"),
        TIMES,
        155,
    ),
    "any figure under": (lines("Failure,TBF", numbered("{n},{0}", GAPS), "Lambda,0.05"), TIMES, 155),
    "figure under one column": (lines("TBF", numbered("{0}", GAPS), "", "MTBF,19.4"), TIMES, 155),
    "note under": (weekly("Week,Bugs", "{n},{0}") + "\nDraft\nOwner,QA team", FOUND, 8),
    "filter": (
        workbook(
            ("Log", [["ID", "Status", "Opened"], *([n, "x", date(2026, 3, day)] for n, day in enumerate(DAYS))]),
            change=hide(3, 5),
        ),
        6,
        26,
    ),
    "three-week sprints": (
        lines(
            "Iteration end,Defects",
            numbered("{0},{1}", [date(2026, 1, 9) + timedelta(21 * n) for n in range(8)], FOUND),
        ),
        FOUND,
        24,
    ),
    "ten-day rounds": (
        lines("From,Bugs", numbered("{0},{1}", [date(2026, 1, 9) + timedelta(10 * n) for n in range(8)], FOUND)),
        FOUND,
        80,
    ),
    "future dates": (
        weekly("Week of,Found,Cumulative", "{1},{0},{2}", MONDAYS, [14, 25, 37, 45, 50, 56, 59, 60])
        + "\n2026-03-02,,60\n2026-03-09,,60",
        FOUND,
        8,
    ),
    "future labels": (weekly("Sprint,Bugs,Notes", "Sprint {n},{0},") + "\nSprint 9,,\nSprint 10,,planned", FOUND, 8),
    "many future weeks": (weekly("Week,Bugs", "{n},{0}") + "\n" + numbered("{0},", range(9, 40)), FOUND, 8),
    "rising hours": (weekly("Phase,Hours tested,Failures", "{2},{1},{0}", RISING, list("ABCDEFGH")), FOUND, 184, ASKS),
    "rising hours, no period": (weekly("Hours spent,Failures", "{1},{0}", RISING), FOUND, 184, ASKS),
    "early year": (lines("Opened", "2016-03-02", numbered("2026-03-{0:02}", DAYS)), PER_DAY, 26, ASKS),
    "Azure types": (
        dated(
            "ID,Work Item Type,Created Date",
            "{n}1,{1},@",
            ["Bug", "User Story", "Test Case", "Bug"] + ["Task", "Bug"] * 2,
        ),
        4,
        25.5,
    ),
    "French types": (
        dated("Clé,Type de ticket,Création", "A-{n},{1},@", ["Bogue", "Récit", "Tâche", "Bogue"] * 2),
        4,
        25.5,
    ),
    "only resolved": (dated("Key,Summary,Resolved", "A-{n},Text,@"), NOONS, 25.5, ASKS),
    "OK and NOK": (dated("Testfall;Ergebnis;Datum", "TF{n};{1};@", ["OK", "NOK"] * 4), 4, 25.5),
    "pass column": (dated("Run,Executed,Pass/Fail", "{n},@,{1}", ["PASS", "FAIL", "PASS", "SKIP"] * 2), 2, 18 - 1.5),
    "true and false": (dated("test,time,success", "t{n},@,{1}", ["true", "false"] * 4), 4, 25.5),
    "month gap": (
        weekly(
            "Month,Defects",
            "{1}",
            ["Oct-24,14", "Nov-24,11", "Dec-24,12", "Feb-25,8", "Mar-25,5", "Apr-25,6", "Jun-25,3", "Jul-25,1"],
        ),
        60,
        10,
    ),
    "sprint gap": (weekly("Iteration,Bugs", "Sprint {1},{0}", [7, 8, 9, 11, 12, 13, 14, 16]), 60, 10),
    "German weeks": (
        weekly(
            "Woche;Fehler",
            "KW {1};{0}",
            ["50/2025", "51/2025", "52/2025", "02/2026", "03/2026", "04/2026", "05/2026", "06/2026"],
        ),
        60,
        9,
    ),
    "pivot with columns": (
        workbook(
            (
                "Pivot",
                [
                    ["Anzahl von ID", "Spaltenbeschriftungen"],
                    ["Zeilenbeschriftungen", "Hoch", "Niedrig", "Gesamtergebnis"],
                    *([n + 1, a, b or None, a + b] for n, (a, b) in enumerate(zip(FOUND, [1, 0] * 4, strict=True))),
                    ["Gesamtergebnis", 60, 4, 64],
                ],
            )
        ),
        64,
        8,
    ),
    "pivot of months": (
        workbook(
            (
                "Pivot",
                [
                    ["Row Labels", "Count of Issue key"],
                    ["Jan", 9],
                    ["Feb", 7],
                    ["Mar", 4],
                    ["Apr", 2],
                    ["(blank)", None],
                    ["Grand Total", 22],
                ],
            )
        ),
        22,
        4,
    ),
    "nested pivot": (
        lines(
            "Row Labels,Count of ID", "2025,16", "Nov,9", "Dec,7", "2026,9", "Jan,4", "Feb,3", "Mar,2", "Grand Total,25"
        ),
        25,
        5,
    ),
    "gh search": (
        json.dumps(
            [{"number": n, "isPullRequest": n % 2 == 0, "createdAt": NOON.format(day)} for n, day in enumerate(DAYS)]
        ),
        4,
        25.5,
    ),
    "inclusive ranges": (lines("Days,Faults", "1 to 5,9", "6 to 10,7", "11 to 20,5", "21 to 40,2"), 23, 40),
    "ranges with units": (lines("Interval;Ausfälle", "0–10 h;9", "10–25 h;7", "25–60 h;5", "60–100 h;2"), 23, 100),
    "session hours": (weekly("Session,Hours,Failures", "{n},{1},{0}", SMALL), FOUND, 18),
    "session in German": (weekly("Beginn;Ende;Fehler", "1{n}.03.2026 08:00;1{n}.03.2026 10:30;{0}"), FOUND, 20),
    "units one after another": (
        lines("Unit,Age,Event", "1,5,F", "1,30,F", "1,50,E", "2,8,F", "2,21,F", "2,60,E", "3,40,E"),
        4,
        150,
    ),
    "machines without ends": (
        lines("Machine,Failure time", "A,5", "A,30", "A,50", "B,8", "B,21", "B,60", "B,70"),
        7,
        120,
    ),
    "serials": (lines("S/N,Hours,F/S", "X1,5,F", "X2,8,F", "X2,21,F", "X1,30,F", "X1,50,S", "X2,60,S"), 4, 110),
    "monthly subtotals": (
        lines(
            "Datum;Fehler",
            "29.01.2026;5",
            "30.01.2026;4",
            "Summe Januar;9",
            "02.02.2026;3",
            "03.02.2026;1",
            "Summe Februar;4",
        ),
        13,
        6,
    ),
    "subtotals in their own column": (
        lines("Month,Week,Bugs", "Jan,1,9", "Jan,2,7", "Jan Total,,16", "Feb,3,4", "Feb,4,2", "Feb Total,,6"),
        22,
        4,
    ),
    "bare subtotals": (lines("Week,Bugs", "1,9", "2,7", ",16", "3,4", "4,2", ",6", "5,1", "6,1", ",2"), 24, 6),
    "summary first": (
        workbook(
            ("Overview", [["Module", "Defects"], ["UI", 3], ["DB", 4], ["API", 1]]),
            ("List", [["Opened"], *([NOON.format(day)] for day in DAYS)]),
        ),
        NOONS,
        25.5,
    ),
    "summary by number": (
        workbook(
            ("Overview", [["Priority", "Bugs"], [1, 3], [2, 4], [3, 1]]),
            ("List", [["Opened"], *([NOON.format(day)] for day in DAYS)]),
        ),
        NOONS,
        25.5,
    ),
    "summary by status": (
        workbook(
            ("Overview", [["Module", "High", "Low", "Total"], ["UI", 1, 2, 3], ["DB", 1, 3, 4], ["API", 0, 1, 1]]),
            ("List", [["Opened"], *([NOON.format(day)] for day in DAYS)]),
        ),
        NOONS,
        25.5,
    ),
    "total per week": (weekly("Woche,Fehler gesamt", "{n},{0}"), FOUND, 8),
    "months across": (lines(",Jan,Feb,Mar,Apr,May,Total", "Closed,1,5,6,5,4,21", "Raised,9,7,4,2,1,23"), 23, 5),
    "sprints across": (lines("Metric,Sprint 1,Sprint 2,Sprint 3,Sprint 4", "Bugs found,9,7,4,2"), 22, 4),
    "found over severities": (
        workbook(
            (
                "Log",
                [
                    ["Week", "Found", None, "Fixed", None],
                    [None, "High", "Low", "High", "Low"],
                    *([n + 1, a, b, b, 1] for n, (a, b) in enumerate(zip(FOUND, SMALL, strict=True))),
                ],
            ),
            change=merge("A1:A2", "B1:C1", "D1:E1"),
        ),
        78,
        8,
    ),
    "plan and actual": (
        lines(",Test cases,,Bugs,", "Week,Plan,Actual,Plan,Actual", numbered("{n},50,4{1},10,{0}", FOUND, SMALL)),
        FOUND,
        8,
    ),
    "months across New Year": (
        weekly("Year,Month,Bugs", "{1},{2},{0}", [2025] * 3 + [2026] * 5, [10, 11, 12, 1, 2, 3, 4, 5]),
        FOUND,
        8,
    ),
    "weeks across New Year": (weekly("KW,Fehler", "{1},{0}", [50, 51, 52, 53, 1, 2, 3, 4]), FOUND, 8),
    "late weeks": (weekly("CW,Bugs", "{1},{0}", range(3, 11)), FOUND, 8),
    "milestone created": (dated("Milestone created,Issue,Date", "2026-01-0{1},A-{n},@", SMALL), NOONS, 25.5),
    "creator joined": (
        dated("Key,Creator joined,Reopened,Reported", "A-{n},2020-01-0{1},2026-04-0{n},@", SMALL),
        NOONS,
        25.5,
    ),
    "a phase's number": (
        dated("Record,Date,Defect phase", "{1},2026-03-{0:02},{2}", [100 + key for key in KEYS], SMALL),
        PER_DAY,
        26,
    ),
    "an unknown id and tier": (
        dated("CR,Date raised,Fault tier", "{1},2026-03-{0:02},{2}", [100 + key for key in KEYS], SMALL),
        PER_DAY,
        26,
    ),
    "a group's number": (dated("Date,Failure group,Owner", "2026-03-{0:02},{1},x", SMALL), PER_DAY, 26),
    "hours and a group": (lines("Hours,Fault group", numbered("{0},{1}", TIMES, SMALL)), TIMES, 155),
    "a fault's number in German": (
        lines("Zeit;Fehlernummer", numbered("{0};{1}", TIMES, [17, 12, 17, 19, 12, 12, 14, 11])),
        TIMES,
        155,
    ),
    "a column for each release": (
        weekly("Date,Release 4,Release 5", "2026-03-1{n},{0},{1}", FIXED),
        [16, 20, 22, 19, 14, 12, 10, 4],
        8,
        ASKS,
    ),
    "a column for each module": (
        weekly("Date,Module A,Module B", "2026-03-1{n},{0},{1}", FIXED),
        [16, 20, 22, 19, 14, 12, 10, 4],
        8,
        ASKS,
    ),
    "modules with plain names": (
        weekly("Date,UI,Server,Database", "2026-03-1{n},{0},{1},{2}", FIXED, SMALL),
        [18, 21, 25, 22, 15, 16, 12, 6],
        8,
        ASKS,
    ),
    "an unknown last mark": (lines("Time,Kind", numbered("{0},F", TIMES), "200,T"), TIMES, 200),
    "yes and no": (lines("Cumulative hours,Failure?", numbered("{0},yes", TIMES), "200,no"), TIMES, 200),
    "an unnamed flag": (lines("t,delta", numbered("{0},1", TIMES), "200,0"), TIMES, 200),
    "rising CPU hours": (weekly("Cycle,CPU hours,Failures", "Cycle {n},{1},{0}", RISING), FOUND, 184, ASKS),
    "rising hours of named periods": (
        weekly(
            "Name,Hours,Failures", "{2},{1},{0}", RISING, ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak", "Pine", "Yew"]
        ),
        FOUND,
        184,
        ASKS,
    ),
    "ticks and crosses": (dated("Test,Date,Verdict", "C{n},@,{1}", ["✓", "✗"] * 4), 4, 25.5),
    "ones that passed": (dated("Test,Date,Passed", "C{n},@,{1}", ["1", "0"] * 4), 4, 25.5),
    "runs with their defects": (
        dated("Test case ID,Execution date,Defect ID,Status", "C{n},@,{2},{1}", ["Pass", "Fail"] * 4, ["-", "D1"] * 4),
        4,
        25.5,
    ),
    "unknown types": (
        dated("Key,Type,Created", "A-{n},{1},@", ["Defect", "Widget", "Defect", "Gadget"] * 2),
        [0.5, 1.5, 7.5, 16.5],
        16.5,
        ASKS,
    ),
    "unknown results": (
        dated("Test,Date,Outcome", "C{n},@,{1}", ["Hyvä", "Hyvä", "Hyvä", "Huono"] * 2),
        [0.5, 22.5],
        22.5,
        ASKS,
    ),
    "repairs of vehicles": (
        lines("Vehicle,Mileage,Type", "T1,500,Repair", "T2,800,Repair", "T1,3000,Repair", "T1,5000,End", "T2,6000,End"),
        3,
        11000,
    ),
    "systems in German": (
        lines("Anlage;Betriebsstunden;Art", "1;5;A", "2;8;A", "2;21;A", "1;30;A", "1;50;E", "2;60;E"),
        4,
        110,
    ),
    "systems by id": (lines("id,time,event", "1,5,1", "1,30,1", "1,50,0", "2,8,1", "2,21,1", "2,60,0"), 4, 110),
    "from and to": (weekly("Day,From,To,Crashes", "2026-03-1{n},08:00,10:30,{0}"), FOUND, 20),
    "on and off": (weekly("Power on,Power off,Faults", "2026-03-1{n} 08:00,2026-03-1{n} 10:30,{0}"), FOUND, 20),
}


@pytest.mark.parametrize("name", PITFALLS)
def test_a_pitfall(read, name):
    check(read, *PITFALLS[name])
