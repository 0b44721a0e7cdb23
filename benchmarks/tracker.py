"""CPU time of the tracker's views on 20,000 synthetic reports with 50 components: python benchmarks/tracker.py

Each view starts from an empty cache. The target is 0.5 s.
"""

import time
from dataclasses import replace
from datetime import datetime

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.common import cache
from srgm_core.data.calendar import Calendar
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports
from srgm_core.views.answering import answer
from srgm_core.views.registry import VIEWS

REPORTS, COMPONENTS, DAYS, TARGET = 20_000, 50, 730, 0.5
PRIORITIES = {"Blocker": 0.05, "Critical": 0.1, "Major": 0.5, "Minor": 0.35}
SETTINGS = {
    "ship-date": "2026-03-02",
    "criteria": [
        {"most": 0, "measure": "open", "only": {"Priority": ["Blocker"]}},
        {"most": 2, "measure": "new-per-week", "only": {"Priority": ["Critical"]}},
        {"most": 20, "measure": "open"},
    ],
}


def tracker() -> FailureData:
    rng = np.random.default_rng(0)
    found = np.sort(rng.beta(1, 1.4, REPORTS)) * DAYS
    labels = {
        "Priority": Label.of(
            "severity", zip(rng.choice(list(PRIORITIES), REPORTS, p=list(PRIORITIES.values())).tolist())
        ),
        "Component": Label.of("component", ((f"Part {k}",) for k in rng.integers(COMPONENTS, size=REPORTS))),
        "Version": Label.of("version", ((f"1.{int(day // 91)}",) for day in found)),
    }
    reports = Reports(found, found + 15 * rng.lognormal(0, 1.8, REPORTS), labels).between(0, DAYS)
    calendar = Calendar(datetime(2024, 1, 1), 86_400)
    return replace(FailureData.from_times(found, DAYS), unit="days", calendar=calendar, reports=reports)


def main() -> None:
    for name in ("backlog", "breakdown", "releases", "criteria"):
        seconds = []
        for _ in range(5):
            cache.clear()
            analysis, start = Analysis(tracker(), SETTINGS), time.process_time()
            answer(VIEWS[name], analysis)
            seconds.append(time.process_time() - start)
        median = float(np.median(seconds))
        print(f"{VIEWS[name].title:10} {median:.2f} s  {'ok' if median <= TARGET else 'too slow'}")


if __name__ == "__main__":
    main()
