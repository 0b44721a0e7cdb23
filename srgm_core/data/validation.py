"""Checks the numbers that failure data is built from. Each error names the first value at fault."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.common.arrays import Array, Mask
from srgm_core.common.errors import DataError
from srgm_core.common.limits import LARGEST, MAX_ROWS

from .dates import are_temporal

# Chosen: times that differ by less than this share are the same time, rounded in two ways.
ROUNDING = 1e-12
_NO_NUMBERS = (
    "These are dates or durations, and numbers are needed. Give dates to FailureData.from_dates. "
    "Divide durations by their unit, such as pandas.Timedelta(hours=1)."
)


def checked_effort(given: Mapping[str, ArrayLike], counts: Array) -> dict[str, Array]:
    effort = {str(name): checked_numbers(amounts, "The effort of interval") for name, amounts in given.items()}
    for name, amounts in effort.items():
        if len(amounts) != len(counts):
            raise DataError(f"There are {len(counts)} intervals but {len(amounts)} amounts of “{name}”.")
        amounts.setflags(write=False)
    if effort:
        idle = sum(effort.values()) == 0
        if np.all(idle) and not counts.any():
            raise DataError("No interval has a failure or any effort, so nothing was tested. Give the effort.")
        refuse_any(
            np.logical_and(idle, counts > 0), "Interval {} has failures but no effort. Give the effort that found them."
        )
    return effort


def checked_numbers(values: ArrayLike, what: str) -> Array:
    if are_temporal(values):
        raise DataError(_NO_NUMBERS)
    try:
        numbers = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise DataError(f"Every value must be a number: {error}.") from None
    if numbers.ndim != 1:
        raise DataError("The data must be one list of numbers.")
    if len(numbers) > MAX_ROWS:
        raise DataError(f"The data has {len(numbers):,} rows. The limit is {MAX_ROWS:,}.")
    refuse_any(~np.isfinite(numbers), what + " {} is missing or not a finite number.")
    refuse_any(numbers < 0, what + " {} is negative.")
    extreme = (numbers > LARGEST) | ((numbers > 0) & (numbers < 1 / LARGEST))
    refuse_any(extreme, what + " {} is too large or too small to compute with. Use another unit.")
    return numbers


def refuse_any(wrong: Mask, message: str) -> None:
    if wrong.any():
        raise DataError(message.format(int(wrong.argmax()) + 1))


def checked_end(end: float, last: float) -> float:
    if are_temporal(end):
        raise DataError(_NO_NUMBERS)
    if not last and not 1 / LARGEST <= end <= LARGEST:
        raise DataError(f"Testing can't end at {end:g}. A test without a failure needs a finite length above 0.")
    if not last * (1 - ROUNDING) <= end <= LARGEST:
        raise DataError(f"Testing can't end at {end:g}: the data runs until {last:g}. Give that time or a later one.")
    return max(float(end), last)
