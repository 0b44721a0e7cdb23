"""Tests of fit, nested pairs, and the plots that show how a model goes wrong."""

import math

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import Choice
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Axis, Chart, Column, ReferenceLine, Result, Series, Table
from srgm_core.output.style import GUIDE, OBSERVED
from srgm_core.stats.fitting import Fit
from srgm_core.stats.inference.goodness_of_fit import RISK
from srgm_core.stats.inference.likelihood_ratio import ratio_tests
from srgm_core.stats.inference.prequential import distance_from_uniform, prequential
from srgm_core.stats.overdispersion.index import in_time
from srgm_core.stats.overdispersion.rounding import is_rounded
from srgm_core.views.shared.chosen_models import (
    FIT_SETTINGS,
    MODEL_CHOICE,
    fit_notices,
    fits,
    model_column,
    model_style,
    usable,
)
from srgm_core.views.shared.common import ENOUGH, bursts, has_enough, time_axis
from srgm_core.views.shared.preference import lowest, preferred, role, tested
from srgm_core.views.view import View

PLOT = Choice(
    "diagnostic-plot",
    "Show",
    "Residuals show where a curve misses. The u-plot shows biased predictions. The y-plot shows a missed trend.",
    default="residuals",
    options={
        "residuals": "Residuals",
        "u-plot": "u-plot",
        "y-plot": "y-plot",
        "survivor": "Transformed survivor function",
    },
    cosmetic=True,
)

_DRAWN_POINTS = 400
_record = cached(prequential)


def build(analysis: Analysis) -> Result:
    all_fits = fits(analysis)
    choice, working = preferred(all_fits), usable(all_fits)
    passing = [each.title for each in working if tested(each).fits]
    predictions = _predictions(working)
    best = [working[row].title for row in predictions["prequential"].best]
    was_tested = any(tested(each).fits is not None for each in working)
    return Result(
        f"{len(passing)} of {words.count(len(working), 'model')} {'passes' if len(passing) == 1 else 'pass'} the "
        "goodness-of-fit test."
        if was_tested
        else "There is too much data to test these fits by simulation.",
        _step_by_step(best, choice) if len(working) > 1 else "",
        "neutral" if passing else "warning",
        (*bursts(in_time(analysis.data), "The tests allow for that."), *fit_notices(all_fits)),
        blocks=(_chart(working, analysis[PLOT]), _tests(working), predictions, *_nested(working)),
    )


def _step_by_step(best: list[str], choice: Fit) -> str:
    if not best:
        return ""
    predicted = "predicted the second half of the data best, step by step."
    if choice.title in best:
        return f"{choice.title}, {role(choice)}, {predicted}"
    return f"{best[0]} {predicted} On all the data, {choice.title} is {role(choice)}."


def _tests(working: list[Fit]) -> Table:
    found = [tested(each) for each in working]
    p_value = "How often data simulated from the model fits this badly. A model fails at 0.05, or 0.025 with two tests."
    columns = [
        model_column(working),
        Column(
            key="ks",
            title="KS distance",
            values=[each.ks for each in found],
            help="The largest gap between the model's and the data's cumulative shares.",
            digits=3,
        ),
        Column(key="ks_p", title="KS p-value", values=[each.ks_p for each in found], help=p_value, digits=2),
    ]
    if any(not math.isnan(each.chi2) for each in found):
        columns.append(
            Column(
                key="chi2",
                title="Chi-square",
                values=[each.chi2 for each in found],
                help="How far the counts differ from the model, interval by interval.",
            )
        )
        columns.append(
            Column(
                key="chi2_p",
                title="Chi-square p-value",
                values=[each.chi2_p for each in found],
                help=p_value,
                digits=2,
            )
        )
    rounded = f"Many {row_nouns(working[0].data)} share a time, so the tests treat the times as rounded."
    return Table("tests", "Goodness-of-fit tests", tuple(columns), rounded if is_rounded(working[0].data) else "")


def _predictions(working: list[Fit]) -> Table:
    records, columns = [_record(each) for each in working], [model_column(working)]
    scores = [each.score if each else math.nan for each in records]
    explanation = "Minus the log of the chance that the model gave each later outcome beforehand. Lower is better."
    columns.append(
        Column(
            key="prequential",
            title="Prequential score",
            values=scores,
            help=explanation,
            infinite="ruled out",
            decimals=2,
            best=lowest(scores),
        )
    )
    for key, explanation in (
        ("u", "Bias in the step-by-step predictions."),
        ("y", "A trend that those predictions miss."),
    ):
        distances = [distance_from_uniform(getattr(each, key)) if each else math.nan for each in records]
        columns.append(
            Column(
                key=f"{key}_distance",
                title=f"{key}-plot distance",
                values=distances,
                help=f"{explanation} Lower is better.",
                digits=3,
            )
        )
    return Table("predictions", "Step-by-step predictions", tuple(columns))


def _nested(working: list[Fit]) -> tuple[Table, ...]:
    if not (pairs := ratio_tests(working)):
        return ()
    columns = (
        Column(key="simple", title="Simpler model", values=[each.simple.title for each in pairs]),
        Column(key="general", title="General model", values=[each.general.title for each in pairs]),
        Column(
            key="statistic",
            title="Statistic",
            values=[each.statistic for each in pairs],
            help="Twice the gain in log-likelihood.",
        ),
        Column(
            key="p",
            title="p-value",
            values=[each.p_value for each in pairs],
            help="Halved where the simpler model lies on a boundary.",
            digits=2,
        ),
        Column(
            key="verdict",
            title="Extra parameter",
            values=["Earns its place" if each.p_value < RISK else "Not needed" for each in pairs],
        ),
    )
    return (
        Table(
            "nested", "Likelihood-ratio tests", columns, "Each pair in which one model is a special case of the other."
        ),
    )


def _chart(working: list[Fit], plot: str) -> Chart:
    if plot == "residuals":
        return _residuals(working)
    return _survivor(working) if plot == "survivor" else _uniformity(working, plot)


def _residuals(working: list[Fit]) -> Chart:
    data = working[0].data
    rows = slice(None, None, len(data.times) // _DRAWN_POINTS + 1)
    series = tuple(
        Series(each.title, data.times[rows], data.cumulative[rows] - each.mean(data.times[rows]), model_style(each))
        for each in working
    )
    caption = f"Above zero, there were more {row_nouns(data)} than the model expects. A long swing shows a poor fit."
    return Chart(
        "residuals",
        "Residuals",
        time_axis(data),
        Axis(f"Observed minus expected {row_nouns(data)}"),
        series,
        rules=(ReferenceLine("y", 0, ""),),
        caption=caption,
    )


def _uniformity(working: list[Fit], plot: str) -> Chart:
    series = [Series("Ideal", np.array([0.0, 1.0]), np.array([0.0, 1.0]), GUIDE)]
    for each in working:
        if record := _record(each):
            values = np.sort(record.u if plot == "u-plot" else record.y)
            rows = slice(None, None, len(values) // _DRAWN_POINTS + 1)
            shares = np.arange(1, len(values) + 1) / len(values)
            series.append(Series(each.title, values[rows], shares[rows], model_style(each), step=True))
    caption = "Good step-by-step predictions follow the diagonal."
    caption += " Above it, waits were shorter, or counts lower, than predicted." if plot == "u-plot" else ""
    return Chart(
        plot,
        plot,
        Axis(plot[0], range=(0, 1)),
        Axis("Share of the predictions", range=(0, 1)),
        tuple(series),
        caption=caption,
    )


def _survivor(working: list[Fit]) -> Chart:
    """Gaver and Jacobs' figure 1."""
    data = working[0].data
    times = np.linspace(data.times[0], data.end, 150)[:-1]
    with np.errstate(all="ignore"):
        seen = np.log(-np.log1p(-(data.cumulative - 0.5) / data.n_failures))
        series = [
            Series(each.title, times, np.log(-np.log1p(-each.mean(times) / each.mean(data.end))), model_style(each))
            for each in working
        ]
    caption = f"F is the share of the {row_nouns(data)} seen by each time. This scale magnifies the start and the end."
    return Chart(
        "survivor",
        "Transformed survivor function",
        time_axis(data),
        Axis("ln(−ln(1 − F))"),
        (Series("Observed", data.times, seen, OBSERVED, "points"), *series),
        caption=caption,
    )


VIEW = View(
    "diagnostics",
    "evaluate",
    "Diagnostics",
    "Whether each model fits at all, and where it goes wrong.",
    build,
    settings=(MODEL_CHOICE, PLOT),
    more=FIT_SETTINGS,
    manual="methods/evaluation.md#tests",
    standard=True,
    needs=ENOUGH,
    suits=has_enough,
)
