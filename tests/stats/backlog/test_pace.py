"""A team's spread of pace, against the method of moments worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from tracked import steady, tracked

import srgm_core as srgm
from srgm_core.stats.backlog.flow import CumulativeFlow, cumulative_flow
from srgm_core.stats.backlog.model import backlog_model
from srgm_core.stats.backlog.pace import pace_sd
from srgm_core.stats.backlog.survival import ClosingHazard

DAYS = np.arange(1001.0)
TENTH = ClosingHazard(np.array([0, 1e4]), np.array([0, 1e3]), evidence=99)


def swinging(size):
    """Twenty reports come a day. From day 500 on the backlog swings, so that any ten days change it by ±`size`."""
    found = 1000 + 20 * np.arange(1001)
    swing = np.where(DAYS >= 500, size * (np.arange(1001) // 10 % 2), 0)
    return CumulativeFlow(DAYS, found, found - 300 - swing)


@pytest.mark.parametrize("size", [0, 25, 60])
def test_it_is_the_swing_less_chance_over_the_sensitivity(size):
    """With the hazard 1/10, each of 300 open reports has H = 1 over ten days, and the 201 new ones H from 0 to 1."""
    by_chance = 300 * (1 - 1 / math.e) / math.e + 201 * (1 - 1 / math.e)
    sensitivity = 300 / math.e + 201 * (1 - 2 / math.e)
    own = max(size**2 - by_chance, 0) / sensitivity**2
    expected = 0.85 * own + (0.15 + 10 / 400) * 0.3**2 + 1 / 100
    assert pace_sd(swinging(size), np.zeros(300), TENTH, 400, 10) ** 2 == pytest.approx(expected, rel=0.02)


def test_a_steady_rise_of_the_backlog_is_no_swing():
    found = 20 * np.arange(1001)
    rising = CumulativeFlow(DAYS, found, found // 2)
    assert pace_sd(rising, np.zeros(300), TENTH, 400, 10) == pace_sd(swinging(0), np.zeros(300), TENTH, 400, 10)


def test_swings_are_measured_over_at_most_a_quarter_of_the_span():
    near, far = (pace_sd(swinging(60), np.zeros(300), TENTH, 40, horizon) ** 2 for horizon in (10, 400))
    assert far - near == pytest.approx((1 - 10 / 40) * 0.3**2)


def test_the_model_measures_it_over_four_memories_with_the_open_reports_ages():
    data = steady(np.random.default_rng(0), rate=10, days_to_fix=30)
    data = tracked(data.reports.found, np.ceil(data.reports.closed / 35) * 35, data.end)
    model = backlog_model(data, [np.ones(data.n_failures, dtype=bool)], 28)
    (queue,) = model.queues
    assert model.pace_sd == pytest.approx(pace_sd(cumulative_flow(data), queue.ages, queue.hazard, 240, 28), rel=0.02)


def test_a_part_has_its_own_times_to_fix_from_five_reports_on():
    """The first five reports take 50 days, and the others one."""
    found = np.arange(1.0, 101)
    data = tracked(found, found + np.where(found <= 5, 50, 1), 102)
    five, four, whole = backlog_model(data, [found <= 5, found <= 4, found > 0], 10).queues
    assert four.hazard is whole.hazard
    assert five.hazard.between(0.0, np.array(3.0)) < 0.3 < 1 < whole.hazard.between(0.0, np.array(3.0))


def test_without_closing_dates_it_takes_a_planned_pace():
    data = tracked([10, 20, 30, 40, 50, 60])
    data = replace(data, reports=replace(data.reports, open_by_status=data.times > 40))
    assert backlog_model(data, [data.times > 0], 10).queues[0].ages.tolist() == [10, 0]
    assert srgm.backlog(data, 1, pace=50).high == 0
    with pytest.raises(srgm.DataError, match="when reports were closed"):
        srgm.backlog(data, 1)
