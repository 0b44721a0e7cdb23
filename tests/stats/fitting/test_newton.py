import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import srgm_core as srgm
from srgm_core.stats.fitting.batch import fit_many
from srgm_core.stats.fitting.newton_scalar import newton_scalar
from srgm_core.stats.models import MODELS

LOW, HIGH = np.array([-3.0, -3.0]), np.array([3.0, 3.0])


def peak_of(objective, start):
    start = np.array([start], dtype=float)
    size = start.shape[1]
    return newton_scalar(lambda _, points: objective(points), start, objective(start), LOW[:size], HIGH[:size])


@given(top=st.floats(-5, 5), start=st.floats(-3, 3))
def test_one_coordinate_reaches_the_peak_or_the_edge(top, start):
    peak = peak_of(lambda points: -10 * np.cosh(points[..., 0] - top), [start])
    assert peak.point.item() == pytest.approx(np.clip(top, -3, 3), abs=1e-5)
    assert peak.doubtful.item() == (abs(peak.point.item()) == 3)


def test_a_curved_ridge_is_followed():
    def rosenbrock(points):
        return -((1 - points[..., 0]) ** 2) - 100 * (points[..., 1] - points[..., 0] ** 2) ** 2

    assert peak_of(rosenbrock, [-1.2, 1]).point[0] == pytest.approx([1, 1], abs=1e-3)


def test_an_edge_holds_one_coordinate_and_frees_the_other():
    peak = peak_of(lambda points: -((points[..., 0] - 5) ** 2) - (points[..., 1] - points[..., 0] / 2) ** 2, [0, 0])
    assert (peak.point[0], peak.value[0], peak.doubtful[0]) == (pytest.approx([3, 1.5]), pytest.approx(-4), True)


def test_a_step_into_the_impossible_is_taken_back():
    def walled(points):
        with np.errstate(all="ignore"):
            return np.nan_to_num(np.log(1 - points[..., 0]) + 20 * points[..., 0], nan=-np.inf)

    assert peak_of(walled, [-2]).point.item() == pytest.approx(0.95, abs=1e-4)


@pytest.mark.parametrize("name", ["goel-okumoto", "gamma", "pareto", "lognormal", "geometric"])
def test_a_fit_alone_is_the_fit_in_a_batch(name):
    rng = np.random.default_rng(0)
    sets = [srgm.FailureData.from_times(np.sort(rng.weibull(shape, 60))) for shape in np.linspace(0.5, 2, 12)]
    assert [srgm.fit(data, name).mttf for data in sets] == pytest.approx(fit_many(MODELS[name], sets).mttf, rel=1e-4)
