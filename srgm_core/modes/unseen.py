"""How many modes a log never shows."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from ..arrays import Array
from .likelihood import Profile

# Where the log would hold under this share of all modes, their number is taken to be unbounded.
LEAST_SEEN = 0.01

_FINE_GRID = 20_000


def expected_unseen(seen: int, hazard: float) -> float:
    """Equation 22 of the paper: each mode stays silent with chance exp(-hazard)."""
    return seen * math.exp(-hazard) / -math.expm1(-hazard)


def unseen_range(profiles: Sequence[Profile], seen: int, level: float) -> tuple[float, float]:
    """The numbers of unseen modes that a likelihood-ratio test can't reject.

    A number is charged for the hazard that it needs, and for its distance from what that hazard leads one to expect.
    """
    from scipy.optimize import brentq

    allowed = float(special.chdtri(1, 1 - level)) / 2
    hazards, logliks = np.concatenate([_interpolated(each) for each in profiles], axis=1)
    losses = logliks.max() - logliks
    hazards, losses = hazards[losses <= allowed], losses[losses <= allowed]

    def excess(unseen: float) -> float:
        total = seen + unseen
        surprise = special.rel_entr(seen, total * -np.expm1(-hazards))
        surprise += special.rel_entr(unseen, total * np.exp(-hazards))
        return min(float(np.min(losses + surprise)) - allowed, allowed)

    best, most = expected_unseen(seen, hazards[losses.argmin()]), seen / LEAST_SEEN
    low = 0.0 if excess(0) <= 0 else min(brentq(excess, 0, best), most)
    high = math.inf if best >= most or excess(most) <= 0 else brentq(excess, best, most)
    return float(np.round(low)), float(np.round(high))


def _interpolated(profile: Profile) -> Array:
    from scipy.interpolate import CubicSpline

    grid = np.linspace(profile.log_hazards[0], profile.log_hazards[-1], _FINE_GRID)
    logliks = CubicSpline(profile.log_hazards, profile.logliks)(grid)
    return np.array([np.exp(grid), np.minimum(logliks, profile.loglik)])
