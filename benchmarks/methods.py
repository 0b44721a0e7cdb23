"""Speed and accuracy of the papers' methods.

python benchmarks/methods.py speed      CPU time of each view, uncached
python benchmarks/methods.py accuracy   how often ranges hold the truth, and tests and charts raise false alarms
python benchmarks/methods.py sample     prints sample_data/failure-modes.csv
"""

import argparse
import time
from collections.abc import Iterator

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.common import cache
from srgm_core.data.failures import FailureData
from srgm_core.stats.control import control_chart
from srgm_core.stats.few_failures import next_fault
from srgm_core.stats.growth import crow_amsaa
from srgm_core.stats.modes import ModeType, failure_modes
from srgm_core.stats.modes.simulation import simulate_log
from srgm_core.views.registry import VIEWS

LOGIC = ModeType(80, 0.008, 0.6, mixing="gamma", shape=1.5, name="Logic")
TIMING = ModeType(40, 0.005, 0.4, name="Timing")
UNEVEN = ModeType(80, 0.008, 0.6, mixing="gamma", shape=0.7, name="Uneven")
STABLE = ModeType(80, 0.006, 0.6, mixing="stable", shape=0.7, name="Stable")
END = 500

TIMED = [
    VIEWS[name]
    for name in ("control-chart", "duane", "failure-modes", "few-failures", "mode-projection", "test-phases")
]


def sample() -> None:
    data, _ = simulate_log([LOGIC, TIMING], END, np.random.default_rng(3))
    print("Time (hours),Mode,Type,Fix worked")
    for when, *marks in zip(data.times, *data.marks.values(), strict=True):
        print(f"{when:.2f}", *marks, sep=",")


def speed() -> None:
    random = np.random.default_rng(0)
    print(f"{'CPU seconds':>18}", *(f"{view.name:>16}" for view in TIMED))
    for size in (136, 1_000, 10_000, 250_000):
        data = FailureData.from_times(np.sort(random.exponential(100, round(1.2 * size)))[:size])
        print(f"{size:>9,} failures", *(f"{seconds:16.3f}" for seconds in _timed(data)))


def _timed(data: FailureData) -> Iterator[float]:
    inputs = {"expected-faults": 2 * data.n_failures, "project-until": 2 * data.end, "operational-time": data.end / 2}
    for view in TIMED:
        seconds = []
        for _ in range(2):
            cache.clear()
            start = time.process_time()
            view.build(Analysis(data, inputs))
            seconds.append(time.process_time() - start)
        yield min(seconds)


def accuracy() -> None:
    random = np.random.default_rng(0)
    for termination in ("time", "failure", "grouped"):
        _crow(termination, random)
    for faults, found in ((15, 3), (15, 9), (400, 300)):
        _few_failures(faults, found, random)
    for size in (22, 136, 1000):
        _control_chart(size, random)
    for kind in (TIMING, LOGIC, STABLE, UNEVEN):
        _unseen(kind, random)


def _crow(termination: str, random: np.random.Generator, runs: int = 1000, beta: float = 0.6) -> None:
    held, rejected = [], []
    for _ in range(runs):
        times = random.standard_exponential(200).cumsum() ** (1 / beta)
        if termination == "grouped":
            ends = np.linspace(0, 60 ** (1 / beta), 11)
            data = FailureData.from_counts(ends[1:], np.histogram(times, ends)[0])
        elif termination == "time":
            data = FailureData.from_times(times).until(15 ** (1 / beta))
        else:
            data = FailureData.from_times(times[:15])
        model = crow_amsaa(data)
        (low, high), test = model.mtbf_bounds(0.9), model.fit_test()
        held.append(low <= data.end ** (1 - beta) / beta <= high)
        rejected.append(test is not None and test.p_value < 0.1)
    print(f"Crow-AMSAA, {termination}: 90% bounds hold {np.mean(held):.1%}, 10% test rejects {np.mean(rejected):.1%}")


def _few_failures(faults: int, found: int, random: np.random.Generator, runs: int = 2000) -> None:
    held = []
    for total in random.poisson(faults, runs):
        if total > found:
            times = np.sort(random.standard_exponential(total))
            percentile = next_fault(FailureData.from_times(times[:found]), faults).cdf(times[found] - times[found - 1])
            held.append(0.05 <= percentile <= 0.95)
    print(f"Few failures, {found} of {faults} found: 90% interval holds {np.mean(held):.1%}")


def _control_chart(size: int, random: np.random.Generator) -> None:
    tests = [FailureData.from_times(np.sort(random.weibull(1.1, size))) for _ in range(50_000 // size)]
    paper = np.mean([len(control_chart(data).signals) for data in tests]) / (size - 1)
    calibrated = np.mean([len(control_chart(data, limits="calibrated").signals) for data in tests]) / (size - 1)
    print(f"Control chart, {size} failures: {paper:.1%} of steps signal, {calibrated:.2%} with calibrated limits")


def _unseen(kind: ModeType, random: np.random.Generator, runs: int = 300) -> None:
    rows = []
    for _ in range(runs):
        data, (truth,) = simulate_log([kind], END, random)
        (estimate,) = failure_modes(data)
        low, high = estimate.unseen_range(0.9)
        rows.append((truth, estimate.unseen, low <= truth <= high, high == np.inf, estimate.fit.mixing == kind.mixing))
    true, estimated = np.median(rows, axis=0)[:2]
    held, open_ended, chosen = np.mean(rows, axis=0)[2:]
    print(
        f"Unseen modes, {kind.mixing} {kind.shape:g}: median {true:g} true and {estimated:.1f} estimated; "
        f"90% range holds {held:.0%} and has no upper end in {open_ended:.0%}; "
        f"the true distribution is chosen in {chosen:.0%}"
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, accuracy, sample)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()
