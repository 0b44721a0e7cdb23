"""Sets a view's figure beside the decision's, where the two are far apart."""

import math

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import standing_of
from srgm_core.common import words
from srgm_core.output import Notice
from srgm_core.stats.fitting import Fit

from .rates import rate_text

_ONE_CURVE = "A single model fits one curve to the whole test. The decision gives more weight to the recent data."

# Chosen: figures this many times apart are far apart, and so are nearer ones that lie outside the decision's range.
_FAR, _NEAR = 1.5, 1.15


def model_beside_decision(analysis: Analysis, fit: Fit) -> tuple[Notice, ...]:
    """Say where a model's rate differs from the decision's.

    Waits with a heavy tail have no mean, and yet their failures come at a rate.
    """
    rate = float(fit.intensity(fit.data.end)) if fit.mttf == math.inf and fit.remaining else 0.0
    return beside_decision(analysis, 1 / rate if rate else fit.mttf, _ONE_CURVE) or _by_time(analysis)


def _by_time(analysis: Analysis) -> tuple[Notice, ...]:
    text = "The single models ignore the effort, so less testing looks like growth to them. The decision uses it."
    return (Notice(text, "neutral", view="decision"),) if analysis.data.effort else ()


def beside_decision(analysis: Analysis, mttf: float, why: str) -> tuple[Notice, ...]:
    """Say where a view's MTTF differs from the decision's.

    `mttf` is the view's own mean time to failure at the end of testing, and `why` says why it may differ.
    """
    if not (standing := standing_of(analysis)) or not standing.intensity:
        return ()
    data, ratio = analysis.data, mttf * standing.intensity
    apart = max(ratio, 1 / ratio) if ratio else math.inf
    if apart < _NEAR or (apart < _FAR and standing.low <= 1 / mttf <= standing.high):
        return ()
    theirs = words.duration(words.rounded(1 / standing.intensity, 2), data.unit)
    rate = f" ({rate_text(standing.intensity, data)})" if data.calendar else ""
    effort = " The decision also uses the logged effort." if data.effort else ""
    text = f"The decision estimates a {'shorter' if ratio > 1 else 'longer'} MTTF now: about {theirs}{rate}."
    return (Notice(f"{text} {why}{effort}", "neutral", view="decision"),)
