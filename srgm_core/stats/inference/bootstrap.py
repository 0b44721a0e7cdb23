"""Refits to resampled data. Where failures come in bursts, `burst` of them carry the evidence of one."""

from dataclasses import replace

import numpy as np

from srgm_core.data.failures import FailureData
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.curves import Curves
from srgm_core.stats.fitting.result import fitted_data
from srgm_core.stats.fitting.simulation import enlarged, refit, simulate, timed


def parametric(fit: Fit, size: int, rng: np.random.Generator, burst: float) -> Curves:
    """Refit the model to tests that are simulated from it: the parametric bootstrap."""
    if fit.likelihood == "counts" or burst == 1:
        return refit(fit, simulate(fit, size, rng, burst=burst) or [fitted_data(fit)])[0]
    events = _events(fit.data, burst)
    curves = refit(fit, simulate(fit, size, rng, events) or [fitted_data(fit)])[0]
    return enlarged(curves, fit.data.n_failures / events)


def gaver_jacobs(fit: Fit, size: int, rng: np.random.Generator, burst: float) -> Curves:
    """Gaver and Jacobs (2014), section 5: the failures are drawn with replacement, and their number is Poisson.

    Failure times are drawn singly, as in the paper. Only counts are drawn in bursts.
    """
    data = fitted_data(fit)
    events = _events(data, burst) if data.kind == "counts" else data.n_failures
    curves = refit(fit, [_redrawn(data, events, rng) for _ in range(size)])[0]
    numbers = rng.poisson(events, curves.scale.shape)
    return replace(curves, scale=curves.scale * np.maximum(numbers, 0.5) / events)


def _events(data: FailureData, burst: float) -> int:
    return max(round(data.n_failures / burst), 1)


def _redrawn(data: FailureData, events: int, rng: np.random.Generator) -> FailureData:
    if data.kind == "times":
        return timed(np.sort(rng.choice(data.times, events)), data.end)
    drawn = rng.multinomial(events, data.counts / data.n_failures)
    return replace(data, counts=np.diff(drawn.cumsum() * data.n_failures // events, prepend=0))
