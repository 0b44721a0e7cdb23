"""One model's answers and parameters with their confidence intervals, and the wait that it predicts."""

import math

import numpy as np

from ... import words
from ...analysis import Analysis
from ...errors import DataError
from ...evaluation.measures import comparable
from ...fitting import Fit
from ...fitting.result import curves_of, model_of
from ...output import Axis, Band, Chart, Column, Fact, Result, Rule, Series, Table
from ...settings import Choice
from ...uncertainty import METHODS, Intervals
from ..parts.answers import questions
from ..parts.chosen import FIT_SETTINGS, MODEL_CHOICE, fit_notices, fits, model_style, one_fit, shown_params
from ..parts.common import CONFIDENCE, ENOUGH, FURTHER_TIME, MISSION, cautions, has_enough, observed, time_axis
from ..parts.goal import RELIABILITY
from ..parts.resampling import INTERVAL_SETTINGS, intervals_of
from ..view import View

MODEL = Choice(
    "interval-model",
    "Model",
    "The model whose uncertainty is shown.",
    default="best",
    options={"best": "The best of those chosen", **MODEL_CHOICE.options},
)

_WAIT_SHARES = (0.05, 0.25, 0.5, 0.75, 0.95)


def build(analysis: Analysis) -> Result:
    candidates = fits(analysis) if analysis[MODEL] == "best" else [one_fit(analysis, analysis[MODEL])]
    if not (ranked := comparable(candidates)):
        raise DataError(f"{candidates[0].title} can't be fitted. {candidates[0].reason}")
    fit = ranked[0]
    likely = intervals_of(analysis, fit)
    low, high = likely.mttf
    span = f"between {words.number(low)} and {words.duration(high, fit.data.unit)}"
    span = (
        span if high < math.inf else f"at least {words.duration(low, fit.data.unit)}" if low < math.inf else "unbounded"
    )
    return Result(
        f"By {fit.title}, the MTTF is now {span}, at {words.percent(likely.level)} confidence.",
        "An interval says how sure an estimate is, and narrows as data comes in. What you will observe varies more: "
        "even if the MTTF were known exactly, the next failure could come much sooner or later.",
        notices=(*cautions(fit.data), *fit_notices([fit])),
        facts=_facts(fit, likely),
        blocks=(_chart(fit, likely), _estimates(analysis, fit, likely), _waits(fit)),
    )


def _facts(fit: Fit, likely: Intervals) -> tuple[Fact, ...]:
    column = Column(key="", title="", values=[fit.remaining], ranges=[likely.remaining])
    none_left, (most, least) = math.exp(-fit.remaining), np.exp(-np.array(likely.remaining))
    chance = Column(key="", title="", values=[none_left], percent=True, ranges=[(least, most)])
    wait = float(curves_of(fit).time_to_expect([math.log(2)])[0, 0])
    return (
        Fact(
            key="remaining",
            label="Faults remaining",
            value=fit.remaining,
            text=column.text(fit.remaining),
            note=column.range_text(0),
            help="The faults not yet found.",
        ),
        Fact(
            key="none_remain",
            label="Chance that none remains",
            value=none_left,
            text=words.percent(none_left, 3),
            note=chance.range_text(0),
            help="The faults left are taken as a Poisson count with the estimated mean.",
        ),
        Fact(
            key="median_wait",
            label="Median wait for the next failure",
            value=wait,
            text=words.number(wait) if wait < math.inf else "may never come",
            note=words.plural(fit.data.unit),
            help="The next failure is as likely to come before this as after.",
        ),
    )


def _chart(fit: Fit, likely: Intervals) -> Chart:
    data, style = fit.data, model_style(fit)
    times = 1.5 * data.end * np.linspace(0, 1, 120) ** 1.4
    return Chart(
        "band",
        "Where the true curve may lie",
        time_axis(data),
        Axis("Cumulative failures"),
        (observed(data), Series(fit.title, times, fit.mean(times), style)),
        (Band(f"{words.percent(likely.level)} confidence band", times, *likely.mean(times), style),),
        (Rule("x", data.end, "End of data"),),
        "The band is for the mean number of failures over many such tests. For this test's own future, see Forecast.",
    )


def _estimates(analysis: Analysis, fit: Fit, likely: Intervals) -> Table:
    rows = [(each.column.heading, each.ask(fit), *each.ask(likely)) for each in questions(analysis)]
    rows = [
        (f"{name} (%)", *(100 * value for value in values)) if each.column.percent else (name, *values)
        for each, (name, *values) in zip(questions(analysis), rows, strict=True)
    ]
    own = shown_params(fit) if curves_of(fit).groups[0].model is model_of(fit) else {}
    meanings = model_of(fit).parameters
    rows += [(f"{name}: {meanings[name]}", own.get(name, math.nan), *ends) for name, ends in likely.params.items()]
    keys = {"quantity": "Quantity", "estimate": "Estimate", "low": "Low", "high": "High"}
    columns = tuple(
        Column(key=key, title=title, values=[row[at] for row in rows]) for at, (key, title) in enumerate(keys.items())
    )
    caption = (
        f"{words.percent(likely.level)} confidence intervals, if the model is right. Method: {METHODS[likely.method]}."
    )
    return Table("estimates", "How sure is each estimate?", columns, caption)


def _waits(fit: Fit) -> Table:
    waits = curves_of(fit).time_to_expect(-np.log1p(-np.array(_WAIT_SHARES)))[0]
    columns = (
        Column(key="chance", title="Chance that the next failure has come", values=_WAIT_SHARES, percent=True),
        Column(key="wait", title="Within", values=waits, unit=words.plural(fit.data.unit), infinite="never reached"),
    )
    return Table(
        "wait", "What will we observe?", columns, "The wait for the next failure, with the estimates taken as exact."
    )


VIEW = View(
    "uncertainty",
    "query",
    "Uncertainty",
    "How sure one model's answers are, and how long the next failure may take.",
    build,
    settings=(MODEL, CONFIDENCE, *INTERVAL_SETTINGS),
    more=(RELIABILITY, MISSION, FURTHER_TIME, MODEL_CHOICE, *FIT_SETTINGS),
    needs=ENOUGH,
    suits=has_enough,
)
