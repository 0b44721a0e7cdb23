"""The long-run variance, and the alarms that rest on it."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal, stats

from srgm_core import FailureData, change_point
from srgm_core.stats.change_points.detection import clear_change
from srgm_core.stats.compare.releases import Release, difference_p_value
from srgm_core.stats.compare.shares import PartCounts
from srgm_core.stats.overdispersion import long_run
from srgm_core.stats.overdispersion.long_run import LongRunVariance, NoisePosterior
from srgm_core.stats.trend import trend


def in_spells(rng, means, spread=0.5):
    """Weekly counts whose log rate has an autocorrelation of 0.7."""
    logs = spread * signal.lfilter([0.51**0.5], [1, -0.7], rng.normal(size=len(means) + 20))[20:]
    return rng.poisson(means * np.exp(logs - spread**2 / 2))


def weekly(counts):
    return FailureData.from_counts(np.arange(1, len(counts) + 1), counts)


def test_the_variance_is_that_of_the_covariances():
    weights = np.zeros(long_run._PRIOR.shape)
    weights[2, 7, 3] = 1
    length, variance, burst = long_run._SPELL_LENGTHS[2], long_run._SPELL_VARIANCES[7], long_run._BURSTS[3]
    times = (np.arange(1000) + 0.5) / 1000
    contrast = np.repeat([-2.0, 1, 3], [100, 600, 300])
    covariance = burst * 0.08 * np.eye(1000) + variance * 0.08**2 * np.exp(-abs(times - times[:, None]) / length)
    found = NoisePosterior(weights).long_run_variance(
        np.array([1.0, 7, 10]), np.array([8.0, 48, 24]), np.array([-2.0, 1, 3])
    )
    assert found.ratios == pytest.approx([contrast @ covariance @ contrast / (0.08 * contrast @ contrast)], rel=1e-4)


def test_a_mixtures_quantile_inverts_its_tail():
    mixed = LongRunVariance(np.array([1.0, 9]), np.array([0.75, 0.25]))
    assert mixed.tail(3) == pytest.approx(0.75 * stats.norm.sf(3) + 0.25 * stats.norm.sf(1))
    assert [mixed.tail(mixed.quantile(each)) for each in (0.2, 0.5, 0.99)] == pytest.approx([0.8, 0.5, 0.01])
    assert LongRunVariance(np.array([4.0]), np.ones(1)).inflation(0.95) == pytest.approx(4)


def test_failures_without_spells_keep_the_textbook_threshold():
    assert trend(weekly(np.arange(40, 10, -1))).critical == pytest.approx(1.281552)


@pytest.mark.parametrize(("weeks", "rate", "spread"), [(13, 10, 0.5), (26, 3, 0.5), (52, 40, 0.8)])
def test_spells_seldom_pass_for_a_trend(weeks, rate, spread):
    rng = np.random.default_rng(0)
    tests = [trend(weekly(in_spells(rng, np.full(weeks, rate), spread))) for _ in range(150)]
    assert np.mean([abs(test.statistic) > 1.2816 for test in tests]) > 0.4
    assert max(np.mean([test.verdict == verdict for test in tests]) for verdict in ("growth", "decay")) <= 0.2


def test_on_the_calendar_a_change_over_years_is_no_spell():
    rng = np.random.default_rng(1)
    waves = weekly(rng.poisson(20 * np.exp(0.5 * np.sin(np.arange(400) / 25))))
    assert trend(replace(waves, unit="weeks")).critical < 0.9 * trend(waves).critical
    tests = [replace(weekly(in_spells(rng, np.full(200, 10))), unit="weeks") for _ in range(60)]
    assert np.mean([trend(data).verdict == "decay" for data in tests]) <= 0.2


def test_growth_shows_through_spells():
    rng, means = np.random.default_rng(0), 30 * np.exp(-np.arange(26) / 9)
    assert np.mean([trend(weekly(in_spells(rng, means))).verdict == "growth" for _ in range(40)]) >= 0.9


def test_spells_that_are_too_weak_to_show_in_one_part_seldom_name_any():
    def is_named(rng):
        counts = np.array([in_spells(rng, np.full(24, 2.0)) for _ in range(10)], float)
        return "worse" in PartCounts(np.linspace(0, 1, 25), counts, counts.sum(axis=0)).trends(0.1)

    assert np.mean([is_named(np.random.default_rng(seed)) for seed in range(40)]) <= 0.2


def test_spells_seldom_tell_releases_apart():
    rng, weeks = np.random.default_rng(0), np.arange(1.0, 27)

    def release(rate):
        return Release("", 0, 26, weeks.repeat(in_spells(rng, np.full(26, rate))), None, 1.0)

    assert np.mean([difference_p_value(release(10), release(10), 26) <= 0.1 for _ in range(80)]) <= 0.2
    assert np.mean([difference_p_value(release(10), release(40), 26) <= 0.1 for _ in range(20)]) >= 0.7


WEEKS = np.arange(1, 31)


@pytest.mark.parametrize(
    ("means", "spread", "least", "most"),
    [
        (np.full(30, 10), 0.5, 0, 0.1),
        (10 * np.exp(-WEEKS / 10), 0, 0, 0.05),
        (300 * np.exp(-WEEKS / 10), 0, 0, 0),
        (200 / (1 + WEEKS), 0, 0, 0.05),
        (20 * WEEKS * np.exp(-WEEKS / 6), 0, 0, 0.05),
        (40 * np.exp(-((WEEKS - 1) % 18) / 10), 0, 0.9, 1),
    ],
    ids=["spells", "small Goel-Okumoto", "large Goel-Okumoto", "Musa-Okumoto", "delayed S", "new build"],
)
def test_only_a_break_gets_a_change_point(means, spread, least, most):
    rng = np.random.default_rng(0)
    tests = [weekly(in_spells(rng, means, spread)) for _ in range(30)]
    assert least <= np.mean([clear_change(data) is not None for data in tests]) <= most
    assert least <= np.mean([change_point(data).p_value <= 0.05 for data in tests]) <= most
