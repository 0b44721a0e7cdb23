"""What shipping would mean at different times."""

import math
from collections.abc import Mapping
from dataclasses import replace

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE, FAILURE_RATE, GOAL, MISSION
from srgm_core.analysis.look_ahead import time_to_ship
from srgm_core.analysis.plan import plan_of
from srgm_core.analysis.settings import Number, OptionalNumber
from srgm_core.common import words
from srgm_core.data.periods import usual_period
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Column, Table
from srgm_core.release.assessment import Assessment
from srgm_core.release.wording import chance_text
from srgm_core.stats.forecast.counts import forecast_from
from srgm_core.stats.forecast.predictive import predictive_sample
from srgm_core.views.shared.rates import two_digits

BUDGET = OptionalNumber(
    "budget",
    "Testing that we can afford",
    "A budget of further testing, to compare shipping after it with shipping now.",
    default=None,
    above=0,
    unit="{units}",
    empty="none",
)
USE_FACTOR = Number(
    "use-factor",
    "Use is harder than testing by",
    "How many times as many failures use will bring as testing does in the same time. It doesn't change the verdict.",
    default=1.0,
    above=0,
    unit="times",
)


def deadlines(analysis: Analysis) -> dict[str, float]:
    """The further times that the user asks about."""
    given = {"After the budget": analysis[BUDGET], "On the ship date": time_to_ship(analysis)}
    return {name: time for name, time in given.items() if time}


def shipping_table(analysis: Analysis, assessment: Assessment) -> Table:
    """Compare shipping now, at each deadline, and when the verdict is likely to be "met"."""
    times, odds = shipping_times(analysis, {"When likely met": assessment.until_met}), assessment.outlook.odds
    table = consequences(analysis, times)
    if not odds or len(times) == 1:
        return table
    chances = [odds.at(time) if time <= odds.further[-1] else math.nan for time in times.values()]
    chances = [0.5 if name == "When likely met" else chance for name, chance in zip(times, chances, strict=True)]
    column = Column(key="chance", title="Chance of “Met”", values=chances, percent=True, spelled=chance_text)
    return replace(table, columns=(*table.columns, column))


def shipping_times(analysis: Analysis, waits: Mapping[str, float]) -> dict[str, float]:
    """Now, the deadlines, and those of the waits that end, in order."""
    ending = {name: two_digits(wait) for name, wait in waits.items() if 0 < wait < math.inf}
    return dict(sorted(({"Now": 0.0} | deadlines(analysis) | ending).items(), key=lambda pair: pair[1]))


def consequences(analysis: Analysis, times: Mapping[str, float]) -> Table:
    """Tabulate the failures before and after shipping at each of these further times."""
    data, level, paths = analysis.data, analysis[CONFIDENCE], predictive_sample(analysis.data)
    tested, nouns = list(map(plan_of(analysis).tested, times.values())), row_nouns(data).capitalize()
    span = usual_period(data)[1] if analysis[GOAL] == FAILURE_RATE.name else analysis[MISSION]
    found = [forecast_from(paths, time, level) for time in tested]
    shares = (0.5, (1 - level) / 2, (1 + level) / 2)
    in_use = [paths.quantiles(paths.failures(span * analysis[USE_FACTOR], time), shares).tolist() for time in tested]
    columns = (
        Column(key="plan", title="Ship", values=list(times)),
        Column(key="further", title="Further testing", values=list(times.values()), unit=words.plural(data.unit)),
        Column(
            key="found",
            title=f"{nouns} before shipping",
            values=[each.median for each in found],
            help="Those that the further testing will bring.",
            ranges=[(each.low, each.high) for each in found],
        ),
        Column(
            key="per_mission",
            title=f"{nouns} in the first {words.duration(span, data.unit).removeprefix('1 ')} of use",
            values=[median for median, _, _ in in_use],
            digits=2,
            ranges=[(low, high) for _, low, high in in_use],
        ),
    )
    caption = f"Medians, with their {words.percent(level)} ranges. {_on_use(analysis)}"
    hint = "" if analysis.is_set(USE_FACTOR) else "You can give a factor under More settings."
    return Table("shipping", "What shipping would mean", columns, caption, hint=hint)


def _on_use(analysis: Analysis) -> str:
    if analysis.is_set(USE_FACTOR):
        return f"Use is taken to be {words.number(analysis[USE_FACTOR])} times as hard as testing."
    # The figure's source is in docs/methods/decision.md.
    return "Use is taken to be as hard as testing. On real releases that was off by a factor of 2.6, mostly too low."
