"""CPU time of the tracker's views on 20,000 synthetic reports with 50 components: python benchmarks/tracker.py

Each view starts from an empty cache. The target is 0.5 s, with five criteria, and 0.1 s for `decide`.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

import numpy as np

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.common import cache
from srgm_core.data.calendar import Calendar
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Label, Reports
from srgm_core.views.answering import answer
from srgm_core.views.registry import VIEWS

REPORTS, COMPONENTS, DAYS = 20_000, 50, 730
TARGET, DECIDE_TARGET = 0.5, 0.1
PRIORITIES = {"Blocker": 0.05, "Critical": 0.1, "Major": 0.5, "Minor": 0.35}
SETTINGS = {
    "ship-date": "2026-03-02",
    "criteria": [
        {"most": 0, "measure": "open", "only": {"Priority": ["Blocker"]}},
        {"most": 2, "measure": "new-per-week", "only": {"Priority": ["Critical"]}},
        {"most": 20, "measure": "open"},
        {"most": 5, "measure": "open", "only": {"Component": ["Part 1", "Part 2"]}},
        {"most": 100, "measure": "new-per-week"},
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


def timed(name: str, work: Callable[[Analysis], object], data: Callable[[], FailureData], target: float) -> None:
    seconds = []
    for _ in range(5):
        cache.clear()
        analysis, start = Analysis(data(), SETTINGS), time.process_time()
        work(analysis)
        seconds.append(time.process_time() - start)
    median = float(np.median(seconds))
    print(f"{name:26} {median:.3f} s  {'ok' if median <= target else 'too slow'}")


def growing(failures: int) -> FailureData:
    return FailureData.from_times(np.sort(-np.log1p(np.random.default_rng(0).random(failures) * np.expm1(-3))))


def decide(analysis: Analysis) -> object:
    return srgm.decide(analysis.data, intensity=analysis.data.n_failures / 30)


def main() -> None:
    for name in ("backlog", "breakdown", "releases", "decision"):
        timed(VIEWS[name].title, partial(answer, VIEWS[name]), tracker, TARGET)
    for failures in (30, 150, 2000, 20_000):
        timed(f"decide, {failures:,} failures", decide, partial(growing, failures), DECIDE_TARGET)


if __name__ == "__main__":
    main()
