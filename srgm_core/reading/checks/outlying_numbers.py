"""Numbers that dwarf all the others in their column, as a slip of the keys or a code for "unknown" does."""

import re

import numpy as np

from srgm_core.common import words
from srgm_core.common.arrays import Array, Mask
from srgm_core.reading.choices import Reading, letter
from srgm_core.reading.findings import Findings, ReadingOption
from srgm_core.reading.roles import Roles
from srgm_core.reading.table.columns import SourceColumn
from srgm_core.reading.table.contents import DAY_NUMBERS

from .corrections import as_written, is_vouched_for, with_cells, without_rows

# How many times all the other waits together. Under Goel-Okumoto growth that has run its course, the last of ten waits
# is so long in 2 tests of 1,000, and the last of 25 in 4 of 100,000.
_FAR, _LEAST_WAITS = 5, 10
# Two digits that change places make a step of ten or more.
_FAR_STEP, _LEAST_STEPS = 10, 6
# Statistics packages write it where nothing is known.
_CODE = re.compile("9{3,}")


def without_far_wait(
    roles: Roles, column: SourceColumn, times: Array, is_failure: Mask, reading: Reading, findings: Findings
) -> Mask:
    """Which rows of a log to go on with. The quiet time after the last failure may be of any length."""
    kept, waits = np.ones(len(times), dtype=bool), np.diff(times, prepend=0)
    at = int(waits.argmax())
    rest = times[-1] - waits[at]
    if np.count_nonzero(waits[is_failure]) < _LEAST_WAITS or not is_failure[at] or waits[at] <= _FAR * rest:
        return kept
    if is_vouched_for(column, at, reading):
        return kept
    remark = (
        f"In {column.table.places(slice(at, at + 1))}, “{column.texts[at][:40]}” makes the wait for one failure "
        f"{words.number(round(waits[at] / rest))} times as long as all the rest of the test."
    )
    is_time, unchanged = column in roles["time"], as_written(column, at, reading)
    is_slip = (at == len(times) - 1 and _has_digit_too_many(times)) if is_time else _CODE.fullmatch(column.texts[at])
    if is_time and at == 0:
        _doubt_origin(
            column,
            f"{remark} If the clock didn't start at zero, give the times since testing began.",
            unchanged,
            findings,
        )
    elif is_slip:
        kept[at] = False
        findings.ask(f"{remark} Is it right?", without_rows(column.table, ~kept, reading), unchanged)
    else:
        findings.notes.append(remark)
    return kept


def _has_digit_too_many(times: Array) -> bool:
    """Whether a tenth of the last, or a hundredth, would follow the others after a wait like theirs."""
    waits = times[-1] / np.array([10, 100, 1000]) - times[-2]
    return bool(((waits > 0) & (waits <= _FAR * np.diff(times[:-1]).max())).any())


def _doubt_origin(column: SourceColumn, remark: str, unchanged: ReadingOption, findings: Findings) -> None:
    if DAY_NUMBERS[0] < column.values[0] < DAY_NUMBERS[1] and not column.unit:
        dates = ReadingOption("As dates", {"columns": {letter(column.index): "date"}})
        findings.ask(f"{remark} Or are these a spreadsheet's dates?", unchanged, dates)
    elif column.heading.says("meter"):
        findings.ask(f"{remark} Did it start at zero?", unchanged)
    else:
        findings.notes.append(remark)


def without_far_end(roles: Roles, clock: SourceColumn, found: Array, reading: Reading, findings: Findings) -> Mask:
    """Which rows of counts to go on with. One long last row with no failure is a usual way to give the end."""
    kept, steps = np.ones(len(found), dtype=bool), np.diff(clock.values)
    if len(steps) < _LEAST_STEPS or not (steps > 0).all() or is_vouched_for(clock, -1, reading):
        return kept
    is_even = bool(np.allclose(steps[:-1], steps[0]))
    # Inspections at 1, 10, 100 hours and so on leap every time.
    is_far = steps[-1] > _FAR * clock.values[-2] and steps[-2] < clock.values[-3]
    if is_far or (is_even and found[-1] and steps[-1] >= _FAR_STEP * steps[0]):
        kept[-1] = False
        options = [without_rows(roles.table, ~kept, reading), as_written(clock, -1, reading)]
        if is_even and clock.is_whole:
            following = f"{clock.values[-2] + steps[0]:.0f}"
            options.insert(1, with_cells(f"With “{following}”", clock, ~kept, [following], reading))
        before, last = (cell[:40] for cell in clock.texts[-2:])
        findings.ask(
            f"In {roles.table.places(~kept)}, {clock.name} leaps from {before} to {last}. Is it right?", *options
        )
    return kept


def without_codes(roles: Roles, reading: Reading, findings: Findings) -> Roles:
    for column in roles["count"]:
        values = np.nan_to_num(column.values)
        at, is_code = int(values.argmax()), values == values.max()
        if not _CODE.fullmatch(column.texts[at]) or is_vouched_for(column, at, reading):
            continue
        if 0 < _FAR_STEP * values[~is_code].max(initial=0) < values[at]:
            findings.ask(
                f"In {roles.table.places(is_code)}, is “{column.texts[at]}” a count, or a code for a missing one?",
                without_rows(roles.table, is_code, reading),
                as_written(column, at, reading),
            )
            return roles.select(~is_code)
    return roles
