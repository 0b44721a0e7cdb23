"""The data of a test that is only planned."""

from dataclasses import replace

from .failures import FailureData

# All data has some test time. This much can meet no goal.
_NO_TIME = 1e-12


def not_begun() -> FailureData:
    data = FailureData.from_times([], end=_NO_TIME)
    return replace(data, unit="hours")


def has_begun(data: FailureData) -> bool:
    return data.n_failures > 0 or data.end > _NO_TIME
