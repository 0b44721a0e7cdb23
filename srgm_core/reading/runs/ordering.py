"""Puts runs in order: by their times, or else by the numbers in their names."""

import re
from collections.abc import Sequence

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Ints
from srgm_core.common.errors import DataError
from srgm_core.reading.choices import RUN_ORDERS, Reading
from srgm_core.reading.findings import Findings, ReadingOption

from .results import RunLog

_NUMBER = re.compile(r"\d+")
_ISO_DATE = re.compile(r"(?<!\d)20\d\d([-_./]?)(0[1-9]|1[0-2])\1[0-3]\d")


def natural(name: str) -> str:
    """A key by which run 10 comes after run 9."""
    return _NUMBER.sub(lambda number: number[0].zfill(20), name.casefold())


def in_order(log: RunLog, reading: Reading, findings: Findings, are_rows: bool = False) -> RunLog:
    """Put the oldest run first. Runs that `are_rows` of a table also have the order in which they stand."""
    if len(log.names) == 1:
        return log
    by_name = np.array(sorted(range(len(log.names)), key=lambda run: natural(log.names[run])))
    listed = np.arange(len(log.names)) if are_rows else by_name
    is_numbered, undated = _are_numbered(log.names), np.isnan(log.started)
    has_times = not undated.any() and np.ptp(log.started) > 0
    order = reading.run_order or ("time" if has_times else "name" if is_numbered else "")
    if not order:
        order = "listed"
        _ask(log, listed, findings)
    elif order == "name" and not reading.run_order and not are_rows:
        findings.notes.append(f"{_lacking(log)}, so the runs are in the order of the numbers in their names.")
    if order != "time":
        return log.select({"name": by_name, "listed": listed, "reverse": listed[::-1]}[order])
    if undated.any():
        raise DataError(f"{_lacking(log)}, so the runs can't be ordered by time. Choose another order.")
    if not are_rows and (ties := len(log.names) - len(np.unique(log.started))):
        findings.notes.append(f"Runs that start at the same moment as another: {ties:,}. Remove any that is a copy.")
    # Rows of one day stand in the direction of the others.
    tied = by_name if is_numbered else listed[:: -1 if are_rows and log.started[0] > log.started[-1] else 1]
    return log.select(tied[np.argsort(log.started[tied], kind="stable")])


def _are_numbered(names: Sequence[str]) -> bool:
    """Whether the names differ in one number only, or in a date that starts with its year."""
    if len({_NUMBER.sub("0", name) for name in names}) > 1 or len(set(names)) < len(names):
        return False
    varying = [len(set(each)) > 1 for each in zip(*map(_NUMBER.findall, names), strict=True)]
    dates = [_ISO_DATE.search(name) for name in names]
    starts_with_date = all(dates) and len({date.string[: date.start()] for date in dates if date}) == 1
    return sum(varying) == 1 or starts_with_date


def _lacking(log: RunLog) -> str:
    undated = int(np.isnan(log.started).sum())
    if undated in (0, len(log.names)):
        return "No run has a time" if undated else "All runs have the same time"
    return f"The time is missing for {words.count(undated, 'run')} of {len(log.names):,}"


def _ask(log: RunLog, listed: Ints, findings: Findings) -> None:
    """Ask for the order, unless no test ever failed."""
    if not log.results.outcome.any():
        return
    first, last = (f"“{log.names[run][-60:]}”" for run in listed[[0, -1]])
    ends = {"listed": f"{first} to {last}", "reverse": f"{last} to {first}"}
    findings.ask(
        f"{_lacking(log)}, and their names don't show their order. In which order did they run? "
        "If in neither of these, number their names.",
        *(ReadingOption(f"{RUN_ORDERS[order]}, from {span}", {"run_order": order}) for order, span in ends.items()),
    )
