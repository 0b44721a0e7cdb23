"""Tells a tracker's export from a log of failures."""

from .failures import FailureData


def is_tracker(data: FailureData) -> bool:
    """Whether the rows are reports that get closed, as in a tracker, and not just failures that happened."""
    return data.fixes is not None or bool(data.reports and data.reports.is_open is not None)


def row_noun(data: FailureData) -> str:
    """What the user calls a row: a tracker has reports, and a log has failures."""
    return "report" if is_tracker(data) else "failure"
