"""Failure data that is written in a random form, among decoys, reads back right or is asked about. Never wrong."""

import csv
import io
import random
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import accumulate

import numpy as np
import pytest

from srgm_core import DataError

START = datetime(2025, 11, 10)
TITLES = ["Save fails", "Total loss of signal", "Crash at end of test", "Mean value is wrong", "Login loops"]


@dataclass
class Sheet:
    """Columns by heading, the one that names the rows first; and the right reading."""

    columns: dict
    times: list
    counts: list
    end: float
    may_reverse: bool = True
    total: str = ""


def some(rng, options, most):
    return dict(rng.sample(list(options.items()), rng.randint(0, most)))


def falling_counts(rng, size):
    return [max(int(row == 0), round(rng.gauss(14 * 0.88**row, 2.5))) for row in range(size)]


def counts_by_period(rng, size):
    found = falling_counts(rng, size)
    fixed = [0, *(rng.randint(count // 2, count) for count in found[:-1])]
    first = rng.choice([1, 1, 4, 47])
    days = [START + timedelta(weeks=row) for row in range(size)]
    axis = rng.choice(
        [
            {
                rng.choice(["Week", "Calendar week", "KW", "Semaine"]): [
                    (first + row - 1) % 52 + 1 for row in range(size)
                ]
            },
            {rng.choice(["Sprint", "Period", "Abschnitt"]): [f"Sprint {first + row}" for row in range(size)]},
            {rng.choice(["Week", "Period"]): [f"{day:%G-W%V}" for day in days]},
            {rng.choice(["Date", "Week of", "Datum"]): [f"{day:%Y-%m-%d}" for day in days]},
            {"Month": [f"{datetime(2024 + row // 12, row % 12 + 1, 1):%b %Y}" for row in range(size)]},
        ]
    )
    high = [rng.randint(0, count) for count in found]
    parts = {"Critical": high, "Minor": [count - part for count, part in zip(found, high, strict=True)]}
    name = rng.choice(["Defects found", "New bugs", "Raised", "Failures", "Neue Fehler", "Total defects", "Zählwert"])
    measure = rng.choice(
        [
            {name: found},
            {name: found, "Cumulative": list(accumulate(found))},
            {rng.choice(["Cumulative failures", "Defects to date", "Bugs"]): list(accumulate(found))},
            parts,
            parts | {"Total": found},
        ]
    )
    decoys = {
        rng.choice(["Fixed", "Bugs closed", "Behoben"]): fixed,
        rng.choice(["Open bugs", "Backlog"]): list(accumulate(a - b for a, b in zip(found, fixed, strict=True))),
        "Planned tests": [50] * size,
        "Tests executed": [rng.randint(20, 60) for _ in found],
        "Expected defects": falling_counts(rng, size),
        "Pass rate": [round(rng.uniform(0.6, 1), 2) for _ in found],
        "Quux": [rng.randint(0, 30) for _ in found],
        "Notes": [rng.choice(["", "", "Short week"]) for _ in found],
    }
    ends = list(range(1, size + 1))
    total = rng.choice(["", "Total", "Summe"])
    return Sheet(axis | measure | some(rng, decoys, 3), ends, found, size, total=total)


def failure_log(rng, size):
    gaps = [round(rng.expovariate(1 / (5 + 2 * row)) + 0.1, 1) for row in range(size)]
    times = [round(time, 1) for time in accumulate(gaps)]
    as_gaps = {rng.choice(["IF", "TBF (h)", "Hours since last failure", "Zeit zwischen Ausfällen"]): gaps}
    as_times = {rng.choice(["FT", "Failure time (h)", "Cumulative hours", "Time", "Laufzeit"]): times}
    decoys = {
        "Error code": [rng.choice([404, 500, 503]) for _ in gaps],
        "Severity": [rng.randint(1, 4) for _ in gaps],
        "Time to repair (h)": [round(rng.uniform(0.5, 9), 1) for _ in gaps],
        "Description": [rng.choice(TITLES) for _ in gaps],
        "MTBF": [round(time / number, 2) for number, time in enumerate(times, 1)],
        "Quux": [rng.randint(0, 30) for _ in gaps],
    }
    numbering = {rng.choice(["FN", "No.", "Failure number", "Failure"]): list(range(1, size + 1))}
    measure = rng.choice([as_gaps, as_times, as_gaps | as_times])
    return Sheet(numbering | measure | some(rng, decoys, 3), times, [1] * size, times[-1])


def report_list(rng, size):
    minutes = list(accumulate(rng.randint(30, 1300 + 200 * row) for row in range(size)))
    kinds = ["Bug"] * size
    for _ in range(rng.choice([0, 4])):
        at = rng.randint(1, len(minutes))
        minutes.insert(at, minutes[at - 1] + 1)
        kinds.insert(at, rng.choice(["Story", "Task"]))
    style = rng.choice(
        ["%Y-%m-%d %H:%M", "%d/%b/%y %I:%M %p", "%d.%m.%Y %H:%M", "%m/%d/%Y %H:%M", "%Y-%m-%dT%H:%M:00Z"]
    )

    def dates(later):
        return [f"{START + timedelta(minutes=minute, days=later()):{style}}" for minute in minutes]

    ids = list(accumulate(rng.randint(1, 9) for _ in minutes))
    key = rng.choice([{"Issue key": [f"APP-{id}" for id in ids]}, {"Bug": ids}, {"ID": ids}, {"Kennzeichen": ids}])
    found = {rng.choice(["Created", "Opened", "Date", "Erstellt", "creation_ts", "Indleveret"]): dates(lambda: 0)}
    decoys = {
        "Updated": dates(lambda: rng.randint(2, 30)),
        "Resolved": [rng.choice([each, each, ""]) for each in dates(lambda: rng.randint(2, 9))],
        "Due date": dates(lambda: 40),
        "Summary": [rng.choice(TITLES) for _ in minutes],
        "Defect class": [rng.randint(1, 8) for _ in minutes],
        "Days open": [rng.randint(0, 30) for _ in minutes],
        "Quux": [rng.randint(0, 30) for _ in minutes],
    }
    types = {rng.choice(["Issue Type", "Type"]): kinds} if len(set(kinds)) > 1 else {}
    times = [minute / 1440 for minute, kind in zip(minutes, kinds, strict=True) if kind == "Bug"]
    return Sheet(key | found | types | some(rng, decoys, 4), times, [1] * size, times[-1])


def written(rng, sheet):
    first, *others = sheet.columns
    headings = [first, *rng.sample(others, len(others))]
    rows = [list(row) for row in zip(*(sheet.columns[name] for name in headings), strict=True)]
    rows = rows[::-1] if rng.random() < 0.25 else rows
    if sheet.total:
        rows.append([sheet.total, *(sum(c) if type(c[0]) is int else "" for c in list(zip(*rows, strict=True))[1:])])
    above = rng.choice([[], [], [["System test, release 4"], []], [["Project", "Orion"], ["Build", 42], []]])
    below = rng.choice([[], [], [[], ["Source: the test team"]], [[], ["Last updated", "2026-06-30"]]])
    csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t")).writerows([*above, headings, *rows, *below])
    return text.getvalue()


def is_right(data, sheet):
    is_alike = data.counts.tolist() == sheet.counts and data.end == pytest.approx(sheet.end)
    return is_alike and np.allclose(data.times, sheet.times)


def verdict(read, form, seed):
    rng = random.Random(seed)
    text = written(rng, sheet := form(rng, rng.randint(6, 20)))
    try:
        return "right" if is_right(read(text), sheet) else "wrong", text
    except DataError as error:
        is_offered = any(is_right(read(text, **choices), sheet) for choices in error.readings)
        return "asked" if is_offered else "refused", text


@pytest.mark.parametrize("form", [counts_by_period, failure_log, report_list])
def test_data_reads_back_or_is_asked_about(read, form):
    verdicts = Counter()
    for seed in range(150):
        found, text = verdict(read, form, seed)
        assert found in ("right", "asked"), f"{found}, with seed {seed}:\n{text}"
        verdicts[found] += 1
    assert verdicts["right"] > 3 * verdicts["asked"], "asking is no way out"
