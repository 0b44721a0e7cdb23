"""Runs in a table: a row for each test in each run, or a row for each run that lists its failed tests."""

import re
from collections.abc import Sequence

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MAX_TESTS
from srgm_core.reading.building.calendars import row_seconds
from srgm_core.reading.cells.values import is_number, text
from srgm_core.reading.choices import UNIT_SECONDS, Reading
from srgm_core.reading.findings import Findings
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn, alike_rows, codes_of
from srgm_core.reading.vocabulary import matches, meanings, plain

from .results import FAILED, FLAKY, LONGEST_NAME, PASSED, CaseResults, NamedTest, RunLog, earliest

_SKIPPED, _UNKNOWN = -1, -2
_OUTCOMES = {"flaky": FLAKY, "failed": FAILED, "passed": PASSED, "not_run": _SKIPPED}
_NO_TEST = frozenset({"", "-", "–", "—", "0", "none", "[]"})
_SECONDS = {"milliseconds": 1e-3, "seconds": 1.0, **UNIT_SECONDS}
# Chosen: the least share of results that are known words, of rows that are no retry, and of tests that run again.
_LEAST_KNOWN, _LEAST_FIRST_TRIES, _LEAST_RUN_AGAIN = 0.8, 0.5, 0.25


def run_roles(columns: Sequence[SourceColumn]) -> Roles | None:
    """The columns' roles, if the table holds runs of named tests."""

    def headed(concept: str) -> list[SourceColumn]:
        return [each for each in columns if concept in dict(matches("runs", plain(each.heading.text)))]

    if not (runs := [each for each in headed("run") if each.share_filled > _LEAST_KNOWN]):
        return None
    found = _by_test(runs, headed("test"), headed("result")) or _by_run(runs[0], headed("failed_tests"))
    if not found:
        return None
    others = {
        "date": [each for each in columns if each.holds == "dates" and each.share_filled > _LEAST_KNOWN],
        "length": [each for each in headed("duration") if each.holds == "numbers"],
        "label": headed("suite") + headed("class") if "test" in found.values() else [],
    }
    for role, candidates in others.items():
        free = [each.index for each in candidates if each.index not in found]
        found |= dict.fromkeys(free if role == "label" else free[:1], role)
    return Roles(columns, found)


def _by_test(runs: list[SourceColumn], tests: list[SourceColumn], results: list[SourceColumn]) -> dict[int, str]:
    result = next((each for each in results if _holds_results(each)), None)
    for run in runs if result else ():
        for test in tests:
            rows, pairs = len(run.codes), len(alike_rows(run.codes, test.codes)[0])
            has_several_tests = pairs > run.codes.max() + 1
            tests_run_again = test.codes.max() + 1 <= (1 - _LEAST_RUN_AGAIN) * pairs
            if result and has_several_tests and tests_run_again and pairs >= _LEAST_FIRST_TRIES * rows:
                return {run.index: "run", test.index: "test", result.index: "indicator"}
    return {}


def _holds_results(column: SourceColumn) -> bool:
    """Whether most of its words are known. Under "Result", unlike "Status", one is enough."""
    outcomes = _outcomes(column)
    return bool(
        (outcomes != _UNKNOWN).mean() >= _LEAST_KNOWN or (column.heading.says("result") and outcomes.max() >= PASSED)
    )


def _by_run(run: SourceColumn, lists: list[SourceColumn]) -> dict[int, str]:
    for column in lists if run.is_distinct else ():
        cells = [cell for cell in map(text, column.cells) if cell.casefold() not in _NO_TEST]
        are_names = sum(not is_number(cell) and not meanings(cell) for cell in cells) > len(cells) / 2
        are_lists = sum("|" in cell for cell in cells) > len(cells) / 10
        if are_names or are_lists or (not any(column.texts) and "test" in column.heading.words):
            return {run.index: "run", column.index: "failed"}
    return {}


def log_of(roles: Roles, reading: Reading, findings: Findings) -> RunLog:
    """The table's runs, in the order in which they first stand."""
    run = roles.first("run", "date")
    if run is None or not (roles["failed"] or roles["indicator"]):
        raise DataError("Test runs need a column for the run, and one that says whether the test failed. Give both.")
    roles.table.refuse(run.index, run.unfilled, "{} names no run")
    names, runs = codes_of(run.texts)
    started = np.full(len(runs), np.nan)
    if roles["date"] or run.holds == "dates":
        dated = roles if roles["date"] else Roles(roles.columns, {run.index: "date"})
        started = row_seconds(dated, reading, findings)[0]
        column = dated["date"][0]
        roles.table.refuse(column.index, np.isnan(started) & ~column.unfilled, "{} is not a date")
    if roles["failed"]:
        findings.notes.append("The file lists only failures, so each test is taken to have passed in the other runs.")
    results = _listed(roles["failed"][0]) if roles["failed"] else _row_results(roles, runs)
    if results.n_tests > MAX_TESTS:
        raise DataError(f"There are more than {MAX_TESTS:,} different tests, which is the limit.")
    hours = np.bincount(runs, _row_hours(roles, reading, findings)).astype(float)
    names = [name[:LONGEST_NAME] for name in names]
    return RunLog(names, earliest(started, runs), hours, results.merged(runs), not roles["failed"])


def _outcomes(column: SourceColumn) -> Ints:
    """Each row's outcome. Under a heading such as "Passed" or "Failed", yes and no will do."""
    values, codes = codes_of(column.texts)
    is_yes_a_pass = column.heading.says("passed") or "passed" in meanings(column.heading.text)
    known = _OUTCOMES
    if is_yes_a_pass != column.heading.says("failure"):
        known = known | ({"yes": PASSED, "no": FAILED} if is_yes_a_pass else {"yes": FAILED, "no": PASSED})

    def outcome(value: str) -> int:
        said = {*meanings(value), *dict(matches("runs", plain(value)))} if value else {"not_run"}
        return next((each for meaning, each in known.items() if meaning in said), _UNKNOWN)

    return np.array([outcome(value) for value in values])[codes]


def _row_results(roles: Roles, runs: Ints) -> CaseResults:
    """The result in each row. A failure that a later row of its run passes is flaky."""
    test, result, labels = roles["test"][0], roles["indicator"][0], roles["label"]
    outcome = _outcomes(result)
    roles.table.refuse(result.index, outcome == _UNKNOWN, "{} is not a pass, a failure or a skip")
    roles.table.refuse(test.index, test.unfilled & (outcome > PASSED), "{} names no test")
    classes = [each for each in labels if "class" in dict(matches("runs", plain(each.heading.text)))]
    suite, owner = next(iter([*(each for each in labels if each not in classes), *classes]), None), classes or labels
    tests = alike_rows(test.codes, *(each.codes for each in owner[:1]))[1]
    rows = np.flatnonzero(outcome != _SKIPPED)
    lasts, pairs = alike_rows(runs[rows[::-1]], tests[rows[::-1]]) if len(rows) else (rows, rows)
    ends_well = (outcome[rows[::-1]][lasts] == PASSED)[pairs][::-1]
    kept = np.where(ends_well, np.minimum(outcome[rows], FLAKY), outcome[rows])
    named = {
        int(tests[row]): NamedTest.of(
            owner[0].texts[row] if owner else "", test.texts[row], suite.texts[row] if suite else ""
        )
        for row in rows[kept > PASSED].tolist()
    }
    return CaseResults(rows, tests[rows], kept, named)


def _listed(column: SourceColumn) -> CaseResults:
    """The failures that each row lists. Commas part them only where no cell has another mark, and not in brackets."""
    cells = column.texts
    marks = next((mark for mark in (r"\|", r"[;\n]") if any(re.search(mark, cell) for cell in cells)), "")
    parting = re.compile(marks or r",(?![^,()\[\]]{0,200}(?:,[^,()\[\]]{0,200}){0,9}[)\]])")
    pairs = [
        (row, name)
        for row, cell in enumerate(cells)
        if cell.casefold() not in _NO_TEST
        for name in filter(None, map(str.strip, parting.split(cell)))
    ]
    names, tests = codes_of([name for _, name in pairs])
    named = {number: NamedTest.of("", name, "") for number, name in enumerate(names)}
    return CaseResults(np.array([row for row, _ in pairs], dtype=np.int64), tests, np.full(len(pairs), FAILED), named)


def _row_hours(roles: Roles, reading: Reading, findings: Findings) -> Array:
    if (column := roles.first("length")) is None:
        return np.zeros(len(roles.table.rows))
    if reading.clock == "hours":
        is_wrong = ~(column.values >= 0) & ~column.unfilled
        roles.table.refuse(column.index, is_wrong, "{} is not a duration")
        if column.unit not in _SECONDS:
            findings.notes.append(f"The durations in {column.name} are taken to be seconds.")
    return np.fmax(column.values, 0) * _SECONDS.get(column.unit, 1.0) / 3600
