"""The Demonstration view: Musa's sequential chart, or a test of planned length."""

import math
from dataclasses import replace

import numpy as np

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.assessing import standing_of
from srgm_core.analysis.goal import users_goal
from srgm_core.analysis.settings import Number
from srgm_core.common import words
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Band, Chart, Column, Notice, Offer, Result, Series, Table, Tone
from srgm_core.output.style import ACCENT, BAD, GOOD
from srgm_core.release.demonstration import Demonstration, SequentialTest, demonstrate
from srgm_core.stats.overdispersion.index import dispersion_in_time, in_time
from srgm_core.stats.trend import trend
from srgm_core.views.shared.common import ask, bursts, cumulative_axis, observed, recent_direction, time_axis
from srgm_core.views.view import View

from . import demonstration_plan
from .demonstration_plan import KIND, OBJECTIVE

_SEQUENTIAL = (KIND.name, ("sequential",))
RATIO = Number(
    "discrimination",
    "Discrimination ratio",
    "The test should reject software that is this many times worse than the objective.",
    default=2.0,
    least=1.01,
    most=100,
    when=_SEQUENTIAL,
)
SUPPLIER_RISK = Number(
    "supplier-risk",
    "Supplier's risk",
    "The chance of rejecting software that just meets the objective.",
    default=0.1,
    least=1e-4,
    below=0.5,
    percent=True,
    when=_SEQUENTIAL,
)
CONSUMER_RISK = replace(
    SUPPLIER_RISK,
    name="consumer-risk",
    label="Consumer's risk",
    help="The chance of accepting software that is worse than the objective by the discrimination ratio.",
)

# Chosen: without a failure, the objective on offer is the test time over this, which such a test can about show.
_PARTS_WITHOUT_FAILURE = 3
_TONES: dict[str, Tone] = {"accept": "good", "continue": "neutral", "reject": "bad"}


def build(analysis: Analysis) -> Result:
    if analysis[KIND] == "sequential":
        return _sequential(analysis)
    result = demonstration_plan.progress_result(analysis)
    return replace(result, notices=(*result.notices, *_changing_rate(analysis.data)))


def _sequential(analysis: Analysis) -> Result:
    data, mttf = analysis.data, analysis[OBJECTIVE]
    if mttf is None:
        return _question(analysis)
    risks = analysis[SUPPLIER_RISK], analysis[CONSUMER_RISK]
    test = SequentialTest(analysis[RATIO], *risks, dispersion_in_time(data).ratio)
    shown = demonstrate(data, mttf, test)
    notices = (
        *_beside_decision(analysis, mttf, shown),
        *_changing_rate(data),
        *bursts(in_time(data), "The two lines stand further apart to keep the stated risks."),
    )
    found = data.cumulative.astype(float)
    units = words.plural(data.unit)
    columns = (
        Column(key="failures", title=row_nouns(data).capitalize(), values=data.cumulative),
        Column(key="time", title="Time", values=data.times, unit=units, digits=6),
        Column(key="normalised", title="Time over the objective", values=data.times / mttf),
        Column(
            key="reject_before",
            title="Reject before",
            values=np.maximum(test.reject_before(found) * mttf, 0),
            unit=units,
            zero="–",
        ),
        Column(key="accept_after", title="Accept after", values=test.accept_after(found) * mttf, unit=units),
    )
    steps = [Table("steps", "The test, row by row", columns, detail=True)] if len(data.times) else []
    blocks: tuple[Chart | Table, ...] = (_chart(data, mttf, test, shown), *steps)
    plan = Offer("Plan a test of fixed length", {KIND.name: "fixed"})
    tone = "neutral" if shown.verdict == "accept" and _is_outdated(data, shown) else _TONES[shown.verdict]
    return Result(*_sentences(data, mttf, test, shown), tone, notices, blocks=blocks, offers=(plan,))


def _is_outdated(data: FailureData, shown: Demonstration) -> bool:
    """Whether failures came after the verdict, at a rate that has not stayed the same."""
    return shown.failures < data.n_failures and not _is_steady(data)


def _question(analysis: Analysis) -> Result:
    data, stated = analysis.data, users_goal(analysis)
    usual = words.rounded(data.end / (data.n_failures or _PARTS_WITHOUT_FAILURE), 1)
    origin = ", the test's own mean" if data.n_failures else ""
    offers = [Offer(f"Try {words.duration(usual, data.unit)}{origin}", {OBJECTIVE.name: usual})]
    if stated and stated.goal.span != math.inf:
        wanted = words.rounded((stated.goal.span or 1) / stated.goal.most, 4)
        offers = [Offer(f"Use the release goal: {words.duration(wanted, data.unit)}", {OBJECTIVE.name: wanted})]
    question = Result(
        "Which MTTF must the software demonstrate?",
        "This test accepts or rejects a finished build against an objective, as soon as the failures allow.",
        notices=_changing_rate(data),
        offers=tuple(offers),
    )
    return ask(analysis, build, question, {OBJECTIVE.name: usual})


def _changing_rate(data: FailureData) -> tuple[Notice, ...]:
    text = "This test assumes a steady failure rate, but this data has a trend. The test suits the last build alone."
    return () if _is_steady(data) else (Notice(text, view="trend"),)


def _is_steady(data: FailureData) -> bool:
    return trend(data).verdict == "none" and not recent_direction(data)


def _beside_decision(analysis: Analysis, mttf: float, shown: Demonstration) -> tuple[Notice, ...]:
    standing = standing_of(analysis)
    if not standing or shown.verdict == "continue" or (shown.verdict == "accept") == (standing.shown <= 1 / mttf):
        return ()
    if shown.verdict == "reject":
        text = "The Decision view shows this MTTF now. This test judged the software as it was at the rejection."
    else:
        text = (
            "The decision does not show this MTTF now. This test only rules out software that is "
            f"{words.number(analysis[RATIO])} times worse, and stops when it crosses the line."
        )
    return (Notice(text, view="decision"),)


def _sentences(data: FailureData, mttf: float, test: SequentialTest, shown: Demonstration) -> tuple[str, str]:
    objective = f"an MTTF of {words.duration(mttf, data.unit)}"
    if shown.verdict == "continue":
        more = float(test.accept_after(np.array(float(data.n_failures)))) * mttf - data.end
        return (
            f"Continue: {objective} is not yet shown, and not ruled out.",
            f"The test accepts after another {words.duration(more, data.unit)} without a {row_noun(data)}.",
        )
    found = words.count(shown.failures, row_noun(data)) if shown.failures else f"no {row_noun(data)}"
    when = f"The test ended at {words.duration(shown.time, data.unit)}, with {found}."
    later = " Later data doesn't change a sequential test's verdict." if shown.time < data.end else ""
    if shown.verdict == "reject":
        judged = "an earlier part of the test fell" if later else "the software falls"
        return f"Reject: {judged} short of {objective}.", when + later
    if _is_outdated(data, shown):
        return f"Accept: an earlier part of the test demonstrated {objective}.", when + later
    return f"Accept: {objective} is demonstrated.", when + later


def _chart(data: FailureData, mttf: float, test: SequentialTest, shown: Demonstration) -> Chart:
    first, second = test.accept_after(np.array([0.0, 1.0])) * mttf
    per_failure, head_start = second - first, float(test.reject_before(np.zeros(1))[0]) * mttf
    last = max(1.1 * data.end, 1.1 * (first + per_failure * data.n_failures) if shown.verdict == "continue" else 0)
    times = np.unique([0, min(first, last), last])
    accept, reject = np.maximum((times - first) / per_failure, 0), (times - head_start) / per_failure
    series = [
        observed(data),
        Series("Accept", times, accept, GOOD, legend=False),
        Series("Reject", times, reject, BAD, legend=False),
    ]
    if shown.verdict != "continue":
        series.append(Series("Verdict reached", np.array([shown.time]), np.array([shown.failures]), ACCENT, "points"))
    top = 1.15 * max(data.n_failures, reject[0])
    bands = (
        Band("Accept", times, 0 * times, accept, GOOD),
        Band("Reject", times, reject, np.full(len(times), np.inf), BAD),
    )
    caption = "Testing continues while the steps stay between the two shaded regions."
    return Chart(
        "demonstration",
        "Reliability demonstration chart",
        replace(time_axis(data), range=(0, last)),
        cumulative_axis(data, (0, top)),
        tuple(series),
        bands,
        caption=caption,
    )


VIEW = View(
    "demonstration",
    "query",
    "Demonstration",
    "Plan a test of a finished build against an objective, and see whether the build has passed it.",
    build,
    settings=(*demonstration_plan.SETTINGS, RATIO, SUPPLIER_RISK, CONSUMER_RISK),
    more=demonstration_plan.MORE,
    manual="methods/plans.md#a-demonstration",
    needs="A build that no longer changes, and an MTTF to demonstrate",
    suits=lambda analysis: (
        any(analysis.is_set(each) for each in demonstration_plan.SETTINGS) or _is_steady(analysis.data)
    ),
)
