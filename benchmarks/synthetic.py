"""Synthetic tests whose true failure rate is known, as that of no real test is."""

from dataclasses import dataclass

import numpy as np

from srgm_core import FailureData
from srgm_core.common.arrays import Array

STEPS = 400
# The test ends at time 1, and its future runs to 2.
TIMES = (np.arange(2 * STEPS) + 0.5) / STEPS
KINDS = ("growth", "stall", "bad build", "turn", "no growth", "growth")


@dataclass(frozen=True)
class Synthetic:
    """`rate` is the true one at the end of testing. `later` holds the failures in each step after that."""

    kind: str
    data: FailureData
    rate: float
    later: Array


def synthetic(kind: str, log_rate: Array, failures: float, burst: float, rng: np.random.Generator) -> Synthetic:
    """Failures come in bursts of the mean size `burst`."""
    means = np.exp(log_rate) * failures / np.exp(log_rate[:STEPS]).sum()
    bursts = rng.poisson(means / burst)
    counts = bursts + rng.negative_binomial(np.maximum(bursts, 1e-9), 1 / burst)
    data = FailureData.from_times(np.repeat(TIMES[:STEPS], counts[:STEPS]), 1)
    return Synthetic(kind, data, float(means[STEPS - 1] * STEPS), counts[STEPS:].astype(float))


def varied(kind: str, rng: np.random.Generator) -> Synthetic:
    """A test of this kind, with its size, its curve and the time and size of any change drawn at random."""
    decay, change = rng.uniform(1, 5), 1 - rng.uniform(0.03, 0.4)
    curve = -decay * TIMES if rng.random() < 2 / 3 else -np.log1p(np.expm1(0.7 * decay) * TIMES)
    stalled = np.maximum(curve, np.interp(change, TIMES, curve))
    log_rate = {
        "growth": curve,
        "stall": stalled,
        "bad build": curve + np.where(1 - rng.uniform(0.02, 0.2) < TIMES, np.log(rng.uniform(1.5, 5)), 0),
        "turn": stalled + np.maximum(TIMES - change, 0) * rng.uniform(1, 4),
        "no growth": TIMES * max(0, rng.uniform(-2, 2)),
    }[kind]
    burst = rng.uniform(2, 8) if rng.random() < (0.6 if kind == "no growth" else 0.15) else 1.0
    return synthetic(kind, log_rate, np.exp(rng.uniform(np.log(60), np.log(500))) * np.sqrt(burst), burst, rng)
