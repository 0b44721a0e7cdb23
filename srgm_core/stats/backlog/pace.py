"""How much a team's pace of fixing swings, from how its own backlog has swung."""

import numpy as np

from srgm_core.common.arrays import Array

from .flow import CumulativeFlow
from .survival import ClosingHazard

# Chosen: the past times that swings are measured from, the fewest horizons that they span, and the widest spread.
_ORIGINS, _HORIZONS, _WIDEST = 48, 4, 1.5
_AGES = (np.arange(32) + 0.5) / 32
# Learned by benchmarks/backlog.py: the usual spread, and its weight beside a team's own.
_USUAL_SD, _USUAL_WEIGHT = 0.3, 0.15


def pace_sd(flow: CumulativeFlow, ages: Array, hazard: ClosingHazard, span: float, horizon: float) -> float:
    """Find the standard deviation of the log pace that makes the backlog swing as it has over the last `span`.

    It is a method of moments. A report with the cumulative hazard H stays open with the chance exp(-H), which falls by
    H exp(-H) for each unit of log pace. So the variance of the backlog's past changes over the horizon, less what
    chance alone gives, is the variance sought times the square of the sum of H exp(-H).

    The usual spread weighs in too, and the more so as the horizon nears the span: the past can't show swings so slow.
    """
    usual_weight = _USUAL_WEIGHT + min(horizon / span, 1)
    end, horizon = float(flow.times[-1]), min(horizon, span / _HORIZONS)
    origins = np.linspace(end - span, end - horizon, _ORIGINS)
    changes = np.array([flow.open_at(time + horizon) - flow.open_at(time) for time in origins.tolist()])
    weights = np.exp(2 * (origins - end) / span)
    variance = np.average((changes - np.average(changes, weights=weights)) ** 2, weights=weights)
    arrivals = (flow.found[-1] - flow.found[flow.row_at(end - 3 * horizon)]) / 3 + 1
    old, new = hazard.between(ages, ages + horizon), hazard.between(0.0, _AGES * horizon)
    by_chance = (np.exp(-old) * -np.expm1(-old)).sum() + arrivals * np.exp(-new).mean()
    sensitivity = (old * np.exp(-old)).sum() + arrivals * (new * np.exp(-new)).mean()
    own = min(max(variance - by_chance, 0) / max(sensitivity, 1e-9) ** 2, _WIDEST**2)
    return float(np.sqrt((1 - _USUAL_WEIGHT) * own + usual_weight * _USUAL_SD**2 + 1 / (hazard.evidence + 1)))
