"""Accounts of how a failure rate may have moved, and what each makes of a history. See docs/methods/forecast.md.

Each account is a Kalman filter for the logarithm of the rate and its slope, which observes counts.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import wrightomega

from srgm_core.common.arrays import Array, Mask

from .binning import Histories
from .parameters import Constants

_STALL, _TURNS, _JUMPS = 0.6, (0.55, 0.75), (0.25, 0.5, 0.72, 0.88, 0.94, 0.975)
_GROWTH_SLOPE, _RISE_SLOPE, _RISE_ODDS = -2.5, 1.5, 0.003
_HUMP_SLOPE, _HUMP_SPREAD, _HUMP_BEND = 3.0, 3.0, 5.0
# Variances: of the first level, and of the slope after a turn.
_FIRST_LEVEL, _TURNED = 2.0, 0.25
# The wander grows with the scatter, but never by more than this factor.
_MOST_WANDER = 12.0
_NO_LENGTH = 1e-30


@dataclass(frozen=True, kw_only=True)
class Account:
    """`slope` and `slope_spread` are the prior for the first slope. The level takes a random walk of size `wander`,
    and the slope one of size `bend`.

    At the time `turn` the slope becomes `new_slope`, and at `jump` the rate jumps either way.
    With `one_curve`, the slope is trusted to go on.
    """

    odds: float
    slope: float = _GROWTH_SLOPE
    slope_spread: float = 1.0
    wander: float = 0.0
    bend: float = 0.5
    turn: float = math.nan
    new_slope: float = 0.0
    jump: float = math.nan
    one_curve: bool = False


def accounts(constants: Constants) -> list[Account]:
    """The steady account comes first."""
    slope, spread = constants.steady_slope, constants.steady_slope_spread
    return [
        Account(odds=1.0, slope=slope, slope_spread=spread),
        Account(odds=constants.wander_odds, slope=slope, slope_spread=spread, wander=constants.wander),
        Account(odds=constants.growth_odds, one_curve=True),
        Account(odds=_RISE_ODDS, slope=_RISE_SLOPE, one_curve=True),
        Account(
            odds=constants.hump_odds, slope=_HUMP_SLOPE, slope_spread=_HUMP_SPREAD, bend=_HUMP_BEND, one_curve=True
        ),
        Account(odds=constants.stall_odds, turn=_STALL),
        *(Account(odds=constants.turn_odds, turn=time, new_slope=constants.turn_slope) for time in _TURNS),
        *(Account(odds=constants.jump_odds, jump=time) for time in _JUMPS),
    ]


def column(constants: Constants, name: str) -> Array:
    """One field of every account, with a row for each."""
    return np.array([[getattr(account, name)] for account in accounts(constants)], dtype=float)


@dataclass(frozen=True)
class Beliefs:
    """Normal distributions for the log rate and its slope, with a row for each account and a column for each test.

    `record` is the log chance that an account gave to each stretch's count, knowing only the earlier ones.
    """

    level: Array
    slope: Array
    level_variance: Array
    covariance: Array
    slope_variance: Array
    record: Array

    def after(self, time: Array, wander: Array, bend: Array) -> "Beliefs":
        moved = self.slope_variance * time
        return Beliefs(
            self.level + self.slope * time,
            self.slope,
            self.level_variance + time * (2 * self.covariance + moved + wander),
            self.covariance + moved,
            self.slope_variance + bend * time,
            self.record,
        )

    def changed(self, turns: Mask, new_slope: Array, jumps: Mask, jump_size: float) -> "Beliefs":
        return Beliefs(
            self.level,
            np.where(turns, new_slope, self.slope),
            self.level_variance + np.where(jumps, jump_size**2, 0.0),
            np.where(turns, 0.0, self.covariance),
            np.where(turns, _TURNED, self.slope_variance),
            self.record,
        )

    def seeing(self, count: Array, length: Array, trust: Array) -> "Beliefs":
        """Laplace's approximation for a Poisson count, at the exact mode, with a term for skew."""
        variance = self.level_variance
        log_scale = np.log(variance * np.maximum(length, _NO_LENGTH)) + self.level
        pull = wrightomega(log_scale + variance * count)
        shift = np.where(pull > 1, np.log(np.maximum(pull, 1)) - log_scale, variance * count - pull)
        fitted = pull / variance
        kept = 1 / (1 + variance * fitted)
        foreseen = count * (self.level + shift) - fitted - shift**2 / (2 * variance) + np.log(kept) / 2
        shift -= (variance * kept) ** 2 * fitted / 2
        gain = self.covariance / variance
        return Beliefs(
            self.level + shift,
            self.slope + gain * shift,
            variance * kept,
            self.covariance * kept,
            self.slope_variance - gain * self.covariance * (1 - kept),
            self.record + trust * foreseen,
        )


def beliefs(tests: Histories, constants: Constants) -> Beliefs:
    """At the end of testing. A burst counts as one failure: counts and lengths are divided by the scatter."""
    slope, spread, wander, turn, new_slope, jump = (
        column(constants, name) for name in ("slope", "slope_spread", "wander", "turn", "new_slope", "jump")
    )
    wander = (wander * _MOST_WANDER * np.tanh(tests.scatter / _MOST_WANDER)) ** 2
    bend = column(constants, "bend") ** 2
    zero, before = np.zeros_like(wander), np.zeros_like(tests.scatter)
    held = Beliefs(np.log(tests.failures) - slope / 2, slope + zero, _FIRST_LEVEL + zero, zero, spread**2 + zero, zero)
    for start, stop, count in zip(tests.edges.T[:-1], tests.edges.T[1:], tests.counts.T, strict=True):
        middle = (start + stop) / 2
        held, before = held.after(middle - before, wander, bend), middle
        turns, jumps = ((start <= time) & (time < stop) for time in (turn, jump))
        if turns.any() or jumps.any():
            held = held.changed(turns, new_slope, jumps, constants.jump)
        trust = np.exp((middle - 1) / constants.memory)
        held = held.seeing(count / tests.scatter, (stop - start) / tests.scatter, trust)
    return held.after(1 - before, wander, bend)
