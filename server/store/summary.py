"""What a version said when it was saved. It is stored, so that a later release's methods can't rewrite the history."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from srgm_core import forecast
from srgm_core.analysis.analysis import END, ONLY, Analysis
from srgm_core.analysis.assessing import assessment_of, with_history
from srgm_core.analysis.blocking import BlockingChanges, blocking_ids
from srgm_core.analysis.look_ahead import SHIP_DATE
from srgm_core.analysis.plan import plan_of
from srgm_core.analysis.saving.entries import entry, numbers, texts
from srgm_core.common import words
from srgm_core.common.errors import DataError, SettingError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.data.periods import length_of
from srgm_core.data.tracker import row_noun
from srgm_core.release.wording import STATES
from srgm_core.version import VERSION
from srgm_core.views.registry import SETTINGS
from srgm_core.views.shared.tracker import QUARTER_WEEKS
from srgm_core.views.verdict import verdict

_GUESSED = "This rests on a guess about how to read the file."
# Shares of the horizon. They are closer at first, where a nightly version is first compared.
_STEPS = np.linspace(0, 1, 11) ** 2
_CURVES = ("steps", "median", "low", "high")


@dataclass(frozen=True, kw_only=True)
class StoredForecast:
    """The failures forecast within each of `steps` of further testing, which end on `dates` if the data has any.

    The forecast starts `at` a time on the whole file's clock, when `known` failures had the labels `only`.
    """

    at: float
    known: int
    only: Mapping[str, Any]
    unit: str
    level: float
    steps: list[float]
    dates: list[str]
    median: list[float]
    low: list[float]
    high: list[float]

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "StoredForecast":
        curves, dates = {name: numbers(record, name) for name in _CURVES}, list(texts(record, "dates"))
        if len({*map(len, curves.values()), len(dates or curves["steps"])}) != 1 or len(curves["steps"]) < 2:
            raise DataError("the outlook's lists differ in length")
        return cls(
            at=entry(record, "at", float),
            known=entry(record, "known", int),
            only=entry(record, "only", dict),
            unit=entry(record, "unit", str),
            level=entry(record, "level", float),
            dates=dates,
            **curves,
        )

    def text(self, noun: str) -> str:
        spread = f"{words.number(self.low[-1])} to {words.number(self.high[-1])}"
        span = words.duration(words.rounded(self.steps[-1], 3), self.unit)
        return f"{words.count(self.median[-1], f'more {noun}')} ({spread}) in {span}"


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What a version said when it was saved.

    `outcome` is None without a goal, or where the analysis has no answer; `answer` then says why.

    `view` names the view that gives the verdict. `chance` is that of "met" on the `ship_date`. The data ends at the
    test time `end`, on the day `data_date` if it has dates. `open` counts the open reports, and `blocking` those of
    them that count in a criterion that is not met. `changes` compares the latter with version `since`.
    `noun` is what the user calls one of the `failures`.

    Release 1.1 stored only `outcome`, `answer`, `failures`, `outlook`, `view` and `release`.
    """

    outcome: str | None
    answer: str
    failures: int
    outlook: StoredForecast | None
    view: str = ""
    release: str = VERSION
    noun: str = "failure"
    chance: float | None = None
    ship_date: str | None = None
    end: float | None = None
    data_date: str | None = None
    open: int | None = None
    blocking: int | None = None
    since: int | None = None
    changes: BlockingChanges | None = None

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Summary":
        values: dict[str, Any] = {"outcome": None, "outlook": None}
        for name, kind in _OPTIONAL.items():
            if record.get(name) is not None:
                value: object = entry(record, name, kind)
                values[name] = _PARSED[name](value) if name in _PARSED else value
        return cls(
            answer=entry(record, "answer", str),
            failures=entry(record, "failures", int),
            view=entry(record, "view", str),
            release=entry(record, "release", str),
            **values,
        )

    def record(self) -> dict[str, Any]:
        parts = {"outlook": self.outlook and vars(self.outlook), "changes": self.changes and self.changes.record()}
        return {**vars(self), **parts}

    @property
    def verdict(self) -> str:
        return next((text for outcome, text in STATES.items() if outcome == self.outcome), "No verdict")

    @property
    def day(self) -> np.datetime64 | None:
        """The last day of the data. For a version of release 1.1, that is the day on which its forecast starts."""
        if self.data_date:
            return np.datetime64(self.data_date)
        return _last_day(np.datetime64(self.outlook.dates[0])) if self.outlook and self.outlook.dates else None


_OPTIONAL: dict[str, type] = {
    **{"outcome": str, "outlook": dict, "chance": float, "ship_date": str, "end": float, "data_date": str},
    **{"open": int, "blocking": int, "since": int, "changes": dict, "noun": str},
}
_PARSED: dict[str, Callable[[Any], object]] = {
    "outlook": StoredForecast.from_record,
    "changes": BlockingChanges.from_record,
    "data_date": lambda text: date.fromisoformat(text).isoformat(),
}


def summary(analysis: Analysis) -> Summary:
    """Summarise an analysis. One that has no answer can still be saved."""
    loaded = analysis.loaded
    found = Summary(outcome=None, answer="", failures=loaded.n_failures, outlook=None, noun=row_noun(loaded))
    try:
        found = replace(found, failures=analysis.data.n_failures, **_state(analysis))
        said = verdict(analysis)
        answer = f"{said.result.answer} {_GUESSED}" if loaded.doubts else said.result.answer
        found = replace(found, outcome=said.outcome and said.outcome.value, answer=answer, view=said.view.name)
        found = replace(found, **_judgement(analysis)) if said.outcome else found
        return replace(found, outlook=_outlook(analysis)) if found.failures >= MIN_FAILURES else found
    except (DataError, SettingError) as error:
        return replace(found, answer=found.answer or str(error))


def _state(analysis: Analysis) -> dict[str, Any]:
    """Where the data ends, and how many reports are open then. A report from before a subset is open too."""
    data = analysis.data
    moment = data.calendar.date(data.end) if data.calendar else np.datetime64("NaT")
    return {
        "end": float(analysis.start + data.end),
        "data_date": None if np.isnat(moment) else str(_last_day(moment)),
        "open": _open_count(with_history(analysis).data),
    }


def _open_count(data: FailureData) -> int | None:
    if data.fixes:
        return data.fixes.open_before + data.n_failures - int(data.fixes.counts.sum())
    is_open = data.reports.is_open if data.reports else None
    return None if is_open is None else int(is_open.sum())


def _last_day(end: np.datetime64) -> np.datetime64:
    """Data that ends at midnight ends with the day before."""
    return np.datetime64(np.datetime_as_string(end - np.timedelta64(1, "s"), "D").item())


def _judgement(analysis: Analysis) -> dict[str, Any]:
    chance, ship_date, blocking = assessment_of(analysis).chance, analysis[SHIP_DATE], blocking_ids(analysis)
    return {
        "chance": None if math.isnan(chance) else float(chance),
        "ship_date": None
        if ship_date is None
        else _worded(analysis.loaded, SHIP_DATE.time_in(analysis.loaded, ship_date)),
        "blocking": None if blocking is None else len(blocking),
    }


def _worded(data: FailureData, time: float) -> str:
    return words.date(data.calendar.date(time)) if data.calendar else words.duration(time, data.unit)


def whole_test(analysis: Analysis, only: Mapping[str, Any]) -> FailureData:
    """The failures with those labels, on the file's own clock, whatever subset the analysis has."""
    return Analysis(analysis.loaded, {ONLY.name: only, END.name: analysis.settings.get(END.name)}).data


def failures_until(data: FailureData, time: float) -> int:
    return int(data.counts[: np.searchsorted(data.times, time * (1 + 1e-9), side="right")].sum())


def _horizon(analysis: Analysis) -> float:
    """How far a stored forecast looks ahead.

    Unless the user chose it, it is near enough for the team to see what became of the forecast.
    """
    horizon, week = float(analysis[SETTINGS["horizon"]]), length_of("week", analysis.data)
    return min(horizon, QUARTER_WEEKS * week) if week and not analysis.is_set(SETTINGS["horizon"]) else horizon


def _outlook(analysis: Analysis) -> StoredForecast:
    data, level = analysis.data, analysis[SETTINGS["confidence"]]
    only = {label: list(values) for label, values in analysis[ONLY].items()}
    whole, at, plan = whole_test(analysis, only), float(analysis.start + data.end), plan_of(analysis)
    steps = _horizon(analysis) * _STEPS
    ahead = [forecast(data, plan.tested(step), level) for step in steps[1:]]
    dates = whole.calendar.dates(at + steps) if whole.calendar else None
    return StoredForecast(
        at=at,
        known=failures_until(whole, at),
        only=only,
        unit=data.unit,
        level=level,
        steps=steps.tolist(),
        dates=[] if dates is None or np.isnat(dates).any() else np.datetime_as_string(dates).tolist(),
        median=[0.0, *(float(each.median) for each in ahead)],
        low=[0.0, *(float(each.low) for each in ahead)],
        high=[0.0, *(float(each.high) for each in ahead)],
    )
