"""A reading must account for the whole table: numbers that it neither uses nor explains count against it."""

from dataclasses import replace
from itertools import islice

import numpy as np

from srgm_core.reading.headings import COUNTED
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.relations import accumulates, is_multiple_of

from .candidate import Candidate, Evidence
from .profile import TableProfile
from .rules import MOSTLY_FILLED, Rule

_BESIDE = ("label", "closed")


def accounted_for(candidate: Candidate, profile: TableProfile) -> Candidate:
    used = [each for each in candidate.roles if each.holds == "numbers" and candidate.roles[each] not in _BESIDE]
    left = [each for each in profile.about(*COUNTED, "gap", "failure time", "unknown") if each not in candidate.roles]
    left = [each for each in left if each not in candidate.explained]
    if candidate.kind in ("counts", "cumulative"):
        left = [each for each in left if not each.heading.says("failed")]
    named = (each for each in left if each.subject != "unknown" and not is_explained(each, used))
    against = [Evidence(Rule.UNUSED_NAMED_NUMBERS) for _ in islice(named, 2)]
    unknown = [each for each in left if each.subject == "unknown" and each.share_filled > MOSTLY_FILLED]
    if any(each.is_whole and not is_explained(each, used) for each in unknown):
        against.append(Evidence(Rule.UNUSED_WHOLE_NUMBERS))
    elif not all(is_explained(each, used) for each in unknown):
        against.append(Evidence(Rule.UNUSED_NUMBERS))
    return replace(candidate, evidence=[*candidate.evidence, *against])


def is_explained(column: SourceColumn, used: list[SourceColumn]) -> bool:
    """It numbers the rows, says that each is one failure, or tells what another column does in another way."""
    if column.is_numbering or bool(np.all(column.values == 1)):
        return True
    # Small counts match the numbers of the weeks by chance.
    used = (
        [each for each in used if not each.is_numbering and len(each.values) > 2] if column.subject in COUNTED else used
    )
    return any(
        accumulates(column, other) or accumulates(other, column) or is_multiple_of(column, other) for other in used
    )
