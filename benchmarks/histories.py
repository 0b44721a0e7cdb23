"""Real projects' failure histories, cut into a past and what came next, for the benchmarks of the forecast.

A folder of histories holds index.csv (name, family, project, kind, end) and series.csv.gz (name, time, count).
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from workbook import data_sets

from srgm_core import FailureData

SHARES, REACHES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9), (0.1, 0.3, 1.0)
EFFORT = "effort"
# Other forms of three tests that SFRAT's workbook already holds.
_REPEATED = {"CDS", "S2IF", "S2FC", "DATA2"}
# Series were kept for their size, so a past with fewer failures than that would know that more must come.
_LEAST_FAILURES = {"campaign": 20, "release": 30, "project": 30}


@dataclass(frozen=True)
class ProjectHistory:
    family: str
    project: str
    data: FailureData


@dataclass(frozen=True)
class Case:
    """`came` failures followed the `past` within `duration`, which is about `reach` times the past's length."""

    series: ProjectHistory
    past: FailureData
    reach: float
    duration: float
    came: int
    effort: float | None = None


def arguments(description: str | None) -> ArgumentParser:
    parser = ArgumentParser(description=description)
    parser.add_argument("histories", type=Path, help="a folder of histories")
    parser.add_argument("--workbook", help="SFRAT's model_data.xlsx, for more campaigns")
    parser.add_argument("--effort", nargs="*", type=Path, default=[], help="CSV files of period end, count and effort")
    return parser


def all_series(given: Namespace) -> Iterator[ProjectHistory]:
    rows = dict(list(pd.read_csv(given.histories / "series.csv.gz").groupby("name")))
    for each in pd.read_csv(given.histories / "index.csv").to_dict("records"):
        times, counts = rows[each["name"]]["time"], rows[each["name"]]["count"]
        is_times = each["kind"] == "times"
        data = FailureData.from_times(times, each["end"]) if is_times else FailureData.from_counts(times, counts)
        yield ProjectHistory(each["family"], each["project"], data)
    for sheet, data in (data_sets(given.workbook) if given.workbook else {}).items():
        if sheet not in _REPEATED:
            yield ProjectHistory("campaign", sheet, data)
    for path in given.effort:
        ends, found, effort = pd.read_csv(path).iloc[:, :3].to_numpy(float).T
        yield ProjectHistory(EFFORT, path.stem.split("-")[0], FailureData.from_counts(ends, found, {"effort": effort}))


def cases(
    series: ProjectHistory, shares: tuple[float, ...] = SHARES, reaches: tuple[float, ...] = REACHES
) -> Iterator[Case]:
    """A test with effort is forecast to its end, from half way or later, and is told the effort to come."""
    data = series.data
    for share in shares:
        known = data.times <= share * data.end
        if series.family == EFFORT:
            if share >= 0.5:
                past, effort = data.until(share * data.end), float(data.effort["effort"][~known].sum())
                yield Case(series, past, 1 / share - 1, data.end - past.end, int(data.counts[~known].sum()), effort)
        elif known.sum() >= 5 and data.counts[known].sum() >= _LEAST_FAILURES[series.family]:
            yield from _ahead(series, data.until(share * data.end), reaches)


def _ahead(series: ProjectHistory, past: FailureData, reaches: tuple[float, ...]) -> Iterator[Case]:
    data = series.data
    for reach in reaches:
        stop = past.end * (1 + reach)
        if stop > data.end * (1 + 1e-9):
            continue
        if data.kind == "counts":
            later = data.times[data.times > past.end]
            stop = later[np.abs(later - stop).argmin()]
        if 0.5 <= (stop / past.end - 1) / reach <= 2:
            yield Case(series, past, reach, stop - past.end, data.until(stop).n_failures - past.n_failures)


def by_family(rows: pd.DataFrame) -> pd.DataFrame:
    """Each column's mean. Within a family every project weighs the same."""
    return rows.groupby(["family", "project"]).mean().groupby("family").mean()
