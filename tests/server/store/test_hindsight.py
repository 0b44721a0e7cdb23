from dataclasses import replace
from datetime import datetime

import pytest
from team_examples import TIMES, key, saved, tracker_export

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved
from srgm_core.data.calendar import Calendar
from srgm_core.views.answering import answer
from srgm_core.views.registry import VIEWS
from srgm_dash.server.store.hindsight import Sequel


@pytest.fixture
def first_recalled(library_at, tmp_path):
    def recall(earlier, later):
        library = library_at(tmp_path / f"{key()}.db")
        id = library.create("Release", earlier, key()).entry.id
        library.add(id, later, key())
        return library.history(id)[1][-1]

    return recall


def between(start, stop, times=TIMES):
    return sum(start < time <= stop for time in times)


def test_a_forecast_stands_beside_what_happened(first_recalled):
    earlier = saved(30, horizon=100)
    sequel, forecast = first_recalled(earlier, saved(60)).sequel, srgm.forecast(earlier.analysis.data, 100)
    assert (sequel.duration, sequel.is_complete, sequel.failures) == (100, True, between(TIMES[29], TIMES[29] + 100))
    assert (sequel.median, sequel.low, sequel.high) == (forecast.median, forecast.low, forecast.high)


def test_a_forecast_that_is_still_running_is_judged_so_far(first_recalled):
    earlier, elapsed = saved(30, horizon=100), TIMES[33] - TIMES[29]
    sequel, forecast = first_recalled(earlier, saved(34)).sequel, srgm.forecast(earlier.analysis.data, elapsed)
    assert (sequel.duration, sequel.is_complete, sequel.failures) == (pytest.approx(elapsed), False, 4)
    assert (sequel.low, sequel.high) == pytest.approx((forecast.low, forecast.high), abs=1)


def test_a_subset_is_followed_on_the_files_own_clock(first_recalled):
    sequel = first_recalled(saved(40, first=11, last=30, horizon=100), saved(60, first=50)).sequel
    assert sequel.failures == between(TIMES[29], TIMES[29] + 100)


def test_counts_are_judged_at_a_whole_interval(first_recalled):
    def weeks(number, **settings):
        return Saved(Analysis(srgm.FailureData.from_counts(range(1, number + 1), range(20, 20 - number, -1)), settings))

    sequel = first_recalled(weeks(8, horizon=2.5), weeks(12)).sequel
    assert (sequel.duration, sequel.failures) == (pytest.approx(2), 12 + 11)


def test_dated_versions_meet_by_date_whatever_their_unit(first_recalled):
    def dated(failures, hours, **settings):
        data = srgm.FailureData.from_times([time * 24 / hours for time in TIMES[:failures]])
        return Saved(Analysis(replace(data, calendar=Calendar(datetime(2025, 1, 6), hours * 3600)), settings))

    sequel = first_recalled(dated(30, 24, horizon=100), dated(60, 1)).sequel
    assert (sequel.duration, sequel.failures) == (100, between(TIMES[29], TIMES[29] + 100))


def test_a_version_is_judged_on_its_own_filter(first_recalled, tmp_path):
    def export(reports, **settings):
        (tmp_path / "export.csv").write_text(tracker_export(reports))
        return Saved(Analysis(srgm.read(tmp_path / "export.csv"), settings))

    sequel = first_recalled(export(30, only={"Priority": ["Blocker"]}, horizon=1000), export(60)).sequel
    assert sequel.failures == 10


def test_the_outlook_is_the_forecast_views_with_the_planned_effort(first_recalled):
    data = srgm.FailureData.from_counts(range(1, 13), range(20, 8, -1), {"hours": [40] * 12})
    usual, doubled = Analysis(data), Analysis(data, {"planned-effort": 80})
    stored = [first_recalled(Saved(each), saved()).version.summary.outlook.median[-1] for each in (usual, doubled)]
    assert stored == [answer(VIEWS["forecast"], each).fact("median").value for each in (usual, doubled)]
    assert stored[0] < stored[1]


def test_a_tracker_of_many_years_is_forecast_for_a_quarter_unless_the_user_says(first_recalled):
    data = srgm.FailureData.from_times(range(10, 2000, 10))
    analyses = (Analysis(data, {"unit": "days", **more}) for more in ({}, {"horizon": 400}))
    assert [first_recalled(Saved(each), saved()).version.summary.outlook.steps[-1] for each in analyses] == [91, 400]


def test_other_data_is_not_compared(first_recalled):
    other = Saved(Analysis(srgm.FailureData.from_times([3 * time for time in TIMES])))
    assert "doesn't continue" in first_recalled(saved(30), other).remark
    assert first_recalled(saved(30), saved(30)).remark == "Too early to say"


def test_the_verdict_is_stored_and_a_wrong_setting_does_not_stop_a_save(first_recalled):
    outcomes = [first_recalled(saved(60, goal="mttf", mttf=mttf), saved()).version.summary for mttf in (1, 30, -1)]
    assert [each.verdict for each in outcomes] == ["Met", "Not yet", "No verdict"]
    assert "must be" in outcomes[2].answer


def test_a_tenth_of_the_past_may_be_revised(first_recalled):
    def without(missing):
        return Saved(Analysis(srgm.FailureData.from_times(TIMES[missing:])))

    assert first_recalled(saved(30, horizon=100), without(3)).sequel.failures == between(TIMES[29], TIMES[29] + 100)
    assert "doesn't continue" in first_recalled(saved(30, horizon=100), without(4)).remark


@pytest.mark.parametrize("unit", [1e-4, 1, 1e4])
def test_a_forecast_that_ends_with_the_data_is_complete_in_any_unit(first_recalled, unit):
    def counted(number, step=1, **settings):
        ends = [unit * step * each for each in range(1, number + 1)]
        return Saved(Analysis(srgm.FailureData.from_counts(ends, [round(6 * step)] * number), settings))

    sequel = first_recalled(counted(9, horizon=2 * unit), counted(11)).sequel
    assert (sequel.failures, sequel.is_complete) == (12, True)
    assert "within one of" in first_recalled(counted(9, horizon=2 * unit), counted(9, 7 / 6)).remark


def test_a_failure_just_after_a_late_version_is_not_taken_for_its_own(first_recalled):
    times = [1e6 + each for each in range(40)]
    earlier, later = (Analysis(srgm.FailureData.from_times(times[:size]), {"horizon": 5}) for size in (30, 40))
    assert first_recalled(Saved(earlier), Saved(later)).sequel.failures == 5


def test_a_dated_version_meets_data_that_has_lost_its_dates_by_test_time(first_recalled):
    dated = replace(saved(30).analysis.loaded, calendar=Calendar(datetime(2025, 1, 6), 86_400))
    sequel = first_recalled(Saved(Analysis(dated, {"horizon": 100})), saved(60)).sequel
    assert sequel.failures == between(TIMES[29], TIMES[29] + 100)


def test_a_range_holds_its_ends():
    sequel = Sequel(duration=2, unit="weeks", is_complete=False, failures=0, median=4, low=3, high=5)
    assert [replace(sequel, failures=count).held for count in range(2, 7)] == [False, True, True, True, False]
    assert (sequel.text("failure"), replace(sequel, is_complete=True).text("failure")) == (
        "0 failures in the first 2 weeks",
        "0 failures in 2 weeks",
    )
