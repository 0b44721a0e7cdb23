"""A developmental test, then an operational one: how many failure modes reach the field?"""

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.settings import Number, OptionalNumber
from srgm_core.common import words
from srgm_core.output import Axis, Chart, Column, Fact, Notice, ReferenceLine, Result, Series, Style, Table
from srgm_core.output.style import ACCENT
from srgm_core.stats.modes import ModeType, PhaseOutcomes, phase_outcomes
from srgm_core.stats.modes.mode_type import silent_modes
from srgm_core.stats.poisson import chance_of_none, poisson_range
from srgm_core.views.shared.mode_types import MIXING, NEEDS_TYPES, SOURCE, TYPES, ask_for, has_types, mode_types
from srgm_core.views.shared.phrases import about, rough, span
from srgm_core.views.view import View

_STRESS_HELP = "How many times faster modes activate in this test than at the rates estimated or typed."

DEVELOPMENTAL = Number(
    "developmental-time",
    "Developmental test",
    "How long the first, engineering test lasts. The default is the test so far.",
    default=lambda data: data.end,
    above=0,
    unit="{units}",
)
DEVELOPMENTAL_STRESS = Number(
    "developmental-stress", "Developmental stress", _STRESS_HELP, default=1.0, above=0, most=1e6, unit="times"
)
OPERATIONAL = OptionalNumber(
    "operational-time",
    "Operational test",
    "How long the second test, under the conditions of use, lasts.",
    default=None,
    empty="not given",
    least=0,
    unit="{units}",
)
OPERATIONAL_STRESS = Number(
    "operational-stress", "Operational stress", _STRESS_HELP, default=1.0, above=0, most=1e6, unit="times"
)

_QUESTION = Result(
    "How long will the operational test be?",
    "It follows the developmental test, under the conditions of use. The modes that survive both reach the field.",
)
_OUTCOMES = {
    "a": ("Seen, survives", "Of the modes seen but not removed in the first test, those that survive the second."),
    "b": ("Seen, removed later", "Of the modes seen but not removed in the first test, those removed in the second."),
    "c": ("Unseen, survives", "Of the modes not seen in the first test, those that survive the second."),
    "d": ("Unseen, removed later", "Of the modes not seen in the first test, those removed in the second."),
    "e": ("Removed early", "Of all modes, those removed in the first test."),
}


def build(analysis: Analysis) -> Result:
    types, notices = mode_types(analysis)
    suggested = words.rounded(analysis.data.end / 2, 2)
    if question := ask_for(analysis, build, _QUESTION, OPERATIONAL, suggested):
        return question
    outcomes = [
        phase_outcomes(
            each,
            analysis[DEVELOPMENTAL],
            analysis[OPERATIONAL] or 0.0,
            developmental_stress=analysis[DEVELOPMENTAL_STRESS],
            operational_stress=analysis[OPERATIONAL_STRESS],
        )
        for each in types
    ]
    modes = {key: sum(each.modes[key] for each in outcomes) for key in _OUTCOMES}
    field = modes["a"] + modes["c"]
    if any(each.arrival_rate for each in types):
        notices += (
            Notice("This view counts only the modes that exist at the start. It leaves out new modes.", "neutral"),
        )
    return Result(
        f"About {about(field, 'mode')} should reach the field.",
        f"Of {about(sum(modes.values()), 'mode')}, the developmental test of "
        f"{words.duration(analysis[DEVELOPMENTAL], analysis.data.unit)} should remove "
        f"{words.number(rough(modes['e']))}, and the operational test {words.number(rough(modes['b'] + modes['d']))}.",
        notices=notices,
        facts=_facts(modes, field, analysis[CONFIDENCE]),
        blocks=(_chart(analysis, types), _probabilities(types, outcomes), _expected(types, outcomes)),
    )


def _facts(modes: dict[str, float], field: float, level: float) -> tuple[Fact, ...]:
    low, high = map(float, poisson_range(field, level))
    note, none = f"{words.percent(level)} range: {span(low, high)}", chance_of_none(field)
    known, unknown = (words.number(rough(modes[key])) for key in "ac")
    return (
        Fact(
            key="reaching_field",
            label="Reach the field",
            value=field,
            text=words.number(rough(field)),
            note=note,
            help="The modes left at the end.",
        ),
        Fact(
            key="seen",
            label="Of them, seen",
            value=modes["a"],
            text=known,
            note="in the first test",
            help="Modes whose every fix failed.",
        ),
        Fact(
            key="unseen",
            label="Of them, unseen",
            value=modes["c"],
            text=unknown,
            note="in the first test",
            help="Modes that never activated in the first test.",
        ),
        Fact(
            key="p_none",
            label="None reach it",
            value=none,
            text=words.percent(none, 3),
            note="chance",
            help="The chance that no mode is left.",
        ),
    )


def _chart(analysis: Analysis, types: list[ModeType]) -> Chart:
    first, second = analysis[DEVELOPMENTAL], analysis[OPERATIONAL] or 0.0
    times = np.concatenate([np.linspace(0, first, 100), first + np.linspace(0, second, 100)])
    early = np.minimum(times, first)
    exposure = analysis[DEVELOPMENTAL_STRESS] * early + analysis[OPERATIONAL_STRESS] * (times - early)
    remaining = np.sum([silent_modes(each, each.removal * exposure) for each in types], axis=0)
    unseen = np.sum([silent_modes(each, exposure) for each in types], axis=0)
    series = (
        Series("Remaining", times, remaining, ACCENT),
        Series("Not yet seen", times, unseen, Style("orange", "dash")),
        Series("Seen, not removed", times, remaining - unseen, Style("purple", "dashdot")),
    )
    return Chart(
        "phases",
        "Modes remaining through both tests",
        Axis(f"Test time ({words.plural(analysis.data.unit)})"),
        Axis("Modes"),
        series,
        rules=(ReferenceLine("x", first, "End of developmental test"),),
        caption="What remains at the right-hand edge reaches the field.",
    )


def _probabilities(types: list[ModeType], outcomes: list[PhaseOutcomes]) -> Table:
    columns = (
        Column(
            key=key,
            title=f"({key}) {title}",
            values=[getattr(each, key) for each in outcomes],
            help=meaning,
            digits=3,
            percent=True,
        )
        for key, (title, meaning) in _OUTCOMES.items()
    )
    caption = (
        "A mode that the developmental test saw but did not remove meets (a) or (b) in the operational test, and one "
        "that it never saw meets (c) or (d). The chance that the developmental test removes a mode is (e)."
    )
    return Table("probabilities", "Probability of each outcome", (_names(types), *columns), caption)


def _expected(types: list[ModeType], outcomes: list[PhaseOutcomes]) -> Table:
    columns = (
        Column(key=key, title=f"({key})", values=[each.modes[key] for each in outcomes], help=f"{title}.", digits=3)
        for key, (title, _) in _OUTCOMES.items()
    )
    field = Column(
        key="reaching_field", title="Reach the field", values=[each.reaching_field for each in outcomes], digits=3
    )
    caption = "Outcomes (a) and (c) reach the field."
    return Table("modes", "Modes expected to meet each outcome", (_names(types), *columns, field), caption)


def _names(types: list[ModeType]) -> Column:
    return Column(key="type", title="Type", values=[each.name for each in types])


VIEW = View(
    "test-phases",
    "query",
    "Test phases",
    "How many failure modes reach the field after a developmental test and then an operational one.",
    build,
    settings=(DEVELOPMENTAL, DEVELOPMENTAL_STRESS, OPERATIONAL, OPERATIONAL_STRESS, SOURCE, TYPES),
    more=(CONFIDENCE, MIXING),
    manual="methods/failure-modes.md#test-phases",
    sample="failure-modes",
    needs=NEEDS_TYPES,
    suits=has_types,
)
