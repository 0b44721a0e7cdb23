"""What must stand beside a verdict: what it assumes, and what it hangs on."""

import re

from srgm_core.analysis.analysis import Analysis
from srgm_core.analysis.plan import median_effort
from srgm_core.common import words
from srgm_core.data.effort.clock import effort_clock
from srgm_core.data.failures import FailureData
from srgm_core.data.tracker import row_noun, row_nouns
from srgm_core.output import Notice
from srgm_core.release.goal import Goal
from srgm_core.release.sensitivity import deciding_row, quiet_spell
from srgm_core.stats.forecast.predictive import predictive_sample

from .common import cautions
from .phrases import on_date
from .plan import effort_text
from .rates import wait_text

# A clock in these units runs only while testing does, so it is the effort already.
_EXECUTION = re.compile(r"\b(cpu|execution|test|run|cycle|transaction|operating)s?\b", re.IGNORECASE)


def assumption(analysis: Analysis) -> Notice:
    """State what every "met" assumes about the testing."""
    data = analysis.data
    if effort_clock(data).name:
        return Notice(
            f"This result holds at the median logged effort of {effort_text(median_effort(data), data)}. "
            "It assumes that recent tests were as thorough as earlier ones.",
            "neutral",
        )
    if _EXECUTION.search(data.unit):
        return Notice(
            "This assumes that recent tests were as thorough as earlier ones. Repeating the same tests also gives "
            f"fewer {row_nouns(data)}, and that looks like growth.",
            "neutral",
        )
    return Notice(
        f"This assumes that testing kept its pace. Less testing also gives fewer {row_nouns(data)}, and that looks "
        "like growth. A log of the effort, such as the hours tested each week, would show the difference.",
        "neutral",
        "failures",
    )


def sensitivity_notices(data: FailureData, goal: Goal, confidence: float, is_met: bool) -> tuple[Notice, ...]:
    """Warns of a verdict that rests on a quiet spell at the end, or that one row decides."""
    notices = []
    noun = row_noun(data)
    if is_met and (spell := quiet_spell(data, goal, confidence)):
        found = words.count(spell.found, noun) if spell.found else f"no {noun}"
        notices.append(
            Notice(
                f"This rests on a quiet spell: the last {wait_text(spell.length, data)} of testing brought {found}. "
                f"About {words.number(spell.expected)} were expected. Before that spell, the goal was not met. "
                "Check that testing and logging went on."
            )
        )
    if (row := deciding_row(data, goal, confidence)) is not None:
        name = noun if data.kind == "times" else "interval"
        which = {0: f"the first {name}", len(data.times) - 1: f"the last {name}"}.get(row, f"{name} {row + 1:,}")
        dated = on_date(data, data.times[row] - (data.gaps[row] if data.kind == "counts" else 0))
        opposite = "not be met" if is_met else "be met"
        notices.append(Notice(f"One row decides this: without {which}{dated}, the goal would {opposite}."))
    return tuple(notices)


def beyond_backtests(data: FailureData, further: float) -> tuple[Notice, ...]:
    text = "This looks further ahead than the test has run so far. Such long forecasts have not been validated."
    return (Notice(text, "neutral"),) if further > predictive_sample(data).reach else ()


def rough_estimates(data: FailureData) -> tuple[Notice, ...]:
    """Warn of few failures. That is the one caution about the models that holds for the forecast too."""
    return tuple(each for each in cautions(data) if each.view != "trend")
