"""The same few tables under many headings, and with what people add above, beside and below them."""

from datetime import date, time, timedelta

import pytest
from reading.figures import DAYS, FIXED, FOUND, GAPS, MONDAYS, NOONS, SMALL, TIMES, TOTALS
from reading.writing import ASKS, check, dated, lines, numbered, weekly, workbook


def jira(headings):
    return dated(
        headings + ",Custom field (Rank),Custom field (Story Points),Custom field ([CHART] Date of First Response),"
        "Custom field (Start date),Custom field (Time to resolution),Custom field (Number of attachments),"
        "Custom field (Test result),Custom field (Bug found in build)",
        "Text {n},A-{n},100{n},Bug,Done,A,Alpha,software,lead,Major,Fixed,x,y,y,2026-04-02 10:00,@,"
        "2026-04-01 10:00,2026-04-03 10:00,2026-03-29 10:00,0,{1},{1}00,Done,2026-04-01 10:00,0|i{n}:,{1}.0,"
        "2026-03-28 10:00,2026-01-0{n},{1}:00,{1},{2},{1}",
        SMALL,
        ["Pass", "Fail"] * 4,
    )


WORDINGS = {
    "all of Jira's fields": (
        jira(
            "Summary,Issue key,Issue id,Issue Type,Status,Project key,Project name,Project type,Project lead,"
            "Priority,Resolution,Assignee,Reporter,Creator,Last Viewed,Created,Updated,Due date,Resolved,Votes,"
            "Watchers,Σ Time Spent,Status Category,Status Category Changed"
        ),
        NOONS,
        25.5,
    ),
    "Jira in German": (
        jira(
            "Zusammenfassung,Vorgangsschlüssel,Vorgangs-ID,Vorgangstyp,Status,Projektschlüssel,Projektname,"
            "Projekttyp,Projektleitung,Priorität,Lösung,Zugewiesene Person,Autor,Ersteller,Zuletzt angesehen,"
            "Erstellt,Aktualisiert,Fälligkeitsdatum,Gelöst,Stimmen,Beobachter,Σ Benötigte Zeit,Statuskategorie,"
            "Statuskategorie geändert"
        ),
        NOONS,
        25.5,
    ),
    "Jira in French": (
        jira(
            "Résumé,Clé de ticket,ID de ticket,Type de ticket,État,Clé du projet,Nom du projet,Type de projet,"
            "Responsable du projet,Priorité,Résolution,Responsable,Rapporteur,Créateur,Dernière consultation,"
            "Création,Mise à jour,Date d'échéance,Résolue,Votes,Observateurs,Σ Temps consacré,Catégorie d'état,"
            "Catégorie d'état modifiée"
        ),
        NOONS,
        25.5,
    ),
    "Jira in Portuguese": (
        jira(
            "Resumo,Chave da item,ID da item,Tipo de item,Status,Chave do projeto,Nome do projeto,"
            "Tipo de projeto,Líder do projeto,Prioridade,Resolução,Responsável,Relator,Criador,"
            "Última visualização,Criado,Atualizado(a),Data limite,Resolvido,Votos,Seguidores,Σ Tempo gasto,"
            "Categoria do status,Categoria do status alterada"
        ),
        NOONS,
        25.5,
    ),
    "Jira in Korean": (
        jira(
            "요약,이슈 키,이슈 ID,이슈 유형,상태,프로젝트 키,프로젝트 이름,프로젝트 유형,"
            "프로젝트 책임자,우선 순위,해결,담당자,보고자,만든이,마지막으로 본 날짜,만듦,업데이트,기한,"
            "해결됨,투표,관찰자,Σ 소요 시간,상태 범주,상태 범주 변경됨"
        ),
        NOONS,
        25.5,
    ),
    "alm": (
        dated(
            "Defect ID,Actual Fix Time,Detected By,Planned Closing Version,Modified,Found On,Closing Date",
            "{n},{1},x,1.0,2026-04-01,@,2026-03-30",
            SMALL,
        ),
        NOONS,
        25.5,
    ),
    "date identified": (
        dated("Ref,Date closed,Date identified,Last change", "{n},2026-03-30,@,2026-04-01"),
        NOONS,
        25.5,
    ),
    "three dates": (dated("Key,Sprint created,Date,Created", "A-{n},2026-01-01,2026-04-0{n},@"), NOONS, 25.5),
    "reopened count": (dated("Key,Reopened date,Opened date", "A-{n},2026-04-0{n},@"), NOONS, 25.5),
    "parent created": (dated("Key,Parent created,Submitted", "A-{n},2026-01-0{n},@"), NOONS, 25.5),
    "recreated": (dated("Key,Recreated on,Logged", "A-{n},2026-04-0{n},@"), NOONS, 25.5),
    "fix created": (dated("Key,Fix created,Created", "A-{n},2026-04-0{n},@"), NOONS, 25.5),
    "board created": (dated("Key,Board created,Raised", "A-{n},2026-01-0{n} 10:00,@"), NOONS, 25.5),
    "date once newest": (
        lines(
            "Datum;Nr;Text", "09.03.2026;6;a b", ";5;c d", "04.03.2026;4;e f", ";3;g h", ";2;i j", "02.03.2026;1;k l"
        ),
        6,
        8,
    ),
    "date once with times": (
        lines("Date,Time,Summary", "2026-03-02,09:00,a", ",11:00,b", ",15:00,b", "2026-03-04,10:00,c", ",12:00,d"),
        5,
        2.5,
    ),
    "date once mostly blank": (
        lines(
            "Date,Summary", "2026-03-02,a b", *[",c d"] * 7, "2026-03-04,a b", *[",c d"] * 5, "2026-03-05,a b", ",x y"
        ),
        16,
        4,
    ),
    "xlsx date time": (
        workbook(("S", [["Day", "Time", "What"], *([date(2026, 3, d), time(12, 0), "x"] for d in DAYS)])),
        NOONS,
        25.5,
    ),
    "elapsed clock": (lines("Failure,Elapsed", numbered("{n},{0}:30:00", TIMES)), 8, 155.5),
    "uptime": (
        lines("#,Uptime before crash", numbered("{n},{0}:00:00", [13, 5, 11, 8, 37, 26, 31, 54])),
        [13, 18, 29, 37, 74, 100, 131, 185],
        185,
        ASKS,
    ),
    "units in cells": (lines("No;Zeit seit letztem Fehler", numbered("{n};{0},5 h", GAPS)), 8, 159),
    "time units cum": (lines("Failure,Time", numbered("{n},{0} hrs", TIMES)), TIMES, 155),
    "pivot sum": (
        workbook(
            (
                "P",
                [
                    ["Project", "(All)"],
                    ["Type", "Bug"],
                    [],
                    ["Week", "Sum of Defects"],
                    *([n + 1, a] for n, a in enumerate(FOUND)),
                    ["Grand Total", 60],
                ],
            )
        ),
        FOUND,
        8,
    ),
    "pivot old": (
        workbook(
            (
                "P",
                [
                    ["Count of Bug ID", None],
                    ["Created", "Total"],
                    *([date(2026, 3, n + 1), a] for n, a in enumerate(FOUND)),
                    ["Grand Total", 60],
                ],
            )
        ),
        FOUND,
        8,
    ),
    "pivot calc": (
        workbook(
            (
                "P",
                [
                    ["Created", "Count - Key"],
                    *([date(2026, 3, n + 1), a] for n, a in enumerate(FOUND)),
                    ["Total Result", 60],
                ],
            )
        ),
        FOUND,
        8,
    ),
    "pivot sheets": (
        lines("Created,COUNTA of Issue key", numbered("2026-03-0{n},{0}", FOUND), "Grand Total,60"),
        FOUND,
        8,
    ),
    "pivot fr": (
        lines("Étiquettes de lignes;Nombre de Clé", numbered("1{n}/03/2026;{0}", FOUND), "Total général;60"),
        FOUND,
        8,
    ),
    "pivot weeks": (
        lines("Row Labels,Count of Summary", numbered("{1},{0}", FOUND, range(14, 22)), "Grand Total,60"),
        FOUND,
        8,
    ),
    "classes ABC": (
        weekly(
            "Week,A,B,C,Sum",
            "{n},{0},{1},{2},{3}",
            FIXED,
            SMALL,
            [a + b + c for a, b, c in zip(FOUND, FIXED, SMALL, strict=True)],
        ),
        135,
        8,
    ),
    "total first": (
        weekly(
            "Week,All bugs,Blocker,Major", "{n},{2},{0},{1}", FIXED, [a + b for a, b in zip(FOUND, FIXED, strict=True)]
        ),
        117,
        8,
    ),
    "sev with other": (weekly("Week,Critical,Major,Other", "{n},{2},{0},{1}", FIXED, SMALL), 135, 8),
    "sev with cum": (
        weekly(
            "Week,High,Low,Total,Cumulative", "{n},{0},{1},{2},{3}", [0] * 7 + [1], [*FOUND[:7], 2], [*TOTALS[:7], 61]
        ),
        61,
        8,
    ),
    "sev with only cum": (
        weekly("Week,High,Low,Running total", "{n},{0},{1},{2}", [0] * 7 + [1], [*TOTALS[:7], 61]),
        61,
        8,
    ),
    "S1 S2": (weekly("Day,S1,S2,S3,S4", "{n},{2},{1},{0},0", FIXED, SMALL), 135, 8),
    "roman": (weekly("Week,Cat I,Cat II,Cat III", "{n},{2},{1},{0}", FIXED, SMALL), 135, 8),
    "months newest": (weekly("Month,Bugs", "{1},{0}", [f"2025-{m:02}" for m in range(9, 1, -1)]), 60, 8),
    "headings again": (lines("Week,Bugs", "1,9", "2,7", "", "Week,Bugs", "3,4", "4,2"), 22, 4),
    "headings again, marked": (
        lines("Key,Created", "A-1,2026-03-02 12:00", "\ufeffKey,Created", "A-2,2026-03-04 12:00"),
        2,
        2.5,
    ),
    "headings again, with a title": (
        lines(
            "Bug report page 1",
            "Key,Created",
            "A-1,2026-03-02 12:00",
            "A-3,2026-03-03 12:00",
            "Bug report page 2",
            "Key,Created",
            "A-2,2026-03-04 12:00",
        ),
        3,
        2.5,
    ),
    "subtotal word": (lines("Week,Bugs", "1,9", "2,7", "Subtotal,16", "3,4", "4,2", "Subtotal,6", "TOTAL,22"), 22, 4),
    "subtotal phase": (
        lines("Iteration,Defects", "It 1,9", "It 2,7", "Phase 1,16", "It 3,4", "It 4,2", "Phase 2,6"),
        22,
        4,
    ),
    "subtotal one": (
        lines("Sprint,Defects", "Sprint 1,9", "Sprint 2,7", "Release 1,16", "Sprint 3,4", "Sprint 4,2", "Sprint 5,2"),
        24,
        5,
    ),
    "total bugs day": (weekly("Day,Total bugs found", "{n},{0}"), FOUND, 8),
    "total failures dated": (weekly("Date,Total failures", "2026-03-1{n},{0}"), FOUND, 8),
    "across dates": (
        lines(
            "Date," + ",".join(MONDAYS), "Opened," + ",".join(map(str, FOUND)), "Closed," + ",".join(map(str, FIXED))
        ),
        FOUND,
        8,
    ),
    "across KW": (
        lines("Woche;KW 10;KW 11;KW 12;KW 13;KW 14", "Tests;40;42;38;41;30", "Gefunden;9;7;4;2;1", "Behoben;1;5;6;5;4"),
        23,
        5,
    ),
    "across sev": (
        lines("Severity,Wk 1,Wk 2,Wk 3,Wk 4,Wk 5", "High,3,2,1,0,0", "Low,6,5,3,2,1", "Total,9,7,4,2,1"),
        23,
        5,
    ),
    "across future": (lines("Week,W1,W2,W3,W4,W5,W6,W7", "Found,9,7,4,2,1,,", "Planned,5,5,5,5,5,5,5"), 23, 5),
    "two rows, in German": (
        workbook(
            (
                "S",
                [
                    ["Woche", "Fehler", None, "Testfälle", None],
                    [None, "neu", "kumuliert", "neu", "kumuliert"],
                    *(
                        [n + 1, a, b, 30 + n, (n + 1) * 30 + n * (n + 1) // 2]
                        for n, (a, b) in enumerate(zip(FOUND, TOTALS, strict=True))
                    ),
                ],
            )
        ),
        FOUND,
        8,
    ),
    "two row this week": (
        lines(
            "Week,Tests,,Failures,",
            ",This week,To date,This week,To date",
            numbered("{n},40,{1},{0},{2}", FOUND, range(40, 360, 40), TOTALS),
        ),
        FOUND,
        8,
    ),
    "two row low first": (
        lines(
            ",Executed,,Bugs,",
            "Day,Per day,Total,Per day,Total",
            numbered("{n},40,{1},{0},{2}", FOUND, range(40, 360, 40), TOTALS),
        ),
        FOUND,
        8,
    ),
    "month numbers": (weekly("Month,Failures", "{1},{0}", [9, 10, 11, 12, 1, 2, 3, 4]), FOUND, 8),
    "notes under": (
        weekly("Sprint,Bugs found", "Sprint {n},{0}") + "\n\nTarget,5\nPrepared by,QA\n* provisional",
        FOUND,
        8,
    ),
    "note direct": (weekly("Date,Bugs", "2026-03-1{n},{0}") + "\nAs of,2026-03-19\nConfidential", FOUND, 8),
    "note list": (
        dated("Key,Summary,Created", "A-{n},x,@") + "\n8 issues,,\nGenerated at 2026-04-01 by someone using Jira,,",
        NOONS,
        25.5,
    ),
    "future zeros formula": (
        weekly("Week,High,Low,Total", "{n},{0},{1},{2}", FIXED, [a + b for a, b in zip(FOUND, FIXED, strict=True)])
        + "\n9,,,0\n10,,,0\nTotal,60,57,117",
        117,
        8,
    ),
    "biweekly gap": (
        lines(
            "Sprint end,Bugs",
            numbered("{0},{1}", [date(2026, 1, 9) + timedelta(14 * n) for n in (0, 1, 2, 3, 5, 6, 7, 8)], FOUND),
        ),
        60,
        18,
    ),
    "four weekly": (
        lines(
            "Period start,Bugs", numbered("{0},{1}", [date(2026, 1, 9) + timedelta(28 * n) for n in range(8)], FOUND)
        ),
        FOUND,
        32,
    ),
    "quarterly": (
        lines("Date,Bugs", numbered("{0},{1}", [date(2024 + n // 4, 3 * (n % 4) + 1, 1) for n in range(8)], FOUND)),
        FOUND,
        730,
    ),
    "every 3 days": (
        lines("Date,Bugs", numbered("{0},{1}", [date(2026, 1, 9) + timedelta(3 * n) for n in range(8)], FOUND)),
        FOUND,
        24,
    ),
    "date once, above a title like a total": (
        lines(
            "Date,No,Summary",
            "2026-03-02,1,Save fails",
            ",2,Totals wrong",
            "2026-03-04,3,a b",
            ",4,Count is wrong",
            ",5,Total loss",
            "2026-03-05,6,x",
            ",7,Average wrong",
        ),
        7,
        4,
    ),
    "sprints with names": (lines("Sprint,Bugs", "Alpha,9", "Beta,7", "Gamma,4", "Delta,2"), 22, 4),
    "day numbers": (weekly("Week ending,Bugs", "{1},{0}", range(46033, 46089, 7)), FOUND, 8),
    "a system in two spellings": (lines("System,Event,Hours", "A,F,2", "a ,F,7", "B,F,9", "A,E,20", "B,E,30"), 3, 50),
}


@pytest.mark.parametrize("name", WORDINGS)
def test_a_wording(read, name):
    check(read, *WORDINGS[name])
