from pathlib import Path

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.stats.trend import trend
from srgm_core.views.verdict import verdict

RELEASE = Path(__file__).parents[2] / "sample_data" / "tracker-release.csv"


def offers(analysis):
    return {notice.offer.label: notice.offer for notice in verdict(analysis).result.notices if notice.offer}


def test_a_versions_clock_starts_with_that_version():
    data = srgm.read(RELEASE)
    version = Analysis(data, {"only": {"Affects version": ["2.4"]}})
    whole_test = Analysis(data, version.settings | {"first": 1})
    assert version.data.n_failures == whole_test.data.n_failures
    assert version.start + version.data.end == whole_test.data.end == data.end
    assert (trend(whole_test.data).verdict, trend(version.data).verdict) == ("decay", "growth")
    assert version.summary()[2].startswith("from ")
    assert Analysis(data, {"only": {"Priority": ["Blocker"]}}).data.end == data.end


def test_analysing_from_a_change_does_not_find_it_again():
    data, goal = srgm.read(RELEASE), {"goal": "failure-rate", "failure-rate": 5}
    onward = offers(Analysis(data, goal))["Analyse from there"]
    assert offers(Analysis(data, goal | onward.settings)) == {}
