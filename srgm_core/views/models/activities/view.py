"""Which kinds of testing go with the finding of faults: C-SFRAT's models, ranked, and the use of a budget."""

import math
import re

import numpy as np

from srgm_core.analysis.analysis import EFFORT, Analysis, blaming
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.settings import Choice, Text
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Offer, Result, Series, Style, Table
from srgm_core.output.style import ACCENT
from srgm_core.stats.activities.fitting import (
    MOST_INTERVALS,
    ActivityFit,
    activities,
    ranked,
    residual_dispersion,
    subsets,
)
from srgm_core.stats.activities.hazards import HAZARDS
from srgm_core.views.shared.common import has_failures, time_axis
from srgm_core.views.shared.phrases import rough
from srgm_core.views.view import View

from .allocation import EFFORT_BUDGET, FAULTS_TO_FIND, allocation
from .effects import Effect, effects_in, effects_table

_NONE = "none"
# Chosen: the models in the short ranking, the ratio of lengths that draws a caution, and the fewest intervals.
_SHOWN = 8
_UNEVEN = 1.5
_ENOUGH_INTERVALS = 6


def _subset_name(names: tuple[str, ...]) -> str:
    return " + ".join(names) or _NONE


HAZARD = Choice(
    "hazard",
    "Hazard",
    "How the chance of finding a fault changes from one interval to the next, apart from the effort.",
    default="best",
    options={"best": "The best by AIC", **{name: hazard.title for name, hazard in HAZARDS.items()}},
)
ACTIVITIES = Text(
    "activities",
    "Activities",
    "The kinds of effort in the model, joined by “+”, or “none”.",
    default="",
    empty="The best by AIC",
    choices=lambda data: list(map(_subset_name, subsets(data))),
)


def build(analysis: Analysis) -> Result:
    data = analysis.data
    if not data.effort:
        raise DataError(
            "The activity models need each interval's effort. Open a file with effort columns, or type the effort "
            "beside the data on the first tab."
        )
    fits = ranked(data)
    fit = _chosen(analysis, fits)
    effects = effects_in(fit, analysis[CONFIDENCE])
    budget, cautions = allocation(analysis, fit)
    return Result(
        _answer([effect for effect in effects if effect.name in fit.effects], is_best=fit is fits[0]),
        _explanation(fit, fits),
        notices=(*cautions, *_notices(fit)),
        facts=_facts(fit, fits),
        blocks=(
            _chart(fit),
            effects_table(fit, effects, analysis[CONFIDENCE]),
            *budget,
            _ranking("best", "The best models", fits[:_SHOWN], fit),
            _ranking("ranking", "Every model", fits, fit),
        ),
    )


def _chosen(analysis: Analysis, fits: tuple[ActivityFit, ...]) -> ActivityFit:
    data, hazard, text = analysis.data, analysis[HAZARD], analysis[ACTIVITIES]
    if not text:
        return next((fit for fit in fits if hazard in ("best", fit.hazard)), None) or activities(data, hazard, ())
    known = {_subset_name(tuple(fit.effects)): list(fit.effects) for fit in fits}
    names = known.get(text, [name.strip() for name in re.split(r"[+,]", text)])
    fitted = {fit.hazard: fit for fit in fits if set(fit.effects) == set(names)}
    with blaming(ACTIVITIES):
        hazards = list(fitted or HAZARDS) if hazard == "best" else [hazard]
        return min((fitted.get(each) or activities(data, each, names) for each in hazards), key=lambda fit: fit.aic)


def _answer(used: list[Effect], is_best: bool) -> str:
    more, fewer = (
        [f"“{each.name}”" for each in used if each.finding == text] for text in ("Finds more", "Finds fewer")
    )
    if more:
        return f"More of {words.listed(more, 'or')} went with more faults found."
    if fewer:
        return f"More of {words.listed(fewer, 'or')} went with fewer faults found."
    if used:
        return "No activity in this model has a clear effect."
    return "No activity explains the failures better than time alone." if is_best else "This model goes by time alone."


def _explanation(fit: ActivityFit, fits: tuple[ActivityFit, ...]) -> str:
    model = f"the hazard “{HAZARDS[fit.hazard].title}” with {words.listed(fit.effects) or 'no activity'}"
    place = sum(other.aic < fit.aic for other in fits)
    rank = f"Ranked {place + 1} of {len(fits)} by AIC" if place else f"The best of {len(fits)} models by AIC"
    caution = " An effect does not prove a cause. For example, more failures also cause more hours of analysis."
    return f"{rank} is {model}.{caution if fit.effects else ''}"


def _notices(fit: ActivityFit) -> list[Notice]:
    text = "These models explain the past, but forecast poorly. The decision uses the main effort, so it may differ."
    notices = [Notice(text, "neutral", "decision")]
    if fit.status == "limit":
        notices.append(
            Notice("This model fits best at a limit of its parameters, so the data does not determine them.")
        )
    if fit.data.gaps[:-1].max() > _UNEVEN * fit.data.gaps[:-1].min():
        notices.append(Notice("The intervals differ in length, but these models count each as one step."))
    if (index := residual_dispersion(fit)).bursty:
        times = words.number(index.ratio, 2)
        text = f"The counts vary {times} times as much as this model expects. The ranges allow for it, but AIC doesn't."
        notices.append(Notice(text, "neutral"))
    return notices


def _facts(fit: ActivityFit, fits: tuple[ActivityFit, ...]) -> tuple[Fact, ...]:
    plain = min(other.aic for other in fits if not other.effects)
    is_bounded = math.isfinite(fit.total)
    return (
        Fact(
            key="total",
            label="Faults in all",
            value=fit.total,
            text=words.number(fit.total, 3) if is_bounded else "unbounded",
            note=f"{words.number(rough(fit.remaining), 2)} not yet found" if is_bounded else "the data sets no bound",
            help="The model's estimate ω of the faults that there were at the start.",
        ),
        Fact(
            key="aic",
            label="AIC",
            value=fit.aic,
            text=words.number(fit.aic),
            note=f"{words.number(plain)} at best without activities",
            help="Misfit plus a penalty for each parameter. Lower is better. A difference under 2 means little.",
        ),
        Fact(
            key="hazard",
            label="Hazard",
            value=fit.hazard,
            text=HAZARDS[fit.hazard].title,
            note=_parameters(fit),
            help=f"A fault not found before is found in interval i with the chance {HAZARDS[fit.hazard].formula}.",
        ),
    )


def _parameters(fit: ActivityFit) -> str:
    return ", ".join(f"{name} = {words.number(value)}" for name, value in fit.params.items())


def _chart(fit: ActivityFit) -> Chart:
    data = fit.data
    middles = data.times - data.gaps / 2
    series = (
        Series("Observed", middles, data.counts, Style("muted"), "bars"),
        Series("Expected by the model", middles, fit.expected, ACCENT, "both"),
    )
    caption = "The model rises and falls with the activities that it uses."
    nouns = row_nouns(data).capitalize()
    return Chart("fit", f"{nouns} in each interval", time_axis(data), Axis(nouns), series, caption=caption)


def _ranking(name: str, title: str, fits: tuple[ActivityFit, ...], shown: ActivityFit) -> Table:
    uses, is_whole = [_subset_name(tuple(fit.effects)) for fit in fits], name == "ranking"
    columns = [
        Column(key="hazard", title="Hazard", values=[HAZARDS[fit.hazard].title for fit in fits]),
        Column(key="activities", title="Activities", values=uses),
        Column(
            key="aic", title="AIC", values=[fit.aic for fit in fits], decimals=1, best=(0,), help="Lower is better."
        ),
        Column(key="loglik", title="Log-likelihood", values=[fit.loglik for fit in fits], decimals=3),
        Column(key="total", title="Faults in all", values=[fit.total for fit in fits], digits=3),
    ]
    if is_whole:
        errors = [float(np.sum(np.cumsum(fit.expected - fit.data.counts) ** 2)) for fit in fits]
        columns += [
            Column(
                key="bic",
                title="BIC",
                values=[fit.bic for fit in fits],
                decimals=1,
                help="Like AIC, with a larger penalty.",
            ),
            Column(key="sse", title="SSE", values=errors, help="The squared errors of the cumulative failures."),
            Column(key="status", title="Status", values=[fit.status for fit in fits]),
            Column(key="parameters", title="Parameters", values=list(map(_parameters, fits))),
        ]
    offers = tuple(
        Offer("Show this model", {HAZARD.name: fit.hazard, ACTIVITIES.name: subset})
        for fit, subset in zip(fits, uses, strict=True)
    )
    marked = tuple(row for row, fit in enumerate(fits) if fit is shown)
    return Table(
        name,
        title,
        tuple(columns),
        marked=marked,
        detail=is_whole,
        offers=offers,
        hint="Choose a row to show that model.",
    )


def _suits(analysis: Analysis) -> bool:
    """Whether the data has activities.

    Days off alone are no activity.
    """
    is_logged = bool(analysis.loaded.effort or analysis.is_set(EFFORT)) and has_failures(analysis)
    return is_logged and bool(analysis.data.effort) and _ENOUGH_INTERVALS <= len(analysis.data.times) <= MOST_INTERVALS


VIEW = View(
    "activities",
    "models",
    "Activities",
    "Which kinds of testing find faults, by C-SFRAT's models, and how a budget would find the most.",
    build,
    settings=(HAZARD, ACTIVITIES, EFFORT_BUDGET),
    more=(FAULTS_TO_FIND, CONFIDENCE),
    sample="effort",
    reported=True,
    manual="methods/effort.md#activities",
    needs="Failures, and the effort in each interval",
    suits=_suits,
)
