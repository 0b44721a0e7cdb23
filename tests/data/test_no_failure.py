"""A test without a failure is data like any other."""

import math
from datetime import datetime

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core import DataError, FailureData
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.saving import Saved, open_file
from srgm_core.analysis.updating import carried, continues, news
from srgm_core.data.failures import as_sfrat_reads
from srgm_core.stats.models import MODELS

QUIET = {
    "times": FailureData.from_times([], end=500),
    "gaps": FailureData.from_gaps([], end=500),
    "counts": FailureData.from_counts(np.arange(1, 21) * 25, [0] * 20),
    "effort": FailureData.from_counts(np.arange(1, 21) * 25, [0] * 20, effort={"hours": [8] * 20}),
    "days": FailureData.from_dates([], start="2025-01-01", end="2026-05-15"),
    "moments": FailureData.from_dates([], start="2025-01-01T06:00", end="2026-05-16T06:00"),
}


@pytest.fixture(params=QUIET)
def quiet(request):
    return QUIET[request.param]


def test_the_verdict_comes_from_the_exact_bound(quiet):
    assert (quiet.n_failures, quiet.end) == (0, 500)
    assert 1 / srgm.standing(quiet).shown == pytest.approx(500 / math.log(10))
    for judge in (srgm.decide, srgm.assess):
        assert (judge(quiet, mttf=200).outcome, judge(quiet, mttf=300).outcome) == ("met", "not-yet")
        assert judge(quiet, mttf=300).until_met == pytest.approx(300 * math.log(10) - 500)
        assert judge(quiet, remaining=1).outcome == "cannot-tell"


def test_a_forecast_allows_for_failures_that_the_bound_allows(quiet):
    assert 2 <= srgm.forecast(quiet, 500).high <= 8
    assert not srgm.laplace(quiet).any()
    assert np.isnan(srgm.running_average(quiet)).all()


def test_no_model_is_fitted(quiet):
    assert {srgm.fit(quiet, name).status for name in MODELS} == {"failed"}
    with pytest.raises(DataError, match="0 failures"):
        srgm.intervals(srgm.fit(quiet, "weibull"))


@pytest.mark.parametrize(
    ("name", "more"),
    [
        *((name, ()) for name in ("evaluate", "control_chart", "crow_amsaa", "duane", "failure_modes", "change_point")),
        ("next_fault", (5,)),
        ("activities", ("geometric",)),
    ],
)
def test_a_method_says_that_it_needs_failures(quiet, name, more):
    with pytest.raises(DataError, match=r"needs at least (one failure|3 failures)"):
        getattr(srgm, name)(quiet, *more)


def test_the_test_can_be_cut_and_lengthened(quiet):
    assert (quiet.until(100).end, quiet.ending_at(700).end, as_sfrat_reads(quiet).end) == (100, 700, 500)
    assert quiet.subset(1, len(quiet.times)).digest == quiet.digest != quiet.until(100).digest


def test_a_part_may_have_no_failure():
    assert FailureData.from_times([9]).until(4).digest == FailureData.from_times([], 4).digest
    assert FailureData.from_counts([1, 2, 3], [4, 0, 0]).subset(2, 3).counts.tolist() == [0, 0]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: FailureData.from_gaps([]), "the time at which testing ended"),
        *((lambda end=end: FailureData.from_times([], end), "length above 0") for end in (0, -1, math.inf, math.nan)),
        (lambda: FailureData.from_counts([], []), "no intervals"),
        (lambda: FailureData.from_counts([1], [0], effort={"hours": [0]}), "nothing was tested"),
        (lambda: FailureData.from_dates([], end="2026-01-01"), "`start` and its `end`"),
        (lambda: FailureData.from_dates([], start="2026-01-02", end="2026-01-01"), "its start is later"),
        (lambda: FailureData.from_dates(["2026-01-01"], start="2026-01-02"), "can't start"),
        (lambda: QUIET["counts"].until(24), "No interval had ended"),
        (lambda: QUIET["times"].subset(1, 1), "has no failure"),
    ],
)
def test_no_testing_at_all_is_refused(build, cause):
    with pytest.raises(DataError, match=cause):
        build()


def test_the_quiet_before_the_first_failure_counts_from_the_start():
    timed = FailureData.from_dates(["2026-03-04T12:00"], start="2026-03-02T06:00")
    assert (timed.times.tolist(), timed.calendar.origin) == ([2.25], datetime(2026, 3, 2, 6))
    assert FailureData.from_dates(["2026-03-04"], start="2026-03-02").counts.tolist() == [0, 0, 1]


def test_it_is_saved_and_opened(quiet):
    assert open_file(Saved(Analysis(quiet)).file()).analysis.loaded.digest == quiet.digest


def test_it_is_updated_with_more_quiet_or_a_first_failure():
    old = QUIET["times"]
    longer, failed, other = (FailureData.from_times(times, 600) for times in ([], [550], [20]))
    assert [continues(old, new) for new in (longer, failed, other, old.until(9))] == [True, True, False, False]
    assert news(old, longer) == "No new failures: 0 in all, in 600 time units."
    assert news(old, failed).startswith("1 new failure: 1 in all")
    assert carried({"mttf": 300}, old, failed) == ({"mttf": 300}, ())


def test_it_is_shown_with_its_verdict(quiet):
    verdict = srgm.assess(quiet, mttf=300)
    assert repr(verdict).startswith("Not yet")
    assert verdict.to_frame()["reason"].tolist() == ["exact-bound"]
    assert "0 failures in 500" in quiet._repr_html_()
    assert not any(quiet.plot().data[0].y)
