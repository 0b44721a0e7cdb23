"""SFRAT's queries: what each model says about further testing."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE, FURTHER_TIME, MISSION, RELIABILITY, users_goal
from srgm_core.analysis.settings import Whole
from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.data.tracker import row_noun
from srgm_core.output import Column, Notice, Result, StandIn, Table
from srgm_core.stats.fitting import Fit
from srgm_core.stats.inference.measures import comparable
from srgm_core.views.shared.against_decision import model_beside_decision
from srgm_core.views.shared.answers import SFRAT_QUERIES, goal_question, questions, spans, spans_hint
from srgm_core.views.shared.chosen_models import FIT_SETTINGS, MODEL_CHOICE, fit_notices, fits, model_column, usable
from srgm_core.views.shared.common import ENOUGH, defaults_in_use, has_enough
from srgm_core.views.shared.preference import misfit, preferred, role
from srgm_core.views.shared.resampling import INTERVAL_SETTINGS, intervals_of, widened
from srgm_core.views.view import View

NEXT_FAILURES = Whole(
    "next-failures",
    "Next failures",
    "How many of the next failures get a predicted time.",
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
    best = preferred(working)
    table = _answers_table(analysis, working, best)
    notices = (*model_beside_decision(analysis, best), *misfit(best), *widened(analysis), *fit_notices(all_fits))
    if len(working) > _MODELS_WITH_RANGES:
        text = f"Ranges are shown for the {_MODELS_WITH_RANGES} best models."
        notices += (Notice(text, "neutral", view="uncertainty"),)
    goal = users_goal(analysis)
    result = Result(
        _on_goal(analysis, goal.text, working, table.columns[1]) if goal else _on_mttf(working, table["mttf"]),
        "Each estimate holds only if its model is right. The decision allows for a wrong model and a changing rate. "
        f"Where they differ, the decision is the better guide. The marked row is {role(best)}.",
        notices=notices,
        blocks=(table, _waits_table(analysis, working)),
    )
    assumed = defaults_in_use(analysis, *SFRAT_QUERIES)
    return replace(result, stand_in=StandIn(assumed, lambda: result)) if assumed else result


def _on_goal(analysis: Analysis, goal: str, working: list[Fit], column: Column) -> str:
    """Say when a model meets the goal.

    A wait beyond the length of the test gets no figure here: no curve holds so far.
    """
    data, waits = analysis.data, np.asarray(column.values)
    near = waits[(waits > 0) & (waits <= data.end)]
    verdicts = {
        "is already met": (waits == 0).sum(),
        f"takes {_span(near.tolist())} more {words.plural(data.unit)}": len(near),
        "takes longer than the test so far": ((waits > data.end) & np.isfinite(waits)).sum(),
        "is never reached": np.isinf(waits).sum(),
    }
    given = {text: int(models) for text, models in verdicts.items() if models}
    if len(given) == 1:
        by = working[0].title if len(working) == 1 else f"all {len(working)} models"
        return f"By {by}, {goal} {next(iter(given))}."
    parts = [f"{text} by {words.count(models, 'model')}" for text, models in given.items()]
    return f"The models differ: {goal} {words.listed(parts)}."


def _on_mttf(working: list[Fit], column: Column) -> str:
    who = f"{working[0].title} puts" if len(working) == 1 else "The single models put"
    finite = [value for value in np.asarray(column.values).tolist() if value < math.inf]
    if not finite:
        return f"{who} no bound on the MTTF now."
    return f"{who} the MTTF now at {_span(finite)} {column.unit}{', or more' if len(finite) < len(working) else ''}."


def _span(values: list[float]) -> str:
    ends = (min(values), max(values)) if values else ()
    return " to ".join(dict.fromkeys(words.number(words.rounded(end, 2)) for end in ends))


def _answers_table(analysis: Analysis, working: list[Fit], best: Fit) -> Table:
    ranged = {}
    for each in list(dict.fromkeys([best, *comparable(working), *working]))[:_MODELS_WITH_RANGES]:
        with suppress(DataError):
            ranged[each] = intervals_of(analysis, each)
    columns = [
        replace(
            question.column,
            values=[question.estimate(each) for each in working],
            ranges=[question.ends(ranged[each]) if each in ranged else (math.nan, math.nan) for each in working],
        )
        for question in (*goal_question(analysis), *questions(analysis))
    ]
    caption = f"{spans(analysis)} Each estimate has its {words.percent(analysis[CONFIDENCE])} confidence interval."
    shown, marked = (model_column(working), *columns), (working.index(best),)
    return Table("answers", "Each model's answers", shown, caption, marked, hint=spans_hint(analysis))


def _waits_table(analysis: Analysis, working: list[Fit]) -> Table:
    data, wanted = analysis.data, analysis[NEXT_FAILURES]
    waits = np.array([each.times_to_failures(wanted) for each in working])
    units, noun = words.plural(data.unit), row_noun(data)
    caption = f"The {units} from the end of testing until each {noun} is expected. “Never” means that no fault is left."
    columns = [
        Column(
            key=f"failure_{k + 1}",
            title=f"{noun.capitalize()} {data.n_failures + k + 1:,}",
            values=waits[:, k],
            infinite="never",
        )
        for k in range(wanted)
    ]
    return Table("next-failures", f"Time to each of the next {noun}s", (model_column(working), *columns), caption)


VIEW = View(
    "queries",
    "query",
    "The single models",
    "What each model on its own says about further testing.",
    build,
    settings=(RELIABILITY, MISSION, MODEL_CHOICE, FURTHER_TIME, NEXT_FAILURES),
    more=(CONFIDENCE, *INTERVAL_SETTINGS, *FIT_SETTINGS),
    manual="models.md",
    under="decision",
    standard=True,
    needs=ENOUGH,
    suits=has_enough,
)
