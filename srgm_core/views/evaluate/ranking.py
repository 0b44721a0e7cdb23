"""Which model to prefer, and why."""

import math

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Number
from srgm_core.common import words
from srgm_core.output import Chart, Column, Notice, ReferenceLine, Result, Series, Table, Tone
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.result import dispersion_of
from srgm_core.stats.inference.measures import akaike_weights, comparable, measures, qaic, training_part, twins
from srgm_core.stats.overdispersion.index import in_time
from srgm_core.views.shared.chosen_models import (
    FIT_SETTINGS,
    MODEL_CHOICE,
    fit_notices,
    fits,
    model_column,
    model_style,
    usable,
)
from srgm_core.views.shared.common import ENOUGH, bursts, cautions, cumulative_axis, has_enough, observed, time_axis
from srgm_core.views.shared.preference import lowest, may_fit, preferred, tested, why_preferred
from srgm_core.views.view import View

HOLDOUT = Number(
    "holdout",
    "Share held out",
    "The last part of the data is hidden from the models. Their predictions of that part are then scored.",
    default=0.1,
    least=0.01,
    most=0.9,
    percent=True,
)

MEASURES = {
    "aic": ("AIC", "Misfit plus a penalty for each parameter. Lower is better. A difference under 2 means little."),
    "psse": ("PSSE, held out", "Squared error on the held-out part, from a fit to the rest. Lower is better."),
    "psse_sfrat": (
        "PSSE as in SFRAT",
        "Squared error on the same part, from the fit to all the data. It does not measure prediction.",
    ),
    "aicc": ("AICc", "AIC with a heavier penalty where there is little data."),
    "bic": ("BIC", "Like AIC, with a penalty that grows with the data."),
    "sse": ("SSE", "The sum of the squared gaps between the curve and the cumulative failures."),
    "mse": ("MSE", "SSE for each failure or interval."),
    "rmse": ("RMSE", "The curve's typical distance from the data, in failures."),
    "prr": ("PRR", "Predictive ratio risk: held-out error relative to the prediction. Underestimates weigh more."),
    "pp": ("PP", "Predictive power: held-out error relative to what was seen."),
}
_BY_LIKELIHOOD = ("aic", "aicc", "bic")
# Chosen: the usual gap in AIC under which models are as good as tied, and how many of those are named.
_NEAR_TIE, _MOST_NAMED = 2, 3
_FIT_WORDS = {True: "Passes", False: "Fails", None: "Not tested"}


def build(analysis: Analysis) -> Result:
    all_fits = fits(analysis)
    choice, ranked = preferred(all_fits), comparable(all_fits)
    apart = sorted((each for each in usable(all_fits) if each not in ranked), key=lambda each: each.aic)
    training = training_part(analysis.data, analysis[HOLDOUT])
    trained = {each.model: each for each in fits(analysis, training)} if training else {}
    working = ranked + apart
    found = [measures(each, trained.get(each.model)) for each in working]

    def column(key: str) -> Column:
        title, explanation = MEASURES[key]
        values = [each[key] for each in found]
        best = lowest(values[: len(ranked)] if key in _BY_LIKELIHOOD else values)
        digits, decimals = 3 if key in ("prr", "pp") else 4, 2 if key in _BY_LIKELIHOOD else None
        return Column(
            key=key, title=title, values=values, help=explanation, digits=digits, decimals=decimals, best=best
        )

    psse = column("psse")
    ranking = (
        *_leading_columns(working, ranked),
        column("aic"),
        *_qaic(working, ranked),
        _weights(working, ranked),
        psse,
        column("psse_sfrat"),
        _passes(working),
    )
    others = (model_column(working), *map(column, list(MEASURES)[3:]))
    marked = (working.index(choice),) if may_fit(choice) else ()
    answer, explanation, tone = _advice(ranked, [working[row] for row in psse.best], twins(working))
    notices = (
        *cautions(analysis.data),
        *bursts(in_time(analysis.data), "The ranks, the weights and the goodness-of-fit test allow for that."),
        *fit_notices(all_fits),
        *_unranked(apart, twins(working)),
    )
    blocks: list[Chart | Table] = [
        Table("ranking", "Ranking", ranking, "The best of each measure is marked.", marked=marked)
    ]
    blocks += [_held_out_chart(analysis, usable(trained.values()))] if usable(trained.values()) else []
    return Result(answer, explanation, tone, notices, blocks=(*blocks, Table("measures", "Further measures", others)))


def _leading_columns(working: list[Fit], ranked: list[Fit]) -> tuple[Column, Column]:
    ranks = [row + 1 if row < len(ranked) else None for row in range(len(working))]
    return model_column(working), Column(key="rank", title="Rank", values=ranks, help="The order by AIC.")


def _unranked(apart: list[Fit], repeats: dict[Fit, Fit]) -> tuple[Notice, ...]:
    texts = []
    if repeats:
        same = "; ".join(
            f"{words.listed(each.title for each in repeats if repeats[each] is first)} as {first.title}"
            for first in dict.fromkeys(repeats.values())
        )
        texts.append(f"Models with the same curve are ranked once: {same}.")
    if titles := words.listed(each.title for each in apart if each not in repeats):
        texts.append(f"AIC can't rank {titles}, where the counts were spread into times. PSSE compares all models.")
    return tuple(Notice(text, "neutral") for text in texts)


def _qaic(working: list[Fit], ranked: list[Fit]) -> tuple[Column, ...]:
    if not dispersion_of(ranked[0]).bursty:
        return ()
    values = [qaic(each) if each in ranked else math.nan for each in working]
    meaning = "AIC with the likelihood discounted for the bursts. The ranks and weights follow it."
    return (Column(key="qaic", title="AIC with bursts", values=values, help=meaning, decimals=2, best=lowest(values)),)


def _weights(working: list[Fit], ranked: list[Fit]) -> Column:
    weights = akaike_weights(working)
    explanation = "The model's share of the evidence among those compared, from its AIC."
    return Column(
        key="akaike_weight",
        title="Akaike weight",
        values=[weights[each.model] if each in ranked else None for each in working],
        help=explanation,
        percent=True,
        digits=3,
    )


def _passes(working: list[Fit]) -> Column:
    explanation = "Whether the data could have come from the model at all. Diagnostics has the tests."
    return Column(
        key="fits",
        title="Goodness of fit",
        values=[_FIT_WORDS[tested(each).fits] for each in working],
        help=explanation,
    )


def _advice(ranked: list[Fit], predictors: list[Fit], repeats: dict[Fit, Fit]) -> tuple[str, str, Tone]:
    best, reasons = preferred(ranked), [why_preferred(ranked)]
    if not may_fit(best):
        reasons.append("The forecast does not depend on these models. Other models, or a later subset, may fit.")
        return "None of the ranked models fits this data.", " ".join(reasons), "warning"
    close = [
        each.title for each in ranked if each is not best and may_fit(each) and qaic(each) - qaic(best) < _NEAR_TIE
    ]
    if close:
        named = close if len(close) <= _MOST_NAMED else [*close[:_MOST_NAMED], "others"]
        reasons.append(f"The fit is almost as good with {words.listed(named)}.")
    predictors = [repeats.get(each, each) for each in predictors]
    if best in predictors:
        reasons.append("It also predicted the held-out part best.")
    elif predictors:
        reasons.append(f"{predictors[0].title} predicted the held-out part better.")
    return f"Prefer {best.title}.", " ".join(reasons), "good"


def _held_out_chart(analysis: Analysis, trained: list[Fit]) -> Chart:
    data, cut = analysis.data, trained[0].data.end
    seen = observed(data, since=cut - (data.end - cut))
    times = np.linspace(seen.x[0], data.end, 80)
    curves = [Series(each.title, times, each.mean(times), model_style(each)) for each in trained]
    too_high = max(float(np.max(each.y)) for each in curves) > 2 * data.n_failures
    return Chart(
        "held-out",
        "The held-out part against its predictions",
        time_axis(data),
        cumulative_axis(data, (0, 2 * data.n_failures) if too_high else None),
        (seen, *curves),
        rules=(ReferenceLine("x", cut, "Fitted up to here"),),
        caption="Each model saw only the data left of the line.",
    )


VIEW = View(
    "ranking",
    "evaluate",
    "Ranking",
    "The models ranked by how well they fit and predict.",
    build,
    settings=(MODEL_CHOICE, HOLDOUT),
    more=FIT_SETTINGS,
    manual="methods/evaluation.md#measures",
    standard=True,
    needs=ENOUGH,
    suits=has_enough,
)
