"""A proposed reading, and the scale on which its evidence is weighed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from srgm_core.reading.table.columns import SourceColumn

# Weights: a heading that leaves no doubt; one that says so; a strong sign; a sign; a hint.
CERTAIN, NAMED, STRONG, SIGN, HINT = 8, 5, 3, 2, 1
# A reading is taken without a question if it scores SURE and leads by MARGIN. Below LEAST it isn't even offered.
SURE, MARGIN, LEAST = 4, 2, -4


class Evidence(NamedTuple):
    """What speaks for a reading, or against it. Should the reading be in doubt, `question` says why."""

    weight: float
    question: str = ""


@dataclass(frozen=True)
class Candidate:
    """`kind` is one of the choice's values. `explained` holds columns that have no role, for a reason the form knows.

    `measure` is the column that holds the failures, or the first of them.
    """

    kind: str
    measure: SourceColumn
    roles: Mapping[SourceColumn, str]
    evidence: Sequence[Evidence]
    explained: Collection[SourceColumn] = ()

    @property
    def score(self) -> float:
        return sum(each.weight for each in self.evidence)

    @property
    def question(self) -> str:
        return next((each.question for each in self.evidence if each.question), "")


def given(condition: object, weight: float, question: str = "") -> Evidence:
    """Evidence that counts only where the condition holds."""
    return Evidence(weight, question) if condition else Evidence(0)
