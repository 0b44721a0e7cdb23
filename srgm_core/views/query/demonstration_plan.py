"""A demonstration test of fixed length: its plan, its chance of passing, and how far it has come."""

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np

from srgm_core.analysis.analysis import UNIT, Analysis
from srgm_core.analysis.goal import CONFIDENCE
from srgm_core.analysis.settings import Choice, Number, OptionalNumber, OptionalWhole, Setting
from srgm_core.common import words
from srgm_core.common.errors import SettingError
from srgm_core.data.failures import FailureData
from srgm_core.output import Axis, Chart, Column, Fact, Notice, Offer, ReferenceLine, Result, Series, Table, Tone
from srgm_core.output.style import GOOD
from srgm_core.release.demonstration_plan import (
    MOST_FAILURES,
    DemonstrationPlan,
    DemonstrationProgress,
    ImpossiblePlan,
    plan_demonstration,
    progress,
)
from srgm_core.stats.overdispersion.index import in_time
from srgm_core.views.shared.common import bursts
from srgm_core.views.shared.without_data import Settings, unit_of, value_of


class _TestKind(Choice):
    def revised_in(self, settings: Settings) -> str | None:
        """Choose the default kind of test: a setting that only a plan has implies its kind."""
        implied = ((RUN_CHANCE, "runs"), (DESIGN_RUN_CHANCE, "runs"), (DESIGN, "fixed"), (ALLOWED, "fixed"))
        return next((kind for setting, kind in implied if settings.get(setting.name) not in (None, "")), None)


KIND = _TestKind(
    "demonstration-test",
    "Kind of test",
    "A sequential test stops as soon as the failures allow. The other kinds have a length that you plan.",
    default="sequential",
    options={"sequential": "Sequential", "fixed": "Planned length", "runs": "Planned runs that pass or fail"},
)
_PLANNED, _RUNS = (KIND.name, ("fixed", "runs")), (KIND.name, ("runs",))
OBJECTIVE = OptionalNumber(
    "objective-mttf",
    "MTTF objective",
    "The mean time to failure (the MTBF) that the test must show.",
    default=None,
    empty="not given",
    above=0,
    unit="{units}",
    when=(KIND.name, ("sequential", "fixed")),
)
DESIGN = replace(
    OBJECTIVE,
    name="design-mttf",
    label="Design MTTF",
    help="The MTTF that you believe the software has. The plan gives such software a fair chance to pass.",
    when=(KIND.name, ("fixed",)),
)
RUN_CHANCE = OptionalNumber(
    "run-failure-chance",
    "Highest chance that a run fails",
    "The test must show that a run fails with at most this chance.",
    default=None,
    empty="not given",
    above=0,
    below=1,
    percent=True,
    when=_RUNS,
)
DESIGN_RUN_CHANCE = replace(
    RUN_CHANCE,
    name="design-run-failure-chance",
    label="Design chance that a run fails",
    help="The chance that you believe a run has of failing. The plan gives such software a fair chance to pass.",
)
ALLOWED = OptionalWhole(
    "failures-allowed",
    "Failures allowed",
    "A test that allows more failures is longer, but good software fails it less often.",
    default=None,
    empty="the fewest",
    least=0,
    most=MOST_FAILURES,
    when=_PLANNED,
)
PRODUCER_RISK = Number(
    "producer-risk",
    "Producer's risk",
    "The highest chance that software as good as its design fails the test.",
    default=0.2,
    least=1e-4,
    below=0.5,
    percent=True,
    when=_PLANNED,
)
SETTINGS: tuple[Setting[Any], ...] = (KIND, OBJECTIVE, RUN_CHANCE, DESIGN, DESIGN_RUN_CHANCE, ALLOWED)
MORE = (CONFIDENCE, PRODUCER_RISK)

# Chosen: the chart runs on until a pass is this likely, and the table shows so many other plans on either side.
_ALL_BUT_SURE, _NEIGHBOURS = 0.9, 3
_RUN = re.compile(r"\b(run|build|trial|execution)s?\b", re.IGNORECASE)


def plan_result(settings: Settings) -> Result:
    """Word the plan that these raw settings ask for. It needs no data, and raises `SettingError` for no plan."""
    plan = _plan(settings)
    return _planned(plan, settings, unit_of(settings)) if plan else _question(settings)


def progress_result(analysis: Analysis) -> Result:
    """Word how far the data has come as the planned test, above the plan itself."""
    data = analysis.data
    if not (plan := _plan(analysis.settings)):
        return _question(analysis.settings)
    result = _planned(plan, analysis.settings, data.unit)
    if plan.runs and not _RUN.search(data.unit):
        text = f"This data counts {words.plural(data.unit)}, and not runs. So it is not judged against the plan."
        offer = None if data.unit else Offer("Its unit is runs", {UNIT.name: "runs"})
        return replace(result, notices=(Notice(text, offer=offer), *result.notices))
    done, unit = progress(plan, data), "runs" if plan.runs else data.unit
    answer, explanation, tone = _progress_sentences(plan, done, unit)
    notices = list(bursts(in_time(data), "The plan assumes single failures, so its risks are higher than stated."))
    tone = "warning" if notices and tone == "good" else tone
    if plan.runs:
        notices.append(
            Notice("This holds only if the data has every failed run, also those of known faults.", "neutral")
        )
    if done.outcome == "passed" and _falls_short_since(plan, data):
        mean = words.duration(words.rounded(data.end / data.n_failures, 3), unit)
        notices.insert(0, Notice(f"More failures came after the planned test. Over all the data, the MTTF is {mean}."))
        tone = "warning"
    fact = Fact(
        key="tested",
        label="Tested so far",
        value=done.tested,
        text=f"{math.floor(100 * done.tested / plan.duration + 1e-9)}%",
        note=f"with {words.count(done.failures, 'failure')}",
    )
    return Result(answer, f"{explanation} {result.answer}", tone, tuple(notices), (fact, *result.facts), result.blocks)


def _falls_short_since(plan: DemonstrationPlan, data: FailureData) -> bool:
    """Whether the data as a whole is too poor to pass a test of its own length."""
    allowed = min(data.n_failures, MOST_FAILURES)
    needed = plan_demonstration(plan.mtbf, plan.confidence, allowed, runs=plan.runs).duration
    return data.n_failures > plan.failures and data.end < needed


def _is_runs(settings: Settings) -> bool:
    return value_of(KIND, settings) == "runs"


def _mtbfs(settings: Settings) -> tuple[float | None, float | None]:
    """The MTBF to show and the design's. For runs, each is one over the chance that a run fails."""
    if not _is_runs(settings):
        return value_of(OBJECTIVE, settings), value_of(DESIGN, settings)
    shown, design = value_of(RUN_CHANCE, settings), value_of(DESIGN_RUN_CHANCE, settings)
    return shown and 1 / shown, design and 1 / design


def _plan(settings: Settings) -> DemonstrationPlan | None:
    (mtbf, design), runs = _mtbfs(settings), _is_runs(settings)
    if mtbf is None:
        return None
    confidence, risk = value_of(CONFIDENCE, settings), value_of(PRODUCER_RISK, settings)
    try:
        return plan_demonstration(mtbf, confidence, value_of(ALLOWED, settings) or 0, design, risk, runs=runs)
    except ImpossiblePlan as error:
        raise SettingError((DESIGN_RUN_CHANCE if runs else DESIGN).name, str(error)) from None


def _question(settings: Settings) -> Result:
    return Result(
        "What is the highest acceptable chance that a run fails?"
        if _is_runs(settings)
        else "Which MTTF must the software demonstrate?",
        "The plan gives the length of the test, the failures that it allows, and the chance of passing it.",
        asks=True,
    )


def _objective(plan: DemonstrationPlan, unit: str) -> str:
    if plan.runs:
        return f"that at most {words.percent(1 / plan.mtbf)} of runs fail"
    return f"an MTTF of at least {words.duration(plan.mtbf, unit)}"


def _at_least(duration: float) -> float:
    """Round a length up to the digits that are shown, so that a test of that length is long enough."""
    step = min(10.0 ** (math.floor(math.log10(duration)) - 3), 1.0)
    return math.ceil(duration / step - 1e-9) * step


def _planned(plan: DemonstrationPlan, settings: Settings, unit: str) -> Result:
    unit, design, length = "runs" if plan.runs else unit, _mtbfs(settings)[1], _at_least(plan.duration)
    allowed = f"at most {words.count(plan.failures, 'failure')}" if plan.failures else "no failure"
    likely = design or 2 * plan.mtbf
    software = "as good as its design" if design else "twice as good as the objective"
    explanation = (
        f"A pass shows {_objective(plan, unit)}, with {words.percent(plan.confidence)} confidence. "
        f"Software that is {software} has a chance of {words.percent(float(plan.chance(likely)), 2)} to pass. "
        "The build must not change during the test."
    )
    facts = [
        Fact(
            key="duration",
            label="Length of the test",
            value=plan.duration,
            text=words.number(length),
            note=words.plural(unit),
        ),
        Fact(key="failures_allowed", label="Failures allowed", value=plan.failures, text=f"{plan.failures:,}"),
        _risk("consumer_risk", "Consumer's risk", float(plan.chance(plan.mtbf)), "of passing, just at the objective"),
    ]
    if design:
        facts.append(
            _risk("producer_risk", "Producer's risk", 1 - float(plan.chance(design)), "of failing, at the design")
        )
    return Result(
        f"The plan is to test for {words.duration(length, unit)}, with {allowed}.",
        explanation,
        facts=tuple(facts),
        blocks=(_chart(plan, design, unit), _other_plans(plan, likely, software, unit)),
    )


def _risk(key: str, label: str, chance: float, note: str) -> Fact:
    return Fact(key=key, label=label, value=chance, text=words.percent(chance, 3), note=note)


def _progress_sentences(plan: DemonstrationPlan, done: DemonstrationProgress, unit: str) -> tuple[str, str, Tone]:
    had = f"The test had {words.count(done.failures, 'failure')}."
    if done.outcome == "passed":
        sure = f"{words.percent(plan.confidence)} confidence"
        return f"Passed: the test shows {_objective(plan, unit)}, with {sure}.", had, "good"
    if done.outcome == "failed":
        return f"Failed: the test does not show {_objective(plan, unit)}.", had, "bad"
    if done.outcome == "unclear":
        why = "The test ends inside an interval of counts. The times of that interval's failures decide it."
        return "Can't tell whether the test passed.", why, "warning"
    left, spare = words.duration(_at_least(plan.duration - done.tested), unit), plan.failures - done.failures
    allowed = f"at most {words.count(spare, 'more failure')}" if spare else "no failure"
    so_far = f"The test has run for {words.duration(done.tested, unit)}, with {words.count(done.failures, 'failure')}."
    return f"Continue: the test needs another {left}, with {allowed}.", so_far, "neutral"


def _chart(plan: DemonstrationPlan, design: float | None, unit: str) -> Chart:
    def placed(mtbf: float) -> float:
        return 100 / mtbf if plan.runs else mtbf

    tried = plan.mtbf * np.geomspace(1, 1000, 300)
    best = max(float(tried[np.argmax(plan.chance(tried) >= _ALL_BUT_SURE)]), design or 0, 1.1 * plan.mtbf)
    if plan.runs:
        x = np.linspace(0, min(1.5 * placed(plan.mtbf), 100), 201)[1:]
        mtbfs, title = 100 / x, "True chance that a run fails (%)"
    else:
        mtbfs = x = np.geomspace(plan.mtbf**1.25 / best**0.25, 1.2 * best, 200)
        title = f"True MTTF ({words.plural(unit)})"
    rules = [ReferenceLine("x", placed(plan.mtbf), "Objective")]
    rules += [ReferenceLine("x", placed(design), "Design", GOOD)] if design else []
    return Chart(
        "operating-characteristic",
        "Chance of passing the test",
        Axis(title),
        Axis("Chance of passing (%)", range=(0, 100)),
        (Series("Chance of passing", x, 100 * plan.chance(mtbfs), legend=False),),
        rules=tuple(rules),
        caption="This curve is the test's operating characteristic. A longer test makes it steeper.",
    )


def _other_plans(plan: DemonstrationPlan, likely: float, software: str, unit: str) -> Table:
    first = min(max(plan.failures - _NEIGHBOURS, 0), MOST_FAILURES - 2 * _NEIGHBOURS)
    allowed = range(first, first + 2 * _NEIGHBOURS + 1)
    plans = [plan_demonstration(plan.mtbf, plan.confidence, each, runs=plan.runs) for each in allowed]
    lengths, chances = [each.duration for each in plans], [float(each.chance(likely)) for each in plans]
    columns = (
        Column(key="failures", title="Failures allowed", values=list(allowed)),
        Column(
            key="duration",
            title="Length",
            values=lengths,
            unit=words.plural(unit),
            spelled=lambda each: words.number(_at_least(each)),
        ),
        Column(key="chance", title="Chance of passing", values=chances, percent=True, digits=3),
    )
    caption = (
        f"Each plan shows the same objective. The chance is for software that is {software}. "
        "The risks hold only for a plan that was chosen before the test."
    )
    return Table("plans", "Shorter and longer plans", columns, caption, (plan.failures - first,))
