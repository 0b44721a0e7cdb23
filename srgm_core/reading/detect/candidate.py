"""A proposed reading, with the evidence for it and against it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from srgm_core.reading.table.columns import SourceColumn

from .rules import Rule


class Evidence(NamedTuple):
    """A rule that holds. Should the reading be in doubt, `question` says why."""

    rule: Rule
    question: str = ""


@dataclass(frozen=True)
class Candidate:
    """One way to read a table.

    `kind` is one of the choice's values, and `measure` the column that holds the failures, or the first of them.
    `explained` holds columns that have no role, for a reason that the form knows.
    """

    kind: str
    measure: SourceColumn
    roles: Mapping[SourceColumn, str]
    evidence: Sequence[Evidence]
    explained: Collection[SourceColumn] = ()

    @property
    def score(self) -> int:
        return score_of(self.evidence)

    @property
    def question(self) -> str:
        return next((each.question for each in self.evidence if each.question), "")


def score_of(evidence: Sequence[Evidence]) -> int:
    return sum(each.rule.weight for each in evidence)


def holding(conditions: Mapping[Rule, object], question: str = "") -> list[Evidence]:
    """The evidence of those rules whose conditions hold."""
    return [Evidence(rule, question) for rule, holds in conditions.items() if holds]
