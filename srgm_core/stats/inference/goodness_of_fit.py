"""Tests of whether a model fits at all.

Tabulated p-values assume known parameters, and are far too kind to fitted ones. Here each statistic is compared with
its values on tests simulated from the fit, to each of which the model is fitted again. So that it is the curve that is
tested, the simulated statistics are enlarged where failures come in bursts, and whole days are taken as counts.
"""

import math
from dataclasses import asdict, dataclass, replace

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting import fit as fitted
from srgm_core.stats.fitting.curves import Curves
from srgm_core.stats.fitting.result import curves_of, dispersion_of, fitted_data, model_of
from srgm_core.stats.fitting.simulation import refit, refit_cost, simulate
from srgm_core.stats.models.rows import StackedData
from srgm_core.stats.overdispersion.index import dispersion_draws
from srgm_core.stats.overdispersion.rounding import as_counts, is_rounded, unrounded

# Chosen, as are all constants here.
RISK = 0.05

_SIMULATIONS = 99
# The scaled statistic's distribution has settled by this many failures, so a larger test is simulated at this size.
_SIMULATED_FAILURES = 200
_MAX_REFIT_COST = 12_000
_LEAST_EXPECTED = 5


@dataclass(frozen=True)
class GoodnessOfFit:
    """The results of the goodness-of-fit tests.

    `ks` is the Kolmogorov-Smirnov distance. The chi-square test is for counts. What wasn't tested is NaN.
    """

    ks: float = math.nan
    ks_p: float = math.nan
    chi2: float = math.nan
    chi2_p: float = math.nan

    @property
    def fits(self) -> bool | None:
        """Whether the model passes. Two tests share the risk of a false alarm."""
        chances = [chance for chance in (self.ks_p, self.chi2_p) if not math.isnan(chance)]
        return min(chances) > RISK / len(chances) if chances else None


def goodness_of_fit(fit: Fit) -> GoodnessOfFit:
    if fit.status == "failed":
        return GoodnessOfFit()
    bursts, model = dispersion_draws(dispersion_of(fit), _SIMULATIONS), model_of(fit)
    if not is_rounded(fit.data):
        return _simulated(fit, bursts)
    data = unrounded(fit.data) if model.needs == "times" else as_counts(fit.data)
    again = fitted(data, fit.model, method=fit.method, **asdict(model))
    found = GoodnessOfFit() if again.status == "failed" else _simulated(again, bursts)
    return GoodnessOfFit(found.ks, found.ks_p)


def _simulated(fit: Fit, bursts: Array) -> GoodnessOfFit:
    rows = StackedData.of([fitted_data(fit)])
    expected = _expected(curves_of(fit).groups[0], rows)
    distance = float(_distance(expected, rows)[0])
    failures = min(fit.data.n_failures, _SIMULATED_FAILURES)
    if refit_cost(fit, len(fit.data.times) if rows.grouped else failures) > _MAX_REFIT_COST:
        return GoodnessOfFit(distance)
    sets = simulate(fit, _SIMULATIONS, np.random.default_rng(0), failures)
    curves, simulated = refit(fit, sets or [fitted_data(fit)])
    simulated, bursts = simulated[curves.sets], bursts[curves.sets]
    by_chance = _expected(curves, simulated)
    scaled = _distance(by_chance, simulated) * np.sqrt(bursts * simulated.n.ravel() / fit.data.n_failures)
    found = GoodnessOfFit(distance, _p_value(distance, scaled))
    if not rows.grouped or len(cells := _cells(expected[0])) <= fit.n_params:
        return found
    chi2 = float(_pearson(expected, rows, cells)[0])
    return replace(found, chi2=chi2, chi2_p=_p_value(chi2, bursts * _pearson(by_chance, simulated, cells)))


def _expected(curves: Curves, rows: StackedData) -> Array:
    """The failures that each curve expects in each of its rows."""
    with np.errstate(all="ignore"):
        return np.nan_to_num(curves.scale * curves.model.terms(rows, *curves.theta)[1] * rows.repeat)[:, 0]


def _distance(expected: Array, rows: StackedData) -> Array:
    model = expected.cumsum(axis=1) / np.maximum(expected.sum(axis=1, keepdims=True), 1e-300)
    before, after = rows.found[:, 0], (rows.found + rows.count / rows.n)[:, 0]
    gaps = np.abs(model - after) if rows.grouped else np.maximum(model - before, after - model)
    distance: Array = gaps.max(axis=1)
    return distance


def _cells(expected: Array) -> Ints:
    """The first interval of each run that expects enough failures for the chi-square statistic to be stable."""
    firsts, held = [0], 0.0
    for index, amount in enumerate(expected.tolist(), 1):
        held += amount
        if held >= _LEAST_EXPECTED:
            firsts, held = [*firsts, index], 0.0
    return np.array(firsts[:-1])


def _pearson(expected: Array, rows: StackedData, cells: Ints) -> Array:
    wanted, seen = np.add.reduceat(expected, cells, axis=1), np.add.reduceat(rows.count[:, 0], cells, axis=1)
    statistic: Array = ((seen - wanted) ** 2 / np.maximum(wanted, 1e-12)).sum(axis=1)
    return statistic


def _p_value(statistic: float, by_chance: Array) -> float:
    return float((1 + (by_chance >= statistic).sum()) / (1 + len(by_chance)))
