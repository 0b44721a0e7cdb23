"""The decision against a known truth: python benchmarks/decision.py [TESTS]

Each row has synthetic tests of one shape. One goal is just tighter than the true rate at the end of testing, one is
twice that rate, and the wait is that for the true rate 0.3 test lengths later.
"""

import math
import sys

import numpy as np
from synthetic import STEPS, TIMES, synthetic

import srgm_core as srgm

WAIT = 0.3
# The log rate, the failures expected, and the mean size of a burst.
SHAPES = {
    "Falls by e^2.5": (-2.5 * TIMES, 150, 1),
    "Falls by e^4": (-4 * TIMES, 150, 1),
    "Falls by e^2.5, 2,000 failures": (-2.5 * TIMES, 2000, 1),
    "S-shaped, 2,000 failures": (np.log(TIMES + 1e-6) - 5 * TIMES, 2000, 1),
    "Musa-Okumoto, 2,000 failures": (-np.log1p(19 * TIMES), 2000, 1),
    "Power law, 2,000 failures": (-0.6 * np.log(TIMES + 1e-3), 2000, 1),
    "Falls 20-fold, as Musa-Okumoto": (-np.log1p(19 * TIMES), 150, 1),
    "No growth": (0 * TIMES, 150, 1),
    "No growth, in bursts of 6": (0 * TIMES, 300, 6),
    "Stalls at 60%": (-2 * np.minimum(TIMES / 0.6, 1), 150, 1),
    "Trebles at 90%": (-3 * TIMES + np.where(TIMES > 0.9, math.log(3), 0), 200, 1),
    "Turns at 70%, and doubles": (np.maximum(-3 * TIMES, -2.1 + math.log(2) * (TIMES - 0.7) / 0.3), 200, 1),
}


def main(tests: str = "500") -> None:
    rng = np.random.default_rng(0)
    for name, (log_rate, failures, burst) in SHAPES.items():
        rows, fall = [], math.exp(np.interp(1 + WAIT, TIMES, log_rate) - log_rate[STEPS])
        for _ in range(int(tests)):
            test = synthetic(name, log_rate, failures, burst, rng)
            shown, later = (
                srgm.standing(test.data).shown,
                srgm.decide(test.data, intensity=test.rate * (fall if fall < 1 else 0.5)),
            )
            rows.append((shown <= test.rate / 1.02, shown <= 2 * test.rate, later.further))
        wrong, easy, waits = np.array(rows).T
        wait = f"median wait {np.nanmedian(waits) / WAIT:.1f} × the truth" if fall < 1 else ""
        dated = f"given a date {np.isfinite(waits).mean():.0%}"
        print(f"{name:32} wrongly met {wrong.mean():.0%}  easy goal met {easy.mean():.0%}  {dated}  {wait}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
