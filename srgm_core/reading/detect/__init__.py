"""Each form knows one way of keeping failure data, and proposes readings of a table, with their evidence."""

from collections.abc import Callable, Iterator

from .accounting import accounted_for
from .candidate import Candidate
from .counts import counts_by_period
from .logs import failure_log, log_of_runs
from .profile import TableProfile
from .report_lists import report_list
from .rules import LEAST
from .systems import prototypes, several_systems
from .tools import casre, pysrat

FORMS: tuple[Callable[[TableProfile], Iterator[Candidate]], ...] = (
    casre,
    pysrat,
    several_systems,
    report_list,
    counts_by_period,
    failure_log,
    log_of_runs,
    prototypes,
)


def candidates(profile: TableProfile) -> list[Candidate]:
    """The best first. Where the user has named the kind of data, all of that kind; else those worth offering."""

    def is_wanted(candidate: Candidate) -> bool:
        return candidate.kind == profile.kind if profile.kind else candidate.score >= LEAST

    # Accounting reads whole columns, and can only lower a score.
    found = [accounted_for(each, profile) for form in FORMS for each in form(profile) if is_wanted(each)]
    return sorted(filter(is_wanted, found), key=lambda candidate: -candidate.score)
