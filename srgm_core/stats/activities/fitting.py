"""Activity models: how each kind of effort bears on the chance of finding a fault. These are C-SFRAT's models."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, groupby
from typing import Literal

import numpy as np
from scipy.special import gammaln

from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Plottable
from srgm_core.data.checks import require_failure_data, require_failures, require_probability
from srgm_core.data.failures import FailureData
from srgm_core.stats.fitting.newton import slide_to_edges
from srgm_core.stats.overdispersion.index import Dispersion, pearson_dispersion

from .hazards import HAZARDS
from .likelihood import CovariateLikelihood

# Chosen, as are all constants here. Where less than this share of the faults has been found, the likelihood is still
# rising with their number.
_NEXT_TO_NONE = 1e-4
# Every subset of up to so many activities is ranked.
_MOST_COMBINED = 4
# Beyond these, the fits would take longer than anyone waits.
MOST_ACTIVITIES, MOST_INTERVALS = 12, 2000


@dataclass(frozen=True, eq=False, repr=False)
class ActivityFit(Plottable):
    """A covariate model fitted to counts per interval, from `activities`.

    `to_frame()` has a row for each activity, with 90% bounds. `plot()` draws the counts and those expected.

    Attributes
    ----------
    hazard : str
        The baseline hazard's name.
    status : {"ok", "limit"}
        With "limit", the likelihood is highest on an edge or along a ridge, so that `params` are not pinned down.
    loglik : float
        The log-likelihood.
    total : float
        The faults in all.
    params : dict of str to float
        The hazard's parameters.
    effects : dict of str to float
        Each activity's β: one unit more of it multiplies an interval's hazard rate by exp(β).
    expected : numpy.ndarray
        The failures expected in each interval.
    data : FailureData
        The data.

    Examples
    --------
    >>> fit = srgm.activities(srgm.read("sample_data/effort.csv"), "geometric", use="Test hours")
    >>> fit.status, round(fit.total)
    ('ok', 430)
    """

    hazard: str
    status: Literal["ok", "limit"]
    loglik: float
    total: float
    params: dict[str, float]
    effects: dict[str, float]
    expected: Array = field(repr=False)
    data: FailureData = field(repr=False)
    _point: Array = field(repr=False)

    @property
    def remaining(self) -> float:
        """The faults not yet found."""
        return self.total - self.data.n_failures

    @property
    def n_params(self) -> int:
        """The number of parameters."""
        return 1 + len(self._point)

    @property
    def aic(self) -> float:
        """Akaike's information criterion. Lower is better."""
        return 2 * self.n_params - 2 * self.loglik

    @property
    def bic(self) -> float:
        """The Bayesian information criterion. Lower is better."""
        return self.n_params * math.log(len(self.expected)) - 2 * self.loglik

    def effect_bounds(self, level: float = 0.9) -> dict[str, tuple[float, float]]:
        """Each effect's profile-likelihood interval, widened where the counts scatter more than the model expects.

        Parameters
        ----------
        level : float, default 0.9
            The chance that the range holds the true value, above 0 and below 1.

        Returns
        -------
        dict of str to (float, float)
            The low and the high end, by activity.

        Examples
        --------
        >>> fit = srgm.activities(srgm.read("sample_data/effort.csv"), "geometric", use="Test hours")
        >>> np.round(fit.effect_bounds()["Test hours"], 2).tolist()
        [0.0, 0.02]
        """
        require_probability(level=level)
        if not self.effects:
            return {}
        likelihood, scales = _likelihood(self.data, self.hazard, [tuple(self.effects)])
        with np.errstate(all="ignore"):
            bounds = likelihood.effect_bounds(self._point, residual_dispersion(self).quantile((1 + level) / 2))
        return {name: (low, high) for name, (low, high) in zip(self.effects, (bounds / scales.T).tolist(), strict=True)}


def activities(data: FailureData, hazard: str, use: Iterable[str] | None = None) -> ActivityFit:
    """Fit a covariate model, which says how each kind of effort bears on the chance of finding a fault.

    Parameters
    ----------
    data : FailureData
        Counts per interval, with effort.
    hazard : str
        The baseline hazard: "geometric", "negative-binomial", "discrete-weibull-2", "discrete-weibull-3",
        "s-distribution", "truncated-logistic", "salvia-bollinger", "general-salvia-bollinger".
    use : str or iterable of str, optional
        The activities to use. By default, all of the data's effort.

    Returns
    -------
    ActivityFit
        With the `effects`, per unit of each activity.

    Examples
    --------
    >>> fit = srgm.activities(srgm.read("sample_data/effort.csv"), "geometric", use="Test hours")
    >>> round(fit.effects["Test hours"], 3)
    0.012
    """
    require_failure_data(data)
    if hazard not in HAZARDS:
        raise ValueError(f"There is no hazard “{hazard}”. Choose from {words.listed(HAZARDS)}.")
    names = tuple(dict.fromkeys(data.effort if use is None else [use] if isinstance(use, str) else use))
    _require(data, hazard, names)
    return _fits(data, hazard, [names])[0]


@cached
def ranked(data: FailureData) -> tuple[ActivityFit, ...]:
    """Every hazard with each of the `subsets` that the intervals suffice for, the lowest AIC first."""
    _require(data, "geometric", ())
    fits = [
        fit
        for hazard in HAZARDS
        for size, alike in groupby(subsets(data), len)
        if len(data.times) >= _intervals_needed(hazard, size)
        for fit in _fits(data, hazard, list(alike))
    ]
    return tuple(sorted(fits, key=lambda fit: fit.aic))


def subsets(data: FailureData) -> list[tuple[str, ...]]:
    """The sets of activities to compare: all, or of many activities none, each alone, and all together."""
    names = [name for name, amounts in data.effort.items() if amounts.any()]
    sizes = range(len(names) + 1) if len(names) <= _MOST_COMBINED else (0, 1, len(names))
    return [subset for size in sizes if size <= MOST_ACTIVITIES for subset in combinations(names, size)]


def residual_dispersion(fit: ActivityFit) -> Dispersion:
    return pearson_dispersion(fit.data.counts.astype(float), fit.expected, fit.n_params)


def next_rate(fit: ActivityFit) -> float:
    """The hazard rate, -ln(1 - h), of the interval after the last, before any activity's effect."""
    hazard = HAZARDS[fit.hazard]
    with np.errstate(divide="ignore"):
        return float(hazard.rate(np.array([len(fit.expected) + 1.0]), *fit._point[: len(hazard.box)])[0])


def _intervals_needed(hazard: str, activities: int) -> int:
    """The fewest intervals that can be fitted: one more than there are parameters."""
    return len(HAZARDS[hazard].box) + activities + 2


def _require(data: FailureData, hazard: str, names: Sequence[str]) -> None:
    require_failures(data, "An activity model")
    if data.kind != "counts":
        raise DataError("The activity models need counts per interval, with each interval's effort.")
    if len(data.times) > MOST_INTERVALS or len(names) > MOST_ACTIVITIES:
        raise DataError(
            f"An activity model takes up to {MOST_INTERVALS:,} intervals and {MOST_ACTIVITIES} activities. "
            "Use longer periods, a subset or fewer activities."
        )
    for name in names:
        if name not in data.effort:
            known = f"It has {words.listed(data.effort)}." if data.effort else "Give a column the role “effort”."
            raise DataError(f"The data has no activity “{str(name)[:60]}”. {known}")
        if not data.effort[name].any():
            raise DataError(f"“{name}” is zero in every interval, so its effect can't be told.")
    if len(data.times) < (needed := _intervals_needed(hazard, len(names))):
        raise DataError(f"This model needs at least {needed} intervals, and the data has {len(data.times)}.")


def _likelihood(data: FailureData, hazard: str, uses: Sequence[tuple[str, ...]]) -> tuple[CovariateLikelihood, Array]:
    """Build the likelihood, and return it with the typical amounts by which the activities were scaled."""
    amounts = np.array([[data.effort[name] for name in names] for names in uses])
    amounts = amounts.reshape(len(uses), len(uses[0]), len(data.times))
    scales = np.sqrt(np.mean(amounts**2, axis=-1))
    return CovariateLikelihood(HAZARDS[hazard], data.counts.astype(float), amounts / scales[..., None]), scales


def _fits(data: FailureData, hazard: str, uses: Sequence[tuple[str, ...]]) -> list[ActivityFit]:
    likelihood, scales = _likelihood(data, hazard, uses)
    n, shapes = data.n_failures, len(HAZARDS[hazard].box)
    with np.errstate(all="ignore"):
        optimum = likelihood.optima()
        points = slide_to_edges(likelihood, optimum, *likelihood.box) if optimum.doubtful.any() else optimum.point
        rates = np.minimum(likelihood.rates(np.arange(len(uses)), points[:, None])[:, 0], 1e6)
        params = [HAZARDS[hazard].values(*point[:shapes]) for point in points]
    chances = np.exp(rates - np.cumsum(rates, axis=1)) * -np.expm1(-rates)
    found = chances.sum(axis=1)
    constant = n * math.log(n) - n - float(gammaln(data.counts + 1).sum())
    return [
        ActivityFit(
            hazard=hazard,
            status="limit" if optimum.doubtful[k] or found[k] < _NEXT_TO_NONE else "ok",
            loglik=float(optimum.value[k]) + constant,
            total=max(n, n / float(found[k])) if found[k] >= _NEXT_TO_NONE else math.inf,
            params={name: float(value) for name, value in params[k].items()},
            effects=dict(zip(names, (points[k, shapes:] / scales[k]).tolist(), strict=True)),
            expected=n * chances[k] / found[k],
            data=data,
            _point=points[k],
        )
        for k, names in enumerate(uses)
    ]
