"""Tells a tracker's export from a log of failures, and from automated test runs."""

import math

import numpy as np

from .failures import FailureData
from .run_history import RunHistory


def is_tracker(data: FailureData) -> bool:
    """Whether the rows are reports that get closed, as in a tracker, and not just failures that happened."""
    return data.fixes is not None or bool(data.reports and data.reports.is_open is not None)


def run_history(data: FailureData) -> RunHistory | None:
    """The tests that have failed, if the data comes from automated test runs."""
    return data.reports.runs if data.reports else None


def row_noun(data: FailureData) -> str:
    """What the user calls a row: a tracker has reports, and a log or a test run has failures."""
    return "report" if is_tracker(data) and not run_history(data) else "failure"


def row_nouns(data: FailureData) -> str:
    """What the user calls the rows: "reports" or "failures"."""
    return f"{row_noun(data)}s"


def most_failures(data: FailureData, duration: float) -> float:
    """The most failures that further testing can bring: one for each run where failed runs are counted, or no limit."""
    if data.unit not in ("runs", "test runs"):
        return math.inf
    if history := run_history(data):
        are_failed_runs = history.once_per_run
    else:
        are_failed_runs = data.kind == "times" and not (data.times % 1).any() and bool(np.all(data.gaps >= 1))
    return float(np.ceil(duration)) if are_failed_runs else math.inf
