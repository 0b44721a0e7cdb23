"""Files or sheets that each count time from their own zero, laid end to end."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from srgm_core.common.errors import DataError
from srgm_core.data.failures import FailureData
from srgm_core.data.reports import Systems
from srgm_core.reading.findings import Findings
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn

from .built import Built


def parts_of(columns: Sequence[SourceColumn]) -> dict[str, slice]:
    """The rows of each file. Empty unless several were joined, and time starts again in each."""
    at = columns[0].table.file_column
    if at is None or any(each.holds == "dates" for each in columns):
        return {}
    runs = [(name, len(list(rows))) for name, rows in groupby(columns[at].texts)]
    edges = np.cumsum([0, *(size for _, size in runs)])
    clocks = [each for each in columns if each.subject in ("time", "failure time", "id", "round") and each.filled]
    if len(runs) < 2 or len(runs) > len(dict(runs)):
        return {}
    for clock in clocks[:1]:
        values = clock.periods.ends if clock.periods else clock.values
        if not (values[edges[1:-1]] <= values[edges[1:-1] - 1]).all():
            return {}
    return {name: slice(start, stop) for (name, _), start, stop in zip(runs, edges, edges[1:], strict=False)}


def end_to_end(roles: Roles, names: list[str], parts: list[Built], findings: Findings) -> Built:
    each = [part.data for part in parts]
    if len({data.kind for data in each}) > 1 or any(data.systems for data in each):
        raise DataError("The files don't hold the same kind of data, so they can't be read together.")
    lengths = np.array([data.end for data in each])
    starts = np.cumsum(lengths) - lengths
    times = np.concatenate([data.times + start for data, start in zip(each, starts, strict=True)])
    if each[0].kind == "times":
        whole = FailureData.from_times(times, lengths.sum())
    else:
        shared = [name for name in each[0].effort if all(name in data.effort for data in each)]
        effort = {name: np.concatenate([data.effort[name] for data in each]) for name in shared}
        whole = FailureData.from_counts(times, np.concatenate([data.counts for data in each]))
        whole = replace(whole, effort=effort)
    codes = np.repeat(np.arange(len(each)), [data.n_failures for data in each])
    ages = np.concatenate([np.repeat(data.times, data.counts) for data in each])
    whole = replace(whole, unit=each[0].unit, systems=Systems(tuple(names), 0 * lengths, lengths, codes, ages))

    findings.notes[:] = dict.fromkeys(findings.notes)
    findings.notes.append(f"Time starts again in each of the {len(names)} parts, so they are laid end to end.")
    rows = np.concatenate([part.roles.table.rows for part in parts])
    offsets = np.cumsum([0, *(len(part.roles.table.rows) for part in parts)])
    places = np.concatenate([part.places + offset for part, offset in zip(parts, offsets, strict=False)])
    columns = None if parts[0].parts is None else np.concatenate([np.asarray(part.parts) for part in parts])
    kept = roles.select(np.searchsorted(roles.table.rows, rows))
    return Built(whole, parts[0].what, parts[0].sources, kept, places, columns)
