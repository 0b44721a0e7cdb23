"""The mean value chart of Viswanathan and Ramani, on Weibull order statistics."""

import math
from dataclasses import dataclass, field
from numbers import Integral
from typing import Literal

import numpy as np

from srgm_core.common.arrays import Array, Ints
from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Plottable, traced
from srgm_core.data.checks import require_failure_data, require_failures, require_probability, require_times
from srgm_core.data.failures import FailureData

from .order_statistics import fit_orders, order_cdf

# Chosen, to bound the time taken.
_MAX_ORDERS = 10_000


@dataclass(frozen=True, eq=False, repr=False)
class ControlChart(Plottable):
    """A mean value chart with its control limits, from `control_chart`.

    `to_frame()` has a row for each failure. `plot()` draws the "mean-value" chart, or the likelihood of the "orders".

    Attributes
    ----------
    order : int
        The order of the Weibull order statistic.
    loglik : float
        Its log-likelihood.
    delta, eta : float
        The Weibull shape, and its scale in the data's unit.
    total : float
        The ceiling of the mean value function, in failures.
    lower, centre, upper : float
        The limits on a step, in failures.
    mean_values : numpy.ndarray
        The mean value function at each failure.
    orders, logliks : numpy.ndarray
        The orders that were tried, and the log-likelihood of each.

    Examples
    --------
    >>> data = srgm.read("sample_data/ntds.csv")
    >>> chart = srgm.control_chart(data)
    >>> round(chart.lower, 3), round(chart.upper, 1)
    (0.048, 35.3)
    """

    order: int
    loglik: float
    delta: float
    eta: float
    total: float
    lower: float
    centre: float
    upper: float
    mean_values: Array = field(repr=False)
    orders: Ints = field(repr=False)
    logliks: Array = field(repr=False)

    @property
    def steps(self) -> Array:
        """The rise in the mean value function from each failure to the next, which is plotted at the earlier one."""
        return np.maximum(np.diff(self.mean_values), 0.0)

    @property
    def signals(self) -> tuple[int, ...]:
        """The failures whose step lies outside the limits, counted from 1."""
        return tuple((np.flatnonzero((self.steps < self.lower) | (self.steps > self.upper)) + 1).tolist())

    @property
    def false_alarm_chance(self) -> float:
        """The chance that a step signals although the model holds, which makes steps exponential with mean 1."""
        return -math.expm1(-self.lower) + math.exp(-self.upper)


def control_chart(
    data: FailureData,
    order: int | None = None,
    *,
    risk: float = 0.0027,
    limits: Literal["paper", "calibrated"] = "paper",
) -> ControlChart:
    """Build the mean value chart of Viswanathan and Ramani, which marks failures that came unusually soon or late.

    Parameters
    ----------
    data : FailureData
        Failure times.
    order : int, optional
        The order statistic to use. By default, the most likely.
    risk : float, default 0.0027
        The risk of a false alarm.
    limits : {"paper", "calibrated"}, default "paper"
        The paper's limits are the shares `risk` / 2, 1/2 and 1 - `risk` / 2 of the total, so they rise with the number
        of failures. Calibrated limits are those quantiles of a step, so that each step signals falsely with the chance
        `risk`.

    Returns
    -------
    ControlChart
        With its `signals`.

    Examples
    --------
    >>> data = srgm.read("sample_data/ntds.csv")
    >>> srgm.control_chart(data).signals
    (25,)
    """
    require_failure_data(data)
    n = data.n_failures
    require_failures(data, "The control chart")
    require_times(data, "The control chart")
    require_probability(risk=risk)
    if limits not in ("paper", "calibrated"):
        raise ValueError(f"limits must be 'paper' or 'calibrated', not {limits!r}.")
    if order is not None and not (isinstance(order, Integral) and 1 <= order <= n):
        raise ValueError(f"order must be a whole number from 1 to {n}, the number of failures, not {order}.")
    if math.isclose(data.times[0], data.times[-1]):
        raise DataError("Every failure is at one time. The control chart needs at least two different times.")

    fits = fit_orders(data.times, np.union1d(_orders(n), [order or 1]))
    row = fits.loglik.argmax() if order is None else np.searchsorted(fits.orders, order)
    chosen, loglik, delta = int(fits.orders[row]), float(fits.loglik[row]), float(fits.delta[row])
    cdf = order_cdf(data.times, chosen, delta, fits.log_eta[row])
    total, shares = n / float(cdf[-1]), np.array([risk / 2, 0.5, 1 - risk / 2])
    quantiles = -np.log([1 - risk / 2, 0.5, risk / 2])
    lower, centre, upper = (total * shares if limits == "paper" else quantiles).tolist()
    with np.errstate(over="ignore"):
        eta = float(np.exp(fits.log_eta[row]))
    figures = (chosen, loglik, delta, eta, total, lower, centre, upper)
    chart = ControlChart(*figures, total * cdf, fits.orders, fits.loglik)
    return traced(chart, data, {"false-alarm-risk": risk, "control-limits": limits})


def _orders(n: int) -> Ints:
    """Every order, or of very many, some that lie closest at both ends, where the likelihood changes fastest."""
    if n <= _MAX_ORDERS:
        return np.arange(1, n + 1)
    low = np.geomspace(1, n / 2, _MAX_ORDERS // 4).round().astype(np.int64)
    return np.concatenate([low, n + 1 - low])
