"""Growth curves in the forecast: the registry's Poisson-process models, each with the odds that the data has earned it.

Real projects seldom keep to a curve, and with few failures any curve passes a test of fit. So a curve starts with low
prior odds, and gains a Bayes factor against its own rough twin: the same curve, times a random factor in each group of
bins. With few failures the two can't be told apart, and the factor is 1. As failures accumulate it grows without bound
if the curve is right, and falls to nothing if it is not.

The date hangs on the end of the test, where a curve has the fewest failures to hold it. So it has a second rival, its
broken twin, which has left it lately. No fit to the early failures can outweigh that one.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.data.failures import FailureData
from srgm_core.stats.fitting.objective import Objective
from srgm_core.stats.fitting.search import search_box
from srgm_core.stats.models import MODELS
from srgm_core.stats.models.nhpp import NHPP
from srgm_core.stats.models.rows import StackedData

from .binning import BinnedCounts

_FAMILIES = [model for model in MODELS.values() if isinstance(model, NHPP)]
# Chosen, so that curves lead from some 500 failures on, and real projects are forecast no worse: a curve's prior odds,
# and the standard deviation of the log of the rough twin's factors.
_PRIOR_ODDS, _ROUGHNESS = 0.03, 0.35
# Chosen: the groups of bins, the curves that are kept, and the odds below which they are dropped.
_GROUPS, _KEPT, _LEAST_ODDS = 16, 3, 0.05
# Chosen: until a true curve could expect these odds from so many failures, only the two-parameter families are fitted.
_HOPE_FOR_ALL = 0.5
# Chosen: the broken twin's odds against the curve, and the last shares of the test in which it may have broken off.
_BREAK_ODDS, _BROKEN_SHARES = 0.15, np.array([0.03, 0.06, 0.12, 0.25, 0.5])
# Chosen. A logarithm that is undefined counts as the lowest.
_DIFFERENCE_STEP, _WIDEST_LOG = 1e-4, 300.0
_END = np.ones(1)


@dataclass(frozen=True, eq=False)
class Curve:
    """A fitted curve, with a normal approximation to its posterior. Time is in test lengths from the start.

    `shapes` holds each shape parameter as a column: its estimate, then its value after a small step in each coordinate.
    `covariance` is that of the log scale and those coordinates. `log_odds` are against all the trend models together.
    """

    model: NHPP
    failures: float
    shapes: list[Array]
    covariance: Array
    log_odds: float

    def unseen_roughness(self, dispersion: float) -> float:
        """How far the log rate may have strayed from the curve unnoticed: the noise in one group of bins."""
        return min(math.sqrt(_GROUPS * dispersion / self.failures), _ROUGHNESS)

    def log_rate(self, times: Array) -> tuple[Array, Array]:
        """The log failure rate at each time, and its gradient, with a row for each time."""
        with np.errstate(all="ignore"):
            logs = self.model.log_slope(times, *self.shapes) - self.model.log_curve(_END, *self.shapes)
        values, gradient = _linearised(np.atleast_2d(logs))
        return values + math.log(self.failures), gradient


@cached
def curves_of(data: FailureData) -> list[Curve]:
    """Fit every family to the binned counts, and return the likeliest curves, unless they have next to no weight.

    The families share the odds by the Bayesian information criterion (Schwarz, 1978), on the quasi-likelihood.
    """
    binned = BinnedCounts.of([data])
    used = np.diff(binned.edges[0]) > 0
    ends, counts, dispersion = binned.edges[0, 1:][used], binned.counts[0, used], float(binned.dispersion[0])
    prior = math.log(_PRIOR_ODDS)
    if (hope := prior + _log_bayes_factor(counts, None, dispersion, 2)) < math.log(_LEAST_ODDS):
        return []
    families = [each for each in _FAMILIES if hope >= math.log(_HOPE_FOR_ALL) or len(each.shapes) == 1]
    rows = StackedData.of([FailureData("counts", ends, counts.astype(np.int64), 1.0)])
    with np.errstate(all="ignore"):
        fits = [(model, *search_box(Objective(model, "mle", rows))[:2]) for model in families]
    penalty = math.log(max(counts.sum() / dispersion, 1)) / 2
    evidence = np.array([value[0] / dispersion - penalty * len(model.shapes) for model, _, value in fits])
    # A fit on the edge of its search only repeats a simpler curve.
    evidence[[bool(fit.on_edge[0]) for _, fit, _ in fits]] = -np.inf
    best = [at for at in np.argsort(-evidence, kind="stable")[:_KEPT].tolist() if np.isfinite(evidence[at])]
    curves = []
    for at in best:
        model, point = fits[at][0], fits[at][1].point[0]
        steps = point + _DIFFERENCE_STEP * np.eye(len(point) + 1, len(point), -1)
        shapes = [shape.value(steps[:, [index]]) for index, shape in enumerate(model.shapes)]
        with np.errstate(all="ignore"):
            shares = model.terms(rows, *(each[None] for each in shapes))[1].reshape(-1, len(counts))
            log_shares, gradient = _linearised(np.log(shares))
        expected = counts.sum() * np.exp(log_shares)
        # Fisher's information, with a standard normal prior that keeps a flat direction in bounds.
        information = gradient.T @ (gradient * expected[:, None]) / dispersion + np.eye(model.n_params)
        covariance = np.linalg.inv(information)
        if at == best[0]:
            rough = -prior - _log_bayes_factor(counts, expected, dispersion, model.n_params)
            broken = _log_odds_of_a_break(ends, counts / dispersion, expected / dispersion, gradient, covariance)
            if (log_odds := -float(np.logaddexp(rough, broken))) < math.log(_LEAST_ODDS):
                return []
        own_odds = log_odds + float(evidence[at] - np.logaddexp.reduce(evidence[best]))
        curves.append(Curve(model, float(counts.sum()), shapes, covariance, own_odds))
    return curves


def _linearised(logs: Array) -> tuple[Array, Array]:
    """Turn values at a point and one step from it in each coordinate into the value and its gradient."""
    logs = np.minimum(np.fmax(logs, -_WIDEST_LOG), _WIDEST_LOG)
    return logs[0], np.column_stack([np.ones(logs.shape[1]), *((logs[1:] - logs[0]) / _DIFFERENCE_STEP)])


def _log_odds_of_a_break(ends: Array, seen: Array, due: Array, gradient: Array, covariance: Array) -> float:
    """Weigh the broken twin against the curve, by a score test for each time at which it may have broken off.

    From that time on, its log rate is off by a step, or by a ramp, whose size is normal with the variance s² of the
    rough twin. With the score u, and the information i that the curve's own parameters leave, the Bayes factor is
    exp(s² u² / 2(1 + s² i)) / √(1 + s² i).
    """
    ramps = np.maximum(1 - (1 - ends) / _BROKEN_SHARES[:, None], 0)
    departures = np.vstack([ramps, ramps > 0])
    shared = (departures * due) @ gradient
    information = departures**2 @ due - ((shared @ covariance) * shared).sum(axis=1)
    widened = 1 + _ROUGHNESS**2 * np.maximum(information, 0)
    log_factors = (_ROUGHNESS**2 * (departures @ (seen - due)) ** 2 / widened - np.log(widened)) / 2
    return float(np.logaddexp.reduce(log_factors) + math.log(_BREAK_ODDS / len(departures)))


def _log_bayes_factor(counts: Array, expected: Array | None, dispersion: float, fitted: int) -> float:
    """Weigh a curve against its rough twin, in the normal approximation.

    A group that expects m bursts has a squared deviance residual z² of mean 1 under the curve, and of mean
    v = 1 + m ROUGHNESS² under the twin. It adds (ln v - z² (1 - 1/v)) / 2. The fitted parameters use up some groups.
    Without the counts `expected`, it is what a true curve would earn on average.
    """
    starts = np.unique(np.arange(_GROUPS) * len(counts) // _GROUPS)
    if len(starts) <= fitted:
        return 0.0
    seen, free = np.add.reduceat(counts, starts) / dispersion, 1 - fitted / len(starts)
    if expected is None:
        due, squares = seen, np.full(len(seen), free)
    else:
        due = np.add.reduceat(expected, starts) / dispersion
        squares = 2 * (xlogy(seen, seen / np.maximum(due, 1e-300)) - seen + due)
    variance = 1 + _ROUGHNESS**2 * np.maximum(due, seen)
    return float(free * np.log(variance).sum() - squares @ (1 - 1 / variance)) / 2
