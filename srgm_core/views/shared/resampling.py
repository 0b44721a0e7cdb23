"""Confidence intervals as the user's settings ask for them."""

from typing import Any

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.settings import Choice, Setting, Whole
from srgm_core.common.cache import cached
from srgm_core.output import Notice
from srgm_core.stats.fitting import Fit
from srgm_core.stats.inference import METHODS, Intervals, intervals
from srgm_core.stats.overdispersion.index import in_time

from .common import bursts

INTERVAL_METHOD = Choice(
    "interval-method",
    "Find intervals by",
    "Profile likelihood keeps every curve that fits nearly as well as the best. A bootstrap refits resampled data.",
    default="profile",
    options=METHODS,
)
RESAMPLES = Whole(
    "resamples",
    "Resamples",
    "How many data sets the bootstrap draws and refits.",
    default=500,
    least=50,
    most=2000,
    when=(INTERVAL_METHOD.name, ("bootstrap", "gaver-jacobs")),
)
INTERVAL_SETTINGS: tuple[Setting[Any], ...] = (INTERVAL_METHOD, RESAMPLES)

_intervals = cached(intervals)


def widened(analysis: Analysis) -> tuple[Notice, ...]:
    as_published = analysis[INTERVAL_METHOD] == "gaver-jacobs" and analysis.data.kind == "times"
    too_narrow = "The Gaver-Jacobs bootstrap does not allow for that, so its ranges are too narrow."
    return bursts(in_time(analysis.data), too_narrow if as_published else "The ranges are wider to allow for that.")


def intervals_of(analysis: Analysis, fit: Fit) -> Intervals:
    """Find a fit's intervals by the chosen method.

    Raises `DataError` where the data is too large for the method. Least squares has no likelihood to profile.
    """
    method = analysis[INTERVAL_METHOD]
    method = "bootstrap" if method == "profile" and fit.method != "mle" else method
    return _intervals(fit, analysis[CONFIDENCE], method=method, resamples=analysis[RESAMPLES])
