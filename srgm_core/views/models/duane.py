"""Duane's line beside the Crow-AMSAA estimate: what MTBF has testing demonstrated?"""

import math
from dataclasses import replace

import numpy as np

from ... import words
from ...analysis import Analysis
from ...bursts import in_time
from ...cache import cached
from ...data import FailureData
from ...evaluation.goodness import RISK
from ...growth.crow import CrowAmsaa, crow_amsaa
from ...growth.power_law import PowerLaw, duane
from ...growth.power_law_tests import FitTest
from ...output import Axis, Chart, Column, Fact, Notice, Result, Rule, Series, StandIn, Style, Table, Tone
from ...output.style import ACCENT, GOOD, OBSERVED
from ...settings import Choice, OptionalNumber
from ..parts.asking import defaults_in_use
from ..parts.beside import beside_decision
from ..parts.common import CONFIDENCE, ENOUGH, MISSION, bursts, has_enough, require_enough
from ..parts.phrases import after
from ..parts.plotting import row_columns
from ..view import View

REQUIRED = OptionalNumber(
    "required-mtbf",
    "Required MTBF",
    "The target for the instantaneous mean time between failures: is it met, and if not, when?",
    default=None,
    empty="none",
    above=0,
    unit="{units}",
)
REPAIR = OptionalNumber(
    "repair-time",
    "Repair time",
    "The mean time to restore service after a failure, in the data's unit, which gives the availability.",
    default=None,
    empty="not given",
    least=0,
    unit="{units}",
)
PLOT = Choice(
    "duane-plot",
    "Plot",
    "The MTBF and the failure rate are each other's reciprocals.",
    default="mtbf",
    cosmetic=True,
    options={"mtbf": "MTBF", "rate": "Failure rate"},
)

_MTBF_HELP = "The mean time between failures to expect if the software stays as it was when testing ended."
_GROWTH_HELP = "The slope of the MTBF on log-log axes; above 0, reliability grows."
_TERMINATIONS = {
    "time": "Testing ran on after the last failure, so it counts as time-terminated.",
    "failure": "Testing ended at the last failure, so it counts as failure-terminated; if it ran on, give its end on "
    "the first tab.",
    "grouped": "Counts are fitted by the grouped likelihood, whose bounds are approximate.",
}
_ONE_LINE = "The line rests much on the early failures; the decision goes more by the recent ones."
_CROW = Style("orange", "dashdot")
_FURTHEST_DRAWN = 1000


def build(analysis: Analysis) -> Result:
    data = analysis.data
    require_enough(data)
    line, crow, test = _estimates(data)
    is_rejected = test is not None and test.p_value <= RISK
    answer, explanation, tone = _rejection(analysis, line) if is_rejected else _verdict(analysis, line, crow)
    blocks = (_chart(analysis, line, crow), _lines(analysis, line, crow), _evidence(analysis, crow, test))
    notices = (
        *beside_decision(analysis, line.mtbf, _ONE_LINE),
        *_doubt(analysis, test),
        *bursts(in_time(data), "The bounds and the test of fit allow for that."),
    )
    facts = _facts(analysis, line, is_rejected)
    result = Result(answer, explanation, tone, notices, facts, (*blocks, _points(analysis, line)))
    if analysis.is_set(MISSION):
        return result
    shown = tuple(fact for fact in facts if fact.key != "reliability")
    return replace(result, facts=shown, stand_in=StandIn(defaults_in_use(analysis, MISSION), lambda: result))


@cached
def _estimates(data: FailureData) -> tuple[PowerLaw, CrowAmsaa, FitTest | None]:
    line, crow = duane(data), crow_amsaa(data)
    return line, crow, crow.fit_test()


def _verdict(analysis: Analysis, line: PowerLaw, crow: CrowAmsaa) -> tuple[str, str, Tone]:
    data, required, confidence = analysis.data, analysis[REQUIRED], analysis[CONFIDENCE]
    least, mtbf = crow.mtbf_at_least(confidence), words.duration(line.mtbf, data.unit)
    evidence = (
        f"Crow-AMSAA puts it at {words.duration((crow.corrected or crow).mtbf, data.unit)}, "
        f"and at {words.number(least)} or more with {words.percent(confidence)} confidence."
    )
    if required is None and line.alpha > 0:
        return f"By the Duane line, the demonstrated MTBF is {mtbf}.", evidence, "neutral"
    if required is None:
        return f"By the Duane line, the demonstrated MTBF is {mtbf}, and it is not growing.", evidence, "warning"
    wanted = f"the required {words.number(required)}"
    if line.mtbf >= required and least >= required:
        return f"The Duane line's MTBF of {mtbf} meets {wanted}.", evidence, "good"
    if line.mtbf >= required:
        return f"The Duane line's MTBF of {mtbf} meets {wanted}, but not with confidence.", evidence, "warning"
    wait = line.time_to_mtbf(required)
    outlook = f"gets there after {after(data, wait)}" if wait < math.inf else "never gets there"
    if data.end < wait < math.inf:
        outlook = "takes longer than the test so far to get there"
    evidence += f" The Duane line {outlook}."
    if least >= required:
        return f"The Duane line's MTBF of {mtbf} is short of {wanted}, but Crow-AMSAA's meets it.", evidence, "warning"
    return f"The Duane line's MTBF of {mtbf} is short of {wanted}.", evidence, "bad"


def _rejection(analysis: Analysis, line: PowerLaw) -> tuple[str, str, Tone]:
    mtbf = words.duration(line.mtbf, analysis.data.unit)
    unjudged = " The required MTBF can't be judged by it." if analysis[REQUIRED] else ""
    explanation = (
        f"The test of fit rejects a power law, so the line's MTBF of {mtbf} and the bounds "
        f"below may mislead.{unjudged} Another model, or a later subset, may fit better."
    )
    return "This data does not follow a Duane line.", explanation, "warning"


def _doubt(analysis: Analysis, test: FitTest | None) -> tuple[Notice, ...]:
    if test is None or not RISK < test.p_value < 1 - analysis[CONFIDENCE]:
        return ()
    return (Notice(f"The line only just passes the test of fit (p = {words.number(test.p_value, 1)}).", "neutral"),)


def _facts(analysis: Analysis, line: PowerLaw, is_rejected: bool) -> tuple[Fact, ...]:
    unit, mission, repair = analysis.data.unit, analysis[MISSION], analysis[REPAIR]
    reliability = line.reliability(mission)
    facts = (
        Fact(
            key="mtbf",
            label="MTBF by the rejected line" if is_rejected else "Demonstrated MTBF",
            value=line.mtbf,
            text=words.number(line.mtbf),
            note=words.plural(unit),
            help=_MTBF_HELP,
        ),
        Fact(
            key="growth_rate",
            label="Growth rate",
            value=line.alpha,
            text=words.number(line.alpha),
            note="Duane's α",
            help=_GROWTH_HELP,
        ),
        Fact(
            key="reliability",
            label="Mission reliability",
            value=reliability,
            text=words.percent(reliability),
            note=f"over {words.duration(mission, unit)}",
            help="The chance of a mission without a failure, at the demonstrated MTBF.",
        ),
    )
    if repair is None:
        return facts
    share, note = line.availability(repair), f"with repairs of {words.duration(repair, unit)}"
    meaning = "The share of the time that the system is up."
    return (
        *facts,
        Fact(key="availability", label="Availability", value=share, text=words.percent(share), note=note, help=meaning),
    )


def _chart(analysis: Analysis, line: PowerLaw, crow: CrowAmsaa) -> Chart:
    data, required = analysis.data, analysis[REQUIRED]
    power = -1.0 if analysis[PLOT] == "mtbf" else 1.0
    started = data.cumulative > 0
    times = data.times[started]
    wait = line.time_to_mtbf(required) if required else 0.0
    span = np.geomspace(times[0], data.end + (wait if wait < _FURTHEST_DRAWN * data.end else 0.0), 50)
    series = (
        Series("Observed cumulative", times, (data.cumulative[started] / times) ** power, OBSERVED, "points"),
        Series("Duane cumulative", span, (line.intensity_at(span) / line.beta) ** power, ACCENT),
        Series("Duane instantaneous", span, line.intensity_at(span) ** power, Style("blue", "dash")),
        Series("Crow-AMSAA instantaneous", span, (crow.corrected or crow).intensity_at(span) ** power, _CROW),
    )
    rules = (Rule("y", required**-power, "Required", GOOD),) if required else ()
    units = words.plural(data.unit)
    return Chart(
        "duane",
        "Duane chart",
        Axis(f"Test time ({units})", log=True),
        Axis(f"MTBF ({units})" if power < 0 else f"Failures per {words.singular(data.unit)}", log=True),
        series,
        rules=(*rules, Rule("x", data.end, "End of testing")) if span[-1] > data.end else rules,
        caption="Cumulative values average over all testing so far; instantaneous ones hold at that moment.",
    )


def _lines(analysis: Analysis, line: PowerLaw, crow: CrowAmsaa) -> Table:
    named = {"Duane": line, "Crow-AMSAA": crow, "Crow-AMSAA, corrected": crow.corrected}
    lines = {name: each for name, each in named.items() if each}
    units, required = words.plural(analysis.data.unit), analysis[REQUIRED]
    columns = [
        Column(key="method", title="Method", values=list(lines)),
        Column(
            key="growth_rate", title="Growth rate α", values=[each.alpha for each in lines.values()], help=_GROWTH_HELP
        ),
        Column(
            key="shape",
            title="Shape β",
            values=[each.beta for each in lines.values()],
            help="One minus the growth rate.",
        ),
        Column(
            key="scale",
            title="Scale λ",
            values=[each.scale for each in lines.values()],
            help="The failures expected by time 1.",
        ),
        Column(key="mtbf", title="MTBF", values=[each.mtbf for each in lines.values()], unit=units, help=_MTBF_HELP),
    ]
    if required:
        waits = [each.time_to_mtbf(required) for each in lines.values()]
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


def _evidence(analysis: Analysis, crow: CrowAmsaa, test: FitTest | None) -> Table:
    units, level = words.plural(analysis.data.unit), analysis[CONFIDENCE]
    low, high = crow.mtbf_bounds(level)
    bound = f"An end of the two-sided {words.percent(level)} confidence interval for the demonstrated MTBF."
    columns = (
        Column(key="mtbf_low", title="MTBF from", values=[low], unit=units, help=bound),
        Column(key="mtbf_high", title="MTBF to", values=[high], unit=units, help=bound),
        Column(key="test", title="Test of fit", values=[test.name if test else "Too little data"]),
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
    return Table(
        "bounds", f"Crow-AMSAA {words.percent(level)} bounds and fit", columns, _TERMINATIONS[crow.termination]
    )


def _points(analysis: Analysis, line: PowerLaw) -> Table:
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


VIEW = View(
    "duane",
    "models",
    "Duane and Crow-AMSAA",
    "The MTBF that testing has demonstrated, and how fast it grows, from a straight line on log-log axes.",
    build,
    settings=(REQUIRED, MISSION, REPAIR, PLOT),
    more=(CONFIDENCE,),
    sample="s-band",
    needs=ENOUGH,
    suits=has_enough,
)
