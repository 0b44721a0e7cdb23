import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from srgm_core import DataError, FailureData
from srgm_core.data.systems import pooled
from srgm_core.stats.fleets.fleet import beta_bounds, fleet
from srgm_core.stats.fleets.outliers import compared


def log_of(*systems):
    """Each system is its start, its end and its failures' ages."""
    starts, ends, ages = zip(*systems, strict=True)
    codes = np.repeat(np.arange(len(ages)), list(map(len, ages)))
    return pooled([str(code) for code in range(len(ages))], starts, ends, codes, np.concatenate(ages))


def drawn(rng, factors, beta=0.7):
    """One system is expected to have 10 t^beta failures, times its factor."""
    systems = []
    for factor in factors:
        start, end = rng.choice([0, 0, 0.2]), rng.uniform(0.5, 1.5)
        ages = end * rng.random(rng.poisson(10 * factor * end**beta)) ** (1 / beta)
        systems.append((start, end, ages[ages > start]))
    return log_of(*systems)


def test_systems_with_one_end_have_crows_closed_form():
    found = fleet(log_of((0, 50, [2, 9, 30]), (0, 50, [5, 41]), (0, 50, [])))
    beta = 5 / np.log(50 / np.array([2, 9, 30, 5, 41])).sum()
    assert (found.beta, found.scale) == pytest.approx((beta, 5 / (3 * 50**beta)))
    assert found.expected(50) == pytest.approx(found.mean(50)) == 5 / 3
    assert found.intensity(10) == pytest.approx(found.scale * beta * 10 ** (beta - 1))


def test_the_power_law_maximises_the_likelihood_with_late_starts():
    data = drawn(np.random.default_rng(1), np.ones(8))
    systems = data.systems

    def loss(logs):
        scale, beta = np.exp(logs)
        expected = scale * (systems.ends**beta - systems.starts**beta).sum()
        return expected - np.log(scale * beta * systems.ages ** (beta - 1)).sum()

    assert (fleet(data).scale, fleet(data).beta) == pytest.approx(np.exp(optimize.minimize(loss, [2, 0]).x), rel=1e-4)


@st.composite
def systems(draw):
    start = draw(st.integers(0, 4))
    end = start + draw(st.integers(2, 8))
    return start, end, draw(st.lists(st.integers(start + 1, end), max_size=4))


@given(st.lists(systems(), min_size=1, max_size=5))
def test_the_mean_and_its_variance_follow_their_definitions(others):
    every = [(0, 12, [1, 3, 8]), *others]
    found, mean, deviations = fleet(log_of(*every)), 0, np.zeros(len(every))
    for age in range(1, 13):
        watched = np.array([start < age <= end for start, end, _ in every])
        failures = np.array([ages.count(age) for _, _, ages in every])
        mean += failures.sum() / watched.sum()
        deviations += watched * (failures - failures.sum() / watched.sum()) / watched.sum()
        assert (found.mean(age), found.variance(age)) == pytest.approx((mean, deviations @ deviations), abs=1e-9)
    assert (found.mean(0.5), np.isnan(found.mean(13))) == (0, True)


def test_bounds_hold_the_truth_where_systems_differ():
    rng, held = np.random.default_rng(2), []
    for _ in range(200):
        found = fleet(drawn(rng, rng.gamma(3, 1 / 3, 30)))
        low, high = found.bounds(0.8, 0.9)
        flattest, steepest = beta_bounds(found, 0.9)
        held.append((low <= 10 * 0.8**0.7 <= high, flattest <= 0.7 <= steepest))
    assert np.mean(held, axis=0) == pytest.approx([0.9, 0.9], abs=0.055)


def test_bounds_hold_the_truth_for_three_systems():
    rng = np.random.default_rng(4)
    fleets = (fleet(log_of(*((0, 1, rng.random(count)) for count in rng.poisson(20, 3)))) for _ in range(300))
    assert np.mean([low <= 20 <= high for low, high in (each.bounds(1) for each in fleets)]) == pytest.approx(
        0.9, abs=0.04
    )


def test_with_equal_watches_the_bounds_are_students_on_a_log_scale():
    found = fleet(log_of((0, 20, range(1, 13)), (0, 20, [3, 9]), (0, 20, [5, 6, 7, 8])))
    assert np.log(np.array(found.bounds(20)) / 6) == pytest.approx(
        stats.t.interval(0.9, 2, 0, stats.sem([12, 2, 4]) / 6)
    )


def test_with_equal_watches_a_system_is_judged_by_the_binomial():
    comparison = compared(fleet(log_of((0, 20, range(1, 13)), (0, 20, [3, 9]), (0, 20, [5, 6, 7, 8]))))
    assert comparison.expected == pytest.approx([3, 8, 7])
    assert comparison.p_values[0] == pytest.approx(3 * 2 * stats.binom.sf(11, 18, 1 / 3))


def test_only_a_system_that_differs_stands_out():
    rng = np.random.default_rng(3)
    alike = [compared(fleet(drawn(rng, np.ones(12)))).p_values.min() for _ in range(150)]
    worse = [compared(fleet(drawn(rng, [4, *np.ones(11)]))).p_values[0] for _ in range(30)]
    assert np.mean(np.array(alike) <= 0.05) <= 0.06
    assert np.mean(np.array(worse) <= 0.05) >= 0.85


@pytest.mark.parametrize(
    ("data", "message"),
    [(FailureData.from_times([1, 2]), "at least two systems"), (log_of((0, 5, [5]), (0, 5, [5])), "no power law")],
)
def test_refusals(data, message):
    with pytest.raises(DataError, match=message):
        fleet(data)
