"""Where a budget of effort would find the most faults, by an activity model."""

import math

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.settings import OptionalNumber
from srgm_core.common import words
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Column, Notice, Table
from srgm_core.stats.activities.allocation import amount_to_find, next_failures
from srgm_core.stats.activities.fitting import ActivityFit
from srgm_core.views.shared.phrases import about

EFFORT_BUDGET = OptionalNumber(
    "effort-budget",
    "Budget for the next interval",
    "An amount of effort to share among the activities, which must all have the same unit.",
    default=None,
    above=0,
    empty="none",
)
FAULTS_TO_FIND = OptionalNumber(
    "faults-to-find",
    "Faults to find in the next interval",
    "The view gives the amount of each activity that would find this many faults alone.",
    default=None,
    above=0,
    empty="none",
)


def allocation(analysis: Analysis, fit: ActivityFit) -> tuple[list[Table], list[Notice]]:
    """Advise on the next interval's effort, once the user gives a budget or a number of faults."""
    budget, faults = analysis[EFFORT_BUDGET], analysis[FAULTS_TO_FIND]
    if not (budget or faults):
        return [], []
    if not any(beta > 0 for beta in fit.effects.values()):
        return [], [Notice("No activity in this model finds more faults, so it can't say where to put effort.")]
    if math.isinf(fit.total):
        return [], [Notice("This model sets no bound on the faults, so it can't say what an amount of effort finds.")]
    parts = [*([_spent(fit, budget)] if budget else []), *([_needed(fit, faults)] if faults else [])]
    return [table for table, _ in parts], [notice for _, notice in parts]


def _best(fit: ActivityFit) -> str:
    return max(fit.effects, key=fit.effects.__getitem__)


def _most_seen(fit: ActivityFit) -> dict[str, float]:
    return {name: float(fit.data.effort[name].max()) for name in fit.effects}


def _advice(fit: ActivityFit, text: str, amount: float) -> Notice:
    most = _most_seen(fit)[_best(fit)]
    if amount > most:
        return Notice(
            f"{text} But no interval had more than {words.number(most)} of it, so this estimate is unreliable."
        )
    return Notice(f"{text} These models have no diminishing returns, so they always favour one activity.", "neutral")


def _spent(fit: ActivityFit, budget: float) -> tuple[Table, Notice]:
    totals = {name: float(fit.data.effort[name].sum()) for name in fit.effects}
    plans = {f"All on {name}": {name: budget} for name in sorted(fit.effects, key=lambda name: -fit.effects[name])}
    if len(totals) > 1:
        plans["Shared as so far"] = {name: budget * total / sum(totals.values()) for name, total in totals.items()}
    most, found = _most_seen(fit), [next_failures(fit, amounts) for amounts in plans.values()]
    columns = (
        Column(key="plan", title="Plan", values=list(plans)),
        Column(key="failures", title=f"{row_nouns(fit.data).capitalize()} expected", values=found, digits=3, best=(0,)),
        Column(
            key="within",
            title="Within the amounts seen",
            values=["no" if any(plan[name] > most[name] for name in plan) else "yes" for plan in plans.values()],
            help="The data says nothing about an amount that is larger than any interval had.",
        ),
    )
    text = f"The budget finds the most faults if it is all spent on “{_best(fit)}”: about {about(found[0], 'fault')}."
    caption = f"What {words.number(budget)} of effort would find in one more interval, if all activities cost the same."
    return Table("allocation", "Use of the budget", columns, caption), _advice(fit, text, budget)


def _needed(fit: ActivityFit, faults: float) -> tuple[Table, Notice]:
    amounts = {name: amount_to_find(fit, name, faults) for name in fit.effects}
    columns = (
        Column(key="activity", title="Activity", values=list(amounts)),
        Column(key="amount", title="Amount needed", values=list(amounts.values()), digits=3, infinite="no amount"),
        Column(key="most", title="Most in any interval", values=list(_most_seen(fit).values())),
    )
    table, least = Table("needed", f"Effort to find {words.count(faults, 'fault')}", columns), amounts[_best(fit)]
    if math.isinf(least):
        left = about(fit.remaining, "fault")
        return table, Notice(f"No effort finds {words.count(faults, 'fault')}. This model leaves only {left}.")
    text = f"Finding {words.count(faults, 'fault')} takes {words.number(least, 3)} of “{_best(fit)}”."
    return table, _advice(fit, text, least)
