"""Test effort, changes of regime and several systems: their samples, speed and accuracy.

python benchmarks/programmes.py samples       writes the four synthetic samples to sample_data/
python benchmarks/programmes.py speed         CPU time of each view, uncached, at once and ten times its sample's size
python benchmarks/programmes.py fits FILE...  CPU time of every activity model of each file, fitted one by one
python benchmarks/programmes.py accuracy      false alarms and power of the test for a system that stands out
"""

import argparse
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import combinations, product
from pathlib import Path

import numpy as np

from srgm_core import FailureData, read
from srgm_core.analysis.analysis import Analysis
from srgm_core.common import cache
from srgm_core.common.arrays import Array
from srgm_core.data.systems import pooled
from srgm_core.stats.activities.fitting import activities
from srgm_core.stats.activities.hazards import HAZARDS
from srgm_core.stats.fleets.fleet import fleet
from srgm_core.stats.fleets.outliers import compared
from srgm_core.views.answering import answer
from srgm_core.views.registry import VIEWS

SAMPLES = Path(__file__).parents[1] / "sample_data"
MONDAY = np.datetime64("2026-01-05")
TESTS = 300


def effort(scale: int) -> Iterator[str]:
    """Test and load hours find faults, and review hours don't. There is a holiday, and testing winds down."""
    rng, weeks = np.random.default_rng(11), 26 * scale
    share = np.arange(weeks) / weeks
    pace = np.interp(share, [0, 0.6, 0.75, 1], [1, 1, 0.45, 0.3]) * (np.arange(weeks) % 26 != 13)
    hours = np.round(pace * rng.uniform([[60], [0], [4]], [[100], [30], [16]], (3, weeks)))
    rates = (0.0004 * hours[0] + 0.0008 * hours[1]) / scale
    counts = rng.poisson(480 * scale * -np.diff(np.exp(-np.cumsum(rates)), prepend=1))
    yield "Week starting,Failures,Test hours,Load test hours,Review hours"
    for week, (count, amounts) in enumerate(zip(counts, hours.T.astype(int), strict=True)):
        yield ",".join(map(str, [MONDAY + 7 * week, count, *amounts]))


def phases(scale: int) -> Iterator[str]:
    """The rate falls steadily, but a new build after ten weeks brings new faults."""
    rng = np.random.default_rng(2)
    days = np.append(rng.exponential(40, 90 * scale), 70 + rng.exponential(28, 130 * scale))
    yield "Reported"
    for day in np.sort(days[days < 126]):
        yield str(MONDAY + np.timedelta64(int(day * 1440) + 1, "m")).replace("T", " ")


def fleet_log(scale: int) -> Iterator[str]:
    """Each unit fails less as it ages. One fails three times as often as the rest, and some are watched from later."""
    rng = np.random.default_rng(1)
    yield "System,Hours,Event"
    for number in range(1, 14 * scale + 1):
        start, end = 200 * (number % 5 == 0), round(rng.uniform(900, 2000), -1)
        expected = (3 if number == 7 else 1) * 0.05 * end**0.7
        ages = np.sort(end * rng.random(rng.poisson(expected)) ** (1 / 0.7))
        yield from _system(f"Unit {number}", start, end, ages[ages > start])


def prototypes(scale: int) -> Iterator[str]:
    """Three rigs share 110 faults, each of which is fixed on all of them once it has shown on one."""
    rng, ends = np.random.default_rng(3), np.array([600, 600, 380])
    first = rng.exponential(520, (110 * scale, len(ends)))
    first[first > ends] = np.inf
    for rig, end in enumerate(ends):
        ages = first.min(axis=1)[first.argmin(axis=1) == rig]
        yield from ["System,Hours,Event"] if not rig else []
        yield from _system(f"Rig {'ABC'[rig]}", 0, end, np.sort(ages[np.isfinite(ages)]))


def _system(name: str, start: float, end: float, ages: Array) -> Iterator[str]:
    yield f"{name},{start:g},start"
    yield from (f"{name},{age:.1f},failure" for age in np.ceil(10 * ages) / 10)
    yield f"{name},{end:g},end"


# Each sample's lines, settings and views.
CASES: dict[str, tuple[Callable[[int], Iterator[str]], dict[str, object], tuple[str, ...]]] = {
    "effort": (effort, {"effort-budget": 80}, ("failures", "trend", "phases", "activities")),
    "phases": (phases, {"events": [{"at": "2026-03-16", "name": "Build 2"}]}, ("failures", "trend", "phases")),
    "fleet": (fleet_log, {"systems": "fleet"}, ("failures", "trend", "fleet")),
    "prototypes": (prototypes, {"systems": "prototypes"}, ("failures", "trend", "fleet")),
}


def write(folder: Path, scale: int) -> None:
    for name, (lines, _, _) in CASES.items():
        (folder / f"{name}.csv").write_text("\n".join(lines(scale)) + "\n", encoding="utf-8")


def speed() -> None:
    for scale in (1, 10):
        with tempfile.TemporaryDirectory() as folder:
            write(Path(folder), scale)
            for name, (_, settings, views) in CASES.items():
                data = read(Path(folder) / f"{name}.csv")
                times = (f"{view} {_seconds(view, data, settings):.3f} s" for view in views)
                print(f"{name:>10} ×{scale:<2} {len(data.times):>5,} rows: ", ", ".join(times))


def _seconds(view: str, data: FailureData, settings: dict[str, object]) -> float:
    seconds = []
    for _ in range(3):
        cache.clear()
        start = time.process_time()
        answer(VIEWS[view], Analysis(data, settings))
        seconds.append(time.process_time() - start)
    return min(seconds)


def fits(paths: list[Path]) -> None:
    sets, start = [read(path) for path in paths], time.process_time()
    fitted = [
        activities(data, hazard, use)
        for data in sets
        for hazard, size in product(HAZARDS, range(len(data.effort) + 1))
        for use in combinations(data.effort, size)
    ]
    limits = sum(fit.status == "limit" for fit in fitted)
    print(f"{len(fitted)} fits, {limits} at a limit, in {time.process_time() - start:.2f} s of CPU")


def accuracy() -> None:
    rng = np.random.default_rng(0)
    for factor in (1, 3):
        flagged = np.array([_flagged(rng, factor) for _ in range(TESTS)])
        print(f"14 systems, the first ×{factor}: it stands out in {flagged[:, 0].mean():.1%}", end="")
        print(f", another in {flagged[:, 1:].any(axis=1).mean():.1%}")


def _flagged(rng: np.random.Generator, factor: float) -> Array:
    ends = rng.uniform(900, 2000, 14)
    codes = np.repeat(np.arange(14), rng.poisson(0.05 * ends**0.7 * np.append(factor, np.ones(13))))
    data = pooled([*map(str, range(14))], 0 * ends, ends, codes, ends[codes] * rng.random(len(codes)) ** (1 / 0.7))
    return (compared(fleet(data)).p_values <= 0.05).astype(float)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=["samples", "speed", "fits", "accuracy"])
    parser.add_argument("files", nargs="*", type=Path, default=[SAMPLES / "effort.csv"])
    arguments = parser.parse_args()
    jobs: dict[str, Callable[[], None]] = {
        "samples": lambda: write(SAMPLES, 1),
        "speed": speed,
        "fits": lambda: fits(arguments.files),
        "accuracy": accuracy,
    }
    jobs[arguments.what]()
