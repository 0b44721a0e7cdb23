"""The modes removed and remaining over time, as an infinite-server queue. Both numbers are Poisson."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.presentable import Plottable
from srgm_core.data.durations import all_in_units
from srgm_core.stats.poisson import poisson_range

from .mode_type import ModeType, hazard

# Chosen: arrival times as shares of the time so far. They crowd towards both ends, where the integrand may change
# abruptly.
_LOGITS, _STEP = np.linspace(-45, 45, 301, retstep=True)
_BEFORE, _AFTER = special.expit(_LOGITS), special.expit(-_LOGITS)


@dataclass(frozen=True, eq=False, repr=False)
class ModeProjection(Plottable):
    """The failure modes removed and remaining over time, from `project_modes`.

    `to_frame()` has a row for each time. `plot()` draws both counts.

    Attributes
    ----------
    times : numpy.ndarray
        Times from the start of testing.
    removed, remaining : numpy.ndarray
        The modes expected to have been removed by each time, and to remain then.

    Examples
    --------
    >>> projection = srgm.project_modes(srgm.ModeType(40, rate=0.01), [100, 300])
    >>> projection.removed.round(1).tolist()
    [25.3, 38.0]
    """

    times: Array
    removed: Array
    remaining: Array

    def removed_range(self, level: float = 0.9) -> tuple[Array, Array]:
        """The Poisson range of the modes removed at each time.

        Parameters
        ----------
        level : float, default 0.9
            The chance that the range holds the true value, above 0 and below 1.

        Returns
        -------
        low, high : numpy.ndarray
            Modes.

        Examples
        --------
        >>> projection = srgm.project_modes(srgm.ModeType(40, rate=0.01), [100, 300])
        >>> np.array(projection.removed_range()).tolist()
        [[17.0, 28.0], [34.0, 48.0]]
        """
        return poisson_range(self.removed, level)

    def remaining_range(self, level: float = 0.9) -> tuple[Array, Array]:
        """The Poisson range of the modes remaining at each time.

        Parameters
        ----------
        level : float, default 0.9
            The chance that the range holds the true value, above 0 and below 1.

        Returns
        -------
        low, high : numpy.ndarray
            Modes.

        Examples
        --------
        >>> projection = srgm.project_modes(srgm.ModeType(40, rate=0.01), [100, 300])
        >>> np.array(projection.remaining_range()).tolist()
        [[9.0, 0.0], [21.0, 5.0]]
        """
        return poisson_range(self.remaining, level)


def project_modes(types: ModeType | Iterable[ModeType], times: ArrayLike) -> ModeProjection:
    """Project the failure modes removed and remaining (Gaver and Jacobs, 2014).

    Parameters
    ----------
    types : ModeType or iterable of ModeType
        One type, or several that are added up.
    times : float or array_like
        Times from the start of testing, in the unit of the types' rates.

    Returns
    -------
    ModeProjection
        The expected counts, with their ranges.

    Examples
    --------
    >>> projection = srgm.project_modes(srgm.ModeType(40, rate=0.01), [100, 300])
    >>> projection.remaining.round(1).tolist()
    [14.7, 2.0]
    """
    at = np.array(all_in_units("times", times, None), ndmin=1)
    if not ((at >= 0) & (at < np.inf)).all():
        raise ValueError("times must be finite and at least 0.")
    removed, remaining = np.zeros_like(at), np.zeros_like(at)
    for kind in [types] if isinstance(types, ModeType) else types:
        modes, ages = _cohorts(kind, at[..., None])
        removal = hazard(kind, kind.removal * ages)
        removed += np.sum(modes * -np.expm1(-removal), axis=-1)
        remaining += np.sum(modes * np.exp(-removal), axis=-1)
    return ModeProjection(at, removed, remaining)


def _cohorts(kind: ModeType, times: Array) -> tuple[Array, Array]:
    """The sizes and the ages of the groups of modes that have entered by each time: the first ones, then arrivals."""
    with np.errstate(over="ignore"):
        rates = kind.arrival_rate * np.exp(-math.log(2) * times * _BEFORE / kind.half_life)
    arrived = rates * times * _BEFORE * _AFTER * _STEP
    modes = np.concatenate([np.full_like(times, kind.modes), arrived], axis=-1)
    return modes, np.concatenate([times, times * _AFTER], axis=-1)
