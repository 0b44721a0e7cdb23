"""The forecast's learned hyperparameters. benchmarks/learn_forecast.py learns them, and prints `LEARNED`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Hyperparameters:
    """The numbers that were learned from real projects. The defaults are where the learning starts.

    Times are in test lengths, and slopes and deviations are those of the log rate. Odds are a model's prior odds
    against the steady one.
    """

    # The past.
    steady_slope: float = -0.8
    steady_slope_sd: float = 0.4
    level_noise: float = 0.8
    turn_slope: float = 3.0
    jump: float = 2.5
    growth_odds: float = 0.15
    noisy_level_odds: float = 0.1
    hump_odds: float = 0.05
    stall_odds: float = 0.05
    turn_odds: float = 0.04
    jump_odds: float = 0.02
    memory: float = 0.5
    # The present.
    model_error: float = 0.12
    # The future.
    surge_decay: float = 1.0
    mean_reversion: float = 0.5
    drift: float = 0.25
    shock: float = 0.4
    shock_power: float = 0.3
    shock_by_size: float = -0.1
    slump: float = 2.3
    slump_odds: float = 0.25


LEARNED = Hyperparameters(
    steady_slope=-0.734,
    steady_slope_sd=0.468,
    level_noise=0.929,
    turn_slope=3.55,
    jump=2.09,
    growth_odds=0.227,
    noisy_level_odds=0.0408,
    hump_odds=0.0191,
    stall_odds=0.044,
    turn_odds=0.124,
    jump_odds=0.0303,
    memory=0.448,
    model_error=0.0983,
    surge_decay=1.03,
    mean_reversion=0.651,
    drift=0.166,
    shock=0.499,
    shock_power=0.23,
    shock_by_size=-0.191,
    slump=1.72,
    slump_odds=0.263,
)
