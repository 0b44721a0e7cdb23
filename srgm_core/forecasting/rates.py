"""The curves that a failure rate may follow. Time is in test lengths from the end of testing, where the rate is 1."""

import numpy as np

from ..arrays import Array

# How fast the failure rate may be falling at the end of testing, per test length. The first is no growth at all.
_DECAYS = np.concatenate([[1e-9], np.geomspace(0.08, 60, 36)])
DECAY, IS_POWER = np.tile(_DECAYS, 2), np.repeat([0.0, 1.0], len(_DECAYS))
# The power tails start this long before the end, and so before testing did, which keeps their early rates finite.
POWER_AGE = 1.1

_POWER_TAIL = 1 / 3


def aged(t: Array, is_power: Array) -> Array:
    """Time as a curve feels it: the rate is exp(-decay × this)."""
    return np.where(is_power, POWER_AGE * np.log1p(t / POWER_AGE), t)


def integral(t: Array, decay: Array, is_power: Array) -> Array:
    """Of a curve's rate, from the end of testing to t."""
    falling = np.where(decay < 1e-6, 1e-300, decay) - is_power / POWER_AGE
    with np.errstate(over="ignore"):
        amount: Array = -np.expm1(-falling * aged(t, is_power)) / falling
    return np.where(np.isinf(t) & (decay < 1e-6), np.inf, amount)


def prior(typical_decay: float, no_growth: float) -> Array:
    """Each curve's chance before any data."""
    decays = _DECAYS[1:] / typical_decay
    growing = decays / (1 + decays**2) ** 2
    one_shape = np.append(no_growth, (1 - no_growth) * growing / growing.sum())
    return np.concatenate([(1 - _POWER_TAIL) * one_shape, _POWER_TAIL * one_shape])
