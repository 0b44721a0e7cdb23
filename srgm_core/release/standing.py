"""Where testing stands: the failure rate now, and the tightest goal that is met."""

from dataclasses import dataclass

from srgm_core.data.failures import FailureData
from srgm_core.stats.forecast.predictive import PredictiveSample, predictive_sample


@dataclass(frozen=True)
class Standing:
    """Failures per unit of time: the median `intensity`, and a range from `low` to `high` that holds it with the
    chance `confidence`. With that same chance it is at most `shown`, which is the tightest goal that is met.
    """

    confidence: float
    intensity: float
    low: float
    high: float
    shown: float


def standing(data: FailureData, confidence: float = 0.9) -> Standing:
    """The failure rate at the end of testing. With effort, it is the rate at the test's median effort."""
    check_confidence(confidence)
    return standing_in(predictive_sample(data), confidence)


def standing_in(paths: PredictiveSample, confidence: float, after: float = 0.0) -> Standing:
    rates, shares = paths.intensity(after), (0.5, (1 - confidence) / 2, (1 + confidence) / 2, confidence)
    return Standing(confidence, *paths.quantiles(rates, shares).tolist())


def check_confidence(confidence: float) -> None:
    if not 0.5 <= confidence < 1:
        raise ValueError(f"confidence must be at least 0.5 and below 1, not {confidence}.")
