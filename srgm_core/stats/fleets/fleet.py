"""A fleet: systems that each age on their own. Crow's pooled power law, and Nelson's mean cumulative function."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Plottable, provenance_of, traced
from srgm_core.data.checks import require_failure_data, require_failures, require_probability
from srgm_core.data.durations import Durations, all_in_units
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Systems
from srgm_core.data.systems import at_risk_count

# Chosen: the range in which β is sought.
_FLATTEST, _STEEPEST = 1e-4, 1e3


@dataclass(frozen=True, eq=False, repr=False)
class Fleet(Plottable):
    """A fleet's fitted power law and its mean cumulative function, from `fleet`.

    `mean` assumes no model. `to_frame()` has a row for each age at which a system failed, with 90% bounds. `plot()`
    draws both curves.

    Attributes
    ----------
    beta, scale : float
        By the power law, one system has had `scale` t^`beta` failures at the age t, in the data's unit.

    Examples
    --------
    >>> fleet = srgm.fleet(srgm.read("sample_data/fleet.csv"))
    >>> fleet.to_frame().columns.tolist()
    ['mean', 'low', 'high', 'expected']
    """

    beta: float
    scale: float
    systems: Systems = field(repr=False)
    _ages: Array = field(repr=False)
    _means: Array = field(repr=False)
    _variances: Array = field(repr=False)

    def mean(self, age: Durations) -> Array:
        """The mean cumulative function: the failures per system up to each age. NaN beyond the oldest system.

        Parameters
        ----------
        age : float, Timedelta or array_like
            A system's ages, in the data's unit.

        Returns
        -------
        numpy.ndarray
            Failures per system.

        Examples
        --------
        >>> fleet = srgm.fleet(srgm.read("sample_data/fleet.csv"))
        >>> fleet.mean([500, 1000]).round(1).tolist()
        [5.6, 8.1]
        """
        return self._at(self._means, age)

    def variance(self, age: Durations) -> Array:
        """Lawless and Nadeau's variance of `mean`, which holds however much the systems differ.

        Parameters
        ----------
        age : float, Timedelta or array_like
            A system's ages, in the data's unit.

        Returns
        -------
        numpy.ndarray
            In squared failures per system.

        Examples
        --------
        >>> fleet = srgm.fleet(srgm.read("sample_data/fleet.csv"))
        >>> fleet.variance([500, 1000]).round(2).tolist()
        [0.49, 0.95]
        """
        return self._at(self._variances, age)

    def bounds(self, age: Durations, level: float = 0.9) -> tuple[Array, Array]:
        """Two-sided bounds on `mean`, symmetric on a log scale: M exp(±t √(V k / (k - 1)) / M).

        The variance V rests on the differences between the k systems that have been watched by that age. So t is
        Student's quantile with k - 1 degrees of freedom.

        Parameters
        ----------
        age : float, Timedelta or array_like
            A system's ages, in the data's unit.
        level : float, default 0.9
            The chance that the range holds the true value, above 0 and below 1.

        Returns
        -------
        low, high : numpy.ndarray
            Failures per system.

        Examples
        --------
        >>> fleet = srgm.fleet(srgm.read("sample_data/fleet.csv"))
        >>> np.round(fleet.bounds(1000), 1).tolist()
        [6.5, 10.1]
        """
        require_probability(level=level)
        age = self._in_units(age)
        mean, size = self.mean(age), np.maximum(np.searchsorted(np.sort(self.systems.starts), age), 2)
        error = np.sqrt(self.variance(age) * size / (size - 1)) / np.where(mean > 0, mean, 1.0)
        factor = np.exp(np.minimum(special.stdtrit(size - 1, (1 + level) / 2) * error, 700))
        return mean / factor, mean * factor

    def expected(self, age: Durations) -> Array:
        """One system's failures up to each age, by the power law.

        Parameters
        ----------
        age : float, Timedelta or array_like
            A system's ages, in the data's unit.

        Returns
        -------
        numpy.ndarray
            Failures per system.

        Examples
        --------
        >>> fleet = srgm.fleet(srgm.read("sample_data/fleet.csv"))
        >>> fleet.expected([500, 1000]).round(1).tolist()
        [5.0, 7.9]
        """
        by_the_oldest = len(self.systems.ages) / exposures(self.systems, self.beta).sum()
        return np.asarray(by_the_oldest * (self._in_units(age) / self.systems.ends.max()) ** self.beta)

    def intensity(self, age: Durations) -> Array:
        """One system's failure rate at each age above zero, by the power law.

        Parameters
        ----------
        age : float, Timedelta or array_like
            A system's ages, in the data's unit.

        Returns
        -------
        numpy.ndarray
            Failures per unit of time.

        Examples
        --------
        >>> fleet = srgm.fleet(srgm.read("sample_data/fleet.csv"))
        >>> fleet.intensity([500, 1000]).round(4).tolist()
        [0.0067, 0.0054]
        """
        return np.asarray(self.beta * np.maximum(self.expected(age), 1e-200) / self._in_units(age))

    def _in_units(self, age: Durations) -> Array:
        return all_in_units("age", age, provenance_of(self).data)

    def _at(self, steps: Array, age: Durations) -> Array:
        ages = self._in_units(age)
        values = np.append(0.0, steps)[np.searchsorted(self._ages, ages, side="right")]
        found: Array = np.where(ages <= self.systems.ends.max(), values, np.nan)[()]
        return found


def fleet(data: FailureData) -> Fleet:
    """Fit a power-law process to several repairable systems (Crow, 1974), beside their mean cumulative function.

    Each system counts from its own start S to its own end T, also one that never failed. With N failures at the ages t:

        N/β + Σ ln t = N Σ (T^β ln T - S^β ln S) / Σ (T^β - S^β),    λ = N / Σ (T^β - S^β)

    Parameters
    ----------
    data : FailureData
        A log of at least two systems, as `read` gives it for a file with a column of systems.

    Returns
    -------
    Fleet
        A `beta` below 1 means that a system fails less as it ages.

    Examples
    --------
    >>> fleet = srgm.fleet(srgm.read("sample_data/fleet.csv"))
    >>> round(fleet.beta, 3)
    0.678
    """
    require_failure_data(data)
    return traced(_fleet(data), data)


@cached
def _fleet(data: FailureData) -> Fleet:
    if not (systems := data.systems) or len(systems.names) < 2:
        raise DataError(
            "A fleet needs a log of at least two systems. Give the column that names them the role “system”."
        )
    require_failures(data, "A fleet's power law")
    beta = _beta(systems)
    oldest = float(systems.ends.max())
    log_scale = math.log(len(systems.ages) / exposures(systems, beta).sum()) - beta * math.log(oldest)
    ages, failures = np.unique(systems.ages, return_counts=True)
    at_risk = at_risk_count(systems, ages)
    variances = _variances(systems, ages, failures / at_risk**2, at_risk)
    return Fleet(beta, math.exp(min(log_scale, 700)), systems, ages, np.cumsum(failures / at_risk), variances)


def exposures(systems: Systems, beta: float) -> Array:
    """Each system's expected failures by the power law, up to a common factor."""
    oldest = systems.ends.max()
    return np.asarray((systems.ends / oldest) ** beta - (systems.starts / oldest) ** beta)


def score(systems: Systems, beta: float) -> float:
    """The slope of the profile log-likelihood in β."""
    return float(np.sum(_own_scores(systems, beta)))


def _beta_errors(found: Fleet) -> tuple[float, float]:
    """The standard error of ln β: from the information, and the sandwich estimate from the systems' differences."""
    systems, step, size = found.systems, 1e-4, len(found.systems.names)
    higher, lower = (score(systems, found.beta * math.exp(side * step)) for side in (1, -1))
    information = found.beta * (lower - higher) / (2 * step)
    between_systems = float(np.sum((found.beta * _own_scores(systems, found.beta)) ** 2)) * size / (size - 1)
    if information <= 0:
        return math.inf, math.inf
    return 1 / math.sqrt(information), math.sqrt(between_systems) / information


def beta_bounds(found: Fleet, level: float) -> tuple[float, float]:
    """Two-sided bounds on β, symmetric on a log scale.

    They are the wider of the normal ones from the information, and Student's from the differences between the systems.
    """
    within, between = _beta_errors(found)
    tail, degrees = (1 + level) / 2, len(found.systems.names) - 1
    factor = math.exp(min(max(special.ndtri(tail) * within, special.stdtrit(degrees, tail) * between), 700))
    return found.beta / factor, found.beta * factor


def _own_scores(systems: Systems, beta: float) -> Array:
    """Each system's part of the score, with the scale at its best."""
    oldest, size = systems.ends.max(), len(systems.names)
    ends, starts, exposed = systems.ends / oldest, systems.starts / oldest, exposures(systems, beta)
    slopes = special.xlogy(ends**beta, ends) - special.xlogy(starts**beta, starts)
    typical = slopes.sum() / exposed.sum()
    own = np.bincount(systems.codes, np.log(systems.ages / oldest) + 1 / beta - typical, size)
    return np.asarray(own - len(systems.ages) * (slopes - typical * exposed) / exposed.sum())


def _beta(systems: Systems) -> float:
    from scipy.optimize import brentq

    if not score(systems, _FLATTEST) > 0 > score(systems, _STEEPEST):
        raise DataError("The failures crowd at the very start or end of the systems' lives, so no power law fits them.")
    return math.exp(brentq(lambda log: score(systems, math.exp(log)), math.log(_FLATTEST), math.log(_STEEPEST)))


def _variances(systems: Systems, ages: Array, drifts: Array, at_risk: Array) -> Array:
    """Compute Lawless and Nadeau's (1995) variance at each failure age.

    The sum over the systems of D², where a system's D adds up (its failures - the mean failures) / those watched.

    Between its own failures, every watched system's D falls by the same drift. So D = offset - total drift, and sums of
    the offsets and of their squares give the answer in one pass, without a table of systems by ages.
    """
    size, drift = len(ages), np.append(0.0, np.cumsum(drifts))
    first, last = (np.searchsorted(ages, edges, side="right") for edges in (systems.starts, systems.ends))
    order = np.lexsort((systems.ages, systems.codes))
    codes, steps = systems.codes[order], np.searchsorted(ages, systems.ages[order])
    rises = 1 / at_risk[steps]
    own = np.bincount(codes, rises, len(systems.names))
    offsets = drift[first][codes] + np.cumsum(rises) - (np.cumsum(own) - own)[codes]
    final: Array = drift[first] + own

    def running(at_start: Array, at_failure: Array, at_end: Array) -> Array:
        changes = np.concatenate([at_start, at_failure, at_end])
        return np.cumsum(np.bincount(np.concatenate([first, steps, last]), changes, size), dtype=float)[:size]

    sums = running(drift[first], rises, -final)
    retired = (final - drift[last]) ** 2
    squares = running(drift[first] ** 2, offsets**2 - (offsets - rises) ** 2, retired - final**2)
    return np.asarray(np.maximum(squares - 2 * drift[1:] * sums + at_risk * drift[1:] ** 2, 0))
