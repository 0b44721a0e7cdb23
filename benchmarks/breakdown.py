"""Each component's forecast against what it did next: python benchmarks/breakdown.py EXPORT ...

Each export is cut every 13 weeks. The eight largest components of the 20 weeks, the year and all the time before the
cut are forecast a quarter as far ahead, and at most 13 weeks. Errors are in log(1 + count).
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import srgm_core as srgm
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.effort.plan import EffortPlan
from srgm_core.data.failures import FailureData, only
from srgm_core.stats.compare.parts import parts
from srgm_core.stats.forecast.backtest import Backtest
from srgm_core.stats.forecast.counts import Forecast

YEAR, QUARTER = 364, 91
LEAST_REPORTS, COMPONENTS, LEVEL = 40, 8, 0.9


def forecasts(data: FailureData) -> Iterator[tuple[str, int, Forecast]]:
    """The method, the failures that came, and the forecast."""
    assert data.reports
    label = next(each for each in data.reports.labels.values() if each.subject == "component")
    found, members = data.reports.found, np.array([label.has([name]) for name in label.tally])
    for cut in np.arange(YEAR, data.end - QUARTER, QUARTER).tolist():
        for span in {20 * 7, YEAR, cut}:
            ahead = min(span / 4, QUARTER)
            before, after = (cut - span < found) & (found <= cut), (cut < found) & (found <= cut + ahead)
            if before.sum() < LEAST_REPORTS:
                continue
            past, sizes = FailureData.from_times(found[before] - cut + span, span), members[:, before].sum(axis=1)
            largest = [members[row] for row in np.argsort(-sizes)[:COMPONENTS] if sizes[row] >= MIN_FAILURES]
            blended = (
                parts(past, [inside[before] for inside in largest], ahead, LEVEL, EffortPlan())[1:] if largest else []
            )
            for inside, part in zip(largest, blended, strict=True):
                came = int(inside[after].sum())
                yield "The breakdown", came, part.forecast
                yield "The part alone", came, srgm.forecast(only(past, inside[before]), ahead, LEVEL)


def main(*paths: str) -> None:
    rows = defaultdict(list)
    for path in paths:
        for method, came, guess in forecasts(srgm.read(Path(path), date_unit="days")):
            rows[method].append((came, guess.median, guess.low, guess.high))
    for method, found in rows.items():
        record = Backtest(*np.array(found).T)
        held, score = record.held / len(found), record.interval_score(LEVEL)
        print(f"{method:15} {len(found)} forecasts  error {record.log_error:.3f}  held {held:.0%}  score {score:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
