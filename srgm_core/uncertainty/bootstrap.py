"""Refits to resampled data."""

from dataclasses import replace

import numpy as np

from ..data import FailureData
from ..fitting import Fit
from ..fitting.fitted import Curves
from ..fitting.result import fitted_data
from ..fitting.simulation import refit, simulate, timed


def parametric(fit: Fit, size: int, rng: np.random.Generator) -> Curves:
    """Tests simulated from the fitted model."""
    return refit(fit, simulate(fit, size, rng) or [fitted_data(fit)])[0]


def gaver_jacobs(fit: Fit, size: int, rng: np.random.Generator) -> Curves:
    """Gaver and Jacobs (2014), section 5: the failures are drawn with replacement, and their number is Poisson."""
    data = fitted_data(fit)
    curves = refit(fit, [_redrawn(data, rng) for _ in range(size)])[0]
    numbers = rng.poisson(data.n_failures, curves.scale.shape)
    return replace(curves, scale=curves.scale * np.maximum(numbers, 0.5) / data.n_failures)


def _redrawn(data: FailureData, rng: np.random.Generator) -> FailureData:
    if data.kind == "times":
        return timed(np.sort(rng.choice(data.times, data.n_failures)), data.end)
    return replace(data, counts=rng.multinomial(data.n_failures, data.counts / data.n_failures))
