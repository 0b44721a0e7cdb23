import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from srgm_core.stats.modes import ModeType, phase_outcomes, project_modes
from srgm_core.stats.modes.simulation import activate, draw_modes

KINDS = [
    ModeType(30, 0.02, 0.6, arrival_rate=0.2),
    ModeType(20, 0.03, 0.4, mixing="gamma", shape=0.8, arrival_rate=0.5, half_life=15),
    ModeType(25, 0.01, 0.7, mixing="stable", shape=0.6, arrival_rate=0.3, half_life=60),
]
SIZES = st.floats(1e-4, 1e4)
ANY_KIND = st.builds(
    ModeType,
    st.floats(0, 1000),
    SIZES,
    st.floats(0, 1),
    mixing=st.sampled_from(["exponential", "gamma", "stable"]),
    shape=st.floats(0.01, 1),
    arrival_rate=SIZES,
    half_life=SIZES,
)


def fates(entries, rates, removal, end, random):
    """Which modes activated in a simulated test, and which were removed."""
    run, modes = activate(entries, rates, removal, end, random), np.arange(len(rates))
    return np.isin(modes, run.modes), np.isin(modes, run.modes[run.fixed])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("time", [20, 150])
def test_the_projection_matches_a_simulation(kind, time):
    random, copies = np.random.default_rng(0), 4000
    many = replace(kind, modes=copies * kind.modes, arrival_rate=copies * kind.arrival_rate)
    removed = fates(*draw_modes(many, time, random), kind.removal, time, random)[1]
    projection = project_modes(kind, time)
    assert projection.removed[0] == pytest.approx(removed.sum() / copies, rel=0.015)
    assert projection.remaining[0] == pytest.approx((~removed).sum() / copies, rel=0.015)


def test_the_poisson_ranges_of_several_types_match_a_simulation():
    random = np.random.default_rng(1)
    tests = [[fates(*draw_modes(kind, 80, random), kind.removal, 80, random)[1] for kind in KINDS] for _ in range(700)]
    removed, remaining = np.transpose([(each.sum(), (~each).sum()) for each in map(np.concatenate, tests)])
    projection = project_modes(KINDS, 80)
    assert np.ravel(projection.removed_range(0.8)) == pytest.approx(np.quantile(removed, [0.1, 0.9]), abs=1.5)
    assert np.ravel(projection.remaining_range(0.8)) == pytest.approx(np.quantile(remaining, [0.1, 0.9]), abs=1.5)


@pytest.mark.parametrize("time", [1e-6, 30, 1e9])
def test_a_constant_arrival_rate_follows_the_closed_form(time):
    left = math.exp(-0.012 * time)
    assert project_modes(KINDS[0], time).remaining[0] == pytest.approx(30 * left + 0.2 / 0.012 * (1 - left))


@given(ANY_KIND, SIZES)
def test_every_mode_is_either_removed_or_remains(kind, time):
    decay, projection = math.log(2) / kind.half_life, project_modes(kind, time)
    entered = kind.modes - kind.arrival_rate * math.expm1(-decay * time) / decay
    assert projection.removed[0] + projection.remaining[0] == pytest.approx(entered)


@pytest.mark.parametrize("kind", KINDS)
def test_the_phases_match_a_simulation(kind):
    random, copies = np.random.default_rng(2), 8000
    entries, rates = draw_modes(replace(kind, modes=copies * kind.modes, arrival_rate=0), 1, random)
    seen, early = fates(entries, 1.5 * rates, kind.removal, 40, random)
    late = fates(entries, 3 * rates, kind.removal, 10, random)[1]
    found = phase_outcomes(kind, 40, 10, developmental_stress=1.5, operational_stress=3)
    b, d = late[seen & ~early].mean(), late[~seen].mean()
    assert (found.a, found.b, found.c, found.d, found.e) == pytest.approx((1 - b, b, 1 - d, d, early.mean()), abs=0.008)
    assert found.modes["a"] == pytest.approx((seen & ~early & ~late).sum() / copies, rel=0.03)
    assert found.reaching_field == pytest.approx((~early & ~late).sum() / copies, rel=0.015)


def test_the_phases_follow_the_corrected_equations_14_and_17():
    def transform(s):
        return (1 + 0.03 * s / 0.8) ** -0.8

    found, d, u = phase_outcomes(KINDS[1], 40, 10, developmental_stress=1.5, operational_stress=3), 60, 0.4 * 30
    assert found.a == pytest.approx((transform(0.4 * d + u) - transform(d + u)) / (transform(0.4 * d) - transform(d)))
    assert found.c == pytest.approx(transform(d + u) / transform(d))


def test_with_perfect_fixes_no_mode_is_seen_and_survives():
    found = phase_outcomes(ModeType(10, 0.1), 5, 5)
    assert math.isnan(found.a)
    assert (found.modes["a"], found.reaching_field) == pytest.approx((0, 10 / math.e))


@given(ANY_KIND, SIZES, SIZES)
@example(ModeType(1, 1, 1e-100, mixing="stable", shape=0.01), 1, 1)
def test_the_outcomes_share_out_every_mode(kind, first, second):
    found = phase_outcomes(kind, first, second)
    assert min(found.modes.values()) >= 0
    assert sum(found.modes.values()) == pytest.approx(kind.modes)
    expected = project_modes(replace(kind, arrival_rate=0), first + second).remaining[0]
    assert found.reaching_field == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"removal": 1.2}, "removal must be a probability"),
        ({"rate": 0}, "rate must be"),
        ({"modes": -1}, "modes must be"),
        ({"half_life": 0}, "half_life must be"),
        ({"mixing": "normal"}, "mixing must be"),
        ({"mixing": "stable", "shape": 1.5}, "shape of at most 1"),
    ],
)
def test_impossible_types_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        replace(KINDS[0], **change)


def test_impossible_times_are_named():
    with pytest.raises(ValueError, match="times must be"):
        project_modes(KINDS, [1, -1])
    with pytest.raises(ValueError, match="operational_stress"):
        phase_outcomes(KINDS[0], 1, 1, operational_stress=0)
