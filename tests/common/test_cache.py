import numpy as np

from srgm_core import FailureData
from srgm_core.common import cache
from srgm_core.common.presentable import traced


def test_results_are_keyed_by_content():
    calls = []

    @cache.cached
    def total(data):
        calls.append(data)
        return data.times.sum()

    results = [total(FailureData.from_times(times)) for times in ([1, 2], [1, 2], [1, 3])]
    assert (results, len(calls)) == ([3, 3, 4], 2)


def test_the_least_recently_used_result_makes_room():
    calls = []

    @cache.cached
    def forty_megabytes(key):
        calls.append(key)
        return np.empty(5_000_000)

    for key in "abacab":
        forty_megabytes(key)
    cache.clear()
    assert calls == list("abcb")


def test_a_large_part_that_results_share_takes_room_once():
    calls, forty_megabytes = [], np.empty(5_000_000)

    @cache.cached
    def beside_it(key):
        calls.append(key)
        return key, forty_megabytes

    @cache.cached
    def eighty_megabytes():
        calls.append("large")
        return np.empty(10_000_000)

    for key in "abcabc":
        beside_it(key)
    eighty_megabytes()
    eighty_megabytes()
    beside_it("c")
    cache.clear()
    assert calls == ["a", "b", "c", "large", "c"]


def test_the_data_that_a_result_was_made_from_takes_room(monkeypatch):
    monkeypatch.setattr(cache, "_MAX_BYTES", 50_000)
    calls = []

    @cache.cached
    def result_about(failures):
        calls.append(failures)
        return traced(FailureData.from_times([1]), FailureData.from_times(np.arange(1, failures)))

    for failures in (10, 10, 10_000, 10_000):
        result_about(failures)
    cache.clear()
    assert calls == [10, 10_000, 10_000]
