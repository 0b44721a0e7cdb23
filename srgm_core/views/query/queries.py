"""SFRAT's queries: what each model says about further testing."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ... import words
from ...analysis import Analysis
from ...arrays import Array
from ...errors import DataError
from ...evaluation.measures import comparable
from ...fitting import Fit
from ...output import Column, Notice, Result, Table
from ...settings import Whole
from ..parts.answers import questions
from ..parts.chosen import FIT_SETTINGS, MODEL_CHOICE, fit_notices, fits, model_column, usable
from ..parts.common import CONFIDENCE, FURTHER_TIME, MISSION
from ..parts.goal import GOAL, RELIABILITY
from ..parts.resampling import INTERVAL_SETTINGS, intervals_of
from ..view import View

NEXT_FAILURES = Whole(
    "next-failures",
    "Next failures",
    "How many of the coming failures to give the time to.",
    default=5,
    least=1,
    most=100,
)

# Intervals for every model at once would make the page slow.
_MODELS_WITH_RANGES = 6


def build(analysis: Analysis) -> Result:
    all_fits = fits(analysis)
    working = usable(all_fits)
    if not working:
        return Result("None of the chosen models can use this data.", tone="bad", notices=fit_notices(all_fits))
    table = _answers_table(analysis, working)
    notices = fit_notices(all_fits)
    if len(working) > _MODELS_WITH_RANGES:
        text = f"Ranges are shown for the {_MODELS_WITH_RANGES} models with the lowest AIC."
        notices += (Notice(text, "neutral", view="uncertainty"),)
    return Result(
        _answer(analysis, working, np.asarray(table["time_to_reliability"].values))
        if analysis[GOAL] == "reliability"
        else _standing(analysis, table),
        "A model's answers and intervals hold only if that model is right. The decision above allows for that.",
        notices=notices,
        blocks=(table, _waits_table(analysis, working)),
    )


def _answer(analysis: Analysis, working: list[Fit], waits: Array) -> str:
    unit = analysis.data.unit
    goal = f"{words.percent(analysis[RELIABILITY])} reliability for {words.duration(analysis[MISSION], unit)}"
    needed = waits[(waits > 0) & np.isfinite(waits)]
    verdicts = [("is already met", int((waits == 0).sum()))]
    if len(needed):
        span = f"{words.number(needed.min())} to " if len(needed) > 1 else ""
        verdicts.append((f"takes {span}{words.number(needed.max())} more {words.plural(unit)}", len(needed)))
    verdicts.append(("is never reached", int(np.isinf(waits).sum())))
    given = [(text, models) for text, models in verdicts if models]
    if len(given) == 1:
        by = working[0].title if len(working) == 1 else f"the {len(working)} models"
        return f"By {by}, {goal} {given[0][0]}."
    parts = [f"{text} by {words.count(models, 'model')}" for text, models in given]
    return f"{goal} {words.listed(parts)}."


def _standing(analysis: Analysis, table: Table) -> str:
    """Where the goal is not a reliability, the sentence gives the figure that it is about."""
    counts_faults = analysis[GOAL] == "remaining"
    column = table["remaining" if counts_faults else "mttf"]
    values = np.asarray(column.values)
    span = " to ".join(dict.fromkeys(column.text(float(value)) for value in (values.min(), values.max())))
    what = "faults remaining" if counts_faults else f"MTTF now, in {column.unit},"
    return f"The single models put the {what} at {span}."


def _answers_table(analysis: Analysis, working: list[Fit]) -> Table:
    ranged = {}
    for each in sorted(working, key=lambda fit: fit not in comparable(working)[:_MODELS_WITH_RANGES])[
        :_MODELS_WITH_RANGES
    ]:
        with suppress(DataError):
            ranged[each] = intervals_of(analysis, each)
    columns = [
        replace(
            question.column,
            values=[question.ask(each) for each in working],
            ranges=[question.ask(ranged[each]) if each in ranged else (math.nan, math.nan) for each in working],
        )
        for question in questions(analysis)
    ]
    caption = f"With each estimate stands its {words.percent(analysis[CONFIDENCE])} confidence interval."
    return Table("answers", "Each model's answers", (model_column(working), *columns), caption)


def _waits_table(analysis: Analysis, working: list[Fit]) -> Table:
    data, wanted = analysis.data, analysis[NEXT_FAILURES]
    waits = np.array([each.times_to_failures(wanted) for each in working])
    units = words.plural(data.unit)
    caption = f"The {units} from the end of testing until each failure is expected. Never: no fault is left."
    columns = [
        Column(
            key=f"failure_{k + 1}", title=f"Failure {data.n_failures + k + 1:,}", values=waits[:, k], infinite="never"
        )
        for k in range(wanted)
    ]
    return Table("next-failures", "Time to each of the next failures", (model_column(working), *columns), caption)


VIEW = View(
    "queries",
    "query",
    "The single models",
    "What each model on its own says about further testing.",
    build,
    settings=(RELIABILITY, MISSION, MODEL_CHOICE, FURTHER_TIME, NEXT_FAILURES),
    more=(CONFIDENCE, *INTERVAL_SETTINGS, *FIT_SETTINGS),
    under="decision",
    standard=True,
)
