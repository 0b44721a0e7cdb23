from dataclasses import replace

import numpy as np
import pytest
from tracked import tracked

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.common.errors import SettingError
from srgm_core.data.reports import Label, Reports, Systems
from srgm_core.stats.compare.releases import difference_p_value, releases
from srgm_core.views.data.releases import VIEW


def versions(times, end, days_to_fix=5):
    found = np.concatenate(list(times.values()))
    return tracked(found, found + days_to_fix, end, Version=[name for name, each in times.items() for _ in each])


THREE = versions({"1.9": np.arange(1, 101), "1.9.1": [150, 160], "1.10": 200 + np.arange(0, 30, 0.25)}, 230)


def test_releases_are_compared_at_the_same_age_and_a_patch_is_passed_over():
    result = VIEW.build(Analysis(THREE))
    assert result.answer == "1.10 is behind 1.9. In its first 30 days, 1.10 had 120 reports, and 1.9 had 31."
    assert result.notices[0].text.startswith("The previous release, 1.9.1, has only 2 reports.")
    assert (result.fact("open").value, result.fact("open").note) == (19, "1.9 had 5")
    assert result.table("releases")["found"].cells() == [120, 2, 31]


def test_the_releases_can_be_chosen():
    assert "1.9 is ahead of 1.10" in VIEW.build(Analysis(THREE, {"release": "1.9", "against": "1.10"})).answer
    assert "1.10 is behind 1.9." in VIEW.build(Analysis(THREE, {"only": {"Version": ["1.10"]}})).answer
    with pytest.raises(SettingError, match=r"can't be “2\.0”"):
        VIEW.build(Analysis(THREE, {"against": "2.0"}))


def test_an_early_stray_does_not_start_the_clock():
    _, later = releases(versions({"1.0": np.arange(1, 30), "2.0": [3, *range(100, 130)]}, 130), "Version")
    assert (later.start, later.found_by(0), later.found_by(10)) == (100, 2, 12)


def test_many_strays_at_uneven_times_do_not_start_the_clock():
    strays = [3, 150, 240, 350, 760, 850, 960, 985, 986, 1150, 1200]
    (release,) = releases(versions({"2.0": [*strays, *np.arange(1300, 1400)]}, 1400), "Version")
    assert release.start == 1300


@pytest.mark.parametrize(
    ("names", "compared", "why"),
    [
        (["2.0.0", "2.1.0"], "2.0.0", None),
        (["2.0.0", "2.0.1", "2.0.2"], "2.0.1", None),
        (["2.0.0", "2.0.1", "2.1.0"], "2.0.0", "2.0.1, is a patch release"),
        (["v2.0", "client-2.0.5", "2.1"], "v2.0", "client-2.0.5, belongs to another series"),
    ],
)
def test_the_previous_release_is_compared_or_the_view_says_why_not(names, compared, why):
    """The last is much the largest, which is no reason to pass over the others."""
    times = {name: 100 * place + np.arange(1, 90, 0.5 if name == names[-1] else 9) for place, name in enumerate(names)}
    result = VIEW.build(Analysis(versions(times, 100 * len(names), days_to_fix=20)))
    assert f"{names[-1]} is behind {compared}." in result.answer
    assert [why in notice.text for notice in result.notices] == [True] * bool(why)


def test_the_first_release_says_that_it_has_no_previous_one():
    assert "no release before 1.9." in VIEW.build(Analysis(THREE, {"release": "1.9"})).notices[0].text


@pytest.mark.parametrize("burst", [1, 4])
def test_like_releases_are_seldom_told_apart(burst):
    rng = np.random.default_rng(0)

    def times(start):
        bursts = start + rng.exponential(40, rng.poisson(200 / burst)) % 100
        return np.repeat(bursts, rng.geometric(1 / burst, len(bursts)))

    pairs = (releases(versions({"1.0": times(1), "2.0": times(200)}, 300), "Version") for _ in range(200))
    assert np.mean([difference_p_value(*pair, 80) < 0.1 for pair in pairs]) <= 0.1


def test_undated_sheets_keep_their_own_starts_and_ends():
    data = srgm.FailureData.from_counts(range(1, 8), [9, 5, 2, 0, 0, 4, 1])
    found, sheets = np.repeat(data.times, data.counts), np.repeat([0, 1], [16, 5])
    systems = Systems(("Old", "New"), np.zeros(2), np.array([4.0, 3.0]), sheets, found - 4 * sheets)
    reports = Reports(found, None, {"Sheet": Label("version", (("Old",), ("New",)), sheets)})
    old, new = releases(replace(data, reports=reports, systems=systems), "Sheet")
    assert [(each.age, each.found_by(1), each.found_by(2)) for each in (old, new)] == [(4, 9, 14), (3, 0, 4)]
