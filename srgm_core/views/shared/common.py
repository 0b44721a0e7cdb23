"""The axes, checks, cautions and questions that most views share."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Setting
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.common.limits import MIN_FAILURES
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Axis, Notice, Result, Series, StandIn
from srgm_core.output.style import OBSERVED
from srgm_core.release.decision import too_little
from srgm_core.release.recent_trend import recent_trend
from srgm_core.stats.overdispersion.index import dispersion
from srgm_core.stats.trend import trend

ENOUGH = f"At least {MIN_FAILURES} failures"
# Chosen: below this many failures, the growth models' estimates are rough.
FEW_FAILURES = 3 * MIN_FAILURES


def time_axis(data: FailureData) -> Axis:
    """Test time, as dates where the data has them."""
    return Axis("Date" if data.calendar else f"Test time ({words.plural(data.unit)})", calendar=data.calendar)


def cumulative_axis(data: FailureData, ends: tuple[float, float] | None = None) -> Axis:
    return Axis(f"Cumulative {row_nouns(data)}", range=ends)


def observed(data: FailureData, since: float = 0.0) -> Series:
    """The cumulative failures up to the end of testing, from the last row that is not after `since`."""
    times = np.concatenate([[0.0], data.times, [data.end]])
    found = np.concatenate([[0], data.cumulative, [data.n_failures]])
    first = int(np.searchsorted(times, max(since, 0), side="right")) - 1
    return Series("Observed", times[first:], found[first:], OBSERVED, step=data.kind == "times")


def has_failures(analysis: Analysis) -> bool:
    return analysis.data.n_failures > 0


def recent_direction(data: FailureData) -> str | None:
    """Whether the rate is lately "falling" or "rising", as the first tab says. Other views must not contradict it."""
    return None if too_little(data) else recent_trend(data).direction


def has_enough(analysis: Analysis) -> bool:
    return analysis.data.n_failures >= MIN_FAILURES


class TooFewFailures(DataError):
    """The data has too few failures for the growth models.

    The page answers this error with a link to the view for few failures.
    """


def require_enough(data: FailureData) -> None:
    if data.n_failures < MIN_FAILURES:
        raise TooFewFailures(
            f"The growth models need at least {MIN_FAILURES} {row_nouns(data)}, and this data has {data.n_failures}. "
            f"The “Few failures” method needs only one {row_noun(data)}."
        )


def bursts(data: FailureData, consequence: str) -> tuple[Notice, ...]:
    """Says so where failures come in bursts, and then in a sentence what the view does about it."""
    index = dispersion(data)
    times = words.number(index.ratio, 2)
    text = f"{row_nouns(data).capitalize()} come in bursts: their counts vary {times} times as much as random counts."
    return (Notice(f"{text} {consequence}", "neutral"),) if index.bursty else ()


def cautions(data: FailureData) -> tuple[Notice, ...]:
    """What a reader should know before trusting a growth model on this data."""
    notices = []
    verdict = trend(data).verdict
    if verdict != "growth":
        text = "The Laplace test shows no reliability growth over the whole test. "
        text += "The rate has fallen only lately. " if recent_direction(data) == "falling" else ""
        text += "The models assume growth throughout, so their predictions may be far off."
        notices.append(Notice(text, view="trend"))
    if data.n_failures < FEW_FAILURES:
        text = f"With {words.count(data.n_failures, row_noun(data))}, the estimates are rough. "
        text += "The number of faults that your engineers expect can improve them."
        notices.append(Notice(text, "neutral", view="few-failures"))
    return tuple(notices)


def ask(
    analysis: Analysis, build: Callable[[Analysis], Result], question: Result, assumed: Mapping[str, object]
) -> Result:
    """The question, with the figures that `build` gives on the `assumed` settings for the JSON alone."""
    supposed = replace(analysis, settings={**analysis.settings, **assumed})
    return replace(question, asks=True, stand_in=StandIn(assumed, lambda: build(supposed)))


def defaults_in_use(analysis: Analysis, *settings: Setting[Any]) -> dict[str, object]:
    return {each.name: analysis[each] for each in settings if not analysis.is_set(each)}
