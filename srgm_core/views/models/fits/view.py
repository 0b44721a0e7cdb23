"""The fitted models: their curves over the data, their parameters, and their values at each failure."""

import math

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE, MISSION
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.cache import cached
from srgm_core.common.fit_reasons import REPEATS
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Chart, Column, Result, Table
from srgm_core.stats.fitting import Fit
from srgm_core.stats.fitting.result import curves_of, purification
from srgm_core.stats.inference.measures import comparable
from srgm_core.views.shared.against_decision import model_beside_decision
from srgm_core.views.shared.chosen_models import (
    FIT_SETTINGS,
    MODEL_CHOICE,
    fit_notices,
    fits,
    model_column,
    shown_params,
    usable,
)
from srgm_core.views.shared.common import ENOUGH, cautions, has_enough
from srgm_core.views.shared.phrases import about
from srgm_core.views.shared.preference import may_fit, preferred, why_preferred
from srgm_core.views.shared.resampling import INTERVAL_SETTINGS, widened
from srgm_core.views.view import View

from .chart import BAND, CHART_SETTINGS, PLOT, PREDICT, curve, curves_chart, predicted_times

_STATUS = {"ok": "Fitted", "limit": "At a limit", "failed": "Can't be used"}
# Chosen: fewer faults remaining than this round to none.
_ALL_BUT_FOUND = 0.5
_MAX_RESULT_ROWS = 250_000


def build(analysis: Analysis) -> Result:
    all_fits = fits(analysis)
    working = usable(all_fits)
    if not working:
        return Result("None of the chosen models can use this data.", tone="bad", blocks=_summary(all_fits))
    best, compared = preferred(working), len(comparable(working))
    notices = (
        *model_beside_decision(analysis, best),
        *cautions(analysis.data),
        *(widened(analysis) if analysis[BAND] else ()),
        *fit_notices(all_fits),
    )
    blocks: tuple[Chart | Table, ...] = (
        curves_chart(analysis, working, best),
        *_summary(all_fits),
        _parameters(working),
        *_next_failure(analysis, working),
        _results(analysis.data, tuple(working), analysis[PREDICT], analysis[MISSION]),
    )
    if not may_fit(best):
        answer = (
            "None of the ranked models fits this data." if len(working) > 1 else f"{best.title} fits this data badly."
        )
        why = why_preferred(working) if len(working) > 1 else "It fails the goodness-of-fit test."
        return Result(answer, f"{why} {_outlook(best)}", "warning", notices, blocks=blocks)
    if len(working) == 1:
        answer = f"{best.title} is fitted to {words.count(best.data.n_failures, row_noun(best.data))}."
        return Result(answer, _outlook(best), notices=notices, blocks=blocks)
    answer = f"{best.title} is the preferred model{f' of the {compared} compared' if compared > 1 else ''}."
    return Result(answer, f"{why_preferred(working)} {_outlook(best)}", notices=notices, blocks=blocks)


def _outlook(best: Fit) -> str:
    if best.remaining < _ALL_BUT_FOUND:
        return "Its curve leaves almost no fault. Models often claim that too soon, so its MTTF means little."
    mttf = words.duration(words.rounded(best.mttf, 3), best.data.unit)
    wait = "sets no bound on the MTTF now" if math.isinf(best.mttf) else f"puts the MTTF now at {mttf}"
    if math.isinf(best.remaining):
        return f"Its curve {wait}. It sets no bound on the faults remaining."
    return f"Its curve {wait}. It leaves about {about(best.remaining, 'fault')}."


def _next_failure(analysis: Analysis, working: list[Fit]) -> tuple[Table, ...]:
    """Tabulate the next failure by the book's chapter 4, for the models whose rate steps down at each fix."""
    if not (stepped := [each for each in working if not math.isnan(purification(each))]):
        return ()
    unit, mission = analysis.data.unit, analysis[MISSION]
    columns = (
        model_column(stepped),
        Column(key="mttf", title="MTTF now", values=[each.mttf for each in stepped], unit=words.plural(unit)),
        Column(
            key="reliability",
            title=f"Reliability for {words.duration(mission, unit)}",
            values=[math.exp(-curves_of(each).next_hazard(mission).item()) for each in stepped],
            help="The exact chance of a mission without a failure, at the rate that the last fix left.",
            percent=True,
        ),
        Column(
            key="purification",
            title="Purification level",
            values=list(map(purification, stepped)),
            help="The share of the first failure rate that the fixes have removed.",
            percent=True,
        ),
    )
    caption = "The queries follow SFRAT's smooth curve for Jelinski-Moranda and Geometric, so they differ a little."
    return (Table("next-failure", "Exact reliability until the next failure", columns, caption, detail=True),)


def _summary(all_fits: list[Fit]) -> tuple[Table, ...]:
    """The fits, and the reasons for those that are not ordinary."""

    def estimates(each: Fit) -> str | None:
        shown = {
            name: "unbounded" if value == math.inf else words.number(value)
            for name, value in shown_params(each).items()
        }
        return ", ".join(f"{name}\u00a0=\u00a0{value}" for name, value in shown.items()) or None

    likelihood = "How probable the model makes the data. Higher is better."
    columns = (
        model_column(all_fits),
        Column(
            key="status",
            title="Fit",
            values=[_STATUS[each.status] for each in all_fits],
            help="Whether finite parameters fit best.",
        ),
        Column(
            key="parameters",
            title="Parameters",
            values=list(map(estimates, all_fits)),
            help="The table of parameters gives their meanings.",
        ),
        Column(
            key="loglik", title="Log-likelihood", values=[each.loglik for each in all_fits], decimals=3, help=likelihood
        ),
    )
    spread = words.listed(each.title for each in all_fits if each.likelihood == "spread")
    caption = f"For {spread}, the counts were spread evenly into times. Such a likelihood compares with no other."
    remarks = [caption] if spread else []
    remarks += [f"{each.title}: {REPEATS}" for each in all_fits if REPEATS in each.notes]
    tables = [Table("fits", "Fitted models", columns, " ".join(remarks))]
    if unusual := [each for each in all_fits if each.status != "ok"]:
        reasons = Column(key="reason", title="Reason", values=[each.reason for each in unusual])
        tables.append(Table("reasons", "Models without an ordinary fit", (model_column(unusual), reasons)))
    return tuple(tables)


def _parameters(working: list[Fit]) -> Table:
    rows = [(each, name, value) for each in working for name, value in shown_params(each).items()]
    columns = (
        model_column(each for each, _, _ in rows),
        Column(key="parameter", title="Parameter", values=[name for _, name, _ in rows]),
        Column(key="value", title="Estimate", values=[value for _, _, value in rows], digits=6),
        Column(
            key="meaning",
            title="Meaning",
            values=[curves_of(each).groups[0].model.parameters[name] for each, name, _ in rows],
        ),
    )
    return Table("parameters", "Parameters and their meanings", columns, detail=True)


@cached
def _results(data: FailureData, working: tuple[Fit, ...], predicted: int, mission: float) -> Table:
    units, nouns = words.plural(data.unit), row_nouns(data)
    step = math.ceil(len(data.times) * len(working) / _MAX_RESULT_ROWS)
    seen, found = data.times[::-step][::-1], data.cumulative[::-step][::-1]
    times = [np.concatenate([seen, predicted_times(each, predicted)]) for each in working]
    observed = np.concatenate(
        [np.pad(found.astype(float), (0, len(t) - len(seen)), constant_values=np.nan) for t in times]
    )

    def values(quantity: str) -> Array:
        return np.concatenate([curve(each, quantity, t, mission) for each, t in zip(working, times, strict=True)])

    titles = np.array([each.title for each in working], dtype=object)
    columns = (
        Column(key="model", title="Model", values=np.repeat(titles, [len(t) for t in times])),
        Column(key="time", title="Time", values=np.concatenate(times), unit=units, digits=6),
        Column(key="observed", title=f"{nouns.capitalize()} seen", values=observed),
        Column(key="cumulative", title=f"{nouns.capitalize()} by the model", values=values("cumulative")),
        Column(
            key="gap",
            title=f"Time between {nouns}",
            values=values("gaps"),
            unit=units,
            help="One over the failure intensity.",
        ),
        Column(
            key="intensity",
            title="Failure intensity",
            values=values("intensity"),
            unit=f"per {words.singular(data.unit)}",
        ),
        Column(
            key="reliability",
            title="Reliability",
            values=values("reliability"),
            percent=True,
            help="The chance of a mission without a failure, from that time.",
        ),
    )
    caption = f"The table has each model's values at each row of the data, and then at the {nouns} that it predicts."
    thinned = f" With this much data, one row in {step} is listed." if step > 1 else ""
    return Table("results", "Model results", columns, caption + thinned, detail=True)


VIEW = View(
    "fits",
    "models",
    "Model fits",
    "Each model's curve over the data, and its prediction for further testing.",
    build,
    settings=(MODEL_CHOICE, PLOT, MISSION, PREDICT, BAND),
    more=(*CHART_SETTINGS, CONFIDENCE, *INTERVAL_SETTINGS, *FIT_SETTINGS),
    manual="models.md",
    standard=True,
    needs=ENOUGH,
    suits=has_enough,
)
