"""Synthetic tracker data for tests."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from srgm_core.data.calendar import Calendar
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports

SUBJECTS = {"Priority": "severity", "Component": "component", "Version": "version"}


def tracked(found, closed=None, end=None, ids=None, **labels):
    """Reports in any order, in days from Monday 5 January 2026. A label gives each one's value, or a tuple of them."""
    order = np.argsort(found, kind="stable")
    data = FailureData.from_times(np.asarray(found, dtype=float)[order], end)
    held = {
        name: Label.of(SUBJECTS.get(name, "other"), [v if isinstance(v, tuple) else (str(v),) for v in values]).select(
            order
        )
        for name, values in labels.items()
    }
    reports = Reports(data.times, None if closed is None else np.asarray(closed, dtype=float)[order], held)
    reports = replace(reports, ids=ids and np.array(ids, dtype=object)[order])
    calendar = Calendar(datetime(2026, 1, 5), 86_400)
    return replace(data, unit="days", calendar=calendar, reports=reports.between(0, data.end))


def steady(rng, rate=2.0, days_to_fix=20.0, end=400.0):
    """A queue with Poisson arrivals and exponential fixes, whose backlog is Poisson with mean rate × days_to_fix."""
    found = np.sort(rng.uniform(0, end, rng.poisson(rate * end)))
    return tracked(found, found + rng.exponential(days_to_fix, len(found)), end)
