import pytest

from srgm_core import DataError
from srgm_core.data.systems import pooled


def test_the_clock_is_the_sum_of_the_running_times():
    data = pooled(["A", "B", "C"], [0, 0, 20], [10, 50, 40], [1, 0, 2, 1], [30, 4, 40, 15])
    assert data.times.tolist() == [8, 25, 50, 70]
    assert data.end == 80
    assert (data.systems.codes.tolist(), data.systems.ages.tolist()) == ([0, 1, 1, 2], [4, 15, 30, 40])


@pytest.mark.parametrize("age", [5, 21])
def test_a_failure_outside_its_systems_watch_is_named(age):
    with pytest.raises(DataError, match=f"Failure 2 is at {age}, but system “B” was watched from 5 to 20"):
        pooled(["A", "B"], [0, 5], [30, 20], [0, 1], [3, age])
