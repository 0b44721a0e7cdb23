"""Duane's line beside the Crow-AMSAA estimate: what MTBF has testing demonstrated?"""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE, MISSION
from srgm_core.analysis.settings import Choice, OptionalNumber
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Chart, Fact, Notice, ReferenceLine, Result, Series, StandIn, Style, Tone
from srgm_core.output.style import ACCENT, GOOD, OBSERVED
from srgm_core.stats.growth.crow import CrowAmsaa, crow_amsaa
from srgm_core.stats.growth.power_law import PowerLaw, duane
from srgm_core.stats.growth.power_law_tests import FitTest
from srgm_core.stats.inference.goodness_of_fit import RISK
from srgm_core.stats.overdispersion.index import in_time
from srgm_core.views.shared.against_decision import beside_decision
from srgm_core.views.shared.common import ENOUGH, bursts, defaults_in_use, has_enough, require_enough
from srgm_core.views.shared.phrases import after
from srgm_core.views.view import View

from . import tables as duane_tables
from .tables import GROWTH_HELP, MTBF_HELP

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

_ONE_LINE = "The line rests much on the early failures; the decision goes more by the recent ones."
_CROW = Style("orange", "dashdot")
_FURTHEST_DRAWN = 1000


def build(analysis: Analysis) -> Result:
    data = analysis.data
    require_enough(data)
    line, crow, test = _estimates(data)
    is_rejected = test is not None and test.p_value <= RISK
    answer, explanation, tone = _rejection(analysis, line) if is_rejected else _verdict(analysis, line, crow)
    blocks = (
        _chart(analysis, line, crow),
        duane_tables.lines(analysis, line, crow, analysis[REQUIRED]),
        duane_tables.bounds(analysis, crow, test),
    )
    notices = (
        *beside_decision(analysis, line.mtbf, _ONE_LINE),
        *_doubt(analysis, test),
        *bursts(in_time(data), "The bounds and the test of fit allow for that."),
    )
    facts = _facts(analysis, line, is_rejected)
    result = Result(answer, explanation, tone, notices, facts, (*blocks, duane_tables.points(analysis, line)))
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
            help=MTBF_HELP,
        ),
        Fact(
            key="growth_rate",
            label="Growth rate",
            value=line.alpha,
            text=words.number(line.alpha),
            note="Duane's α",
            help=GROWTH_HELP,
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
    rules = (ReferenceLine("y", required**-power, "Required", GOOD),) if required else ()
    units = words.plural(data.unit)
    return Chart(
        "duane",
        "Duane chart",
        Axis(f"Test time ({units})", log=True),
        Axis(f"MTBF ({units})" if power < 0 else f"Failures per {words.singular(data.unit)}", log=True),
        series,
        rules=(*rules, ReferenceLine("x", data.end, "End of testing")) if span[-1] > data.end else rules,
        caption="Cumulative values average over all testing so far; instantaneous ones hold at that moment.",
    )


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
