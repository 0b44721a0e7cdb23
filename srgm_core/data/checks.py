"""Checks of the data and the arguments that the methods share."""

import math

from srgm_core.common.errors import DataError

from .durations import in_units
from .failures import FailureData


def require_failure_data(data: object) -> None:
    if not isinstance(data, FailureData):
        raise TypeError(
            f"data must be FailureData, not {type(data).__name__}. Make it with srgm.read, from a file or a DataFrame, "
            "or with FailureData.from_times, from_gaps, from_counts or from_dates."
        )


def require_failures(data: FailureData, method: str) -> None:
    if not data.n_failures:
        raise DataError(f"{method} needs at least one failure, and this data has none.")


def require_times(data: FailureData, method: str) -> None:
    if data.kind != "times":
        raise DataError(
            f"{method} needs the time of each failure, but this data holds counts per interval. "
            "Give failure times, or spread the counts evenly with “Treat counts as SFRAT does”."
        )


def require_positive(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 < in_units(name, value, None) < math.inf:
            raise ValueError(f"{name} must be a finite number above 0, not {value}.")


def require_not_negative(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 <= in_units(name, value, None) < math.inf:
            raise ValueError(f"{name} must be a finite number of at least 0, not {value}.")


def require_probability(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 < value < 1:
            raise ValueError(f"{name} must be a probability above 0 and below 1, not {value}.")
