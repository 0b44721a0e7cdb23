"""A Timedelta gives what its number gives, or a clear error."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm
from srgm_core.data.calendar import Calendar
from srgm_core.data.reports import Reports
from srgm_core.data.systems import pooled

TIMES = np.arange(1, 31) ** 1.5
UNDATED = replace(srgm.FailureData.from_times(TIMES, 170), unit="hours", reports=Reports(TIMES, TIMES + 9))
DATED = replace(UNDATED, calendar=Calendar(datetime(2026, 1, 5), 3600))
FLEET = pooled(["a", "b"], [0, 0], [90, 90], [0, 1, 0, 1], [5, 20, 30, 70])
DAYS = {"pandas": pd.Timedelta(days=1), "datetime": timedelta(days=1), "numpy": np.timedelta64(86_400 * 10**9, "ns")}


def fit(data):
    return srgm.fit(data, "goel-okumoto")


def fleet(data):
    return srgm.fleet(replace(FLEET, unit=data.unit, calendar=data.calendar))


QUESTIONS = {
    "until": lambda data, day: data.until(day).digest,
    "ending_at": lambda data, day: data.ending_at(9 * day).end,
    "forecast": lambda data, day: srgm.forecast(data, day),
    "forecasts": lambda data, day: srgm.forecast(data, [day, 5, 2 * day]).high,
    "backlog": lambda data, day: srgm.backlog(data, day),
    "change_point": lambda data, day: srgm.change_point(data, day),
    "decide mttf": lambda data, day: srgm.decide(data, mttf=day).chance,
    "decide mission": lambda data, day: srgm.decide(data, reliability=0.1, mission=day).chance,
    "assess mttf": lambda data, day: srgm.assess(data, mttf=day).criteria[0].outcome,
    "assess mission": lambda data, day: srgm.assess(data, reliability=0.01, mission=day).criteria[0].outcome,
    "cdf": lambda data, day: srgm.next_fault(data, 50).cdf(day),
    "intensity": lambda data, day: fit(data).intensity(day),
    **{
        f"{kind} {name}": lambda data, day, name=name, make=make, first=first: getattr(make(data), name)(*first, day)
        for kind, make in (("fit", fit), ("intervals", lambda data: srgm.intervals(fit(data))))
        for name, *first in (["mean"], ["expected_failures"], ["reliability"], ["time_to_reliability", 0.5])
    },
    **{
        f"{make.__name__} {name}": lambda data, day, name=name, make=make: getattr(make(data), name)(day)
        for make, names in (
            (srgm.duane, "intensity_at time_to_mtbf reliability availability"),
            (srgm.crow_amsaa, "reliability"),
            (lambda data: srgm.crow_amsaa(data).corrected, "reliability"),
            (fleet, "mean variance bounds expected intensity"),
        )
        for name in names.split()
    },
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_day_is_24_hours_on_a_calendar_and_refused_without_one(name):
    ask = QUESTIONS[name]
    expected = ask(DATED, 24)
    for day in DAYS.values():
        np.testing.assert_equal(ask(DATED, day), expected)
        with pytest.raises(srgm.DataError, match=r"only for data with dates\. Give a number of hours"):
            ask(UNDATED, day)


@pytest.mark.parametrize("day", DAYS.values(), ids=DAYS)
@pytest.mark.parametrize(
    "ask",
    [
        srgm.plan_demonstration,
        lambda day: srgm.plan_demonstration(5, design_mtbf=day),
        srgm.plan_demonstration(5).chance,
        lambda day: srgm.plan_growth(5, day, 0.3),
        *(getattr(srgm.plan_growth(5, 9, 0.3), name) for name in ("mtbf", "failures", "time_to")),
        lambda day: srgm.project_modes(srgm.ModeType(5, 1), [day]),
        lambda day: srgm.phase_outcomes(srgm.ModeType(5, 1), day, 1),
        lambda day: srgm.ModeType(5, 1, half_life=day),
    ],
)
def test_what_has_no_data_has_no_calendar(ask, day):
    with pytest.raises(ValueError, match="only for data with dates"):
        ask(day)


def test_a_ship_date_may_be_a_wait_or_any_kind_of_date():
    days = (pd.Timedelta(hours=46), 216, "2026-01-14", pd.Timestamp("2026-01-14"), np.datetime64("2026-01-14", "ns"))
    (chance,) = {srgm.assess(DATED, mttf=6, ship_date=each).chance for each in days}
    assert 0 < chance < 1


@pytest.mark.parametrize("kind", [list, tuple, pd.Series, np.asarray, lambda index: index])
def test_several_durations_give_what_each_gives(kind):
    several = srgm.forecast(DATED, kind(pd.to_timedelta([3, 1], unit="D")), 0.8).to_frame()
    each = pd.concat([srgm.forecast(DATED, hours, 0.8).to_frame() for hours in (72, 24)], ignore_index=True)
    pd.testing.assert_frame_equal(several, each)


def test_each_duration_needs_its_own_effort():
    data = srgm.FailureData.from_counts(range(1, 9), [9, 8, 6, 7, 4, 3, 3, 2], {"hours": [40] * 8})
    assert srgm.forecast(data, [1, 2], effort=[0, 400]).high.tolist() == [0, srgm.forecast(data, 10).high]
    with pytest.raises(ValueError, match="one effort for each duration"):
        srgm.forecast(data, [1, 2], effort=40)


def test_time_ahead_skips_weekends_and_a_mission_does_not():
    thursday_noon = replace(UNDATED.ending_at(173.5), calendar=Calendar(datetime(2026, 1, 5), 86_400, True))
    assert srgm.forecast(thursday_noon, pd.to_timedelta([1, 2, 4, 14], unit="D")).duration.tolist() == [1, 1.5, 2, 10]
    assert fit(thursday_noon).reliability(timedelta(days=14)) == fit(thursday_noon).reliability(14)


@pytest.mark.parametrize(
    ("duration", "cause"),
    [
        (pd.Timestamp("2026-02-01"), "a number or a single Timedelta"),
        (pd.NaT, "a number or a single Timedelta"),
        (np.timedelta64("NaT", "s"), "finite"),
        (np.timedelta64(1, "M"), "fixed length"),
        (-timedelta(1), "at least 0"),
        ([], "at least one"),
        ([[1, 2]], "flat list"),
    ],
)
def test_what_is_no_duration_is_refused(duration, cause):
    with pytest.raises(ValueError, match=cause):
        srgm.forecast(DATED, duration)
