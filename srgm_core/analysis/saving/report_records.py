"""Closings, labels, systems and test runs as plain JSON values."""

from collections.abc import Mapping
from typing import Any, cast, get_args

import numpy as np

from srgm_core.common.arrays import Array, Ints, Texts
from srgm_core.common.errors import DataError
from srgm_core.common.limits import LARGEST, MAX_FAILURES, MAX_ROWS
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Fixes, Label, Reports, Subject, Systems, Undecided, web_address
from srgm_core.data.run_history import RunHistory

from .entries import entry, is_text, numbers, texts

_MAX_LABELS = 50
# A text for each report; and some of the reports, which are saved by their places.
_TEXTS, _MARKS = ("ids", "titles", "links"), ("open_by_status", "unsure")
# For each test that has failed.
_TEST_TEXTS = ("tests", "suites", "last_runs", "last_days")
_TEST_COUNTS = ("failures", "flaky", "tries", "runs_ago", "passes_since")


def reports_record(reports: Reports, data: FailureData) -> dict[str, Any]:
    record: dict[str, Any] = {}
    if not np.array_equal(reports.found, np.repeat(data.times, data.counts)):
        record["found"] = reports.found.tolist()
    if reports.closed is not None:
        record["closed"] = _closings_record(reports.closed)
    record |= {key: cells.tolist() for key in _TEXTS if (cells := getattr(reports, key)) is not None}
    record |= {key: np.flatnonzero(marks).tolist() for key in _MARKS if (marks := getattr(reports, key)) is not None}
    if reports.statuses is not None:
        numbers = {status: number for number, status in enumerate(dict.fromkeys(reports.statuses))}
        record["statuses"] = {"values": list(numbers), "codes": [numbers[status] for status in reports.statuses]}
    if reports.overruled is not None:
        dated = np.flatnonzero(~np.isnan(reports.overruled))
        record["overruled"] = {"reports": dated.tolist(), "closed": _closings_record(reports.overruled[dated])}
    if reports.open_left_out:
        record["open_left_out"] = reports.open_left_out
    if reports.statuses_left_out:
        record["statuses_left_out"] = dict(reports.statuses_left_out)
    if reports.runs:
        record["runs"] = _runs_record(reports.runs)
    if undecided := reports.undecided:
        record["undecided"] = {"types": undecided.types.tolist(), "labels": _labels_record(undecided.labels)}
    return record | {"labels": _labels_record(reports.labels)}


def _labels_record(labels: Mapping[str, Label]) -> dict[str, Any]:
    return {
        name: {"subject": label.subject, "sets": list(map(list, label.sets)), "codes": label.codes.tolist()}
        for name, label in labels.items()
    }


def reports_from_record(record: dict[str, Any], data: FailureData) -> Reports:
    size = data.n_failures
    found = _times(record, "found", size) if "found" in record else np.repeat(data.times, data.counts)
    left_out = entry(record, "open_left_out", int) if "open_left_out" in record else 0
    if not 0 <= left_out <= MAX_FAILURES:
        raise DataError("“open_left_out” is impossible")
    cells: dict[str, Any] = {key: _texts(record, key, size) for key in _TEXTS if key in record}
    cells |= {key: np.isin(np.arange(size), _places(record, key, size)) for key in _MARKS if key in record}
    if not all(link == web_address(link) for link in cells.get("links", ())):
        raise DataError("“links” must hold only web addresses")
    return Reports(
        found,
        _closings(record, found) if "closed" in record else None,
        _labels(record, size),
        left_out,
        statuses=_statuses(record["statuses"], size) if "statuses" in record else None,
        overruled=_overruled(record["overruled"], found) if "overruled" in record else None,
        runs=_runs(record["runs"]) if "runs" in record else None,
        statuses_left_out=_statuses_left_out(record) if "statuses_left_out" in record else {},
        undecided=_undecided(record["undecided"]) if "undecided" in record else None,
        **cells,
    )


def _labels(record: object, size: int) -> dict[str, Label]:
    labels = entry(record, "labels", dict)
    if len(labels) > _MAX_LABELS or not all(map(is_text, labels)):
        raise DataError(f"“labels” must hold at most {_MAX_LABELS} named labels")
    return {name: _label(label, size) for name, label in labels.items()}


def _undecided(record: object) -> Undecided:
    types = np.array(texts(record, "types"), dtype=object)
    return Undecided(types, _labels(record, len(types)))


def _statuses_left_out(record: object) -> dict[str, int]:
    tally: dict[str, int] = entry(record, "statuses_left_out", dict)
    are_counts = all(type(number) is int and number > 0 for number in tally.values())
    if not (are_counts and all(map(is_text, tally)) and sum(tally.values()) <= MAX_FAILURES):
        raise DataError("“statuses_left_out” is impossible")
    return tally


def _runs_record(history: RunHistory) -> dict[str, Any]:
    return {name: each.tolist() if isinstance(each, np.ndarray) else each for name, each in vars(history).items()}


def _runs(record: object) -> RunHistory:
    size, n_runs = len(entry(record, "tests", list)), entry(record, "n_runs", int)
    if not 0 < n_runs <= MAX_ROWS:
        raise DataError("“n_runs” is impossible")
    values: dict[str, Any] = {key: _texts(record, key, size) for key in _TEST_TEXTS}
    values |= {key: _wholes(record, key, size, n_runs + 1) for key in _TEST_COUNTS}
    values |= {key: entry(record, key, bool) for key in ("lists_passes", "once_per_run")}
    history = RunHistory(n_runs=n_runs, **values)
    if (history.failures < np.maximum(history.flaky, 1)).any() or (history.failures > history.tries).any():
        raise DataError("a test's “failures” are impossible")
    return history


def _closings_record(closed: Array) -> list[float | None]:
    return [None if time == np.inf else time for time in closed.tolist()]


def _closings(record: object, found: Array) -> Array:
    given = entry(record, "closed", list)
    closed = _times({"closed": [0 if time is None else time for time in given]}, "closed", len(found))
    closed[[time is None for time in given]] = np.inf
    if (closed < found).any():
        raise DataError("a report is closed before it was found")
    return closed


def _overruled(record: object, found: Array) -> Array:
    times, dated = np.full(len(found), np.nan), _places(record, "reports", len(found))
    times[dated] = _closings(record, found[dated])
    return times


def _statuses(record: object, size: int) -> Texts:
    values = np.array(texts(record, "values"), dtype=object)
    return values[_wholes(record, "codes", size, len(values))]


def _places(record: object, key: str, size: int) -> Ints:
    return _wholes(record, key, len(entry(record, key, list)), size)


def fixes_record(fixes: Fixes) -> dict[str, Any]:
    return {"counts": fixes.counts.tolist(), "open_before": fixes.open_before}


def fixes_from_record(record: dict[str, Any], data: FailureData) -> Fixes:
    before = entry(record, "open_before", int)
    if data.kind != "counts" or abs(before) > MAX_FAILURES:
        raise DataError("“fixes” is impossible")
    return Fixes(_wholes(record, "counts", len(data.times), MAX_FAILURES + 1), before)


def systems_record(systems: Systems) -> dict[str, Any]:
    arrays = {key: getattr(systems, key).tolist() for key in ("starts", "ends", "codes", "ages")}
    return {"names": list(systems.names), **arrays}


def systems_from_record(record: dict[str, Any], data: FailureData) -> Systems:
    names = texts(record, "names")
    starts, ends = _times(record, "starts", len(names)), _times(record, "ends", len(names))
    codes, ages = _wholes(record, "codes", data.n_failures, len(names)), _times(record, "ages", data.n_failures)
    if (ends < starts).any() or (ages < starts[codes]).any() or (ages > ends[codes]).any():
        raise DataError("a failure lies outside the time in which its system was watched")
    return Systems(names, starts, ends, codes, ages)


def _label(record: object, size: int) -> Label:
    subject, sets = entry(record, "subject", str), entry(record, "sets", list)
    if subject not in get_args(Subject):
        raise DataError("a label's “subject” is unknown")
    values = tuple(texts({"sets": each}, "sets") for each in sets)
    return Label.coded(cast(Subject, subject), values, _wholes(record, "codes", size, len(sets)))


def _times(record: object, key: str, size: int) -> Array:
    values = numbers(record, key)
    if len(values) != size or not all(0 <= value <= LARGEST for value in values):
        raise DataError(f"“{key}” must hold {size:,} times")
    return np.array(values, dtype=float)


def _texts(record: object, key: str, size: int) -> Texts:
    values = texts(record, key)
    if len(values) != size:
        raise DataError(f"“{key}” must hold {size:,} texts")
    return np.array(values, dtype=object)


def _wholes(record: object, key: str, size: int, below: int) -> Ints:
    values = entry(record, key, list)
    if len(values) != size or not all(type(value) is int and 0 <= value < below for value in values):
        raise DataError(f"“{key}” must hold {size:,} whole numbers below {below:,}")
    return np.array(values, dtype=np.int64)
