"""A type of failure mode: how many there are, how fast they activate, and how often a fix works."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.common.presentable import Presentable
from srgm_core.data.checks import require_not_negative, require_positive
from srgm_core.data.durations import in_units

from .mixing import MIXINGS, Values, require_mixing

_LONGEST = 1e250


@dataclass(frozen=True)
class ModeType(Presentable):
    """A type of failure mode, in Gaver and Jacobs' (2014) model. Use one unit of time throughout.

    Parameters
    ----------
    modes : float
        The mean of the Poisson number of modes at the start.
    rate : float
        How fast a mode activates, per unit of time. It is the scale of the mixing distribution.
    removal : float, default 1
        The probability that an activation removes its mode.
    mixing : {"exponential", "gamma", "stable"}, default "exponential"
        How the modes' rates differ. With "exponential", all are alike.
    shape : float, default 1
        The shape of the mixing distribution.
    arrival_rate : float, default 0
        The new modes per unit of time, at the start.
    half_life : float, default inf
        The time in which that rate halves.
    name : str, optional
        The type's name.

    Examples
    --------
    >>> srgm.ModeType(40, rate=0.01, removal=0.8).removal
    0.8
    """

    modes: float
    rate: float
    removal: float = 1.0
    _: KW_ONLY
    mixing: str = "exponential"
    shape: float = 1.0
    arrival_rate: float = 0.0
    half_life: float = math.inf
    name: str = ""

    def __post_init__(self) -> None:
        require_not_negative(modes=self.modes, arrival_rate=self.arrival_rate)
        require_positive(rate=self.rate, shape=self.shape)
        require_mixing(self.mixing)
        if not 0 <= self.removal <= 1:
            raise ValueError(f"removal must be a probability from 0 to 1, not {self.removal}.")
        if not in_units("half_life", self.half_life, None) > 0:
            raise ValueError(f"half_life must be above 0, not {self.half_life}.")
        if self.mixing == "stable" and self.shape > 1:
            raise ValueError(f"A positive stable law needs a shape of at most 1, not {self.shape}.")


def hazard(kind: ModeType, length: Values, after: Values = 0.0) -> Array:
    """Minus the log of the chance that a mode which was silent for an exposure `after` stays so for `length` more.

    Activations that remove a mode are a share `removal` of them all, so the hazard of removal is that of an exposure
    shortened by this share.
    """
    with np.errstate(over="ignore"):
        start, further = np.minimum(kind.rate * after, _LONGEST), np.minimum(kind.rate * length, _LONGEST)
    return MIXINGS[kind.mixing].hazard(start, further, kind.shape)


def silent_modes(kind: ModeType, exposure: Values) -> Array:
    """The modes expected not to have activated after an exposure."""
    return np.asarray(kind.modes * np.exp(-hazard(kind, exposure)))
