"""How often 90% intervals hold the truth, for SFRAT's five models: python benchmarks/coverage.py [TESTS [METHOD]]

Each model's truth has the shape of its fit to SYS1, scaled to expect 30, 100 or 300 failures.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import srgm_core as srgm
from srgm_core.stats.fitting.batch import Fits
from srgm_core.stats.fitting.result import curves_of
from srgm_core.stats.fitting.simulation import simulate
from srgm_core.stats.models import PRESETS
from srgm_core.stats.models.rows import StackedData

SYS1 = srgm.read(Path(__file__).parents[1] / "sample_data" / "sys1.csv")


def coverage(name: str, failures: int, tests: int, method: str) -> dict[str, float]:
    fit = srgm.fit(SYS1, name)
    (curves,) = curves_of(fit).groups
    truth = replace(curves, scale=curves.scale * failures / curves.n, n=np.full_like(curves.n, failures))
    values = truth.model.report(truth.end, *truth.arguments)
    params = {key: value.item() for key, value in zip(truth.model.parameters, values, strict=True)}
    held = []
    for data in simulate(fit, tests, np.random.default_rng(0), failures):
        found = srgm.intervals(srgm.fit(data, name), method=method, resamples=200)
        now = Fits.of(truth.model, [truth], StackedData.of([data]))
        wanted = params | {"mttf": now.mttf[0], "remaining": now.remaining[0]}
        ranges = found.params | {"mttf": found.mttf, "remaining": found.remaining}
        held.append([ranges[key][0] * (1 - 1e-9) - 1e-9 <= value <= ranges[key][1] for key, value in wanted.items()])
    return dict(zip(wanted, np.mean(held, axis=0), strict=True))


def main(tests: str = "500", method: str = "profile") -> None:
    for name in PRESETS["sfrat"]:
        for failures in (30, 100, 300):
            shares = coverage(name, failures, int(tests), method)
            print(
                f"{name:17} {failures:4}", "  ".join(f"{key} {share:.0%}" for key, share in shares.items()), flush=True
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
