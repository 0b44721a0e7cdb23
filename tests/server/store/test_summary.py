from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from team_examples import NO_BLOCKERS, key, saved, tracked_release, weekly_export

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, open_file
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.calendar import Calendar
from srgm_core.data.reports import Fixes
from srgm_dash.server.store.summary import StoredForecast, Summary, failures_until, summary

FORECAST = {
    **{"at": 5.0, "known": 9, "only": {}, "unit": "days", "level": 0.9, "dates": []},
    **{"steps": [0, 1, 7], "median": [0, 2, 10], "low": [0, 1, 6], "high": [0, 4, 15]},
}


def test_a_version_stores_what_assess_says():
    analysis = tracked_release(weekly_export(14, [2, 3, 9]), **{"ship-date": "2025-02-01"}).analysis
    said, verdict = summary(analysis), srgm.assess(analysis.loaded, NO_BLOCKERS, ship_date="2025-02-01")
    assert (said.outcome, said.chance, said.ship_date) == (verdict.outcome, verdict.chance, "1 Feb 2025")
    assert (said.open, said.blocking, said.data_date, said.end) == (3, 2, "2025-01-19", analysis.loaded.end)
    assert said.noun == "report"
    assert Summary.from_record(said.record()) == said


def test_the_open_count_follows_the_filter_and_takes_in_reports_from_before_a_subset():
    said = summary(tracked_release(weekly_export(14, [1, 2, 9]), first=5, only={"Component": ["UI"]}).analysis)
    assert (said.open, said.failures, said.chance, said.ship_date) == (2, 5, None, None)
    assert said.end == pytest.approx(srgm.reading.read_content(weekly_export(14), {}).end)


def test_fixes_that_are_only_counted_give_an_open_count():
    data = replace(srgm.FailureData.from_counts([1, 2], [5, 4]), fixes=Fixes(np.array([1, 2]), open_before=7))
    assert summary(Analysis(data)).open == 7 + 9 - 3


def test_data_that_ends_at_midnight_ends_with_the_day_before():
    data = replace(srgm.FailureData.from_counts([1, 2], [1, 1]), calendar=Calendar(datetime(2025, 1, 6), 86_400))
    assert str(summary(Analysis(data)).day) == "2025-01-07"
    undated = summary(saved(20, goal="mttf", mttf=5, **{"ship-date": 100}).analysis)
    assert (undated.day, undated.open, undated.blocking, undated.ship_date) == (None, None, None, "100 time units")


def test_changes_are_since_the_latest_version_whichever_the_author_began_from(library_at, tmp_path):
    library = library_at(tmp_path / "team.db")
    first = library.create("Release", tracked_release(weekly_export(4, [3])), key()).entry
    library.add(first.id, tracked_release(weekly_export(6, [6])), key(), 1)
    said = library.add(first.id, tracked_release(weekly_export(7, [3])), key(), 1).entry.version.summary
    assert (said.since, said.changes.reopened, said.changes.closed) == (2, ("APP-3",), ("APP-6",))
    assert (first.version.summary.since, library.add(first.id, saved(), key()).entry.version.summary.since) == (
        None,
        None,
    )


def test_a_guess_about_the_file_is_owned_up_to():
    sure = saved().analysis
    unsure = replace(sure, loaded=replace(sure.loaded, doubts=("Which column?",)))
    assert ["rests on a guess" in summary(each).answer for each in (sure, unsure)] == [False, True]


def test_a_forecast_is_stored_from_the_fewest_failures_that_allow_one():
    assert [bool(summary(saved(MIN_FAILURES + more).analysis).outlook) for more in (-1, 0)] == [False, True]


def test_a_quarter_is_13_weeks_in_any_unit():
    data = srgm.FailureData.from_times(range(240, 48_000, 240))
    data = replace(data, unit="hours", calendar=Calendar(datetime(2025, 1, 6), 3600))
    assert summary(Analysis(data)).outlook.steps[-1] == 13 * 7 * 24


def test_a_stored_forecast_speaks_of_its_last_step():
    assert StoredForecast.from_record(FORECAST).text("report") == "10 more reports (6 to 15) in 7 days"


def test_a_stored_forecast_needs_two_steps_in_every_list():
    def cut(size):
        return FORECAST | {name: FORECAST[name][:size] for name in ("steps", "median", "low", "high")}

    assert StoredForecast.from_record(cut(2)).steps == [0, 1]
    for damaged in (cut(1), FORECAST | {"low": [0, 1]}, FORECAST | {"dates": ["2025-01-06"]}):
        with pytest.raises(srgm.DataError, match="differ in length"):
            StoredForecast.from_record(damaged)


def test_a_failure_at_the_very_time_is_counted():
    assert failures_until(srgm.FailureData.from_times([0.1, 0.1 + 0.2, 0.4]), 0.3) == 2


def test_a_test_without_a_failure_is_kept_and_updated(library):
    def version(times, end):
        return Saved(Analysis(srgm.FailureData.from_times(times, end), {"goal": "mttf", "mttf": 300}, "Soak"))

    entries = [library.create("Soak", version([], 500), key()).entry]
    entries += [library.add(entries[0].id, version(*later), key()).entry for later in (([], 700), ([710], 720))]
    said = [(each.version.summary.outcome, each.version.summary.failures) for each in entries]
    assert said == [("not-yet", 0), ("met", 0), ("not-yet", 1)]
    assert (
        open_file(library.file(entries[0].id, 2)[1]).analysis.loaded.digest == version([], 700).analysis.loaded.digest
    )
