"""The backlog's forecast against what trackers did next: python benchmarks/backlog.py [EXPORT ...]

Each export is cut every 13 weeks, leaving out its first and last year. Without exports, only simulated releases are
judged. The ratio is the error in log(1 + open reports) over that of "no change"; every project weighs the same.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import srgm_core as srgm
from srgm_core.common.arrays import Array
from srgm_core.data.failures import FailureData, only
from srgm_core.data.label_order import severities
from srgm_core.data.reports import Fixes, Reports
from srgm_core.stats.backlog.flow import cumulative_flow
from srgm_core.stats.compare.releases import releases
from srgm_core.stats.forecast.backtest import Backtest

YEAR, QUARTER, WEEK = 364, 91, 7
LEAST_REPORTS = 20
# The kind of forecast, all the data, the time of the cut, and the days ahead.
Case = tuple[str, FailureData, float, tuple[int, ...]]


def of_reports(found: Array, closed: Array, end: float) -> FailureData:
    return replace(FailureData.from_times(found, end), reports=Reports(found, closed).between(0, end))


def weekly(data: FailureData) -> FailureData:
    book, ends = cumulative_flow(data), np.arange(WEEK, data.end, WEEK)
    rows = [book.row_at(end) for end in ends]
    found, fixed = (np.diff(totals[rows], prepend=0) for totals in (book.found, book.fixed))
    return replace(FailureData.from_counts(ends, found), fixes=Fixes(fixed))


def tracker(data: FailureData) -> Iterator[Case]:
    """The data's unit is days."""
    assert data.reports
    cuts = np.arange(YEAR, data.end - YEAR, QUARTER)
    kinds = [
        ("All reports", data, (28, 91)),
        ("A year ahead", data, (YEAR,)),
        ("Weekly counts", weekly(data), (28, 91)),
    ]
    labels = data.reports.labels
    for label in labels.values():
        if label.subject == "severity" and (ranked := severities(label)):
            kinds.append(("The worst severity", only(data, label.has(ranked[:1])), (28, 91)))
    # The first is the affected version. A fix version is given on closing, so it would tell of the future.
    version = next((heading for heading, label in labels.items() if label.subject == "version"), None)
    for each in releases(data, version) if version else ():
        if each.closed is not None and each.age > 0:
            own = of_reports(each.found + 1e-6, each.closed + 1e-6, each.age + 1e-6)
            yield from (("One release", own, age, (14, 56)) for age in (91, 182, 273) if age < each.age - YEAR)
    yield from ((kind, part, cut, ahead) for kind, part, ahead in kinds for cut in cuts)


def simulated(decay: float, days_to_fix: float) -> Iterator[Case]:
    """Tests of 20 weeks with 400 reports, whose rate falls by e to the power `decay`."""
    rng = np.random.default_rng(0)
    for _ in range(20):
        found = np.sort(-np.log1p(rng.random(400) * np.expm1(-decay)) / decay * 140)
        data = of_reports(found, found + days_to_fix * rng.lognormal(0, 1, len(found)), 140)
        yield from (("Simulated releases", data, cut, (14, 28)) for cut in (56, 84, 112))


def judge(projects: dict[str, Iterator[Case]]) -> None:
    rows: dict[str, dict[str, list[tuple[float, ...]]]] = defaultdict(lambda: defaultdict(list))
    for project, cases in projects.items():
        for kind, data, cut, aheads in cases:
            if data.counts[data.times <= cut].sum() < LEAST_REPORTS:
                continue
            past, book = data.until(cut), cumulative_flow(data)
            for guess in (srgm.backlog(past, ahead) for ahead in aheads):
                came = book.open_at(past.end + guess.duration)
                rows[kind][project].append((came, guess.median, guess.low, guess.high, guess.now))
    for kind, found in rows.items():
        figures = []
        for came, median, low, high, now in (np.array(each).T for each in found.values()):
            record, unchanged = Backtest(came, median, low, high), Backtest(came, now, now, now)
            figures.append((record.log_error / unchanged.log_error, record.held / len(came), (came > high).mean()))
        ratios, held, above = np.array(figures).T
        print(
            f"{kind:20} {sum(map(len, found.values())):4} forecasts  ratio {ratios.mean():.2f}  held {held.mean():.0%}"
            f" ({held.min():.0%} to {held.max():.0%} by project)  above the range {above.mean():.0%}"
        )


def main(*paths: str) -> None:
    projects = {path: tracker(srgm.read(Path(path), date_unit="days")) for path in paths}
    judge(projects | {str(truth): simulated(*truth) for truth in ((3, 8), (1.5, 15), (3, 25))})


if __name__ == "__main__":
    main(*sys.argv[1:])
