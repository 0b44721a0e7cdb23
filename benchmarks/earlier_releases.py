"""Do earlier releases improve the forecast? python benchmarks/earlier_releases.py FOLDER

FOLDER holds index.csv, with each series' name, project, product, release_order and end, and series.csv.gz, with the
name and time of each failure. Each release is cut at 30, 50 and 70% of its time, and forecast 30% further. The
forecast's median is then moved, in log(1 + count), by some share of what the product's last release suggests. That
share is fitted on the other projects.
"""

import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

import srgm_core as srgm

CUTS, REACH, LEAST_FAILURES = (0.3, 0.5, 0.7), 0.3, 30
SHARES = np.linspace(-0.5, 1, 31)
HINTS = {
    "count": "The last release's count at that age",
    "shape": "Its count, scaled to this release's so far",
    "miss": "The forecast's miss on it at that age",
}


def pairs(folder: Path) -> Iterator[tuple[str, float, srgm.FailureData, srgm.FailureData]]:
    """The project, the time from one release's start to the next's, and the two releases."""
    index = pd.read_csv(folder / "index.csv", parse_dates=["start_date"]).query(
        "family == 'release' and kind == 'times'"
    )
    times = dict(list(pd.read_csv(folder / "series.csv.gz").groupby("name")["time"]))
    for _, group in index.groupby(["product", index["name"].str.endswith("-year")]):
        for last, this in pairwise(group.sort_values("release_order").to_dict("records")):
            before, after = (srgm.FailureData.from_times(times[each["name"]], each["end"]) for each in (last, this))
            yield this["project"], (this["start_date"] - last["start_date"]).days, before, after


def came(data: srgm.FailureData, start: float, stop: float) -> int:
    return int(((data.times > start) & (data.times <= stop)).sum())


def cases(folder: Path) -> Iterator[dict[str, object]]:
    for project, lead, last, this in pairs(folder):
        for cut in this.end * np.array(CUTS):
            stop = cut * (1 + REACH)
            is_known = stop <= min(last.end, cut + lead)
            if not is_known or came(this, 0, cut) < LEAST_FAILURES or came(last, 0, cut) < 5:
                continue
            ours, theirs = (np.log1p(srgm.forecast(each.until(cut), stop - cut).median) for each in (this, last))
            before, scale = came(last, cut, stop), came(this, 0, cut) / came(last, 0, cut)
            hints = np.log1p(before) - ours, np.log1p(before * scale) - ours, np.log1p(before) - theirs
            yield {
                "project": project,
                "error": np.log1p(came(this, cut, stop)) - ours,
                **dict(zip(HINTS, hints, strict=True)),
            }


def main(folder: str) -> None:
    found = pd.DataFrame(cases(Path(folder)))
    alone = found["error"].abs().groupby(found["project"]).mean()
    print(f"{len(found)} forecasts in {len(alone)} projects. The forecast alone: error {alone.mean():.3f}")
    for hint, title in HINTS.items():
        moved = pd.DataFrame({share: (found["error"] - share * found[hint]).abs() for share in SHARES})
        errors = moved.groupby(found["project"]).mean()
        held_out = np.array([errors.loc[each, errors.drop(each).mean().idxmin()] for each in errors.index])
        gain = alone.to_numpy() - held_out
        print(
            f"{title:45} share {errors.mean().idxmin():.2f}  error {held_out.mean():.3f}"
            f"  gain {gain.mean():.3f} ± {gain.std(ddof=1) / len(gain) ** 0.5:.3f}  better in {(gain > 0).sum()}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
