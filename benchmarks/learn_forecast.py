"""Learns the forecast's constants from real projects and synthetic tests, and prints them for parameters.py.

The loss is the backtest's own: the median's error and the 90% range's interval score, in log(1 + count). Synthetic
tests add what real ones can't show: whether a goal was called met wrongly, or an easy one refused.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields, replace

import numpy as np
from histories import EFFORT, REACHES, Case, ProjectHistory, all_series, arguments, cases
from scipy.special import digamma, expit, ndtr
from synthetic import KINDS, STEPS, varied

from srgm_core.common.arrays import Array, Ints
from srgm_core.data.effort.clock import effort_clock
from srgm_core.stats.forecast.binning import BinnedCounts
from srgm_core.stats.forecast.parameters import Hyperparameters
from srgm_core.stats.forecast.posterior import Posterior
from srgm_core.stats.forecast.state_space import FilterState, run_filter

NAMES = [each.name for each in fields(Hyperparameters)]
SIGNED = np.isin(NAMES, ["steady_slope", "turn_slope", "drift", "shock_by_size", "mean_reversion"])
FILTERED = {"steady_slope", "steady_slope_sd", "level_noise", "turn_slope", "jump", "memory"}

SHARES, WORTH = np.array([[0.05], [0.5], [0.95]]), np.array([[7.7], [2.5], [7.7]])
CONFIDENCE = 0.9
# The three families of real projects weigh 1 together.
FAMILY_WEIGHT, EFFORT_WEIGHT, SYNTHETIC_WEIGHT, VERDICT_WEIGHT = 1 / 3, 0.04, 0.03, 0.08
WRONGLY_MET = {"growth": 0.0, "stall": 4.0, "bad build": 5.0, "turn": 2.0, "no growth": 9.0}
EASY_GOAL_REFUSED = 8.0
SYNTHETIC_TESTS, SERIES_A_PROJECT = 960, 10
RIDGE, SMOOTHING, VERDICT_SMOOTHING, STEP = 1e-3, 0.03, 0.12, 1e-4
NODES, NODE_WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True)
class Lessons:
    """Case i looks `ahead` from test `test[i]`. `truth` is log(1 + count), or where `ahead` is 0 the true log rate."""

    tests: BinnedCounts
    test: Ints
    ahead: Array
    truth: Array
    weight: Array
    wrongly_met: Array
    refused: Array

    @classmethod
    def of(cls, series: Sequence[ProjectHistory]) -> "Lessons":
        rows = [(case.past, _ahead(case), math.log1p(case.came), weight, 0.0, 0.0) for case, weight in _real(series)]
        rng, each = np.random.default_rng(1), 1 / SYNTHETIC_TESTS
        for index in range(SYNTHETIC_TESTS):
            test = varied(KINDS[index % len(KINDS)], rng)
            costs = np.array([0.15, WRONGLY_MET[test.kind], EASY_GOAL_REFUSED if test.kind == "growth" else 0])
            rows.append((test.data, 0.0, math.log(test.rate), *(costs * each * VERDICT_WEIGHT)))
            for reach in REACHES if test.kind in ("growth", "no growth") else ():
                came = test.later[: round(reach * STEPS)].sum()
                rows.append((test.data, reach, math.log1p(came), each * SYNTHETIC_WEIGHT / 1.5, 0.0, 0.0))
        pasts, *columns = zip(*rows, strict=True)
        places = {past: place for place, past in enumerate(dict.fromkeys(pasts))}
        return cls(BinnedCounts.of(list(places)), np.array([places[past] for past in pasts]), *map(np.array, columns))


def tested(case: Case) -> float:
    """The testing to come, as a time at the median effort."""
    return case.duration if case.effort is None else case.effort / effort_clock(case.past).pace


def _ahead(case: Case) -> float:
    return tested(case) / float(BinnedCounts.of([case.past]).length[0])


def _real(series: Sequence[ProjectHistory]) -> list[tuple[Case, float]]:
    """Within a family every project weighs the same, so a few of a project's series can stand for all of them."""
    projects: dict[tuple[str, str], list[list[Case]]] = {}
    for each in series:
        if found := list(cases(each)):
            projects.setdefault((each.family, each.project), []).append(found)
    sizes, weighted = Counter(family for family, _ in projects), []
    for (family, _), own in projects.items():
        chosen = [
            case for at in np.unique(np.linspace(0, len(own) - 1, SERIES_A_PROJECT, dtype=int)) for case in own[at]
        ]
        weight = (EFFORT_WEIGHT if family == EFFORT else FAMILY_WEIGHT) / sizes[family] / len(chosen)
        weighted += [(case, weight) for case in chosen]
    return weighted


class Predictions:
    """The futures in closed form, which is quick and smooth: the log of the mean rate is a mixture of normals."""

    def __init__(self, lessons: Lessons, constants: Hyperparameters, now: FilterState) -> None:
        each = BinnedCounts(*(values[lessons.test] for values in vars(lessons.tests).values()))
        now = FilterState(*(values[:, lessons.test] for values in vars(now).values()))
        posterior, time = Posterior(each, now, constants), (NODES[:, None, None] + 1) / 2 * lessons.ahead
        rates = NODE_WEIGHTS[:, None, None] / 2 * np.exp(posterior.mean_log_rate(time))
        parts = (posterior.damped_time, posterior.shock_sd, posterior.surge_sd)
        damped_time, spread, surge = ((rates * part(time)).sum(0) / rates.sum(0) for part in parts)
        mean_log_rate = np.log(rates.sum(0))
        variance = posterior.level_variance + damped_time * (2 * now.covariance + damped_time * now.slope_variance)
        variance += spread**2 + surge**2
        self.weight = np.vstack([posterior.posterior_weights, constants.slump_odds * posterior.posterior_weights]) / (
            1 + constants.slump_odds
        )
        self.mean_log_rate, self.variance = (
            np.vstack([mean_log_rate, mean_log_rate - constants.slump * spread]),
            np.vstack([variance] * 2),
        )
        self.dispersion, self.ahead = posterior.dispersion, lessons.ahead
        self.shares = np.where(self.ahead == 0, np.array([[1 - CONFIDENCE], [0.5], [CONFIDENCE]]), SHARES)

    def below(self, values: Array) -> Array:
        """A count stays below k while its mean stays below a gamma variable, whose log is close to normal."""
        shape, is_rate = np.expm1(values) / self.dispersion + 0.5, self.ahead == 0
        limit = np.where(is_rate, values, digamma(shape) + np.log(self.dispersion / np.where(is_rate, 1, self.ahead)))
        noise = np.where(is_rate, 0, 1 / shape + 1 / (2 * shape**2) + 1 / (6 * shape**3))
        scores = (limit[:, None] - self.mean_log_rate) / np.sqrt(self.variance + noise[:, None])
        return np.asarray((self.weight * ndtr(scores)).sum(axis=1))

    def quantiles(self) -> tuple[Array, Array]:
        """With the density at each."""
        low, width = np.zeros_like(self.shares), 12.0
        for _ in range(8):
            width /= 2
            low = np.where(self.below(low + width) < self.shares, low + width, low)
        reached = self.below(low)
        density = np.maximum((self.below(low + width) - reached) / width, 1e-3)
        return np.maximum(low + (self.shares - reached) / density, 0), density


def loss(lessons: Lessons, shares: Array, quantiles: Array) -> tuple[float, Array]:
    """With its derivative by each quantile."""
    worth, miss = WORTH * lessons.weight, lessons.truth - quantiles
    total = (worth * (shares * miss + SMOOTHING * np.logaddexp(0, -miss / SMOOTHING))).sum()
    slopes = worth * (expit(-miss / SMOOTHING) - shares)
    met, refused = expit(miss[-1] / VERDICT_SMOOTHING), expit((-miss[-1] - math.log(2)) / VERDICT_SMOOTHING)
    slopes[-1] += (
        lessons.refused * refused * (1 - refused) - lessons.wrongly_met * met * (1 - met)
    ) / VERDICT_SMOOTHING
    return float(total + lessons.wrongly_met @ met + lessons.refused @ refused), slopes


def constants_at(point: Array) -> Hyperparameters:
    return Hyperparameters(*np.where(SIGNED, point, np.exp(point)).tolist())


def learn(series: Sequence[ProjectHistory]) -> Hyperparameters:
    """By damped Fisher scoring from the defaults, with a slight pull towards them."""
    lessons, defaults = Lessons.of(series), np.array(list(asdict(Hyperparameters()).values()))
    start = np.where(SIGNED, defaults, np.log(np.where(SIGNED, 1, defaults)))

    def judged(point: Array) -> tuple[float, Array, Array, Array]:
        constants = constants_at(point)
        predictions = Predictions(lessons, constants, run_filter(lessons.tests, constants))
        quantiles, density = predictions.quantiles()
        total, slopes = loss(lessons, predictions.shares, quantiles)
        return total + RIDGE / 2 * float((point - start) @ (point - start)), slopes, quantiles, density

    point, damping, identity = start, 0.03, np.eye(len(start))
    total, slopes, quantiles, density = judged(point)
    while damping < 30:
        moves = _moves(lessons, point, quantiles, density)
        worth = WORTH * lessons.weight + np.array([[0], [0], [3]]) * (lessons.wrongly_met + lessons.refused)
        curvature = (moves * (worth * density).ravel()) @ moves.T + RIDGE * identity
        gradient, before = moves @ slopes.ravel() + RIDGE * (point - start), total
        while total == before and damping < 30:
            tried = point - np.linalg.solve(curvature + damping * identity, gradient)
            if (found := judged(tried))[0] < total:
                point, (total, slopes, quantiles, density), damping = tried, found, damping / 3
            else:
                damping *= 5
        if before - total < 3e-5:
            break
    learned = constants_at(point)
    return replace(learned, **{name: float(f"{value:.3g}") for name, value in asdict(learned).items()})


def _moves(lessons: Lessons, point: Array, quantiles: Array, density: Array) -> Array:
    """How each quantile moves with each constant, from how the chance below it does."""
    now = run_filter(lessons.tests, constants_at(point))
    below, rows = Predictions(lessons, constants_at(point), now).below(quantiles), []
    for name, step in zip(NAMES, STEP * np.eye(len(point)), strict=True):
        moved = constants_at(point + step)
        predictions = Predictions(lessons, moved, run_filter(lessons.tests, moved) if name in FILTERED else now)
        rows.append(np.where(quantiles > 0, (below - predictions.below(quantiles)) / STEP / density, 0).ravel())
    return np.array(rows)


if __name__ == "__main__":
    print(f"LEARNED = {learn(list(all_series(arguments(__doc__).parse_args())))}")
