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
    steady_slope=-0.779,
    steady_slope_sd=0.476,
    level_noise=0.928,
    turn_slope=3.62,
    jump=2.14,
    growth_odds=0.27,
    noisy_level_odds=0.0374,
    hump_odds=0.0171,
    stall_odds=0.0424,
    turn_odds=0.0807,
    jump_odds=0.0285,
    memory=0.454,
    model_error=0.0889,
    surge_decay=0.971,
    mean_reversion=0.721,
    drift=0.137,
    shock=0.512,
    shock_power=0.219,
    shock_by_size=-0.168,
    slump=1.6,
    slump_odds=0.235,
)
