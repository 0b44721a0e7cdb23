"""How the growth models' intervals and tests allow for failures that come in bursts."""

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..data import FailureData
from .dispersion import Dispersion, dispersion


def in_time(data: FailureData) -> FailureData:
    """To a model that goes by time alone, uneven effort is one more cause of scatter."""
    return replace(data, effort={}) if data.effort else data


def dispersion_in_time(data: FailureData) -> Dispersion:
    return dispersion(in_time(data))


def widening(scatter: Dispersion, share: float) -> float:
    """The factor on a variance that gives this quantile: the dispersion, and more for being only an estimate."""
    return (scatter.quantile(share) / Dispersion().quantile(share)) ** 2


def likely_ratios(scatter: Dispersion, size: int) -> Array:
    """Seeded draws of the true dispersion, which its estimate leaves in doubt."""
    if not scatter.bursty:
        return np.ones(size)
    return scatter.ratio * scatter.degrees / np.random.default_rng(1).chisquare(scatter.degrees, size)
