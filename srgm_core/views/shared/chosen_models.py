"""The models that the user chose, and their fits."""

import math
from collections.abc import Iterable
from typing import Any

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice, Choices, Number, Setting, Whole
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.data.failures import FailureData
from srgm_core.output import Column, Notice, Style
from srgm_core.output.style import nth_style
from srgm_core.stats.fitting import Fit, fit
from srgm_core.stats.fitting.objective import Method
from srgm_core.stats.models import MODELS, PRESETS
from srgm_core.stats.models.concave import MAX_CLASSES

from .common import require_enough

MODEL_CHOICE = Choices(
    "models",
    "Models",
    "The growth models to fit. Each assumes something different about how faults are found.",
    default=PRESETS["sfrat"],
    options={name: model.title for name, model in MODELS.items()},
    descriptions={name: model.assumes for name, model in MODELS.items()},
    groups={name: model.family for name, model in MODELS.items()},
    presets=PRESETS,
    preset_titles={"sfrat": "SFRAT's five"},
)
METHOD = Choice(
    "method",
    "Fit by",
    "Maximum likelihood makes the data most probable. Least squares finds the closest curve.",
    default="mle",
    options={"mle": "Maximum likelihood", "least-squares": "Least squares"},
)
CLASSES = Whole(
    "fault-classes",
    "Classes of fault (hyperexponential)",
    "How many groups of faults there are, each with a detection rate of its own.",
    default=2,
    least=2,
    most=MAX_CLASSES,
    when=(MODEL_CHOICE.name, ("hyperexponential",)),
)
FIX_SUCCESS = Number(
    "fix-success",
    "Fixes that work (imperfect debugging)",
    "The chance that a fix removes its fault. Failure times can't show this chance, so the model uses your figure.",
    default=0.9,
    least=0.01,
    most=1,
    percent=True,
    when=(MODEL_CHOICE.name, ("imperfect-debugging",)),
)
FIT_SETTINGS: tuple[Setting[Any], ...] = (METHOD, CLASSES, FIX_SUCCESS)

_MOST_FAILURES_FOR_SLOW_FITS = 5000
_STYLES = {name: nth_style(index) for index, name in enumerate(MODELS)}


def fits(analysis: Analysis, data: FailureData | None = None) -> list[Fit]:
    """The chosen models fitted to the analysis's data, or to `data`, such as an earlier part of it."""
    if not analysis[MODEL_CHOICE]:
        raise MODEL_CHOICE.error("must include at least one model")
    return [one_fit(analysis, name, data) for name in analysis[MODEL_CHOICE]]


def one_fit(analysis: Analysis, name: str, data: FailureData | None = None) -> Fit:
    require_enough(analysis.data)
    method: Method = "mle" if analysis[METHOD] == "mle" else "least-squares"
    if analysis.data.n_failures > _MOST_FAILURES_FOR_SLOW_FITS:
        too_many = f"on more than {_MOST_FAILURES_FOR_SLOW_FITS:,} failures, where it would take too long"
        if method != "mle":
            raise METHOD.error(f"can't be least squares {too_many}")
        if name == "hyperexponential" and analysis[CLASSES] > 2:
            raise CLASSES.error(f"can't be above 2 {too_many}")
    return _fit(data or analysis.data, name, method=method, **_options(analysis, name))


def usable(all_fits: Iterable[Fit]) -> list[Fit]:
    return [each for each in all_fits if each.status != "failed"]


def shown_params(each: Fit) -> dict[str, float]:
    """A fit's parameters as they are shown.

    A total of millions is no estimate, and a reader might take it for one.
    """
    unbounded = ("a", "N0") if math.isinf(each.remaining) else ()
    return {name: math.inf if name in unbounded else value for name, value in each.params.items()}


def model_style(each: Fit) -> Style:
    """A model's colour and dash pattern, the same in every chart."""
    return _STYLES[each.model]


def model_column(all_fits: Iterable[Fit]) -> Column:
    return Column(key="model", title="Model", values=[each.title for each in all_fits])


def fit_notices(all_fits: Iterable[Fit]) -> tuple[Notice, ...]:
    """Which models gave no ordinary fit. The view of the fits has each one's reason."""
    all_fits = list(all_fits)
    notices = []
    for status, text in (
        ("limit", "No finite parameters fit best for {}. The answers come from the model's limiting curve."),
        ("failed", "This view leaves out {}, which can't use this data."),
    ):
        if titles := [each.title for each in all_fits if each.status == status]:
            notices.append(Notice(text.format(words.listed(titles)), "neutral", view="fits"))
    return tuple(notices)


def _options(analysis: Analysis, name: str) -> dict[str, float]:
    if name == "hyperexponential":
        return {"classes": analysis[CLASSES]}
    return {"p": analysis[FIX_SUCCESS]} if name == "imperfect-debugging" else {}


_fit = cached(fit)
