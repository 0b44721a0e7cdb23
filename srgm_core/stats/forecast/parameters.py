"""The forecast's learned constants. benchmarks/learn_forecast.py learns them, and prints `LEARNED`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Constants:
    """Times are in test lengths, and slopes and spreads are those of the logarithm of the failure rate.

    The defaults are where the learning starts. Odds are an account's prior odds against the steady one.
    """

    # The past.
    steady_slope: float = -0.8
    steady_slope_spread: float = 0.4
    wander: float = 0.8
    turn_slope: float = 3.0
    jump: float = 2.5
    growth_odds: float = 0.15
    wander_odds: float = 0.1
    hump_odds: float = 0.05
    stall_odds: float = 0.05
    turn_odds: float = 0.04
    jump_odds: float = 0.02
    memory: float = 0.5
    # The present.
    doubt: float = 0.12
    # The future.
    passing: float = 1.0
    return_to_mean: float = 0.2
    drift: float = 0.25
    drift_by_effort: float = 0.0
    shock: float = 0.4
    shock_power: float = 0.3
    shock_by_size: float = -0.1
    slump: float = 2.3
    slump_odds: float = 0.25


LEARNED = Constants(
    steady_slope=-0.773,
    steady_slope_spread=0.492,
    wander=0.936,
    turn_slope=3.7,
    jump=2.09,
    growth_odds=0.102,
    wander_odds=0.0498,
    hump_odds=0.0104,
    stall_odds=0.0463,
    turn_odds=0.0802,
    jump_odds=0.0299,
    memory=0.461,
    doubt=0.0873,
    passing=1.02,
    return_to_mean=0.267,
    drift=0.276,
    drift_by_effort=-0.148,
    shock=0.512,
    shock_power=0.279,
    shock_by_size=-0.162,
    slump=1.95,
    slump_odds=0.269,
)
