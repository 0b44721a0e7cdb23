"""Each activity's effect on the finding of faults, with its range."""

from dataclasses import dataclass

import numpy as np

from srgm_core.common import words
from srgm_core.common.errors import DataError
from srgm_core.output import Column, Table
from srgm_core.stats.activities.fitting import ActivityFit, activities


@dataclass(frozen=True)
class Effect:
    """An activity's β, from the model shown, or from that model with the activity added."""

    name: str
    beta: float
    low: float
    high: float

    @property
    def finding(self) -> str:
        return "Finds more" if self.low > 0 else "Finds fewer" if self.high < 0 else "No clear effect"


def effects_in(fit: ActivityFit, level: float) -> list[Effect]:
    effects, bounds = [], fit.effect_bounds(level)
    for name in fit.data.effort:
        try:
            own = fit if name in fit.effects else activities(fit.data, fit.hazard, [*fit.effects, name])
        except DataError:
            continue
        effects.append(Effect(name, own.effects[name], *(bounds if own is fit else own.effect_bounds(level))[name]))
    return effects


def effects_table(fit: ActivityFit, effects: list[Effect], level: float) -> Table:
    amounts = [fit.data.effort[effect.name] for effect in effects]
    usual = np.array([np.median(each[each > 0]) for each in amounts])
    betas = np.array([(effect.beta, effect.low, effect.high) for effect in effects]).reshape(-1, 3)
    with np.errstate(over="ignore"):
        factors = np.exp(betas * usual[:, None])
    columns = (
        Column(key="activity", title="Activity", values=[effect.name for effect in effects]),
        Column(key="used", title="In the model", values=["yes" if e.name in fit.effects else "no" for e in effects]),
        Column(
            key="effect",
            title="Effect β",
            values=betas[:, 0],
            digits=3,
            ranges=betas[:, 1:].tolist(),
            help="One unit more of the activity multiplies the rate at which faults are found by exp(β).",
        ),
        Column(key="usual", title="Usual amount", values=usual, help="The median of the intervals that have any."),
        Column(
            key="factor",
            title="Factor",
            values=factors[:, 0],
            digits=3,
            ranges=factors[:, 1:].tolist(),
            help="How many times as fast faults are found with the usual amount as with none.",
        ),
        Column(key="finding", title="Finding", values=[effect.finding for effect in effects]),
    )
    caption = f"The ranges are for {words.percent(level)}. An activity outside the model shows its effect if added."
    return Table("effects", "Each activity's effect", columns, caption)
