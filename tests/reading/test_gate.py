"""One set of synthetic reports, written in random workflows, languages and label styles, never gives a false "met"."""

import csv
import io
from collections import Counter
from datetime import datetime, timedelta
from random import Random

import srgm_core as srgm

# Headings; then the statuses new, reopened and closed; then the resolutions none and fixed.
LANGUAGES = [
    ("Key,Priority,Created,Status,Resolution,Resolved", "To Do,Reopened,Done", "Unresolved,Fixed"),
    ("Key,Priority,Created,Status,Resolution,Resolved", "Icebox,In Progress,Live", "Nil,Landed"),
    (
        "Schlüssel,Priorität,Erstellt,Status,Lösung,Erledigt",
        "Aufgaben,Erneut geöffnet,Fertig",
        "Nicht erledigt,Behoben",
    ),
    ("Clé,Priorité,Créé,État,Résolution,Résolu", "À faire,Rouvert,Livré", "Aucune,Corrigé"),
    ("Ключ,Приоритет,Создано,Статус,Решение,Дата решения", "Сделать,Переоткрыта,Сдано", "Нет решения,Сделано"),
    ("キー,優先度,作成日,ステータス,解決状況,解決日", "受付,再オープン,完了", "なし,対処"),
]
# How a report's priorities are written: the urgent one alone, it together with another, and another alone.
STYLES = [
    ("P0", "P0; P1", "P1"),
    ("P0", "P1, P0", "P1"),
    ("p0", "P1;P0", "P1"),
    ("P0", "P0/P1", "P1"),
]
BLANKS = ["", "", "-", "1970-01-01 00:00", "1900-01-01 00:00", "9999-12-31 00:00"]


def written(rng):
    """An export, and how many of its urgent reports are truly open."""
    headings, statuses, resolutions = (each.split(",") for each in rng.choice(LANGUAGES))
    style, blank, unresolved = rng.choice(STYLES), rng.choice(BLANKS), rng.choice([resolutions[0], ""])
    columns = [0, 1, 2, *rng.choice([[3], [4], [5], [3, 4], [3, 5], [4, 5], [3, 4, 5]])]
    # Only a status can show that a report with a resolution is open again.
    keeps_resolution = 3 in columns and rng.random() < 0.5
    sets_resolution = 3 not in columns or rng.random() < 0.7
    urgent_open, rows, truth = rng.choice([0, 0.15]), [], 0
    for number in range(24):
        found = datetime(2026, 2, 13, 9) + timedelta(hours=31 * number + rng.randrange(20))
        priority = [0, 2][number] if number < 2 else rng.randrange(3)
        is_open = rng.random() < (0.4 if priority == 2 else urgent_open)
        state = rng.randrange(2) if is_open else 2
        is_resolved = sets_resolution and (state == 2 or (state == 1 and keeps_resolution))
        closing = f"{found + timedelta(hours=rng.randrange(1, 900)):%Y-%m-%d %H:%M}" if is_resolved else blank
        resolution = resolutions[1] if is_resolved else unresolved
        rows.append([f"A-{number}", style[priority], f"{found:%Y-%m-%d %H:%M}", statuses[state], resolution, closing])
        truth += is_open and priority < 2
    rng.shuffle(columns)
    rng.shuffle(rows)
    writer = csv.writer(file := io.StringIO(), delimiter=rng.choice(",;\t"))
    writer.writerows([row[at] for at in columns] for row in [headings, *rows])
    return file.getvalue(), headings[1], truth


def test_the_gate_never_passes_by_mistake(read):
    outcomes = Counter()
    for seed in range(250):
        content, priority, truth = written(Random(seed))
        criterion = {"most": 0, "measure": "open", "only": {priority: "P0"}}
        outcome = srgm.assess(read(content), [criterion]).outcome
        assert outcome != "met" or not truth, f"seed {seed} is met with {truth} open:\n{content}"
        outcomes["not-yet" if truth else "met", outcome] += 1
    # A workflow in unknown words that marks no closing looks like one in which all is open. That errs on the safe side.
    right = outcomes["met", "met"] + outcomes["not-yet", "not-yet"]
    assert right >= 0.75 * outcomes.total(), outcomes
    assert outcomes["met", "not-yet"] <= 0.05 * outcomes.total(), outcomes
