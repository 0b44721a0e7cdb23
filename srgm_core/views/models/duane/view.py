"""Duane's line beside the Crow-AMSAA estimate: what MTBF has testing demonstrated?"""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE, MISSION
from srgm_core.analysis.look_ahead import time_to_ship
from srgm_core.analysis.settings import Choice, OptionalNumber
from srgm_core.common import words
from srgm_core.common.cache import cached
from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_nouns
from srgm_core.output import Axis, Chart, Fact, Notice, ReferenceLine, Result, Series, StandIn, Style, Tone
from srgm_core.output.style import ACCENT, GOOD, OBSERVED
from srgm_core.stats.growth.crow import CrowAmsaa, crow_amsaa
from srgm_core.stats.growth.power_law import PowerLaw, duane
from srgm_core.stats.growth.power_law_tests import FitTest
from srgm_core.stats.inference.goodness_of_fit import RISK
from srgm_core.stats.overdispersion.index import in_time
from srgm_core.views.shared.against_decision import beside_decision
from srgm_core.views.shared.common import ENOUGH, bursts, defaults_in_use, has_enough, require_enough
from srgm_core.views.shared.open_chart import ship_line
from srgm_core.views.shared.phrases import after
from srgm_core.views.view import View

from . import plan as growth_plan
from . import tables as duane_tables
from .plan import REQUIRED, Programme
from .tables import GROWTH_HELP, MTBF_HELP

REPAIR = OptionalNumber(
    "repair-time",
    "Repair time",
    "The mean time to restore service after a failure. With it, the view gives the availability.",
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

_ONE_LINE = "The line depends strongly on the early data. The decision gives more weight to the recent data."
_CROW = Style("orange", "dashdot")
_FURTHEST_DRAWN = 1000


def build(analysis: Analysis) -> Result:
    programme = growth_plan.programme_of(analysis.settings, analysis.data.end)
    if not programme:
        return _with_mission(analysis, _demonstrated(analysis, None))
    against_plan = growth_plan.tracked(analysis, programme)
    try:
        shown = _demonstrated(analysis, programme)
    except DataError as error:
        return replace(
            against_plan, notices=(*against_plan.notices, Notice(f"There is no Duane line. {error}", "neutral"))
        )
    both = replace(
        against_plan,
        explanation=f"{against_plan.explanation} {shown.answer}",
        notices=(*against_plan.notices, *shown.notices),
        facts=(*shown.facts, *against_plan.facts),
        blocks=(shown.blocks[0], *against_plan.blocks, *shown.blocks[1:]),
    )
    return _with_mission(analysis, both)


def _demonstrated(analysis: Analysis, programme: Programme | None) -> Result:
    data = analysis.data
    require_enough(data)
    line, crow, test = _estimates(data)
    is_rejected = test is not None and test.p_value <= RISK
    answer, explanation, tone = _rejection(analysis, line) if is_rejected else _verdict(analysis, line, crow)
    blocks = (
        _chart(analysis, line, crow, programme),
        duane_tables.lines(analysis, line, crow, analysis[REQUIRED]),
        duane_tables.bounds(analysis, crow, test),
    )
    notices = (
        *(() if programme else growth_plan.incomplete_plan(analysis.settings)),
        *beside_decision(analysis, line.mtbf, _ONE_LINE),
        *_doubt(analysis, test),
        *bursts(in_time(data), "The bounds and the goodness-of-fit test allow for that."),
    )
    facts = _facts(analysis, line, is_rejected)
    return Result(answer, explanation, tone, notices, facts, (*blocks, duane_tables.points(analysis, line)))


def _with_mission(analysis: Analysis, result: Result) -> Result:
    """Show the mission's reliability only if the user gave a mission. The JSON always has it."""
    if analysis.is_set(MISSION):
        return result
    shown = tuple(fact for fact in result.facts if fact.key != "reliability")
    return replace(result, facts=shown, stand_in=StandIn(defaults_in_use(analysis, MISSION), lambda: result))


@cached
def _estimates(data: FailureData) -> tuple[PowerLaw, CrowAmsaa, FitTest | None]:
    line, crow = duane(data), crow_amsaa(data)
    return line, crow, crow.fit_test()


def _verdict(analysis: Analysis, line: PowerLaw, crow: CrowAmsaa) -> tuple[str, str, Tone]:
    data, required, confidence = analysis.data, analysis[REQUIRED], analysis[CONFIDENCE]
    least, mtbf = crow.mtbf_at_least(confidence), words.duration(line.mtbf, data.unit)
    evidence = (
        f"Crow-AMSAA estimates the MTBF at {words.duration((crow.corrected or crow).mtbf, data.unit)}. "
        f"The MTBF is {words.number(least)} or more with {words.percent(confidence)} confidence."
    )
    if required is None and line.alpha > 0:
        return f"By the Duane line, the demonstrated MTBF is {mtbf}.", evidence, "neutral"
    if required is None:
        flat = "The line shows no growth over the whole test."
        return f"By the Duane line, the demonstrated MTBF is {mtbf}. {flat}", evidence, "warning"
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
    unjudged = " The line can't show whether the required MTBF is met." if analysis[REQUIRED] else ""
    explanation = (
        f"The goodness-of-fit test rejects a power law. So the line's MTBF of {mtbf} and its bounds "
        f"may mislead.{unjudged} Another model, or a later subset, may fit better."
    )
    return "This data does not follow a Duane line.", explanation, "warning"


def _doubt(analysis: Analysis, test: FitTest | None) -> tuple[Notice, ...]:
    if test is None or not RISK < test.p_value < 1 - analysis[CONFIDENCE]:
        return ()
    return (
        Notice(f"The line only just passes the goodness-of-fit test (p = {words.number(test.p_value, 1)}).", "neutral"),
    )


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


def _chart(analysis: Analysis, line: PowerLaw, crow: CrowAmsaa, programme: Programme | None) -> Chart:
    data, required = analysis.data, analysis[REQUIRED]
    power = -1.0 if analysis[PLOT] == "mtbf" else 1.0
    started = data.cumulative > 0
    times = data.times[started]
    wait = line.time_to_mtbf(required) if required else 0.0
    to_ship = time_to_ship(analysis)
    further = max((each for each in (wait, to_ship or 0.0) if each < _FURTHEST_DRAWN * data.end), default=0.0)
    span = np.geomspace(times[0], data.end + further, 50)
    series: tuple[Series, ...] = (
        Series("Observed cumulative", times, (data.cumulative[started] / times) ** power, OBSERVED, "points"),
        Series("Duane cumulative", span, (line.intensity_at(span) / line.beta) ** power, ACCENT),
        Series("Duane instantaneous", span, line.intensity_at(span) ** power, Style("blue", "dash")),
        Series("Crow-AMSAA instantaneous", span, (crow.corrected or crow).intensity_at(span) ** power, _CROW),
    )
    if programme:
        planned = growth_plan.curve(programme.plan, span[0], span[-1])
        series += (replace(planned, y=np.asarray(planned.y**-power, dtype=float)),)
    rules = (ReferenceLine("y", required**-power, "Required", GOOD),) if required else ()
    units, ahead = words.plural(data.unit), (ReferenceLine("x", data.end, "End of testing"),) if further else ()
    return Chart(
        "duane",
        "Duane chart",
        Axis(f"Test time ({units})", log=True),
        Axis(
            f"MTBF ({units})" if power < 0 else f"{row_nouns(data).capitalize()} per {words.singular(data.unit)}",
            log=True,
        ),
        series,
        rules=(*rules, *ahead, *ship_line(data, to_ship, further)),
        caption="Cumulative values are averages over all testing so far. Instantaneous values hold at that moment.",
    )


VIEW = View(
    "duane",
    "models",
    "Duane and Crow-AMSAA",
    "The MTBF that testing has demonstrated, and how fast it grows, from a straight line on log-log axes.",
    build,
    settings=(REQUIRED, MISSION, REPAIR, PLOT),
    more=(*growth_plan.SETTINGS, CONFIDENCE),
    sample="s-band",
    needs=ENOUGH,
    suits=lambda analysis: has_enough(analysis) or all(map(analysis.is_set, growth_plan.NEEDED)),
)
