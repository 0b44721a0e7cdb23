"""The edges of the assessment, each on data that is small enough to judge by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from tracked import tracked

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.release.outcome import Reason
from srgm_core.stats.backlog.model import Queue
from srgm_core.stats.backlog.survival import ClosingHazard

DAYS = np.arange(1.0, 61)
# The one Blocker came first, and closed. Each Major closes two days after it came, so the last two are open.
QUICK = tracked(DAYS, DAYS + 2, Priority=["Blocker"] + ["Major"] * 59)
BY_STATUS = replace(QUICK, reports=replace(QUICK.reports, closed=None, open_by_status=DAYS > 58))
NO_BLOCKER = {"most": 0, "measure": "open", "only": {"Priority": ["Blocker"]}}


def limit(most, measure="open"):
    return {"most": most, "measure": measure}


def assessed(data, *criteria, **settings):
    return assessment_of(Analysis(data, {"criteria": criteria, "ship-date": "in 1 week"} | settings))


def test_a_count_that_stays_at_its_limit_is_met_on_the_ship_date():
    assert assessed(QUICK, NO_BLOCKER).chance > 0.9


@pytest.mark.parametrize(
    ("data", "criteria", "settings", "has_chance"),
    [
        (QUICK, [limit(5)], {}, True),
        (BY_STATUS, [limit(5)], {}, False),
        (BY_STATUS, [limit(5)], {"fix-pace": 7}, True),
        (BY_STATUS, [limit(20, "new-per-week")], {}, True),
        (BY_STATUS, [limit(20, "new-per-week"), limit(5)], {}, False),
        (QUICK, [limit(5), limit(0, "new-per-week")], {}, False),
    ],
)
def test_there_is_a_chance_only_if_every_line_can_be_forecast(data, criteria, settings, has_chance):
    assert math.isnan(assessed(data, *criteria, **settings).chance) != has_chance


def test_unmet_lines_come_first_and_then_the_least_hopeful():
    found = assessed(QUICK, limit(50), limit(1), limit(0), limit(3))
    assert [each.limit for each in found.weakest_first] == [0, 1, 3, 50]


def test_without_a_ship_date_the_line_that_takes_longest_holds_the_release_back():
    stuck = tracked(DAYS, np.where(DAYS <= 30, np.inf, DAYS))
    found = assessed(stuck, limit(20), limit(10), **{"ship-date": None, "fix-pace": 21})
    assert [each.limit for each in found.unmet] == [10, 20]


def test_each_part_gets_its_own_new_reports():
    """With no fixes, about seven Majors come in a week, and hardly a Blocker."""
    majors = {"most": 3, "measure": "open", "only": {"Priority": ["Major"]}}
    blockers, others = assessed(QUICK, NO_BLOCKER, majors, **{"fix-pace": 0}).findings
    assert (blockers.chance > 0.8, others.chance < 0.1) == (True, True)


@pytest.mark.parametrize("as_in_sfrat", [False, True])
def test_counts_stay_counts_unless_sfrats_reading_is_chosen(as_in_sfrat):
    data = srgm.FailureData.from_counts(np.arange(1, 9), [9, 7, 4, 3, 2, 1, 0, 0])
    judged = assessed(data, limit(9, "new-per-unit"), **{"ship-date": None, "sfrat-counts": as_in_sfrat}).lines[0].data
    assert (judged.kind, judged.end < 6) == ("times" if as_in_sfrat else "counts", as_in_sfrat)


@pytest.mark.parametrize(("size", "reason"), [(4, Reason.TOO_FEW_INTERVALS), (5, Reason.FORECAST)])
def test_five_intervals_are_enough(size, reason):
    data = srgm.FailureData.from_counts(np.arange(1, size + 1), [20] * size)
    assert assessed(data, limit(900, "new-per-unit"), **{"ship-date": None}).reason == reason


def test_a_steps_arrivals_come_evenly_within_it():
    """With the hazard h, the share (1 - exp(-h d)) / (h d) of the arrivals in a step of length d outlasts it."""
    hazard, times = 0.5, np.array([0.0, 1, 3, 7])
    constant = ClosingHazard(np.array([0.0, 100]), np.array([0, 100 * hazard]), hazard)
    lasting = np.exp(-np.diag(Queue(np.array([]), constant).groups(times)[1]))
    exposure = hazard * np.diff(times)
    assert lasting == pytest.approx(-np.expm1(-exposure) / exposure, rel=0.01)
