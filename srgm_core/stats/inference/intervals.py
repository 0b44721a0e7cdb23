"""Confidence intervals for whatever can be asked of a fit."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from srgm_core.common.arrays import Array
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Plottable
from srgm_core.data.durations import Duration, Durations, all_in_units, in_units
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.batch import MOST_FAULTS_PER_FAILURE, Fits
from srgm_core.stats.fitting.result import dispersion_of, fitted_data, model_of
from srgm_core.stats.fitting.simulation import refit_cost
from srgm_core.stats.models.rows import StackedData
from srgm_core.stats.overdispersion.index import variance_inflation

from . import bootstrap
from .profile import confidence_region

METHODS = {
    "profile": "Profile likelihood",
    "bootstrap": "Parametric bootstrap",
    "gaver-jacobs": "Gaver-Jacobs bootstrap",
}

# Chosen, as are all constants here.
_BOOTSTRAP_BUDGET = 5_000_000
_MAX_UNCONDENSED_ROWS = 20_000
# On the edge of the search, a wait that would be infinite at the limit comes out as about a million test lengths.
_LONGEST_WAIT = 1e5

Range = tuple[float, float]


@dataclass(frozen=True, eq=False, repr=False)
class Intervals(Plottable):
    """Confidence intervals for a fit's answers, from `intervals`.

    Each answer is a low and a high end, in the data's unit. An end is infinite where the data sets no bound.
    `to_frame()` has a row for each parameter, the MTTF and the faults remaining. `plot()` draws the curve with its
    band.

    Attributes
    ----------
    level : float
        The confidence of each interval.
    method : str
        How they were found.

    Examples
    --------
    >>> sure = srgm.intervals(srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto"))
    >>> sure.to_frame().index.tolist()
    ['a', 'b', 'mttf', 'remaining']
    """

    level: float
    method: str
    _fit: Fit = field(repr=False)
    _fits: Fits = field(repr=False)

    @property
    def params(self) -> dict[str, Range]:
        """Each parameter's interval."""
        (curves,) = self._fits.groups
        with np.errstate(all="ignore"):
            values = dict(
                zip(curves.model.parameters, curves.model.report(curves.end, *curves.arguments), strict=False)
            )
        for total in {"a", "N0"} & set(values):
            values[total] = np.where(values[total] > MOST_FAULTS_PER_FAILURE * curves.n, np.inf, values[total])
        return {name: self._range(value.ravel()) for name, value in values.items()}

    @property
    def remaining(self) -> Range:
        """The interval of the faults not yet found."""
        return self._range(self._fits.remaining)

    @property
    def mttf(self) -> Range:
        """The interval of the mean time to failure at the end of testing."""
        return self._range(self._fits.mttf)

    def expected_failures(self, duration: Duration) -> Range:
        """The interval of the mean count of failures in further testing. `forecast` gives that of the count itself.

        Parameters
        ----------
        duration : float or Timedelta
            The further testing, in the data's unit.

        Returns
        -------
        low, high : float
            Failures.

        Examples
        --------
        >>> sure = srgm.intervals(srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto"))
        >>> np.round(sure.expected_failures(200), 1).tolist()
        [0.1, 1.4]
        """
        duration = in_units("duration", duration, self._fit.data, since=self._fit.data.end)
        return self._range(self._fits.expected_failures(duration))

    def reliability(self, mission: Duration) -> Range:
        """The interval of the chance of no failure in a mission that starts at the end of testing.

        Parameters
        ----------
        mission : float or Timedelta
            The length of the mission, in the data's unit.

        Returns
        -------
        low, high : float
            Probabilities.

        Examples
        --------
        >>> sure = srgm.intervals(srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto"))
        >>> np.round(sure.reliability(30), 1).tolist()
        [0.8, 1.0]
        """
        return self._range(self._fits.reliability(in_units("mission", mission, self._fit.data)))

    def time_to_reliability(self, target: float, mission: Duration) -> Range:
        """The interval of the further testing until a mission succeeds with the chance `target`.

        Parameters
        ----------
        target : float
            The reliability to reach, above 0 and below 1.
        mission : float or Timedelta
            The length of the mission, in the data's unit.

        Returns
        -------
        low, high : float
            In the data's unit.

        Examples
        --------
        >>> sure = srgm.intervals(srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto"))
        >>> np.round(sure.time_to_reliability(0.95, 30), -2).tolist()
        [0.0, 600.0]
        """
        length = in_units("mission", mission, self._fit.data)
        return wait_range(self, lambda fits: fits.time_to_reliability(target, length))

    def mean(self, t: Durations) -> tuple[Array, Array]:
        """The band around the cumulative failures.

        Parameters
        ----------
        t : float, Timedelta or array_like
            Times from the start of testing, in the data's unit.

        Returns
        -------
        low, high : numpy.ndarray
            Failures by each time.

        Examples
        --------
        >>> sure = srgm.intervals(srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto"))
        >>> np.round(sure.mean([849])).ravel().tolist()
        [25.0, 45.0]
        """
        return band(self, lambda fits: fits.mean(all_in_units("t", t, self._fit.data, since=0.0)))

    def _range(self, values: Array) -> Range:
        low, high = band(self, lambda _: values)
        return float(low), float(high)


def fit_of(intervals: Intervals) -> Fit:
    return intervals._fit


def band(of: Intervals, ask: Callable[[Fits], Array]) -> tuple[Array, Array]:
    """The ends for any answer that has a row for each curve."""
    values = np.sort(ask(of._fits), axis=0)
    known = np.maximum((~np.isnan(values)).sum(axis=0, keepdims=True), 1)
    # Order statistics, not interpolation, so that resamples at a limit count and an infinite end stays infinite.
    beyond = (
        0 * known
        if of.method == "profile"
        else np.maximum(((known + 1) * (1 - of.level) / 2 + 1e-9).astype(int) - 1, 0)
    )
    return np.take_along_axis(values, beyond, 0)[0], np.take_along_axis(values, known - 1 - beyond, 0)[0]


def wait_range(of: Intervals, ask: Callable[[Fits], Array]) -> Range:
    low, high = map(float, band(of, ask))
    return low, high if high < _LONGEST_WAIT * of._fit.data.end else np.inf


def intervals(
    fit: Fit, level: float = 0.9, *, method: str | None = None, resamples: int = 1000, seed: int = 0
) -> Intervals:
    """Find confidence intervals for whatever can be asked of a fit. Where failures come in bursts, they are wider.

    Parameters
    ----------
    fit : Fit
        A fit that has not failed.
    level : float, default 0.9
        The chance that the range holds the true value, above 0 and below 1.
    method : {"profile", "bootstrap", "gaver-jacobs"}, optional
        By default profile likelihood, or for a fit by least squares the bootstrap.
    resamples : int, default 1000
        How many data sets a bootstrap draws, at least 20.
    seed : int, default 0
        The same seed gives the same intervals.

    Returns
    -------
    Intervals
        It answers the questions that the fit does.

    Raises
    ------
    DataError
        If the fit failed, or the data is too large for the method.

    Examples
    --------
    >>> fit = srgm.fit(srgm.read("sample_data/ntds.csv"), "goel-okumoto")
    >>> np.round(srgm.intervals(fit).params["a"]).tolist()
    [26.0, 46.0]
    """
    if not isinstance(fit, Fit):
        raise TypeError(f"fit must be a Fit, not {type(fit).__name__}. Make it with srgm.fit(data, model).")
    method = method or ("profile" if fit.method == "mle" else "bootstrap")
    if not 0 < level < 1 or method not in METHODS or resamples < 20:
        raise ValueError(f"level must be between 0 and 1, resamples at least 20, and method one of {list(METHODS)}.")
    if fit.status == "failed":
        raise DataError(f"{fit.title} has no intervals: {fit.reason}")
    rng, rows = np.random.default_rng(seed), len(fitted_data(fit).times)
    if method == "profile":
        if fit.method != "mle":
            raise DataError("Profile likelihood needs a fit by maximum likelihood. Choose a bootstrap.")
        if rows > _MAX_UNCONDENSED_ROWS and not model_of(fit).can_condense:
            raise DataError(f"{fit.title} has no intervals on more than {_MAX_UNCONDENSED_ROWS:,} rows.")
        curves = confidence_region(fit, level, rng)
    else:
        most = _BOOTSTRAP_BUDGET // refit_cost(fit, rows)
        if resamples > most:
            raise DataError(
                f"This much data allows at most {most:,} resamples. Ask for fewer, or use profile likelihood."
            )
        resample = bootstrap.parametric if method == "bootstrap" else bootstrap.gaver_jacobs
        curves = resample(fit, resamples, rng, variance_inflation(dispersion_of(fit), (1 + level) / 2))
    fits = Fits.of(
        model_of(fit), [replace(curves, sets=np.arange(len(curves.sets)))], StackedData.of([fitted_data(fit)])
    )
    # The rate of these models follows the failures fixed, which are known. Asked at one time, their curves would
    # differ in that number too, and their rates would seem much surer than they are.
    if fits.smooth and model_of(fit).needs == "times":
        fits = fits.at_count(float(fit.mean(fit.data.end)))
    return Intervals(level, method, fit, fits)
