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
    """A type of failure mode, in Gaver and Jacobs' (2014) model.

    A Poisson number of modes, with mean `modes`. Each activation removes its mode with probability `removal`.

    The modes' activation rates follow `mixing` ("exponential", "gamma" or "stable") with `rate` and `shape`. New modes
    arrive at `arrival_rate`, which halves every `half_life`.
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
