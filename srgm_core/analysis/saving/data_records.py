"""Failure data as plain JSON values. Whatever comes back is checked as an uploaded file is."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from srgm_core.common.errors import DataError
from srgm_core.data.calendar import Calendar
from srgm_core.data.failures import FailureData

from .entries import entry, is_text, numbers, texts
from .report_records import (
    fixes_from_record,
    fixes_record,
    reports_from_record,
    reports_record,
    systems_from_record,
    systems_record,
)

_MAX_NOTES = 100
_MARKS = {"mode", "type", "fixed"}


def data_record(data: FailureData) -> dict[str, Any]:
    record: dict[str, Any] = {"kind": data.kind, "unit": data.unit, "end": data.end, "notes": list(data.notes)}
    record["times"] = data.times.tolist()
    if data.kind == "counts":
        record["counts"] = data.counts.tolist()
    if calendar := data.calendar:
        record["calendar"] = {
            "origin": calendar.origin.isoformat(),
            "unit_seconds": calendar.unit_seconds,
            "working_days": calendar.working_days,
            "offset": calendar.offset,
        }
    if data.marks:
        record["marks"] = {key: list(values) for key, values in data.marks.items()}
    if data.effort:
        record["effort"] = {name: amounts.tolist() for name, amounts in data.effort.items()}
    if data.reports:
        record["reports"] = reports_record(data.reports, data)
    if data.fixes:
        record["fixes"] = fixes_record(data.fixes)
    if data.systems:
        record["systems"] = systems_record(data.systems)
    if data.doubts:
        record["doubts"] = list(data.doubts)
    if data.origin:
        record["origin"] = data.origin
    return record


def data_from_record(record: dict[str, Any]) -> FailureData:
    kind, times, end = entry(record, "kind", str), numbers(record, "times"), entry(record, "end", float)
    if kind == "times":
        data = FailureData.from_times(times, end)
    elif kind == "counts":
        data = FailureData.from_counts(times, numbers(record, "counts"), _effort(record)).ending_at(end)
    else:
        raise DataError("“kind” must be times or counts")
    return replace(
        data,
        unit=entry(record, "unit", str)[:60],
        notes=texts(record, "notes")[:_MAX_NOTES],
        calendar=_calendar(record["calendar"]) if "calendar" in record else None,
        marks=_marks(entry(record, "marks", dict), data) if "marks" in record else {},
        reports=reports_from_record(entry(record, "reports", dict), data) if "reports" in record else None,
        fixes=fixes_from_record(entry(record, "fixes", dict), data) if "fixes" in record else None,
        systems=systems_from_record(entry(record, "systems", dict), data) if "systems" in record else None,
        doubts=texts(record, "doubts")[:_MAX_NOTES] if "doubts" in record else (),
        origin=entry(record, "origin", str) if "origin" in record else "",
    )


def _effort(record: dict[str, Any]) -> dict[str, list[float]]:
    effort = entry(record, "effort", dict) if "effort" in record else {}
    if not all(map(is_text, effort)):
        raise DataError("“effort” must go by short names")
    return {name: numbers(effort, name) for name in effort}


def _calendar(record: object) -> Calendar:
    try:
        origin = datetime.fromisoformat(entry(record, "origin", str))
    except ValueError:
        raise DataError("the calendar's “origin” is not a date") from None
    seconds, offset = entry(record, "unit_seconds", float), entry(record, "offset", float)
    if origin.tzinfo or not 0 < seconds < 1e9 or not 0 <= offset < 1e100:
        raise DataError("the calendar is impossible")
    return Calendar(origin, seconds, entry(record, "working_days", bool), offset)


def _marks(record: dict[str, Any], data: FailureData) -> dict[str, tuple[str, ...]]:
    marks = {key: texts(record, key) for key in record if key in _MARKS}
    if len(marks) < len(record) or any(len(values) != len(data.times) for values in marks.values()):
        raise DataError("“marks” must give a mode, type or fixed for each failure")
    return marks
