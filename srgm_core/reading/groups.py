"""A list's rows in a few groups, each of which counts as failures or not, and is open or closed."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from srgm_core.common.arrays import Ints

from .building.built import Built
from .building.labels import label_name
from .choices import Reading
from .detect.exclusions import leaving_out
from .detect.workflow import State
from .findings import Findings
from .table.columns import SourceColumn

_MOST_SWITCHES = 200
_ORDER = (State.UNSURE, State.OPEN, State.CLOSED, None)


@dataclass(frozen=True, eq=False)
class RowGroup:
    """Rows that are read alike.

    `marker` names the value that sets them apart, such as "Issue Type: Story". `status` is their value under the label
    `ruled_by`, by which the user can say what is closed. `state` is None where the rows are no failures, or where the
    file doesn't say. `switch` holds the choices that reverse `is_failure`, if any do. `failures` are the rows'
    places in the data.
    """

    marker: str
    rows: int
    is_failure: bool
    switch: Mapping[str, object]
    ruled_by: str = ""
    status: str = ""
    state: State | None = None
    failures: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))


def groups_of(built: Built, columns: Sequence[SourceColumn], reading: Reading, findings: Findings) -> list[RowGroup]:
    """Group all the rows of the table, whose `columns` are unfiltered. Those that need a look come first."""
    reports, table = built.data.reports, columns[0].table
    if (
        reports is None
        or built.roles.first("count", "cumulative")
        or (reports.is_open is None and not findings.markers)
    ):
        return []
    places = np.searchsorted(table.rows, np.asarray(built.roles.table.rows)[built.places])
    marked = np.full(len(table.rows), -1)
    for number, marker in reversed(list(enumerate(findings.markers))):
        marked[columns[marker.column].has_any_of(marker.values)] = number
    column = None if findings.status_column is None else columns[findings.status_column]
    name = label_name(column) if column else ""
    label = reports.labels.get(name)
    statuses = ["; ".join(label.sets[code]) for code in label.codes.tolist()] if label else [""] * len(places)
    states: Sequence[State | None] = [None] * len(places)
    if reports.is_open is not None:
        states = list(map(State, np.select([reports.is_unsure, reports.is_open], [State.UNSURE, State.OPEN]).tolist()))
    members: dict[tuple[int, str, State | None], list[int]] = defaultdict(list)

    def switch(number: int, status: str) -> Mapping[str, object]:
        if number >= 0:
            return findings.markers[number].switch
        if column is None or not status or len(members) > _MOST_SWITCHES:
            return {}
        return leaving_out(
            column, {cell for cell in set(column.texts) if cell.casefold() == status.casefold()}, reading
        )

    def named(number: int) -> str:
        return findings.markers[number].name if number >= 0 else ""

    for failure, key in enumerate(zip(marked[places].tolist(), statuses, states, strict=True)):
        members[key].append(failure)
    groups = [
        RowGroup(
            named(mark), len(some), True, switch(mark, status), name if label else "", status, state, np.array(some)
        )
        for (mark, status, state), some in members.items()
    ]
    groups.sort(key=lambda group: (_ORDER.index(group.state), bool(group.marker), -group.rows))
    is_left_out = [not marker.is_counted for marker in findings.markers]
    others = Counter(each if each >= 0 and is_left_out[each] else -1 for each in np.delete(marked, places).tolist())
    return groups + [RowGroup(named(number), rows, False, switch(number, "")) for number, rows in others.most_common()]
