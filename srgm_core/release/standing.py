"""Where testing stands: the failure rate now, and the tightest goal that is met."""

from dataclasses import dataclass

from srgm_core.common.presentable import Plottable, traced
from srgm_core.data.checks import require_failure_data
from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.exact import exact_bound, rests_on_bound
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample


@dataclass(frozen=True, repr=False)
class Standing(Plottable):
    """The failure rate now, from `standing`. Rates are failures per unit of time.

    `to_frame()` has one row. `plot()` draws the rate so far and to come.

    Attributes
    ----------
    confidence : float
        The chance that the range, and the bound `shown`, each hold.
    intensity : float
        The median of the rate.
    low, high : float
        Its range.
    shown : float
        The rate that it is at most, which is the tightest goal that is met.

    Examples
    --------
    >>> data = srgm.FailureData.from_times([], end=500)
    >>> round(srgm.standing(data).high, 4)
    0.006
    """

    confidence: float
    intensity: float
    low: float
    high: float
    shown: float


def standing(data: FailureData, confidence: float = 0.9) -> Standing:
    """Estimate the failure rate at the end of testing. With effort, it is the rate at the test's median effort.

    With too few failures for a forecast, the figures are those of the exact bound for a constant rate.

    Parameters
    ----------
    data : FailureData
        The failures.
    confidence : float, default 0.9
        The chance that the range and the bound hold, from 0.5 to below 1.

    Returns
    -------
    Standing
        In failures per unit of time.

    Examples
    --------
    >>> data = srgm.FailureData.from_times([], end=500)
    >>> round(1 / srgm.standing(data).shown)  # the MTBF that 500 hours without a failure show
    217
    """
    require_failure_data(data)
    check_confidence(confidence)
    if rests_on_bound(data):
        return traced(Standing(confidence, *exact_bound(data).rate(_shares(confidence)).tolist()), data)
    return traced(standing_in(predictive_sample(data), confidence), data)


def standing_in(paths: PredictiveSample, confidence: float) -> Standing:
    return Standing(confidence, *paths.quantiles(paths.intensity(0.0), _shares(confidence)).tolist())


def _shares(confidence: float) -> tuple[float, ...]:
    return 0.5, (1 - confidence) / 2, (1 + confidence) / 2, confidence


def check_confidence(confidence: float) -> None:
    if not 0.5 <= confidence < 1:
        raise ValueError(f"confidence must be at least 0.5 and below 1, not {confidence}.")
