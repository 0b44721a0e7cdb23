"""The files of other tools, which are known by their shape."""

from collections.abc import Iterator

from srgm_core.reading.headings import heading

from .candidate import Candidate, Evidence
from .profile import TableProfile
from .rules import Rule

_CASRE = {3: ("gaps", ("ignore", "gap", "label")), 4: ("counts", ("interval", "count", "length", "label"))}


def casre(profile: TableProfile) -> Iterator[Candidate]:
    """A line with the unit, then the failure's number, gap and severity, or the interval's, count, length, severity."""
    columns, table = profile.numbers, profile.columns[0].table
    has_unit_line = len(table.above) == 1 and heading(table.above[0]).is_unit and not any(table.headings[1:])
    if has_unit_line and len(columns) in _CASRE and columns[0].order.rises:
        kind, roles = _CASRE[len(columns)]
        yield Candidate(
            profile.kind or kind, columns[1], dict(zip(columns, roles, strict=True)), [Evidence(Rule.CASRE_FILE)]
        )


def pysrat(profile: TableProfile) -> Iterator[Candidate]:
    """Each row is an interval's length, the failures inside it, and whether one more ends it."""
    flag, times, counts = profile.event, profile.about("time"), profile.about("amount")
    if flag is None or flag.holds != "numbers" or not times or not counts or flag is counts[0]:
        return
    roles, is_clock = {counts[0]: "count", flag: "indicator"}, times[0].order.rises and len(times[0].order.steps) > 4
    question = f"The values in {times[0].name} never fall. Are they the intervals' ends, or their lengths?"
    yield Candidate("counts", counts[0], roles | {times[0]: "length"}, [Evidence(Rule.PYSRAT_FILE)])
    if is_clock:
        evidence = [Evidence(Rule.PYSRAT_FILE), Evidence(Rule.PYSRAT_TIMES_RISE, question)]
        yield Candidate("counts", counts[0], roles | {times[0]: "time"}, evidence)
