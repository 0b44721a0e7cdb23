"""Intervals and tests of fit on data in bursts or in whole days: python benchmarks/bursts.py [TESTS]

The truth is Goel-Okumoto with 200 faults, watched for 30 days, by when 92% of them are found.
"""

import sys

import numpy as np

import srgm_core as srgm
from srgm_core.stats.inference.goodness_of_fit import goodness_of_fit

FAULTS, DAYS, RATE = 200, 30, 2.5 / 30
ENDS = np.arange(1, DAYS + 1)
MEANS = np.diff(FAULTS * -np.expm1(-RATE * ENDS), prepend=0)
MTTF = np.exp(RATE * DAYS) / (FAULTS * RATE)


def report(label: str, tests: list[srgm.FailureData]) -> None:
    fits = [srgm.fit(data, "goel-okumoto") for data in tests]
    held = np.mean([low <= MTTF <= high for low, high in (srgm.intervals(fit).mttf for fit in fits)])
    failed = np.mean([goodness_of_fit(fit).fits is False for fit in fits])
    print(f"{label:32} 90% intervals hold the MTTF in {held:.0%}; the 5% test of fit fails {failed:.0%}", flush=True)


def main(tests: str = "500") -> None:
    rng, size = np.random.default_rng(0), (int(tests), DAYS)
    for dispersion in (1, 3, 6):
        means = rng.gamma(MEANS / (dispersion - 1), dispersion - 1, size) if dispersion > 1 else MEANS
        counted = [srgm.FailureData.from_counts(ENDS, counts) for counts in rng.poisson(means, size)]
        report(f"Counts with dispersion {dispersion}", counted)
    report(
        "Times in whole days",
        [srgm.FailureData.from_times(ENDS.repeat(each), DAYS) for each in rng.poisson(MEANS, size)],
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
