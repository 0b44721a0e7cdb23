"""A log of several systems as one series, on the clock of their total running time."""

from dataclasses import replace

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Ints
from srgm_core.data.systems import pooled
from srgm_core.reading.checks.numbers import checked_numbers
from srgm_core.reading.choices import Reading
from srgm_core.reading.findings import Findings
from srgm_core.reading.roles import Roles

from .built import Built
from .times import row_events


def several_systems(roles: Roles, reading: Reading, findings: Findings) -> Built:
    table, system, clock = roles.table, roles["system"][0], (roles["time"] or roles["gap"])[0]
    table.refuse(system.index, system.unfilled, "{} names no system")
    # "Rig A" and "rig  a" are one system.
    keys = [" ".join(name.casefold().split()) for name in system.texts]
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    codes = np.array([numbers[key] for key in keys])
    ages = checked_numbers(clock) if roles["time"] else _summed_by_system(checked_numbers(clock), codes)
    happened = row_events(roles, reading, findings)
    is_failure = happened == "failure"

    starts = _greatest(np.where(happened == "start", ages, _column_of("start", roles, findings)), codes)
    stated = _greatest(np.where(happened == "end", ages, _column_of("end", roles, findings)), codes)
    ends = np.where(stated > 0, stated, _greatest(ages, codes))
    table.refuse(clock.index, is_failure & (ages > ends[codes]), "{} lies after the end of its system's test")
    table.refuse(clock.index, is_failure & (ages <= starts[codes]), "{} is not after the start of its system's test")
    names = [system.texts[first][:60] for first in np.unique(codes, return_index=True)[1].tolist()]
    if unended := [name for name, end in zip(names, stated, strict=True) if not end]:
        which = "each system" if len(unended) in (len(names), 0) else words.listed(unended[:8])
        findings.notes.append(f"No row gives the end of testing for {which}, so its last row is taken as the end.")

    places = np.flatnonzero(is_failure)
    data = replace(pooled(names, starts, ends, codes[places], ages[places]), unit=clock.unit)
    what = f"the failures of {len(names):,} systems, on their total running time,"
    return Built(data, what, [system, clock], roles, places[np.argsort(ages[places], kind="stable")])


def _greatest(values: Array, codes: Ints) -> Array:
    greatest = np.zeros(codes.max() + 1)
    np.maximum.at(greatest, codes, values)
    return greatest


def _summed_by_system(gaps: Array, codes: Ints) -> Array:
    order = np.argsort(codes, kind="stable")
    ages = np.empty_like(gaps)
    ages[order] = np.concatenate([np.cumsum(part) for part in np.split(gaps[order], np.cumsum(np.bincount(codes)))])
    return ages


def _column_of(bound: str, roles: Roles, findings: Findings) -> Array | float:
    """Read each system's start or end, which a column may give on each of its rows or on one."""
    for column in roles.headed(bound):
        if column.holds == "numbers" and column.index not in roles.by_index:
            findings.consulted.add(column.index)
            return checked_numbers(column, blank_is_zero=True)
    return 0.0
