"""The questions that every single model is asked, for the views that list their answers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ... import words
from ...analysis import Analysis
from ...fitting import Fit
from ...output import Column
from ...uncertainty import Intervals
from .common import FURTHER_TIME, MISSION
from .goal import RELIABILITY


@dataclass(frozen=True)
class Question:
    """`ask` gives a fit's estimate, or the ends of its intervals. `column` is still empty."""

    ask: Callable[[Fit | Intervals], Any]
    column: Column


def questions(analysis: Analysis) -> list[Question]:
    target, mission, further = analysis[RELIABILITY], analysis[MISSION], analysis[FURTHER_TIME]
    unit, units = analysis.data.unit, words.plural(analysis.data.unit)
    testing = "The further test time until a mission succeeds with the target reliability."
    chance = f"The chance of {words.duration(mission, unit)} without a failure, at the end of testing."
    coming = f"The failures expected, on average, in {words.duration(further, unit)} more."
    left = "The faults not yet found. Some models, and some data, set no bound on them."
    wait = "The mean time to failure: one over the failure rate at the end of testing."
    return [
        Question(
            lambda of: of.time_to_reliability(target, mission),
            Column(
                key="time_to_reliability",
                title=f"Testing to reach {words.percent(target)}",
                values=(),
                unit=units,
                help=testing,
                infinite="never",
                zero="already met",
            ),
        ),
        Question(
            lambda of: of.reliability(mission),
            Column(key="reliability", title="Reliability now", values=(), unit="", help=chance, percent=True),
        ),
        Question(
            lambda of: of.expected_failures(further),
            Column(key="expected_failures", title="Failures in the further time", values=(), unit="", help=coming),
        ),
        Question(
            lambda of: of.remaining, Column(key="remaining", title="Faults remaining", values=(), unit="", help=left)
        ),
        Question(lambda of: of.mttf, Column(key="mttf", title="MTTF now", values=(), unit=units, help=wait)),
    ]
