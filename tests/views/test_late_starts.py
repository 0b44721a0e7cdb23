from pathlib import Path

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.stats.trend import trend
from srgm_core.views.verdict import verdict

RELEASE = Path(__file__).parents[2] / "sample_data" / "tracker-release.csv"


def offers(analysis):
    return {notice.offer.label: notice.offer for notice in verdict(analysis).result.notices if notice.offer}


def test_a_filter_to_a_later_version_offers_to_start_with_it():
    data = srgm.read(RELEASE)
    settings = {"only": {"Affects version": ["2.4"]}, "goal": "failure-rate", "failure-rate": 5}
    filtered = Analysis(data, settings)
    started = Analysis(data, settings | offers(filtered)["Start with this version"].settings)
    assert started.data.n_failures == filtered.data.n_failures
    assert (trend(filtered.data).verdict, trend(started.data).verdict) == ("decay", "growth")
    assert "Start with this version" not in offers(started)
    assert "Start with this version" not in offers(Analysis(data, settings | {"only": {"Affects version": ["2.3"]}}))


def test_analysing_from_a_change_does_not_find_it_again():
    data, goal = srgm.read(RELEASE), {"goal": "failure-rate", "failure-rate": 5}
    onward = offers(Analysis(data, goal))["Analyse from there"]
    assert offers(Analysis(data, goal | onward.settings)) == {}
