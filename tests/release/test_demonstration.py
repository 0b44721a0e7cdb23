import numpy as np
import pytest

import srgm_core as srgm
from srgm_core.release.demonstration import SequentialTest, demonstrate

MUSAS = SequentialTest(2, 0.1, 0.1)


def test_musas_accept_line():
    assert MUSAS.accept_after(np.arange(3.0)) == pytest.approx([2.197, 2.890, 3.584], abs=1e-3)


@pytest.mark.parametrize(("rate", "mistake"), [(1, "reject"), (2, "accept")])
def test_the_demonstration_keeps_its_risks(rate, mistake):
    rng = np.random.default_rng(9)
    tests = (srgm.FailureData.from_gaps(rng.exponential(1 / rate, 150)) for _ in range(1500))
    assert 0.06 < np.mean([demonstrate(data, 1, MUSAS).verdict == mistake for data in tests]) < 0.115


def test_counts_are_judged_at_the_ends_of_their_intervals():
    assert demonstrate(srgm.FailureData.from_counts([3, 6], [2, 1]), 1, MUSAS).time == 6
    assert demonstrate(srgm.FailureData.from_counts([1], [1]), 1, MUSAS).verdict == "continue"


def test_walds_lines_for_another_ratio_and_objective():
    test = SequentialTest(3, 0.05, 0.2)
    assert test.accept_after(np.array(2.0)) == pytest.approx((2 * np.log(3) - np.log(0.2 / 0.95)) / 2)
    assert test.reject_before(np.array(5.0)) == pytest.approx((5 * np.log(3) - np.log(0.8 / 0.05)) / 2)
    assert demonstrate(srgm.FailureData.from_times([10, 20], 500), 100, test).time == pytest.approx(187.77, abs=0.01)
    assert demonstrate(srgm.FailureData.from_times([10, 20, 30, 40]), 100, test).verdict == "reject"
