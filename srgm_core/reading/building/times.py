"""A log of one system's failures, or of its runs, as failure times."""

from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from srgm_core.common import words
from srgm_core.common.arrays import Array, Mask
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData
from srgm_core.reading.checks.corrections import with_cells, without_rows
from srgm_core.reading.checks.numbers import checked_numbers, disagreement
from srgm_core.reading.checks.outlying_numbers import without_far_wait
from srgm_core.reading.choices import Reading
from srgm_core.reading.detect.events import events
from srgm_core.reading.findings import Findings, ReadingOption
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.relations import accumulates

from .built import Built


def failure_times(roles: Roles, reading: Reading, findings: Findings) -> Built:
    roles = _without_origin(_oldest_first(roles, findings), reading, findings)
    happened = row_events(roles, reading, findings)
    if "not run" in happened:
        roles, happened = roles.select(happened != "not run"), happened[happened != "not run"]
    times, what, sources = _times(roles, reading, findings)
    table, column, is_failure = roles.table, (sources or roles["indicator"])[0], happened == "failure"
    if happened[0] == "start" and times[0] > 0:
        findings.notes.append(f"Testing starts at {words.number(times[0])}, so the clock starts there.")
        times = times - times[0]
    zero = "{} puts a failure at time zero, but the clock must start before the first"
    table.refuse(column.index, (times == 0) & is_failure, zero)
    table.refuse(column.index, np.diff(times, prepend=0) < 0, "time runs backwards at {}")
    if len(sources) == 1 and not (kept := without_far_wait(roles, column, times, is_failure, reading, findings)).all():
        times = np.cumsum(np.diff(times, prepend=0)[kept])
        roles, happened, is_failure = roles.select(kept), happened[kept], is_failure[kept]
        table = roles.table
    if happened[-1] == "end":
        findings.notes.append(f"Row {table.rows[-1]} is the end of testing, and no failure.")
    if len(others := np.flatnonzero(happened[:-1] == "end")):
        findings.notes.append(f"By {roles['indicator'][0].name}, there is no failure in {table.places(others)}.")
        if roles["indicator"][0].holds == "text" and not roles.are_chosen:
            question = f"Testing goes on after its end in {table.places(others)}, and no column names several systems."
            findings.ask(f"{question} Is it all one system?", ReadingOption("", {"columns": roles.by_letter()}))
    data = replace(FailureData.from_times(times[is_failure], times[-1]), unit=column.unit if sources else "runs")
    return Built(data, what, sources or [column], roles, np.flatnonzero(is_failure))


def row_events(roles: Roles, reading: Reading, findings: Findings) -> NDArray[np.str_]:
    """What each row stands for. Without a column to say so, each is a failure."""
    if (column := roles.first("indicator")) is None:
        return np.full(len(roles.table.rows), "failure")
    happened = events(column)
    if not np.isin(happened, ("failure", "pass", "end")).any():
        raise DataError(f"By {column.name}, no test has passed or failed. Give the results of tests that were run.")
    if (unknown := happened == "unknown").any():
        failed = column.texts[(happened == "failure").argmax()] if "failure" in happened else "failed"
        value = column.texts[unknown.argmax()][:40]
        findings.ask(
            f"Does “{value}” in {column.name} of {column.table.places(unknown)} stand for a failure?",
            without_rows(column.table, unknown, reading),
            with_cells("As failures", column, unknown, [failed], reading),
        )
        happened[unknown] = "not run"
    if "failure" not in happened and not roles.are_chosen and roles.headed("severity", "resolution", "closed"):
        findings.ask(
            f"By {column.name}, no row is a failure, but the rows look like reports. What are they?",
            ReadingOption("Reports of failures", {"columns": roles.without(column).by_letter()}),
            ReadingOption("Tests that passed", {"columns": roles.by_letter()}),
        )
    numbers = {"that passed": int((happened == "pass").sum()), "not run": int((happened == "not run").sum())}
    if phrases := [f"{words.count(number, 'test')} {said}" for said, number in numbers.items() if number]:
        rest = roles.without(column)
        count_all = {"columns": rest.by_letter()} if rest.first("date", "time", "gap") else {}
        findings.left_out.append(ReadingOption(words.listed(phrases), count_all))
    return happened


def _without_origin(roles: Roles, reading: Reading, findings: Findings) -> Roles:
    """Leave out a row that only starts the clock: a first one at time zero, or with no time since a failure."""
    column = roles.first("time", "gap")
    if column is None or roles["indicator"] or len(column.values) < 2 or not column.values[1] > 0:
        return roles
    if column.values[0] != 0 and not (column.unfilled[0] and not roles["time"]):
        return roles
    row, numberings = roles.table.rows[0], (each for each in roles.columns if each.holds == "numbers")
    if any(each.is_numbering and each.values[0] == 0 and each is not column for each in numberings):
        findings.notes.append(f"Row {row} is the start of testing, and no failure.")
    else:
        question = f"Row {row}, {column.name}, puts a failure at time zero. Should the clock start there, without it?"
        findings.ask(question, without_rows(roles.table, np.array([0]), reading))
    return roles.select(slice(1, None))


def _oldest_first(roles: Roles, findings: Findings) -> Roles:
    clock = roles.first("time", "clock")
    if clock and roles["id"] and clock.order.slips:
        findings.notes.append(f"The rows are put in the order of {clock.name}.")
        return roles.select(np.argsort(checked_numbers(clock), kind="stable"))
    return reversed_if_newest_first(roles, clock, findings)


def reversed_if_newest_first(roles: Roles, clock: SourceColumn | None, findings: Findings) -> Roles:
    """Put the oldest row first.

    Without a clock, a numbering, a running total or a date shows which way the rows run.
    """
    if clock is None:
        free = [each for each in roles.columns if each.index not in roles.by_index or each in roles["id"]]
        numbers = [each for each in free if each.holds == "numbers"]
        signs = chain(
            (each for each in numbers if each.is_numbering and each.subject in ("id", "unknown", "round", "time")),
            (each for each in numbers if any(accumulates(each, part) for part in roles["gap"] or roles["count"])),
            (each for each in free if each.holds == "dates" and not each.heading.says("closed", "changed")),
        )
        clock = next(signs, None)
    if clock is None or len(roles.table.rows) < 3:
        return roles
    runs_backwards = clock.order.direction <= 0 and (clock.periods or not clock.order.slips)
    if not runs_backwards:
        return roles
    findings.notes.append("The rows run from the newest to the oldest, so they are read from the bottom up.")
    findings.consulted.add(clock.index)
    return roles.select(slice(None, None, -1))


def _times(roles: Roles, reading: Reading, findings: Findings) -> tuple[Array, str, list[SourceColumn]]:
    if clocks := roles["clock"]:
        for clock in clocks:
            clock.table.refuse(clock.index, np.diff(checked_numbers(clock), prepend=0) < 0, "time runs backwards at {}")
        return np.sum([clock.values for clock in clocks], axis=0), "the systems' running times, added up,", clocks
    if not roles.first("gap", "time", "length"):
        return np.arange(1.0, len(roles.table.rows) + 1), "runs that pass or fail", []
    column = _gaps_or_times(roles, reading, findings)
    if column in roles["time"]:
        return checked_numbers(column), "failure times", [column]
    return np.cumsum(checked_numbers(column)), "times between failures", [column]


def _gaps_or_times(roles: Roles, reading: Reading, findings: Findings) -> SourceColumn:
    if not (roles["gap"] and roles["time"]):
        return (roles["gap"] or roles["time"] or roles["length"])[0]
    gaps = roles["gap"][0]
    # The first failure has none before it, so some leave its gap blank.
    if gaps.unfilled[0] and not gaps.unfilled[1:].any():
        return roles["time"][0]
    total = checked_numbers(gaps).sum()
    for times in roles["time"]:
        last = times.values[-1]
        ratio = total / last if last > 0 and total > 0 and abs(total / last - 1) >= 0.01 else 1.0
        if ratio != 1 and not _mismatches(gaps, times, ratio).any():
            findings.notes.append(
                f"The unit of {times.name} is {ratio:.4g} times that of {gaps.name}. As in SFRAT, the times between "
                "failures are used."
            )
        elif not (off := _mismatches(gaps, times, 1.0)).any():
            # Rounding errors add up in a sum of gaps.
            if not np.isnan(times.values).any() and abs(last - total) > 1e-9 * total:
                return times
        elif times is roles["time"][0]:
            row = gaps.table.rows[int(off.argmax())]
            question = f"At row {row}, {gaps.name} and {times.name} disagree. Which should be used?"
            # One wrong time spoils two gaps, and one wrong gap every time after it.
            kinds = {"times": times, "gaps": gaps} if times.order.rises else {"gaps": gaps, "times": times}
            findings.doubts.append(disagreement(question, kinds, roles, reading))
            return next(iter(kinds.values()))
    return gaps


def _mismatches(gaps: SourceColumn, times: SourceColumn, ratio: float) -> Mask:
    """The rows in which the two differ by more than rounding, if the unit of times is `ratio` units of gaps."""
    slack = _rounding(gaps) + ratio * _rounding(times, whole=ratio != 1) + 1e-9 * gaps.values.sum()
    slack += 1e-3 * gaps.values if ratio != 1 else 0
    return np.asarray(np.abs(np.diff(times.values, prepend=0) * ratio - gaps.values) > slack)


def _rounding(column: SourceColumn, whole: bool = False) -> float:
    """The last decimal place that the column is written to. Whole numbers are exact, unless `whole` says otherwise."""
    values = np.nan_to_num(column.values)
    places = next((places for places in range(10) if np.allclose(values, values.round(places), 1e-13, 0)), 10)
    return 10.0**-places if places or whole else 0.0
