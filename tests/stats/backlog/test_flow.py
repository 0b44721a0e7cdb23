"""The cumulative flow and the closing hazard, against figures worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from tracked import tracked

import srgm_core as srgm
from srgm_core.data.reports import Fixes
from srgm_core.stats.backlog.flow import cumulative_flow, has_fixes, recent_rates
from srgm_core.stats.backlog.survival import ClosingHazard, kaplan_meier


def counted(found, fixed):
    return replace(srgm.FailureData.from_counts(np.arange(1, len(found) + 1), found), fixes=Fixes(np.array(fixed)))


def test_closing_dates_or_counts_are_enough_alone():
    assert [has_fixes(each) for each in (tracked([1], [2]), counted([1], [0]), tracked([1]))] == [True, True, False]


def test_littles_law_needs_a_fix_but_not_an_early_one():
    assert cumulative_flow(counted([4, 0], [0, 4])).mean_time_to_fix == 1
    assert cumulative_flow(counted([4, 0], [0, 0])).mean_time_to_fix == math.inf


def test_recent_rates_go_by_whole_intervals_of_counts_and_by_the_span_of_dates():
    weeks = counted([9, 8, 6, 4], [1, 2, 3, 5])
    assert recent_rates(weeks, cumulative_flow(weeks), 1.5, 3) == (15, 12, 2)
    days = tracked([1, 2, 7, 9], [3, 8, np.inf, np.inf], 10)
    assert recent_rates(days, cumulative_flow(days), 4, 7) == (3.5, 1.75, 4)


def test_a_report_that_closes_as_the_data_ends_is_closed():
    data = tracked([1, 2, 3, 4], [10, 10, np.inf, np.inf], 10)
    assert (srgm.backlog(data, 1).now, kaplan_meier(data).time_to_fix(0.5)) == (2, 8)
    assert ClosingHazard.by_age(data.reports.found, data.reports.closed, 10, memory=5).evidence == 2


def test_the_hazard_falls_at_ages_that_no_report_has_reached():
    found = np.arange(1.0, 101)
    hazard = ClosingHazard.by_age(found, np.where(found < 90, found + 10, np.inf), 100, memory=50)
    rates = np.diff(hazard.cumulative) / np.diff(hazard.ages)
    assert rates[-3:] / rates[-4:-1] == pytest.approx([0.6] * 3)


def test_counts_follow_the_recent_pace():
    """The backlog stands at 100. A tenth of it was fixed each week, and of late a fifth."""
    data = counted([110] + [10] * 59 + [20] * 40, [10] * 60 + [20] * 40)
    hazard = ClosingHazard.from_counts(cumulative_flow(data), memory=5)
    at_once, steady = -np.expm1(-hazard.between(0.0, np.array(0.2))), hazard.between(5.0, np.array(6.0))
    assert 20 * at_once + 100 * steady == pytest.approx(20, rel=0.1)
    assert hazard.evidence == pytest.approx(20 / -math.expm1(-1 / 5), rel=0.01)
