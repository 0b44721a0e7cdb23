from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from srgm_core import DataError, FailureData

MOMENTS = pd.Series(pd.to_datetime(["2026-03-04 12:00", "2026-03-02 06:00", "2026-03-02 18:00"]))


@pytest.mark.parametrize(
    "values",
    [
        MOMENTS,
        MOMENTS.dt.tz_localize("UTC"),
        MOMENTS.to_numpy(),
        list(MOMENTS.to_numpy()),
        MOMENTS - MOMENTS.min(),
        [timedelta(1)],
    ],
)
def test_dates_and_durations_are_no_numbers(values):
    for build in (FailureData.from_times, FailureData.from_gaps, lambda ends: FailureData.from_counts(ends, [1, 1, 1])):
        with pytest.raises(DataError, match="from_dates"):
            build(values)


def test_an_end_is_no_date_either():
    with pytest.raises(DataError, match="from_dates"):
        FailureData.from_times([1, 2], np.timedelta64(5, "ns"))


@pytest.mark.parametrize(
    "dates", [MOMENTS, MOMENTS.dt.tz_localize("Asia/Tokyo"), MOMENTS.to_numpy(), [each.isoformat() for each in MOMENTS]]
)
def test_dates_with_times_become_days_since_the_first_morning(dates):
    data = FailureData.from_dates(dates, end="2026-03-10")
    assert (data.times.tolist(), data.end, data.unit) == ([0.25, 0.75, 2.5], 9, "days")
    assert data.calendar.date(0.25) == np.datetime64("2026-03-02T06:00")
    assert (FailureData.from_dates(dates).end, FailureData.from_dates(dates, datetime(2026, 3, 5, 6)).end) == (
        2.5,
        3.25,
    )


def test_plain_dates_are_counted_per_day():
    days = [date(2026, 3, 2), date(2026, 3, 4), date(2026, 3, 2)]
    assert FailureData.from_dates(days).counts.tolist() == [2, 0, 1]
    assert FailureData.from_dates(iter(days), end=date(2026, 3, 5)).counts.tolist() == [2, 0, 1, 0]


@pytest.mark.parametrize(
    ("dates", "end", "message"),
    [
        ([], None, "no dates"),
        ([1.5], None, "Date 1"),
        (["2026-03-02", pd.NaT], None, "Date 2"),
        (["01/02/2026"], None, "Date 1"),
        (["2026-03-02"], "2026-03-01", "can't end"),
        (["2026-03-02"], "soon", "“soon”"),
    ],
)
def test_what_is_no_date_is_refused(dates, end, message):
    with pytest.raises(DataError, match=message):
        FailureData.from_dates(dates, end)
