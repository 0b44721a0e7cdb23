"""DataFrames and Series as pandas itself makes them."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm

COUNTS = [9, 7, 8, 4, 3, 1]
DAYS = pd.date_range("2026-03-02", periods=6, freq="7D").repeat(COUNTS)
REPORTS = pd.DataFrame({"Created": DAYS, "Priority": np.resize(["High", "Low"], len(DAYS))})


@pytest.mark.parametrize("frame", [pd.Series(COUNTS), pd.DataFrame(COUNTS), pd.DataFrame(np.c_[1:7, COUNTS])])
def test_the_numbers_of_unnamed_columns_are_no_data(frame):
    assert srgm.read(frame, kind="counts").counts.tolist() == COUNTS


@pytest.mark.parametrize(
    "sizes",
    [
        REPORTS.set_index("Created").resample("W").size(),
        REPORTS.groupby("Created").size().rename_axis(None),
        REPORTS.groupby(REPORTS.Created.dt.to_period("W")).size(),
    ],
)
def test_the_sizes_of_groups_by_date_are_counts(sizes):
    assert srgm.read(sizes).counts.tolist() == COUNTS


def test_the_sizes_of_groups_by_date_and_label_are_not_taken_for_single_reports():
    sizes = REPORTS.groupby(["Created", "Priority"]).size()
    with pytest.raises(srgm.DataError, match="Which is it") as asked:
        srgm.read(sizes)
    assert srgm.read(sizes, **asked.value.readings[0]).n_failures == sum(COUNTS)


@pytest.mark.parametrize("day", ["2026-04-30", date(2026, 4, 30), pd.Timestamp("2026-04-30")])
def test_the_last_day_may_be_any_kind_of_date(day):
    assert srgm.read(REPORTS, end_date=day, date_unit="days", period="day").end == 60


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: srgm.read([REPORTS, REPORTS]), "something other than paths"),
        (lambda: srgm.read(REPORTS, end_date=pd.Timestamp("2026-04-30 12:00")), "a whole day"),
        (lambda: srgm.forecast(srgm.read(REPORTS), "7D"), "a number or a Timedelta"),
    ],
)
def test_a_wrong_type_is_named(call, reason):
    with pytest.raises(srgm.DataError, match=reason):
        call()
