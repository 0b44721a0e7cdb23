"""Whether dates and chances came true on real projects: python benchmarks/dates.py HISTORIES [--trackers EXPORT ...]

A history is cut at 40% and 50%, and the goal is 0.7 of the tightest one met there. A tracker is cut every half year,
and gets a checklist a little beyond its present state. Each is judged again on the day, as a team would.
"""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from histories import EFFORT, ProjectHistory, all_series, arguments, cases

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import assessment_of
from srgm_core.data.failures import FailureData

TIGHTER, YEAR, DAYS_TO_SHIP = 0.7, 364, 56
BANDS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 1)


def waits(series: list[ProjectHistory]) -> Iterator[dict[str, object]]:
    for case in (case for each in series if each.family != EFFORT for case in cases(each, (0.4, 0.5), (1.0,))):
        goal = TIGHTER * srgm.standing(case.past).shown
        found = assessment_of(Analysis(case.past, {"goal": "intensity", "intensity": goal}))
        if found.outcome == "not-yet" and (odds := found.outlook.odds):
            times = {"on the date": found.until_met, "at the range's start": odds.until(0.25)}
            times["at the range's end"] = odds.until(0.75)
            met = {name: _is_met(case.series.data, case.past.end + time, goal) for name, time in times.items()}
            yield {"project": case.series.project, "dated": float(found.until_met < math.inf), **met}


def _is_met(data: FailureData, time: float, goal: float) -> float:
    if time == math.inf:
        return math.nan
    time = min(time, data.end)
    time = data.times[np.searchsorted(data.times, time - 1e-9)] if data.kind == "counts" else time
    return float(srgm.standing(data.until(time)).shown <= goal)


def chances(data: FailureData) -> Iterator[dict[str, object]]:
    """A limit on the open reports and one on their rate, each a random factor from where it stands."""
    rng = np.random.default_rng(0)
    for cut in np.arange(YEAR, data.end - YEAR, YEAR / 2):
        if (past := data.until(cut)).n_failures < 30:
            continue
        for _ in range(3):
            criteria = [
                {"most": round(srgm.backlog(past, 0).now * rng.uniform(0.85, 1.3)), "measure": "open"},
                {"most": srgm.standing(past).shown * rng.uniform(0.7, 1.5), "measure": "new-per-day"},
            ]
            before = srgm.assess(past, criteria, ship_date=cut + DAYS_TO_SHIP)
            after = srgm.assess(data.until(cut + DAYS_TO_SHIP), criteria)
            yield {"kind": "both", "chance": before.chance, "met": float(after.outcome == "met")}
            for kind, said, came in zip(("open", "rate"), before.criteria, after.criteria, strict=True):
                yield {"kind": kind, "chance": said.chance, "met": float(came.outcome == "met")}


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--trackers", nargs="*", type=Path, default=[], help="exports with closing dates")
    given = parser.parse_args()
    rows = pd.DataFrame(waits(list(all_series(given))))
    print(f"{len(rows)} waits, each project weighing the same\n{rows.groupby('project').mean().mean().round(2)}")
    if given.trackers:
        rows = pd.DataFrame(row for path in given.trackers for row in chances(srgm.read(path, date_unit="days")))
        print(rows.groupby("kind").agg(["mean", "count"]).round(2))
        banded = rows.groupby(pd.cut(rows["chance"], BANDS), observed=True)[["chance", "met"]]
        print(banded.agg(["mean", "count"]).round(2))


if __name__ == "__main__":
    main()
