from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from tracked import tracked

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.common.errors import SettingError
from srgm_core.data.label_order import in_order
from srgm_core.data.reports import Label, Reports
from srgm_core.stats.compare.shares import PartCounts, holm
from srgm_core.views.data.breakdown import VIEW


def components(times, end=100):
    """From each component's failure times."""
    names = [name for name, each in times.items() for _ in each]
    return tracked(np.concatenate(list(times.values())), end=end, Component=names)


def trends(data):
    label = data.reports.labels["Component"]
    return dict(
        zip(label.tally, PartCounts.of(data, [label.has([name]) for name in label.tally]).trends(0.1), strict=True)
    )


def rows(result, key):
    table = result.table("parts")
    return dict(zip(table["part"].cells(), table[key].cells(), strict=True))


@pytest.mark.parametrize(
    ("subject", "values"),
    [
        ("severity", ["Blocker", "Critical", "Major", "Minor", "Trivial", "Unsorted"]),
        ("severity", ["blocker", "major", "normal", "enhancement"]),
        ("severity", ["Highest", "High", "Medium", "Low", "Lowest"]),
        ("severity", ["Very high", "High", "Low", "Very low"]),
        ("severity", ["P1", "P2", "P10", "--"]),
        ("severity", ["1 - Critical", "2 - High", "3 - Medium"]),
        ("severity", ["Kritisch", "Hoch", "Niedrig"]),
        ("version", ["Unknown", "0.9.0.1", "0.10.0", "v1.2", "1.10"]),
    ],
)
def test_values_sort_by_rank(subject, values):
    assert in_order(Label.of(subject, [(value,) for value in reversed(values)])) == values


def test_holm_stops_at_the_first_that_fails():
    assert holm(np.array([0.01, 0.04, 0.03, 0.005]), 0.05).tolist() == [True, False, False, True]


@pytest.mark.parametrize("burst", [1, 3])
def test_among_many_steady_parts_few_tests_name_any(burst):
    rng = np.random.default_rng(0)

    def times():
        bursts = rng.uniform(0, 100, rng.poisson(40 / burst) + 1)
        return np.repeat(bursts, rng.geometric(1 / burst, len(bursts)))

    named = ["worse" in trends(components({str(k): times() for k in range(20)})).values() for _ in range(50)]
    assert np.mean(named) <= 0.1


def test_the_one_rising_part_of_fifty_is_named():
    rng = np.random.default_rng(0)
    times = {f"Steady {k}": rng.uniform(0, 100, 60) for k in range(47)}
    times |= {
        "Rising": 100 * rng.beta(3, 1, 80),
        "Falling": 100 * rng.beta(1, 3, 150),
        "Past its peak": 100 * rng.beta(18, 10, 200),
    }
    result = VIEW.build(Analysis(components(times)))
    assert result.answer.startswith("By Component, Rising has the most new failures: about")
    assert result.answer.endswith(" a week. Rising is getting worse.")
    assert [rows(result, "trend")[name] for name in ("Falling", "Past its peak")] == ["Improving"] * 2
    assert result.charts[-1].small
    (scale,) = {chart.y.range for chart in result.charts}
    assert scale[1] >= max(chart.series[0].y.max() for chart in result.charts)
    assert "Rising: getting worse" in [chart.title for chart in result.charts]


def test_more_effort_is_not_a_part_getting_worse():
    hours = np.arange(1, 13) * 10
    data = srgm.FailureData.from_counts(np.arange(1, 13), hours)
    reports = Reports(np.repeat(data.times, hours), None, {"Component": Label.of("component", [("A",), ("B",)] * 390)})
    assert set(trends(replace(data, reports=reports)).values()) == {"worse"}
    assert set(trends(replace(data, reports=reports, effort={"hours": hours * 1.0})).values()) == {"none"}


def test_rates_are_the_true_ones_and_add_up_to_the_decisions():
    rng = np.random.default_rng(0)
    data = components({"Large": rng.uniform(0, 100, 3000), "Small": rng.uniform(0, 100, 1000)})
    result = VIEW.build(Analysis(data, {"ahead": 10}))
    rate = rows(result, "rate")
    assert rate["All reports"] == pytest.approx(7 * srgm.standing(data).intensity, abs=0.001)
    assert rows(result, "forecast")["All reports"] == srgm.forecast(data, 10).median
    assert [rate["Large"], rate["Small"]] == pytest.approx(
        [0.75 * rate["All reports"], 0.25 * rate["All reports"]], rel=0.15
    )


def test_a_steady_part_is_not_taken_to_fall_with_the_whole():
    """It brings 50 failures in 50 days, which the range of its share of the whole's forecast always misses."""
    held = 0
    for seed in range(10):
        rng = np.random.default_rng(seed)
        falling = rng.exponential(25, 1500)
        data = components({"Falling": falling[falling < 100], "Steady": rng.uniform(0, 100, 100)})
        low, high = VIEW.build(Analysis(data, {"ahead": 50})).table("parts")["forecast"].ranges[2]
        held += low <= 50 <= high
    assert held == 10


def test_a_small_part_borrows_strength():
    """Alone, its one failure on the last day would make it a twelfth of the time's worth: over 0.5 a week."""
    rng = np.random.default_rng(0)
    data = components({"Large": rng.uniform(0, 100, 500), "New": [99.9], "Old": [0.1]})
    rate = rows(VIEW.build(Analysis(data)), "rate")
    assert 0 < rate["Old"] < rate["New"] < 0.3


@given(
    st.lists(st.sets(st.sampled_from("ABC")), min_size=5, max_size=20).filter(lambda sets: len(set().union(*sets)) > 1)
)
def test_a_report_counts_in_each_of_its_parts_and_once_in_the_total(sets):
    days = np.arange(1, len(sets) + 1)
    result = VIEW.build(Analysis(tracked(days, days + 3, Component=[tuple(sorted(each)) for each in sets])))
    for key, counted in (("failures", sets), ("open", sets[-3:])):
        parts = {name: sum(name in each for each in counted) for name in set().union(*sets)}
        assert rows(result, key) == {"All reports": len(counted), **parts}


def test_a_row_filters_to_its_part_and_keeps_the_other_filters():
    data = tracked(np.arange(1, 41), Component=list("AB") * 20, Priority=["Major"] * 30 + ["Minor"] * 10)
    settings = {"only": {"Priority": ["Major"]}}
    everything, _, second = VIEW.build(Analysis(data, settings)).table("parts").offers
    chosen = Analysis(data, second.settings)
    assert chosen.data.n_failures == 15
    assert rows(VIEW.build(chosen), "failures") == {"All reports": 30, "A": 15, "B": 15}
    assert everything.settings == settings


def test_an_unknown_label_is_named():
    with pytest.raises(SettingError, match="no label “Area”"):
        VIEW.build(Analysis(tracked(np.arange(1, 9), Component=list("AB") * 4), {"by": "Area"}))


def test_the_view_suits_only_data_with_labels():
    assert not VIEW.suits(Analysis(tracked([1, 2], Component=["A", "A"])))
    assert VIEW.suits(Analysis(tracked([1, 2], Component=["A", "B"]), {"only": {"Component": ["A"]}}))


def test_a_later_version_is_not_getting_worse_for_being_later():
    analysis = Analysis(tracked(np.arange(1, 201), Version=["1.0"] * 150 + ["2.0"] * 50))
    assert VIEW.build(analysis).answer.startswith("By Version, 2.0 has the most new failures")
    assert "worse" not in VIEW.build(analysis).answer
    assert not VIEW.suits(analysis)
