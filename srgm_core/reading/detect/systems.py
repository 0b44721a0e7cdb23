"""Several systems under test at once."""

from collections.abc import Iterator

import numpy as np

from srgm_core.common.arrays import Ints
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.relations import is_multiple_of

from .candidate import Candidate, Evidence, holding
from .events import events
from .logs import measures
from .profile import TableProfile
from .rules import Rule

_HEADING_SAYS = {"time": Rule.SYSTEM_TIMES, "gap": Rule.SYSTEM_GAPS, "failure time": Rule.SYSTEM_FAILURE_TIMES}


def several_systems(profile: TableProfile) -> Iterator[Candidate]:
    """Each row says which system failed, or left the test, and at what age."""
    times = [each for each in measures(profile) if each.subject in ("failure time", "time", "gap")]
    times = [each for each in times if not each.heading.says("end")] or times
    if not times or profile.is_tracker:
        return
    time = times[0]
    others = profile.labels | ({profile.event: "indicator"} if profile.event else {})
    for system in profile.columns:
        if system in (time, profile.event) or system.holds in ("nothing", "dates") or system.share_filled < 1:
            continue
        is_named = system.heading.says("system") and not system.heading.says("component", "time", "version")
        could_name = is_named or system.holds == "text" or system.subject in ("unknown", "id")
        if not could_name or system.index == system.table.file_column:
            continue
        codes = system.codes
        if not codes.any() or (not is_named and np.bincount(codes).mean() < 2):
            continue
        each_ends, each_restarts = _each_ends(codes, profile), time.subject != "gap" and _each_restarts(codes, time)
        if is_named or each_ends or each_restarts:
            question = f"Does each system in {system.name} have a clock of its own, or do they share one?"
            is_gaps = time.subject == "gap"
            signs = {
                Rule.OWN_CLOCKS: each_ends or (each_restarts and is_named),
                Rule.UNNAMED_SYSTEMS: not (is_named or each_ends),
                Rule.SHARED_CLOCK: not (each_ends or each_restarts),
                Rule.DATED_SYSTEMS: profile.dates and not each_ends,
            }
            evidence = [Evidence(_HEADING_SAYS[time.subject], question), *holding(signs)]
            roles = others | {system: "system", time: "gap" if is_gaps else "time"}
            yield Candidate("gaps" if is_gaps else "times", time, roles, evidence)


def _each_ends(codes: Ints, profile: TableProfile) -> bool:
    """Whether more than one system has a row for its end, and none has two."""
    if profile.event is None:
        return any(each.heading.says("end") for each in profile.about("time")) and len(measures(profile)) > 1
    ends = np.bincount(codes[events(profile.event) == "end"])
    return bool(ends.sum() > 1 and ends.max() == 1)


def _each_restarts(codes: Ints, time: SourceColumn) -> bool:
    """Whether the times rise for each system, though not down the table."""
    order = np.argsort(codes, kind="stable")
    falls = (np.diff(time.values[order]) < 0) & (np.diff(codes[order]) == 0)
    return bool(time.order.slips and not falls.any() and len(codes) > 2 * codes.max() + 2)


def prototypes(profile: TableProfile) -> Iterator[Candidate]:
    """At each failure, the running time of every system."""
    clocks = [
        each for each in profile.about("time", "failure time") if each.order.rises and each.heading.says("system")
    ]
    if len(clocks) > 1 and not is_multiple_of(clocks[0], clocks[1]):
        yield Candidate(
            "times", clocks[0], profile.labels | dict.fromkeys(clocks, "clock"), [Evidence(Rule.PROTOTYPE_CLOCKS)]
        )
