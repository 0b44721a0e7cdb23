"""The tables of the Duane view."""

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.common import words
from srgm_core.output import Column, Table
from srgm_core.stats.growth.crow import CrowAmsaa
from srgm_core.stats.growth.power_law import PowerLaw
from srgm_core.stats.growth.power_law_tests import FitTest
from srgm_core.views.shared.plotting import row_columns

MTBF_HELP = "The mean time between failures to expect if the software stays as it was when testing ended."
GROWTH_HELP = "The slope of the MTBF on log-log axes. Above 0, reliability grows."
_TERMINATIONS = {
    "time": "Testing ran on after the last failure, so it counts as time-terminated.",
    "failure": "Testing ended at the last failure, so it counts as failure-terminated.",
    "grouped": "Counts are fitted by the grouped likelihood, whose bounds are approximate.",
}


def lines(analysis: Analysis, line: PowerLaw, crow: CrowAmsaa, required: float | None) -> Table:
    named = {"Duane": line, "Crow-AMSAA": crow, "Crow-AMSAA, corrected": crow.corrected}
    drawn = {name: each for name, each in named.items() if each}
    units = words.plural(analysis.data.unit)
    columns = [
        Column(key="method", title="Method", values=list(drawn)),
        Column(
            key="growth_rate", title="Growth rate α", values=[each.alpha for each in drawn.values()], help=GROWTH_HELP
        ),
        Column(
            key="shape",
            title="Shape β",
            values=[each.beta for each in drawn.values()],
            help="One minus the growth rate.",
        ),
        Column(
            key="scale",
            title="Scale λ",
            values=[each.scale for each in drawn.values()],
            help="The failures expected by time 1.",
        ),
        Column(key="mtbf", title="MTBF", values=[each.mtbf for each in drawn.values()], unit=units, help=MTBF_HELP),
    ]
    if required:
        waits = [each.time_to_mtbf(required) for each in drawn.values()]
        meaning = "The further testing until the instantaneous MTBF reaches the required one."
        columns.append(
            Column(
                key="time_to_required",
                title="Time to required",
                values=waits,
                unit=units,
                help=meaning,
                infinite="never",
                zero="already met",
            )
        )
    caption = "Duane's line is fitted by least squares, and Crow-AMSAA by maximum likelihood."
    correction = " The correction removes the bias of its shape." if crow.corrected else ""
    return Table("estimates", "Estimates", tuple(columns), caption + correction)


def bounds(analysis: Analysis, crow: CrowAmsaa, test: FitTest | None) -> Table:
    units, level = words.plural(analysis.data.unit), analysis[CONFIDENCE]
    low, high = crow.mtbf_bounds(level)
    bound = f"An end of the two-sided {words.percent(level)} confidence interval for the demonstrated MTBF."
    columns = (
        Column(key="mtbf_low", title="MTBF from", values=[low], unit=units, help=bound),
        Column(key="mtbf_high", title="MTBF to", values=[high], unit=units, help=bound),
        Column(key="test", title="Goodness-of-fit test", values=[test.name if test else "Too little data"]),
        Column(
            key="statistic",
            title="Statistic",
            values=[test.statistic if test else None],
            help="How far the data is from the fit.",
        ),
        Column(
            key="p_value",
            title="p-value",
            values=[test.p_value if test else None],
            help="The chance of so poor a fit if the failures do follow a power law.",
            digits=2,
        ),
    )
    title = f"Crow-AMSAA {words.percent(level)} bounds and fit"
    hint = "If testing ran on, give its end on the first tab." if crow.termination == "failure" else ""
    return Table("bounds", title, columns, _TERMINATIONS[crow.termination], hint=hint)


def points(analysis: Analysis, line: PowerLaw) -> Table:
    data = analysis.data
    units, found = words.plural(data.unit), np.where(data.cumulative > 0, data.cumulative, np.nan)
    columns = (
        Column(
            key="cumulative_rate",
            title="Cumulative rate",
            values=data.cumulative / data.times,
            unit=f"per {words.singular(data.unit)}",
        ),
        Column(key="cumulative_mtbf", title="Cumulative MTBF", values=data.times / found, unit=units),
        Column(
            key="duane_cumulative",
            title="Duane cumulative",
            values=line.beta / line.intensity_at(data.times),
            unit=units,
        ),
        Column(
            key="duane_instantaneous", title="Duane instantaneous", values=1 / line.intensity_at(data.times), unit=units
        ),
    )
    return Table("points", "Points of the chart", (*row_columns(analysis), *columns), detail=True)
