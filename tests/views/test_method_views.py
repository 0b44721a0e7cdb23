import math
import re
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice, Numeric, OptionalWhole, Rows
from srgm_core.common.errors import DataError, SettingError
from srgm_core.data.calendar import Calendar
from srgm_core.data.failures import FailureData
from srgm_core.output.text import result_text
from srgm_core.stats.fitting import fit
from srgm_core.stats.modes import ModeType
from srgm_core.stats.modes.simulation import simulate_log
from srgm_core.views import registry
from srgm_core.views.shared.common import TooFewFailures

VIEWS = {
    view.name: view
    for view in [
        registry.VIEWS[name]
        for name in ("control-chart", "duane", "failure-modes", "few-failures", "mode-projection", "test-phases")
    ]
}


def build(name, data, **settings):
    return VIEWS[name].build(Analysis(data, {key.replace("_", "-"): value for key, value in settings.items()}))


def notices(result):
    return " ".join(notice.text for notice in result.notices)


@pytest.mark.parametrize(
    ("required", "tone", "words"), [(20.12 / 24, "good", "meets"), (0.92, "warning", "not with"), (2, "bad", "short")]
)
def test_duane_judges_the_required_mtbf(sample, required, tone, words):
    result = build("duane", sample("s-band"), required_mtbf=required, repair_time=5 / 1440)
    assert (result.tone, words in result.answer) == (tone, True)
    assert result.fact("availability").text == "99.63%"
    wait = max(0, 144 * (required / 0.935851) ** (1 / 0.224824) - 144)
    assert result.table("estimates")["time_to_required"].cells()[0] == pytest.approx(wait, rel=1e-4)


def test_duane_gives_no_verdict_by_a_line_that_its_test_rejects(sample):
    result = build("duane", sample("sys1"), required_mtbf=500)
    assert (result.answer, result.tone) == ("This data does not follow a Duane line.", "warning")
    assert "1,024" in result.explanation
    assert "909.5" in build("duane", sample("electronics-9")).answer


@pytest.mark.parametrize("name", ["duane", "control-chart", "failure-modes"])
def test_too_little_data_points_to_few_failures(name):
    with pytest.raises(TooFewFailures):
        build(name, FailureData.from_times([1, 5]))


def test_few_failures_works_from_one():
    result = build("few-failures", FailureData.from_times([800]), expected_faults=15)
    assert ("862.2" in result.answer, result.notices) == (True, ())


def test_the_in_service_mtbf_of_section_5_4(sample):
    """The paper rounds the mean wait over the sum of the times to two decimals, and swaps its two other priors."""
    data = sample("electronics-9")
    result = build("few-failures", data, expected_faults=15)
    means = np.array(result.table("sensitivity")["in_service_mtbf"].values[1:4])
    assert np.round(means / data.times.sum(), 2) * data.times.sum() == pytest.approx([2832, 1888, 1258], abs=0.6)
    assert (result.fact("in_service_mtbf").value, result.fact("mttf").value) == pytest.approx((means[1], 1411), abs=0.5)


def test_the_books_reliability_until_the_next_failure_and_purification_level(sample):
    result = registry.VIEWS["fits"].build(Analysis(sample("sys1"), {"mission": 6000}))
    table, geometric = result.table("next-failure"), fit(sample("sys1"), "geometric").params
    assert table["model"].cells() == ["Jelinski-Moranda", "Geometric"]
    rates = 3.496652e-5 * (141.90289 - 136), geometric["D"] * geometric["phi"] ** 136
    assert table["reliability"].cells() == pytest.approx(np.exp(-6000 * np.array(rates)), rel=1e-5)
    assert table["purification"].cells() == pytest.approx([136 / 141.90289, 1 - geometric["phi"] ** 136])
    likely = registry.VIEWS["uncertainty"].build(Analysis(sample("sys1"), {"interval-model": "jelinski-moranda"}))
    assert likely.fact("median_wait").value == pytest.approx(math.log(2) / rates[0], rel=1e-5)


def test_the_unseen_modes_come_with_their_range_and_their_bias():
    kind, rng, rows = ModeType(80, 0.008, 0.6, mixing="gamma", shape=0.7), np.random.default_rng(0), []
    for _ in range(12):
        data, (truth,) = simulate_log([kind], 500, rng)
        result = build("failure-modes", data)
        low, high = (result.table("types")[key].values[0] for key in ("unseen_low", "unseen_high"))
        assert result.fact("unseen").note.startswith(f"{low:,.0f} ")
        assert result.fact("unseen").value == math.inf or "is too low" in notices(result)
        rows.append(low <= truth <= high)
    assert sum(rows) >= 9


def test_concerns_add_up_to_the_prior(sample):
    data, concerns = sample("electronics-9"), [{"probability": 0.75}] * 20
    assert build("few-failures", data, concerns=concerns).fact("remaining").value == pytest.approx(6.305, abs=1e-3)
    assert "in place of" in notices(build("few-failures", data, concerns=concerns, expected_faults=3))
    assert "far more faults" in notices(build("few-failures", data, expected_faults=2))


def test_the_sensitivity_table_corrects_table_8(sample):
    table = build("few-failures", sample("electronics-9"), expected_faults=15).table("sensitivity")
    misses = sample("electronics-9").times[1:] - [1662, 1442, 2243, 2703, 3603, 3680, 6783, 7058]
    assert table["expected_faults"].cells() == [7.5, 10, 15, 20, 30]
    assert table["error"].cells()[2] == pytest.approx(misses.mean(), abs=0.5)
    assert table["absolute_error"].cells()[2] == pytest.approx(np.abs(misses).mean(), abs=0.5)


def test_waits_have_dates_where_the_data_does(sample):
    data = replace(sample("electronics-9"), calendar=Calendar(datetime(2026, 1, 1), 3600))
    assert "2 Jan 2027" in build("few-failures", data, expected_faults=15).answer


def test_the_control_chart_numbers_signals_as_in_the_whole_data(sample):
    assert build("control-chart", sample("cpu-22")).answer == "Failures 15 and 18 give a signal."
    assert build("control-chart", sample("cpu-22"), first=4).table("signals")["number"].cells() == [15, 18]


def test_the_control_chart_explains_ties_and_loose_limits(sample):
    result = build("control-chart", sample("sys1"))
    assert result.table("signals")["cause"].cells().count("Tie") == 3
    assert re.search("Ties give 3 signals.* always signals.* Calibrated", notices(result))
    assert "Calibrated" not in notices(build("control-chart", sample("sys1"), control_limits="calibrated"))


def test_typed_types_need_no_log(sample):
    types = [{"modes": 10, "rate": 0.1, "removal": 0.5}, {"modes": 0, "rate": 1, "removal": 1, "arrival-rate": 2}]
    projected = build("mode-projection", sample("s-band"), mode_types=types, project_until=20)
    assert projected.table("types")["remaining"].cells() == pytest.approx([10 / math.e, 2])
    settings = {"developmental_time": 10, "operational_time": 5, "operational_stress": 2}
    phases = build("test-phases", sample("s-band"), mode_types=types, **settings)
    assert phases.fact("reaching_field").value == pytest.approx(10 / math.e)
    assert "leaves out new modes" in notices(phases)


def test_the_projection_carries_on_from_the_logs_estimates(sample):
    data = sample("ntds").until(600)
    assert build("mode-projection", data, project_until=600).fact("remaining").value == pytest.approx(0.7845, abs=1e-4)
    steady = build("mode-projection", data, project_until=1e5, arrival_rate=0.01)
    assert steady.fact("remaining").value == pytest.approx(0.01 / 0.0061696, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("few-failures", {"concerns": [{"probability": 1.2}]}, "Concern 1: Probability must be"),
        ("few-failures", {"concerns": [{"probability": 0}]}, "add up to"),
        ("control-chart", {"order": 23}, "at most 22"),
        ("test-phases", {"mode_source": "typed", "mode_types": []}, "at least one type"),
        ("test-phases", {"mode_source": "typed", "mode_types": [{"removal": -1}]}, "Type 1: Fixes work must be"),
        ("test-phases", {"mode_source": "typed", "mode_types": [{"mixing": "stable", "shape": 2}]}, "at most 1"),
        ("mode-projection", {"arrival_rate": 1e12, "project_until": 1e4}, "billion"),
    ],
)
def test_bad_settings_are_named(sample, name, settings, message):
    with pytest.raises(SettingError, match=message):
        build(name, sample("cpu-22"), **settings)


@pytest.mark.parametrize("name", ["control-chart", "few-failures", "failure-modes"])
def test_counts_are_refused_where_times_are_needed(sample, name):
    with pytest.raises(DataError, match="holds counts"):
        build(name, sample("s-band"))
    assert build(name, sample("s-band"), sfrat_counts=True, expected_faults=300).facts


def magnitudes(most):
    return st.floats(-most, most).map(lambda power: 10**power)


@st.composite
def any_data(draw):
    size, unit = draw(st.sampled_from([1, 2, 5, 6, 12, 30])), draw(magnitudes(15))
    gaps = draw(st.lists(magnitudes(6) | st.sampled_from([0, 1, 1]), min_size=size, max_size=size))
    times = unit * (draw(magnitudes(4)) + np.cumsum(gaps))
    if draw(st.integers(0, 3)) == 3:
        ends = np.unique(times)
        counts = draw(st.lists(st.sampled_from([0, 1, 5, 300]), min_size=len(ends), max_size=len(ends)).filter(any))
        return FailureData.from_counts(ends, counts)
    data = FailureData.from_times(times, times[-1] * draw(st.sampled_from([1, 1, 1.2, 1e6])))
    modes = draw(st.lists(st.integers(0, 9), min_size=size, max_size=size))
    fixed = ["yes" if mode % 3 and mode not in modes[row + 1 :] else "no" for row, mode in enumerate(modes)]
    marks = {"mode": tuple(map(str, modes)), "type": tuple("AB"[mode % 2] for mode in modes), "fixed": tuple(fixed)}
    return replace(data, marks=draw(st.sampled_from([{}, marks])))


def any_value(setting):
    if isinstance(setting, Rows):
        return st.lists(any_settings(setting.fields), min_size=1, max_size=3)
    if isinstance(setting, Choice):
        return st.sampled_from(list(setting.options))
    if isinstance(setting, OptionalWhole):
        return st.integers(1, 6)
    if not isinstance(setting, Numeric):
        return st.just("Name")
    numbers = magnitudes(100) | magnitudes(2) | st.just(0)
    return numbers.map(lambda value: float(np.clip(value, setting.least or 0, setting.most or np.inf)))


def any_settings(settings):
    return st.fixed_dictionaries({}, optional={setting.name: any_value(setting) for setting in settings})


@pytest.mark.parametrize(
    "view",
    [
        registry.VIEWS[name]
        for name in ("control-chart", "duane", "failure-modes", "few-failures", "mode-projection", "test-phases")
    ],
    ids=VIEWS,
)
@given(data=any_data(), choices=st.data())
def test_any_data_and_settings_give_a_result_or_a_reason(view, data, choices):
    settings = choices.draw(any_settings(view.settings + view.more))
    try:
        result = view.build(Analysis(data, settings))
    except (DataError, SettingError) as error:
        sentences = str(error)
    else:
        sentences = " ".join([result.answer, result.explanation, notices(result), *(f.text for f in result.facts)])
        assert result.answer in " ".join(result_text(view.title, result, details=True).split())
    assert not re.search(r"\bnan\b|\binf\b|∞|–", sentences)
