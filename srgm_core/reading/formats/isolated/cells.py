"""A workbook's values as cells: numbers, and text for all else."""

import math
from datetime import date, datetime, time, timedelta

# A time of day that has passed 24 hours is stored as a date in the first weeks of 1900.
_DAY_ZERO, _LEAP_DAY = datetime(1899, 12, 31), datetime(1900, 3, 1)
_LAST_CLOCK_YEAR = 1903


def cell_of(value: object) -> str | float:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        return float(value) if math.isfinite(value) else "#NUM!"
    if isinstance(value, time):
        return _clock(datetime.combine(_DAY_ZERO, value) - _DAY_ZERO)
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        if moment.year > _LAST_CLOCK_YEAR or moment < _DAY_ZERO:
            return value.isoformat().replace("T", " ")
        # Spreadsheets count a 29 February 1900, which never was.
        return _clock(moment - _DAY_ZERO + timedelta(days=1 if moment >= _LEAP_DAY else 0))
    return _clock(value) if isinstance(value, timedelta) else str(value)


def from_iso(written: str) -> str | float:
    return cell_of(datetime.fromisoformat(written).replace(tzinfo=None))


def _clock(length: timedelta) -> str:
    minutes, milliseconds = divmod(round(abs(length.total_seconds()) * 1000), 60_000)
    seconds = f"{milliseconds / 1000:06.3f}".removesuffix(".000")
    return f"{'-' if length < timedelta() else ''}{minutes // 60:02}:{minutes % 60:02}:{seconds}"
