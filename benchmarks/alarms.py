"""False alarms and power under busy spells: python benchmarks/alarms.py [WHAT ...] [--tests N]

All tests are synthetic. A week's rate is multiplied by a log-normal factor, whose log has the given spread and a
weekly autocorrelation of 0.7. Each line gives the share of the tests that raise the alarm.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from srgm_core import FailureData, laplace
from srgm_core.common.arrays import Array
from srgm_core.data.systems import pooled
from srgm_core.stats.change_points.detection import clear_change
from srgm_core.stats.compare.releases import Release, difference_p_value
from srgm_core.stats.compare.shares import PartCounts
from srgm_core.stats.fleets.fleet import beta_bounds, fleet
from srgm_core.stats.trend import trend

AUTOCORRELATION, RISK, STEPS, PARTS = 0.7, 0.1, 20, 8
# The rate at each share of the test, up to a factor.
SHAPES: dict[str, Callable[[Array], Array]] = {
    "steady": np.ones_like,
    "power law": lambda share: share**-0.3,
    "Goel-Okumoto": lambda share: np.exp(-3 * share),
    "Musa-Okumoto": lambda share: 1 / (1 + 20 * share),
    "delayed S": lambda share: share * np.exp(-5 * share),
    "inflection S": lambda share: np.cosh(5 * (share - 0.4)) ** -2,
    "rises fourfold": lambda share: 4**share,
    "drops to a third": lambda share: np.where(share < 0.5, 3.0, 1.0),
    "triples": lambda share: np.where(share < 0.6, 1.0, 3.0),
    "new build": lambda share: np.where(share < 0.6, np.exp(-3 * share), 1.5 * np.exp(-3 * (share - 0.6))),
}


@dataclass(frozen=True)
class Case:
    """A kind of test: its weeks, its mean failures a week, the spread of its spells, and its bursts' mean size."""

    weeks: int
    rate: float
    spread: float = 0.0
    shape: str = "steady"
    kind: str = "counts"
    burst: int = 1

    def times(self, rng: np.random.Generator, factor: float = 1.0) -> Array:
        lags = np.abs(np.subtract.outer(np.arange(self.weeks), np.arange(self.weeks)))
        logs = self.spread * np.linalg.cholesky(AUTOCORRELATION**lags) @ rng.normal(size=self.weeks)
        steps = np.arange(self.weeks * STEPS)
        curve = SHAPES[self.shape]((steps + 0.5) / len(steps))
        means = factor * self.rate / STEPS * curve / curve.mean() * np.exp(logs - self.spread**2 / 2).repeat(STEPS)
        bursts = steps.repeat(rng.poisson(means / self.burst))
        return np.sort((bursts + rng.random(len(bursts))) / STEPS).repeat(rng.geometric(1 / self.burst, len(bursts)))

    def test(self, rng: np.random.Generator) -> FailureData:
        times = self.times(rng)
        if self.kind == "times":
            return FailureData.from_times(times, self.weeks)
        return FailureData.from_counts(np.arange(1, self.weeks + 1), np.bincount(times.astype(int), None, self.weeks))

    def __str__(self) -> str:
        noise = f"spread {self.spread:g}" + (f", bursts of {self.burst}" if self.burst > 1 else "")
        return f"{self.shape}, {self.weeks} weeks of {self.rate:g}, {noise}, {self.kind}"


NO_TREND = (
    Case(30, 3.3),
    Case(30, 13, burst=4),
    Case(13, 10, 0.5),
    Case(26, 2, 0.5),
    Case(26, 10, 0.25),
    Case(26, 10, 0.5),
    Case(26, 5, 0.5, kind="times"),
    Case(52, 10, 0.5),
    Case(52, 50, 1.0),
    Case(104, 5, 0.5, kind="times"),
)


def report(case: object, tests: int, alarms: Callable[[], dict[str, bool]]) -> None:
    found = [alarms() for _ in range(tests)]
    shares = (f"{name} {np.mean([each[name] for each in found]):.0%}" for name in found[0])
    print(f"  {case!s:62}", ", ".join(shares), flush=True)


def trends(rng: np.random.Generator, tests: int) -> None:
    def alarms() -> dict[str, bool]:
        data = case.test(rng)
        verdict = trend(data, 1 - RISK).verdict
        return {"plain worse": laplace(data)[-1] > 1.2816, "worse": verdict == "decay", "growth": verdict == "growth"}

    trending = [Case(30, 3.3, 0, "power law"), Case(26, 10, 0.5, "Goel-Okumoto")]
    trending += [
        Case(26, 4, 0, "rises fourfold"),
        Case(26, 10, 0.5, "rises fourfold"),
        Case(52, 10, 0.5, "rises fourfold"),
    ]
    for case in (*NO_TREND, *trending):
        report(case, 3 * tests, alarms)


def parts(rng: np.random.Generator, tests: int) -> None:
    """Of eight parts, the first has the case's shape and the others are steady. Each has spells of its own."""

    def alarms() -> dict[str, bool]:
        steady = Case(case.weeks, case.rate, case.spread, burst=case.burst)
        edges = np.linspace(0, case.weeks, 25 if case.kind == "times" else min(case.weeks, 26) + 1)
        counts = np.array([np.histogram(each.times(rng), edges)[0] for each in (case, *[steady] * (PARTS - 1))], float)
        found = PartCounts(edges / case.weeks, counts, counts.sum(axis=0)).trends(RISK)
        return {"any worse": "worse" in found, "the first": found[0] == "worse"}

    for case in (*NO_TREND, Case(26, 4, 0, "rises fourfold"), Case(52, 10, 0.5, "rises fourfold")):
        report(case, tests // 2, alarms)


def releases(rng: np.random.Generator, tests: int) -> None:
    def differs(factor: float) -> bool:
        step = float(case.kind == "counts")
        one, other = (Release("", 0, case.weeks, case.times(rng, each), None, step) for each in (1, factor))
        return difference_p_value(one, other, case.weeks) <= RISK

    for case in (*NO_TREND, Case(26, 10, 0.5, "Goel-Okumoto")):
        report(case, tests, lambda: {"alike": differs(1), "twice as many": differs(2)})


def changes(rng: np.random.Generator, tests: int) -> None:
    def alarms() -> dict[str, bool]:
        return {"named": clear_change(case.test(rng)) is not None}

    smooth = ("Goel-Okumoto", "Musa-Okumoto", "delayed S", "inflection S")
    sudden = ("drops to a third", "triples", "new build")
    cases = [Case(30, rate, 0, shape) for shape in smooth for rate in (3.3, 30)]
    cases += [Case(30, 10, 0, "Goel-Okumoto", "times"), Case(30, 10, 0.5, "Goel-Okumoto")]
    cases += [Case(30, rate, spread, shape) for shape in sudden for rate, spread in ((3.3, 0), (13, 0), (13, 0.25))]
    for case in (*NO_TREND, *cases):
        report(case, tests // 2, alarms)


def fleets(rng: np.random.Generator, tests: int) -> None:
    """A system has 10 t^0.7 failures by the age t, times a factor of its own where the systems differ."""

    def holds() -> dict[str, bool]:
        codes = np.arange(size).repeat(rng.poisson(10 * (rng.gamma(4, 1 / 4, size) if differ else np.ones(size))))
        ages = rng.random(len(codes)) ** (1 / 0.7)
        found = fleet(pooled([*map(str, range(size))], np.zeros(size), np.ones(size), codes, ages))
        (low, high), betas = found.bounds(0.8), beta_bounds(found, 0.9)
        return {"90% bounds hold the mean": low <= 10 * 0.8**0.7 <= high, "and β": betas[0] <= 0.7 <= betas[1]}

    for size in (2, 3, 5, 14):
        for differ in (False, True):
            report(f"{size} systems that {'differ' if differ else 'are alike'}", tests, holds)


if __name__ == "__main__":
    jobs = {"trend": trends, "parts": parts, "releases": releases, "changes": changes, "fleets": fleets}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", nargs="*", help=", ".join(jobs))
    parser.add_argument(
        "--tests", type=int, default=300, help="the trend takes three times as many; parts and changes, half"
    )
    arguments = parser.parse_args()
    for job in arguments.what or jobs:
        print(job)
        jobs[job](np.random.default_rng(0), arguments.tests)
