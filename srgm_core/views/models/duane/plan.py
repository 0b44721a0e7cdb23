"""A growth programme's plan: its curve, a target for each phase, and whether the test keeps to it."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.settings import Number, OptionalNumber, Text
from srgm_core.common import words
from srgm_core.common.arrays import Array
from srgm_core.common.limits import LARGEST
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Chart, Column, Fact, Notice, ReferenceLine, Result, Series, Style, Table, Tone
from srgm_core.output.style import GOOD, OBSERVED
from srgm_core.release.growth_plan import GrowthPlan, growth_rate_for, phase_targets, plan_growth, track
from srgm_core.views.shared.phrases import about, rough
from srgm_core.views.shared.without_data import Settings, unit_of, value_of

REQUIRED = OptionalNumber(
    "required-mtbf",
    "Required MTBF",
    "The target for the instantaneous mean time between failures.",
    default=None,
    empty="none",
    above=0,
    unit="{units}",
)
INITIAL = replace(
    REQUIRED,
    name="initial-mtbf",
    label="Plan: initial MTBF",
    help="The mean time between failures that you expect in the first phase, before any fix.",
    empty="no plan",
)
FIRST_PHASE = replace(
    INITIAL, name="first-phase", label="Plan: first phase", help="How long the test runs before the first fixes."
)
GROWTH_RATE = OptionalNumber(
    "planned-growth-rate",
    "Plan: growth rate",
    "Duane's α, between 0 and 1. Take it from an earlier programme.",
    default=None,
    empty="no plan",
    above=0,
    below=1,
)
PHASE_ENDS = Text(
    "phase-ends",
    "Plan: ends of later phases",
    "The test times at which the later phases end, such as 2500 5000 10000.",
    default="",
    empty="equal phases",
)
NEEDED = (INITIAL, FIRST_PHASE, GROWTH_RATE)
SETTINGS = (*NEEDED, PHASE_ENDS)

# Chosen, as are all constants here. Unless their ends are given, so many equal phases follow the first.
_LATER_PHASES = 4
# Without a goal, the plan runs for so many first phases.
_OPEN_ENDED = 5
_HIGH_GROWTH = 0.6
_PLANNED, _TARGETS = Style("purple"), Style("purple", "dot", width=1.5)
_ANSWERS: dict[str, tuple[str, Tone]] = {
    "ahead": ("The programme is ahead of its plan", "good"),
    "on-track": ("The programme is on track", "neutral"),
    "behind": ("The programme is behind its plan", "bad"),
}


@dataclass(frozen=True, eq=False)
class Programme:
    """A plan with its goal, if it has one, and the `ends` of its phases."""

    plan: GrowthPlan
    goal: float | None
    ends: Array


def plan_result(settings: Settings) -> Result:
    """Word the plan that these raw settings ask for. It needs no data, and raises `SettingError` for no plan."""
    if programme := programme_of(settings):
        return _planned(programme, unit_of(settings))
    return Result("How should the MTBF grow?", f"The plan needs {_missing(settings)}.", asks=True)


def programme_of(settings: Settings, tested: float = 0.0) -> Programme | None:
    """The plan, or None until it is complete. Without a goal or given phases, it covers at least the time `tested`."""
    initial, first, rate = (value_of(each, settings) for each in NEEDED)
    if initial is None or first is None or rate is None:
        return None
    plan, goal = plan_growth(initial, first, rate), value_of(REQUIRED, settings)
    end = plan.time_to(goal) if goal else max(_OPEN_ENDED * first, tested)
    if end > LARGEST:
        raise GROWTH_RATE.error(
            "is too low to reach the required MTBF in any test. Plan faster growth, or require less"
        )
    equal = np.linspace(first, end, _LATER_PHASES + 1)[1:].tolist() if end > first else []
    return Programme(plan, goal, np.unique([first, *(_given_ends(settings, first) or equal)]))


def incomplete_plan(settings: Settings) -> tuple[Notice, ...]:
    """Say what is missing from a plan that the user has begun."""
    is_begun = any(settings.get(each.name) not in (None, "") for each in SETTINGS)
    return (Notice(f"The plan still needs {_missing(settings)}.", "neutral"),) if is_begun else ()


def _missing(settings: Settings) -> str:
    names = ("the initial MTBF", "the length of the first phase", "the growth rate")
    return words.listed(name for name, each in zip(names, NEEDED, strict=True) if value_of(each, settings) is None)


def _given_ends(settings: Settings, first: float) -> list[float]:
    texts = re.split(r"[,;]?\s+|;", value_of(PHASE_ENDS, settings))
    if any("," in text for text in texts):
        raise PHASE_ENDS.error("must have spaces between the times, and no comma inside one, as in 2500 5000")
    time = Number(PHASE_ENDS.name, PHASE_ENDS.label, "", default=first, least=first)
    ends = [time.parse(text) for text in texts if text]
    if (np.diff(ends) <= 0).any():
        raise PHASE_ENDS.error("must rise. Count each from the start of testing")
    return ends


def _planned(programme: Programme, unit: str, data: FailureData | None = None) -> Result:
    plan, goal, end = programme.plan, programme.goal, float(programme.ends[-1])
    time = end if goal is None else plan.time_to(goal)
    mtbf = words.duration(goal or words.rounded(float(plan.mtbf(end)), 3), unit)
    answer = f"The plan reaches an MTBF of {mtbf} after {words.duration(time, unit)} of testing."
    explanation = f"It expects about {about(float(plan.failures(time)), 'failure')} by then."
    if not time:
        answer, explanation = f"The plan starts at or above the required MTBF of {mtbf}.", "It needs no growth."
    facts = (
        Fact(key="planned_time", label="Planned testing", value=time, text=words.number(time), note=words.plural(unit)),
        Fact(
            key="planned_failures",
            label="Planned failures",
            value=float(plan.failures(time)),
            text=words.number(rough(float(plan.failures(time)))),
            note="in that time",
        ),
    )
    notices = _cautions(programme, unit)
    blocks = (_chart(programme, unit, data), _phases(programme, unit, data))
    return Result(answer, explanation, "warning" if notices else "neutral", notices, facts, blocks)


def _cautions(programme: Programme, unit: str) -> tuple[Notice, ...]:
    plan, goal, end = programme.plan, programme.goal, float(programme.ends[-1])
    notices = []
    if goal and plan.time_to(goal) > end * (1 + 1e-9):
        text = f"The phases end too early, at {words.duration(end, unit)}. "
        text += f"The MTBF is then only {words.duration(words.rounded(float(plan.mtbf(end)), 3), unit)}."
        if end > plan.first_phase:
            text += f" The goal would need a growth rate of {words.number(growth_rate_for(plan, goal, end), 2)}."
        notices.append(Notice(text))
    if plan.growth_rate > _HIGH_GROWTH:
        notices.append(
            Notice(f"A growth rate above {_HIGH_GROWTH} is very high. Check it against an earlier programme.")
        )
    return tuple(notices)


def tracked(analysis: Analysis, programme: Programme) -> Result:
    """Word whether the data keeps to the plan, above the plan itself."""
    data, confidence = analysis.data, analysis[CONFIDENCE]
    planned, found = _planned(programme, data.unit, data), track(programme.plan, data, confidence)
    (answer, tone), count = _ANSWERS[found.outcome], found.evidence
    span = f"in the last {words.duration(data.end - count.since, data.unit)}" if count.since else "so far"
    counts = (
        f"{words.count(count.failures, 'failure')} {span}, where the plan expects {words.number(rough(count.expected))}"
    )
    chance = "Chance can explain the difference" if found.outcome == "on-track" else "That is more than chance explains"
    now = float(programme.plan.mtbf(data.end))
    fact = Fact(
        key="planned_mtbf", label="Planned MTBF now", value=now, text=words.number(now, 3), note=words.plural(data.unit)
    )
    return replace(
        planned,
        answer=f"{answer}: {counts}.",
        explanation=f"{chance}, at {words.percent(confidence)} confidence. {planned.answer}",
        tone=tone,
        facts=(fact, planned.facts[0]),
    )


def curve(plan: GrowthPlan, start: float, end: float) -> Series:
    """The planned MTBF between two test times, with its step at the end of the first phase."""
    step = [plan.first_phase, math.nextafter(plan.first_phase, math.inf)] if start < plan.first_phase < end else []
    times = np.union1d(np.geomspace(start, end, 120) if start else np.linspace(0, end, 120), step)
    return Series("Planned instantaneous", times, plan.mtbf(times), _PLANNED)


def _observed(programme: Programme, data: FailureData) -> tuple[Array, Array, Array]:
    """Each phase's time tested, its failures, and their ratio. Counts are shared out by time at a phase's end."""
    reached = np.minimum(np.append(0.0, programme.ends), data.end)
    if data.kind == "times":
        found = np.searchsorted(data.times, reached, side="right").astype(float)
    else:
        found = np.interp(reached, np.append(0.0, data.times), np.append(0, data.cumulative))
    tested, failures = np.diff(reached), np.diff(found)
    return tested, np.where(tested > 0, failures, np.nan), tested / np.where(failures > 0, failures, np.nan)


def _chart(programme: Programme, unit: str, data: FailureData | None) -> Chart:
    plan, edges, units = programme.plan, np.append(0.0, programme.ends), words.plural(unit)
    targets = phase_targets(plan, programme.ends)[1]
    series = [
        curve(plan, 0.0, max(edges[-1], data.end if data else 0.0)),
        Series("Phase targets", edges, np.append(targets, targets[-1]), _TARGETS, step=True),
    ]
    if data:
        tested, _, mtbfs = _observed(programme, data)
        series.append(Series("Observed in the phase", edges[:-1] + tested / 2, mtbfs, OBSERVED, "points"))
    return Chart(
        "growth-plan",
        "Planned growth",
        Axis(f"Test time ({units})"),
        Axis(f"MTBF ({units})"),
        tuple(series),
        rules=(ReferenceLine("y", programme.goal, "Required", GOOD),) if programme.goal else (),
        caption="This is the idealised growth curve of MIL-HDBK-189. It steps up with the first phase's fixes.",
    )


def _phases(programme: Programme, unit: str, data: FailureData | None) -> Table:
    ends, units = programme.ends, words.plural(unit)
    expected, targets = phase_targets(programme.plan, ends)
    columns = [
        Column(key="phase", title="Phase", values=np.arange(1, len(ends) + 1)),
        Column(key="end", title="Ends at", values=ends, unit=units),
        Column(key="expected", title="Planned failures", values=expected, digits=3),
        Column(key="target", title="Target MTBF", values=targets, unit=units, digits=3),
    ]
    if data:
        tested, failures, mtbfs = _observed(programme, data)
        columns += [
            Column(key="tested", title="Tested", values=tested / np.diff(ends, prepend=0.0), percent=True, digits=2),
            Column(key="failures", title="Failures", values=failures, digits=3),
            Column(key="mtbf", title="Observed MTBF", values=mtbfs, unit=units, digits=3),
        ]
    caption = "A phase's target is its length divided by its planned failures."
    return Table("planned-phases", "Targets for each phase", tuple(columns), caption)
