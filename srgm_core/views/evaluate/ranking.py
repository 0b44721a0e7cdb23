"""Which model to prefer, and why."""

import math
from collections.abc import Sequence

import numpy as np

from ... import words
from ...analysis import Analysis
from ...cache import cached
from ...errors import DataError
from ...evaluation.goodness import goodness
from ...evaluation.measures import akaike_weights, comparable, measures, training_part
from ...fitting import Fit
from ...output import Axis, Chart, Column, Notice, Result, Rule, Series, Table, Tone
from ...settings import Number
from ..parts.chosen import FIT_SETTINGS, MODEL_CHOICE, fit_notices, fits, model_column, model_style, usable
from ..parts.common import cautions, observed, time_axis
from ..view import View

HOLDOUT = Number(
    "holdout",
    "Share held out",
    "The last part of the data, hidden from the models so that their predictions of it can be scored.",
    default=0.1,
    least=0.01,
    most=0.9,
    percent=True,
)

MEASURES = {
    "aic": ("AIC", "Misfit plus a penalty for each parameter. Lower is better; a gap under 2 means little."),
    "psse": ("PSSE, held out", "Squared error on the hidden part, by a fit to the rest alone. Lower is better."),
    "psse_sfrat": (
        "PSSE as in SFRAT",
        "Squared error on the same part by the fit to all the data, so it predicts nothing.",
    ),
    "aicc": ("AICc", "AIC with a heavier penalty where there is little data."),
    "bic": ("BIC", "Like AIC, with a penalty that grows with the data."),
    "sse": ("SSE", "The sum of the squared gaps between the curve and the cumulative failures."),
    "mse": ("MSE", "SSE for each failure or interval."),
    "rmse": ("RMSE", "The curve's typical distance from the data, in failures."),
    "prr": ("PRR", "Predictive ratio risk: held-out error relative to the prediction, hard on underestimates."),
    "pp": ("PP", "Predictive power: held-out error relative to what was seen."),
}
_BY_LIKELIHOOD = ("aic", "aicc", "bic")
_FIT_WORDS = {True: "Passes", False: "Fails", None: "Not tested"}

tested = cached(goodness)


def build(analysis: Analysis) -> Result:
    all_fits = fits(analysis)
    if not (ranked := comparable(all_fits)):
        raise DataError("None of the chosen models can use this data. Choose others.")
    apart = sorted((each for each in usable(all_fits) if each not in ranked), key=lambda each: each.aic)
    training = training_part(analysis.data, analysis[HOLDOUT])
    trained = {each.model: each for each in fits(analysis, training)} if training else {}
    working = ranked + apart
    found = [measures(each, trained.get(each.model)) for each in working]

    def column(key: str) -> Column:
        title, explanation = MEASURES[key]
        values = [each[key] for each in found]
        best = lowest(values[: len(ranked)] if key in _BY_LIKELIHOOD else values)
        digits = 6 if key in _BY_LIKELIHOOD else 3 if key in ("prr", "pp") else 4
        return Column(key=key, title=title, values=values, help=explanation, digits=digits, best=best)

    notices = (*cautions(analysis.data), *fit_notices(all_fits))
    if apart:
        titles = words.listed(each.title for each in apart)
        text = f"Not ranked by AIC, as they were fitted to counts spread into times: {titles}. PSSE compares them all."
        notices += (Notice(text, "neutral"),)
    psse = column("psse")
    ranking = (
        *_leading_columns(working, ranked),
        column("aic"),
        _weights(working),
        psse,
        column("psse_sfrat"),
        _passes(working),
    )
    others = (model_column(working), *map(column, list(MEASURES)[3:]))
    passing = [each for each in ranked if tested(each).fits is not False]
    preferred = tuple(map(working.index, passing[:1]))
    answer, explanation, tone = _advice(ranked, passing, [working[row] for row in psse.best])
    blocks: list[Chart | Table] = [
        Table("ranking", "Ranking", ranking, "The best of each measure is marked.", marked=preferred)
    ]
    blocks += [_held_out_chart(analysis, usable(trained.values()))] if usable(trained.values()) else []
    return Result(answer, explanation, tone, notices, blocks=(*blocks, Table("measures", "Further measures", others)))


def lowest(values: Sequence[float]) -> tuple[int, ...]:
    least = min((value for value in values if math.isfinite(value)), default=math.nan)
    return tuple(row for row, value in enumerate(values) if math.isclose(value, least, rel_tol=1e-6))


def _leading_columns(working: list[Fit], ranked: list[Fit]) -> tuple[Column, Column]:
    ranks = [row + 1 if row < len(ranked) else None for row in range(len(working))]
    return model_column(working), Column(key="rank", title="Rank", values=ranks, help="The order by AIC.")


def _weights(working: list[Fit]) -> Column:
    weights = akaike_weights(working)
    explanation = "The model's share of the evidence among those compared, from its AIC."
    return Column(
        key="akaike_weight",
        title="Akaike weight",
        values=[weights.get(each.model) for each in working],
        help=explanation,
        percent=True,
        digits=3,
    )


def _passes(working: list[Fit]) -> Column:
    explanation = "Whether the data could have come from the model at all. Diagnostics has the tests."
    return Column(
        key="fits", title="Test of fit", values=[_FIT_WORDS[tested(each).fits] for each in working], help=explanation
    )


def _advice(ranked: list[Fit], passing: list[Fit], predictors: list[Fit]) -> tuple[str, str, Tone]:
    if not passing:
        why = (
            f"{ranked[0].title} has the lowest AIC, but even it strays from the data by more than chance explains. "
            "Rely on the combined forecast, which allows for that, or try other models or a later subset."
        )
        return "None of the ranked models fits this data.", why, "warning"
    best = passing[0]
    if best is not ranked[0]:
        reasons = ["It has the lowest AIC of those that pass the test of fit."]
    else:
        reasons = [f"It has the lowest AIC{' and passes the test of fit' if tested(best).fits else ''}."]
    if close := [each.title for each in passing[1:] if each.aic - best.aic < 2]:
        reasons.append(f"The data can hardly tell it from {words.listed(close[:3] + ['others'] * (len(close) > 3))}.")
    if best in predictors:
        reasons.append("It also predicted the held-out part best.")
    elif predictors:
        reasons.append(f"{predictors[0].title} predicted the held-out part better, so compare their answers.")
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
        Axis("Cumulative failures", range=(0, 2 * data.n_failures) if too_high else None),
        (seen, *curves),
        rules=(Rule("x", cut, "Fitted up to here"),),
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
    standard=True,
)
