"""Settings and chart parts that several views share."""

import numpy as np

from ... import words
from ...analysis import Analysis
from ...bursts.dispersion import dispersion
from ...data import FailureData
from ...errors import DataError
from ...limits import MIN_FAILURES
from ...output import Axis, Notice, Series
from ...output.style import OBSERVED
from ...settings import Number
from ...trend import trend

ENOUGH = f"At least {MIN_FAILURES} failures"
# Below this many failures, the growth models' estimates are rough.
FEW_FAILURES = 3 * MIN_FAILURES


def _default_span(data: FailureData) -> float:
    """SFRAT's default mission: the last time between failures that is not zero. For counts, the last interval.

    Dated reports come in batches, minutes apart, so there it is one unit of time.
    """
    if data.calendar and data.kind == "times":
        return 1.0
    gaps = data.gaps
    return words.rounded(gaps[gaps > 0][-1], 10)


MISSION = Number(
    "mission",
    "Mission length",
    "How long the software must run without a failure; reliability is the chance that it does.",
    default=_default_span,
    above=0,
    unit="{units}",
)
FURTHER_TIME = Number(
    "further-time",
    "Further time",
    "How much more testing or use to look ahead over.",
    default=_default_span,
    above=0,
    unit="{units}",
)
CONFIDENCE = Number(
    "confidence",
    "Confidence",
    "How sure a verdict must be, and how much of the uncertainty a range covers.",
    default=0.9,
    least=0.5,
    most=0.999,
    percent=True,
)


def time_axis(data: FailureData) -> Axis:
    """Test time, as dates where the data has them."""
    return Axis("Date" if data.calendar else f"Test time ({words.plural(data.unit)})", calendar=data.calendar)


def observed(data: FailureData, since: float = 0.0) -> Series:
    """The cumulative failures up to the end of testing, from the last row that is not after `since`."""
    times = np.concatenate([[0.0], data.times, [data.end]])
    found = np.concatenate([[0], data.cumulative, [data.n_failures]])
    first = int(np.searchsorted(times, max(since, 0), side="right")) - 1
    return Series("Observed", times[first:], found[first:], OBSERVED, step=data.kind == "times")


def has_enough(analysis: Analysis) -> bool:
    return analysis.data.n_failures >= MIN_FAILURES


class TooFewFailures(DataError):
    """The page answers this error with a link to the view for few failures."""


def require_enough(data: FailureData) -> None:
    if data.n_failures < MIN_FAILURES:
        raise TooFewFailures(
            f"The growth models need at least {MIN_FAILURES} failures, and this data has {data.n_failures}. "
            "The “Few failures” method works from one failure up."
        )


def bursts(data: FailureData, consequence: str) -> tuple[Notice, ...]:
    """Says so where failures come in bursts, and then in a sentence what the view does about it."""
    scatter = dispersion(data)
    times = words.number(scatter.ratio, 2)
    text = f"Failures come in bursts: their counts vary {times} times as much as chance alone would make them."
    return (Notice(f"{text} {consequence}", "neutral"),) if scatter.bursty else ()


def cautions(data: FailureData) -> tuple[Notice, ...]:
    """What a reader should know before trusting a growth model on this data."""
    notices = []
    verdict = trend(data).verdict
    if verdict != "growth":
        shown = "shows no reliability growth" if verdict == "none" else "shows no growth: failures are coming faster"
        text = f"This data {shown} (Laplace test). The models assume growth, so their predictions may be far off."
        notices.append(Notice(text, view="trend"))
    if data.n_failures < FEW_FAILURES:
        text = f"With {data.n_failures} failures, estimates are rough. Your engineers' expectations can sharpen them."
        notices.append(Notice(text, "neutral", view="few-failures"))
    return tuple(notices)
