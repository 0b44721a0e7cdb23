"""A list's rows in a few groups, each of which counts as failures or not, and is open or closed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from srgm_core.common.arrays import Ints
from srgm_core.data.reports import Reports, value_key

from .building.built import Built
from .building.labels import label_name
from .choices import Reading
from .detect.exclusions import leaving_out
from .detect.workflow import State
from .findings import Findings, Marker
from .table.columns import SourceColumn, alike_rows

_MOST_SWITCHES = 200
_UNMARKED = Marker(-1, frozenset(), "", is_counted=True, switch={})
_ORDER = (State.UNSURE, State.OPEN, State.CLOSED, None)


@dataclass(frozen=True, eq=False)
class RowGroup:
    """Rows that are read alike.

    `marker` names the value that sets them apart, such as "Issue Type: Story". `status` is their value under the label
    `ruled_by`, by which the user can say what is closed. `state` is None where the rows are no failures, or where the
    file doesn't say. `switch` holds the choices that reverse `is_failure`, if any do. `failures` are the rows'
    places in the data. Where open rows were left out for their unknown type, `confirmation` leaves them out for good.
    """

    marker: str
    rows: int
    is_failure: bool
    switch: Mapping[str, object]
    ruled_by: str = ""
    status: str = ""
    state: State | None = None
    failures: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    confirmation: Mapping[str, object] = field(default_factory=dict)


def groups_of(built: Built, columns: Sequence[SourceColumn], reading: Reading, findings: Findings) -> list[RowGroup]:
    """Group all the rows of the table, whose `columns` are unfiltered. Those that need a look come first."""
    reports, rows = built.data.reports, columns[0].table.rows
    if not reports or built.roles.has_counts or (reports.is_open is None and not findings.markers):
        return []
    places = np.searchsorted(rows, np.asarray(built.roles.table.rows)[built.places])
    markers = [*findings.markers, _UNMARKED]
    marks = np.full(len(rows), -1)
    for number, marker in reversed(list(enumerate(findings.markers))):
        marks[columns[marker.column].has_any_of(marker.values)] = number
    column = None if findings.status_column is None else columns[findings.status_column]
    counted = _counted(reports, markers, marks[places], column, reading)
    is_counted = np.array([marker.is_counted for marker in markers])
    others = Counter(np.delete(np.where(is_counted[marks], -1, marks), places).tolist()).most_common()
    undecided = set(reports.undecided.types) if reports.undecided else set()

    def left_out(marker: Marker, size: int) -> RowGroup:
        is_undecided = marker.column in findings.unknown_types and not undecided.isdisjoint(marker.values)
        confirmation = leaving_out(columns[marker.column], marker.values, reading) if is_undecided else {}
        return RowGroup(marker.name, size, False, marker.switch, confirmation=confirmation)

    return counted + [left_out(markers[mark], size) for mark, size in others]


def _counted(
    reports: Reports, markers: Sequence[Marker], marks: Ints, column: SourceColumn | None, reading: Reading
) -> list[RowGroup]:
    """Group the failures by their marker, their status in `column`, and their state."""
    label = reports.labels.get(label_name(column)) if column else None
    is_open = np.zeros(len(marks), dtype=bool) if reports.is_open is None else reports.is_open
    states = np.select([reports.is_unsure, is_open], [State.UNSURE, State.OPEN], State.CLOSED)
    firsts, places = alike_rows(marks, states, *([label.codes] if label else []))
    cells = set(column.texts) if column and len(firsts) <= _MOST_SWITCHES else set()
    members = np.split(np.argsort(places, kind="stable"), np.cumsum(np.bincount(places))[:-1])
    groups = []
    for first, failures in zip(firsts.tolist(), members, strict=True):
        marker, status = markers[marks[first]], "; ".join(label.sets[label.codes[first]]) if label else ""
        own = {cell for cell in cells if status and value_key(cell) == value_key(status)}
        switch = leaving_out(column, own, reading) if column and own and marker is _UNMARKED else marker.switch
        ruled_by = label_name(column) if column and label else ""
        state = None if reports.is_open is None else State(states[first])
        groups.append(RowGroup(marker.name, len(failures), True, switch, ruled_by, status, state, failures))
    return sorted(groups, key=lambda group: (_ORDER.index(group.state), bool(group.marker), -group.rows))
