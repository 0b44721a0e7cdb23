"""C-SFRAT's eight hazards: the chance h that a fault is found in interval i, if it was not found before."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from srgm_core.common.arrays import Array

# Chosen: most coordinates are the log of a rate per interval. At these ends it is as good as zero, or as good as
# infinite.
_RATE = (-25.0, 3.5)
_ODDS = (-25.0, 25.0)


@dataclass(frozen=True)
class DiscreteHazard:
    """A discrete hazard function.

    `rate` gives -ln(1 - h) from the intervals' numbers and the optimiser's coordinates, which lie within `box`.

    `values` turns the coordinates into the parameters of `formula`.
    """

    title: str
    formula: str
    box: tuple[tuple[float, float], ...]
    rate: Callable[..., Array]
    values: Callable[..., Mapping[str, float]]


def _rate_of(chance: Array) -> Array:
    return -np.log1p(-chance)


def _survival(log_rate: float) -> float:
    return float(np.exp(-np.exp(log_rate)))


def _negative_binomial(i: Array, odds: Array) -> Array:
    b = expit(odds)
    return _rate_of(i * b**2 / (1 + b * (i - 1)))


def _truncated_logistic(i: Array, slope: Array, lead: Array) -> Array:
    """The truncated logistic hazard.

    In its coordinates, a lead of 0 is the geometric hazard, and is reached in a step.
    """
    steepness = np.exp(slope)
    return _rate_of(-np.expm1(-steepness) / (1 + np.expm1(-lead) * np.exp(-i * steepness)))


HAZARDS: Mapping[str, DiscreteHazard] = {
    "geometric": DiscreteHazard(
        title="Geometric",
        formula="b",
        box=(_RATE,),
        rate=lambda i, level: np.exp(level) * np.ones_like(i),
        values=lambda level: {"b": 1 - _survival(level)},
    ),
    "negative-binomial": DiscreteHazard(
        title="Negative binomial",
        formula="i b² / (1 + b (i − 1))",
        box=(_ODDS,),
        rate=_negative_binomial,
        values=lambda odds: {"b": expit(odds)},
    ),
    "discrete-weibull-2": DiscreteHazard(
        title="Discrete Weibull, order 2",
        formula="1 − b^(2i − 1)",
        box=(_RATE,),
        rate=lambda i, level: np.exp(level) * (2 * i - 1),
        values=lambda level: {"b": _survival(level)},
    ),
    "discrete-weibull-3": DiscreteHazard(
        title="Discrete Weibull, type III",
        formula="1 − exp(−c i^b)",
        box=((-60.0, 3.5), (-12.0, 12.0)),
        rate=lambda i, level, power: np.exp(level + power * np.log(i)),
        values=lambda level, power: {"c": np.exp(level), "b": power},
    ),
    "s-distribution": DiscreteHazard(
        title="S distribution",
        formula="p (1 − π^i)",
        box=(_ODDS, _RATE),
        rate=lambda i, odds, rise: _rate_of(expit(odds) * -np.expm1(-i * np.exp(rise))),
        values=lambda odds, rise: {"p": expit(odds), "π": _survival(rise)},
    ),
    "truncated-logistic": DiscreteHazard(
        title="Truncated logistic",
        formula="(1 − e^(−1/d)) / (1 + e^(−(i − c)/d))",
        box=(_RATE, (-60.0, 0.0)),
        rate=_truncated_logistic,
        values=lambda slope, lead: {"c": np.log(np.expm1(-lead)) * np.exp(-slope), "d": np.exp(-slope)},
    ),
    "salvia-bollinger": DiscreteHazard(
        title="Salvia-Bollinger",
        formula="1 − c / i",
        box=(_RATE,),
        rate=lambda i, level: np.exp(level) + np.log(i),
        values=lambda level: {"c": _survival(level)},
    ),
    "general-salvia-bollinger": DiscreteHazard(
        title="General Salvia-Bollinger",
        formula="1 − c / (1 + α (i − 1))",
        box=(_RATE, (-40.0, 25.0)),
        rate=lambda i, level, rise: np.exp(level) + np.log1p(np.exp(rise) * (i - 1)),
        values=lambda level, rise: {"c": _survival(level), "α": np.exp(rise)},
    ),
}
