"""The one rule that names the preferred model, for every view that names one."""

import math
from collections.abc import Sequence

from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.output import Notice
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.result import dispersion_of
from srgm_core.stats.inference.goodness_of_fit import goodness_of_fit
from srgm_core.stats.inference.measures import comparable

tested = cached(goodness_of_fit)


def preferred(fits: Sequence[Fit]) -> Fit:
    """The model with the lowest AIC of those that pass the goodness-of-fit test, or of all where none does."""
    if not (ranked := comparable(fits)):
        several = "None of the chosen models can use this data."
        raise DataError(f"{fits[0].title} can't be fitted. {fits[0].reason}" if len(fits) == 1 else several)
    return next(filter(may_fit, ranked), ranked[0])


def may_fit(fit: Fit) -> bool:
    return tested(fit).fits is not False


def role(best: Fit) -> str:
    """What to call the preferred model."""
    return "the preferred model" if may_fit(best) else "the closest model"


def misfit(fit: Fit) -> tuple[Notice, ...]:
    text = f"{fit.title} fails the goodness-of-fit test. Its errors may be larger than its ranges show."
    return () if may_fit(fit) else (Notice(text, view="diagnostics"),)


def why_preferred(fits: Sequence[Fit]) -> str:
    best = preferred(fits)
    lowest = f"the lowest AIC{' (allowing for bursts)' if dispersion_of(best).bursty else ''}"
    if not may_fit(best):
        return f"{best.title} has {lowest}, but it fails the goodness-of-fit test."
    if best is not comparable(fits)[0]:
        return f"It has {lowest} of the models that pass the goodness-of-fit test."
    return f"It has {lowest}{' and passes the goodness-of-fit test' if tested(best).fits else ''}."


def lowest(values: Sequence[float]) -> tuple[int, ...]:
    """The rows that are best by a measure."""
    least = min((value for value in values if math.isfinite(value)), default=math.nan)
    return tuple(row for row, value in enumerate(values) if math.isclose(value, least, rel_tol=1e-6))
