"""Times to fix and the hazard of closing, against figures that are worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from tracked import tracked

from srgm_core.stats.backlog.flow import CumulativeFlow
from srgm_core.stats.backlog.survival import ClosingHazard, kaplan_meier, known_until


def rates(hazard):
    """The hazard in each band. In a test of length 1,024, the bands end at the ages 1, 2, 4 and so on."""
    return np.diff(hazard.cumulative) / np.diff(hazard.ages)


def test_a_share_is_fixed_by_the_age_at_which_it_is_just_reached():
    lives = kaplan_meier(tracked([1, 1, 1, 1], [2, 4, 8, np.inf], 21))
    assert [lives.time_to_fix(share) for share in (0.25, 0.26, 0.5, 0.75, 0.76)] == [1, 3, 3, 7, math.inf]
    assert (lives.ages[-1], lives.still_open[-1]) == (20, pytest.approx(0.25))
    assert kaplan_meier(tracked([1, 2])) is None


def test_a_closing_after_the_last_report_shows_that_the_others_were_open_until_then():
    data = tracked([1, 2, 3], [np.inf] * 3)
    late = replace(data, reports=replace(data.reports, closed=np.array([np.inf, 9, np.inf])))
    assert (known_until(data), known_until(late), kaplan_meier(late).ages[-1]) == (3, 9, 8)


def test_each_band_has_its_discounted_closings_over_its_exposure_and_one_closing_from_the_band_before():
    """One report is closed at the very end, aged 3. One was closed at the age 0.5, and one is open, aged 1.5."""
    found, closed = np.array([1021, 1000, 1022.5]), np.array([1024, 1000.5, np.inf])

    def exposure(start, stop):
        return 50 * (math.exp((stop - 1024) / 50) - math.exp((start - 1024) / 50))

    exposures = [
        exposure(1021, 1022) + exposure(1000, 1000.5) + exposure(1022.5, 1023.5),
        exposure(1022, 1023) + exposure(1023.5, 1024),
        exposure(1023, 1024),
    ]
    early = math.exp(-23.5 / 50)
    first = (early + 1) / (exposures[0] + sum(exposures) / (early + 1.5))
    second = 1 / (exposures[1] + 1 / (0.6 * first))
    third = 2 / (exposures[2] + 1 / (0.6 * second))
    hazard = ClosingHazard.by_age(found, closed, 1024, memory=50)
    assert rates(hazard) == pytest.approx([first, second, *third * 0.6 ** np.arange(29)])
    assert hazard.evidence == pytest.approx(1 + early)


def test_a_band_with_many_closings_keeps_its_own_lower_bound():
    """All 100 reports are closed at the age 3, so the third band has 100 closings in an exposure of 100."""
    hazard = ClosingHazard.by_age(np.full(100, 1000.0), np.full(100, 1003.0), 1024, memory=1e9)
    assert rates(hazard)[2] == pytest.approx((100 - 2 * 10) / 100, rel=1e-4)


def test_counts_with_no_new_report_give_the_discounted_fixes_over_the_discounted_backlog():
    flow = CumulativeFlow(np.array([0, 512, 1024.0]), np.full(3, 100), np.array([0, 40, 50]))
    hazard, fixes = ClosingHazard.from_counts(flow, memory=512), 40 / math.e + 10
    assert hazard.evidence == pytest.approx(fixes)
    assert rates(hazard)[1:] == pytest.approx((fixes + 0.25) / (512 * (100 / math.e + 60) + 1))
    # Nothing shows the share that is fixed at once, so it is the prior's quarter.
    assert hazard.cumulative[:2] == pytest.approx([0, -math.log(0.75) + rates(hazard)[1]])


def test_counts_never_say_that_every_report_is_fixed_at_once():
    totals = 1000 * np.arange(5)
    hazard = ClosingHazard.from_counts(CumulativeFlow(np.arange(5.0), totals, totals), memory=9)
    assert hazard.cumulative[1] - rates(hazard)[1] * hazard.ages[1] == pytest.approx(-math.log(0.05))
