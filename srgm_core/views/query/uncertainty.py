"""One model's answers and parameters with their confidence intervals, and the wait that it predicts."""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE, FURTHER_TIME, MISSION, RELIABILITY
from srgm_core.analysis.look_ahead import LOOK_AHEAD, time_to_ship
from srgm_core.analysis.settings import Choice
from srgm_core.common import words
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Axis, Band, Chart, Column, Fact, ReferenceLine, Result, Series, StandIn, Table
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.result import curves_of, model_of
from srgm_core.stats.inference import METHODS, Intervals
from srgm_core.stats.poisson import chance_of_none
from srgm_core.views.shared.against_decision import model_beside_decision
from srgm_core.views.shared.answers import SFRAT_QUERIES, ModelQuery, goal_question, questions, spans, spans_hint
from srgm_core.views.shared.chosen_models import (
    FIT_SETTINGS,
    MODEL_CHOICE,
    fit_notices,
    fits,
    model_style,
    one_fit,
    shown_params,
)
from srgm_core.views.shared.common import (
    ENOUGH,
    cautions,
    cumulative_axis,
    defaults_in_use,
    has_enough,
    observed,
    time_axis,
)
from srgm_core.views.shared.preference import misfit, preferred, role
from srgm_core.views.shared.resampling import INTERVAL_SETTINGS, intervals_of, widened
from srgm_core.views.view import View

MODEL = Choice(
    "interval-model",
    "Model",
    "The model whose uncertainty is shown.",
    default="best",
    options={"best": "The preferred model", **MODEL_CHOICE.options},
)

_WAIT_SHARES = (0.05, 0.25, 0.5, 0.75, 0.95)


def build(analysis: Analysis) -> Result:
    fit = preferred(fits(analysis) if analysis[MODEL] == "best" else [one_fit(analysis, analysis[MODEL])])
    likely = intervals_of(analysis, fit)
    asked = [*questions(analysis), *goal_question(analysis)]
    own = [each for each in asked if not each.rests_on or analysis.is_set(each.rests_on)]
    who = f"{fit.title}, {role(fit)}" if analysis[MODEL] == "best" else fit.title
    result = Result(
        f"By {who}, the MTTF is now {_span(likely.mttf, fit.data.unit)}, at {words.percent(likely.level)} confidence.",
        "A confidence interval says how sure an estimate is, if the model is right. It narrows with more data. "
        f"Single waits vary more: the next {row_noun(fit.data)} can come much sooner or later than the MTTF.",
        notices=(
            *model_beside_decision(analysis, fit),
            *misfit(fit),
            *cautions(fit.data),
            *widened(analysis),
            *fit_notices([fit]),
        ),
        facts=_facts(fit, likely),
        blocks=(_chart(analysis, fit, likely), _estimates(analysis, fit, likely, own), _next_failure(fit), _waits(fit)),
    )
    if len(own) == len(asked):
        return result
    whole = StandIn(
        defaults_in_use(analysis, *SFRAT_QUERIES),
        lambda: replace(result, blocks=(_estimates(analysis, fit, likely, asked),)),
    )
    return replace(result, stand_in=whole)


def _span(ends: tuple[float, float], unit: str) -> str:
    low, high = (words.rounded(end, 3) for end in ends)
    if high < math.inf:
        return f"between {words.number(low)} and {words.duration(high, unit)}"
    return f"at least {words.duration(low, unit)}" if low < math.inf else "unbounded"


def _facts(fit: Fit, likely: Intervals) -> tuple[Fact, ...]:
    column = Column(key="", title="", values=[fit.remaining], ranges=[likely.remaining])
    none_left, (most, least) = chance_of_none(fit.remaining), map(chance_of_none, likely.remaining)
    chance = Column(key="", title="", values=[none_left], percent=True, ranges=[(least, most)])
    wait = float(curves_of(fit).next_wait([0.5])[0, 0])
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
            help="This treats the faults remaining as a Poisson count with the estimated mean.",
        ),
        Fact(
            key="median_wait",
            label=f"Median wait for the next {row_noun(fit.data)}",
            value=wait,
            text=words.number(wait) if wait < math.inf else "may never come",
            note=words.plural(fit.data.unit),
            help=f"The next {row_noun(fit.data)} is as likely to come before this time as after it.",
        ),
    )


def _chart(analysis: Analysis, fit: Fit, likely: Intervals) -> Chart:
    data, style = fit.data, model_style(fit)
    ahead = analysis[LOOK_AHEAD] if analysis.is_set(LOOK_AHEAD) or time_to_ship(analysis) else data.end / 2
    times = (data.end + ahead) * np.linspace(0, 1, 120) ** 1.4
    return Chart(
        "band",
        "Where the true curve may lie",
        time_axis(data),
        cumulative_axis(data),
        (observed(data), Series(fit.title, times, fit.mean(times), style)),
        (Band(f"{words.percent(likely.level)} confidence band", times, *likely.mean(times), style),),
        (ReferenceLine("x", data.end, "End of data"),),
        f"The band is for the mean number of {row_nouns(data)} in many such tests. The forecast is for this test.",
    )


def _estimates(analysis: Analysis, fit: Fit, likely: Intervals, asked: list[ModelQuery]) -> Table:
    rows = []
    for each in asked:
        name, factor = (f"{each.column.heading} (%)", 100) if each.column.percent else (each.column.heading, 1)
        low, high = each.ends(likely)
        rows.append((each.row_name or name, factor * each.estimate(fit), factor * low, factor * high))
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
    if any(each.rests_on for each in asked):
        caption, hint = f"{caption} {spans(analysis)}", spans_hint(analysis)
    else:
        hint = f"Set “Mission length” or “Further time” to see the reliability, or the {row_nouns(fit.data)} to come."
    return Table("estimates", "How sure is each estimate?", columns, caption, hint=hint)


def _next_failure(fit: Fit) -> Chart:
    """Chart the chance of no failure.

    For a failure-rate model this is the book's equation 3.4, and its figure 4.3.
    """
    curves = curves_of(fit)
    reach = float(curves.next_wait([0.97])[0, 0])
    waits = np.linspace(0, reach if reach < math.inf else fit.data.end, 80)
    chances = Series(fit.title, waits, 100 * np.exp(-curves.next_hazard(waits)[0]), model_style(fit), legend=False)
    noun = row_noun(fit.data)
    x, y = Axis(f"Further time ({words.plural(fit.data.unit)})"), Axis(f"Chance of no {noun} (%)", range=(0, 102))
    caption = f"The curve gives the chance of no {noun} for this long after the end of testing."
    return Chart("next-failure", f"Reliability until the next {noun}", x, y, (chances,), caption=caption)


def _waits(fit: Fit) -> Table:
    waits, noun = curves_of(fit).next_wait(_WAIT_SHARES)[0], row_noun(fit.data)
    columns = (
        Column(key="chance", title=f"Chance that the next {noun} has come", values=_WAIT_SHARES, percent=True),
        Column(key="wait", title="Within", values=waits, unit=words.plural(fit.data.unit), infinite="never reached"),
    )
    return Table("wait", f"Wait for the next {noun}", columns, "These waits treat the model's estimates as exact.")


VIEW = View(
    "uncertainty",
    "query",
    "Uncertainty",
    "How sure one model's answers are, and how long the next failure may take.",
    build,
    settings=(MODEL, CONFIDENCE, *INTERVAL_SETTINGS, MISSION, FURTHER_TIME),
    more=(RELIABILITY, MODEL_CHOICE, *FIT_SETTINGS),
    manual="methods/intervals.md",
    needs=ENOUGH,
    suits=has_enough,
)
