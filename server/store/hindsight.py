"""Sets each version's forecast beside what the newest data says then happened."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.common import words
from srgm_core.common.errors import DataError, SettingError
from srgm_core.data.failures import FailureData

from .records import Version
from .summary import StoredForecast, failures_until, whole_test

# A tracker's past shifts a little as reports are relabelled. Beyond this share, it is another test.
_MOST_REVISED = 0.1
# Dates are stored to the second, so they come back as slightly different times.
_ROUNDING = 1e-3


@dataclass(frozen=True, kw_only=True)
class Sequel:
    """The `failures` that came in the `duration` after a version, and what it had forecast for that long."""

    duration: float
    unit: str
    is_complete: bool
    failures: int
    median: float
    low: float
    high: float

    @property
    def held(self) -> bool:
        return self.low <= self.failures <= self.high

    def text(self, noun: str) -> str:
        came, span = words.count(self.failures, noun), words.duration(words.rounded(self.duration, 3), self.unit)
        return f"{came} in {span}" if self.is_complete else f"{came} in the first {span}"


@dataclass(frozen=True)
class Recalled:
    """A version with what came after it.

    Without a `sequel`, `remark` says why there is none.
    """

    version: Version
    sequel: Sequel | None = None
    remark: str = ""

    def record(self) -> dict[str, Any]:
        return {**self.version.record(), "sequel": self.sequel and vars(self.sequel)}


def recalled(versions: Sequence[Version], newest: Analysis) -> list[Recalled]:
    tests: dict[str, FailureData | None] = {}

    def recall(version: Version) -> Recalled:
        if not (outlook := version.summary.outlook):
            return Recalled(version, remark="Nothing was forecast")
        if (labels := json.dumps(outlook.only)) not in tests:
            try:
                tests[labels] = whole_test(newest, outlook.only)
            except (DataError, SettingError):
                tests[labels] = None
        return _compared(version, outlook, tests[labels])

    return [recall(version) for version in versions]


def _compared(version: Version, outlook: StoredForecast, data: FailureData | None) -> Recalled:
    other_data = Recalled(version, remark="The newest data doesn't continue this version's")
    if data is None:
        return other_data
    if outlook.dates and data.calendar:
        times = data.calendar.times(np.array(outlook.dates, dtype="datetime64[s]"))
    else:
        times = outlook.at + np.array(outlook.steps)
    slack = _ROUNDING * (times[1] - times[0])
    before = failures_until(data, times[0] + slack)
    if abs(before - outlook.known) > _MOST_REVISED * outlook.known:
        return other_data
    until = min(float(times[-1]), data.end)
    if data.kind == "counts":
        if np.abs(data.times - times[0]).min() > slack:
            return Recalled(version, remark="It ended within one of the newest data's intervals")
        until = float(data.times[data.times <= until + slack].max())
    if until <= times[0] + slack:
        return Recalled(version, remark="Too early to say")

    def forecast(curve: list[float]) -> float:
        return round(float(np.interp(until, times, curve)), 2)

    sequel = Sequel(
        duration=float(np.interp(until, times, outlook.steps)),
        unit=outlook.unit,
        is_complete=bool(data.end >= times[-1] - slack),
        failures=failures_until(data, until + slack) - before,
        median=round(forecast(outlook.median)),
        low=math.floor(forecast(outlook.low)),
        high=math.ceil(forecast(outlook.high)),
    )
    return Recalled(version, sequel)
